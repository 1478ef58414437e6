# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Does a defence that costs more in a crowd calm predator-prey cycles?
#
# *Chapter 1 of an undated thesis, attributed to R. Tien: coevolution with a variable cost of defence*
#
# An alga that resists rotifers grows nearly as fast as an undefended one while nutrients last. It falls behind
# only when the algae are crowded. Yet most models give defence a fixed cost. Are predator and prey less likely
# to cycle if that cost rises with the density of prey?
#
# **It seems so at first, but the comparison is unfair.** Cheap defence does calm the cycles. But the variable cost looks calmer mainly
# because it is also the cheaper one. This chapter has no copepod and no data. You need to know what a differential
# equation is, and for one section, what an eigenvalue is. These are the thesis's conclusions, and what happened
# when we tested them:

# %% tags=["parameters"]
defence_cost = 1.3  # a, in Figure 1.2
grazing = 0.5  # G, in the first runs, the slider and Figure 1.2
displacement = 0.25  # the share by which Figure 1.2 displaces each trait
draws = 25000  # random parameter sets, in Figures 1.7 and 1.8
seed = 1  # of those draws
other_settings = {}  # any other parameter of the model, such as {"q": 0.25}

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from calanus.book import Chapter, style
from calanus.book.pictures.coevolution import draw_series, draw_states
from calanus.models import coevolution, sweep
from calanus.models.coevolution import by_hand, claims, experiments, pair, random_study, rates

chapter = Chapter("coevolution")
settings = chapter.other_settings()
example = settings | {"grazing": grazing}
p = coevolution.Parameters(**example, defence_cost=defence_cost)


def at_speed(prey, predator=None):
    """The settings, with these speeds of evolution."""
    return settings | {"prey_variation": prey, "predator_variation": predator or prey}


chapter.conclusions()

# %% [markdown] tags=["always"]
# ## Four runs
#
# Prey $N$ have a defence $x$, and predators $P$ have a counter-defence $y$. Both traits can evolve. Each unit of
# defence costs the prey some growth. That **price** is $a$ in the model with a **fixed cost**, and $aN$ in the model
# with a **variable cost**. We start with no traits at all, and then let them evolve. The dictionary `example` holds
# the choices that were made at the top of this page.

# %%
runs = {
    "No evolution": coevolution.time_series("fixed", start=[0.5, 0.3, 0, 0], **example),
    "Fixed cost, a = 0.8": coevolution.time_series("fixed", a=0.8, **example),
    "Variable cost, a = 0.8": coevolution.time_series("variable", a=0.8, **example),
    "Fixed cost, a = 0.4": coevolution.time_series("fixed", a=0.4, **example),
}

# %% tags=["hide-input"]
fig, axes = style.panels(2, 2, height=4.2, sharex=True, sharey=True)
for ax, run in zip(axes.flat, runs.values(), strict=True):
    draw_series(ax, run)
    ax.label_outer()
style.letter(axes, runs)
fig.legend(handles=list(axes[0, 0].lines), loc="outside lower center", ncols=4)
chapter.figure(
    fig,
    "four_runs",
    basis="exact",
    caption="""Predator and prey through time. The unit of density is the prey's carrying capacity, and
    the unit of time is set by their rate of growth.""",
    alt="The first two runs cycle for ever. The last two settle to the same equilibrium, with defended prey.",
)
settled = runs["Variable cost, a = 0.8"].N[-1]
chapter.say(f"""
    Without evolution, the populations cycle (A). With a fixed cost of 0.8, the prey
    [give up their defence](#claim-defence_given_up), and the cycles go on (B). With a variable cost of 0.8, the
    prey keep their defence, and [the cycles die away](#claim-evolution_calms) (C).

    Is that a fair comparison? In panel C the prey settle at $N$ = {settled:.2f}, so they pay a price of only
    {0.8 * settled:.2f}. Panel D gives the fixed model about the same price, and it settles too. Keep this
    discount in mind through the whole chapter.
""")

# %% [markdown] tags=["always"]
# ## The equations
#
# The prey grow logistically, and the predators have a limited appetite. That is the model of Rosenzweig and
# MacArthur, which cycles if the grazing rate $G$ is high enough. The thesis adds the two traits. Defence lowers the
# rate of successful attacks, $F$, and counter-defence raises it.
#
# $$
# \begin{align}
# F &= \frac{G\,e^{y-x}}{q + N} \notag \\
# \frac{dN}{dt} &= N\,(1 - N - F P - a\,m\,x) \tag{1.6, 1.7} \\
# \frac{dP}{dt} &= P\,(F N - d - c\,y^2) \notag
# \end{align}
# $$
#
# The two models differ in one letter: $m = 1$ with a fixed cost, and $m = N$ with a variable cost. Each bracket
# is the fitness of one animal. Each trait changes in the direction that raises its owner's fitness.
#
# $$
# \begin{align}
# \frac{dx}{dt} &= A_x\,x\,(F P - a\,m) \tag{1.3, 1.4} \\
# \frac{dy}{dt} &= A_y\,y\,(F N - 2\,c\,y) \notag
# \end{align}
# $$
#
# So defence spreads while the risk of being eaten, $FP$, is greater than the price, $am$. The genetic variation,
# $A_x$ or $A_y$, sets how fast a trait can change. We call it the **speed** of evolution. This is the library's
# own code, in which `p` holds the parameters of Table 1.1.

