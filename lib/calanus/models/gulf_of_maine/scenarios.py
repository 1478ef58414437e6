"""Three rules for staying at the surface, crossed with three accounts of what changed."""

from typing import Any, NamedTuple

RULES = {"low": "Low Food", "high": "High Food", "fixed": "Fixed"}
CONTRASTS = {"all_differ": "All Differ", "food_same": "Food Same", "fish_same": "Fish Same"}
#: What maximum likelihood estimates, in the order of a trial's values.
FITTED = ("critical_temperature", "half_saturation", "low_threshold", "high_threshold")


class Scenario(NamedTuple):
    """A rule (the thesis's "model") and a contrast between the decades (its "case")."""

    rule: str
    contrast: str

    @property
    def label(self) -> str:
        return f"{RULES[self.rule]}, {CONTRASTS[self.contrast]}"

    @property
    def fitted(self) -> tuple[str, ...]:
        return FITTED[:2] if self.rule == "fixed" else FITTED


SCENARIOS = {f"{r}_{c}": Scenario(r, c) for r in RULES for c in CONTRASTS}
THESIS_WINNER = "low_all_differ"


def share_limits(rule: str, p: Any) -> tuple[float, float]:
    """The share of C4 that stays at the surface when food is poor, and when it is rich."""
    return {
        "low": (p.high_share, p.low_share),
        "high": (p.low_share, p.high_share),
        "fixed": (p.fixed_share, p.fixed_share),
    }[rule]
