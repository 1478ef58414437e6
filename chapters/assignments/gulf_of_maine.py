# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: how much of the blame is the herring's?
#
# *After Chapter 2 of a thesis attributed to R. Tien. Read the chapter "Did herring or food thin the Gulf of
# Maine's copepods?" first.*
#
# In the 1990s the herring of the Gulf of Maine recovered, and late-stage *Calanus* became scarce. You will
# calculate a copepod's risk of predation from a fishery's statistics, compare models with a real survey,
# and then simulate the decade again without the extra fish.
#
# **Objectives.** By the end you can:
#
# - convert tonnes of fish into a copepod's risk of death;
# - simulate a population with recruitment and loss through a year;
# - compute a likelihood and Akaike weights, and name what they assume;
# - run a counterfactual, and show how it depends on the model.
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
from calanus.models import gulf_of_maine

best = gulf_of_maine.run("low_all_differ")  # the thesis's best model, at its printed parameters
best.observed.plot(hue="decade", yscale="log")
plt.show()

# %% [markdown]
# ## Task 1. Mortality in warm water (2 points)
#
# Mortality from every cause except herring rises steeply with temperature (the thesis's Eqs 2.3 and 2.4):
#
# $$m = d \left[ \gamma_0 + (1 - \gamma_0) \left( T / T_c \right)^z \right]$$
#
# Take $\gamma_0$ = 0.65 and $z$ = 7. Return $m$, per day, for a nominal rate $d$ and a critical temperature
# $T_c$. Make it work for an array of temperatures too.


# %% answer=1
def death_rate(temperature, nominal, critical):
    ### BEGIN SOLUTION
    return nominal * (0.65 + (1 - 0.65) * (temperature / critical) ** 7)
    ### END SOLUTION


# %% task=1 points=2
check("Deaths at 0 °C and at Tc", death_rate(np.array([0.0, 10]), 0.15, 10), [0.0975, 0.15])
check("Deaths at 15 °C", death_rate(15, 0.15, 10), 0.99451)
### BEGIN HIDDEN TESTS
check(
    "Deaths of adults",
    death_rate(np.array([4.0, 13, 18]), 0.01, 12.5),
    [0.0065012, 0.011106, 0.051437],
)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 2. From tonnes of fish to a daily risk (3 points)
#
# With $H$ herring in a cubic metre, each able to eat $G$ copepods a day, a C5 is eaten at the rate
#
# $$\frac{G H}{q + C}$$
#
# where $C$ is the late-stage copepods in a cubic metre and $q$ = 1,736 m⁻³. Return that rate, per day, for a
# stock in **tonnes** and a fish's weight in **kg**. You need these, from the thesis's Table 2.3:
#
# - The herring are spread evenly through the top 50 m of a gulf of 59,000 km².
# - A herring can eat 0.13 g a day for each gram that it weighs. $G$ is 70 % of that, counted in C5.
# - A C5 weighs 0.17 mg.


# %% answer=2
def herring_risk(stock_tonnes, fish_kg, copepods):
    ### BEGIN SOLUTION
    herring = 1000 * stock_tonnes / fish_kg / (59_000 * 1e6 * 50)  # per m³
    ration = 0.7 * 0.13 * 1000 * fish_kg / 0.17e-3  # C5 a day
    return ration * herring / (1736 + copepods)
    ### END SOLUTION


# %% task=2 points=3
check("The risk in the 1980s", herring_risk(190_000, 0.24, 10), 0.019746)
### BEGIN HIDDEN TESTS
check("The risk in the 1990s", herring_risk(750_000, 0.18, 2), 0.078304)
check("The risk in a swarm", herring_risk(400_000, 0.1, 5000), 0.010775)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 3. A year of C5 (3 points)
#
# C5 arrive at a rate $s$ (m⁻³ d⁻¹) and are lost at a rate $\ell$ (d⁻¹), so $dC/dt = s - \ell\,C$. In late
# summer $\ell$ can pass 2, and Euler's method with daily steps then becomes unstable. But if $s$ and $\ell$
# are constant through a day the equation has an exact solution: the gap between $C$ and its equilibrium
# shrinks by a factor $e^{-\ell}$. Find that equilibrium, and use it.
#
# `supply` and `loss` have a value for each day, and `loss` is positive. Return the density at the end of
# each day.


# %% answer=3
def c5_through_time(start, supply, loss):
    ### BEGIN SOLUTION
    density, densities = start, []
    for arriving, leaving in zip(supply, loss, strict=True):
        equilibrium = arriving / leaving
        density = equilibrium + (density - equilibrium) * np.exp(-leaving)
        densities.append(density)
    return np.array(densities)
    ### END SOLUTION


