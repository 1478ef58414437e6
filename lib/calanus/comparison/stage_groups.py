"""From columns of stages, sexes and totals to groups in which no animal is counted twice."""

from collections import defaultdict

import numpy as np
import pandas as pd

from calanus.comparison.stage_names import group_name, label
from calanus.errors import CalanusError
from calanus.forcing.survey import Survey


def grouped(hauls: pd.DataFrame, survey: Survey) -> pd.DataFrame:
    """One column for each group of stages. Stages that are pooled in any haul are pooled in all."""
    names: dict[frozenset[int], list[str]] = defaultdict(list)
    for name in map(str, hauls.dropna(axis="columns", how="all")):
        names[label(name).stages].append(name)
    groups: dict[frozenset[int], np.ndarray] = {}
    told: dict[frozenset[int], str] = {}
    for stages in sorted(names, key=len):
        counted, said = _one_group(hauls[names[stages]])
        inside = [group for group in groups if group & stages]
        if any(not group < stages for group in inside):
            raise CalanusError(
                f"{survey.name}: {said} overlaps another group of stages. "
                "Keep only groups that share no stage."
            )
        if inside:
            parts = np.sum([groups[group] for group in inside], axis=0)
            covered, is_total = set().union(*inside) == stages, _is_total(counted, parts)
            sometimes_alone = ((counted > 0) & ~(parts > 0)).any()
            if len(inside) == len(groups) > 1 and stages >= set().union(*names):
                covered, sometimes_alone = True, False  # pooling would leave a single group
            if covered and not sometimes_alone:
                what = "a total of finer counts" if is_total else "animals of no exact stage"
                survey.inquiry.say(f"  passed over, as {what}: {said}")
                continue
            counted, said = _joined(counted, parts, said, " + ".join(told[g] for g in inside))
        groups = {g: groups[g] for g in groups if g not in inside} | {stages: counted}
        told[stages] = said
    for stages in (order := sorted(groups, key=min)):
        survey.inquiry.say(f"  {group_name(stages)}: {told[stages]}")
    if len(groups) < 2:
        raise CalanusError(f"{survey.name} needs counts of at least two separate groups of stages.")
    if lacking := frozenset(range(1, 7)).difference(*groups):
        survey.inquiry.say(f"  not counted, and so left out of the shares: {group_name(lacking)}")
    if [label(name).part for name in names[frozenset({6})]] == ["female"]:
        survey.inquiry.say("  no males were counted, so the females stand for all adults")
    return pd.DataFrame({group_name(stages): groups[stages] for stages in order}, hauls.index)


def _one_group(hauls: pd.DataFrame) -> tuple[np.ndarray, str]:
    """The animals of columns that all name the same stages, and how they were added."""
    parts = [name for name in map(str, hauls) if label(name).part]
    summed, said = hauls[parts].to_numpy().sum(axis=1), " + ".join(map(repr, parts))
    if (name := next((name for name in hauls if name not in parts), None)) is None:
        return summed, said
    whole = hauls[name].to_numpy()
    return _joined(whole, summed, repr(name), said) if parts else (whole, repr(name))


def _is_total(whole: np.ndarray, parts: np.ndarray) -> bool:
    """Whether a column includes the others wherever both have animals, allowing for rounding."""
    both = (whole > 0) & (parts > 0)
    rounding = 0 if (whole[both] % 1).any() else 1
    return bool(np.sum(whole[both] + rounding < 0.98 * parts[both]) <= 0.1 * both.sum())


def _joined(whole: np.ndarray, parts: np.ndarray, name: str, others: str) -> tuple[np.ndarray, str]:
    """Beside its parts, such as the sexes, a column is their total or holds the animals left."""
    if _is_total(whole, parts):
        return np.fmax(whole, parts), f"{name}, taken as a total that includes {others}"
    added = np.where(np.isnan(whole + parts), np.fmax(whole, parts), whole + parts)
    return added, f"{name} + {others}"
