"""The model as the paper states it: every cohort, every step.

`run` is compiled, and shares no equation with the library. `run_with` takes any equations.
"""

from types import SimpleNamespace

import numpy as np

from calanus.compiling import compiled

A = np.array([0.109, 0.168, 0.112, 0.047, 0.086, 0.091, 0.077, 0.067, 0.057, 0.021, 0.020])
P = np.array([0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8, 1.0, 0.8])


def run(water, p):
    """All animals, eggs and animals below the surface, at each step."""
    return _run(*_surface(water, p), water.deep_temperature, "DMI".index(p.strategy), p.record).T


def _surface(water, p):
    first, last = water.start_day * p.steps_per_day, p.years * len(water.food)
    return [np.resize(x, last + 1)[first:] for x in water[:3]]


def peak_abundance(water, p):
    return run(water, p)[0, -len(water.food) :].max()


@compiled
def _run(T, F, L, deep_temperature, strategy, p):
    is_d, is_i = strategy == 0, strategy == 2
    steps, dt = len(T) - 1, p.time_step
    n, c, z = np.zeros(steps + 1), np.zeros(steps + 1), np.zeros(steps + 1)
    speed, reserves = np.zeros(steps + 1), np.zeros(steps + 1)
    returning = np.zeros(steps + 1, np.bool_)
    n[0], c[0], reserves[0] = 100, 12, p.reserve_days
    history = np.zeros((steps, 3))
    for t in range(steps):
        total = adults = 0.0
        for a in range(t + 1):
            total += n[a]
            adults += n[a] * (c[a] >= 13)
            history[t, 1] += n[a] * (c[a] < 1)
            history[t, 2] += n[a] * (z[a] > 0)
        history[t, 0] = total
        n[t + 1] = 2.23 * F[t] ** 0.417 * adults * dt

        deep = np.exp(-p.background_mortality * dt)
        fed = np.exp(-(p.background_mortality + p.crowding * total) * dt)
        hungry = fed * min(F[t] / p.starvation_food, 1) ** dt
        early = [A[s] * max(T[t], 0) ** P[s] for s in range(11)]
        enters = L[t + 1] < L[t] < p.entry_daylength if is_d else F[t] < p.critical_food
        for a in range(t + 1):
            n[a] *= deep if z[a] > 0 else fed if reserves[a] > 1e-9 else hungry
            stage, rate = int(c[a]), 0.0
            if stage < 11:
                rate = early[stage]
            elif stage == 11 and speed[a] <= 0:
                share = z[a] / p.winter_depth
                local = min((1 - share) * T[t] + share * deep_temperature, 18)
                rate = 1 / (18.74 - 0.935 * local if local >= p.c5_break else 109.2 - 12.27 * local)
                if z[a] > 0 and speed[a] == 0:
                    rate *= p.dormant_development if is_i else 0
            elif stage == 12 and z[a] == 0 and (is_d or F[t] > p.critical_food):
                rate = 0.5

            next_c = c[a] + rate * dt
            next_z = min(max(z[a] + speed[a] * dt, 0), p.winter_depth)
            leaves = c[a] >= 11.8 if is_i else L[t + 1] > L[t] > p.exit_daylength
            if stage == 10 and next_c >= 11 and enters:
                speed[a] = p.vertical_speed
            elif z[a] == p.winter_depth and speed[a] > 0:
                speed[a] = 0
            elif z[a] == p.winter_depth and leaves:
                speed[a] = -p.vertical_speed
            elif z[a] == 0 and speed[a] < 0:
                speed[a] = 0
            returning[a] |= z[a] > 0
            reserves[a] -= dt
            if returning[a] and next_z == 0 and (next_c >= 12 or p.reserves_for_c5):
                returning[a], reserves[a] = False, p.reserve_days
            c[a], z[a] = next_c, next_z
    return history


def run_with(equations, water, p):
    """All animals, those below the surface, and then those in each stage, at each step."""
    eq, (T, F, L), dt = SimpleNamespace(**equations), _surface(water, p), p.time_step
    cohorts = np.zeros((6, len(T)))
    cohorts[:, 0] = 100, 12, 0, 0, p.reserve_days, 0
    history = []
    for t in range(len(T) - 1):
        n, c, z, speed, reserves, returning = cohorts[:, : t + 1]
        stage, deep, bottom = np.minimum(c, 13).astype(int), z > 0, z == p.winter_depth
        history.append([n.sum(), n[deep].sum(), *np.bincount(np.minimum(stage, 12), n, 13)])
        cohorts[0, t + 1] = eq.fecundity(F[t]) * n[stage == 13].sum() * dt
        hunger = eq.starvation(F[t], p) * (reserves < 1e-9)
        at_surface = eq.surface_mortality(hunger, eq.predation(n.sum(), p), p)
        n *= np.exp(-np.where(deep, eq.deep_mortality(p), at_surface) * dt)

        normal = eq.c5_development(eq.temperature_at_depth(z, T[t], water.deep_temperature, p), p)
        pace = np.select([speed > 0, deep & (speed == 0)], [0, eq.pace_at_depth(p)], 1)
        early = eq.early_development(T[t])[np.minimum(stage, 10)]
        by_stage = [early, pace * normal, eq.gonad_ripening(F[t], p) * ~deep]
        wakes = eq.light_wakes(L[t], L[t + 1], p) | eq.development_wakes(c, p)
        c += np.select([stage < 11, stage == 11, stage == 12], by_stage, 0) * dt
        z[:] = np.clip(z + speed * dt, 0, p.winter_depth)
        dives = (stage == 10) & (c >= 11) & eq.dives(L[t], L[t + 1], F[t], p)
        changes = [dives, bottom & (speed > 0), bottom & wakes, ~deep & (speed < 0)]
        speed[:] = np.select(changes, [p.vertical_speed, 0, -p.vertical_speed, 0], speed)
        returning[deep] = True
        stocked = (returning > 0) & (z == 0) & (c >= 12)
        reserves -= dt
        reserves[stocked], returning[stocked] = p.reserve_days, False
    return np.transpose(history)