# %% tags=["hide-input"]
chapter.source(rates.prey_growth, rates.attack_rate, rates.price, rates.relative_rates)
chapter.parameter_table(
    p,
    "1.1",
    caption="""Parameters, all without units. Notice that the maps below vary $a$, $G$, $A_x$ and $A_y$,
    and keep the other three constant.""",
)

# %% [markdown] tags=["always"]
# A variable cost does two things that a fixed cost does not. When prey become common, their defence costs more,
# and this slows their growth like extra crowding. That damps cycles. But the higher price also makes them drop
# their defence, just as the predators start to multiply. That feeds cycles. The speed of the prey's evolution
# decides which effect is the stronger.
#
# ## One set of parameters, two fates
#
# A stable equilibrium does not rule out cycles. Take a variable cost of 1.1. Start once near the equilibrium, and
# once after a crash of the prey.

# %%
starts = {  # N, P, x and y
    "Near the equilibrium": [0.4, 0.6, 0.25, 0.2],
    "After a crash": [0.02, 0.6, 0.2, 0.2],
}
fates = [coevolution.time_series(a=1.1, start=s, **example) for s in starts.values()]

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=2.6, sharey=True)
for ax, run in zip(axes, fates, strict=True):
    draw_series(ax, run)
    ax.label_outer()
style.letter(axes, starts)
fig.legend(handles=list(axes[0].lines), loc="outside lower center", ncols=4)
chapter.figure(
    fig,
    "two_fates",
    basis="exact",
    caption="The same model from two starts. Notice that the small swings shrink, and the large ones last.",
    alt="One run spirals in to an equilibrium. The other stays on a large cycle.",
)

# %% [markdown] tags=["always"]
# Such a system is **bistable**: its history decides whether it cycles. Two costs mark the ends of the bistable
# range. Large cycles become possible at the **fold of cycles**. The equilibrium becomes unstable at the **Hopf
# bifurcation**. Simulation finds these points badly, because everything is slow near them. So the library uses
# continuation: it solves for one cycle, changes the cost a little, and solves again.

# %%
points = coevolution.run("variable", **example)
print(f"Cycles become possible at a = {points.fold_cost:.3f}.")
print(f"The equilibrium becomes unstable at a = {points.hopf_cost:.3f}.")
print(f"The prey give up their defence at a = {points.loss_cost:.3f}.")

# %% [markdown]
# The slider draws every equilibrium and cycle against the cost. The bistable range is where two solid lines lie
# one above the other. Move the slider to speed up evolution, and watch that range narrow.


# %% tags=["hide-input"]
def draw_branch(speed):
    margins = {"left": 0.075, "right": 0.99, "bottom": 0.17, "top": 0.9}  # quicker than fitting
    fig, ax = style.panels(height=2.7, layout="none", gridspec_kw=margins)
    draw_states(ax, coevolution.run("variable", **at_speed(speed), G=grazing))
    highest = (4 * grazing + 0.2) * max(1, grazing / 0.5) ** 0.5
    ax.set(xlim=(min(0.8, highest / 2), highest), ylim=(0, 0.75))
    ax.set_title(f"Variable cost at G = {grazing:g}")
    if ax.lines:
        ax.legend(loc="upper right", ncols=3)
    return fig


chapter.slider(
    draw_branch,
    [0.05, 0.1, 0.2, 0.35, 0.5, 1, 2, 3, 5],
    label="Speed of evolution, Ax = Ay",
    alt="The lowest prey density against the cost of defence, at equilibrium and on the cycles.",
)

# %% [markdown] tags=["always"]
# ## Where do the populations cycle?
#
# Now follow those three points as the grazing rate changes too. Each point becomes a curve, and the curves divide
# a map into regions. We have only the thesis's text, which does not give the axes of its maps, so the axes are ours.

# %%
fixed = experiments.bifurcation_map("fixed", **at_speed(0.5))
variable = experiments.bifurcation_map("variable", **at_speed(0.5))

# %% tags=["hide-input"]
SHADES = {"extinct": style.PALE, "rest": "white", "all": "#A9D8F5", "undefended": "#FBE3B0"}
CURVES = {
    "Hopf": {"color": style.INK, "lw": 1.3},
    "fold of cycles": {"color": style.INK, "lw": 1.1, "ls": "--"},
    "defence lost on the cycle": {"color": style.VERMILION, "lw": 1},
    "defence lost at equilibrium": {"color": style.GREY, "lw": 0.8, "ls": ":"},
    "Hopf changes kind": {"color": style.INK, "marker": "o", "mfc": "white", "ls": ""},
}
BISTABLE = {"facecolor": "none", "edgecolor": "#7F95A3", "hatch": "////", "lw": 0}


def shade(ax, G, left, right, region, letter):
    """Fill a region, and letter it where it is widest."""
    (low, high), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    left, right = (np.broadcast_to(np.clip(edge, low, high), G.shape) for edge in (left, right))
    ax.fill_betweenx(G, left, right, color=SHADES[region], lw=0, label=region)
    central = np.abs((G - bottom) / (top - bottom) - 0.55) < 0.25
    row = np.argmax(central * (right - left))
    spot = (left[row] + right[row]) / 2, G[row]
    backing = {"color": SHADES[region], "pad": 1}
    ax.text(*spot, letter, weight="bold", ha="center", va="center", bbox=backing)


