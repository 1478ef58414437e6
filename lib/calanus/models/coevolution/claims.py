"""Our side of each claim of the thesis's Chapter 1. ``data/coevolution/claims.toml`` has its side.

The thesis's maps have no axes that we can read, so two rules hold throughout. A claim that one
model cycles more than another compares the costs at which cycles start, and must hold at most G.
A claim about an area must hold in most of the same six windows.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from calanus.models.coevolution import by_hand, equilibria, experiments, pair, rates
from calanus.models.coevolution.cases import time_series
from calanus.models.coevolution.parameters import Parameters
from calanus.models.coevolution.random_claims import random_findings
from calanus.models.findings import Finding, Findings, Statement

Speeds = tuple[float, float]
Costs = Callable[[float, float], pd.Series]  # from Ax and Ay to a cost at each G

#: The highest a, and the lowest and highest G. The first is the window of Figure 1.1.
WINDOWS = [(a, 0.3, G) for a in (3, 2, 5) for G in (0.8, 0.6)]
EQUAL_SPEEDS = [0.01, 0.2, 0.5, 2]
MIXED_SPEEDS = [(0.2, 0.2), (0.2, 0.5), (0.5, 0.2), (0.5, 0.5)]
TALL_AXIS = np.linspace(0.45, 10, 192)


def findings(
    example: Mapping[str, Any] | None = None,
    displacement: float = 0.25,
    draws: int = 25_000,
    seed: int = 1,
    **settings: Any,
) -> Findings:
    """Every finding. `example` has settings for Figure 1.2 alone. The others hold throughout."""
    model = _Model(Parameters.checked(settings))
    yield from _against_no_evolution(model)
    yield from _fixed_against_variable(model)
    yield from _kinds_of_cycle(model)
    yield from _variable_speeds(model)
    yield from _fixed_speeds(model)
    yield from _recoveries(model.settings | dict(example or {}), displacement)
    yield from _three_variables(model)
    yield from random_findings(draws, seed)


class _Model:
    """The experiments under the chapter's settings, at any speeds of evolution."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self.settings, self.p = settings, Parameters(**settings)

    def at(self, Ax: float, Ay: float | None = None, **more: Any) -> dict[str, Any]:
        return self.settings | Parameters.checked({"Ax": Ax, "Ay": Ay or Ax, **more})

    def boundaries(self, case: str, Ax: float, Ay: float | None = None) -> pd.DataFrame:
        return experiments.boundaries(case, **self.at(Ax, Ay))

    def areas(self, case: str, Ax: float, Ay: float | None = None) -> pd.DataFrame:
        found = experiments.bifurcation_map(case, **self.at(Ax, Ay))
        return pd.DataFrame([found.areas(*window) for window in WINDOWS])

    def hopf_cost(self, case: str, Ax: float, Ay: float | None = None, **more: Any) -> float:
        """From the eigenvalues at one G, with no continuation."""
        p = Parameters(**self.at(Ax, Ay, **more))
        return next((at.a for at in equilibria.hopf_points(case == "variable", p)), np.inf)


def _at_most_grazing_rates(held: pd.Series) -> Statement:
    spans = held.index.to_series()[held].groupby((~held).cumsum()[held]).agg(["first", "last"])
    words = " and ".join(f"from {low:.2f} to {high:.2f}" for low, high in spans.to_numpy())
    return Statement(f"true for G {words}" if words else "true at no G", held.mean() > 0.5)


def _in_each(statements: Mapping[Any, Statement]) -> Statement:
    words = "; ".join(f"{name}: {each.found}" for name, each in statements.items())
    return Statement(words, all(each.holds for each in statements.values()))


def _by_window(shares: Any, test: Callable[[Any], Any], **backing: Any) -> Finding:
    first, *others = (Statement(100 * row, np.all(test(row))) for row in np.asarray(shares))
    return Finding(first, alternatives=others, **backing)


