"""Eqs 1–11 by forward Euler steps: first the biology, then swimming. A box is a single cell.

Most of the column is empty for most stages, so each keeps the span of cells that it occupies.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from calanus.compiling import compiled, equation
from calanus.models.lipid_dormancy import rates
from calanus.models.lipid_dormancy.parameters import Parameters
from calanus.models.lipid_dormancy.stages import C5, DORMANT, EGG, EGG_MASS, FEMALE, MALE, N3, NAMES

Array: TypeAlias = np.ndarray

STAGES = len(NAMES)

# A state has the shape (stage, cell, 3). Carbon includes lipid, which only C5 and C5d have.
NUMBER, CARBON, LIPID = range(3)

# What a tally counts for each stage: animals that moult out, and that arrive (from C5d on); then
# carbon that is gained (laid as eggs, grown or, if negative, burnt) and that dies.
MOULTED, ARRIVED, GAINED, DIED = range(4)

TOP, BOTTOM = range(2)  # of a span: its first cell, and one past its last

TINY = 1e-100  # added to a divisor that may be 0
NOBODY = 1e-15  # a stage with fewer animals is empty
FEW = 1e-11  # of the first stock: fewer animals than this do not widen a span
MOST_DYING = 0.4  # in one step, so that a plague of cannibals cannot eat more eggs than there are
MOST_LEAVING = 0.999  # in one step, by moulting and dying together


class Habitat(NamedTuple):
    """All that does not depend on the animals' state, worked out before the run."""

    rate: Array  # (day, stage, cell): per day; growth, or unfed transfer, or burning of lipid
    moulting_mass: Array  # (day, stage)
    feeding: Array  # (step of the day, stage): multiplies growth; its daily mean is 1
    mortality: Array  # (stage): per day
    added_eggs: Array  # (day): put into the top cell
    breeding: bool  # whether females spawn, and eggs and N1–2 die


class Swimming(NamedTuple):
    """The share of each cell that leaves it in a step, for every course that a stage may take."""

    up: Array  # (course, cell)
    down: Array  # (course, cell)
    course: Array  # (kind of day, step of the day, stage)
    kind_of_day: Array  # (day): days of a kind have their chlorophyll maximum at one depth


def integrate(
    start: Array,
    habitat: Habitat,
    swimming: Swimming | None,
    p: Parameters,
    days: range,
    records_per_day: int = 1,
) -> tuple[Array, Array]:
    """The state at the start and after each interval, and each interval's tally, over all cells.

    The habitat repeats if the run outlasts it.
    """
    if swimming is None:
        still = np.zeros((1, start.shape[1]))
        course = np.zeros((1, p.steps_per_day, STAGES), np.intp)
        swimming = Swimming(still, still, course, np.zeros(len(habitat.rate), np.intp))
    records, steps = len(days) * records_per_day, p.steps_per_day // records_per_day
    states, tallies = np.zeros((records + 1, *start.shape)), np.zeros((records, STAGES, 4))
    states[0] = start
    span = np.tile([0, start.shape[1]], (STAGES, 1))
    _run(start.copy(), span, habitat, swimming, p.record, days.start, steps, states, tallies)
    return states, tallies


@compiled
def _run(
    state: Array,
    span: Array,
    habitat: Habitat,
    swimming: Swimming,
    p: Parameters,
    first_day: int,
    steps_per_record: int,
    states: Array,
    tallies: Array,
) -> None:
    rate, moulting_mass, feeding, mortality, added_eggs, breeding = habitat
    up, down, courses, kind_of_day = swimming
    steps_per_day, dt = len(feeding), 1 / len(feeding)
    for record in range(len(tallies)):
        elapsed, first_step = divmod(record * steps_per_record, steps_per_day)
        day, tally = (first_day + elapsed) % len(rate), tallies[record]
        today, course = rate[day], courses[kind_of_day[day]]
        for step in range(first_step, first_step + steps_per_record):
            females = 0.0
            for z in _cells(span, FEMALE):
                females += state[FEMALE, z, NUMBER]
            early_mortality = breeding * rates.early_mortality(females, p)
            if added_eggs[day]:
                _lay(state, span, tally, 0, dt * added_eggs[day] * EGG_MASS)

            for stage in range(MALE, EGG - 1, -1):  # oldest first, so that none moults twice
                if span[stage, TOP] >= span[stage, BOTTOM]:
                    continue
                dying = min(early_mortality if stage < N3 else mortality[stage], MOST_DYING / dt)
                meal, full_mass = feeding[step, stage], moulting_mass[day, stage]
                if stage < N3:
                    _hatch(state, span, tally, stage, dying, dt, today)
                elif stage <= C5:
                    _grow(state, span, tally, stage, dying, dt, today, meal, full_mass, p)
                elif stage == DORMANT:
                    _sleep(state, span, tally, dying, dt, today, p)
                else:
                    _live_as_adult(
                        state, span, tally, stage, dying, dt, today, meal, full_mass, breeding, p
                    )

            for stage in range(STAGES):
                if span[stage, TOP] < span[stage, BOTTOM]:
                    _swim(state, span, stage, up, down, course[step, stage])
                    _trim(state, span, stage, max(FEW * p.initial_stock, NOBODY))

        for stage in range(STAGES):
            for z in _cells(span, stage):
                for part in range(3):
                    states[record + 1, stage, z, part] = state[stage, z, part]


