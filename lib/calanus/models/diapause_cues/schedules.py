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
from calanus.models.diapause_cues import rates
from calanus.models.diapause_cues.parameters import Parameters
from calanus.models.diapause_cues.rates import C5, C6, WAKING
from calanus.models.diapause_cues.water import Water

# The pools between which a cohort moves. Within one, all animals die and spawn alike.
IMMATURE, ADULT, STOCKED_IMMATURE, STOCKED_ADULT, DORMANT = range(5)  # stocked: with reserves
POOLS = 5
MOVES = 6  # the most lines that a cohort takes in a timetable
NEVER = 10**9


class Youth(NamedTuple):
    """What no cue changes: the water at each step, and each cohort's life up to its choice."""

    temperature: np.ndarray
    food: np.ndarray
    daylength: np.ndarray
    next_daylength: np.ndarray
    deep_temperature: float
    hatching: np.ndarray  # step
    moult: np.ndarray  # the first step as C5
    development: np.ndarray  # c at that step


class Path(NamedTuple):
    """Each cohort's way from the moult to C6, if it stays up or if it dives."""

    surfacing: np.ndarray  # step
    ready: np.ndarray  # the first step as a C6 at the surface
    ripening_steps: np.ndarray  # how many steps of ripening it then needs


class Entry(NamedTuple):
    """What the entry cue decides: who dives, and in which steps gonads ripen."""

    dives: np.ndarray
    ripening: np.ndarray  # the steps in which they do
    ripened_before: np.ndarray  # how many of those precede each step


def grow_up(water: Water, p: Parameters) -> Youth:
    """Follow a year of eggs to stage C5."""

    def throughout(year: np.ndarray) -> np.ndarray:
        return np.concatenate([year] * p.years)[water.start_day * p.steps_per_day :]

    gains = throughout(rates.early_development(water.temperature) * p.time_step)
    surface = water.temperature, water.food, water.daylength, np.roll(water.daylength, -1)
    temperature, food, light, next_light = map(throughout, surface)
    lives = _grow_up(gains, DAYS_PER_YEAR * p.steps_per_day)
    return Youth(temperature, food, light, next_light, water.deep_temperature, *lives)