def _swing(run: Any, name: str = "N") -> float:
    """The range of a variable over the last fifth of a run."""
    return float(np.ptp(run[name].values[-run.time.size // 5 :]))


def _quadratic_cost(N: Any, P: Any, x: Any, y: Any, a: Any, G: Any, variable: bool, p: Any) -> Any:
    """The prey pay for x², as the predators pay for y²."""
    prey, predators, defence, offence = rates.relative_rates(N, P, x, y, a, G, variable, p)
    paid = rates.price(N, a, variable, p)
    saving = paid * (1 - 2 * x)
    return prey + paid * x * (1 - x), predators, defence + p.prey_variation * saving, offence


def _against_no_evolution(model: _Model) -> Findings:
    cycles_from = by_hand.thresholds_without_evolution(model.p)[1]
    maps = [experiments.bifurcation_map(case, **model.at(0.5)) for case in ("fixed", "variable")]
    G = pd.Series(levels := np.linspace(0.41, 0.8, 79), levels)

    def at_any_cost(above: float) -> pd.Series:
        return (0 * G).where(above < G, np.inf)

    def starts_later(onset: pd.Series) -> Statement:
        return _at_most_grazing_rates(onset > at_any_cost(cycles_from))

    evolving = np.minimum(*(each.limits(levels).onset for each in maps))
    predator_alone = at_any_cost(maps[0].undefended_hopf)
    yield "evolution_calms", Finding.of(starts_later, evolving, control=predator_alone)
    without = [a * (top - cycles_from) if top > cycles_from else np.nan for a, _, top in WINDOWS]
    shares = model.areas("fixed", 0.5).cycling / without
    yield "fixed_like_ecological", _by_window(shares, lambda share: abs(share - 1) < 0.25)

    def gives_up(equations: Any) -> Statement:
        dear = {"duration": 150, "rates": equations, **model.at(0.5, a=3, G=0.5)}
        left = [time_series(case, **dear).x[-1].item() for case in ("fixed", "variable")]
        return Statement(left, max(left) < 1e-6)

    yield "defence_given_up", Finding.of(gives_up, {}, control={"relative_rates": _quadratic_cost})

    fixed, variable = (model.boundaries(case, 0.01).onset for case in ("fixed", "variable"))
    slow = model.at(0.01, a=0.3, G=0.5)
    rest = np.array(equilibria.equilibrium(False, Parameters(**slow))[:4])
    swing = _swing(time_series("fixed", start=np.nan_to_num(rest) * [0.5, 1, 1, 1], **slow))
    found = f"at G = 0.5, cycles start at a = {fixed[0.5]:.2f} (fixed) and {variable[0.5]:.2f}"
    claim = Statement(found, ((fixed < 0.1) & (variable > 0.1)).mean() > 0.5)
    yield "slow_evolution", Finding(claim, evidence=Statement(swing, swing < 0.01))


def _fixed_against_variable(model: _Model) -> Findings:
    def later_onset(column: str) -> Statement:
        gaps = [
            model.boundaries("variable", speed)[column] - model.boundaries("fixed", speed)[column]
            for speed in EQUAL_SPEEDS
        ]
        share = (pd.concat(gaps) > 0).mean()
        return Statement(100 * share, share > 0.5)

    yield "variable_cost_calms", Finding.of(later_onset, "onset_price", evidence="onset")

    tried = [model.at(speed, a=a, G=0.5) for a in (0.3, 0.4) for speed in (0.2, 0.5, 2)]
    limits = pd.DataFrame([experiments.enrichment(**each) for each in tried])
    later = (limits.variable > limits.fixed).sum()
    between, swings = min(np.sqrt(limits.iloc[4].prod()), model.p.half_saturation / 0.0501), []
    for case, p in experiments.paired(Parameters(**tried[4])).items():
        richer = experiments.enriched(case, max(1, between), p)
        rest = np.nan_to_num(equilibria.equilibrium(case == "variable", richer)[:4])
        swings.append(_swing(time_series(case, richer, start=rest * [0.95, 1, 1, 1], duration=500)))
    claim = Statement(f"in {later} of {len(tried)} settings", later > len(tried) / 2)
    yield (
        "enrichment",
        Finding(claim, evidence=Statement(swings, swings[0] < 0.05 < 0.2 < swings[1])),
    )


def _kinds_of_cycle(model: _Model) -> Findings:
    variable = {speed: model.boundaries("variable", speed) for speed in (0.2, 0.5, 2)}
    bistable = {
        speed: _at_most_grazing_rates((at.lyapunov > 0) & (at.onset < at.hopf))
        for speed, at in variable.items()
    }
    yield "variable_bistable", _in_each(bistable)
    fixed = {speed: model.boundaries("fixed", speed) for speed in (0.01, 0.2, 0.5)}
    gentle = {speed: _at_most_grazing_rates(at.lyapunov < 0) for speed, at in fixed.items()}
    widths = [(at.hopf - at.onset).max() for at in fixed.values()]
    yield (
        "fixed_hopf_kind",
        Finding(_in_each(gentle), evidence=Statement(widths, min(widths) > 1e-4)),
    )

    areas = [model.areas(case, 0.5) for case in ("fixed", "variable")]
    shares = np.transpose([each.trait / each.cycling for each in areas])
    yield "trait_region_small", _by_window(shares, lambda share: share < 0.5)
    runs = [time_series("variable", **model.at(0.5, a=a, G=0.5)) for a in (1.3, 2)]
    swings = [_swing(run, "y") for run in runs]
    yield "predator_trait_cycles", Statement(swings, min(swings) > 0.01)


def _rises(*costs: pd.Series) -> Statement:
    return _at_most_grazing_rates(
        (pd.concat(costs, axis=1).diff(axis=1).iloc[:, 1:] > 0).all(axis=1)
    )


def _is_extreme(costs: Costs, speeds: Speeds, sign: int) -> Statement:
    """Whether of the four mixed speeds these start to cycle last (+1) or first (−1)."""
    others = [sign * costs(*each) for each in MIXED_SPEEDS if each != speeds]
    return _at_most_grazing_rates(sign * costs(*speeds) > pd.concat(others, axis=1).max(axis=1))


def _onsets(model: _Model, case: str, column: str = "onset") -> Costs:
    return lambda Ax, Ay: model.boundaries(case, Ax, Ay)[column]


def _variable_speeds(model: _Model) -> Findings:
    onset = _onsets(model, "variable")

    def middle_first(speeds: list[Speeds]) -> Statement:
        slow, middle, fast = (onset(*each) for each in speeds)
        return _at_most_grazing_rates((middle < slow) & (middle < fast))

    both, predator_only = ([(Ax or each, each) for each in (0.2, 0.5, 2)] for Ax in (0, 0.5))
    yield "middle_speed_cycles_first", Finding.of(middle_first, both, control=predator_only)
    yield "variable_least", _is_extreme(onset, (0.2, 0.5), 1)
    yield "variable_most", _is_extreme(onset, (0.5, 0.2), -1)

    def slower_is_calmer(column: str) -> Statement:
        return _rises(*(model.boundaries("variable", each)[column] for each in (0.2, 0.1, 0.01)))

    yield "ever_slower_ever_calmer", Finding.of(slower_is_calmer, "onset", evidence="hopf")

    def keeps_no_trait(bound: str) -> Statement:
        at = model.boundaries("variable", 0.1), model.boundaries("variable", 0.15)
        return _at_most_grazing_rates(
            pd.concat([x.loss <= x[bound] for x in at], axis=1).all(axis=1)
        )

    yield "no_trait_cycles_below", Finding.of(keeps_no_trait, "onset", evidence="hopf")

    middle = model.areas("variable", 0.5).cycling
    levels = np.linspace(0.45, 0.8, 15)
    widths = [max(0, 3 - model.hopf_cost("variable", 2, G=G)) for G in levels]
    unstable = np.mean(widths) * np.ptp(levels) / middle[0]
    evidence = Statement(100 * unstable, unstable >= 0.25)
    shares = model.areas("variable", 2).cycling / middle
    yield (
        "fast_region_very_small",
        _by_window(shares, lambda share: share < 0.25, evidence=evidence),
    )

    slow_prey = {Ay: model.boundaries("variable", 0.2, Ay) for Ay in (0.2, 0.5)}
    lost = pd.concat([at.loss < at.hopf for at in slow_prey.values()], axis=1).all(axis=1)
    yield "lost_before_hopf", _at_most_grazing_rates(lost)
    traits = np.array([model.areas("variable", *each).trait for each in MIXED_SPEEDS])
    shares = pd.Series(traits[:2].max(axis=0)) / traits[2:].min(axis=0)
    yield "slow_trait_region", _by_window(shares, lambda share: share < 0.5)

    def prey_rule(case: str) -> Statement:
        slow, predator, prey, fast = (_onsets(model, case)(*each) for each in MIXED_SPEEDS)
        by_prey, by_predator = prey - slow + fast - predator, predator - slow + fast - prey
        return _at_most_grazing_rates(by_prey.abs() > 2 * by_predator.abs())

    yield "prey_speed_rules", _in_each({case: prey_rule(case) for case in ("fixed", "variable")})


def _fixed_speeds(model: _Model) -> Findings:
    def on_a_tall_axis(Ax: float, Ay: float) -> pd.Series:
        found = experiments.bifurcation_map("fixed", hopf_up_to=10, **model.at(Ax, Ay))
        return found.limits(TALL_AXIS).hopf

    def faster_is_calmer(costs: Costs) -> Statement:
        return _rises(*(costs(each, each) for each in (0.01, 0.2, 0.5)))

    def fast_prey_are_calmer(costs: Costs) -> Statement:
        return _rises(*(costs(Ax, 0.2) + costs(Ax, 0.5) for Ax in (0.2, 0.5)))

    onset = _onsets(model, "fixed")
    yield "fixed_faster_is_calmer", Finding.of(faster_is_calmer, onset, evidence=on_a_tall_axis)
    yield "fixed_slow_prey", Finding.of(fast_prey_are_calmer, onset, evidence=on_a_tall_axis)
    gaps = [
        model.hopf_cost("fixed", 0.2, 0.5, G=G) - model.hopf_cost("fixed", 0.2, 0.2, G=G)
        for G in (0.5, 1, 3, 10)
    ]
    first = _is_extreme(onset, (0.2, 0.5), -1)
    yield "fixed_least_stable", Finding(first, evidence=Statement(gaps, min(gaps) > 0))


def _recoveries(settings: dict[str, Any], displacement: float) -> Findings:
    found = [
        experiments.trait_recovery(
            duration, displacement, **settings | Parameters.checked({"Ax": speed, "Ay": speed})
        )
        for speed, duration in experiments.DURATIONS.items()
    ]
    _, prey, predator, periods = zip(*found, strict=True)
    yield "example_cycles", Statement(periods, np.isfinite(periods).all())
    yield "predator_returns_faster", Statement(ratios := np.divide(predator, prey), min(ratios) > 1)
    yield "variation_sets_speed", Statement(prey, (np.diff(prey) > 0).all())


def _three_variables(model: _Model) -> Findings:
    d, q, G = model.p.predator_mortality, model.p.half_saturation, 0.5
    speeds = np.array([0.01, 0.2, 0.5, 2, 5])
    a = np.linspace(0.01, 1 - d * q / (G - d), 2000, endpoint=False)
    N, _, x = pair.equilibrium(a, G, d, q)

    def first_unstable(Ax: float) -> float:
        unstable = pair.stability(pair.jacobian(N, x, a, d, q, Ax, 1, 1)) < 0
        return (a / N)[unstable].min(initial=np.inf)

    three = np.array([first_unstable(each) for each in speeds])
    four = np.array([model.hopf_cost("variable", each, G=G) for each in speeds])
    dips = all(0 < costs.argmin() < len(speeds) - 1 for costs in (three, four))
    words = [", ".join(f"{cost:.2f}" for cost in costs) for costs in (three, four)]
    yield "three_like_four", Statement("three: {}; four: {}".format(*words), dips)
