import os
import subprocess
import sys

LOOP = """
from calanus.compiling import compiled
from rates import rate

@compiled
def loop():
    return 2 * rate()

print(loop(), len(loop.stats.cache_hits))
"""


def test_code_is_kept_until_an_equation_in_another_file_changes(tmp_path):
    def run(value):
        equation = (
            f"from calanus.compiling import equation\n@equation\ndef rate(): return {value}\n"
        )
        (tmp_path / "rates.py").write_text(equation, encoding="utf-8")
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", str(tmp_path / "loop.py")]
        return subprocess.check_output(command, env=environment, encoding="utf-8").split()

    (tmp_path / "loop.py").write_text(LOOP, encoding="utf-8")
    assert [run(1), run(1), run(2)] == [["2", "0"], ["2", "1"], ["4", "0"]]
