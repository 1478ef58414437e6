"""Execute chapters side by side, each only when something that it depends on has changed."""

import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import loky
import nbformat
import pandas as pd

from calanus import __version__
from calanus.book import ledger
from calanus.build.runners import Runner, in_forks, in_new_process
from calanus.build.source import Source, code_cells
from calanus.errors import CalanusError

CELL_TIMEOUT = 1800  # seconds
HEARTBEAT = 30  # seconds between reports on chapters that are still running
ITEM_COLUMNS = ["chapter", "kind", "number", "basis", "file"]


@dataclass(frozen=True)
class Executed:
    """What one execution of a chapter left in its folder."""

    chapter: str
    folder: Path

    @property
    def notebook(self) -> nbformat.NotebookNode:
        text = (self.folder / "notebook.ipynb").read_text(encoding="utf-8")
        return nbformat.v4.reads(text)  # it was validated when it was written

    @property
    def figures(self) -> Path:
        return self.folder / "figures" / self.chapter

    @property
    def items(self) -> pd.DataFrame:
        """Figures and tables. Those that we added have no number."""
        return self._table("items.csv", [*ITEM_COLUMNS, "caption"])

    @property
    def ledger(self) -> pd.DataFrame:
        rows = self._table("ledger.csv", ledger.ALL_COLUMNS)  # version 1.0.0 saved fewer columns
        return rows.reindex(columns=ledger.ALL_COLUMNS, fill_value="").replace(
            {"kind": ""}, "result"
        )

    @property
    def timing(self) -> dict[str, Any]:
        timing = json.loads((self.folder / "timing.json").read_text(encoding="utf-8"))
        return {"chapter": self.chapter, **timing}

    @property
    def warnings(self) -> list[str]:
        """What was written to standard error. A numerical warning would have been a failure."""
        return json.loads((self.folder / "warnings.json").read_text(encoding="utf-8"))

    @property
    def is_of_this_version(self) -> bool:
        job = json.loads((self.folder / "job.json").read_text(encoding="utf-8"))
        return job.get("version") == __version__

    @property
    def changed_verdicts(self) -> list[str]:
        changed = self.ledger.query("verdict != accepted")
        return [
            f"{self.chapter}: the verdict on {row.key} was {row.accepted} and is now {row.verdict} "
            f"(printed {row.printed}; computed {row.computed})"
            for row in changed.itertuples()
        ]

    def with_prose_of(self, source: nbformat.NotebookNode) -> nbformat.NotebookNode:
        """The outputs laid into the source as it now stands; as executed, if its code differs."""
        executed = self.notebook
        now, then = code_cells(source), code_cells(executed)
        if [cell.source for cell in now] != [cell.source for cell in then]:
            return executed
        for cell, ran in zip(now, then, strict=True):
            cell.update(outputs=ran.outputs, execution_count=ran.execution_count)
        source.metadata = executed.metadata
        return source

    def _table(self, name: str, columns: list[str]) -> pd.DataFrame:
        if not (self.folder / name).exists():
            return pd.DataFrame(columns=columns)
        return pd.read_csv(self.folder / name, dtype=str, keep_default_na=False)


def execute(
    source: Source,
    chapter: str,
    folder: Path,
    compiled: Path,
    settings: Mapping[str, Any],
    cores: int | None = None,
    run: Runner = in_new_process,
) -> Executed:
    """Execute one chapter in an empty folder, with compiled code kept under `compiled`.

    Its sweeps use at most so many `cores`; by default, all.
    """
    nbformat.write(source.notebook(chapter), folder / "notebook.ipynb")
    job = {"settings": settings, "cell_timeout": CELL_TIMEOUT, "version": __version__}
    (folder / "job.json").write_text(json.dumps(job), encoding="utf-8")
    one_core = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"], "1")
    environment = os.environ | one_core | {
        "CALANUS_EXPORT": str(folder),
        "CALANUS_CLAIMS": str(source.root / "data"),
        "NUMBA_CACHE_DIR": str(compiled),
        "JUPYTER_PATH": str(_own_kernel(folder)),
        "LOKY_MAX_CPU_COUNT": str(cores or loky.cpu_count()),
        "PYTHONUTF8": "1",
    }  # fmt: skip
    environment.pop("PYTHONWARNINGS", None)  # it could hide a warning that must fail the build
    if (failure := run(folder, environment)) is not None:
        raise CalanusError(f"Chapter {chapter} failed: {failure.strip()}")
    executed = Executed(chapter, folder)
    if (source.root / "data" / chapter / "claims.toml").exists() and executed.ledger.empty:
        raise CalanusError(f"Chapter {chapter} failed: it has claims, but never shows its ledger.")
    for warning in executed.warnings:
        report(f"{chapter}: {warning}")
    return executed