def draw_diagram(ax, found, letters="ABC"):
    G = np.linspace(max(ax.get_ylim()[0], found.extinction), ax.get_ylim()[1], 500)
    at = found.limits(G).clip(upper=ax.get_xlim()[1])
    edges = 0, at.onset.values, at.loss.values, at.end.values
    for i, region in enumerate(["rest", "all", "undefended"]):
        shade(ax, G, edges[i], edges[i + 1], region, letters[i])
    ax.fill_betweenx(G, at.onset, at.hopf, label="bistable", **BISTABLE)
    level = pd.DataFrame({"a": [found.hopf.a[0], 10], "G": found.undefended_hopf})
    tables = [found.hopf, level], found.folds, [found.loss], [found.transcritical], [found.bautin]
    for (name, look), curves in zip(CURVES.items(), tables, strict=True):
        for curve in curves:
            ax.plot(curve.a, curve.G, label=name, **look)


def finish(fig, axes, titles):
    style.letter(axes, titles, letters="abcd")
    for ax in np.atleast_2d(axes)[-1]:
        ax.set_xlabel("Cost of defence, a")
    for ax in np.atleast_2d(axes)[:, 0]:
        ax.set_ylabel("Grazing rate, G")
    keys = [
        Patch(color=SHADES["all"], label="everything cycles"),
        Patch(color=SHADES["undefended"], label="cycles without defence"),
        Patch(label="bistable", **BISTABLE),
        *(Line2D([], [], label=name, **look) for name, look in CURVES.items()),
    ]
    fig.legend(handles=keys, loc="outside lower center", ncols=4, columnspacing=1.2)


def draw_speeds(fig, axes, case, maps):
    for ax, found in zip(np.ravel(axes), maps.values(), strict=False):
        costs = (0.8, 3) if case == "variable" else (0.3, 1)
        ax.set(xlim=costs, ylim=(0.35, experiments.HIGHEST_GRAZING[case]))
        draw_diagram(ax, found)
    finish(fig, axes, [f"$A_x$ = {Ax:g}, $A_y$ = {Ay:g}" for Ax, Ay in maps])


# %% tags=["hide-input"]
persists, cycles_from = by_hand.thresholds_without_evolution(p)
fig, axes = style.panels(1, 3, height=3.5, sharey=True)
for ax, extinction in zip(axes, [persists, fixed.extinction, variable.extinction], strict=True):
    ax.set(xlim=(0, 3), ylim=(0.3, 0.8))
    ax.axhspan(0.3, extinction, color=SHADES["extinct"], lw=0, gid="decoration")
    ax.axhline(extinction, color=style.GREY, lw=0.8, label="extinction")
    ax.text(1.5, (0.297 + extinction) / 2, "A", weight="bold", ha="center", va="center")
axes[0].axhspan(cycles_from, 0.8, color=SHADES["all"], lw=0, gid="decoration")
axes[0].axhline(cycles_from, label="Hopf", **CURVES["Hopf"])
for letter, height in ("B", (persists + cycles_from) / 2), ("C", 0.62):
    axes[0].text(1.5, height, letter, weight="bold", ha="center", va="center")
draw_diagram(axes[1], fixed, "BCD")
draw_diagram(axes[2], variable, "BCD")
finish(fig, axes, ["No evolution", "Fixed cost", "Variable cost"])
chapter.figure(
    fig,
    "1.1",
    basis="exact",
    caption="""The three models. In region A the predator dies out, in B the two coexist at a stable equilibrium, in C
    everything cycles, and in D the populations cycle and the prey's defence is lost. The thesis
    gives no speed of evolution for this figure, so we use $A_x = A_y = 0.5$.""",
    alt="Three maps of cost against grazing. The cycling region is smallest with a variable cost.",
)
shares = [max(0, 0.8 - cycles_from) / 0.5]
shares += [each.areas(3, 0.3, 0.8).cycling / 1.5 for each in (fixed, variable)]
chapter.say(f"""
    Cycles cover {shares[0]:.0%}, {shares[1]:.0%} and {shares[2]:.0%} of the three panels. This is the thesis's
    central result: the variable cost has the smallest region of cycles. Notice also that evolution does not calm
    everywhere. Where the prey have given up, the predator's trait starts cycles at $G$ = {fixed.undefended_hopf:.2f},
    and not at {cycles_from:.2f}.
""")

# %% [markdown] tags=["always"]
# ### The same map, at the same price
#
# The same $a$ is a lower price in the variable model. To remove this discount, we redraw the left edge of the region of cycles against the price that the
# prey pay at equilibrium. At the same price, the two models have exactly the same equilibrium.

# %%
edges = {
    speed: {case: experiments.boundaries(case, **at_speed(speed)) for case in ("fixed", "variable")}
    for speed in (0.01, 0.2, 0.5, 2)
}

