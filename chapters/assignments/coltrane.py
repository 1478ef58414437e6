# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: one energy budget, many copepods
#
# *After Banas, Møller, Nielsen & Eisner (2016). Read the chapter "Which life cycles can an ocean sustain?"
# first.*
#
# The Coltrane model has no parameter for the size of an adult. An adult's size is the mass that it has
# gained when its development ends. You will simulate a copepod's growth in this way, see why warm water
# makes it small, and then ask the full model about an ocean that the paper never tried.
#
# **Objectives.** By the end you can:
#
# - code an energy budget that scales with size and temperature;
# - integrate growth and survival through a life;
# - measure the temperature-size rule;
# - change the timing of food while keeping its amount constant, and tell a plastic response from an
#   adaptive one.
#
# **How to work.** Allow two hours. Replace each `raise NotImplementedError()` with your code, and then run
# the cell of checks below it. If that cell shows no error, your answer passed. If a check fails, it says what
# is probably wrong. Grading adds more checks with other inputs, and each check that passes earns part of the
# task's points. You may add cells, but do not rename the functions. Before you hand in this file, restart
# the kernel and run every cell. The notebook needs only `calanus[lab]`. A model takes a few seconds to
# compile when you first run it.

# %%
import matplotlib.pyplot as plt
import numpy as np

from calanus.course import check
from calanus.forcing import Forcing
from calanus.models import coltrane

DAYS = np.arange(365)  # 1 January is day 0

# %% [markdown]
# ## Task 1. The energy budget (2 points)
#
# An animal of structural mass $S$ (µg C) gains, for each unit of that mass and each day (Eqs 9–13),
#
# $$G = I_0\,Q_g^{T/10}\,S^{\theta-1} \left[ a\,r_a\,\sigma - r_m \left(r_b + (1 - r_b)\,a\right) \right],
# \qquad \sigma = \frac{P}{K_s + P}$$
#
# Prey $P$ is in mg chl m⁻³. The switch $a$ is 1 for an active animal and 0 in diapause. Return $G$.
#
# | $I_0$ | $Q_g$ | $\theta$ | $r_a$ | $r_m$ | $r_b$ | $K_s$ |
# |--|--|--|--|--|--|--|
# | 0.4 d⁻¹ | 2.5 | 0.7 | 0.67 | 0.136 | 0.25 | 1 mg chl m⁻³ |


# %% answer=1
def gain(prey, temperature, mass, active):
    ### BEGIN SOLUTION
    pace = 2.5 ** (temperature / 10) * mass ** (0.7 - 1)
    assimilated = active * 0.67 * prey / (1 + prey)
    return 0.4 * pace * (assimilated - 0.136 * (0.25 + 0.75 * active))
    ### END SOLUTION


# %% task=1 points=2
check("Gain at 0 °C and 1 µg C", gain(1, 0, 1, 1), 0.0796)
check("Gain at 5 °C and 100 µg C", gain(4, 5, 100, 1), 0.063546)
check("Gain in diapause", gain(4, 0, 1, 0), -0.0136)
### BEGIN HIDDEN TESTS
check("Gain of a large animal with little food", gain(0.1, -1.5, 900, 1), -0.0034016)
check("Gain in diapause in warm water", gain(7, 9, 40, 0), -0.010258)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 2. When is it worth staying active? (2 points)
#
# An animal with few reserves does better in diapause when the saturation $\sigma$ is below (Eq 23)
#
# $$\sigma_\mathrm{crit} = \frac{r_m (1 - r_b) + m_0 / I_0}{r_a}$$
#
# where $m_0$ is the mortality of an active animal of 1 µg C at 0 °C. An observer measures chlorophyll, not
# $\sigma$. Return the prey concentration at which $\sigma = \sigma_\mathrm{crit}$, or `np.inf` if no
# amount of prey is worth the risk.


# %% answer=2
def waking_prey(mortality, half_saturation):
    ### BEGIN SOLUTION
    critical = (0.136 * (1 - 0.25) + mortality / 0.4) / 0.67
    return half_saturation * critical / (1 - critical) if critical < 1 else np.inf
    ### END SOLUTION


# %% task=2 points=2
check("Prey at the paper's mortality", waking_prey(0.08, 3), 2.462)
check("Prey at a very high mortality", waking_prey(0.3, 1), np.inf)
### BEGIN HIDDEN TESTS
check("Prey with no predators", waking_prey(0, 0.5), 0.089789)
check("Prey with many predators", waking_prey(0.2, 2), 17.706)
check("Prey with too many predators", waking_prey(0.23, 2), np.inf)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 3. Grow a copepod (4 points)
#
# Build a simpler Coltrane: constant temperature and prey, no diapause, and all gain turned into structure.
# Start at first feeding, with development $D$ = 0.1, mass $S$ = 0.3 µg C and survival $N$ = 1. Stop at $D$
# = 1.
#
# $$\frac{dD}{dt} = u_0\,Q_d^{T/10}\,\sigma \qquad \frac{dS}{dt} = G\,S \qquad
# \frac{d \ln N}{dt} = -m_0\,Q_g^{T/10}\,S^{\theta-1}$$
#
# Take $Q_d$ = 3 and $m_0$ = 0.08 d⁻¹; $u_0$ is `development_rate`. Return the days taken, the adult mass
# and the survival, each to 2 %. Euler's method is good enough, if halving your time step changes the
# results little.