def _own_kernel(folder: Path) -> Path:
    """A Jupyter folder whose python3 is this interpreter, whatever kernels the user has."""
    launch = [sys.executable, "-P", "-m", "calanus.build.launcher", "-f", "{connection_file}"]
    spec = folder / "jupyter" / "kernels" / "python3" / "kernel.json"
    spec.parent.mkdir(parents=True)
    description = {"argv": launch, "display_name": "Python 3", "language": "python"}
    spec.write_text(json.dumps(description), encoding="utf-8")
    return folder / "jupyter"


@dataclass(frozen=True)
class Store:
    """Executed chapters, kept as ``executed/ID/FINGERPRINT``, and their compiled code."""

    source: Source
    folder: Path

    def discard(self, chapters: Sequence[str]) -> None:
        """Forget these chapters, and all compiled code."""
        for stored in self.folder / "compiled", *(self._home(chapter) for chapter in chapters):
            shutil.rmtree(stored, ignore_errors=True)

    def latest(self, chapter: str) -> Executed | None:
        """The last execution, whether or not it is up to date."""
        return next((Executed(chapter, folder) for folder in self._home(chapter).glob("*")), None)

    def update(
        self,
        chapters: Sequence[str],
        scratch: Path,
        strict: bool = False,
        when_idle: Callable[[], None] = lambda: None,
    ) -> None:
        """Execute those that are out of date. Every failure is reported; successes are kept.

        If `strict`, any warning is a failure. `when_idle` is called once a core has no chapter.
        """
        # What another version of calanus executed may not suit this version's pages.
        stored = filter(None, map(self.latest, self.source.chapters))
        inherited = [each.chapter for each in stored if not each.is_of_this_version]
        wanted = {c: self._home(c) / self.source.fingerprint(c) for c in [*chapters, *inherited]}

        def fails_check(chapter: str) -> bool:
            return strict and bool(Executed(chapter, wanted[chapter]).warnings)

        # A warning may not come again, as when it was about building a cache.
        stale = [c for c in wanted if not wanted[c].exists() or fails_check(c)]
        stale.sort(key=self._cost, reverse=True)
        for chapter in chapters:
            if chapter not in stale:
                report(f"{chapter}: unchanged")
        if stale:
            import matplotlib.font_manager  # noqa: F401  (builds its cache here, not in a cell)

        # While every core has a chapter, more processes for a sweep would only cost their start.
        cores = loky.cpu_count()
        share = max(1, cores // max(1, len(stale)))
        pool = ThreadPoolExecutor(cores)
        forks_pay = sys.platform == "linux" and len(stale) > 2 * cores
        with in_forks() if forks_pay else nullcontext(in_new_process) as run:
            try:
                jobs = {
                    pool.submit(self._execute, c, wanted[c], scratch, share, run): c for c in stale
                }
                idle = pool.submit(when_idle)
                while waiting := wait(jobs, timeout=HEARTBEAT).not_done:
                    running = ", ".join(jobs[job] for job in jobs if job.running())
                    report(f"{len(jobs) - len(waiting)} of {len(jobs)} done; executing {running}")
                idle.result()
            finally:
                pool.shutdown(cancel_futures=True)
        if failures := [str(job.exception()) for job in jobs if job.exception()]:
            raise CalanusError("\n".join(failures))
        if warned := ", ".join(filter(fails_check, stale)):
            raise CalanusError(f"--check allows no warnings. See those of {warned} above.")

    def _cost(self, chapter: str) -> tuple[bool, int]:
        """Whether a chapter runs models, and its length. Ending with the cheapest idles no core."""
        code = "".join(cell.source for cell in code_cells(self.source.notebook(chapter)))
        return "calanus.models" in code or "calanus.comparison" in code, len(code)

    def _execute(
        self, chapter: str, destination: Path, scratch: Path, cores: int, run: Runner
    ) -> None:
        report(f"{chapter}: executing")
        folder = Path(tempfile.mkdtemp(dir=scratch))
        executed = execute(self.source, chapter, folder, self.folder / "compiled", {}, cores, run)
        report(f"{chapter}: done in {executed.timing['seconds']:.0f} s")
        if destination.parent.exists():
            destination.parent.rename(folder.with_suffix(".old"))
        destination.parent.mkdir(parents=True)
        folder.rename(destination)

    def _home(self, chapter: str) -> Path:
        return self.folder / "executed" / chapter


def report(progress: str) -> None:
    """Tell the user how the work goes."""
    print(progress + "\n", end="", flush=True)  # one write, so that threads do not interleave
