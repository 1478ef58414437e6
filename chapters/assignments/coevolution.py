# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment: when do predator and prey start to cycle?
#
# *After Chapter 1 of a thesis attributed to R. Tien. Read the chapter "Does a defence that costs more in a
# crowd calm predator-prey cycles?" first.*
#
# The thesis compares two costs of defence: a fixed cost, and a cost that is proportional to the density of
# prey. Real costs may lie between the two. You will build the model that joins the two, write the tools to
# find where it starts to cycle, and then enrich its environment.
#
# **Objectives.** By the end you can:
#
# - code and integrate a model in which densities and traits change together;
# - judge the stability of an equilibrium from a numerical Jacobian;
# - locate a Hopf bifurcation, where cycles begin, and check it against another method;
# - say what a local stability analysis misses.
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
from scipy import integrate, optimize

from calanus.course import check
from calanus.models import coevolution

GUESS = np.array([0.4, 0.6, 0.2, 0.2])  # N, P, x and y near the equilibria of this assignment

# %% [markdown]
# ## Task 1. The equations (2 points)
#
# Prey $N$ have a defence $x$, and predators $P$ a counter-defence $y$. With $F = G\,e^{y-x} / (q + N)$,
#
# $$
# \begin{aligned}
# \dot N &= N\,(1 - N - F P - a N^k x) & \dot x &= A_x\,x\,(F P - a N^k) \\
# \dot P &= P\,(F N - d - c\,y^2) & \dot y &= A_y\,y\,(F N - 2\,c\,y)
# \end{aligned}
# $$
#
# We added the exponent $k$ (`crowding`), which is not in the thesis. At 0 it gives the thesis's fixed cost
# (Eq 1.6), and at 1 its variable cost (Eq 1.7). Take $G$ = 0.5, $q$ = 0.2, $d$ = 0.3, $c$ = 0.8 and
# $A_x = A_y$ = 0.5; $a$ is `cost`. `state` holds $N, P, x, y$. Return their four rates of change, in that
# order, as a NumPy array.


# %% answer=1
def rates(state, cost, crowding):
    ### BEGIN SOLUTION
    prey, predators, defence, offence = state
    attack = 0.5 * np.exp(offence - defence) / (0.2 + prey)
    price = cost * prey**crowding
    per_head = [
        1 - prey - attack * predators - price * defence,
        attack * prey - 0.3 - 0.8 * offence**2,
        0.5 * (attack * predators - price),
        0.5 * (attack * prey - 2 * 0.8 * offence),
    ]
    return np.multiply(state, per_head)
    ### END SOLUTION


# %% task=1 points=2
state = np.array([0.5, 0.4, 0.3, 0.1])
assert isinstance(rates(state, 1.0, 0), np.ndarray), "Return a NumPy array: later tasks need one."
check("Rates with a fixed cost", rates(state, 1.0, 0), [-0.016962, -0.0062385, -0.11491, 0.0066202])
check(
    "Rates with a variable cost", rates(state, 1.0, 1), [0.058038, -0.0062385, -0.039912, 0.0066202]
)
### BEGIN HIDDEN TESTS
check(
    "Rates between the two",
    rates(np.array([0.15, 0.9, 0.6, 0.8]), 0.7, 0.4),
    [-0.13755, -0.49524, 0.37279, -0.40731],
)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 2. Integrate the equations (2 points)
#
# Return the state at each of `times`, which begin at 0: an array with four rows, and a column for each time.
# Use `integrate.solve_ivp`. Its default tolerances are too loose for cycles, so set `rtol=1e-8` and
# `atol=1e-12`.


# %% answer=2
def simulate(start, cost, crowding, times):
    ### BEGIN SOLUTION
    def slope(time, state):
        return rates(state, cost, crowding)

    return integrate.solve_ivp(slope, (0, times[-1]), start, t_eval=times, rtol=1e-8, atol=1e-12).y
    ### END SOLUTION


# %% task=2 points=2
path = simulate(GUESS, 0.7, 0, np.array([0, 50, 200]))
assert np.shape(path) == (4, 3), "Return four rows and a column for each time. See t_eval."
check("The state at time 0", path[:, 0], GUESS)
check(
    "The state at time 200",
    path[:, 2],
    [0.60445, 0.15824, 3.0095e-05, 0.15873],
)
### BEGIN HIDDEN TESTS
path = simulate(np.array([0.9, 0.1, 0.5, 0.05]), 1.1, 0.7, np.array([0, 20, 150]))
check("Prey along another path", path[0], [0.9, 0.1778, 0.03968])
### END HIDDEN TESTS