# %% tags=["hide-input"]
fig, axes = style.panels(1, 4, height=3, sharex=True, sharey=True)
for ax, (speed, edge) in zip(axes, edges.items(), strict=True):
    for case, column, name, look in [
        ("fixed", "onset_price", "fixed cost: cycles start", {"color": style.ORANGE}),
        ("variable", "onset_price", "variable cost: cycles start", {"color": style.BLUE}),
        ("variable", "hopf_price", "variable cost: Hopf", {"color": style.BLUE, "ls": ":"}),
    ]:
        ax.plot(edge[case][column], edge[case].index, label=f"_{name}, speed {speed:g}", **look)
    ax.set(xlabel="Price paid", ylabel="Grazing rate, G")
    ax.label_outer()
style.letter(axes, [f"Speed {speed:g}" for speed in edges])
names = [line.get_label()[1:].split(",")[0] for line in axes[0].lines]
fig.legend(axes[0].lines, names, loc="outside lower center", ncols=3)
chapter.figure(
    fig,
    "equal_price",
    basis="exact",
    caption="""The edge of the region of cycles, against the price paid at equilibrium. Cycles are possible to the
    right of each solid line, so the model whose line lies further right is the calmer one.""",
    alt="At three speeds the two solid lines lie close together and cross. At the fastest, the variable cost cycles first.",
)
ratios = [
    (1 - edge["variable"].onset_price).clip(0).sum() / (1 - edge["fixed"].onset_price).clip(0).sum()
    for edge in edges.values()
]
chapter.say(f"""
    [Most of the difference has gone](#claim-variable_cost_calms). Divide the variable cost's area of cycles by the fixed
    cost's, up to a price of 1. In panels A to D, this ratio is {", ".join(f"{ratio:.2f}" for ratio in ratios)}. In Figure 1.1 it was
    {shares[2] / shares[1]:.2f}. Something real remains. When evolution is slow, the variable cost keeps the
    *equilibrium* stable up to a higher price (the dotted line). When evolution is fast, it does the opposite.
    Notice in panel A that [very slow evolution calms both models](#claim-slow_evolution), if the price is low.
""")

# %% [markdown] tags=["always"]
# ## Faster and slower evolution
#
# We return to the thesis's own maps, and draw the variable cost at three speeds of evolution.

# %%
by_speed = {(s, s): experiments.bifurcation_map("variable", **at_speed(s)) for s in (0.2, 0.5, 2)}

# %% tags=["hide-input"]
fig, axes = style.panels(1, 3, height=3.5, sharey=True)
draw_speeds(fig, axes, "variable", by_speed)
chapter.figure(
    fig,
    "1.3",
    basis="exact",
    caption="""Variable cost, from slow to fast evolution. The letters differ from those of Figure 1.1, as in the
    thesis. In region A the equilibrium is stable, in B everything can cycle, and in C the prey's defence is lost.""",
    alt="Three maps. The cycling region is widest at the middle speed, and the bistable band narrows as evolution speeds up.",
)
_, middle, fast = (each.areas(3, 0.3, 0.8).cycling for each in by_speed.values())
chapter.say(f"""
    At most grazing rates, [cycles start at the lowest cost at the middle speed](#claim-middle_speed_cycles_first).
    A likely reason is timing. Slow prey cannot drop their defence
    within one cycle, and fast prey regain it as soon as the predators increase. Only prey of middling speed are always
    one step late. Fast evolution still leaves {fast / middle:.0%} of the middle panel's area of cycles, although
    [the thesis calls that region very small](#claim-fast_region_very_small).
""")

# %% [markdown] tags=["always"]
# ## Is a variable cost nearly always more stable?
#
# The maps keep three parameters constant. To vary them all, the thesis drops the predator's trait, and gives the
# two models the same price, and so the same equilibrium:
#
# $$
# y = 0, \qquad a_\mathrm{variable} = a / N \tag{1.10, 1.11}
# $$
#
# An equilibrium is stable if all the eigenvalues $\lambda$ of its Jacobian matrix have negative real parts. The
# Routh–Hurwitz criterion tests this without finding them:
#
# $$
# \begin{align}
# 0 &= \lambda^3 + c_1 \lambda^2 + c_2 \lambda + c_3 \tag{1.12} \\
# c_1 &> 0, \quad c_3 > 0, \quad S = c_1 c_2 - c_3 > 0 \tag{1.13}
# \end{align}
# $$
#
# Nearly always, the last condition decides. Call its value $S_f$ for the fixed cost, and $S_v$ for the variable
# cost. The thesis draws thousands of parameter sets from these ranges, and compares the two values.
#
# $$
# \begin{align}
# d, q &\in (0, 1), \quad A_x \in (0.5, 15) \notag \\
# G &\in (1.25, 10) \times d\,(1 + q) \tag{1.26} \\
# a &\in \left(0,\ 1 - \frac{d q}{G - d}\right) \notag
# \end{align}
# $$

# %%
pairs = experiments.random_pairs(draws, seed)
growth = experiments.disturbance_growth(pairs)  # the largest real part of λ
stable = (growth < 0).mean()
print(f"Stable: {stable.fixed:.0%} with a fixed cost, {stable.variable:.0%} with a variable cost.")
faster = (growth.variable < growth.fixed).mean()
print(f"The variable cost damps a disturbance better in {faster:.0%}.")
print(f"Sv is above Sf in {(pairs.Sv > pairs.Sf).mean():.1%}.")

