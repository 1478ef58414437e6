"""The egg/reserve model's population by day and stage, which the paper does not draw."""

from typing import Any

import numpy as np

from calanus.biology import BELEHRADEK_TO_STAGE, DAYS_PER_YEAR, STAGES
from calanus.forcing import Forcing
from calanus.models.coltrane import cohort, egg_reserve
from calanus.models.coltrane.parameters import Parameters

#: The development D at which each stage starts. The paper places N3, C1 and C3 in the same way.
STAGE_STARTS = BELEHRADEK_TO_STAGE / BELEHRADEK_TO_STAGE[-1]


def solve(p: Parameters, forcing: Forcing) -> dict[str, Any]:
    """Add up the survivors of all cohorts and all years, for one egg laid in each year."""
    p = p.changed(spawning_weights="stable_distribution")
    run = egg_reserve.solve(p, forcing)
    habitat, life = cohort.prepare_habitat(forcing, p), cohort.blank_life(p)
    year = cohort.DATES_PER_YEAR * p.steps_per_interval
    budget, by_step = np.empty((len(life), 3)), np.zeros(year * len(STAGES))
    for date in np.flatnonzero(run["spawning_weight"] > 0).tolist():
        birth = date * p.steps_per_interval
        lived, _ = cohort.live(date, habitat, p.record, life, 1, False)
        lived = lived[: egg_reserve.spawn(lived, birth, p.record, budget)]
        stage = np.searchsorted(STAGE_STARTS, lived[:, cohort.DEVELOPMENT], side="right") - 1
        step = (birth + np.arange(len(lived))) % year
        alive = run["spawning_weight"][date] * np.exp(lived[:, cohort.LOG_SURVIVAL])
        by_step += np.bincount(step * len(STAGES) + stage, alive, len(by_step))
    days = np.arange(DAYS_PER_YEAR)
    by_day = by_step.reshape(year, -1)[(days / p.time_step + 1e-9).astype(int)]
    return {
        "eigenvalue": run["eigenvalue"],
        "day": days,
        "stage": list(STAGES),
        "stage_abundance": by_day if run["eigenvalue"] > 0 else by_day * np.nan,
    }
