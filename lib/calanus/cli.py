"""The command line. Commands import what they need when they run, so that --help is quick."""

import argparse
import io
import math
import shlex
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from calanus import __version__
from calanus.errors import CalanusError
from calanus.files import INSTALLED, SOURCE, replacing
from calanus.reading_options import RANGES, Options, flag

if TYPE_CHECKING:
    from calanus.forcing import Station

DEFAULT_BUILD = Path("_build") if INSTALLED else SOURCE / "_build"

# The extra that brings each optional package.
EXTRAS = {"nbgrader": "course", "jupyterlab": "lab", "distributed": "dask"}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    args = _parser().parse_args(argv)
    args.typed = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack ° and µ
        sys.stdout.reconfigure(errors="replace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            args.command(args)
    except CalanusError as error:
        return _fail(str(error))
    except BrokenPipeError:  # as when piped into head
        return 0
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except ModuleNotFoundError as error:
        extra = EXTRAS.get(str(error.name).partition(".")[0], "book")
        return _fail(f'This needs {error.name}. In the checkout, run: pip install ".[{extra}]"')
    except KeyboardInterrupt:
        _fail("Interrupted. Earlier output is as it was.")
        return 130
    return 0


def _show_warning(message: Warning | str, *where: Any, **more: Any) -> None:
    print(f"calanus: warning: {message}", file=sys.stderr)


def _fail(message: str) -> int:
    print(f"calanus: {message}", file=sys.stderr)
    return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="calanus", description="Build the Calanus book and run its models.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"calanus {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(function: Callable[[argparse.Namespace], None]) -> Callable[..., object]:
        about = function.__doc__
        name = function.__name__.strip("_")
        added = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        added.set_defaults(command=function)
        return added.add_argument

    many = {"action": "append", "default": []}
    setting = {
        **many,
        "metavar": "NAME=VALUE",
        "help": "change a parameter, given by its name or by the paper's symbol; may be repeated",
    }

    add = command(_book)
    add(
        "--only",
        **many,
        metavar="ID",
        help="execute only this chapter; the others stay as they were",
    )
    add(
        "--out",
        type=Path,
        default=DEFAULT_BUILD,
        metavar="DIR",
        help="the folder for the book (default: _build)",
    )
    add("--fresh", action="store_true", help="discard executed notebooks and compiled code first")
    add(
        "--check",
        action="store_true",
        help="fail on any warning, or if a figure's numbers differ from the accepted ones",
    )
    add(
        "--accept",
        action="store_true",
        help="accept this run's figures, so that --check compares later runs with them",
    )
    add(
        "--pdf",
        action="store_true",
        dest="as_pdf",
        help="also print book.pdf; this needs Chrome, Edge or Chromium",
    )

    add = command(_rerun)
    add("chapter", metavar="CHAPTER", help="the name of a chapter, such as coltrane")
    add("--set", **setting)
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="the folder for the notebook and its figures (default: _build/reruns/CHAPTER)",
    )

    add = command(_run)
    add("model", metavar="ID", help="the name of a model, such as coltrane")
    add("--case", default="", help="one of the model's cases; leave it out to list them")
    add("--list", action="store_true", help="list the case's parameters and results, and stop")
    add("--set", **setting)
    add(
        "--vary",
        **many,
        metavar="NAME=FROM:TO:N",
        help="run N evenly spaced values of a parameter; repeat this option to run a grid",
    )
    add(
        "--table",
        type=Path,
        metavar="IN.csv",
        help="make one run for each row of this file, whose header names the parameters",
    )
    add(
        "--workers", type=int, metavar="N", help="the largest number of cores to use (default: all)"
    )
    add(
        "--out",
        type=Path,
        metavar="OUT.csv|.nc",
        help="the file for the results (default: print them as CSV)",
    )
    add("--series", type=Path, metavar="OUT.csv|.nc", help="also save one run's whole time series")
    add(
        "--forcing",
        **many,
        type=Path,
        metavar="FILE",
        help="use the temperature and chlorophyll in this file of yours; may be repeated",
    )
    _add_reading_options(add)

    files = {
        "nargs": "+",
        "type": Path,
        "metavar": "FILE",
        "help": "Your data, as text, a workbook, NetCDF or an archive, of up to 250 MB.",
    }
    add = command(_forcing)
    add("forcing", **files)
    add(
        "--out",
        type=Path,
        metavar="CYCLE.csv",
        help="Save the cycle, with one row for each day of the year.",
    )
    add(
        "--plot",
        type=Path,
        metavar="FILE.png",
        help="Draw the cycle, with the samples that were kept and dropped.",
    )
    _add_reading_options(add)

    add = command(_station)
    add("forcing", **files)
    add(
        "--out",
        type=Path,
        default=DEFAULT_BUILD / "station",
        metavar="DIR",
        help="for report.html and its tables; default: _build/station",
    )
    add(
        "--counts",
        type=Path,
        metavar="FILE",
        help="dated counts of C1 to C6: fit the models to them, and score each on years left out",
    )
    add(
        "--runs",
        type=int,
        metavar="N",
        help="with --counts, the sets of parameters to try for each model (default: 512); the two "
        "slow models get a quarter as many",
    )
    _add_reading_options(add)

    add = command(_assignments)
    add(
        "out",
        type=Path,
        metavar="OUT",
        help="the folder in which to write student/ID/ and instructor/",
    )

    add = command(_grade)
    add(
        "submissions",
        type=Path,
        metavar="FOLDER|ARCHIVE.zip",
        help="the download from Moodle or Canvas, or a folder, zip or notebook for each student",
    )
    add(
        "--out",
        type=Path,
        default="grades.csv",
        metavar="OUT.csv",
        help="the table of grades; marks that you typed in it are kept (default: grades.csv)",
    )
    add(
        "--course",
        type=Path,
        metavar="DIR",
        help="grade with the tests in this folder, which calanus assignments wrote",
    )
    add(
        "--timeout",
        type=int,
        default=120,
        metavar="SECONDS",
        help="the longest that one cell may run (default: 120)",
    )
    return parser


def _add_reading_options(add: Callable[..., object]) -> None:
    for option in fields(Options):
        add(flag(option.name), type=float if option.name in RANGES else str, **option.metadata)


def _book(args: argparse.Namespace) -> None:
    """Execute the chapters that have changed and build the book."""
    from calanus.build.commands import build_book
    from calanus.build.source import Source

    flags = {name: getattr(args, name) for name in ("only", "fresh", "check", "accept", "as_pdf")}
    build_book(Source(), args.out, **flags)


def _rerun(args: argparse.Namespace) -> None:
    """Execute one chapter with other settings. The book itself is not changed."""
    from calanus.build.commands import rerun_chapter
    from calanus.build.source import Source

    out = args.out or DEFAULT_BUILD / "reruns" / args.chapter
    rerun_chapter(Source(), args.chapter, _pairs("--set", args.set), out)


def _run(args: argparse.Namespace) -> None:
    """Run a model, and write one row for each run."""
    from calanus import results
    from calanus.models import sweep
    from calanus.models.face import find_case, load_model, whole_run

    cases = load_model(args.model).CASES
    if args.list:
        print(find_case(cases, args.case) if args.case else cases)
        return
    if not args.case:
        listed = "".join(f"\n  {name}: {case.description}" for name, case in cases.items())
        raise CalanusError(f"Give --case one of:{listed}")
    parameters, typed = find_case(cases, args.case).parameters, _pairs("--set", args.set)
    settings = dict(zip(typed, parameters.checked(typed, args.case).values(), strict=True))
    vary = {name: _steps(name, span) for name, span in _pairs("--vary", args.vary).items()}
    _check_destination(args.out, (".csv", ".nc"), [args.table, *args.forcing])
    _check_destination(args.series, (".csv", ".nc"), args.forcing, "--series")
    if args.series and (args.vary or args.table):
        raise CalanusError("--series saves a single run, so leave out --vary and --table.")
    if args.series and args.out and args.series.resolve() == args.out.resolve():
        raise CalanusError("--series and --out must name different files.")
    table = results.read_settings(args.table, parameters.spellings()) if args.table else None
    if not args.forcing and (unused := _reading_options(args)):
        raise CalanusError(f"{flag(min(unused))} says how to read a file: it needs --forcing.")
    forcing = _read_station(args, sys.stderr).forcing if args.forcing else None

    runs = sweep(
        args.model,
        args.case,
        vary=vary,
        table=table,
        forcing=forcing,
        workers=args.workers,
        progress=True,
        **settings,
    )
    errors = runs.error.values.ravel()
    failed = [f"run {number}: {error}" for number, error in enumerate(errors, start=1) if error]
    if len(failed) == len(errors):
        raise CalanusError(errors[0])
    if args.series:
        results.save_series(whole_run(args.model, args.case, forcing, settings), args.series)
    if args.out:
        results.save(runs, settings, args.out)
    else:
        results.show(runs, settings)
    if failed:
        summary = f"{len(failed)} of {len(errors)} runs failed; the others were written."
        raise CalanusError("\n".join([summary, *failed[:5]]))


def _forcing(args: argparse.Namespace) -> None:
    """Read temperature and chlorophyll into an annual cycle, and show what was read."""
    from calanus.forcing.reading import cycle_table

    _check_destination(args.out, (".csv",), args.forcing)
    _check_destination(args.plot, (".png", ".pdf", ".svg"), args.forcing, "--plot")
    station = _read_station(args, sys.stdout)
    if args.plot:
        from calanus.book.samples import save_samples

        save_samples(station, args.plot)
    if args.out:
        with replacing(args.out) as draft:
            cycle_table(station.forcing).to_csv(draft, index=False, float_format="%.6g")


def _station(args: argparse.Namespace) -> None:
    """Run the life-cycle models at your station, fit them to any counts, and write a report."""
    from calanus.build.station import report_station
    from calanus.comparison.counts import read_beside
    from calanus.comparison.designs import MOST_SETS

    if args.runs is not None and not args.counts:
        raise CalanusError("--runs says how hard to fit the models: it needs --counts.")
    if args.runs is not None and not 1 <= args.runs <= MOST_SETS:
        raise CalanusError(f"--runs must be from 1 to {MOST_SETS:,}, not {args.runs}.")
    if not args.counts:
        report_station(_read_station(args, sys.stdout), args.out, args.forcing)
        return
    with _offering_a_command(args):
        station, counts = read_beside(args.forcing, args.counts, Options(**_reading_options(args)))
    print(station.forcing.account, counts.account, sep="\n")
    report_station(station, args.out, [*args.forcing, args.counts], counts, args.runs)


def _assignments(args: argparse.Namespace) -> None:
    """Write the students' notebooks, and the instructor's solutions and nbgrader course."""
    from calanus.course.handout import write_assignments

    write_assignments(args.out)


def _grade(args: argparse.Namespace) -> None:
    """Grade students' notebooks, and write a table of grades and feedback. This runs their code."""
    from calanus.course.grading import grade_folder

    _check_destination(args.out, (".csv",), [])
    grade_folder(args.submissions, args.out, args.timeout, args.course)


def _reading_options(args: argparse.Namespace) -> dict[str, Any]:
    given = {option.name: getattr(args, option.name) for option in fields(Options)}
    return {name: value for name, value in given.items() if value is not None}


def _read_station(args: argparse.Namespace, account_to: TextIO) -> "Station":
    from calanus.forcing import read_station

    with _offering_a_command(args):
        station = read_station(*args.forcing, **_reading_options(args))
    print(station.forcing.account, file=account_to)
    return station


@contextmanager
def _offering_a_command(args: argparse.Namespace) -> Iterator[None]:
    """Add to a reader's open questions the command that would settle them."""
    from calanus.forcing.questions import Question

    try:
        yield
    except Question as question:
        join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
        command = join(["calanus", *args.typed, *question.answer])
        if not (question.answer and command.isprintable()):
            raise
        raise CalanusError(
            f"{question}\nThis command makes a choice for each option. Check that they are the "
            f"choices that you mean:\n  {command}"
        ) from None


def _check_destination(
    out: Path | None, suffixes: Sequence[str], inputs: Sequence[Path | None], option: str = "--out"
) -> None:
    """Refuse, before any long work, a file that results should not go to."""
    if out and (out.suffix.lower() not in suffixes or out.is_dir()):
        raise CalanusError(f"{option} must name a {' or '.join(suffixes)} file, not {out}.")
    if (
        out
        and out.exists()
        and any(each and each.exists() and out.samefile(each) for each in inputs)
    ):
        raise CalanusError(f"{option} would overwrite the input {out}.")


def _pairs(option: str, texts: Sequence[str]) -> dict[str, str]:
    pairs = {}
    for text in texts:
        name, equals, value = map(str.strip, text.partition("="))
        if not (name and equals):
            raise CalanusError(f"{option} needs a name, = and a value, not {text!r}.")
        if name in pairs:
            raise CalanusError(f"{name} is set twice.")
        pairs[name] = value
    return pairs


def _steps(name: str, span: str) -> list[float]:
    from calanus.models.sweeps import MAX_RUNS

    try:
        start, stop, steps = span.split(":")
        first, last, count = float(start), float(stop), int(steps)
    except ValueError:
        raise CalanusError(
            f"--vary needs {name}=FROM:TO:N, such as 0:10:21, not {span!r}."
        ) from None
    if not (1 <= count <= MAX_RUNS and math.isfinite(last - first)):
        raise CalanusError(f"--vary {name} needs finite ends and N from 1 to {MAX_RUNS:,}.")
    # Rounding keeps 0.3 from becoming 0.30000000000000004.
    return [float(f"{first + (last - first) * i / max(count - 1, 1):.15g}") for i in range(count)]