# %% tags=["hide-input"]
contrast = (pairs.Sv - pairs.Sf) / (1 + pairs.Sv.abs() + pairs.Sf.abs())
quadrants = {
    "both stable": ((pairs.Sf > 0) & (pairs.Sv > 0), style.SKY),
    "only variable cost stable": ((pairs.Sf < 0) & (pairs.Sv > 0), style.GREEN),
    "only fixed cost stable": (pairs.only_fixed_stable, style.VERMILION),
    "neither": ((pairs.Sf < 0) & (pairs.Sv < 0), style.INK),
}
across = {"$S_f$": pairs.Sf, "d × q": pairs.d * pairs.q, "Cost of defence, a": pairs.a, "$A_x$": pairs.Ax}  # fmt: skip
fig, axes = style.panels(2, 2, height=5.6)
for ax, (name, values) in zip(axes.flat, across.items(), strict=True):
    up, label = (pairs.Sv, "$S_v$") if name == "$S_f$" else (contrast, "Relative excess of $S_v$")
    for kind, (rows, colour) in quadrants.items():
        ax.plot(
            values[rows], up[rows], ".", ms=1.5, mew=0, color=colour, label=kind, rasterized=True
        )
    ax.axhline(0, color=style.GREY, lw=0.7, gid="decoration")
    ax.set(xlabel=name, ylabel=label)
signs = axes[0, 0]
signs.axvline(0, color=style.GREY, lw=0.7, gid="decoration")
signs.set_xscale("symlog", linthresh=0.01)
signs.set_yscale("symlog", linthresh=0.01)
for axis in signs.xaxis, signs.yaxis:
    style.plain_log(axis, [-1, -0.01, 0.01, 1, 100])
style.letter(axes, letters="abcd")
fig.legend(*signs.get_legend_handles_labels(), loc="outside lower center", ncols=4, markerscale=7)
chapter.figure(
    fig,
    "1.7",
    basis="exact",
    caption=f"""{draws:,} random pairs of models (Eq 1.26). (a) The two criteria, on axes that are
    logarithmic away from zero; positive is stable. (b–d) The relative excess of $S_v$,
    $(S_v - S_f) / (1 + |S_v| + |S_f|)$, against three parameters.""",
    alt="Four clouds of points. Most lie above zero, but many fall below, chiefly at a high cost of defence.",
)
both, only_variable, only_fixed, neither = (rows.mean() for rows, _ in quadrants.values())
chapter.say(f"""
    Both models are stable in {both:.0%} of the draws. Where only one is stable,
    [it is usually the fixed one](#claim-reverse_is_rare): {only_fixed:.1%} of the draws against {only_variable:.1%}.
    Notice in panel c that these cases (orange) have a high cost of defence.

    The thesis says that $S_v$ is above $S_f$ in 99.7% of its draws, and reads this as greater stability. We
    [find a much lower share](#claim-stabler_share), and we look for the reason near the end of this page. But the
    reading is wrong in any case. Only the *sign* of $S$ says anything about stability. A model with
    [a larger $S$ need not recover faster](#claim-larger_is_stabler) from a disturbance.
""")

# %% [markdown]
# ## What to take away
#
# - Cheap defence calms the cycles of predator and prey, even when it evolves slowly. Costly defence is given up
#   (Figure @four_runs).
# - A stable equilibrium does not rule out cycles. In a bistable range, history decides (Figure @two_fates).
# - Cycles start soonest when the prey evolve at a middling speed (Figure 1.3).
# - Which model is "more stable" depends on what you hold equal, and on how you measure stability. Compare
#   Figure 1.1 with Figure @equal_price.
#
# ## Exercises
#
# **1. Whose speed matters?** The thesis says that the prey's speed matters more than the predator's. Raise each
# speed in turn from 0.2 to 0.5. How far does the Hopf bifurcation of the variable cost move?

# %% tags=["solution"]
grid = {"Ax": [0.2, 0.5], "Ay": [0.2, 0.5]}
hopf = sweep("coevolution", "variable", vary=grid, workers=1).hopf_cost
by_prey, by_predator = (abs(hopf.diff(name)).mean() for name in grid)
print(f"The prey's speed moves it by {by_prey:.2f}, and the predator's by {by_predator:.2f}.")

# %% [markdown] tags=["always"]
# **2. The paradox of enrichment.** More food for the prey can make a stable system cycle. The thesis suggests that
# [a variable cost protects against this](#claim-enrichment). The prey's carrying capacity $K$ is hidden in the scaled
# parameters, where $\rho$ is the true half-saturation, $\alpha$ the true cost, and $r$ the prey's rate of growth:
#
# $$
# q = \frac{\rho}{K}, \qquad a_\mathrm{fixed} = \frac{\alpha}{r}, \qquad a_\mathrm{variable} = \frac{\alpha K}{r} \tag{1.5}
# $$
#
# Start from panels C and D of Figure @four_runs, and raise $K$ by 30%. Which model starts to cycle, and why?

# %% tags=["solution"]
K = 1.3
for case, a in ("fixed", 0.4), ("variable", 0.8 * K):
    prey = coevolution.time_series(case, a=a, q=0.2 / K, duration=500).N.sel(time=slice(400, 500))
    print(f"With a {case} cost, the prey end between {prey.min():.2f} and {prey.max():.2f}.")
