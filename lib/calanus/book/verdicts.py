"""A ledger as the reader sees it: the conclusions in words, the counts, and the full table."""

import re
from typing import Any

import pandas as pd

from calanus.book.claim import KINDS, VERDICTS
from calanus.book.ledger import sentence
from calanus.book.text import markdown_table

_KIND_TITLES = dict(zip(KINDS, ["Conclusions", "Other results", "Inputs"], strict=True))
_OUTCOMES = {
    "reproduced": "held",
    "tuned": "held only after tuning",
    "differs": "did not hold",
    "not_checkable": "could not be checked",
}
_RECONSTRUCTIONS = re.compile(r"\((from [^;]*; )?\d+ of \d+ reconstructions pass\)$")


def badge(word: str, label: str = "") -> str:
    """A verdict or a basis, as a coloured label."""
    return f'<span class="mark {word}">{label or word.replace("_", " ")}</span>'


def conclusions(ledger: pd.DataFrame, page: str = "") -> str:
    """The paper's conclusions as a list. Each links to its row, on this page or on an HTML page."""
    link = '<a href="{page}#claim-{key}">{mark}</a>' if page else "[{mark}](#claim-{key})"
    return "\n".join(
        f"- {link.format(page=page, key=row.key, mark=badge(row.verdict, _OUTCOMES[row.verdict]))} "
        f"**{sentence(row.claim)}** {row.summary}".rstrip()
        for row in ledger[ledger.kind == "conclusion"].itertuples()
    )


def outcome(ledger: pd.DataFrame) -> str:
    """How many of the conclusions ended in each way, as labels."""
    ends = ledger[ledger.kind == "conclusion"].verdict.value_counts()
    return " ".join(badge(v, f"{ends[v]} {words}") for v, words in _OUTCOMES.items() if v in ends)


def counts(ledger: pd.DataFrame) -> str:
    """A table of the verdicts by kind. The kinds are never added together."""
    rows = [
        {"Kind": title} | {badge(v): str((of_kind.verdict == v).sum()) for v in VERDICTS}
        for kind, title in _KIND_TITLES.items()
        if len(of_kind := ledger[ledger.kind == kind])
    ]
    return markdown_table(pd.DataFrame(rows))


def explained(ledger: pd.DataFrame) -> dict[str, int]:
    """Of the conclusions and results that can be checked, how many end in each way."""
    rows = ledger[(ledger.kind != "input") & (ledger.verdict != "not_checkable")]
    differing = rows[rows.verdict == "differs"]
    return {
        "checkable": len(rows),
        "reproduced": int((rows.verdict == "reproduced").sum()),
        "tuned": int((rows.verdict == "tuned").sum()),
        "with_cause": int((differing.cause != "unknown").sum()),
        "unknown": int((differing.cause == "unknown").sum()),
    }


def full_table(ledger: pd.DataFrame, anchors: bool = False) -> str:
    """Every row, conclusions first, in a table narrow enough for a page."""
    rows = [
        {
            "Claim": (f'<span id="claim-{row.key}"></span>' if anchors else "")
            + f"{row.claim} <small>{_remarks(row)}</small>",
            "Printed": row.printed,
            "Computed": _RECONSTRUCTIONS.sub(r"<small>\g<0></small>", row.computed),
            "Verdict": badge(row.verdict)
            + (f" <small>cause: {row.cause}</small>" * bool(row.cause)),
        }
        for kind in KINDS
        for row in ledger[ledger.kind == kind].itertuples()
    ]
    return markdown_table(pd.DataFrame(rows))


def _remarks(row: Any) -> str:
    labelled = {"Test": row.tolerance, "Control": row.control, "Evidence": row.evidence}
    parts = [f"*{label}:* {sentence(text)}" for label, text in labelled.items() if text]
    kind = f'<span class="kind {row.kind}">{row.kind}</span>'
    return " ".join([kind, sentence(row.where), *parts, row.note]).strip()
