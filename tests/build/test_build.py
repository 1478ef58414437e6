"""The faults that users of executable books report, each tried on a book of one chapter."""

import json
import os
import shutil
import sys
from contextlib import nullcontext
from pathlib import Path

import pandas as pd
import pytest
from filelock import FileLock

from calanus import CalanusError
from calanus.build import execution, kernel, renderer, site, source
from calanus.build.commands import rerun_chapter
from calanus.build.source import Source
from calanus.files import SOURCE


@pytest.fixture
def no_sphinx(monkeypatch):
    """Spare the seconds of rendering where a test is not about pages."""
    monkeypatch.setattr(renderer, "head_start", lambda pages: nullcontext(lambda: None))
    monkeypatch.setattr(
        site, "render", lambda staged, html: (html / "_sources").mkdir(parents=True)
    )


def test_outputs_have_their_fixed_names(book):
    assert pd.read_csv(book.out / "items.csv").to_dict("records") == [
        {
            "chapter": "tiny",
            "kind": "figure",
            "number": 1,
            "basis": "exact",
            "file": "figures/tiny/figure_1.png",
        }
    ]
    ledger = pd.read_csv(book.out / "ledger.csv")
    assert list(ledger) == [
        "chapter",
        "claim",
        "where",
        "printed",
        "computed",
        "tolerance",
        "verdict",
        "note",
        "kind",
        "control",
        "cause",
        "evidence",
    ]
    assert list(pd.read_csv(book.out / "timings.csv")) == ["chapter", "seconds", "peak_mb"]
    assert pd.read_csv(book.out / "figures/tiny/figure_1.csv").y.tolist() == [10, 20]
    assert (book.out / "figures/tiny/figure_1.pdf").read_bytes().startswith(b"%PDF")
    page = (book.out / "html/chapters/tiny.html").read_text(encoding="utf-8")
    assert "Bělehrádek at 5 °C, in µg" in page
    assert 'alt="It rises."' in page
    assert (book.out / "html/index.html").exists()
    assert not list(book.root.rglob("*.ipynb"))


def test_new_prose_is_rendered_without_executing(book, capsys):
    book.add_cell("# A new sentence.", "[markdown]")
    book.build(check=True)
    assert "tiny: unchanged" in capsys.readouterr().out
    for name in "html/chapters/tiny.html", "notebooks/tiny.ipynb":
        assert b"A new sentence." in (book.out / name).read_bytes()


def test_code_library_data_and_pins_each_make_a_chapter_stale(book, tmp_path, monkeypatch):
    library = shutil.copytree(source.LIBRARY, tmp_path / "library")
    monkeypatch.setattr(source, "LIBRARY", library)
    seen = [Source(book.root).fingerprint("tiny")]
    for name in (
        "chapters/tiny.py",
        library / "biology.py",
        "data/tiny/value.txt",
        "requirements.txt",
    ):
        book.write(name, "0", "a")
        seen.append(Source(book.root).fingerprint("tiny"))
    assert len(set(seen)) == 5


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("import numpy; numpy.log(0)", "warned.*divide by zero"),
        ("import sys; sys.exit(0)", "stopped the notebook"),
        ("import time; time.sleep(600)", "more than 2 s"),
    ],
)
def test_a_bad_cell_fails_every_time_and_leaves_the_last_book(
    book, no_sphinx, monkeypatch, cell, message
):
    before, hangs = book.published(), "sleep" in cell
    if hangs:
        monkeypatch.setattr(execution, "CELL_TIMEOUT", 2)
    book.write("chapters/tiny.py", f"# %%\n{cell}\n")
    for _ in range(2 if "/" in cell else 1):
        with pytest.raises(CalanusError, match=f"Chapter tiny failed.*{message}"):
            book.build()
    assert book.published() == before


def test_a_broken_reference_fails_every_time(book):
    before = book.published()
    book.add_cell("# [A link](nowhere.md)", "[markdown]")
    for _ in range(2):
        with pytest.raises(CalanusError, match=r"tiny.*nowhere"):
            book.build()
    assert book.published() == before


