"""When each cohort dives, returns and matures.

Development depends on neither numbers nor mortality, and every year is alike. So one year of lives
is worked out before any animal is counted. Steps count from the start of the run, and a cohort is
numbered by the step at which it appears: 0 is the founders, and the next year's worth are eggs.
Any step from the run's last on means "never".
"""

from typing import NamedTuple

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.compiling import compiled, equation
from calanus.errors import CalanusError
from calanus.models.diapause_cues import rates
from calanus.models.diapause_cues.parameters import Parameters
from calanus.models.diapause_cues.rates import C5, C6, WAKING
from calanus.models.diapause_cues.water import Water
from calanus.models.replacing import is_replaced

# The pools between which a cohort moves. Within one, all animals die and spawn alike.
IMMATURE, ADULT, STOCKED_IMMATURE, STOCKED_ADULT, DORMANT = range(5)  # stocked: with reserves
POOLS = 5
MOVES = 7  # the most lines that a cohort takes in a timetable
NEVER = 10**9

# As the paper has it, development at depth is steady, and so the day of waking has a formula.
_REST_IS_STEADY = not is_replaced(
    rates.pace_at_depth, rates.development_wakes, rates.temperature_at_depth
)


class Youth(NamedTuple):
    """What no cue changes: the water at each step, and each cohort's life up to its choice."""

    temperature: np.ndarray
    food: np.ndarray
    daylength: np.ndarray
    next_daylength: np.ndarray
    deep_temperature: float
    moults: np.ndarray  # by cohort, the first step in each stage from N1 to C5
    to_c5: np.ndarray  # the last of those
    development: np.ndarray  # c at that step


class Path(NamedTuple):
    """Each cohort's way from the start of C5 to C6, if it stays up or if it dives."""

    surfacing: np.ndarray  # step
    to_c6: np.ndarray  # the first step as a C6, which may come before surfacing
    development: np.ndarray  # c at that step


class Entry(NamedTuple):
    """What the entry cue decides: who dives, and how gonads ripen."""

    dives: np.ndarray
    ripened: np.ndarray  # the sum of ripening before each step


Lives = tuple[Youth, Path, Path]


def lives(water: Water, p: Parameters) -> Lives:
    """Each cohort's youth, and its path if it stays up and if it dives."""
    youth = grow_up(water, p)
    return youth, staying_up(youth, p), diving(youth, p)


def grow_up(water: Water, p: Parameters) -> Youth:
    """Follow a year of eggs to stage C5."""

    def throughout(year: np.ndarray) -> np.ndarray:
        return np.concatenate([year] * p.years)[water.start_day * p.steps_per_day :]

    gains = throughout(rates.early_development(water.temperature) * p.time_step)
    surface = water.temperature, water.food, water.daylength, np.roll(water.daylength, -1)
    cohorts = DAYS_PER_YEAR * p.steps_per_day + 1
    moults, development = np.zeros((cohorts, C5), np.int64), np.full(cohorts, float(C6))
    _grow_up(np.ascontiguousarray(gains), moults, development)
    temperature, food, light, next_light = map(throughout, surface)
    lives = moults, moults[:, -1].copy(), development
    return Youth(temperature, food, light, next_light, water.deep_temperature, *lives)


@compiled
def _grow_up(gains: np.ndarray, moults: np.ndarray, development: np.ndarray) -> None:
    for cohort in range(1, len(moults)):
        step, c = cohort, 0.0
        for stage in range(C5):
            while c < stage + 1 and step < len(gains):
                c += gains[step, stage]  # Eq 10
                step += 1
            moults[cohort, stage] = step
        development[cohort] = c


def staying_up(youth: Youth, p: Parameters) -> Path:
    """The path of cohorts that do not dive."""
    return _finish_c5(youth, youth.to_c5, youth.development, np.empty(0), p)


def diving(youth: Youth, p: Parameters) -> Path:
    """The path of cohorts that sink, rest until the exit cue, and rise (Eqs 11, 12, 16 and 18)."""
    metres_per_step = p.vertical_speed * p.time_step
    transit = int(np.ceil(p.winter_depth / metres_per_step))
    at_rest = youth.to_c5 + transit + 1  # it takes a step to stop
    by_light = rates.light_wakes(youth.daylength, youth.next_daylength, p)
    rest = _rest_steadily if _REST_IS_STEADY else _rest_step_by_step
    rising, c, moult_at_depth = rest(youth, at_rest, by_light, p)
    path = _finish_c5(youth, rising, c, p.winter_depth - np.arange(transit) * metres_per_step, p)
    return path._replace(to_c6=np.minimum(path.to_c6, moult_at_depth))


