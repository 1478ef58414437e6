"""The paper's experiments, and ours on what it leaves open.

An experiment takes settings by name or by symbol, and ``rates=``, as `run` does. Those on the water
column run the paper's two years on the water ``casts``, unless you give other water. They also take
`p`, a whole set of parameters to start from.
"""

from collections.abc import Mapping
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import BELEHRADEK_TO_STAGE, DAYS_PER_YEAR, STAGES, Values, belehradek_days
from calanus.errors import CalanusError
from calanus.models.experimenting import experiment
from calanus.models.lipid_dormancy import habitats, observations, rates
from calanus.models.lipid_dormancy.cases import COHORT, follow_cohort, run, winter_stock
from calanus.models.lipid_dormancy.integrator import LIPID, NUMBER, integrate
from calanus.models.lipid_dormancy.parameters import (
    SECOND_READING,
    VERSIONS_OF_THE_YEARS,
    Parameters,
)
from calanus.models.lipid_dormancy.stages import EGG_MASS, N3, NAMES
from calanus.models.lipid_dormancy.timing import (
    day_of_share,
    entry_pulses,  # noqa: F401  # notebooks from version 1.0.0 look for this and year_of here
    outline,
    year_of,  # noqa: F401
)
from calanus.models.replacing import is_replaced

HAS_THE_PAPERS_EQUATIONS = not is_replaced(*filter(callable, vars(rates).values()))

#: Table 3: °C, µg C l⁻¹, and the days to C5 in the laboratory and in the paper's model.
REARINGS = (
    (12, 350, 22.5, 21),
    (8, 350, 32, 31),
    (8, 40, 46, 43),
    (8, 25, 59, 63),
    (4, 350, 56, 54),
)

#: Fig 7: the parameters that are changed together under each name.
SENSITIVE = {
    "Allocation to lipid": ["lipid_allocation"],
    "Lipid threshold": ["lipid_threshold"],
    "Dormant metabolism": ["dormant_metabolism"],
    "Early mortality": ["early_mortality", "cannibalism", "sparse_early_mortality"],
    "Female mortality": ["female_mortality"],
}

#: Other answers to what the paper leaves unsaid, or says in two ways.
CHOICES: dict[str, dict[str, Any]] = {
    "Eggs stay where laid": {"eggs": "stay"},
    "Eggs sink": {"eggs": "sink"},
    "Migrants feed on the water around them": {"migrants_feed": "local"},
    "The same, with three times the speed": {"migrants_feed": "local", "copepodite_speed": 3},
    "Migrants feed on the water at 5 m": {"migrants_feed": "surface"},
    "Copepodites swim three times as fast": {"copepodite_speed": 3},
    "Speeds taken at cell faces": {"speeds_at": "faces"},
    "No 4 h lead in migration": {"migration_lead": 0},
    "Eqs 16.2 and 16.3 per day": {"fastest_moulting": 1},
    "C1 growth as printed": {"c1_growth_slope": 0.14},
}

#: Table 4, for the paper's model in 1999 and 2000. Days count from 0, and shares are in %.
PRINTED_ENTRY = ((224, 272, 304), (230, 278, 322))
PRINTED_SHARES = ((69, 8, 23), (57, 38, 5))
PRINTED_EXIT = (71, 65)

ALLOCATIONS = tuple(np.linspace(0.5, 1, 11).round(2).tolist())
THRESHOLDS = (0.1, 0.3, 0.4, 0.5, 0.6, 0.7, 0.9)
SURFACE_STEP = 20  # minutes: the longest step that the table's swimming speeds allow


