# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: how warm is too warm to fatten?
#
# *After Maps, Plourde & Zakardjian (2010). Read the chapter "Can stored fat alone time dormancy?" first.*
#
# In this model a fifth copepodite (C5) enters dormancy (diapause) only if it has stored enough lipid, and
# leaves dormancy when the lipid is nearly used up. Animals that grow in warm water are small. You will work
# out what that does to their lipid and to the length of their dormancy, and then see whether the full model
# agrees.
#
# **Objectives.** By the end you can:
#
# - code a smooth switch and a saturating response;
# - combine a model's equations into a prediction that its authors did not make;
# - relax an assumption in a small simulation of your own;
# - find a threshold by bisection, and compare it with theory.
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
from calanus.models import lipid_dormancy

# a1 (µg C), a2 (µg C per °C) and a3, from the paper's Table 2
MOULTING = {"C4": (94, -4.71, 0.25), "C5": (332, -18.8, 0.5)}

# %% [markdown]
# ## Task 1. Entering dormancy (2 points)
#
# A C5 that is ready to moult, with a share $r$ of its carbon in lipid, becomes dormant with chance (Eq 17)
#
# $$d = \frac{y^2}{1 + y^2}, \qquad y = \max\left(0,\ \frac{r - 0.9\,h}{0.1\,h}\right)$$
#
# where $h$ is the threshold. Return $d$. Make it work for an array of $r$ too.


# %% answer=1
def chance_of_sleep(lipid_share, threshold):
    ### BEGIN SOLUTION
    excess = np.maximum(0, (lipid_share - 0.9 * threshold) / (0.1 * threshold))
    return excess**2 / (1 + excess**2)
    ### END SOLUTION


# %% task=1 points=2
check("The chance at the threshold", chance_of_sleep(0.5, 0.5), 0.5)
check("The chance with much lipid", chance_of_sleep(0.6, 0.5), 0.9)
check("The chance with little lipid", chance_of_sleep(np.array([0.2, 0.4]), 0.5), [0, 0])
### BEGIN HIDDEN TESTS
shares = np.array([0.05, 0.28, 0.33, 0.7])
check("The chance at another threshold", chance_of_sleep(shares, 0.3), [0, 0.1, 0.8, 0.99516])
### END HIDDEN TESTS

# %% [markdown]
# ## Task 2. Size at the moult (2 points)
#
# A stage ends when the animal reaches a mass, in µg C, that depends on temperature $T$ and food $F$ (Eq 12):
#
# $$M = (a_1 + a_2 T)\left(1 - a_3\,e^{-0.02 \max(0,\ F - 5)}\right)$$
#
# Food is in µg C l⁻¹. Return $M$ for `stage`, which is `"C4"` or `"C5"`, with the constants in `MOULTING`.


# %% answer=2
def final_mass(stage, temperature, food):
    ### BEGIN SOLUTION
    a1, a2, a3 = MOULTING[stage]
    hunger = np.exp(-0.02 * np.maximum(0, food - 5))
    return (a1 + a2 * temperature) * (1 - a3 * hunger)
    ### END SOLUTION


# %% task=2 points=2
check("A well-fed C5 at 8 °C", final_mass("C5", 8, 1000), 181.6)
check("A hungry C4 at 4 °C", final_mass("C4", 4, 50), 67.521)
check("A C5 with no food", final_mass("C5", 0, 0), 166)
### BEGIN HIDDEN TESTS
check("A C5 at 13 °C", final_mass("C5", 13, 80), 77.827)
check("A starved C4", final_mass("C4", -1, 2), 74.032)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 3. How much lipid can it store? (3 points)
#
# This formula is not in the paper, so derive it. An animal enters C5 with the final mass of a C4, and no
# lipid. Of all the carbon that it then gains, a share `allocation` becomes lipid. It stops at the final
# mass of a C5. Return the share of its carbon that is then lipid, at constant temperature and food.


# %% answer=3
def final_lipid_share(temperature, food, allocation):
    ### BEGIN SOLUTION
    first, last = final_mass("C4", temperature, food), final_mass("C5", temperature, food)
    return allocation * (last - first) / last
    ### END SOLUTION


# %% task=3 points=3
check("The lipid share at 8 °C", final_lipid_share(8, 350, 0.87), 0.60012)
### BEGIN HIDDEN TESTS
check("The lipid share with little food", final_lipid_share(3, 30, 0.6), 0.38827)
check("The lipid share in warm water", final_lipid_share(14, 200, 1.0), 0.59007)
### END HIDDEN TESTS