print("The K at which each equilibrium fails:", experiments.enrichment(a=0.4).round(2).to_dict())
# Enrichment raises the density of prey, and so the variable price. Costly defence cannot calm the cycles.

# %% [markdown] tags=["always"]
# **3. Replace an equation.** The thesis mentions another kind of cost, which levels off in a crowd. Write a `price`
# equal to $aN/(0.1 + N)$, and pass it to `time_series` with `rates=`. Does $a$ = 0.8 still calm the cycles, as it
# did in panel C of Figure @four_runs? Which $a$ gives the same price as in that panel, and what happens then?


# %% tags=["solution"]
def levelling_price(N, a, variable, p):
    return a * N / (0.1 + N)


for a in 0.8, 0.48:  # at N = 0.5, the second gives a price of 0.4
    run = coevolution.time_series(a=a, rates={"price": levelling_price})
    prey = run.N.sel(time=slice(250, 300))
    print(f"At a = {a}, the prey end between {prey.min():.2f} and {prey.max():.2f}.")
# Again it is the size of the price that decides, and not how the price changes with density.

# %% [markdown] tags=["always"]
# ## The thesis's other figures
#
# ### How fast is evolution?
#
# Equal values of $A_x$ and $A_y$ do not make the two traits equally fast. To measure their speeds, the thesis takes a
# cycling population, and displaces a copy of each trait by a share $\epsilon$. Then it watches the gap close.
#
# $$
# \begin{align}
# \tilde x &= (1 + \epsilon)\,x \tag{1.8} \\
# r_x &= \log_{10} \left|\frac{x - \tilde x}{x}\right| \tag{1.9}
# \end{align}
# $$
#
# The thesis does not print equations for the copies. We let each copy feel the real densities and the real opponent.

# %%
recoveries = {
    speed: experiments.trait_recovery(
        duration, displacement, **at_speed(speed), a=defence_cost, G=grazing
    )
    for speed, duration in experiments.DURATIONS.items()
}

# %% tags=["hide-input"]
fig, axes = style.panels(3, 3, height=6.2)
for (cycle, traits, gaps), (speed, found) in zip(axes, recoveries.items(), strict=True):
    run = found.run
    for density, trait, colour, name in ("N", "x", style.GREEN, "prey"), ("P", "y", style.INK, "predator"):  # fmt: skip
        cycle.plot(run[density][:60.0], color=colour, lw=1.2, label=name)
        cycle.plot(run[trait][:60.0], "--", color=colour, lw=1, label=f"{name}'s trait")
        early = run[: max(60.0, run.index[-1] / 4)]
        traits.plot(early[trait], color=colour, lw=1, label=trait)
        traits.plot(
            early[f"displaced_{trait}"], "--", color=colour, lw=1, label=f"displaced {trait}"
        )
        gaps.plot(run[f"r{trait}"], color=colour, lw=1.2, label=f"r{trait}")
    cycle.set_ylabel(f"$A_x = A_y$ = {speed:g}\nDensity or trait")
    traits.set_ylabel("Trait")
    gaps.set_ylabel("log₁₀ relative gap")
for ax in axes[-1]:
    ax.set_xlabel("Time (scaled)")
style.data_labels(axes[:-1], x="Time (scaled)")
style.letter(axes, ["The cycle", "Displaced traits", "Their return"], letters="abcdefghi")
fig.legend(handles=axes[0, 0].lines[::2], loc="outside lower center", ncols=2)
chapter.figure(
    fig,
    "1.2",
    basis="exact",
    caption=f"""The variable-cost model at $a$ = {defence_cost:g} and $G$ = {grazing:g}, with slow,
    middling and fast evolution. Left: densities (solid) and traits (dashed). Middle: the traits (solid)
    and copies displaced by {displacement:.0%} (dashed). Right: the gap between them (Eq 1.9). The axes
    differ. Each run starts where the prey are fewest, which is our choice.""",
    alt="Nine time series. At each speed the predator's displaced trait returns much sooner than the prey's.",
)
ratios = [found.offence_rate / found.defence_rate for found in recoveries.values()]
chapter.say(f"""
    Notice the slopes on the right. [The predator's trait returns](#claim-predator_returns_faster) {min(ratios):.0f} to
    {max(ratios):.0f} times as fast as the prey's. So the thesis calls evolution slow or fast by the prey's rate.
""")

# %% [markdown] tags=["always"]
# ### The speed of evolution with a fixed cost
#
# A Hopf bifurcation is **supercritical** if the cycles that start there are small and stable. It is **subcritical**
# if they are unstable, so that a bistable range lies beside it. Open circles mark where one kind changes to the other.

# %% tags=["hide-input"]
slower = {(s, s): experiments.bifurcation_map("fixed", **at_speed(s)) for s in (0.01, 0.2, 0.5)}
fig, axes = style.panels(2, 2, height=5.8)
draw_speeds(fig, axes, "fixed", slower)
far = axes[1, 1]
for (speed, _), colour in zip(slower, [style.BLUE, style.GREEN, style.PURPLE], strict=True):
    tall = experiments.bifurcation_map("fixed", hopf_up_to=10, **at_speed(speed))
    far.plot(tall.hopf.a, tall.hopf.G, color=colour, label=f"$A_x = A_y$ = {speed:g}")
