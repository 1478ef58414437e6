"""From temperature and food to the rates and the swimming of every stage."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.errors import CalanusError
from calanus.forcing import Forcing
from calanus.models.lipid_dormancy import rates, waters
from calanus.models.lipid_dormancy.integrator import Habitat, Swimming
from calanus.models.lipid_dormancy.parameters import Parameters
from calanus.models.lipid_dormancy.stages import C5, DORMANT, EGG, FEMALE, MIGRANTS, N3, NAMES

CELL = 5.0  # m
DEPTHS = np.arange(CELL / 2, 300, CELL)
MIGRATION_DEPTH = 100.0  # m, by day
DUSK, DAWN = 20, 4  # h: migrants feed and spawn between them
SOUTHERN_MIDWINTER = 182


class Water(NamedTuple):
    """The water column at each noon of the run's first year or two. It repeats from there."""

    first_day: int  # days from the start of 1 January to the start of the run
    temperature: np.ndarray  # (day, cell)
    food: np.ndarray  # (day, cell)

    @property
    def richest_cell(self) -> np.ndarray:
        """Where chlorophyll peaks within the migrants' reach; the shallowest cell, in a tie."""
        return self.food[:, DEPTHS < MIGRATION_DEPTH].round(9).argmax(axis=1)

    @property
    def migrants_temperature(self) -> np.ndarray:
        """The median between the chlorophyll maximum and the migrants' depth by day."""
        crossed = (DEPTHS[self.richest_cell, None] <= DEPTHS) & (DEPTHS < MIGRATION_DEPTH)
        return np.ma.median(np.ma.array(self.temperature, mask=~crossed), axis=1).data


def water_column(p: Parameters, forcing: Forcing | None = None) -> Water:
    """A forcing as the model's 300 m column, in a year of 365 days.

    Food is chlorophyll times ``carbon_per_chlorophyll``. Without profiles the column is the one
    that `Forcing.profiles_at` assumes, and a shallower station is continued downwards. Deep
    temperature matters little, since dormant animals burn lipid at a fixed rate. The run starts in
    midwinter: on 1 January, or on 2 July in the south. Without a latitude, water is southern if it
    is warmer in February than in August.
    """
    if p.water == "climatology":
        years = [forcing or waters.anticosti_gyre()]
    elif forcing is None:
        years = list(waters.two_years(p.water))
    else:
        raise CalanusError(f"water='{p.water}' is the Gulf of St Lawrence, so it takes no forcing.")
    latitude, (february, august) = years[0].latitude, years[0].temperature_at([45, 227])
    southern = february > august if latitude is None else latitude < 0
    first_day = SOUTHERN_MIDWINTER if southern else 0
    temperature, chlorophyll = np.hstack([_daily_profiles(year, first_day) for year in years])
    return Water(first_day, temperature, p.carbon_per_chlorophyll * chlorophyll)


@lru_cache(maxsize=16)
def _daily_profiles(forcing: Forcing, first_day: int) -> np.ndarray:
    profiles = forcing.profiles_at(first_day + 0.5 + np.arange(DAYS_PER_YEAR), DEPTHS)
    return np.array([profiles.temperature, profiles.chlorophyll])


def box_habitat(
    temperature: np.ndarray, food: np.ndarray, added_eggs: np.ndarray, p: Parameters
) -> Habitat:
    """One cell, in which animals feed round the clock, and neither die nor spawn."""
    by_stage = np.ones((1, len(NAMES)))
    temperature, food = temperature[:, None] * by_stage, food[:, None] * by_stage
    return Habitat(
        rate=_rates(temperature[..., None], food[..., None], p),
        moulting_mass=_moulting_masses(temperature, food, p),
        feeding=np.ones((p.steps_per_day, len(NAMES))),
        mortality=np.zeros(len(NAMES)),
        added_eggs=added_eggs,
        breeding=False,
    )


