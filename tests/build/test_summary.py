"""The counts that the scorecard gives."""

from types import SimpleNamespace

import pandas as pd
import pytest

from calanus.book.ledger import ALL_COLUMNS
from calanus.build import summary
from calanus.files import SOURCE


@pytest.mark.parametrize("basis", ["incomplete", "schematic"])
def test_a_figure_without_the_papers_panels_is_not_counted_as_drawn_again(basis):
    items = {"chapter": "coltrane", "kind": "figure", "number": ["1", "2", "3"], "caption": "Up."}
    claim = dict.fromkeys(ALL_COLUMNS, "") | {"kind": "result", "verdict": "reproduced"}
    run = SimpleNamespace(
        chapter="coltrane",
        items=pd.DataFrame(items | {"basis": ["exact", "exact", basis]}),
        ledger=pd.DataFrame([claim]),
    )
    template = (SOURCE / "chapters/scorecard.md").read_text(encoding="utf-8")
    page = summary.fill(template, SimpleNamespace(title=str), {"coltrane": run})
    assert ("We could draw 2 of these items" in page) == (basis == "incomplete")
