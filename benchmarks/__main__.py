"""Time each model beside its plain baseline: python3 run.py benchmark [ID]..."""

import os
import sys
from importlib import import_module
from pathlib import Path

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")  # before NumPy loads

from calanus.book.text import number

available = sorted(p.stem for p in Path(__file__).parent.glob("[!_]*.py") if p.stem != "timing")
if strangers := set(sys.argv[1:]) - set(available):
    sys.exit(f"There is no benchmark {min(strangers)!r}. Valid names: {', '.join(available)}.")

print("CPU seconds on one core, once compiled. Plain times are scaled up from a sample.\n")
print(f"{'Model':16}{'Work':38}{'Ours':>8}{'Target':>8}{'Plain':>10}  Baseline")
for model in sys.argv[1:] or available:
    for t in import_module(f"benchmarks.{model}").measure():
        target, plain = number(t.target), number(t.plain, 2)
        print(f"{model:16}{t.work:38}{t.ours:8.2f}{target:>8}{plain:>10}  {t.baseline}")
