"""Fill the Jinja templates that sum up a build: the welcome page and the scorecard."""

import re
from collections.abc import Mapping
from typing import Any

import jinja2
import pandas as pd

from calanus.book import text, verdicts
from calanus.book.claim import VERDICTS
from calanus.build import pages
from calanus.build.execution import Executed
from calanus.build.source import Source

PAGES = ("welcome.md", "scorecard.md")


def fill(template: str, source: Source, executed: Mapping[str, Executed]) -> str:
    """Render a template. It sees `papers` (the chapters with claims), `totals` and `picture`."""
    papers = {name: _paper(each) for name, each in executed.items() if not each.ledger.empty}
    keys = ("figures", "tables", "claims", *VERDICTS)
    totals = {key: sum(paper[key] for paper in papers.values()) for key in keys}

    def picture(chapter: str, stem: str) -> str:
        """The path of a figure, or nothing if its chapter has not been built."""
        built = chapter in executed and (executed[chapter].figures / f"{stem}.png").exists()
        return f"/figures/{chapter}/{stem}.png" if built else ""

    engine = jinja2.Environment(undefined=jinja2.StrictUndefined, trim_blocks=True)
    names = {"papers": papers, "totals": totals, "picture": picture, "badge": verdicts.badge}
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
        "claims": len(executed.ledger),
        **{verdict: (executed.ledger.verdict == verdict).sum() for verdict in VERDICTS},
        "item_table": text.markdown_table(pd.DataFrame(rows)),
        "claim_table": verdicts.full_table(executed.ledger),
    }
