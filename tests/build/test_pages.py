"""Links, downloads and the marks of a rerun, on notebooks that need no kernel."""

import re
from types import SimpleNamespace

import pandas as pd
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from calanus import CalanusError, __version__
from calanus.book.chapter import CHANGED, FAULTS
from calanus.book.text import FOR_DEFAULTS
from calanus.build.commands import _refuse_faults, _typed_settings
from calanus.build.links import Linker, Quotable, Targets
from calanus.build.pages import for_reader, unbroken
from calanus.build.source import Source

FILES = {
    "_toc.yml": 'chapters:\n- file: chapters/a\n- file: chapters/b\n  title: "Hind et al.: cues"',
    "chapters/a.py": "# %% [markdown]\n# $$ x \\tag{5} $$\n#\n# $$\n# y \\tag{2.9–2.11}\n# $$",
    "chapters/b.py": "",
    "chapters/glossary.md": "Diapause, dormancy\n  Rest.\n\nBasis\n  Ground.",
    "data/a/claims.toml": "[size]",
}


@pytest.fixture
def linker(tmp_path):
    for name, content in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
    rows = [["figure", "3", "3", "3"], ["figure", "", "step", "A1"], ["table", "2.1", "2.1", "2.1"]]
    items = pd.DataFrame(rows, columns=["kind", "number", "name", "shown"])
    run = SimpleNamespace(items=items, notebook=new_notebook())
    return Linker("a", Targets(Source(tmp_path), {"a": run, "b": run}))


def test_a_number_keeps_its_unit_and_an_address_is_left_alone():
    spaced = unbroken("25% or 10 % at 8 °C on 17 Mar; 2 Marks, [link](a1%20b) `7 % 2`")
    assert spaced.replace("\xa0", "~") == (
        "25~% or 10~% at 8~°C on 17~Mar; 2 Marks, [link](a1%20b) `7 % 2`"
    )


@pytest.mark.parametrize(
    ("written", "page", "notebook"),
    [
        ("Figure 3b.", "<Figure 3b|#a-figure-3>.", None),
        ("Table\n2.1.", "<Table 2.1|#a-table-2-1>.", "Table 2.1."),
        ("Eqs 5 and 2.10", "<Eqs 5|#a-equation-5> and <2.10|#a-equation-2-10>", None),
        ("In Figure 3, 20 die", "In <Figure 3|#a-figure-3>, 20 die", None),
        ("Figure @step", "<Figure A1|#a-figure-step>", "Figure A1"),
        ("Figure @b:step", "<Figure A1|b.html#b-figure-step>", "Figure A1"),
        ("[it](#claim-size)", "<it|#claim-size>", "it"),
        ("[there](b.py)", "[there](b.ipynb)", "there"),
        ("Hind et al. say", "[Hind et al.](b.ipynb) say", None),
        ("[rest](glossary.md#dormancy)", "{term}`rest <Diapause, dormancy>`", "rest"),
        ("Diapause, diapause", "{term}`Diapause <Diapause, dormancy>`, diapause", None),
        ("their Figure 9; Table 8 of Campbell et al.", None, None),
        ("# Diapause\n`Figure 9` $Eq 7$ basis [web](https://example.org)", None, None),
    ],
)
def test_a_mention_is_a_link_on_the_page_and_text_in_the_notebook(linker, written, page, notebook):
    linked = re.sub(r'<a [^>]*href="(.*?)">(.*?)</a>', r"<\2|\1>", linker.linked(written))
    assert linked.replace("\xa0", " ") == (page or written)
    assert linker.plain(written) == (notebook or written)
    assert linker.faults == []


@pytest.mark.parametrize(
    "written",
    [
        *["Figure 4", "Tables 2.1 and 2.2", "Eq 6", "Figure A1", "Table @step", "Figure @c:3"],
        *["[it](#claim-mass)", "[it](glossary.md#sleep)"],
    ],
)
def test_a_mention_of_nothing_is_a_fault(linker, written):
    linker.linked(written)
    assert len(linker.faults) == 1


def test_a_caption_can_be_quoted_on_another_page(linker, tmp_path):
    (tmp_path / "items.csv").write_text("caption\nAs [it](#claim-size) in Figure @step", "utf-8")
    assert Quotable("a", tmp_path, linker.targets).items.caption[0] == "As it in Figure A1"


def test_faults_that_a_chapter_reports_stop_the_build(tmp_path):
    run = SimpleNamespace(chapter="a", folder=tmp_path)
    (tmp_path / FAULTS).write_text("figure 3, panel 1: 2 unnamed Line2D", "utf-8")
    (tmp_path / CHANGED).write_text("seed", "utf-8")
    with pytest.raises(CalanusError, match=r"(?s)overwrites its setting seed.*a: figure 3, panel"):
        _refuse_faults([run])


def test_a_rerun_marks_the_cells_that_are_not_always_true(linker):
    always = new_markdown_cell("Eggs hatch.", metadata={"tags": ["always"]})
    notebook = new_notebook(cells=[new_markdown_cell("# Title\n\nIt persists."), always])
    first, colophon, last = for_reader(notebook, linker, at_defaults=False).cells
    assert first.source == f"# Title\n\n> *{FOR_DEFAULTS}*\n>\n> It persists."
    assert last.source == "Eggs hatch."
    assert f"calanus {__version__}" in colophon.source
    assert FOR_DEFAULTS not in str(for_reader(notebook, linker))


def test_a_rerun_takes_any_parameter_of_the_model():
    defaults = {"development_rate": 0.007, "other_settings": {}}
    assert _typed_settings("coltrane", defaults, {"u0": "0.008", "m0": "0.07"}) == {
        "development_rate": 0.008,
        "other_settings": {"mortality": 0.07},
    }
    for settings, message in [
        ({"m0": "-1"}, "mortality .* must be"),
        ({"mortalty": "1"}, "Did you mean mortality"),
        ({"m0": "0.07", "mortality": "0.08"}, "set twice"),
    ]:
        with pytest.raises(CalanusError, match=message):
            _typed_settings("coltrane", defaults, settings)
