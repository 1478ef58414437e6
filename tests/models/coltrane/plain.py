"""Coltrane as a plain NumPy transcription: the compiled model's oracle, and its benchmark baseline.

It shares only the parameters and the forcing with the library. All cohorts step together, with no
short cut.
"""

import numpy as np

T0 = 5.0 * np.arange(74)


class Equations:
    """The paper's equations. Keywords put other functions in their place."""

    def __init__(self, **replaced):
        vars(self).update(replaced)

    def development_speed(self, d, a, sigma, qd, p):
        hungry = self.is_feeding(d, p) | p.eggs_need_food
        return p.development_rate * qd * np.where(hungry, a * sigma, 1)

    def warmth(self, t, q10):
        return np.exp(np.log(q10) * t / 10)

    def body_temperature(self, a, surface, deep):
        return np.where(a, surface, deep)

    def prey_saturation(self, prey, p):
        return 1 - p.half_saturation / (p.half_saturation + prey)

    def growth(self, fs, g, s):
        return fs * g * s, (1 - fs) * g * s

    def share_to_structure(self, d, g, p):
        return np.clip((1 - d) / (1 - p.first_storage + 1e-6), 0, 1) * (g > 0)

    def is_feeding(self, d, p):
        return ~(d < p.first_feeding)

    def net_gain(self, a, sigma, k, p):
        return p.assimilation * self.ingestion(a, sigma, k, p) - self.metabolism(a, k, p)

    def size_factor(self, s, p):
        return s**p.size_exponent / s

    def ingestion(self, a, sigma, k, p):
        return np.where(a, sigma * k * p.ingestion, 0)

    def metabolism(self, a, k, p):
        return np.where(a, 1, p.diapause_metabolism) * p.metabolism * k * p.ingestion

    def starved(self, r, s, p):
        return r / s < -p.starvation_tolerance

    def predation(self, a, k, p):
        return np.where(a, k * p.mortality, 0)

    def forages(self, d, sigma, critical, p):
        return ~((d > p.first_diapause) & (sigma < critical))

    def critical_saturation(self, phi, s, p):
        risk = self.carbon_at_risk(phi, s, p) * p.mortality / p.ingestion
        return (p.metabolism * (1 - p.diapause_metabolism) + risk) / p.assimilation

    def carbon_at_risk(self, phi, s, p):
        cap = p.reserve_cap
        ratio = np.minimum(cap, phi / s) if p.cap_reserve_ratio else np.minimum(cap, phi) / s
        return np.maximum(1 + ratio, 0)

    def is_spawning(self, d, t, p):
        return (d == 1) & (t >= p.first_egg_day)

    def egg_production(self, r, g, s, k, p):
        income = np.maximum(g, 0) * s
        return income, np.minimum(
            np.maximum(0, r / p.time_step - income), p.assimilation * p.ingestion * k * s - income
        )

    def egg_mass(self, adult, p):
        return np.exp(np.log(p.egg_scale) + p.egg_exponent * np.log(adult))

    def expected_adult_mass(self, t, p):
        ratio = self.warmth(t, p.growth_q10) / self.warmth(t, p.development_q10)
        root = (1 - p.size_exponent) * (1 - p.first_feeding) * p.growth_efficiency * ratio
        return (root * p.ingestion / p.development_rate) ** (1 / (1 - p.size_exponent))

    def egg_fitness(self, phi, n, egg):
        return phi * n / egg


PAPER = Equations()


def integrate(p, forcing, eq):
    """Every state, by time (rows) and cohort (columns), and the starting egg mass."""
    h = p.time_step
    t = h * np.arange(round(365 * (p.years + 1) / h) + 1)
    prey = forcing.chlorophyll_at(t)
    surface, deep = forcing.temperature_at(t), forcing.deep_temperature_at(t)
    egg = eq.egg_mass(eq.expected_adult_mass(forcing.temperature_at(range(366)).mean(), p), p)

    d, phi, r, ln_n = np.zeros((4, 74))
    s, a = np.full(74, egg), np.full(74, True)
    rows = []
    for n, now in enumerate(t):
        dt = h * (now >= T0 - 1e-9)  # time stands still until birth
        sigma = eq.prey_saturation(prey[n], p)
        temperature = eq.body_temperature(a, surface[n], deep[n])
        k = eq.warmth(temperature, p.growth_q10) * eq.size_factor(s, p)
        u = eq.development_speed(d, a, sigma, eq.warmth(temperature, p.development_q10), p)
        g = eq.is_feeding(d, p) * eq.net_gain(a, sigma, k, p)
        built, stored = eq.growth(eq.share_to_structure(d, g, p), g, s)
        spawning = eq.is_spawning(d, now, p) & (n < len(t) - 1)
        eggs = spawning * sum(eq.egg_production(r + stored * dt, g, s, k, p))
        rows.append((d, s, phi, r, np.exp(ln_n), eggs))

        ln_n = ln_n - eq.predation(a, k, p) * dt
        a = eq.forages(d, sigma, eq.critical_saturation(phi, s, p), p) | (dt == 0)
        d, s = np.minimum(d + u * dt, 1), s + built * dt
        phi, r = phi + stored * dt, r + (stored - eggs) * dt
    return np.array(rows).transpose(1, 0, 2), egg


def cycle_fitness(p, forcing, eq=PAPER):
    """F1 and F1/2."""
    (d, s, phi, _, n, _), egg = integrate(p, forcing, eq)
    dead = np.logical_or.accumulate(eq.starved(phi, s, p))
    fitness = np.where(dead, np.nan, (d >= 1) * eq.egg_fitness(phi, n, egg))
    birthdays = (np.round((T0 + 365 * years) / p.time_step).astype(int) for years in (1, 2))
    return [
        np.fmax.reduce(fitness[rows[rows < len(d)], np.arange(74)[rows < len(d)]])
        for rows in birthdays
    ]


def cohort_eggs(p, forcing, eq=PAPER):
    """Lifetime egg production of each cohort."""
    (d, s, _, r, n, e), _ = integrate(p, forcing, eq)
    n = n * ~np.logical_or.accumulate(eq.starved(r, s, p))
    with np.errstate(invalid="ignore"):
        adult = ((s + r) * n * (d >= 1)).sum(0) / (n * (d >= 1)).sum(0)
    return np.nan_to_num((e * n).sum(0) * p.time_step / eq.egg_mass(adult, p))