# %%
times = np.linspace(0, 400, 801)
fig, axes = plt.subplots(1, 2, figsize=(10, 3.5), sharey=True, layout="constrained")
for ax, cost in zip(axes, (0.8, 1.4), strict=True):
    ax.plot(times, simulate(GUESS, cost, 1, times).T, label=["N", "P", "x", "y"])
    ax.set(xlabel="Time", title=f"A variable cost of {cost}")
axes[0].set(ylabel="Density or trait")
axes[0].legend(ncols=4)
plt.show()

# %% [markdown]
# ## Task 3. A Jacobian for any model (3 points)
#
# Near an equilibrium, a small disturbance obeys the matrix $J_{ij} = \partial f_i / \partial u_j$. Estimate it
# for any function `f` from an array to an array of the same length. Column $j$ is
#
# $$\frac{f(u + h\,e_j) - f(u - h\,e_j)}{2h}$$
#
# where $e_j$ is 1 in place $j$ and 0 elsewhere. Take $h = 10^{-6}$. Do not change `state`.


# %% answer=3
def jacobian(f, state):
    ### BEGIN SOLUTION
    nudges = 1e-6 * np.eye(len(state))
    return np.column_stack([(f(state + each) - f(state - each)) / 2e-6 for each in nudges])
    ### END SOLUTION


# %% task=3 points=3
point = np.array([2.0, 3.0])
matrix = jacobian(lambda u: np.array([u[0] * u[1], u[1] ** 2]), point)
check("The Jacobian of (uv, v²)", matrix, [[3, 2], [0, 6]], atol=1e-5)
check("The state afterwards", point, [2, 3], rtol=1e-9)
### BEGIN HIDDEN TESTS
matrix = jacobian(lambda u: np.array([np.exp(u[2]), u[0] / u[1], sum(u)]), np.array([1.0, 2, 0]))
check("A Jacobian of three variables", matrix, [[0, 0, 1], [0.5, -0.25, 0], [1, 1, 1]], atol=1e-5)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 4. Is the equilibrium stable? (3 points)
#
# Find the equilibrium at which all four variables are positive, with `optimize.fsolve` from `GUESS`. There
# are other equilibria, with a variable at zero. To avoid them, solve `rates(state, ...) / state = 0`.
#
# Then return the largest real part among the eigenvalues of the Jacobian of `rates` there. It is the rate at
# which a disturbance grows, so it is negative if the equilibrium is stable.


# %% answer=4
def disturbance_growth(cost, crowding):
    ### BEGIN SOLUTION
    def f(state):
        return rates(state, cost, crowding)

    equilibrium = optimize.fsolve(lambda state: f(state) / state, GUESS)
    return np.linalg.eigvals(jacobian(f, equilibrium)).real.max()
    ### END SOLUTION


# %% task=4 points=3
found = disturbance_growth(0.8, 1)
assert np.isrealobj(found), "Take the real parts of the eigenvalues."
check("Growth at a variable cost of 0.8", found, -0.025081, rtol=0.01)
check("Growth at a variable cost of 1.4", disturbance_growth(1.4, 1), 0.012916, rtol=0.01)
### BEGIN HIDDEN TESTS
found = [disturbance_growth(0.6, 0), disturbance_growth(0.55, 0.5)]
check("Growth at other costs", found, [0.037523, -0.031462], rtol=0.01)
### END HIDDEN TESTS

# %% [markdown]
# ## Task 5. Where the cycles begin (3 points)
#
# For any $k$ from 0 to 1, the equilibrium is stable at a cost of 0.4. Return the lowest cost above that at
# which it turns unstable, to within 0.001. This is a Hopf point.
#
# Do not search too far: at high costs defence is lost, and the equilibrium of Task 4 no longer exists.
# Raise the cost in steps of 0.05 until the growth rate changes sign, and then find the root with
# `optimize.brentq`.


# %% answer=5
def first_unstable_cost(crowding):
    ### BEGIN SOLUTION
    cost = 0.4
    while disturbance_growth(cost + 0.05, crowding) < 0:
        cost += 0.05
    return optimize.brentq(disturbance_growth, cost, cost + 0.05, args=(crowding,))
    ### END SOLUTION


# %% task=5 points=3
# The library finds the two ends by another method.
for case, crowding in ("fixed", 0), ("variable", 1):
    hopf = float(coevolution.run(case).hopf_cost)
    check(f"The Hopf point of the {case} cost", first_unstable_cost(crowding), hopf, atol=0.001)
### BEGIN HIDDEN TESTS
found = [first_unstable_cost(0.3), first_unstable_cost(0.75)]
check("Hopf points between the two", found, [0.65183, 0.96274], atol=0.001)
### END HIDDEN TESTS

