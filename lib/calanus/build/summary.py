"""Fill the Jinja templates that sum up a build: the welcome page and the scorecard."""

import re
from collections.abc import Mapping
from typing import Any

import jinja2
import pandas as pd

from calanus.book import text, verdicts
from calanus.book.ledger import ALL_COLUMNS
from calanus.build import pages
from calanus.build.execution import Executed
from calanus.build.source import Source

PAGES = ("welcome.md", "scorecard.md")


def fill(template: str, source: Source, executed: Mapping[str, Executed]) -> str:
    """Render a template. It sees `papers` (the chapters with claims), `book` and `picture`."""
    runs = {name: each for name, each in executed.items() if not each.ledger.empty}
    papers = {name: _paper(each) for name, each in runs.items()}
    ledger = pd.concat([pd.DataFrame(columns=ALL_COLUMNS), *(e.ledger for e in runs.values())])
    book = _verdicts(ledger) | {
        key: sum(paper[key] for paper in papers.values())
        for key in ("figures", "tables", "incomplete")
    }

    def picture(chapter: str, stem: str) -> str:
        """The path of a figure, or nothing if its chapter has not been built."""
        built = chapter in executed and (executed[chapter].figures / f"{stem}.png").exists()
        return f"/figures/{chapter}/{stem}.png" if built else ""

    engine = jinja2.Environment(undefined=jinja2.StrictUndefined, trim_blocks=True)
    names = {"papers": papers, "book": book, "picture": picture, "badge": verdicts.badge}
    return engine.from_string(template).render(names, title=source.title)


def _paper(executed: Executed) -> dict[str, Any]:
    items = executed.items.query("number != ''")
    in_order = sorted(items.itertuples(), key=lambda i: (i.kind, *map(int, i.number.split("."))))
    rows = [
        {
            "Item": f"[{item.kind.title()}&nbsp;{item.number}]"
            f"(#{pages.anchor(item.chapter, f'{item.kind}_{item.number}')})",
            "Shows": re.split(r"(?<=[^A-Z]\.)(?<!et al\.) (?=[A-Z(])", item.caption)[0],
            "Basis": verdicts.badge(item.basis),
        }
        for item in in_order
    ]
    return {
        "figures": (items.kind == "figure").sum(),
        "tables": (items.kind == "table").sum(),
        "incomplete": (items.basis == "incomplete").sum(),
        "conclusions": verdicts.conclusions(executed.ledger, f"{executed.chapter}.html"),
        "item_table": text.markdown_table(pd.DataFrame(rows)),
        "claim_table": verdicts.full_table(executed.ledger),
        **_verdicts(executed.ledger),
    }


def _verdicts(ledger: pd.DataFrame) -> dict[str, Any]:
    counts = verdicts.counts(ledger) if len(ledger) else ""
    return {"outcome": verdicts.outcome(ledger), "counts": counts, **verdicts.explained(ledger)}
