# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: to feed or to hide?
#
# *After Fiksen & Carlotti (1998). Read the chapter "When should a copepod risk its life to eat?" first.*
#
# Surface water has both food and predatory fish, and deep water has neither. An animal's best choice today
# depends on what its fat reserves will be worth tomorrow, so the problem is solved backward from the last
# day. You will write such a dynamic programme, test it by running it forward, and then ask the full model
# what matters most to a population.
#
# **Objectives.** By the end you can:
#
# - calculate the gain and the risk of a visit to the surface;
# - solve a problem of state-dependent choice by backward iteration;
# - check a policy by projecting a population that follows it;
# - compute elasticities, and say what they do and do not show.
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
from calanus.models import life_history

# %% [markdown]
# ## Task 1. The gain from feeding (2 points)
#
# A C5 with a soma (its structural mass) of $x$ µg C, in food $\phi$ (µg C l⁻¹) at $T$ °C, eats each day
# (the paper's Table 1)
#
# $$I = 1.3 \times 0.75 \times f \times 0.4 \times 1.096^T \times x^{0.7}$$
#
# The share $f$ of the full ration is 0 up to $\phi$ = 50, rises in a straight line to 1 at $\phi$ = 200,
# and stays there. The animal assimilates 70 % of what it eats, and spends 2 % of what it eats on feeding.
# Its basal metabolism costs 4 % of its soma a day. Return its net gain in µg C d⁻¹.


# %% answer=1
def daily_gain(soma, food, temperature):
    ### BEGIN SOLUTION
    fed = np.clip((food - 50) / (200 - 50), 0, 1)
    eaten = 1.3 * 0.75 * fed * 0.4 * 1.096**temperature * soma**0.7
    return (0.7 - 0.02) * eaten - 0.04 * soma
    ### END SOLUTION


# %% task=1 points=2
check("Gain on a full ration", daily_gain(60, 200, 10), 9.2516)
check("Gain in a bloom", daily_gain(60, 500, 10), 9.2516)
check("Gain in winter", daily_gain(60, 20, 10), -2.4)
### BEGIN HIDDEN TESTS
gains = [daily_gain(95, food, 4) for food in (0, 110, 900)]
check("Gains of a large C5 in the cold", gains, [-3.8, -0.090783, 5.473])
### END HIDDEN TESTS

# %% [markdown]
# ## Task 2. The risk of predation (2 points)
#
# Fish hunt by sight, and most in summer. On day $d$, at hour $h$ after midnight, the death rate *per day* is
#
# $$\mu = m \left(1 + \sin\frac{\pi d}{361}\right) \left(0.5 + \sin\frac{\pi h}{24}\right)$$
#
# where $m$ is the habitat's base risk. Return the chance of surviving from `first_hour` to `last_hour` of
# one day, which is $e^{-\int \mu\,dt}$ with $t$ in days. Integrate by hand, or numerically to 0.5 %:
# a plain sum needs steps of about a minute.


# %% answer=2
def survival(base_risk, day, first_hour, last_hour):
    ### BEGIN SOLUTION
    light = 24 / np.pi * (np.cos(np.pi * first_hour / 24) - np.cos(np.pi * last_hour / 24))
    exposure = (0.5 * (last_hour - first_hour) + light) / 24
    return np.exp(-base_risk * (1 + np.sin(np.pi * day / 361)) * exposure)
    ### END SOLUTION


# %% task=2 points=2
check("Deaths in a summer's day", 1 - survival(0.04, 180, 0, 24), 0.086918, rtol=0.005)
check("Deaths before 04:00", 1 - survival(0.04, 180, 0, 4), 0.010028, rtol=0.005)
### BEGIN HIDDEN TESTS
check("Deaths around noon", 1 - survival(0.3, 40, 9, 16), 0.15778, rtol=0.01)
check("Deaths in an evening", 1 - survival(0.02, 300, 18, 24), 0.0065527, rtol=0.01)
### END HIDDEN TESTS

# %%
for first, last in (0, 4), (10, 14):
    gained = daily_gain(60, 200, 10) * (last - first) / 24
    died = 1 - survival(0.04, 180, first, last)
    print(f"{first:02}:00 to {last:02}:00: {gained:.2f} µg C, for a {died:.1%} chance of death")

# %% [markdown]
# ## Task 3. One step of backward iteration (3 points)
#
# This model is small enough for you to write yourself. An animal has 0, 1, 2, … units of fat, up to a
# maximum. At 0 it is dead. Each day it makes one choice:
#
# | Choice | Killed | If it is not killed |
# |:--|:--|:--|
# | Hide | never | loses 1 unit |
# | Feed | with chance `risk` | gains 2 units, up to the maximum, with chance `success`; otherwise loses 1 |
#
# `future[i]` is the fitness of an animal with `i` units tomorrow. The maximum is the array's last index,
# and `future[0]` is 0. Today's fitness is the greater of the two choices' expected fitnesses.
#
# Return two arrays as long as `future`: today's fitness, and whether to feed. Dead animals have fitness 0
# and do not feed. If the two choices are equally good, the animal hides. Do not change `future`.