# %% [markdown]
# For the same $a$, the prey pay less when $k$ is high, because $N < 1$. So the plot also shows the price
# that they really pay at the Hopf point, $a N^k$.

# %%
exponents = np.linspace(0, 1, 6)
costs, prices = [first_unstable_cost(k) for k in exponents], []
for a, k in zip(costs, exponents, strict=True):
    prey = optimize.fsolve(lambda u, a, k: rates(u, a, k) / u, GUESS, args=(a, k))[0]
    prices.append(a * prey**k)
plt.plot(exponents, costs, "o-", label="the cost, $a$")
plt.plot(exponents, prices, "s-", label="the price paid, $a N^k$")
plt.gca().set(xlabel="Crowding exponent, k", ylabel="At the Hopf point", ylim=(0, None))
plt.legend()
plt.show()

# %% [markdown]
# ## Task 6. Enrich the environment (3 points)
#
# Densities in this model are scaled by the prey's carrying capacity $K$. So $q$ is the predator's true
# half-saturation divided by $K$, and is 0.2 before enrichment. Work out what becomes of it when $K$ is
# multiplied by a factor. Keep the other scaled parameters constant.
#
# For the case `"fixed"` or `"variable"`, `coevolution.run(case, half_saturation=q)` gives `hopf_cost`, and
# also `fold_cost`, the lowest cost at which a large limit cycle can persist. For each factor, return the
# width of the range of costs in which a stable equilibrium and that cycle both exist. Give 0 if either
# result is NaN.


# %% answer=6
def bistable_widths(case, factors):
    ### BEGIN SOLUTION
    runs = [coevolution.run(case, half_saturation=0.2 / factor) for factor in factors]
    return np.nan_to_num([float(run.hopf_cost - run.fold_cost) for run in runs])
    ### END SOLUTION


# %% task=6 points=3
widths = bistable_widths("variable", [0.5, 1, 2])
assert not np.isnan(widths).any(), "Give 0 where the library gives NaN."
check("Widths with a variable cost", widths, [0, 0.16, 0.4], atol=0.02)
### BEGIN HIDDEN TESTS
runs = [coevolution.run("fixed", q=q) for q in (0.25, 0.125)]
expected = [(run.hopf_cost - run.fold_cost).fillna(0) for run in runs]
check("Widths with a fixed cost", bistable_widths("fixed", [0.8, 1.6]), expected)
### END HIDDEN TESTS

# %% [markdown]
# On the right, your own model starts twice with a variable cost of 1.1, inside the bistable range: near its
# equilibrium, and after a crash of the prey.

# %%
factors, times = [0.8, 1, 1.25, 1.5, 2], np.linspace(0, 600, 1201)
fig, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
for case in "fixed", "variable":
    left.plot(factors, bistable_widths(case, factors), "o-", label=f"{case} cost")
left.set(xlabel="Carrying capacity, relative to the thesis's", ylabel="Width of the bistable range")
left.legend()
for label, start in (
    ("after a crash", [0.02, 0.6, 0.2, 0.2]),
    ("undisturbed", [0.4, 0.6, 0.25, 0.2]),
):
    right.plot(times, simulate(np.array(start), 1.1, 1, times)[0], label=label)
right.set(xlabel="Time", ylabel="Prey", ylim=(0, 1.05))
right.legend(ncols=2)
plt.show()

# %% [markdown]
# ## Question 1 (2 points)
#
# "A cost that rises with density makes the system more stable." Use both lines of your plot in Task 5 to say
# in what sense that is true, and in what sense it is not. Answer in about 100 words.

# %% [markdown] question=1 points=2
# **Marking guide.**
#
# - 1 point: at the same $a$ it is true. The Hopf point moves from about 0.5 to about 1.2 as $k$ goes from 0
#   to 1, so the equilibrium is stable over more values of $a$.
# - 1 point: the price paid at the Hopf point stays near 0.5, and even falls a little. The gain comes from
#   making defence cheaper at equilibrium, not from the feedback of density. A fair test keeps the price
#   paid constant.

# %% [markdown]
# ## Question 2 (2 points)
#
# A colleague finds that every eigenvalue has a negative real part, and concludes that the populations will
# not cycle. What do you reply, and does enrichment make the error more or less likely? Propose a laboratory
# experiment that would settle it. Answer in about 150 words.

# %% [markdown] question=2 points=2
# **Marking guide.**
#
# - 1 point: eigenvalues describe only small disturbances. Between the fold and the Hopf point a large one
#   sends the system to a lasting cycle, and enrichment widens that range, most with a variable cost.
# - 1 point: an experiment that separates history from conditions. For example, give identical chemostats
#   small and large pulses, and follow them for many cycles; or raise and then lower the nutrient supply, and
#   look for hysteresis.
