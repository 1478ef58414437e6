"""The paper's three set-ups, and the call that runs them."""

from typing import Any

import numpy as np
import xarray as xr
from scipy.special import ndtr

from calanus.biology import DAYS_PER_YEAR
from calanus.forcing import Forcing
from calanus.models.face import Case, Cases, run_case
from calanus.models.lipid_dormancy import habitats, waters
from calanus.models.lipid_dormancy.habitats import CELL, DEPTHS
from calanus.models.lipid_dormancy.integrator import (
    ARRIVED,
    CARBON,
    DIED,
    GAINED,
    LIPID,
    MOULTED,
    NUMBER,
    STAGES,
    integrate,
)
from calanus.models.lipid_dormancy.outputs import BOX_OUTPUTS, COLUMN_OUTPUTS
from calanus.models.lipid_dormancy.parameters import Parameters
from calanus.models.lipid_dormancy.rates import VALID_TEMPERATURES
from calanus.models.lipid_dormancy.stages import C5, DORMANT, EGG, EGG_MASS, NAMES
from calanus.models.replacing import replaceable

COHORT = 100.0  # eggs in a box
BOX_RECORDS_PER_DAY = 24
EXTINCT = 1.0  # C5 and adults m⁻² in midwinter
NEGLIGIBLE = 0.01  # a flow that moves a smaller share of the animals gets no date


def _box(p: Parameters, _forcing: Forcing | None) -> dict[str, Any]:
    """A clutch laid at once, in constant water."""
    year, start = np.ones(DAYS_PER_YEAR), np.zeros((STAGES, 1, 3))
    start[EGG, 0, :LIPID] = COHORT, COHORT * EGG_MASS
    results = follow_cohort(start, p.temperature * year, p.food * year, 0 * year, p)
    return results | {"days_to_c5": results["median_day"][C5]}


def _cohort(p: Parameters, forcing: Forcing | None) -> dict[str, Any]:
    """A clutch laid from day 70 to day 110, in a seasonal mixed layer."""
    water = forcing or waters.schematic_season(p)
    eggs = np.diff(ndtr((np.clip(np.arange(DAYS_PER_YEAR + 1), 70, 110) - 90) / (20 / 3)))
    temperature = water.temperature_at(waters.NOONS)
    food = p.carbon_per_chlorophyll * water.chlorophyll_at(waters.NOONS)
    start = np.zeros((STAGES, 1, 3))
    return follow_cohort(start, temperature, food, COHORT * eggs / eggs.sum(), p)


def follow_cohort(
    start: np.ndarray, temperature: np.ndarray, food: np.ndarray, eggs: np.ndarray, p: Parameters
) -> dict[str, Any]:
    """A year in a box, given the first state, and each day's water and new eggs."""
    habitat = habitats.box_habitat(temperature, food, eggs, p)
    states, tallies = integrate(start, habitat, None, p, range(DAYS_PER_YEAR), BOX_RECORDS_PER_DAY)
    results = _series(states, tallies, 0, BOX_RECORDS_PER_DAY)
    arrived = start[:, 0, NUMBER] + np.cumsum(results["arriving"], axis=0) / BOX_RECORDS_PER_DAY
    dormant = arrived[-1, DORMANT]
    # Each sex is counted against its half of the cohort, and C5d against all that became dormant.
    halves = np.array([COHORT / 2] * DORMANT + [dormant / 2] + [COHORT / 4] * 2)

    def day_reached(total: np.ndarray, level: float) -> float:
        ends = results["time"] + 1 / BOX_RECORDS_PER_DAY
        enough = 2 * level >= NEGLIGIBLE * COHORT
        return np.interp(level, total, ends, left=0, right=np.nan) if enough else np.nan

    median_day = np.array([day_reached(*pair) for pair in zip(arrived.T, halves, strict=True)])
    woken = day_reached(np.cumsum(tallies[:, DORMANT, MOULTED]), dormant / 2)
    return results | {
        "moulting_mass": np.repeat(habitat.moulting_mass, BOX_RECORDS_PER_DAY, axis=0),
        "median_day": median_day,
        "dormant_share": dormant / COHORT,
        "median_entry_day": median_day[DORMANT],
        "dormancy_length": woken - median_day[DORMANT],
        "days_too_warm": np.sum(temperature > VALID_TEMPERATURES[1]),
    }


def winter_stock(p: Parameters) -> np.ndarray:
    """The column's first state: dormant C5, spread evenly below 200 m."""
    state, deep = np.zeros((STAGES, len(DEPTHS), 3)), DEPTHS > 200
    each = [1, p.initial_mass, p.initial_mass * p.initial_lipid]
    state[DORMANT] = np.outer(p.initial_stock * deep / deep.sum(), each)
    return state