@equation
def _hatch(
    state: Array, span: Array, tally: Array, stage: int, dying: float, dt: float, rate: Array
) -> None:
    """Eggs and N1–2 (Eqs 1, 2 and 9)."""
    for z in _cells(span, stage):
        leaving = _possible(rate[stage, z], dying, dt)
        number, carbon = _step(state, tally, stage, z, 0.0, leaving, dying, dt)
        _add(state, span, stage + 1, z, number, carbon)


@equation
def _grow(
    state: Array,
    span: Array,
    tally: Array,
    stage: int,
    dying: float,
    dt: float,
    rate: Array,
    meal: float,
    full_mass: float,
    p: Parameters,
) -> None:
    """N3 to C5 (Eqs 3–5 and 10)."""
    for z in _cells(span, stage):
        biomass = state[stage, z, CARBON]
        mass = biomass / (state[stage, z, NUMBER] + TINY)
        leaving = _possible(rates.moulting(mass, full_mass, p), dying, dt)
        growth = meal * rate[stage, z] * rates.room_to_grow(mass, full_mass)
        number, carbon = _step(state, tally, stage, z, growth, leaving, dying, dt)
        if stage < C5:
            _add(state, span, stage + 1, z, number, carbon)
            continue
        lipid = state[C5, z, LIPID]
        lipid_share = lipid / (biomass + TINY)
        stored = rates.share_to_lipid(lipid_share, p) * growth * biomass
        state[C5, z, LIPID] += dt * (stored + rates.net_change(lipid, 0.0, leaving, dying))
        if leaving > 0:
            share = rates.dormant_share(lipid_share, p)
            _add(state, span, DORMANT, z, share * number, share * carbon)
            state[DORMANT, z, LIPID] += share * dt * leaving * lipid
            tally[DORMANT, ARRIVED] += share * number
            _mature(state, span, tally, z, (1 - share) * number, (1 - share) * carbon)


@equation
def _sleep(
    state: Array, span: Array, tally: Array, dying: float, dt: float, rate: Array, p: Parameters
) -> None:
    """Dormant C5 (Eqs 6 and 7)."""
    for z in _cells(span, DORMANT):
        biomass, lipid = state[DORMANT, z, CARBON], state[DORMANT, z, LIPID]
        leaving = _possible(rates.waking(lipid / (biomass + TINY), p), dying, dt)
        lipid_left = lipid + dt * rates.net_change(lipid, 0.0, leaving, dying)
        burnt = min(dt * rate[DORMANT, z] * (biomass - lipid), lipid_left)
        number, carbon = _step(state, tally, DORMANT, z, 0.0, leaving, dying, dt)
        state[DORMANT, z, CARBON] -= burnt
        state[DORMANT, z, LIPID] = lipid_left - burnt
        tally[DORMANT, GAINED] -= burnt
        if leaving > 0:
            _mature(state, span, tally, z, number, carbon)


@equation
def _live_as_adult(
    state: Array,
    span: Array,
    tally: Array,
    stage: int,
    dying: float,
    dt: float,
    rate: Array,
    meal: float,
    full_mass: float,
    spawning: bool,
    p: Parameters,
) -> None:
    """Adults (Eqs 8 and 11). Females share what they gain between themselves and their eggs."""
    for z in _cells(span, stage):
        growth = 0.0
        if stage == FEMALE and meal > 0:
            biomass = state[FEMALE, z, CARBON]
            room = rates.room_to_grow(biomass / (state[FEMALE, z, NUMBER] + TINY), full_mass)
            growth, eggs = rates.growth_and_eggs(rate[FEMALE, z], room, p)
            _lay(state, span, tally, z, spawning * dt * meal * eggs * biomass)
        survivors_growth = meal * growth * (1 - dt * dying)
        _step(state, tally, stage, z, survivors_growth, 0.0, dying, dt)