# %% answer=3
def step_back(future, risk, success):
    ### BEGIN SOLUTION
    ceiling = len(future) - 1
    fitness, feeds = np.zeros(ceiling + 1), np.zeros(ceiling + 1, dtype=bool)
    for fat in range(1, ceiling + 1):
        hide = future[fat - 1]
        feed = (1 - risk) * (success * future[min(fat + 2, ceiling)] + (1 - success) * hide)
        fitness[fat], feeds[fat] = max(hide, feed), feed > hide
    return fitness, feeds
    ### END SOLUTION


# %% task=3 points=3
tomorrow = np.array([0.0, 1, 1, 1])
fitness, feeds = step_back(tomorrow, 0.1, 0.5)
assert list(tomorrow) == [0, 1, 1, 1], "Your function changed `future`."
check("Fitness when only survival counts", fitness, [0, 0.45, 1, 1])
check("Who feeds", feeds, [False, True, False, False])
check("Fitness when fat counts", step_back(np.arange(4.0), 0.1, 0.5)[0], [0, 1.35, 1.8, 2.25])
### BEGIN HIDDEN TESTS
fitness, feeds = step_back(np.array([0, 0.1, 0.2, 1.5, 1.9, 2.0]), 0.2, 0.7)
check("Fitness for an S-shaped future", fitness, [0, 0.84, 1.088, 1.168, 1.5, 1.9])
check("Who feeds for an S-shaped future", feeds, [False, True, True, True, False, False])
check("Who feeds in a tie", step_back(np.array([0.0, 1, 1]), 0, 0.5)[1], [False, True, False])
### END HIDDEN TESTS

# %% [markdown]
# ## Task 4. A whole season (3 points)
#
# `risks` and `successes` have a value for each day of a season, and `final` is the fitness of each state when
# it is over. Work back from the last day to the first. Return the fitness of each state at the start, and
# the policy: an array with a row for each day, in calendar order, that says which states feed.


# %% answer=4
def best_policy(final, risks, successes):
    ### BEGIN SOLUTION
    fitness, policy = final, np.zeros((len(risks), len(final)), dtype=bool)
    for day in reversed(range(len(risks))):
        fitness, policy[day] = step_back(fitness, risks[day], successes[day])
    return fitness, policy
    ### END SOLUTION


# %% task=4 points=3
alive = np.array([0.0, 1, 1, 1])
fitness, policy = best_policy(alive, np.array([0.1, 0.5]), np.array([0.9, 0.2]))
check("Fitness two days from the end", fitness, [0, 0.81, 0.819, 1])
check("The policy", policy, [[0, 1, 1, 0], [0, 1, 0, 0]])
### BEGIN HIDDEN TESTS
fitness, policy = best_policy(
    np.sqrt(np.arange(7)), np.linspace(0.02, 0.3, 9), np.linspace(0.9, 0.4, 9)
)
check(
    "Fitness nine days from the end",
    fitness,
    [0, 0.81306, 0.91752, 0.96358, 0.98034, 0.98425, 0.99416],
)
check("States that feed on each day", np.sum(policy, axis=1), [5, 4, 5, 4, 4, 5, 4, 3, 1])
### END HIDDEN TESTS

# %% [markdown]
# ## Task 5. Project the population forward (3 points)
#
# `start` holds the share of a population in each state. Move it through the season under a given policy, by the
# rules of Task 3. Use expected shares, not random draws. Return the shares at the end, with all the dead,
# whether starved or killed, in state 0. They must still add up to 1.
#
# This gives a strong test. The mean of `final` over the population at the end must equal the fitness that
# Task 4 predicted at the start.


# %% answer=5
def project(start, policy, risks, successes):
    ### BEGIN SOLUTION
    shares, ceiling = np.array(start, dtype=float), len(start) - 1
    for feeds, risk, success in zip(policy, risks, successes, strict=True):
        after = np.zeros_like(shares)
        after[0] = shares[0]
        for fat in range(1, ceiling + 1):
            killed, fed = (risk, (1 - risk) * success) if feeds[fat] else (0, 0)
            after[0] += killed * shares[fat]
            after[min(fat + 2, ceiling)] += fed * shares[fat]
            after[fat - 1] += (1 - killed - fed) * shares[fat]
        shares = after
    return shares
    ### END SOLUTION


# %% task=5 points=3
start, always = np.array([0, 0, 0.5, 0.5]), np.array([[False, True, True, True]] * 2)
end = project(start, always, np.array([0.1, 0.2]), np.array([0.5, 0.5]))
check("The sum of the shares", np.sum(end), 1)
check("Shares after two days of feeding", end, [0.37, 0.09, 0.18, 0.36])
### BEGIN HIDDEN TESTS
mixed = np.array([[0, 1, 1, 0, 0], [0, 1, 0, 1, 0], [0, 0, 1, 1, 1]], dtype=bool)
end = project(np.full(5, 0.2), mixed, np.array([0.05, 0.3, 0.1]), np.array([0.8, 0.6, 0.3]))
check("Shares under a mixed policy", end, [0.62708, 0.062093, 0.10581, 0.093139, 0.11188])
### END HIDDEN TESTS