def column_habitat(water: Water, p: Parameters) -> Habitat:
    """Young stages grow where they are. Migrants do a whole day's feeding by night."""
    richest = np.arange(len(water.food)), water.richest_cell
    felt = []
    for field in water.temperature, water.food:
        by_stage = np.repeat(field[:, None], len(NAMES), axis=1)
        if p.migrants_feed != "local":
            one_depth = _at_five_metres(field) if p.migrants_feed == "surface" else field[richest]
            by_stage[:, MIGRANTS] = one_depth[:, None, None]
        felt.append(by_stage)
    feeding, hour = np.ones((p.steps_per_day, len(NAMES))), _hours(p)
    night = (hour > DUSK) | (hour < DAWN)
    feeding[:, MIGRANTS] = night[:, None] / night.mean()
    return Habitat(
        rate=_rates(felt[0], felt[1], p),
        moulting_mass=_moulting_masses(
            moulting_temperature(water), water.food[richest][:, None], p
        ),
        feeding=feeding,
        mortality=p.stage_table().k.fillna(0).to_numpy(copy=True),
        added_eggs=np.zeros(len(water.food)),
        breeding=True,
    )


def moulting_temperature(water: Water) -> np.ndarray:
    """The one temperature that sets each stage's moulting mass, by day and stage."""
    temperature = np.repeat(_at_five_metres(water.temperature)[:, None], len(NAMES), axis=1)
    temperature[:, MIGRANTS] = water.migrants_temperature[:, None]
    return temperature


def column_swimming(water: Water, p: Parameters) -> Swimming:
    """Every stage's swimming. A step in which the fastest could cross a whole cell is refused."""
    table = p.stage_table()
    reach = table.speed.to_numpy() * p.time_step / 60 / CELL
    if reach.max() > 1:
        raise CalanusError(
            f"A time step of {p.time_step} min is too long: at {table.speed.max():g} m h⁻¹ an "
            f"animal crosses a {CELL:g} m cell in {p.time_step / reach.max():.1f} min. "
            "Lower time_step_minutes."
        )
    night_depths, kind_of_day = np.unique(DEPTHS[water.richest_cell], return_inverse=True)
    course = np.empty((len(night_depths), p.steps_per_day, len(NAMES)), np.intp)
    targets: list[float] = []
    for stage, depth in enumerate(table.depth):
        if stage in MIGRANTS:
            depth = rates.target_depth(_hours(p), night_depths[:, None], depth, p)
        elif stage == EGG:  # as if for a target far above or far below
            depth = np.inf if p.eggs == "sink" else -np.inf
        course[..., stage] = len(targets) + np.arange(np.size(depth)).reshape(np.shape(depth))
        targets.extend(np.ravel(depth))
    reaches = np.empty((len(targets), 1))
    reaches[course, 0] = reach
    if p.eggs == "stay":
        reaches[course[..., EGG]] = 0
    offset, target = CELL / 2 if p.speeds_at == "faces" else 0, np.array(targets)[:, None]
    up, _ = rates.swimming(DEPTHS - offset, target, p)
    _, down = rates.swimming(DEPTHS + offset, target, p)
    up, down = reaches * up, reaches * down
    if min(up.min(), down.min()) < 0 or (up + down).max() > 1 + 1e-9:
        raise CalanusError(
            "The equation swimming must give speeds that are not negative, and that carry no "
            "animal across a whole cell in one step. Check it, or lower time_step_minutes."
        )
    return Swimming(up, down, course, kind_of_day)


def _rates(temperature: np.ndarray, food: np.ndarray, p: Parameters) -> np.ndarray:
    rate = np.zeros(temperature.shape)
    for i, stage in enumerate(p.stage_table().itertuples()):
        if i < N3:
            rate[:, i] = rates.unfed_moulting(temperature[:, i], stage)
        elif i <= C5:
            rate[:, i] = rates.growth(temperature[:, i], food[:, i], stage)
        elif i == DORMANT:
            rate[:, i] = rates.lipid_burning(temperature[:, i], p)
        elif i == FEMALE:
            rate[:, i] = rates.female_production(temperature[:, i], food[:, i], p)
    return rate


def _moulting_masses(temperature: np.ndarray, food: np.ndarray, p: Parameters) -> np.ndarray:
    by_stage = p.stage_table().to_records()
    return np.ascontiguousarray(rates.moulting_mass(temperature, food, by_stage, p))


def _at_five_metres(field: np.ndarray) -> np.ndarray:
    return field[:, :2].mean(axis=1)


def _hours(p: Parameters) -> np.ndarray:
    """The middle of each step of a day."""
    return (np.arange(p.steps_per_day) + 0.5) * p.time_step / 60