@equation
def _lay(state: Array, span: Array, tally: Array, z: int, carbon: float) -> None:
    _add(state, span, EGG, z, carbon / EGG_MASS, carbon)
    tally[EGG, GAINED] += carbon


@equation
def _mature(state: Array, span: Array, tally: Array, z: int, number: float, carbon: float) -> None:
    """New adults (Eqs 8 and 11)."""
    females, males = rates.new_adults(number)
    female_carbon, male_carbon = rates.new_adults(carbon)
    _add(state, span, FEMALE, z, females, female_carbon)
    _add(state, span, MALE, z, males, male_carbon)
    tally[FEMALE, ARRIVED] += females
    tally[MALE, ARRIVED] += males


@equation
def _possible(transfer: float, dying: float, dt: float) -> float:
    """The rate of transfer, cut so that a step cannot move more animals than there are."""
    return min(transfer, MOST_LEAVING / dt - dying)


@equation
def _step(
    state: Array,
    tally: Array,
    stage: int,
    z: int,
    growth: float,
    leaving: float,
    dying: float,
    dt: float,
) -> tuple[float, float]:
    """Let one cell of a stage grow, moult and die. Return the number and carbon that moult."""
    number, carbon = state[stage, z, NUMBER], state[stage, z, CARBON]
    state[stage, z, NUMBER] = number + dt * rates.net_change(number, 0.0, leaving, dying)
    state[stage, z, CARBON] = carbon + dt * rates.net_change(carbon, growth, leaving, dying)
    tally[stage, MOULTED] += dt * leaving * number
    tally[stage, GAINED] += dt * growth * carbon
    tally[stage, DIED] += dt * dying * carbon
    return dt * leaving * number, dt * leaving * carbon


@equation
def _add(state: Array, span: Array, stage: int, z: int, number: float, carbon: float) -> None:
    if number > 0:
        state[stage, z, NUMBER] += number
        state[stage, z, CARBON] += carbon
        span[stage, TOP] = min(span[stage, TOP], np.intp(z))
        span[stage, BOTTOM] = max(span[stage, BOTTOM], np.intp(z) + 1)


@equation
def _swim(state: Array, span: Array, stage: int, up: Array, down: Array, course: int) -> None:
    """One step of upwind transport between closed ends. Carbon and lipid go with their owners."""
    top, last = max(span[stage, TOP] - 1, 0), min(span[stage, BOTTOM], state.shape[1] - 1)
    span[stage, TOP], span[stage, BOTTOM] = top, last + 1
    for part in range(3 if C5 <= stage <= DORMANT else 2):
        here, through_top = state[stage, top, part], 0.0
        for z in range(np.uintp(top), np.uintp(last)):
            under = z + np.uintp(1)
            below = state[stage, under, part]
            through_floor = down[course, z] * here - up[course, under] * below
            state[stage, z, part] = here + through_top - through_floor
            here, through_top = below, through_floor
        state[stage, last, part] = here + through_top


@equation
def _trim(state: Array, span: Array, stage: int, few: float) -> None:
    """Narrow a span, by moving the last few animals at each end into the next cell."""
    top, last = span[stage, TOP], span[stage, BOTTOM] - 1
    while top < last and state[stage, last, NUMBER] < few:
        _move(state, stage, last, last - 1)
        last -= 1
    while top < last and state[stage, top, NUMBER] < few:
        _move(state, stage, top, top + 1)
        top += 1
    span[stage, TOP], span[stage, BOTTOM] = top, last + 1
    if top == last and state[stage, top, NUMBER] < NOBODY:
        state[stage, top, NUMBER] = state[stage, top, CARBON] = state[stage, top, LIPID] = 0
        span[stage, TOP], span[stage, BOTTOM] = state.shape[1], 0


@equation
def _move(state: Array, stage: int, source: int, target: int) -> None:
    for part in range(3):
        state[stage, target, part] += state[stage, source, part]
        state[stage, source, part] = 0


@equation
def _cells(span: Array, stage: int) -> range:
    """The occupied cells. They are unsigned, which spares each look-up a test of its sign."""
    return range(np.uintp(span[stage, TOP]), np.uintp(span[stage, BOTTOM]))