# %% [markdown]
# Here is a season of 60 days. Fish arrive in the middle of it, and food declines. The winter that follows
# needs about 20 units of fat.

# %%
days, fat = np.arange(60), np.arange(41)
risks = 0.005 + 0.06 * np.exp(-(((days - 30) / 10) ** 2))
successes = np.linspace(0.9, 0.5, 60)
final = fat**6 / (fat**6 + 20.0**6)
fitness, policy = map(np.array, best_policy(final, risks, successes))

start, always = 1.0 * (fat == 5), np.tile(fat > 0, (60, 1))
print(f"Predicted for an animal with 5 units: {fitness[5]:.4f}")
print(
    f"Achieved by following the policy:     {project(start, policy, risks, successes) @ final:.4f}"
)
print(
    f"Achieved by always feeding:           {project(start, always, risks, successes) @ final:.4f}"
)
plt.pcolormesh(days, fat, policy.T, cmap="Greens", vmax=1.5)
plt.gca().set(xlabel="Day", ylabel="Fat", title="Green: feed. White: hide")
plt.show()

# %% [markdown]
# ## Task 6. What matters most? (3 points)
#
# The full model does the same with soma, fat, three habitats and eggs. Its result `annual_multiplier`,
# $\lambda$, is the growth in a year of a population that follows the best policy. The *elasticity* to a
# parameter $p$ is the percentage by which $\lambda$ changes for each 1 % of $p$. Estimate it as
#
# $$\frac{\ln \lambda(1.05\,p) - \ln \lambda(p / 1.05)}{2 \ln 1.05}$$
#
# `parameters` is a `life_history.Parameters`. Read one value with `getattr(parameters, name)`, and run with
# one value changed by `life_history.run("basic", parameters, **{name: value})`.


# %% answer=6
def elasticity(name, parameters):
    ### BEGIN SOLUTION
    def log_growth(factor):
        run = life_history.run("basic", parameters, **{name: factor * getattr(parameters, name)})
        return np.log(float(run.annual_multiplier))

    return (log_growth(1.05) - log_growth(1 / 1.05)) / (2 * np.log(1.05))
    ### END SOLUTION


# %% task=6 points=3
coarse = life_history.Parameters(steps_per_day=3, fat_step=8)  # a coarse grid, for speed
found = elasticity("egg_mass", coarse)
check("The elasticity to egg mass", found, -1.5, rtol=0.25)
### BEGIN HIDDEN TESTS
other = life_history.Parameters(steps_per_day=2, fat_step=12, young_mortality=0.05)
up, down = (life_history.run("basic", other, mn=0.05 * by) for by in (1.05, 1 / 1.05))
expected = np.log(up.annual_multiplier / down.annual_multiplier) / (2 * np.log(1.05))
check(
    "The elasticity to young mortality", elasticity("young_mortality", other), expected, rtol=0.01
)
### END HIDDEN TESTS

# %%
coarse = life_history.Parameters(steps_per_day=3, fat_step=8)
names = [
    "assimilation",
    "bloom_food",
    "egg_mass",
    "young_mortality",
    "surface_mortality",
    "deep_mortality",
]
bars = plt.barh(names, [elasticity(name, coarse) for name in names])
plt.bar_label(bars, fmt="%.1f", padding=2)
plt.gca().set(xlabel="Elasticity of the annual multiplier", xmargin=0.1)
plt.show()

# %% [markdown]
# ## Question 1 (2 points)
#
# Look at the policy of Task 5. Who feeds while the fish are there, and why? Why do some animals feed at a
# level of fat before the fish come, and hide at that same level once they have? Answer in about 100 words.

# %% [markdown] question=1 points=2
# **Marking guide.**
#
# - 1 point: animals with little fat feed. They would starve, or miss the winter's target, so they have
#   little to lose and much to gain. Fat animals have more fitness at stake and gain less from a meal.
# - 1 point: the choice weighs today's risk against the risk of getting the same food later. Animals stock
#   up while feeding is safe, live on the store through the danger, and refill after it. Fat is worth the
#   risky days that it saves.

# %% [markdown]
# ## Question 2 (2 points)
#
# The model says that smaller eggs would raise $\lambda$ more than in proportion. Why, and why should you
# doubt it? Then take the small elasticity to mortality in the deep, where the base risk is 0.001 d⁻¹
# against 0.04 d⁻¹ at the surface. Does it mean that a new predator would do less harm there? Answer in
# about 150 words.

# %% [markdown] question=2 points=2
# **Marking guide.**
#
# - 1 point: the same carbon makes more eggs, in each of the year's generations, and the model gives this no
#   cost: a small egg develops and survives as well as a large one. An elasticity ignores trade-offs that
#   the model lacks.
# - 1 point: no. An elasticity is for a proportional change, and 1 % of the deep risk is tiny. Divide each
#   by its base risk: the same addition costs about three times as much at depth, or more if one counts the
#   factors of Task 2, which spare the deep. Animals spend most of the year there, with no safer place to
#   go.
