"""What holds for the project as a whole."""

import ast
import io
import re
import runpy
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from importlib.metadata import packages_distributions, version
from itertools import chain

import pandas as pd
import pytest

from calanus.files import DATA, LIBRARY, SOURCE, files_under

PLOTTING = ("matplotlib", "IPython", "calanus.book")
BUILDING = ("calanus.build", "calanus.course", "calanus.cli")
# What each part of the library may not import. Data flows from files to forcing, models and pages.
FORBIDDEN = {
    "forcing": ("calanus.models", "calanus.comparison", *PLOTTING, *BUILDING),
    "models": ("calanus.comparison", *PLOTTING, *BUILDING),
    "comparison": (*PLOTTING, *BUILDING),
    "book": BUILDING,
    "course": ("calanus.build", "calanus.cli"),
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


def test_no_import_runs_against_the_flow():
    models = {path.parent.name for path in LIBRARY.glob("models/*/__init__.py")}
    against = []
    for path in LIBRARY.rglob("*.py"):
        parts = path.relative_to(LIBRARY).parts
        shared = len(parts) == 1 and path.stem not in ("cli", "__main__")
        forbidden = FORBIDDEN["forcing"] if shared else FORBIDDEN.get(parts[0], ())
        if parts[0] == "models":
            forbidden += tuple(f"calanus.models.{other}" for other in models - {parts[1]})
        if path.stem != "compiling":
            forbidden += ("numba.njit", "numba.prange")
        against += [(path.name, name) for name in imports(path) if name.startswith(forbidden)]
    assert against == []


def test_every_package_that_the_library_imports_is_declared_and_pinned():
    def names(requirements):
        return {re.split(r"[^\w-]", line)[0].lower().replace("_", "-") for line in requirements}

    project = tomllib.loads((SOURCE / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = names(chain(project["dependencies"], *project["optional-dependencies"].values()))
    pinned = names((SOURCE / "requirements-dev.txt").read_text(encoding="utf-8").splitlines())
    assert declared - pinned == {"calanus"}
    modules = {name.split(".")[0] for path in LIBRARY.rglob("*.py") for name in imports(path)}
    modules -= {"calanus", *sys.stdlib_module_names}
    providers = packages_distributions()
    assert [name for name in modules if not names(providers.get(name, [name])) & declared] == []


@pytest.mark.parametrize("kind", ["conclusion", "result", "input"])
def test_the_readme_counts_are_the_accepted_verdicts(kind):
    files = (tomllib.loads(path.read_text(encoding="utf-8")) for path in DATA.glob("*/claims.toml"))
    claims = [claim for file in files for claim in file.values()]
    counts = Counter(claim["verdict"] for claim in claims if claim.get("kind", "result") == kind)
    cells = [str(counts[v]) for v in ("reproduced", "tuned", "differs", "not_checkable")]
    row = re.search(rf"(?im)^\|[a-z ]*{kind}s \|.*", (SOURCE / "README.md").read_text("utf-8"))
    assert re.findall(r"\d+", row[0]) == cells


@pytest.mark.parametrize(
    "path", sorted(SOURCE.glob("chapters/assignments/*.py")), ids=lambda p: p.stem
)
def test_an_assignment_names_its_chapter_by_its_title(path):
    chapter = (SOURCE / "chapters" / path.name).read_text(encoding="utf-8")
    title = re.search(r"(?m)^# # (.+)", chapter)[1]
    assert f'"{title}"' in path.read_text(encoding="utf-8").replace("\n# ", " ")


def test_the_build_has_every_figure_and_table_of_the_five_works():
    if not (SOURCE / "_build/items.csv").exists():
        pytest.skip("build the book first: python3 run.py")
    in_print = {  # the prefix of the numbers, figures, tables
        "life_history": ("", 13, 3),
        "diapause_cues": ("", 7, 1),
        "lipid_dormancy": ("", 8, 4),
        "coltrane": ("", 12, 2),
        "coevolution": ("1.", 8, 1),
        "gulf_of_maine": ("2.", 9, 7),
    }
    items = pd.read_csv(SOURCE / "_build/items.csv", dtype=str)
    assert sorted(
        items[["chapter", "kind", "number"]].itertuples(index=False, name=None)
    ) == sorted(
        (chapter, kind, f"{prefix}{n + 1}")
        for chapter, (prefix, *counts) in in_print.items()
        for kind, count in zip(["figure", "table"], counts, strict=True)
        for n in range(count)
    )


@pytest.mark.parametrize(
    "script",
    [p for p in sorted(DATA.glob("*/summarise.py")) if p.with_name("claims.toml").exists()],
    ids=lambda p: p.parent.name,
)
def test_committed_statistics_are_what_the_originals_give(originals, script, tmp_path):
    for chapter in "one_ocean", script.parent.name:  # the first has the counts that chapters share
        shutil.copytree(
            originals / "models" / chapter / "data", tmp_path, copy_function=shutil.copyfile,
            dirs_exist_ok=True,
        )  # fmt: skip
        tmp_path.chmod(0o700)
    tables = runpy.run_path(script)["summarise"](tmp_path)
    assert tables
    for name, table in tables.items():
        again = pd.read_csv(io.StringIO(table.to_csv(index=False)))
        pd.testing.assert_frame_equal(again, pd.read_csv(script.with_name(name)), rtol=1e-4)


def test_the_data_stay_small():
    assert sum(path.stat().st_size for path in files_under(DATA)) < 3e6


def test_jupyter_book_is_the_version_that_builds_offline():
    assert version("jupyter-book").startswith("1.")


@pytest.mark.parametrize(
    ("schema", "file"),
    [("github-workflows", ".github/workflows/book.yml"), ("citation-file-format", "CITATION.cff")],
)
def test_files_for_other_services_fit_their_schemas(schema, file):
    command = [
        sys.executable,
        "-m",
        "check_jsonschema",
        "--builtin-schema",
        f"vendor.{schema}",
        file,
    ]
    checked = subprocess.run(command, cwd=SOURCE, capture_output=True, encoding="utf-8")
    assert checked.returncode == 0, checked.stdout + checked.stderr
