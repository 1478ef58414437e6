"""A paper's claims, and the verdict, control and cause that this run gives each."""

import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calanus.book.claim import Claim
from calanus.book.text import one_line
from calanus.errors import CalanusError, unknown
from calanus.models.findings import Finding, Statement

#: The columns of ``ledger.csv``.
COLUMNS = [
    "chapter", "claim", "where", "printed", "computed", "tolerance", "verdict", "note",
    "kind", "control", "cause", "evidence",
]  # fmt: skip

#: What the pages and the build also need to know of each row.
ALL_COLUMNS = [*COLUMNS, "key", "accepted", "summary"]


class Ledger:
    """The claims of one chapter, and what has been computed for them."""

    def __init__(self, chapter: str, path: Path) -> None:
        self.chapter = chapter
        self.claims: dict[str, Claim] = {}
        self._rows: dict[str, dict[str, str]] = {}
        self._flaws: dict[str, str] = {}
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        for key, entry in tomllib.loads(text, parse_float=Decimal).items():
            try:
                self.claims[key] = claim = Claim(**entry)
            except (CalanusError, TypeError) as error:
                raise CalanusError(f"Claim {key} of {chapter}: {error}") from None
            if claim.needs:
                self._rows[key] = {"verdict": "not_checkable"}

    def check(self, key: str, ours: Any) -> None:
        """Judge our side of a claim: a `Finding`, a `Statement` or numbers."""
        if key not in self.claims:
            raise unknown("claim", key, self.claims)
        claim, finding = self.claims[key], ours if isinstance(ours, Finding) else Finding(ours)
        try:
            row = _verdict(claim, finding)
            row["control"], self._flaws[key] = _control(claim, finding, row["verdict"])
            if row["verdict"] == "differs":
                row |= _cause(claim, finding.evidence)
        except CalanusError as error:
            raise CalanusError(f"Claim {key} of {self.chapter}: {error}") from None
        self._rows[key] = row

    @property
    def unchecked(self) -> list[str]:
        """The keys of the claims that could be checked, and have not been."""
        return [key for key in self.claims if key not in self._rows]

    @property
    def flaws(self) -> list[str]:
        """A sentence for each claim that holds, but whose test has not been shown able to fail."""
        return [f"The claim {key} {flaw}." for key, flaw in self._flaws.items() if flaw]

    def table(self) -> pd.DataFrame:
        """Every claim that has a verdict."""
        rows = [self._row(key, claim) for key, claim in self.claims.items() if key in self._rows]
        return pd.DataFrame(
            [dict.fromkeys(ALL_COLUMNS, "") | row for row in rows], columns=ALL_COLUMNS
        )

    def _row(self, key: str, claim: Claim) -> dict[str, str]:
        found = self._rows[key]
        remarks = {
            "": claim.note,
            "Tuned: ": claim.tuned,
            "Tolerance: ": claim.reason,
            "Needs ": claim.needs,
        }
        as_accepted = found["verdict"] == claim.verdict and found.get("cause") in (
            None,
            claim.cause,
        )
        cells = found | {
            "chapter": self.chapter,
            "claim": claim.claim,
            "where": claim.where,
            "printed": claim.shown(claim.printed),
            "tolerance": claim.tolerance or claim.predicate,
            "note": " ".join(sentence(lead + text) for lead, text in remarks.items() if text),
            "kind": claim.kind,
            "key": key,
            "accepted": claim.verdict,
            "summary": sentence(claim.summary) if as_accepted else "",
        }
        return {column: one_line(text) for column, text in cells.items()}


def sentence(text: str) -> str:
    """The text with one full stop at its end, unless it is empty."""
    return text and f"{text.strip().rstrip('.')}."


def _verdict(claim: Claim, finding: Finding) -> dict[str, str]:
    """With alternatives, most of the runs must pass."""
    runs = [finding.computed, *finding.alternatives]
    passes = sum(map(claim.is_passed_by, runs))
    computed = claim.shown(finding.computed)
    if len(runs) > 1:
        computed += f" ({_range(claim, runs)}{passes} of {len(runs)} reconstructions pass)"
    agrees = passes > len(runs) / 2
    verdict = "differs" if not agrees else "tuned" if claim.tuned else "reproduced"
    return {"computed": computed, "verdict": verdict}


def _range(claim: Claim, runs: list[Any]) -> str:
    found = [each.found if isinstance(each, Statement) else each for each in runs]
    if any(isinstance(each, str) for each in found) or len(set(map(np.size, found))) > 1:
        return ""
    numbers = np.array([np.ravel(each) for each in found], dtype=float)
    lows, highs = (claim.numerals(end.reduce(numbers)) for end in (np.fmin, np.fmax))
    if lows == highs:
        return ""
    ranges = ", ".join(f"from {low} to {high}" for low, high in zip(lows, highs, strict=True))
    return f"{ranges} {claim.units}".strip() + "; "


def _control(claim: Claim, finding: Finding, verdict: str) -> tuple[str, str]:
    """The control's cell, and what is wrong with it."""
    holds = verdict != "differs"
    if finding.control is None:
        is_needed = holds and (claim.kind == "conclusion" or bool(claim.control))
        return "", "holds, but has no control" if is_needed else ""
    if not claim.control:
        raise CalanusError("say in the field control what its control is.")
    cell = f"{claim.control.rstrip('.')}: {claim.shown(finding.control)}"
    if not claim.is_passed_by(finding.control):
        return cell, ""
    flaw = f"proves nothing, because its control passes the same test ({cell})"
    return f"{cell}, which passes the test too", flaw if holds else ""


def _cause(claim: Claim, evidence: Any) -> dict[str, str]:
    """The proposed cause if the evidence shows it, and otherwise ``unknown``."""
    if evidence is None or claim.cause == "unknown":
        return {"cause": "unknown"}
    if claim.cause in ("method", "data"):
        is_shown = claim.is_passed_by(evidence)
    elif isinstance(evidence, Statement):
        is_shown = bool(evidence.holds)
    else:
        raise CalanusError(f"the evidence for the cause {claim.cause} must be a Statement.")
    cell = f"{claim.evidence.rstrip('.')}: {claim.shown(evidence)}"
    if is_shown:
        return {"cause": claim.cause, "evidence": cell}
    return {"cause": "unknown", "evidence": f"{cell}, which does not explain the difference"}
