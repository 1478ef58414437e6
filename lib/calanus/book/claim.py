"""One claim of a paper, as ``claims.toml`` states it, and the test that it sets."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from calanus.book.text import number, one_line
from calanus.errors import CalanusError, unknown
from calanus.models.findings import Statement

VERDICTS = ("reproduced", "tuned", "differs", "not_checkable")
KINDS = ("conclusion", "result", "input")
CAUSES = ("misprint", "method", "data", "refuted", "unknown")
USUAL_TOLERANCES = ("rounding", "10 %", "7 d", "25 %", "14 d")

_TOLERANCE = re.compile(r"rounding|(?P<size>[\d.]+) (?P<unit>%|d)|± (?P<absolute>[\d.e-]+)")


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One table of ``claims.toml``. The manual's page *Adding a paper* explains the fields.

    `verdict` is the one last accepted, and `cause` is the one proposed. A run derives its own.
    """

    claim: str
    where: str
    printed: Any
    verdict: str
    kind: str = "result"
    units: str = ""
    tolerance: str = ""
    reason: str = ""
    predicate: str = ""
    needs: str = ""
    tuned: str = ""
    control: str = ""
    cause: str = "unknown"
    evidence: str = ""
    summary: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        for field, valid in ("verdict", VERDICTS), ("kind", KINDS), ("cause", CAUSES):
            if getattr(self, field) not in valid:
                raise unknown(field, getattr(self, field), valid)
        if sum(map(bool, (self.tolerance, self.predicate, self.needs))) != 1:
            raise CalanusError("it needs exactly one of tolerance, predicate and needs.")
        if self.tolerance and not _TOLERANCE.fullmatch(self.tolerance):
            raise CalanusError("a tolerance is 'rounding', or like '10 %', '7 d' or '± 0.5'.")
        if self.tolerance and self.tolerance not in USUAL_TOLERANCES and not self.reason:
            raise CalanusError(f"the tolerance {self.tolerance} is unusual, and needs a reason.")
        if self.verdict == "differs" and self.cause == "unknown" and not self.note:
            raise CalanusError(
                "a claim that differs needs a cause, or a note of what was ruled out."
            )
        if (self.cause != "unknown") != bool(self.evidence):
            raise CalanusError("a cause needs evidence, and evidence needs a cause.")
        if self.kind == "conclusion" and not self.summary:
            raise CalanusError("a conclusion needs a summary of what we found.")

    def is_passed_by(self, ours: Any) -> bool:
        """Whether a `Statement` holds, or every number is within tolerance of its printed one."""
        if self.needs or isinstance(ours, Statement) != bool(self.predicate):
            raise CalanusError("give numbers for a tolerance, and a Statement for a predicate.")
        if isinstance(ours, Statement):
            return bool(ours.holds)
        printed = self.printed if isinstance(self.printed, list) else [self.printed]
        numbers = np.ravel(np.asarray(ours, dtype=float))
        if len(numbers) != len(printed):
            raise CalanusError(f"the paper prints {len(printed)} numbers, not {len(numbers)}.")
        pairs = zip(map(Decimal, printed), numbers, strict=True)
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
        """Printed or computed values as text, with their units."""
        values = values.found if isinstance(values, Statement) else values
        if isinstance(values, str):
            return one_line(values)
        return f"{', '.join(self.numerals(values))} {self.units}".strip()

    def numerals(self, values: Any) -> list[str]:
        """Each number as text. Computed ones get a digit more than the print."""
        if self.tolerance:
            printed = np.ravel(self.printed).tolist()
            digits = max(3, *(len(Decimal(p).as_tuple().digits) + 1 for p in printed))
        else:
            digits = 3
        return [
            f"{v:f}".replace("-", "−") if isinstance(v, Decimal) else number(v, digits)
            for v in np.ravel(values)
        ]
