"""Coltrane as a plain NumPy transcription: the compiled model's oracle, and its benchmark baseline.

It shares only the parameters and the forcing with the library. All cohorts step together.
"""

import numpy as np

T0 = 5.0 * np.arange(74)


def integrate(p, forcing):
    """Every state, by time (rows) and cohort (columns), and the starting egg mass."""
    h, theta, i0 = p.time_step, p.size_exponent, p.ingestion
    t = h * np.arange(round(365 * (p.years + 1) / h) + 1)
    prey = forcing.chlorophyll_at(t)
    surface, deep = forcing.temperature_at(t), forcing.deep_temperature_at(t)
    ratio = (p.growth_q10 / p.development_q10) ** (forcing.temperature_at(range(366)).mean() / 10)
    adult = (1 - theta) * (1 - p.first_feeding) * p.growth_efficiency * ratio * i0
    egg = p.egg_scale * (adult / p.development_rate) ** (p.egg_exponent / (1 - theta))

    d, phi, r, ln_n = np.zeros((4, 74))
    s, a = np.full(74, egg), np.ones(74)
    rows = []
    for n, now in enumerate(t):
        born = now >= T0 - 1e-9
        sigma = prey[n] / (p.half_saturation + prey[n])
        temperature = np.where(a == 1, surface[n], deep[n])
        k = p.growth_q10 ** (temperature / 10) * s ** (theta - 1)
        feeding = d >= p.first_feeding
        u = p.development_rate * p.development_q10 ** (temperature / 10)
        u = u * np.where(feeding | p.eggs_need_food, a * sigma, 1)
        upkeep = p.metabolism * (p.diapause_metabolism + (1 - p.diapause_metabolism) * a)
        g = born * feeding * i0 * k * (a * p.assimilation * sigma - upkeep)
        fs = np.clip((1 - d) / (1 - p.first_storage + 1e-6), 0, 1) * (g > 0)
        stored = (1 - fs) * g * s * h
        spawning = (d >= 1) & (now >= p.first_egg_day) & (n < len(t) - 1)
        income = spawning * np.maximum(g, 0) * s
        room = p.assimilation * i0 * k * s - income
        capital = spawning * np.minimum(np.maximum(0, (r + stored) / h - income), room)
        rows.append((born, d, s, phi, r, np.exp(ln_n), income + capital))

        cap = p.reserve_cap
        c = 1 + (np.minimum(cap, phi / s) if p.cap_reserve_ratio else np.minimum(cap, phi) / s)
        critical = p.metabolism * (1 - p.diapause_metabolism) + np.maximum(c, 0) * p.mortality / i0
        ln_n = ln_n - born * a * p.mortality * k * h
        a = 1.0 - ((d > p.first_diapause) & (sigma < critical / p.assimilation))
        d, s = np.minimum(d + born * u * h, 1), s + fs * g * s * h
        phi, r = phi + stored, r + stored - (income + capital) * h
    return np.array(rows).transpose(1, 0, 2), egg


def cycle_fitness(p, forcing):
    """F1 and F1/2."""
    (_, d, s, phi, _, n, _), egg = integrate(p, forcing)
    dead = np.logical_or.accumulate(phi < -p.starvation_tolerance * s)
    fitness = np.where(dead, np.nan, (d >= 1) * phi * n / egg)
    birthdays = (np.round((T0 + 365 * years) / p.time_step).astype(int) for years in (1, 2))
    return [
        np.fmax.reduce(fitness[rows[rows < len(d)], np.arange(74)[rows < len(d)]])
        for rows in birthdays
    ]


def cohort_eggs(p, forcing):
    """Lifetime egg production of each cohort."""
    (_, d, s, _, r, n, e), _ = integrate(p, forcing)
    n = n * ~np.logical_or.accumulate(r < -p.starvation_tolerance * s)
    with np.errstate(invalid="ignore"):
        adult = ((s + r) * n * (d >= 1)).sum(0) / (n * (d >= 1)).sum(0)
    return np.nan_to_num((e * n).sum(0) * p.time_step / (p.egg_scale * adult**p.egg_exponent))