# %% task=3 points=3
check("Decay with no supply", c5_through_time(10, np.zeros(2), np.full(2, 0.5)), [6.0653, 3.6788])
check("The equilibrium", c5_through_time(0, np.full(30, 6.0), np.full(30, 3.0))[-1], 2)
### BEGIN HIDDEN TESTS
found = c5_through_time(4, np.array([1.0, 0, 9, 2]), np.array([0.1, 2.5, 0.7, 0.02]))
check("Four changing days", found, [4.571, 0.37521, 6.6588, 8.5071])
### END HIDDEN TESTS

# %% [markdown]
# Drive your model with the survey's C4, and compare it with the library's. C5 are lost by death, to herring
# and by moulting. In your model the herring stock is constant, while in the library's it doubles in summer.

# %%
for decade, stock, weight in (1980, 190_000, 0.24), (1990, 750_000, 0.18):
    year = best.sel(decade=decade)
    warmth = year.temperature.values
    c4_days, c5_days = np.outer([2166, 4083], (warmth + 9.11) ** -2.05)  # Eq 2.6
    supply = (year.surface_share * year.c4).values / c4_days
    eaten = herring_risk(stock, weight, year.observed.values.mean())
    loss = death_rate(warmth, 0.15, 10.17) + eaten + 1 / c5_days
    (line,) = plt.semilogy(
        year.day, c5_through_time(float(year.c5[0]), supply, loss), label=f"yours, {decade}s"
    )
    plt.semilogy(year.day, year.c5, ":", color=line.get_color(), label=f"library, {decade}s")
plt.gca().set(xlabel="Day of the year", ylabel="C5 (m⁻³)")
plt.legend()
plt.show()

# %% [markdown]
# ## Task 4. Score a model (2 points)
#
# The residuals are $\log_{10}$(model / observation). If all $n$ of them are independent and normal about zero,
# the negative log-likelihood, at the most likely variance, is
#
# $$L = \frac{n}{2} \left( \ln(2\pi v) + 1 \right)$$
#
# where $v$ is the mean of the squared residuals. Return $L$. The arrays may have a row for each decade.


# %% answer=4
def misfit(modelled, observed):
    ### BEGIN SOLUTION
    residuals = np.log10(modelled / observed)
    return residuals.size / 2 * (np.log(2 * np.pi * np.mean(residuals**2)) + 1)
    ### END SOLUTION


# %% task=4 points=2
modelled, observed = np.array([10.0, 100, 1, 10]), np.ones(4)
check("L for four points", misfit(modelled, observed), 6.4867)
check("L for two rows of two", misfit(modelled.reshape(2, 2), observed.reshape(2, 2)), 6.4867)
### BEGIN HIDDEN TESTS
found = misfit(np.array([[3.0, 8, 20], [1, 0.5, 6]]), np.array([[2.0, 9, 11], [0.4, 0.6, 2]]))
check("L for two rows of three", found, 1.0185)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 5. Akaike weights (3 points)
#
# A model with $k$ fitted parameters, on $n$ observations, has
#
# $$\mathrm{AICc} = 2L + 2k + \frac{2k(k+1)}{n-k-1}$$
#
# Its weight is proportional to $e^{-\mathrm{AICc}/2}$, and the weights add up to 1. Return them, for arrays of
# $L$ and $k$. It must work when $L$ is in the thousands, where $e^{-L}$ rounds to zero.


# %% answer=5
def akaike_weights(misfits, parameter_counts, n):
    ### BEGIN SOLUTION
    k = np.asarray(parameter_counts)
    aicc = 2 * np.asarray(misfits) + 2 * k + 2 * k * (k + 1) / (n - k - 1)
    support = np.exp(-(aicc - aicc.min()) / 2)
    return support / support.sum()
    ### END SOLUTION


# %% task=5 points=3
misfits, counts = np.array([80.0, 83]), np.array([4, 2])
check("Two weights", akaike_weights(misfits, counts, 52), [0.6675, 0.3325])
check("Two weights with a large L", akaike_weights(misfits + 5000, counts, 52), [0.6675, 0.3325])
### BEGIN HIDDEN TESTS
found = akaike_weights(np.array([2003.0, 2000, 2001.5]), np.array([1, 5, 3]), 20)
check("Three weights", found, [0.73078, 0.035246, 0.23398])
### END HIDDEN TESTS