# %% answer=3
def grow_up(prey, temperature, development_rate):
    ### BEGIN SOLUTION
    days = 0.9 / (development_rate * 3 ** (temperature / 10) * prey / (1 + prey))
    steps = 5000
    mass, log_survival = 0.3, 0.0
    for _ in range(steps):
        log_survival -= 0.08 * 2.5 ** (temperature / 10) * mass**-0.3 * days / steps
        mass += gain(prey, temperature, mass, 1) * mass * days / steps
    return days, mass, np.exp(log_survival)
    ### END SOLUTION


# %% task=3 points=4
days, mass, survival = grow_up(4, 5, 0.007)
check("Days to adulthood", days, 92.788, rtol=0.02)
check("Adult mass", mass, 915.25, rtol=0.02)
check("Survival to adulthood", survival, 0.018012, rtol=0.02)
### BEGIN HIDDEN TESTS
check("A slow life in the cold", grow_up(9, -1, 0.005), [223.22, 4071, 0.016864], rtol=0.05)
check("A fast life on little food", grow_up(1.5, 10, 0.01), [50, 172.08, 0.0083965], rtol=0.05)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 4. The temperature-size rule (2 points)
#
# Ecologists report how adult mass changes in per cent for each degree. Fit a straight line to $\ln$(mass)
# against temperature, as with `np.polyfit`, and from its slope $b$ return $100\,(e^b - 1)$. Leave out any
# mass that is NaN, which is how the library marks a life cycle that fails.


# %% answer=4
def percent_per_degree(temperatures, masses):
    ### BEGIN SOLUTION
    temperatures, masses = np.asarray(temperatures), np.asarray(masses)
    known = ~np.isnan(masses)
    slope, _ = np.polyfit(temperatures[known], np.log(masses[known]), 1)
    return 100 * (np.exp(slope) - 1)
    ### END SOLUTION


# %% task=4 points=2
warmth = np.array([0.0, 1, 2])
check("A tenth less each degree", percent_per_degree(warmth, np.array([100, 90, 81])), -10)
check(
    "A tenth less each degree, with one mass missing",
    percent_per_degree(warmth, np.array([100, np.nan, 81])),
    -10,
)
### BEGIN HIDDEN TESTS
warmth, masses = np.array([-1.0, 2, 3, 7, 12]), np.array([np.nan, 310, 330, 220, 190])
check("Scattered masses", percent_per_degree(warmth, masses), -5.4397)
### END HIDDEN TESTS

# %%
warmth = np.arange(0.0, 11, 2)
yours = np.array([grow_up(8, each, 0.007)[1] for each in warmth])
runs = [coltrane.run("global", surface_temperature=each, bloom_width=70) for each in warmth]
full = np.array([float(run.structure_one_year) for run in runs])
for label, masses in ("Your model", yours), ("Coltrane", full):
    slope = percent_per_degree(warmth, masses)
    plt.semilogy(warmth, masses, "o-", label=f"{label}: {slope:.1f} % per °C")
plt.gca().set(xlabel="Temperature (°C)", ylabel="Adult structure (µg C)")
plt.legend()
plt.show()

# %% [markdown]
# ## Task 5. Split the bloom (3 points)
#
# The paper describes an ocean's food by the length of the productive season. Many seas have that season in
# two parts, spring and autumn. Does it matter? `two_blooms` should return a `Forcing` (see `help(Forcing)`)
# with:
#
# - a value for each of `DAYS`, a constant surface temperature, and a deep temperature of 1 °C;
# - 8 mg m⁻³ of chlorophyll on days 100 to 159, and for 60 days more after a pause of `gap` days;
# - 0.1 mg m⁻³ on all other days.
#
# `split_fitness` should run `coltrane.run("global", forcing=...)` for each gap, and return the results
# `fitness_one_year`, in eggs per egg. That result is NaN where no cohort lives for a year, and you should
# then give 0.


# %% answer=5
def two_blooms(gap, temperature):
    ### BEGIN SOLUTION
    blooming = np.isin(DAYS, [*range(100, 160), *range(160 + gap, 220 + gap)])
    chlorophyll = np.where(blooming, 8, 0.1)
    return Forcing(day=DAYS, temperature=temperature, chlorophyll=chlorophyll, deep_temperature=1)
    ### END SOLUTION


def split_fitness(gaps, temperature):
    ### BEGIN SOLUTION
    runs = [coltrane.run("global", forcing=two_blooms(gap, temperature)) for gap in gaps]
    return np.nan_to_num([float(run.fitness_one_year) for run in runs])
    ### END SOLUTION