def test_an_extensions_deprecation_is_reported_and_costs_no_book(book, monkeypatch, capsys):
    book.write(
        "extensions/aging.py",
        "from sphinx.util import logging\n"
        "def setup(app): logging.getLogger('aging').warning('This option is deprecated.')",
    )
    monkeypatch.setenv("PYTHONPATH", str(book.root / "extensions"), prepend=os.pathsep)
    config = (book.root / "_config.yml").read_text(encoding="utf-8")
    book.write("_config.yml", config.replace("[myst_nb,", "[aging, myst_nb,"))
    book.build()
    assert "This option is deprecated." in capsys.readouterr().out


def test_what_another_version_executed_is_executed_again(book, forked, no_sphinx, capsys):
    (stored,) = (book.out / ".work/executed/tiny").iterdir()
    (stored / "job.json").write_text("{}", encoding="utf-8")  # as 1.0.0 left it: no version
    stored.rename(stored.with_name("older"))
    execution.Store(Source(book.root), book.out / ".work").update([], book.out / ".work")
    assert "tiny: done" in capsys.readouterr().out


def test_a_changed_verdict_fails_every_time(book, forked, no_sphinx):
    before = book.published()
    book.write("data/tiny/value.txt", "12")
    for _ in range(2):
        with pytest.raises(
            CalanusError, match="tiny: the verdict on size was reproduced and is now differs"
        ):
            book.build()
    assert book.published() == before


def test_check_names_a_one_per_cent_change_and_accept_takes_it(book, forked, no_sphinx):
    book.write("data/tiny/value.txt", "10.1")
    with pytest.raises(CalanusError, match=r"figure_1, panel 1, growth, y: .* from 15 to 15\.15"):
        book.build(check=True)
    book.build(accept=True)
    book.build(check=True)


def test_a_figure_may_have_its_own_tolerance(book, forked, no_sphinx):
    book.write("data/tiny/value.txt", "10.1")
    book.write("data/tiny/tolerances.toml", "figure_1 = 0.02")
    book.build(check=True)
    assert pd.read_csv(book.out / "figures/tiny/figure_1.csv").y[0] == 10.1


def test_a_tolerance_may_hold_for_some_series_alone(book, forked, no_sphinx):
    series = pd.read_csv(book.root / "data/tiny/baseline.csv").series[0]
    book.write("data/tiny/value.txt", "10.1")
    book.write("data/tiny/tolerances.toml", "figure_1.another = 0.02")
    with pytest.raises(CalanusError, match="figure_1, panel 1"):
        book.build(check=True)
    book.write("data/tiny/tolerances.toml", f"figure_1.{series[:2]} = 0.02")
    book.build(check=True)


def test_check_catches_one_per_cent_in_a_compiled_model(book, no_sphinx, tmp_path, monkeypatch):
    library = shutil.copytree(source.LIBRARY, tmp_path / "lib/calanus")
    shutil.copytree(SOURCE / "data/gulf_of_maine", tmp_path / "data/gulf_of_maine")
    monkeypatch.setattr(source, "LIBRARY", library)
    monkeypatch.setenv("PYTHONPATH", str(library.parent))
    book.add_cell(
        "from calanus.models import gulf_of_maine\n"
        "fig, ax = style.panels()\n"
        "ax.plot(gulf_of_maine.run().c5[0], label='C5')\n"
        "ax.set(xlabel='Day', ylabel='Density')\n"
        "chapter.figure(fig, 2, basis='exact', caption='Density.', alt='It peaks.')"
    )
    book.build(accept=True)
    declarations = library / "models/gulf_of_maine/parameters.py"
    changed = declarations.read_bytes().replace(b'0.15, "nominal', b'0.1515, "nominal')
    declarations.write_bytes(changed)
    with pytest.raises(CalanusError, match="figure_2, panel 1, C5, y"):
        book.build(check=True)


def test_a_fresh_build_gives_the_same_bytes_whatever_kernels_the_user_has(
    book, no_sphinx, monkeypatch, capsys
):
    decoy = book.root / "jupyter/kernels/python3/kernel.json"
    book.write(
        decoy, json.dumps({"argv": ["false"], "display_name": "Decoy", "language": "python"})
    )
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(book.root / "jupyter"))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
    before = book.published("figures") | book.published("notebooks")
    book.build(fresh=True)
    assert "tiny: executing" in capsys.readouterr().out
    assert book.published("figures") | book.published("notebooks") == before
    assert json.dumps(sys.prefix)[:-1].encode() in before[book.out / "notebooks/tiny.ipynb"]