@compiled
def _grow_up(gains: np.ndarray, eggs: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    hatching, moult = np.zeros(eggs + 1, np.int64), np.zeros(eggs + 1, np.int64)
    development = np.zeros(eggs + 1)
    development[0] = C6
    for cohort in range(1, eggs + 1):
        step, c = cohort, 0.0
        for stage in range(C5):
            while c < stage + 1 and step < len(gains):
                c += gains[step, stage]  # Eq 10
                step += 1
            if stage == 0:
                hatching[cohort] = step
        moult[cohort], development[cohort] = step, c
    return hatching, moult, development


def staying_up(youth: Youth, p: Parameters) -> Path:
    """The path of cohorts that do not dive."""
    return _finish_c5(youth, youth.moult, youth.development, np.empty(0), p)


def diving(youth: Youth, p: Parameters) -> Path:
    """The path of cohorts that sink, rest until the exit cue, and rise (Eqs 11, 12, 16 and 18)."""
    metres_per_step = p.vertical_speed * p.time_step
    transit = int(np.ceil(p.winter_depth / metres_per_step))
    at_rest = youth.moult + transit + 1  # it takes a step to stop
    gain = rates.pace_at_depth(p) * rates.c5_development(youth.deep_temperature, p) * p.time_step
    if gain > 1 / NEVER:
        resting = np.ceil(np.maximum(WAKING - youth.development, 0) / gain)
        woken, c = at_rest + resting.astype(int), youth.development + resting * gain
        c += gain * (c < C6)  # and a step to start
    else:
        calls = np.flatnonzero(rates.light_wakes(youth.daylength, youth.next_daylength, p))
        woken, c = np.append(calls, NEVER)[np.searchsorted(calls, at_rest)], youth.development
    depth_shares = 1 - np.arange(transit) * metres_per_step / p.winter_depth
    return _finish_c5(youth, woken + 1, c, depth_shares, p)


def _finish_c5(
    youth: Youth, start: np.ndarray, c: np.ndarray, depth_shares: np.ndarray, p: Parameters
) -> Path:
    """Develop at the normal rate from `start`, first rising through these shares of the depth."""
    surfacing = start + len(depth_shares)
    moult, c = _develop(start, c, depth_shares, youth.temperature, youth.deep_temperature, p.record)
    ripening_steps = np.ceil((rates.ADULT - c) / (rates.RIPENING_RATE * p.time_step))
    return Path(surfacing, np.maximum(moult, surfacing), ripening_steps.astype(int))


@compiled
def _develop(
    start: np.ndarray,
    development: np.ndarray,
    depth_shares: np.ndarray,
    surface_temperature: np.ndarray,
    deep_temperature: float,
    p: Parameters,
) -> tuple[np.ndarray, np.ndarray]:
    moult, development = start.copy(), development.copy()
    for cohort in range(len(start)):
        step, c = start[cohort], development[cohort]
        while c < C6 and step < len(surface_temperature):
            temperature, risen = surface_temperature[step], step - start[cohort]
            if risen < len(depth_shares):
                share = depth_shares[risen]
                temperature = (1 - share) * temperature + share * deep_temperature
            c += rates.c5_development(temperature, p) * p.time_step
            step += 1
        moult[cohort], development[cohort] = step, c
    return moult, development


def entry(youth: Youth, p: Parameters) -> Entry:
    """Apply the entry cue."""
    cued = rates.dives(youth.daylength, youth.next_daylength, youth.food, p)
    ripens = rates.ripens(youth.food, p)
    dives = cued[np.minimum(youth.moult, len(cued)) - 1]
    dives[0] = False
    return Entry(dives, np.flatnonzero(ripens), np.cumsum(ripens) - ripens)


@equation
def _maturity(path: Path, cohort: int, cue: Entry) -> int:
    """The cohort's first step as an adult."""
    if path.ready[cohort] >= len(cue.ripened_before):
        return NEVER
    last = cue.ripened_before[path.ready[cohort]] + path.ripening_steps[cohort] - 1
    return cue.ripening[last] + 1 if last < len(cue.ripening) else NEVER


@compiled
def timetable(moult: np.ndarray, up: Path, down: Path, cue: Entry, p: Parameters) -> np.ndarray:
    """`MOVES` lines for each cohort, in order: its age in steps, and the pool that it joins."""
    moves = np.empty((len(moult) * MOVES, 2), np.int32)
    reserve_steps = int(np.ceil(p.reserve_days / p.time_step - 1e-9))
    for cohort in range(len(moult)):
        dives, line = cue.dives[cohort], cohort * MOVES
        mature = _maturity(down, cohort, cue) if dives else _maturity(up, cohort, cue)
        if cohort > 0:
            line = _note(moves, line, 0, IMMATURE)
        if dives:
            line = _note(moves, line, moult[cohort] + 1 - cohort, DORMANT)
        if dives or cohort == 0:  # the founders have just surfaced too
            surfacing = down.surfacing[cohort] if dives else 0
            spent = surfacing + reserve_steps
            between = STOCKED_ADULT if mature < spent else IMMATURE
            line = _note(moves, line, surfacing - cohort, STOCKED_IMMATURE)
            line = _note(moves, line, min(mature, spent) - cohort, between)
            mature = max(mature, spent)
        line = _note(moves, line, mature - cohort, ADULT)
        _note(moves, line, NEVER, ADULT)
    return moves


@equation
def _note(moves: np.ndarray, line: int, age: int, pool: int) -> int:
    moves[line, 0], moves[line, 1] = min(age, NEVER), pool
    return line + 1