# %% [markdown]
# The next cell gives the weights of the three rules for diapause, at the thesis's parameters. The thesis
# takes a residual for each week. We also try one for each month, which is about how often the survey took
# samples.

# %%
cases, counts = ["low_all_differ", "high_all_differ", "fixed_all_differ"], np.array([4, 4, 2])
runs = [gulf_of_maine.run(case) for case in cases]
print(" " * 24, *cases)
for spacing in 7, 30:
    sampled = [run.isel(day=slice(spacing // 2, None, spacing)) for run in runs]
    misfits = np.array([misfit(each.late_stages.values, each.observed.values) for each in sampled])
    weights = akaike_weights(misfits, counts, sampled[0].observed.size)
    print(f"A residual every {spacing:2} days", *(f"{each:14.3f}" for each in weights))
weekly = best.residual.values
print(
    f"Correlation of one week's residual with the next: {np.corrcoef(weekly[:, 1:].flat, weekly[:, :-1].flat)[0, 1]:.2f}"
)

# %% [markdown]
# ## Task 6. The 1990s without the recovery (3 points)
#
# A run's results `late_stages_1980s` and `late_stages_1990s` are the mean densities $C_{80}$ and $C_{90}$.
# Run the case again with the 1990s' stock of herring set back to the 190,000 tonnes of the 1980s, to get
# $C_{90}^*$. The setting is `herring_biomass_1990s`, in **kg**. Return the share of the modelled decline
# that this undoes:
#
# $$\frac{\ln (C_{90}^* / C_{90})}{\ln (C_{80} / C_{90})}$$


# %% answer=6
def herring_share(case):
    ### BEGIN SOLUTION
    actual = gulf_of_maine.run(case)
    spared = gulf_of_maine.run(case, herring_biomass_1990s=1.9e8)
    undone = np.log(spared.late_stages_1990s / actual.late_stages_1990s)
    return float(undone / np.log(actual.late_stages_1980s / actual.late_stages_1990s))
    ### END SOLUTION


# %% task=6 points=3
check("The herring's share in the best model", herring_share("low_all_differ"), 0.72, atol=0.08)
### BEGIN HIDDEN TESTS
for case in "high_all_differ", "fixed_food_same":
    actual, spared = gulf_of_maine.run(case), gulf_of_maine.run(case, Hkg90=1.9e8)
    logs = np.log(
        [actual.late_stages_1980s, spared.late_stages_1990s] / actual.late_stages_1990s.values
    )
    check(f"The herring's share in {case}", herring_share(case), logs[1] / logs[0])
### END HIDDEN TESTS

# %%
for case in "low_all_differ", "high_all_differ", "fixed_all_differ":
    run, share = gulf_of_maine.run(case), float(herring_share(case))
    fall = float(run.late_stages_1980s / run.late_stages_1990s)
    print(f"{case}: a {fall:.1f}-fold decline, {share:.0%} of it due to herring.", end=" ")
    print(f"Without the extra fish, {fall**share:.1f} times the copepods.")

# %% [markdown]
# ## Question 1 (2 points)
#
# The weights change when you take a residual each month and not each week, though the survey is the same. Why?
# Which weights would you report? Answer in about 100 words.

# %% [markdown] question=1 points=2
# **Marking guide.**
#
# - 1 point: differences in $L$ grow in proportion to $n$. The weekly values are read off a curve through
#   monthly means, and neighbouring residuals are strongly correlated, so the weekly likelihood counts the
#   same evidence several times. With fewer residuals the penalty for parameters counts for more, and the
#   simplest rule gains.
# - 1 point: the monthly weights, or a likelihood with correlated errors, with a caveat. For example: months
#   are correlated too, the parameters were not fitted again, or weights rank only the models that were
#   tried.

# %% [markdown]
# ## Question 2 (2 points)
#
# Two of the rules blame the herring for more than the whole decline. What does a share above 100 % mean? Then
# write two sentences for a fishery manager who asks whether catching more herring would bring the copepods
# back. Answer in about 150 words in all.

# %% [markdown] question=2 points=2
# **Marking guide.**
#
# - 1 point: without the extra herring, those models would have more late stages in the 1990s than in the
#   1980s, because more C4 were arriving. The herring must cancel that rise as well as cause the fall.
# - 1 point: advice that gives both the agreement and the doubt. Every rule says that the 1980s' stock would
#   about double the copepods; the shares differ mainly because the modelled declines do. But the herring's
#   effect was fitted, and would absorb any other new loss, such as a change in the currents.