def test_a_rerun_only_reports_and_leaves_the_book(book, tmp_path, capsys):
    rerun_chapter(Source(book.root), "tiny", {"scale": "2"}, tmp_path / "rerun")
    assert "is now differs" in capsys.readouterr().out
    assert pd.read_csv(tmp_path / "rerun/figures/tiny/figure_1.csv").y.tolist() == [20, 40]
    with pytest.raises(CalanusError, match="holds a book"):
        rerun_chapter(Source(book.root), "tiny", {}, book.out)


def test_a_parameter_computed_from_another_is_refused(book):
    book.add_cell("double = 2 * scale", 'tags=["parameters"]')
    with pytest.raises(CalanusError, match="only NAME = LITERAL"):
        book.build()


def test_a_readers_edits_are_kept(book, no_sphinx):
    for name in "tiny.ipynb", "mine.ipynb":
        (book.out / "notebooks" / name).write_text("my work", encoding="utf-8")
    book.build()
    assert list(book.published("edited").values()) == [b"my work"] * 2


def test_an_interrupted_build_leaves_the_last_book_and_the_next_recovers(
    book, monkeypatch, no_sphinx
):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = book.published()
    with monkeypatch.context() as patch:
        patch.setattr(site, "render", interrupt)
        with pytest.raises(KeyboardInterrupt):
            book.build()
    assert book.published() == before

    with monkeypatch.context() as patch:  # and in the instant of moving the new book into place
        patch.setattr(Path, "replace", interrupt)
        with pytest.raises(KeyboardInterrupt):
            book.build()
    book.build()
    assert book.published("figures").items() <= before.items()
    assert len(book.published("figures")) == 3
    assert not (book.out / "edited").exists()


def test_two_builds_do_not_share_a_folder(book):
    with FileLock(book.out / ".work/lock"), pytest.raises(CalanusError, match="Another build"):
        book.build()


@pytest.mark.parametrize(("fault", "tries"), [("Kernel died before replying", 2), ("Other", 1)])
def test_only_a_failed_start_is_tried_again_and_only_once(monkeypatch, fault, tries):
    calls = []

    def fail(*_, **__):
        calls.append(fault)
        raise RuntimeError(fault)

    monkeypatch.setattr(kernel.papermill, "execute_notebook", fail)
    with pytest.raises(RuntimeError):
        kernel._through_papermill(None, {}, 1)
    assert len(calls) == tries


def test_chatter_is_reported_and_only_check_makes_it_fatal(book, forked, no_sphinx, capsys):
    book.add_cell(
        "import warnings; warnings.warn('It will be renamed.', FutureWarning)\n"
        "print('Building the font cache.', file=sys.stderr)"
    )
    book.build()
    reported = capsys.readouterr().out
    assert "It will be renamed." in reported and "Building the font cache." in reported
    assert b'"stderr"' not in (book.out / "notebooks/tiny.ipynb").read_bytes()
    with pytest.raises(CalanusError, match=r"--check allows no warnings.*tiny"):
        book.build(check=True)


@pytest.mark.parametrize(
    ("stderr", "fatal"),
    [
        ("/tmp/ipykernel_1/2.py:1: RuntimeWarning: anything", True),
        ("/tmp/ipykernel_1/2.py:1: DeprecationWarning: overflow encountered is renamed", False),
        ("/tmp/ipykernel_1/2.py:1: IntegrationWarning: The integral is divergent", True),
        (
            "Chatter\n/site-packages/xarray/a.py:9: RuntimeWarning: overflow encountered in exp",
            True,
        ),
        (r"C:\site-packages\calanus\a.py:9: RuntimeWarning: anything", True),
        (r"C:\site-packages\zmq\a.py:9: RuntimeWarning: Proactor event loop lacks a method", False),
    ],
)
def test_numerical_warnings_are_told_from_chatter(stderr, fatal):
    assert kernel.is_numerical(stderr) == fatal