def settings_by_case(settings: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """For each case, the settings that it uses. The two fitted parameters go to the column alone.

    >>> settings_by_case({"alloc": 0.9, "eggs": "sink", "a4": 0.03})["box"]
    {'food_shape': 0.03}
    """
    named, fitted = Parameters.checked(settings), {"lipid_allocation", "lipid_threshold"}
    return {
        case: {
            name: value
            for name, value in named.items()
            if name in Parameters.spellings(case) and (case == "column" or name not in fitted)
        }
        for case in ("box", "cohort", "column")
    }


@experiment
def development_times(**settings: Any) -> list[float]:
    """Table 3: the days from egg to C5 in each of the `REARINGS`, in their order.

    >>> np.round(development_times(), 1)
    array([19.1, 28.9, 41.5, 57.2, 50.6])
    """
    waters = ({"temperature": t, "food": f} for t, f, *_ in REARINGS)
    return [run("box", **settings | water).days_to_c5.item() for water in waters]


@experiment
def stage_times(**settings: Any) -> pd.DataFrame:
    """Fig 2A: the days to each stage from N3 on, with ample food, at 4, 8 and 12 °C.

    In ``fixed_start``, the whole cohort reaches N3 together, at the laboratory's time.

    >>> stage_times().loc[8, "C5"].round().to_dict()
    {'laboratory': 32.0, 'model': 29.0, 'fixed_start': 30.0}
    """
    timed, year, tables = [*STAGES[3:12], "C6f"], np.ones(DAYS_PER_YEAR), {}
    rows = [NAMES.index(stage) for stage in timed]
    nauplii = np.zeros((len(NAMES), 1, 3))
    nauplii[N3, 0, :LIPID] = COHORT, COHORT * EGG_MASS
    for temperature in 4, 8, 12:
        water = {"temperature": temperature, "food": 350, "lipid_allocation": 0}
        p = Parameters().changed(**settings | water)
        laboratory = belehradek_days(BELEHRADEK_TO_STAGE[3:], temperature)
        from_n3 = follow_cohort(nauplii, temperature * year, p.food * year, 0 * year, p)
        times = {
            "laboratory": laboratory,
            "model": run("box", p).median_day.values[rows],
            "fixed_start": laboratory[0] + from_n3["median_day"][rows],
        }
        tables[temperature] = pd.DataFrame(times, timed)
    return pd.concat(tables, names=["temperature", "stage"])


@experiment
def cohort_readings(**settings: Any) -> pd.DataFrame:
    """Fig 3's three numbers, under many food curves and three units for Eqs 16.2 and 16.3.

    >>> cohort_readings().columns.tolist()
    ['fastest_moulting', 'share', 'entry', 'to_median', 'to_last']
    """
    rows = []
    for unit, food, bloom_day in product((24, 4, 1), (30, 45, 60, 100, 350), (110, 130, 150)):
        reading = {"time_step": 15, "fastest_moulting": unit, "food": food, "bloom_day": bloom_day}
        cohort = run("cohort", **settings | reading)
        entry = cohort.median_entry_day.item()
        rows.append({
            "fastest_moulting": unit,
            "share": 100 * cohort.dormant_share.item(),
            "entry": entry,
            "to_median": cohort.dormancy_length.item(),
            "to_last": day_of_share(cohort.leaving_dormancy, 0.99) - entry,
        })  # fmt: skip
    return pd.DataFrame(rows)


def paper_years(p: Parameters | None = None, **settings: Any) -> Parameters:
    """The parameters of the paper's two years, with some settings changed.

    >>> paper_years(alloc=0.9).water
    'casts'
    """
    if settings.get("years", 2) != 2:
        raise CalanusError(
            "The paper's experiments run for two years, so years cannot be changed here. "
            "For a longer run, call lipid_dormancy.run."
        )
    return (p or Parameters(water="casts")).changed(**settings)


def _changed(p: Parameters, change: Mapping[str, Any]) -> Parameters:
    """The changed parameters, with a shorter time step if the swimmers need one."""
    p = p.changed(**change)
    longest = 60 * habitats.CELL / p.stage_table().speed.max()
    steps = [n for n in range(1, p.time_step + 1) if n <= longest and not 60 % n]
    return p.changed(time_step=steps[-1])


def second_reading(p: Parameters) -> Parameters:
    """These parameters, with the choices of `SECOND_READING`.

    >>> second_reading(Parameters()).eggs
    'sink'
    """
    return _changed(p, SECOND_READING)


@lru_cache(maxsize=48)
def _column(p: Parameters) -> xr.Dataset:
    """A run that several experiments share. Only the numbers by depth are left out."""
    return run("column", p).drop_vars("concentration")


@experiment
def column(p: Parameters | None = None, **settings: Any) -> xr.Dataset:
    """Figs 5 and 6: the paper's two years, as totals over depth.

    >>> column(time_step_minutes=20).winter_stock.size
    2
    """
    return _column(_changed(paper_years(p, **settings), {}))


@experiment
def versions(p: Parameters | None = None, **settings: Any) -> dict[tuple[str, str], xr.Dataset]:
    """Six runs of the paper's two years: our two readings, each on three versions of the water.

    >>> list(versions(time_step_minutes=20))[:2]
    [('first', 'casts'), ('second', 'casts')]
    """
    p = paper_years(p, **settings)
    waters = list(dict.fromkeys([p.water, *VERSIONS_OF_THE_YEARS]))[:3]
    return {
        (name, water): _column(reading.changed(water=water))
        for water in waters
        for name, reading in (("first", p), ("second", second_reading(p)))
    }


@experiment
def alternatives(
    p: Parameters | None = None, changes: Mapping[str, Mapping[str, Any]] = CHOICES, **settings: Any
) -> pd.DataFrame:
    """The `outline` of the column under each named change.

    >>> alternatives(changes={"lean": {"alloc": 0.8}}, time_step_minutes=20).index.tolist()
    ['lean']
    """
    p = paper_years(p, **settings)
    return pd.DataFrame({name: outline(_column(_changed(p, c))) for name, c in changes.items()}).T


@experiment
def sensitivity(
    p: Parameters | None = None, base: xr.Dataset | None = None, **settings: Any
) -> pd.DataFrame:
    """Fig 7: the RMS deviation of dormant numbers from the base run, over their mean, at ±10 %.

    Each row also has that run's `outline`. A share that would pass 1 stops there.

    >>> sensitivity(time_step_minutes=20).deviation.idxmax()[0]
    'Allocation to lipid'
    """
    p = paper_years(p, **settings)
    rows, declared, dormant = {}, p.declarations(), (base or _column(p)).dormant
    for (label, names), percent in product(SENSITIVE.items(), (-10, 10)):
        change = {
            name: np.clip(getattr(p, name) * (1 + percent / 100), *declared[name].within)
            for name in names
        }
        altered = _column(p.changed(**change))
        deviation = np.sqrt(((altered.dormant - dormant) ** 2).mean()) / dormant.mean()
        rows[label, percent] = {"deviation": float(deviation), **outline(altered)}
    return pd.DataFrame(rows).T


@experiment
def surface(
    p: Parameters | None = None,
    allocations: Values = ALLOCATIONS,
    thresholds: Values = THRESHOLDS,
    **settings: Any,
) -> xr.Dataset:
    """Both objectives, and the dormant stock by day, over a grid of the two lipid parameters.

    The runs take the longest time step that their swimming allows.

    >>> surface(allocations=[0.8, 0.9], thresholds=[0.4])["product"].shape
    (2, 1)
    """
    p = _changed(paper_years(p, **settings), {"time_step": SURFACE_STEP})
    scores, stocks, thresholds, some_sleep = [], [], np.sort(thresholds), True
    for allocation, threshold in product(allocations, thresholds):
        if some_sleep or threshold == thresholds[0]:  # else, by Eq 17, a higher one is the same
            result = run("column", p, alloc=allocation, thresh=threshold)
            score = observations.misfits(observations.as_sampled(result))
            some_sleep = result.entering_dormancy.values.any() or not HAS_THE_PAPERS_EQUATIONS
        scores.append(score)
        stocks.append(result.dormant.values)
    grid = pd.MultiIndex.from_product([allocations, thresholds], names=["alloc", "thresh"])
    table = pd.DataFrame(scores, grid).to_xarray()
    dormant = np.reshape(stocks, (len(allocations), len(thresholds), -1))
    return table.assign(dormant=(("alloc", "thresh", "time"), dormant))


@experiment
def one_day(p: Parameters | None = None, day: int = 230, **settings: Any) -> xr.DataArray:
    """Animals m⁻³ by hour, stage and depth, through one day of the column's run.

    >>> one_day(day=10).dims
    ('hour', 'stage', 'depth')
    """
    p = paper_years(p, **settings)
    water = habitats.water_column(p)
    world = habitats.column_habitat(water, p), habitats.column_swimming(water, p), p
    before, _ = integrate(winter_stock(p), *world, range(day))
    states, _ = integrate(before[-1], *world, range(day, day + 1), records_per_day=24)
    coords = {"hour": np.arange(25), "stage": list(NAMES), "depth": habitats.DEPTHS}
    return xr.DataArray(states[..., NUMBER] / habitats.CELL, coords)


def november_mass(temperature: Values, food: Values, p: Parameters) -> Values:
    """Fig 8: the µg C of a C5 that moulted in August with 60 % lipid, after 92 days of dormancy.

    >>> round(float(november_mass(2, 200, Parameters())))
    238
    """
    in_august = rates.moulting_mass(temperature, food, p.stage_table().loc["C5"], p)
    return in_august * (1 - 0.4 * p.dormant_metabolism * 92)