# %% [markdown]
# Here is your prediction. Note the temperature at which each line crosses the threshold.

# %%
warmth = np.linspace(2, 16, 57)
for allocation in 0.87, 0.7:
    shares = [final_lipid_share(each, 200, allocation) for each in warmth]
    plt.plot(warmth, shares, label=f"allocation {allocation}")
plt.axhline(0.47, color="grey", linestyle=":", label="the paper's threshold")
plt.gca().set(xlabel="Temperature (°C)", ylabel="Lipid share at the end of C5")
plt.legend()
plt.show()

# %% [markdown]
# ## Task 4. Dormancy that depends on temperature (3 points)
#
# In the paper, a dormant animal uses lipid at the same rate at any temperature. Build a model in which the
# rate depends on temperature. The animal's structure, the carbon that is not lipid, stays constant. On a
# day at temperature $T$ it uses
#
# $$0.005 \times \text{structure} \times Q_{10}^{(T - 5)/10}$$
#
# of lipid. It leaves dormancy as soon as its lipid is no more than half its structure. `temperatures` has a
# value for each day. Return the number of whole days that it is dormant: 0 if it has too little lipid to
# start, and `np.nan` if it is still dormant after the last day.


# %% answer=4
def days_asleep(mass, lipid_share, temperatures, q10):
    ### BEGIN SOLUTION
    lipid, structure = mass * lipid_share, mass * (1 - lipid_share)
    days = 0
    while lipid > structure / 2:
        if days == len(temperatures):
            return np.nan
        lipid -= 0.005 * structure * q10 ** ((temperatures[days] - 5) / 10)
        days += 1
    return days
    ### END SOLUTION


# %% task=4 points=3
year = np.full(365, 5.0)
check("Days dormant at 5 °C", days_asleep(200, 0.58, year, 2), 177, atol=1)
check("Days dormant at 15 °C", days_asleep(200, 0.58, year + 10, 2), 89, atol=1)
check("Days dormant with too little lipid", days_asleep(200, 0.3, year, 2), 0)
check("Days dormant if the record is too short", days_asleep(200, 0.58, year[:30], 2), np.nan)
### BEGIN HIDDEN TESTS
warming = np.linspace(0, 12, 300)
check("Days dormant in warming water", days_asleep(90, 0.55, warming, 3), 169, atol=1)
check("Days dormant with no Q10", days_asleep(310, 0.52, warming, 1), 117, atol=1)
check("Days dormant with very much lipid", days_asleep(310, 0.8, warming, 1), np.nan)
### END HIDDEN TESTS

# %%
depths = np.linspace(0, 10, 21)
for q10 in 1, 2, 3:
    lengths = [days_asleep(200, 0.6, np.full(730, each), q10) for each in depths]
    plt.plot(depths, lengths, label=f"Q10 = {q10}")
plt.gca().set(xlabel="Deep temperature (°C)", ylabel="Days dormant, from 60 % lipid")
plt.legend()
plt.show()

# %% [markdown]
# ## Task 5. Run the full model (3 points)
#
# `lipid_dormancy.run("box", temperature=8, food=200, lipid_allocation=0.87)` follows 100 eggs at constant
# temperature and food for a year, through every stage. Run it at each temperature. Return two lists: the
# results `dormant_share`, and the results `dormancy_length`. Take a single number out of a result with
# `float`.
#
# If very few animals become dormant, the length of their dormancy means little. Give `np.nan` for the
# length where less than a quarter of the cohort becomes dormant.


# %% answer=5
def raise_cohorts(temperatures, food, allocation):
    ### BEGIN SOLUTION
    shares, lengths = [], []
    for each in temperatures:
        box = lipid_dormancy.run("box", temperature=each, food=food, lipid_allocation=allocation)
        shares.append(float(box.dormant_share))
        lengths.append(float(box.dormancy_length) if shares[-1] >= 0.25 else np.nan)
    return shares, lengths
    ### END SOLUTION


# %% task=5 points=3
shares, lengths = raise_cohorts([6, 15], 100, 0.87)
assert len(shares) == len(lengths) == 2, "Return two lists, each with a value for each temperature."
assert max(shares) <= 1, "Return the shares first, and the lengths second."
assert shares[0] > shares[1], "Fewer animals should become dormant at 15 °C than at 6 °C."
assert np.isnan(lengths[1]) == (shares[1] < 0.25), "Give np.nan where under a quarter are dormant."
### BEGIN HIDDEN TESTS
boxes = [lipid_dormancy.run("box", T=each, F=60, alloc=0.75) for each in (5, 13.5)]
shares, lengths = raise_cohorts([5, 13.5], 60, 0.75)
check("Dormant shares", shares, [box.dormant_share for box in boxes])
check("Lengths", lengths, [box.dormancy_length.where(box.dormant_share >= 0.25) for box in boxes])
### END HIDDEN TESTS