far.set(xlim=(0.2, 1), ylim=(0.35, 10), yscale="log", ylabel="Grazing rate, G")
far.set_title(r"$\mathbf{d}$  The Hopf curves, to G = 10")
axes[0, 1].set_ylabel("Grazing rate, G")
style.data_labels(axes[0], x="Cost of defence, a")
style.plain_log(far.yaxis, [0.5, 1, 2, 5, 10])
far.legend(loc="lower right")
chapter.figure(
    fig,
    "1.4",
    basis="exact",
    caption="""Fixed cost, from slow to fast evolution, with the letters of Figure 1.3. The thesis names only the first
    and last speeds. We added panel d, in which the equilibrium is unstable to the right of each curve.""",
    alt="Three similar maps with a wedge in which everything cycles, and three Hopf curves that cross as grazing rises.",
)
strips = [experiments.boundaries("fixed", **at_speed(s)).eval("hopf - onset") for s, _ in slower]
chapter.say(f"""
    Notice that the curves in panel d cross. So [faster evolution is calmer only at high grazing
    rates](#claim-fixed_faster_is_calmer). The thesis calls this Hopf bifurcation supercritical.
    [Parts of it are not](#claim-fixed_hopf_kind), but the bistable range is at most {np.max(strips):.3f} wide.
""")

# %% [markdown] tags=["always"]
# ### When one side evolves faster

# %% tags=["hide-input"]
mixed = {
    case: {s: experiments.bifurcation_map(case, **at_speed(*s)) for s in claims.MIXED_SPEEDS}
    for case in ("fixed", "variable")
}
fig, axes = style.panels(2, 2, height=5.4, sharex=True, sharey=True)
draw_speeds(fig, axes, "fixed", mixed["fixed"])
chapter.figure(
    fig,
    "1.5",
    basis="exact",
    caption="""Fixed cost, with the letters of Figure 1.3. The prey are slow in the upper row, and the predators
    are slow in the left column.""",
    alt="Four nearly identical maps, each with a wedge in which everything cycles.",
)
areas = [each.areas(1, 0.35, 1).cycling for each in mixed["fixed"].values()]
chapter.say(f"""
    With a fixed cost, these speeds hardly matter. The largest region of cycles is only
    {max(areas) / min(areas) - 1:.0%} larger than the smallest, and
    [the thesis's ranking of them does not hold](#claim-fixed_least_stable).
""")

# %% tags=["hide-input"]
fig, axes = style.panels(2, 2, height=5.4, sharex=True, sharey=True)
draw_speeds(fig, axes, "variable", mixed["variable"])
chapter.figure(
    fig,
    "1.6",
    basis="exact",
    caption="Variable cost, at the speeds and with the letters of Figure 1.5.",
    alt="Four maps. With slow prey the band in which everything cycles is thin and lies inside the bistable region.",
)
chapter.say("""
    With a variable cost, the rows differ more than the columns, so [the prey's speed matters
    most](#claim-prey_speed_rules). Notice that slow prey [lose their defence before the Hopf
    curve](#claim-lost_before_hopf). Their trait can cycle only inside the bistable region.
""")

# %% [markdown] tags=["always"]
# ### When does the variable cost lose?
#
# The thesis estimates the chance that only the fixed cost is stable, as a smooth curve in each parameter. It uses a
# generalised additive model (GAM), which is a regression on flexible curves. We do the same, and draw plain
# frequencies behind each curve.

# %% tags=["hide-input"]
ranges = {random_study.SPEEDS: (style.INK, "-"), random_study.REALISTIC_SPEEDS: (style.BLUE, ":")}
many = {speeds: experiments.random_pairs(500_000, seed + 1, speeds) for speeds in ranges}
names = {"Ax": "Speed of evolution, $A_x$", "a": "Cost of defence, a", "d": "Predator's death rate, d", "q": "Half saturation, q"}  # fmt: skip
fig, axes = style.panels(2, 2, height=5)
for ax, (name, label) in zip(axes.flat, names.items(), strict=True):
    for speeds, (colour, dashes) in list(ranges.items())[: 1 if name == "Ax" else 2]:
        span = "$A_x$ from {:g} to {:g}".format(*speeds)
        binned = experiments.binned_risk(many[speeds], name, bins=40)
        ax.plot(binned, "o", color=colour, ms=2.5, mew=0, alpha=0.45, label=f"_frequency, {span}")
        ax.plot(
            random_study.risk_curve(draws, seed, name, speeds), dashes, color=colour, label=span
        )
    ax.set(xlabel=label, ylabel="Probability", ylim=(0, None if name == "a" else 0.12))
style.letter(axes, letters="abcd")
axes[0, 1].legend(loc="upper left")
chapter.figure(
    fig,
    "1.8",
    basis="exact",
    caption=f"""The probability that $S_v < 0$ and $S_f > 0$. Each line is a GAM, fitted to {draws:,} draws. The
    dots are frequencies among {len(many[random_study.SPEEDS]):,} other draws. Panel b has its own scale.""",
    alt="The probability peaks at a moderate speed, peaks sharply at a high cost, and rises gently with d and q.",
)
by_cost = random_study.risk_curve(draws, seed, "a", random_study.SPEEDS)
chapter.say(f"""
    [The cost matters most](#claim-cost_matters_most). Near $a$ = {by_cost.idxmax():.2f}, the probability reaches
    {by_cost.max():.2f}. Such prey keep little defence, so the extra crowding is too weak to damp the cycles. All four
    shapes are those that the thesis describes. But
    [the thesis calls the dotted line of panel d almost zero](#claim-risk_almost_zero), and ours is well above zero.
""")

