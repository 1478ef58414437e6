"""A chapter outside a build, as a reader runs it in Jupyter."""

import io
import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from calanus import CalanusError
from calanus.book import Chapter, chapter, saving, slider, text
from calanus.compiling import equation

RECORD = {
    "settings": {"width": "48.0", "other_settings": "{}"},
    "figure": {"first": "A1", "later": "A2"},
    "table": {},
}


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    """The variables of a notebook that has opened its chapter, and what it has `shown`."""
    (tmp_path / "data/coltrane").mkdir(parents=True)
    (tmp_path / "data/coltrane/published.json").write_text(json.dumps(RECORD), encoding="utf-8")
    monkeypatch.setenv("CALANUS_CLAIMS", str(tmp_path / "data"))
    variables = {"Chapter": Chapter, "width": 48, "other_settings": {}, "shown": []}
    monkeypatch.setattr(
        chapter, "display", lambda bundle, **_: variables["shown"].append(bundle["text/plain"])
    )
    exec("chapter = Chapter('coltrane')", variables)
    return variables


def show(notebook, **options):
    figure = Figure((1, 1), layout="none")
    figure.add_axes((0, 0, 1, 1), xticks=[], yticks=[]).plot([1, 2])  # unnamed, and no error here
    notebook["chapter"].figure(figure, "later", basis="exact", caption="Up.", alt="Up", **options)
    return notebook["shown"][-2:]


def test_at_the_defaults_text_stands_and_words_become_numbers(notebook):
    notebook["chapter"].say("See Figure @later, Table @lost and [the claim](#claim-size).")
    assert notebook["shown"] == ["See Figure A2, Table “lost” and the claim."]
    assert show(notebook) == ["Up", '**Figure A2.** Up. <span class="mark exact">exact</span>']


@pytest.mark.parametrize("edit", [{"width": 50}, {"other_settings": {"m0": 0.07}}])
def test_an_edited_setting_leaves_no_finding_unmarked(notebook, edit):
    notebook.update(edit)
    alt, caption = show(notebook)
    assert "changed settings" in notebook["shown"][0]
    assert "Up" not in alt
    assert text.FOR_DEFAULTS in caption
    assert "exact" not in caption
    alt, caption = show(notebook, always=True)
    assert (alt, text.FOR_DEFAULTS in caption, "exact" in caption) == ("Up", False, False)
    notebook.update(width=48, other_settings={})
    notebook["chapter"].say("It rises.")
    assert text.FOR_DEFAULTS in notebook["shown"][-1]


def test_other_settings_are_checked_and_sorted_by_case(notebook):
    notebook["other_settings"] = {"m0": 0.07, "t_ice": 100}
    assert notebook["chapter"].other_settings("global") == {"mortality": 0.07}
    assert len(notebook["chapter"].other_settings("bering")) == 2
    notebook["other_settings"] = {"m0": -1}
    with pytest.raises(CalanusError, match="mortality"):
        notebook["chapter"].other_settings()


def test_source_keeps_the_code_and_drops_what_a_student_can_skip():
    @equation
    def growth(
        mass: float,
        rate: float = 0.1,
    ) -> float:
        """Growth (Eq 1).

        A long account.
        """
        # per day
        return rate * mass

    assert text.short_source(growth).splitlines() == [
        "def growth(mass, rate=0.1):",
        '    """Growth (Eq 1)."""',
        "    # per day",
        "    return rate * mass",
    ]


def drawn(height=1.0):
    figure = Figure((3, 2), dpi=slider.FRAME_DPI, layout="constrained")
    ax = figure.subplots(subplot_kw={"ylim": (0, 2000), "ylabel": "Eggs"})
    figure.colorbar(ax.scatter([0, 1], [0, height], c=[0, 1]))
    figure.supxlabel("Day")
    return figure


def test_the_quick_ways_of_saving_give_the_pixels_of_the_plain_one():
    plain = io.BytesIO()
    drawn().savefig(plain, format="png", dpi=slider.FRAME_DPI)
    assert np.array_equal(
        saving.picture(drawn(), slider.FRAME_DPI), Image.open(plain).convert("RGB")
    )
    first, second = slider._pictures([drawn(), drawn()])
    assert first == second