def persists(survivors: np.ndarray) -> bool:
    """Whether a population lasts, given its numbers in each midwinter from the first.

    It is dying out if its last year halved it, or if it is below a tenth of its start and still
    falls by 1 % a year.

    >>> persists(np.array([15_000, 12_000, 11_000])), persists(np.array([15_000, 2000, 1400]))
    (True, False)
    """
    first, before, last = survivors[[0, -2, -1]]
    dying = last < before / 2 or last < min(first / 10, 0.99 * before)
    return bool(last >= EXTINCT and not dying)


def _column(p: Parameters, forcing: Forcing | None) -> dict[str, Any]:
    water, days = habitats.water_column(p, forcing), range(p.years * DAYS_PER_YEAR)
    swimming, habitat = habitats.column_swimming(water, p), habitats.column_habitat(water, p)
    states, tallies = integrate(winter_stock(p), habitat, swimming, p, days)
    results = _series(states, tallies, water.first_day, 1)
    stock = states[::DAYS_PER_YEAR, DORMANT, :, NUMBER].sum(axis=1)
    # Counted with the active C5 and adults, in case the stock wakes before midwinter
    survivors = states[::DAYS_PER_YEAR, C5:, :, NUMBER].sum(axis=(1, 2))
    too_warm = habitats.moulting_temperature(water).max(axis=1) > VALID_TEMPERATURES[1]
    lasts, countable = persists(survivors), survivors[-2] > 1e-7 * survivors[0]

    def busiest_day(flow: np.ndarray) -> float:
        last_year = flow[-DAYS_PER_YEAR:]
        day = (water.first_day + last_year.argmax()) % DAYS_PER_YEAR
        return float(day) if lasts and last_year.sum() > NEGLIGIBLE * survivors[-2] else np.nan

    return results | {
        "depth": DEPTHS,
        "concentration": states[:-1, ..., NUMBER] / CELL,
        "moulting_mass": np.resize(habitat.moulting_mass, (len(days), STAGES)),
        "year": np.arange(1, p.years + 1),
        "winter_stock": stock[1:],
        "final_stock": stock[-1],
        "annual_multiplier": survivors[-1] / survivors[-2] if countable else np.nan,
        "persists": lasts,
        "peak_entry_day": busiest_day(results["entering_dormancy"]),
        "peak_exit_day": busiest_day(results["leaving_dormancy"]),
        "days_too_warm": np.resize(too_warm, len(days)).sum(),
    }


def _series(
    states: np.ndarray, tallies: np.ndarray, first_day: int, records_per_day: int
) -> dict[str, Any]:
    """Totals over depth at the start of each interval, and the flows during it."""
    totals, flows = np.einsum("tszp->tps", states[:-1]), tallies.swapaxes(1, 2) * records_per_day
    number, moulted, gained = totals[:, NUMBER], flows[:, MOULTED], flows[:, GAINED]
    eggs, slept = gained[:, EGG] / EGG_MASS, flows[:, ARRIVED, DORMANT]
    return {
        "time": first_day + np.arange(len(flows)) / records_per_day,
        "stage": np.array(NAMES),
        "number": number,
        "carbon": totals[:, CARBON],
        "lipid": totals[:, LIPID],
        "arriving": np.column_stack([eggs, moulted[:, :C5], flows[:, ARRIVED, DORMANT:]]),
        "dormant": number[:, DORMANT],
        "active": np.delete(number, DORMANT, axis=1).sum(axis=1),
        "egg_production": eggs,
        "entering_dormancy": slept,
        "leaving_dormancy": moulted[:, DORMANT],
        "carbon_gained": np.delete(gained, DORMANT, axis=1).sum(axis=1),
        "carbon_died": flows[:, DIED].sum(axis=1),
        "carbon_burnt": -gained[:, DORMANT],
    }


#: The paper's set-ups, by name.
CASES = Cases({
    "box": Case("100 eggs in constant water (Fig 2, Table 3)", Parameters(), _box, BOX_OUTPUTS),
    "cohort": Case(
        "100 eggs in a seasonal mixed layer (Fig 3)",
        Parameters(lipid_allocation=0.8, lipid_threshold=0.5, food=100),
        _cohort, BOX_OUTPUTS, takes_forcing=True),
    "column": Case(
        "a population in 300 m of water at the Anticosti Gyre (Figs 5–7)",
        Parameters(), _column, COLUMN_OUTPUTS, takes_forcing=True),
})  # fmt: skip


@replaceable
def run(
    case: str = "column",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Run a cohort in a box for a year, or a population in the water column.

    Parameters
    ----------
    case : str
        One of `CASES`.
    parameters : Parameters, optional
        A whole set, in place of the case's.
    forcing : Forcing, optional
        Water to use in place of the case's own. In the southern hemisphere the column starts on
        2 July, and its ``time`` at 182.
    **settings
        Single values to change, by name or by symbol.

    Examples
    --------
    >>> round(run("box", T=8, F=350).days_to_c5.item())
    29
    """
    return run_case(CASES, case, parameters, forcing, settings)
