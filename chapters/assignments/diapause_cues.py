# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: an alarm clock or an hourglass?
#
# *After Hind, Gurney, Heath & Bryant (2000). Read the chapter "What tells a copepod when to start and
# end diapause?" first.*
#
# A copepod in diapause at 600 m must be back at the surface for the spring bloom. It could wait for a cue
# such as daylength, which works like an alarm clock. Or it could develop slowly until a stage is complete,
# which works like an hourglass. You will code both mechanisms, find the cost of returning at the wrong
# time, and test them in a sea that is changing.
#
# **Objectives.** By the end you can:
#
# - turn a mortality rate into a chance of survival;
# - predict the date of return from latitude or from deep temperature;
# - build an environment of your own, and run a controlled experiment in it;
# - say when a cue that works today becomes a trap.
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
from calanus.models import diapause_cues

DAYS = np.arange(365)  # 1 January is day 0


def daylength(day, latitude):
    """Hours from sunrise to sunset, at a latitude in degrees north."""
    declination = np.radians(23.45) * np.sin(2 * np.pi * (285 + day) / 365)
    tilt = np.tan(np.radians(latitude)) * np.tan(declination)
    return 24 / np.pi * np.arccos(np.clip(-tilt, -1, 1))


# %% [markdown]
# ## Task 1. Mortality at the surface (2 points)
#
# At the surface an animal dies from background causes, from starvation or from predation (the paper's Eqs 5
# and 6):
#
# $$m = m_b + \max\left(0,\ \ln\frac{F_m}{F}\right) + \phi N$$
#
# Here $m_b$ = 0.01 d⁻¹, $F_m$ = 5 mg C m⁻³ and $\phi$ = 4.32 × 10⁻⁷ m² d⁻¹. Return $m$, per day, for
# food $F$ in mg C m⁻³ and a population $N$ per m². Make it work for an array of food too.


# %% answer=1
def surface_mortality(food, population):
    ### BEGIN SOLUTION
    return 0.01 + np.maximum(0, np.log(5 / food)) + 4.32e-7 * population
    ### END SOLUTION


# %% task=1 points=2
check("Mortality when hungry", surface_mortality(2.0, 0), 0.92629)
check("Mortality when fed and crowded", surface_mortality(50.0, 1e5), 0.0532)
check("Mortality for an array", surface_mortality(np.array([5.0, 9.0]), 0), [0.01, 0.01])
### BEGIN HIDDEN TESTS
food = np.array([0.5, 4.0, 300.0])
check("Mortality on three foods", surface_mortality(food, 3e4), [2.3255, 0.2461, 0.02296])
### END HIDDEN TESTS

# %% [markdown]
# ## Task 2. The hourglass: slow development (2 points)
#
# Under the paper's strategy I, a new C5 sinks at 15 m d⁻¹ without developing. At depth it develops at
# a share $\Gamma$ (`pace`) of the normal rate. When 80 % of the stage is done it rises, at 15 m d⁻¹ again.
# At the normal rate the whole stage takes, in days (Eq 3):
#
# $$D = \begin{cases} 109.2 - 12.27\,T & T < 8\ °\mathrm{C} \\ 18.74 - 0.935\,T & \text{otherwise} \end{cases}$$
#
# Return the number of days from leaving the surface to reaching it again, for one deep temperature and a
# depth in m.


# %% answer=2
def days_away(deep_temperature, pace, depth):
    ### BEGIN SOLUTION
    if deep_temperature < 8:
        stage_days = 109.2 - 12.27 * deep_temperature
    else:
        stage_days = 18.74 - 0.935 * deep_temperature
    return 2 * depth / 15 + 0.8 * stage_days / pace
    ### END SOLUTION


# %% task=2 points=2
check("Days away in the Norwegian Sea", days_away(1, 0.5, 600), 235.09)
check("Days away in a warm basin", days_away(10, 0.5, 60), 23.024)
### BEGIN HIDDEN TESTS
check("Days away in a fjord", days_away(6, 0.25, 300), 153.86)
check("Days away at 8.5 °C", days_away(8.5, 0.1, 150), 106.34)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 3. The alarm clock: daylength (3 points)
#
# Under strategies D and M, animals in diapause rise when the days are lengthening *and* are longer than $L_X$
# hours. Return the first of `DAYS` on which both hold, or `np.nan` if there is none. A day counts as
# lengthening if the next one is longer. Use `daylength`, from the first cell.


# %% answer=3
def alarm_day(latitude, exit_daylength):
    ### BEGIN SOLUTION
    today, tomorrow = daylength(DAYS, latitude), daylength(DAYS + 1, latitude)
    ringing = DAYS[(tomorrow > today) & (today > exit_daylength)]
    return ringing[0] if len(ringing) else np.nan
    ### END SOLUTION