def _rest_steadily(
    youth: Youth, at_rest: np.ndarray, by_light: np.ndarray, p: Parameters
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each cohort's first step of rising, its development then, and any earlier moult."""
    gain = rates.pace_at_depth(p) * rates.c5_development(youth.deep_temperature, p) * p.time_step
    calls = np.flatnonzero(by_light)
    woken = np.append(calls, NEVER)[np.searchsorted(calls, at_rest)]
    if gain < 1 / NEVER:
        return woken + 1, youth.development, np.full_like(woken, NEVER)

    def steps_to(c: float) -> np.ndarray:
        return np.ceil(np.maximum(c - youth.development, 0) / gain).astype(int)

    resting = np.minimum(woken - at_rest, steps_to(WAKING)) + 1  # it takes a step to start
    to_c6 = steps_to(C6)
    c = youth.development + np.minimum(resting, to_c6) * gain
    return at_rest + resting, c, np.where(to_c6 <= resting, at_rest + to_c6, NEVER)


def _rest_step_by_step(
    youth: Youth, at_rest: np.ndarray, by_light: np.ndarray, p: Parameters
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The same, for any equations."""
    deep = np.full_like(youth.temperature, youth.deep_temperature)
    temperature = rates.temperature_at_depth(p.winter_depth, youth.temperature, deep, p)
    gains = rates.pace_at_depth(p) * rates.c5_development(temperature, p) * p.time_step
    rising, moult = np.full((2, len(at_rest)), NEVER)
    development = youth.development.copy()
    for cohort in np.flatnonzero(at_rest < len(gains)):
        start = at_rest[cohort]
        c = np.cumsum(np.append(development[cohort], gains[start:]))
        if (to_c6 := np.argmax(c >= C6)) > 0:
            c[to_c6:] = c[to_c6]
        wakes = rates.development_wakes(c[:-1], p) | by_light[start:]
        resting = np.argmax(wakes) + 1 if wakes.any() else len(wakes)
        rising[cohort], development[cohort] = start + resting, c[resting]
        if 0 < to_c6 <= resting:
            moult[cohort] = start + to_c6
    return rising, development, moult


def _finish_c5(
    youth: Youth, start: np.ndarray, c: np.ndarray, depths: np.ndarray, p: Parameters
) -> Path:
    """Develop at the normal rate from `start`, first rising through these depths."""
    path = Path(start + len(depths), start.copy(), c.copy())
    _develop(
        path.to_c6, path.development, depths, youth.temperature, youth.deep_temperature, p.record
    )
    return path


@compiled
def _develop(
    steps: np.ndarray,
    development: np.ndarray,
    depths: np.ndarray,
    surface_temperature: np.ndarray,
    deep_temperature: float,
    p: Parameters,
) -> None:
    """Carry each cohort's step and development on to its moult to C6."""
    for cohort in range(len(steps)):
        step, c = steps[cohort], development[cohort]
        while c < C6 and step < len(surface_temperature):
            risen = step - steps[cohort]
            depth = depths[risen] if risen < len(depths) else 0.0
            local = rates.temperature_at_depth(
                depth, surface_temperature[step], deep_temperature, p
            )
            c += rates.c5_development(local, p) * p.time_step
            step += 1
        steps[cohort], development[cohort] = step, c


def entry(youth: Youth, p: Parameters) -> Entry:
    """Apply the entry cue."""
    cued = rates.dives(youth.daylength, youth.next_daylength, youth.food, p)
    dives = cued[np.minimum(youth.to_c5, len(cued)) - 1]
    dives[0] = False
    ripening = rates.gonad_ripening(youth.food, p) * p.time_step
    if ripening.min() < 0:
        raise CalanusError("The result of gonad_ripening must not be negative.")
    return Entry(dives, np.append(0, np.cumsum(ripening)))


@compiled
def timetable(
    to_c5: np.ndarray, up: Path, down: Path, cue: Entry, p: Parameters, moves: np.ndarray
) -> None:
    """Write `MOVES` lines for each cohort, in order: its age in steps, and its new pool."""
    reserve_steps = int(np.ceil(p.reserve_days / p.time_step - 1e-9))
    ripened, last = cue.ripened, len(cue.ripened) - 1
    ripe = 0  # neighbouring cohorts ripen at much the same time, so each search starts at the last
    for cohort in range(len(to_c5)):
        dives, line = cue.dives[cohort], cohort * MOVES
        surfacing = down.surfacing[cohort] if dives else 0
        ready = max(down.to_c6[cohort], surfacing) if dives else up.to_c6[cohort]
        mature = NEVER
        if ready < last:
            c = down.development[cohort] if dives else up.development[cohort]
            needed = ripened[ready] + rates.ADULT - c - 1e-9
            while ripe < last and ripened[ripe] < needed:
                ripe += 1
            while ripe > 0 and ripened[ripe - 1] >= needed:
                ripe -= 1
            mature = ripe if ripe > ready else ready

        if cohort > 0:
            line = _note(moves, line, 0, IMMATURE)
        if dives:
            line = _note(moves, line, to_c5[cohort] + 1 - cohort, DORMANT)
        if dives or cohort == 0:  # the founders have just surfaced too
            stocked = surfacing if p.reserves_for_c5 else ready
            if stocked > surfacing:
                line = _note(moves, line, surfacing - cohort, IMMATURE)
            spent = stocked + reserve_steps
            between = STOCKED_ADULT if mature < spent else IMMATURE
            line = _note(moves, line, stocked - cohort, STOCKED_IMMATURE)
            line = _note(moves, line, min(mature, spent) - cohort, between)
            mature = max(mature, spent)
        line = _note(moves, line, mature - cohort, ADULT)
        _note(moves, line, NEVER, ADULT)


def blank_timetable(youth: Youth) -> np.ndarray:
    """Room for `timetable` to write in."""
    return np.empty((len(youth.to_c5) * MOVES, 2), np.int32)


@equation
def _note(moves: np.ndarray, line: int, age: int, pool: int) -> int:
    moves[line, 0], moves[line, 1] = age if age < NEVER else NEVER, pool
    return line + 1