# %% task=5 points=3
water = two_blooms(30, 4)
check("Days of bloom", np.sum(water.chlorophyll > 1), 120)
check(
    "Chlorophyll before and after the pause",
    water.chlorophyll_at([159, 160, 189, 190]),
    [8, 0.1, 0.1, 8],
)
check("Deep temperature", water.deep_temperature_at(0), 1)
fitness = split_fitness([0, 120], 2)
assert not np.isnan(fitness).any(), "Give 0 where the library gives NaN."
assert fitness[0] > 1 > fitness[1], "At 2 °C one long bloom is viable, and two far apart are not."
### BEGIN HIDDEN TESTS
water = two_blooms(75, 3)
check("The second bloom", water.chlorophyll_at([99, 234, 235, 294, 295]), [0.1, 0.1, 8, 8, 0.1])
check("Surface temperature", water.temperature_at(200), 3)
for warmth in 1, 7:
    runs = [coltrane.run("global", forcing=two_blooms(gap, warmth)) for gap in (10, 130)]
    expected = [run.fitness_one_year.fillna(0) for run in runs]
    check(f"Fitness at {warmth} °C", split_fitness([10, 130], warmth), expected)
### END HIDDEN TESTS

# %% [markdown]
# The right-hand panel follows the cohort born on day 95 through a long pause. Its line ends if it starves.

# %%
gaps = np.arange(0, 141, 10)
fig, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
for warmth in 2, 6:
    left.plot(gaps, split_fitness(gaps, warmth), "o-", label=f"{warmth} °C")
    lives = coltrane.lives("global", forcing=two_blooms(120, warmth))
    cohort = lives.sel(spawning_day=95, time=slice(95, 285))
    right.plot(cohort.time, cohort.potential / cohort.structure)
left.axhline(1, color="grey", linestyle=":")
left.set(xlabel="Pause between the blooms (days)", ylabel="Fitness (eggs per egg)")
right.axvspan(160, 280, color="grey", alpha=0.15)
right.set(xlabel="Day", ylabel="Reserves over structure")
left.legend()
plt.show()

# %% [markdown]
# ## Task 6. Let the animal adapt (3 points)
#
# So far every animal had the same $u_0$. Let selection choose it. In one unbroken bloom (`gap` = 0), run each
# of `rates` as the setting `development_rate`. Return the rate with the highest `fitness_one_year`, and
# that run's `structure_one_year`. Some rates will give NaN.


# %% answer=6
def fittest(rates, temperature):
    ### BEGIN SOLUTION
    water = two_blooms(0, temperature)
    runs = [coltrane.run("global", forcing=water, development_rate=rate) for rate in rates]
    best = np.nanargmax([float(run.fitness_one_year) for run in runs])
    return rates[best], float(runs[best].structure_one_year)
    ### END SOLUTION


# %% task=6 points=3
rate, structure = fittest([0.004, 0.007, 0.01], 0)
check("The fittest rate at 0 °C", rate, 0.01)
check("The structure of the fittest adult", structure, 110, rtol=0.2)
### BEGIN HIDDEN TESTS
rates, water = [0.002, 0.012, 0.007, 0.005], two_blooms(0, 4)
runs = {each: coltrane.run("global", forcing=water, u0=each) for each in rates}
best = max(runs, key=lambda each: float(runs[each].fitness_one_year.fillna(0)))
check("The fittest at 4 °C", fittest(rates, 4), [best, runs[best].structure_one_year])
### END HIDDEN TESTS

# %%
warmth = np.arange(0.0, 9, 2)
adapted = [fittest(np.linspace(0.003, 0.012, 19), each) for each in warmth]
for each, (rate, structure) in zip(warmth, adapted, strict=True):
    print(f"{each:.0f} °C: u0 = {rate:.4f} per day, and an adult of {structure:.0f} µg C")
print(f"{percent_per_degree(warmth, np.array(adapted)[:, 1]):+.0f} % per °C")

# %% [markdown]
# ## Question 1 (2 points)
#
# The two blooms together always hold the same amount of food. Explain why a long pause is fatal at 2 °C and
# harmless at 6 °C. What does that mean for a map of habitat that is drawn from the length of the season
# alone? Answer in about 100 words.

# %% [markdown] question=1 points=2
# **Marking guide.**
#
# - 1 point: in the cold, one bloom takes a cohort only just into the stages that store lipid. It meets the
#   pause with small reserves, and starves. In warmer water it has developed further and stored more lipid,
#   and spends the pause in diapause.
# - 1 point: the total length of the season is enough only while each part is long compared with
#   development. Such a map would overrate cold seas whose food comes in separate pulses.

# %% [markdown]
# ## Question 2 (2 points)
#
# Warmer water makes the adults smaller in Task 4, but larger in Task 6. Explain both. Then give one reason why
# Task 6 may be a poor forecast for a warming sea. Answer in about 150 words.

# %% [markdown] question=2 points=2
# **Marking guide.**
#
# - 1 point for both halves. With $u_0$ fixed, development speeds up more than growth ($Q_d > Q_g$), so the
#   adult is smaller. With $u_0$ free, the best one-year animal uses the whole season to mature; warmth lets
#   a slower developer do that, and it grows faster meanwhile.
# - 1 point for a sound reason. Best: we allowed only one generation a year, and in warm water a small, fast
#   animal with several does better (see `fitness_per_year`). Also: evolution or replacement takes time,
#   blooms will change too, or fish prefer large prey.