# %% task=3 points=3
check("The exit day for 14 hours at 60° N", alarm_day(60, 14), 102)
check("The exit day for 14 hours at 60° S", alarm_day(-60, 14), 285)
check("The exit day for 16 hours at 40° N", alarm_day(40, 16), np.nan)
### BEGIN HIDDEN TESTS
check("The exit day in the Arctic", alarm_day(75, 9), 66)
check("The exit day in the south", alarm_day(-45, 13), 282)
check("The exit day if the daylength is never reached", alarm_day(10, 13.5), np.nan)
### END HIDDEN TESTS

# %% [markdown]
# Which exit daylength ends diapause on the same day at every latitude, and why?

# %%
latitudes = np.arange(45, 76)
for hours in 10, 12, 14, 16:
    plt.plot(latitudes, [alarm_day(each, hours) for each in latitudes], label=f"{hours} h")
plt.gca().set(xlabel="Latitude (° N)", ylabel="Day on which diapause ends")
plt.legend(title="Exit daylength")
plt.show()

# %% [markdown]
# ## Task 4. Survival through the winter (3 points)
#
# Follow one animal from its descent to the next bloom. `food` holds the surface food on each of those
# days. The animal passes through three phases:
#
# | Phase | Lasts | Daily mortality |
# |:--|:--|:--|
# | At depth | the first `days_down` days | $m_b$ |
# | At the surface, on its reserves | the next `reserve_days` days | $m_b + \phi N$ |
# | At the surface, with no reserves | the remaining days | $m$ from Task 1 |
#
# A day with mortality $m$ is survived with chance $e^{-m}$. Return the chance of surviving all the days in
# `food`. The bloom may come before a phase is over.


# %% answer=4
def winter_survival(food, days_down, reserve_days, population):
    ### BEGIN SOLUTION
    survival = 1.0
    for day, today in enumerate(food):
        if day < days_down:
            mortality = 0.01
        elif day < days_down + reserve_days:
            mortality = 0.01 + 4.32e-7 * population
        else:
            mortality = surface_mortality(today, population)
        survival *= np.exp(-mortality)
    return survival
    ### END SOLUTION


# %% task=4 points=3
lean = np.full(20, 3.0)
check("Survival in diapause throughout", winter_survival(lean, 25, 0, 1e5), 0.81873, rtol=1e-4)
check("Survival after returning ten days early", winter_survival(lean, 10, 5, 1e5), 0.041332)
### BEGIN HIDDEN TESTS
thawing = np.linspace(1, 6, 60)
check("Survival as food returns", winter_survival(thawing, 20, 12, 2e4), 0.038843)
check("Survival on reserves", winter_survival(thawing, 45, 30, 5e4), 0.39693)
### END HIDDEN TESTS

# %% [markdown]
# Suppose that the bloom comes 250 days after the descent. The plot combines your answers to Tasks 2 and 4.

# %%
deep = np.linspace(0, 6, 25)
away = [round(float(days_away(each, 0.5, 600))) for each in deep]
for winter_food in 8.0, 4.0, 2.0:
    winter = np.full(250, winter_food)
    chances = [winter_survival(winter, days, 30, 1e4) for days in away]
    plt.semilogy(deep, chances, label=f"{winter_food:g} mg C m⁻³")
plt.gca().set(
    xlabel="Deep temperature (°C)", ylabel="Chance of surviving to the bloom", ylim=(1e-8, 1)
)
plt.legend(title="Winter food")
plt.show()

# %% [markdown]
# ## Task 5. Move the bloom (3 points)
#
# Now use the whole population model. `sea` should return a `Forcing` (see `help(Forcing)`) with:
#
# - a value for each of `DAYS`, a latitude of 62° N and a surface that is always at 8 °C;
# - 3 mg m⁻³ of chlorophyll for 90 days from `bloom_start`, and `winter_chlorophyll` on all other days;
# - the given deep temperature.
#
# `diapause_cues.run("mike", forcing=water, strategy="M")` runs five years with such a forcing, with diapause
# at 600 m. `onsets` should return the result `spawning_onset_day` for each day in
# `bloom_starts`. Leave the other arguments of `sea` at their defaults.


# %% answer=5
def sea(bloom_start=120, winter_chlorophyll=0.2, deep_temperature=2.0):
    ### BEGIN SOLUTION
    blooming = (DAYS - bloom_start) % 365 < 90
    return Forcing(
        day=DAYS,
        temperature=8,
        chlorophyll=np.where(blooming, 3, winter_chlorophyll),
        deep_temperature=deep_temperature,
        latitude=62,
    )
    ### END SOLUTION


def onsets(strategy, bloom_starts):
    ### BEGIN SOLUTION
    runs = [diapause_cues.run("mike", forcing=sea(day), strategy=strategy) for day in bloom_starts]
    return [float(run.spawning_onset_day) for run in runs]
    ### END SOLUTION


