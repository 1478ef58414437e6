"""A paper's claims, and the verdict that this run gives each. The manual describes the file."""

import re
import tomllib
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calanus.book.text import markdown_table, number, one_line
from calanus.errors import CalanusError, unknown

VERDICTS = ("reproduced", "tuned", "differs", "not_checkable")
USUAL_TOLERANCES = ("rounding", "10 %", "7 d", "25 %", "14 d")
COLUMNS = ["chapter", "claim", "where", "printed", "computed", "tolerance", "verdict", "note"]

_TOLERANCE = re.compile(r"rounding|(?P<size>[\d.]+) (?P<unit>%|d)|± (?P<absolute>[\d.e-]+)")


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One table of ``claims.toml``. `verdict` is the one last accepted, not this run's."""

    claim: str
    where: str
    printed: Any
    verdict: str
    units: str = ""
    tolerance: str = ""
    reason: str = ""
    predicate: str = ""
    needs: str = ""
    tuned: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        if self.verdict not in VERDICTS:
            raise unknown("verdict", self.verdict, VERDICTS)
        if sum(map(bool, (self.tolerance, self.predicate, self.needs))) != 1:
            raise CalanusError("it needs exactly one of tolerance, predicate and needs.")
        if self.tolerance and not _TOLERANCE.fullmatch(self.tolerance):
            raise CalanusError("a tolerance is 'rounding', or like '10 %', '7 d' or '± 0.5'.")
        if self.tolerance and self.tolerance not in USUAL_TOLERANCES and not self.reason:
            raise CalanusError(f"the tolerance {self.tolerance} is unusual, and needs a reason.")
        if self.verdict == "differs" and not self.note:
            raise CalanusError(
                "a claim that differs needs a note: the cause, or what was ruled out."
            )

    def agrees_with(self, computed: Any) -> bool:
        """Whether every computed number is within tolerance of its printed one."""
        printed = self.printed if isinstance(self.printed, list) else [self.printed]
        ours = np.ravel(np.asarray(computed, dtype=float))
        if len(ours) != len(printed):
            raise CalanusError(f"{self.claim!r} prints {len(printed)} numbers, not {len(ours)}.")
        pairs = zip(map(Decimal, printed), ours, strict=True)
        return all(abs(x - float(p)) <= self._allowance(p) * (1 + 1e-9) for p, x in pairs)

    def _allowance(self, printed: Decimal) -> float:
        parts = _TOLERANCE.fullmatch(self.tolerance)
        assert parts is not None
        if parts["unit"] == "%":
            return abs(float(printed)) * float(parts["size"]) / 100
        if size := parts["size"] or parts["absolute"]:
            return float(size)
        return 0.5 * 10.0 ** int(printed.as_tuple().exponent)

    def shown(self, values: Any) -> str:
        """Printed or computed values as text. Computed ones get a digit more than the print."""
        if isinstance(values, str):
            return one_line(values)
        listed = np.ravel(values)
        if self.tolerance:
            printed = np.ravel(self.printed).tolist()
            digits = max(3, *(len(Decimal(p).as_tuple().digits) + 1 for p in printed))
        else:
            digits = 3
        texts = [
            f"{v:f}".replace("-", "−") if isinstance(v, Decimal) else number(v, digits)
            for v in listed
        ]
        return f"{', '.join(texts)} {self.units}".strip()


class Ledger:
    """The claims of one chapter, and what has been computed for them."""

    def __init__(self, chapter: str, path: Path) -> None:
        self.chapter = chapter
        self.claims: dict[str, Claim] = {}
        self._found: dict[str, tuple[str, bool]] = {}
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        for key, entry in tomllib.loads(text, parse_float=Decimal).items():
            try:
                self.claims[key] = Claim(**entry)
            except (CalanusError, TypeError) as error:
                raise CalanusError(f"Claim {key} of {chapter}: {error}") from None

    def check(self, key: str, computed: Any, holds: bool | None = None) -> None:
        """Record our side of a claim."""
        if key not in self.claims:
            raise unknown("claim", key, self.claims)
        claim = self.claims[key]
        if claim.needs or bool(claim.predicate) != (holds is not None):
            raise CalanusError(
                f"Claim {key}: give numbers for a tolerance, `holds` for a predicate."
            )
        agrees = claim.agrees_with(computed) if holds is None else bool(holds)
        self._found[key] = claim.shown(computed), agrees

    def table(self) -> pd.DataFrame:
        """Every claim with its verdict, its key and the verdict last accepted."""
        unchecked = [k for k, c in self.claims.items() if not c.needs and k not in self._found]
        if unchecked:
            raise CalanusError(f"{self.chapter} has not checked: {', '.join(unchecked)}.")
        rows = [self._row(key, claim) for key, claim in self.claims.items()]
        return pd.DataFrame(rows, columns=[*COLUMNS, "key", "accepted"])

    def _row(self, key: str, claim: Claim) -> list[str]:
        computed, verdict = "", "not_checkable"
        if not claim.needs:
            computed, agrees = self._found[key]
            verdict = "differs" if not agrees else "tuned" if claim.tuned else "reproduced"
        remarks = {
            "": claim.note,
            "Tuned: ": claim.tuned,
            "Tolerance: ": claim.reason,
            "Needs ": claim.needs,
        }
        note = " ".join(
            f"{lead}{text.strip().rstrip('.')}." for lead, text in remarks.items() if text
        )
        tolerance = claim.tolerance or claim.predicate
        cells = (
            claim.claim,
            claim.where,
            claim.shown(claim.printed),
            computed,
            tolerance,
            verdict,
            note,
        )
        return [self.chapter, *map(one_line, cells), key, claim.verdict]


def ledger_markdown(ledger: pd.DataFrame) -> str:
    """The ledger as a table narrow enough for a page."""
    rows = [
        {
            "Claim": f"{row.claim} <small>{_remarks(row)}</small>",
            "Printed": row.printed,
            "Computed": row.computed,
            "Verdict": badge(row.verdict),
        }
        for row in ledger.itertuples()
    ]
    return markdown_table(pd.DataFrame(rows))


def _remarks(row: Any) -> str:
    test = f" Test: {row.tolerance}." if row.tolerance else ""
    return f"{row.where}.{test} {row.note}".strip()


def badge(word: str) -> str:
    """A verdict or a basis, as a coloured label."""
    return f'<span class="mark {word}">{word.replace("_", " ")}</span>'


def tally(verdicts: pd.Series) -> str:
    """How many claims have each verdict, as on the welcome page."""
    counts = verdicts.value_counts()
    return " &ensp; ".join(f"{badge(v)}&nbsp;**{counts[v]}**" for v in VERDICTS if v in counts)