# %% [markdown]
# Expect dormancy to be about 20 days shorter in the full model than in your theory. Its animals begin to
# leave dormancy early, once their lipid is down to 0.65 of their structure (Eq 16.3).

# %%
warmth = np.array([3, 6, 9, 12, 13, 14, 15, 16])
shares, lengths = raise_cohorts(warmth, 200, 0.87)
fat = np.array([final_lipid_share(each, 200, 0.87) for each in warmth])
fig, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
left.plot(warmth, chance_of_sleep(fat, 0.47), label="your theory")
left.plot(warmth, shares, "o", label="the full model")
right.plot(warmth, [days_asleep(200, each, np.zeros(730), 1) for each in fat])
right.plot(warmth, lengths, "o")
left.set(xlabel="Temperature of growth (°C)", ylabel="Share that becomes dormant")
right.set(xlabel="Temperature of growth (°C)", ylabel="Days dormant")
left.legend()
plt.show()

# %% [markdown]
# ## Task 6. The upper temperature limit of dormancy (3 points)
#
# Find, to within 0.1 °C, the temperature at which half the cohort becomes dormant in the full model. A fine
# grid would take a hundred runs. Use bisection instead: start with 5 °C and 16 °C, run the midpoint, and
# keep the half that holds the answer. Return `np.nan` if fewer than half become dormant even at 5 °C.


# %% answer=6
def warmest_sleep(food, allocation):
    ### BEGIN SOLUTION
    def most_are_dormant(temperature):
        return raise_cohorts([temperature], food, allocation)[0][0] >= 0.5

    cold, warm = 5.0, 16.0
    if not most_are_dormant(cold):
        return np.nan
    while warm - cold > 0.1:
        middle = (cold + warm) / 2
        cold, warm = (middle, warm) if most_are_dormant(middle) else (cold, middle)
    return (cold + warm) / 2
    ### END SOLUTION


# %% task=6 points=3
edge = warmest_sleep(200, 0.87)
check("The limit with the paper's allocation", edge, 14.8, atol=0.6)
check("The limit for animals that store little", warmest_sleep(200, 0.4), np.nan, atol=0.2)
### BEGIN HIDDEN TESTS
found = warmest_sleep(120, 0.73)
assert 5 < found < 16, "The limit at another food and allocation is not between 5 and 16 °C."
sides = [lipid_dormancy.run("box", T=found + by, F=120, alloc=0.73) for by in (-0.11, 0.11)]
assert sides[0].dormant_share > 0.5 > sides[1].dormant_share, "The limit is out by over 0.1 °C."
### END HIDDEN TESTS

# %%
for allocation in 0.87, 0.7:
    print(
        f"Allocation {allocation}: half become dormant at {warmest_sleep(200, allocation):.1f} °C"
    )

# %% [markdown]
# ## Question 1 (2 points)
#
# In the paper's model, the use of lipid in dormancy does not depend on temperature. Why, then, is dormancy
# shorter in animals that grew in warm water? And does a large animal stay dormant longer than a small one
# with the same lipid share? Answer from the equations, in about 100 words.

# %% [markdown] question=1 points=2
# **Marking guide.**
#
# - 1 point: warmth shrinks the final mass of C5 proportionally faster than that of C4. Less of the animal is
#   built during C5, so its lipid share is lower, and there is less to use above the reserve.
# - 1 point: no. The store, the reserve and the rate of use all scale with structure, so mass cancels:
#   dormancy lasts $(r/(1-r) - 0.5)/0.005$ days.

# %% [markdown]
# ## Question 2 (2 points)
#
# A manager wants to quote your limit from Task 6 as "the temperature at which *Calanus* can no longer
# overwinter". Give two reasons for caution, each backed by a result of yours. Answer in about 150 words.

# %% [markdown] question=2 points=2
# **Marking guide.** One point for each of two reasons that cite a result:
#
# - The limit moves by about 5 °C between allocations of 0.87 and 0.7, and the allocation was fitted, not
#   measured.
# - Dormancy becomes too short to last a winter well below the limit (Task 5).
# - Warm deep water would shorten it further, which the model leaves out (Task 4).
# - The limit comes from two straight lines for mass, near the end of their range (Tasks 2 and 3), and from
#   constant temperature and food. Real animals move between layers.