# %% task=5 points=3
check(
    "Chlorophyll at the start and end of the bloom",
    sea(100).chlorophyll_at([99, 100, 189, 190]),
    [0.2, 3, 3, 0.2],
)
check("The given deep temperature", sea(deep_temperature=4).deep_temperature_at(0), 4)
assert sea().latitude == 62, "Give the Forcing its latitude: daylength depends on it."
check("Onsets under strategy I", onsets("I", [100, 140]), [101, 141], atol=5)
### BEGIN HIDDEN TESTS
check("Winter chlorophyll", sea(70, 0.07).chlorophyll_at([10, 75, 200]), [0.07, 3, 0.07])
check("Surface temperature", sea().temperature_at(30), 8)
for cue in "MI":
    expected = [
        diapause_cues.run("mike", forcing=sea(d), strategy=cue).spawning_onset_day
        for d in (105, 155)
    ]
    check(f"Onsets under strategy {cue}", onsets(cue, [105, 155]), expected)
### END HIDDEN TESTS

# %%
starts = np.arange(100, 171, 10)
plt.plot(starts, onsets("M", starts), "o-", label="M: diapause ends at a 12-hour day")
plt.plot(starts, onsets("I", starts), "s-", label="I: slow development")
plt.gca().set(xlabel="First day of the bloom", ylabel="First day of spawning")
plt.legend()
plt.show()

# %% [markdown]
# ## Task 6. Warm the deep water (3 points)
#
# The chapter holds each site's deep water fixed. Warm it, under strategy I, with the bloom on day 120.
# For each deep temperature, find the day on which the result `leaving_dormancy` is greatest, and the
# result `peak_abundance`. Return two lists: the days, and the abundances. The model counts
# each mg of chlorophyll as 40 mg C of food.


# %% answer=6
def deep_warming(deep_temperatures, winter_chlorophyll):
    ### BEGIN SOLUTION
    waters = [sea(120, winter_chlorophyll, each) for each in deep_temperatures]
    runs = [diapause_cues.run("mike", forcing=water, strategy="I") for water in waters]
    days = [float(run.leaving_dormancy.idxmax("day")) for run in runs]
    return days, [float(run.peak_abundance) for run in runs]
    ### END SOLUTION


# %% task=6 points=3
days, abundances = deep_warming([1, 3], 0.2)
assert len(days) == len(abundances) == 2, (
    "Return two lists, each with a value for each temperature."
)
assert max(days) < 365 < min(abundances), (
    "Return the days first, and the day of the peak, not its height."
)
check("Days by which 2 °C advances the return", days[0] - days[1], 39, atol=8)
### BEGIN HIDDEN TESTS
runs = [diapause_cues.run("mike", forcing=sea(120, 0.12, each)) for each in (0.5, 2.5)]
days, abundances = deep_warming([0.5, 2.5], 0.12)
check("Days of return", days, [run.leaving_dormancy.idxmax("day") for run in runs], atol=1)
check("Peak abundances", abundances, [run.peak_abundance for run in runs])
### END HIDDEN TESTS

# %%
deep = np.arange(0, 5.1, 0.5)
fig, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
for chlorophyll in 0.2, 0.1, 0.05:
    days, abundances = deep_warming(deep, chlorophyll)
    left.plot(deep, days, "o-")
    right.plot(deep, abundances, "o-", label=f"{40 * chlorophyll:g} mg C m⁻³")
left.set(xlabel="Deep temperature (°C)", ylabel="Day on which most return")
right.set(xlabel="Deep temperature (°C)", ylabel="Peak abundance (m⁻²)")
right.legend(title="Winter food")
plt.show()

# %% [markdown]
# ## Question 1 (2 points)
#
# Under strategy I, spawning follows the bloom almost day for day. Does that show that slow development
# predicts the bloom? And why does strategy M fall behind when the bloom is early? Answer in about 100
# words.

# %% [markdown] question=1 points=2
# **Marking guide.**
#
# - 1 point: no. Gonads ripen only once food passes a threshold, so animals that are already waiting at the
#   surface spawn when the bloom comes, whenever they returned. The onset tests that rule, not the timing of
#   diapause.
# - 1 point: a 12-hour day ends diapause at the equinox whatever the food, and the ascent from 600 m takes
#   40 days. So these animals cannot spawn before about day 120.

# %% [markdown]
# ## Question 2 (2 points)
#
# By how many days does each degree advance the return? Derive the number from Task 2, and compare it
# with Task 6. Then explain why warming is harmless in one sea and fatal in another, and name one thing
# that you would measure before predicting the fate of a real population. Answer in about 150 words.

# %% [markdown] question=2 points=2
# **Marking guide.**
#
# - 1 point: 0.8 × 12.27 / 0.5 is about 20 days for each degree, and the population model gives the same slope.
# - 1 point: an early return costs little while winter food is above $F_m$. Below it, reserves cover 30
#   days and survival then falls exponentially. Good things to measure are winter food, the reserves of
#   returning animals, or whether the pace at depth really follows temperature.