# %% [markdown] tags=["always"]
# ## Where does 99.7% come from?
#
# The thesis works out the difference between the two criteria as a quadratic in the speed of evolution. Here it is,
# with a misprint corrected. Both $\epsilon$ and $\eta$ equal 1. They only mark which of the two effects of a variable
# cost a term comes from: $\epsilon$ marks the extra crowding, and $\eta$ marks the loss of defence in a crowd.
#
# $$
# \begin{align}
# S_v - S_f &= \frac{a^2 x}{q + N} \left( X A_x^2 + Y A_x + Z \right) \tag{1.22} \\
# X &= \epsilon\,a x^2 (q + N), \quad Z = \epsilon\,d q \notag \\
# Y &= (q + N)(\epsilon^2 a x^2 + 2 \epsilon x N - \eta\,d) - 2 \epsilon\,a x N \tag{1.23, 1.27}
# \end{align}
# $$

# %% tags=["hide-input"]
routes = experiments.advantages(pairs)
others, slow_prey = many[random_study.SPEEDS], experiments.random_pairs(draws, seed, (0.01, 0.2))
checks = {
    **(routes > 0).mean(),
    f"Corrected Jacobians, {len(others):,} other draws": (others.Sv > others.Sf).mean(),
    "Corrected Jacobians, $A_x$ from 0.01 to 0.2": (slow_prey.Sv > slow_prey.Sf).mean(),
}
percentages = 100 * np.array([*checks.values()])
chapter.table(
    pd.DataFrame({"Calculation": list(checks), "$S_v > S_f$ (%)": percentages}),
    "checks",
    basis="exact",
    caption="""The share of draws in which $S_v$ is above $S_f$. The third row uses none of the thesis's algebra,
    because it differentiates the differential equations numerically.""",
    always=True,
)
arguments = random_study.arguments(pairs)
crowding = (pair.advantage(*arguments, eta=0) > 0).mean()
loss = (pair.advantage(*arguments, epsilon=0) < 0).mean()
chapter.say(f"""
    The first three rows agree, and neither misprint closes the gap. The thesis's reasoning about the two effects
    does hold. The extra crowding alone raises $S$ in {crowding:.1%} of the draws, and the loss of defence alone lowers
    it in {loss:.0%}.

    **The printed 99.7% is probably a slip.** Figure 1.8 counts only draws in which $S_v$ is below $S_f$. If the
    number were right, it could hold at most {0.003 * draws:.0f} of them, and we find {pairs.only_fixed_stable.sum():,}.
    Yet our draws give all the shapes that the thesis describes, which suggests that it ran the same model on the same
    ranges. Much slower evolution does give the printed number (last row). But we chose that range to fit, and it
    contradicts the axis of Figure 1.8a. This is not a proof. The vertical axis of the original Figure 1.8b would settle it.
""")

# %% [markdown] tags=["always"]
# ## Corrections
#
# We have only the thesis's extracted text, without its title page, so a slip in an equation may come from the
# extraction. Our tests derive the Jacobians and Eq 1.27 symbolically, and Table @checks runs both versions.
#
# | Printed | Here | Effect |
# |:--|:--|:--|
# | In the unscaled model, $\rho + N$ in the predator's equation | $\rho + n$ | none |
# | Eqs 1.3 and 1.4: $dx/dt$ is the slope of fitness | The slope times the genetic variance, as on their right-hand sides | none |
# | Eq 1.5: $a = \alpha K/r$ in both models | $a = \alpha/r$ for the fixed cost | The two models' $a$ are on one scale only at $N = 1$ |
# | Eq 1.12: $a_1, a_2, a_3$ | $c_1, c_2, c_3$ | none |
# | Entry (2, 1) of all four Jacobians | Times $q$, as the printed $Z = dq$ requires | It changes $S_f$ and $S_v$ |
# | Eqs 1.23 and 1.27: $q a N x^2 + a x^2 N^2$ in $Y$ | $q a x^2 + a x^2 N$ | It changes $S_v - S_f$. See `pair.advantage(..., as_printed=True)` |
# | $P$ lies between 0 and 1 | $P$ can exceed 1 | none |
# | Figure 1.8: panels 1 to 4 | a to d, as in the text | none |
#
# ## The ledger
#
# Each row is a claim of the thesis. [How verdicts are reached](manual/verdicts.md) explains the labels.
#
# The region of cycles has no right-hand edge, so its area depends on where a map stops. We therefore keep to two
# rules. To judge which of two models cycles more, we compare the costs at which their cycles start, and say at
# which grazing rates the claim is true. To judge a claim about an area, we measure it in the same six windows.
# They end at $a$ = 2, 3 or 5, and at $G$ = 0.6 or 0.8. The ledger calls these windows reconstructions.

# %% tags=["hide-input"]
for_figure = {"defence_cost": defence_cost, "grazing": grazing}
chapter.ledger(claims.findings(for_figure, displacement, draws, seed, **settings))
