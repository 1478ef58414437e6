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
# An alga that resists rotifers grows nearly as fast as its undefended sister while nutrients last, and falls
# behind only when they run short. A fruit fly that resists a parasitoid loses nothing until food
# is scarce. Defence is cheap in good times and dear in a crowd. Most models charge a flat price.
#
# The thesis asks whether that matters. It lets prey and predator evolve against each other, and
# compares a fixed cost of defence with one that rises with the density of prey. There is no copepod
# here, and no data are needed. This chapter redraws the 8 figures and
# the table. We have only the text, without its title page (the bibliography explains the
# attribution), and it gives no figure's axes. Ours are our own choice, and some claims hang on them.

# %% tags=["parameters"]
defence_cost = 1.3  # a, in Figure 1.2
grazing = 0.5  # G, in Figure 1.2 and the slider
displacement = 0.25  # ε, the share by which Figure 1.2 displaces each trait
draws = 25000  # random parameter sets, in Figures 1.7 and 1.8
seed = 1  # of those draws

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from calanus.book import Chapter, style
from calanus.models import coevolution, sweep
from calanus.models.coevolution import diagrams, equilibria, experiments, pair, perturbation, rates

chapter = Chapter("coevolution")
p = coevolution.Parameters(defence_cost=defence_cost, grazing=grazing)

# %% [markdown]
# ## The model
#
# Prey $N$ grow logistically, and predators $P$ have a saturating appetite. That is the model of
# Rosenzweig and MacArthur, which cycles once the grazing rate $G$ is high enough. Now give the prey a
# mean defence $x$ and the predators a mean counter-defence $y$. Attacks succeed at the rate
# $F = G e^{y-x} / (q + N)$, and each trait is paid for in offspring:
#
# $$
# \begin{aligned}
# \dot N &= N\,(1 - N - F P - a\,m\,x) & \dot x &= A_x\,x\,(F P - a\,m) \\
# \dot P &= P\,(F N - d - c\,y^2) & \dot y &= A_y\,y\,(F N - 2\,c\,y)
# \end{aligned}
# $$
#
# The two models differ in one letter. With a **fixed cost**, $m = 1$. With a **variable cost**,
# $m = N$. Each trait climbs the slope of its owner's fitness, at a speed set by its genetic variance,
# $A_x x$ or $A_y y$. So defence spreads while the risk of being eaten, $FP$, exceeds its price, $am$.
# Densities are scaled by the prey's carrying capacity, and time by the prey's growth rate.

# %% tags=["hide-input"]
chapter.parameter_table(
    p,
    "1.1",
    caption="""Parameters, all without units. The diagrams vary $a$, $G$, $A_x$ and $A_y$, and hold the
    other three.""",
)

# %% [markdown]
# Choose the defence $x$ at equilibrium, and the rest follows by hand, even the cost that would make
# the prey choose it:

# %%
d, c, q = p.predator_mortality, p.offence_cost, p.half_saturation
x, G = 0.2, 0.5
y = 1 - np.sqrt(1 - d / c)  # predators break even, and y stops evolving
ration = 2 * c * y  # F N
N = ration * q / (G * np.exp(y - x) - ration)
risk = (1 - N) / (1 + x)  # F P, which must equal the price a m
chapter.say(f"It takes a fixed cost of {risk:.2f}, or a variable one of {risk / N:.2f}.")

# %% [markdown]
# Whether the populations stay there is harder. As the cost rises, the equilibrium turns unstable at a
# **Hopf point**, where a small cycle is born. If the Hopf is *supercritical*, that cycle is stable and
# grows gently. If it is *subcritical*, the cycle is unstable and runs back to lower costs, until it
# turns at a **fold** (the thesis's saddle node of limit cycles) into a large, stable one. Between the
# fold and the Hopf point the system is bistable: it rests or cycles, according to its past. One number,
# the *Lyapunov coefficient*, tells the two kinds apart: it is positive if the Hopf is subcritical.
#
# Simulation finds these points badly, since everything is slow near them. The library uses numerical
# continuation instead. It starts from the small cycle at a Hopf point, changes the cost a little, solves
# for the cycle again, and so follows it whether it is stable or not:

# %%
result = coevolution.run("variable", G=0.5, Ax=0.5, Ay=0.5)
chapter.say(f"""
    Cycles appear at $a$ = {result.fold_cost:.4f}, the equilibrium turns
    unstable at {result.hopf_cost:.4f}, and the prey give up their defence
    at {result.loss_cost:.4f}.
""")

# %% [markdown]
# Move the slider to speed up evolution, and watch the fold open and close. At the fastest speed, which
# the thesis does not try, a stretch of the large cycle is unstable too: there its period doubles.


# %% tags=["hide-input"]
def draw_branch(speed):
    setting = p.changed(Ax=speed, Ay=speed)
    run = coevolution.run("variable", setting)
    costs = np.linspace(0.8, 4 * grazing + 0.2, 200) * max(1, grazing / 0.5) ** 0.5
    prey = np.array([equilibria.equilibrium(True, setting.changed(a=a)).N for a in costs])
    unstable = costs > run.hopf_cost.item()
    fig, ax = style.panels(height=2.7)
    ax.plot(costs[~unstable], prey[~unstable], color=style.INK, label="equilibrium")
    ax.plot(costs[unstable], prey[unstable], ":", color=style.INK)
    if "cycle_cost" in run:
        cost, fewest = run.cycle_cost, run.cycle_fewest_prey
        stable = run.cycle_stable.rolling(cycle=2, min_periods=1).max() > 0
        ax.plot(cost, fewest, ":", color=style.BLUE)
        ax.plot(cost.where(stable), fewest, color=style.BLUE, label="cycle with defence")
        ax.hlines(fewest[-1], run.loss_cost, costs[-1], style.ORANGE, label="cycle without")
    ax.set(xlim=costs[[0, -1]], ylim=(0, 0.6), xlabel="Cost of defence, a", ylabel="Fewest prey, N")
    ax.set_title(f"Variable cost at G = {grazing:g}. Dotted states are unstable")
    ax.legend(loc="upper right")
    return fig


chapter.slider(
    draw_branch,
    [0.05, 0.1, 0.2, 0.35, 0.5, 1, 2, 3, 5],
    label="Genetic variation, Ax = Ay",
    alt="The lowest prey density against the cost of defence, at equilibrium and on the cycles.",
)

# %% [markdown]
# ## Where the populations cycle
#
# Following each of those points as $G$ changes too gives a map. The boundaries of extinction and of
# defence at equilibrium have formulas. The other curves are continued, and the shading fills the
# spaces between them.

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
TOP = {True: 0.8, False: 1.0}  # the highest G drawn, with and without a variable cost


def diagram(variable, Ax, Ay):
    setting = coevolution.Parameters(prey_variation=Ax, predator_variation=Ay)
    return diagrams.diagram(variable, setting, TOP[variable])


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


def draw_speeds(fig, axes, variable, speeds):
    for ax, each in zip(np.ravel(axes), speeds, strict=False):
        ax.set(xlim=(0.8, 3) if variable else (0.3, 1), ylim=(0.35, TOP[variable]))
        draw_diagram(ax, diagram(variable, *each))
    finish(fig, axes, [f"$A_x$ = {Ax:g}, $A_y$ = {Ay:g}" for Ax, Ay in speeds])


# %% tags=["hide-input"]
fixed, variable = diagram(False, 0.5, 0.5), diagram(True, 0.5, 0.5)
persists, cycles_from = rates.thresholds_without_evolution(p)
fig, axes = style.panels(1, 3, height=3.5, sharey=True)
for ax, extinction in zip(axes, [persists, fixed.extinction, variable.extinction], strict=True):
    ax.set(xlim=(0, 3), ylim=(0.3, 0.8))
    ax.axhspan(0.3, extinction, color=SHADES["extinct"], lw=0)
    ax.axhline(extinction, color=style.GREY, lw=0.8, label="extinction")
    ax.text(1.5, (0.297 + extinction) / 2, "A", weight="bold", ha="center", va="center")
axes[0].axhspan(cycles_from, 0.8, color=SHADES["all"], lw=0)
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
    caption="""The three models. In A the predator dies out, in B the two coexist at rest, in C
    everything cycles, and in D everything cycles but the prey's defence, which is lost. The thesis
    gives no speed of evolution for this figure; we use $A_x = A_y = 0.5$.""",
    alt="Three maps of cost against grazing. The cycling region is smallest with a variable cost.",
)
without = 0.8 - cycles_from
areas = [3 * without, *(each.areas(3, 0.3, 0.8).cycling for each in (fixed, variable))]
wide = [10 * without, fixed.areas(10, 0.3, 0.8).cycling]
chapter.say(f"""
    Where defence is cheap the populations rest, and with a variable cost they do so up to a higher $a$.
    Cycles cover
    {areas[0] / 1.5:.0%}, {areas[1] / 1.5:.0%} and {areas[2] / 1.5:.0%} of the three panels. But evolution
    does not always calm: the predator's trait lowers the threshold for cycles from
    $G$ = {cycles_from:.2f} to {fixed.undefended_hopf:.2f}. With the axis drawn out to $a$ = 10, the fixed-cost
    model would cycle over {wide[1] / wide[0] - 1:.0%} more of it than the model without evolution.
""")
chapter.claim("variable_cycles_least", areas, holds=areas[2] < min(areas[:2]))
chapter.claim("fixed_like_ecological", areas[:2], holds=abs(areas[1] / areas[0] - 1) < 0.25)
chapter.claim(
    "evolution_stabilises",
    f"cycles from G = {fixed.undefended_hopf:.3f}, not {cycles_from:.3f}",
    holds=fixed.undefended_hopf >= cycles_from,
)
ecological = equilibria.lyapunov_without_evolution(p)
chapter.claim("ecological_supercritical", ecological, holds=ecological < 0)
ends = [result.fold_cost, result.hopf_cost]
chapter.claim("bistability", ends, holds=ends[0] < ends[1])
losses = [each.limits(np.array([0.5])).loss.item() for each in (fixed, variable)]
chapter.claim("defence_given_up", losses, holds=np.isfinite(losses).all())

# %% [markdown]
# ## How fast is evolution?
#
# Equal coefficients $A_x$ and $A_y$ do not make equal speeds. To measure the speeds, the thesis takes
# a cycling population, displaces a copy of each trait, and watches the copies $\tilde x$ and
# $\tilde y$ return. It does not print their equations. We let each copy feel the resident densities
# and the resident opponent.

# %% tags=["hide-input"]
recoveries = {
    speed: perturbation.recovery(True, p.changed(Ax=speed, Ay=speed), duration, displacement)
    for speed, duration in {0.2: 600, 0.5: 200, 2: 60}.items()
}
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
periods = [found.period for found in recoveries.values()]
slow = coevolution.run("variable", Ax=0.2, Ay=0.2)
chapter.say(f"""
    The predator's trait returns {min(ratios):.1f} to {max(ratios):.1f} times as fast as the prey's, so
    the thesis calls evolution slow or fast by the prey's rate. Its slow example is a delicate one: the cost of
    1.3 lies only {1.3 - slow.fold_cost:.4f} beyond the fold, and the equilibrium there is stable too.
""")
chapter.claim("example_cycles", periods, holds=np.isfinite(periods).all())
chapter.claim("predator_returns_faster", ratios, holds=min(ratios) > 1)
returns = [found.defence_rate for found in recoveries.values()]
chapter.claim("variation_sets_speed", returns, holds=(np.diff(returns) > 0).all())

# %% [markdown]
# ## Faster and slower evolution

# %% tags=["hide-input"]
EQUAL = [(0.2, 0.2), (0.5, 0.5), (2, 2)]
fig, axes = style.panels(1, 3, height=3.5, sharey=True)
draw_speeds(fig, axes, True, EQUAL)
chapter.figure(
    fig,
    "1.3",
    basis="exact",
    caption="""Variable cost, from slow to fast evolution. The letters change from Figure 1.1, as in the
    thesis: A is rest, in B everything can cycle (or rest, where hatched), and in C the prey's defence is lost.""",
    alt="Three maps. The cycling region is widest at the middle speed, and the bistable band narrows as evolution speeds up.",
)
by_speed = pd.DataFrame([diagram(True, *each).areas(3, 0.35, 0.8) for each in EQUAL])
fast = diagram(True, 2, 2)
chapter.say(f"""
    Cycles are commonest at the middle speed, as the thesis says, but fast evolution leaves
    {by_speed.cycling[2] / by_speed.cycling[1]:.0%} of that area, which is not "very small". The Hopf is
    mostly subcritical. At the fastest speed it is so only from $G$ = {fast.bautin.G.min():.2f} to
    {fast.bautin.G.max():.2f}. An open circle marks each such change that is in view.
""")
kinds = [coevolution.run("variable", Ax=Ax, Ay=Ay).lyapunov_coefficient for Ax, Ay in EQUAL]
chapter.claim("variable_subcritical", kinds, holds=min(kinds) > 0)
small = [each.areas(3, 0.3, 0.8) for each in (fixed, variable)]
small = [each.trait / each.cycling for each in small]
chapter.claim("trait_region_small", 100 * np.array(small), holds=max(small) < 0.5)


# %% tags=["hide-input"]
def hopf_only(Ax, Ay):
    setting = coevolution.Parameters(prey_variation=Ax, predator_variation=Ay)
    return diagrams.diagram(False, setting, 10, with_cycles=False)


SLOWER = [(0.01, 0.01), (0.2, 0.2), (0.5, 0.5)]
fig, axes = style.panels(2, 2, height=5.8)
draw_speeds(fig, axes, False, SLOWER)
far = axes[1, 1]
for each, colour in zip(SLOWER, [style.BLUE, style.GREEN, style.PURPLE], strict=True):
    far.plot("a", "G", data=hopf_only(*each).hopf, color=colour, label=f"$A_x = A_y$ = {each[0]:g}")
far.set(xlim=(0.2, 1), ylim=(0.35, 10), yscale="log")
far.set_title(r"$\mathbf{d}$  The Hopf curves, to G = 10")
style.plain_log(far.yaxis, [0.5, 1, 2, 5, 10])
far.legend(loc="lower right")
chapter.figure(
    fig,
    "1.4",
    basis="exact",
    caption="""Fixed cost, from slow to fast evolution. A is rest, in B everything cycles, and in C the
    prey's defence is lost. The thesis names only the first and last speeds. Panel d is our addition:
    the equilibrium is unstable to the right of each curve.""",
    alt="Three similar maps with a wedge in which everything cycles, and three Hopf curves that cross as grazing rises.",
)
levels = np.linspace(0.42, 1, 300)
strips = [diagram(False, *each).limits(levels).eval("hopf - onset").max() for each in SLOWER]
slowest = [coevolution.run("fixed", G=G, Ax=0.001, Ay=0.001).hopf_cost for G in (0.5, 1)]
chapter.say(f"""
    The thesis calls this Hopf supercritical. Parts of it are not, though the bistable strip is at most
    {max(strips):.3f} wide and easily missed. Nor does slow evolution bring back the model without
    evolution, which cycles at any cost. Even at $A_x = A_y = 0.001$ and $G = 0.5$, the equilibrium is
    stable below $a$ = {slowest[0]:.2f}. Slow prey take longer to acquire their defence, but they get there.
""")
kinds = [coevolution.run("fixed", Ax=Ax, Ay=Ay).lyapunov_coefficient for Ax, Ay in SLOWER]
chapter.claim("fixed_supercritical", kinds, holds=max(kinds) < 0)
chapter.claim("fixed_tends_to_ecological", slowest, holds=max(slowest) < 0.1)

# %% [markdown]
# ### When one side evolves faster

# %% tags=["hide-input"]
MIXED = [(0.2, 0.2), (0.2, 0.5), (0.5, 0.2), (0.5, 0.5)]
fig, axes = style.panels(2, 2, height=5.4, sharex=True, sharey=True)
draw_speeds(fig, axes, False, MIXED)
chapter.figure(
    fig,
    "1.5",
    basis="exact",
    caption="""Fixed cost, with slow prey above and fast prey below, and slow predators on the left.
    A is rest, in B everything cycles, and in C the prey's defence is lost.""",
    alt="Four nearly identical maps, each with a wedge in which everything cycles.",
)
mixed = [diagram(False, *each).areas(1, 0.35, 1).cycling for each in MIXED]
chapter.say(f"""
    With a fixed cost the speeds hardly matter here: the largest cycling region is only
    {max(mixed) / min(mixed) - 1:.0%} larger than the smallest.
""")

# %% tags=["hide-input"]
fig, axes = style.panels(2, 2, height=5.4, sharex=True, sharey=True)
draw_speeds(fig, axes, True, MIXED)
chapter.figure(
    fig,
    "1.6",
    basis="exact",
    caption="Variable cost, at the speeds and with the letters of Figure 1.5.",
    alt="Four maps. With slow prey the band in which everything cycles is thin and lies inside the bistable region.",
)
levels = np.linspace(0.43, 0.8, 100)
margins = [diagram(True, *each).limits(levels).eval("hopf - loss").min() for each in MIXED[:2]]
traits = [diagram(True, *each).areas(3, 0.35, 0.8).trait for each in MIXED]
chapter.say(f"""
    With a variable cost the speeds do matter. Slow prey lose their defence before the Hopf curve, so their trait
    cycles only in the bistable band, and over at most {max(traits[:2]) / min(traits[2:]):.0%} of the
    area in which that of fast prey does.
""")
chapter.claim("lost_before_hopf", margins, holds=min(margins) > 0)
chapter.claim("slow_trait_region", traits, holds=max(traits[:2]) < min(traits[2:]) / 2)

# %% [markdown]
# ### What hangs on the axes
#
# The cycling region has no right-hand edge, so its size depends on where the figure stops. A claim
# that one region is larger than another is safe only if it holds in any reasonable window. All our
# windows start at $a = 0$, and at a $G$ too low for cycles.


# %% tags=["hide-input"]
def show_areas(areas, name, caption):
    table = areas.rename_axis(["$A_x$", "$A_y$"]).reset_index()
    chapter.table(table, name, basis="exact", caption=caption)


WINDOWS = {f"a ≤ {a}, G ≤ {G}": (a, 0.35, G) for a in (2, 3) for G in (0.6, 0.8)}
speeds = sorted({(0.01, 0.01), (0.1, 0.1), *EQUAL, *MIXED})
cycling = pd.DataFrame({
    name: {each: diagram(True, *each).areas(*window).cycling for each in speeds}
    for name, window in WINDOWS.items()
})  # fmt: skip
show_areas(
    cycling, "variable_windows", "Variable cost: the area with stable cycles, in four windows."
)
middle = cycling.loc[0.5, 0.5]
left = cycling.loc[2, 2] / middle
trait_shares = [variable.areas(*window).trait for window in WINDOWS.values()] / middle
levelled = cycling.loc[0.01, 0.01] / cycling.loc[0.1, 0.1]
chapter.say(f"""
    The thesis's ranking is safe here: the middle speed beats the slow and the fast in every window. Below 0.1,
    however, slowing down gains nothing more. At 0.01 the area is {levelled.min():.0%} to
    {levelled.max():.0%} of that at 0.1. Whether the prey's trait cycles in a "small" part of the region
    does depend on the window: at the middle speed, in {trait_shares.min():.0%} to
    {trait_shares.max():.0%} of it.
""")
rivals = cycling.loc[[(0.2, 0.2), (2, 2)]].max() / middle
chapter.claim("middle_speed_cycles_most", 100 * rivals, holds=rivals.max() < 1)
chapter.claim("fast_region_very_small", 100 * left, holds=left.max() < 0.25)
slowed = cycling.loc[0.01, 0.01] / cycling.loc[0.2, 0.2]
chapter.claim("slowest_is_stabler", 100 * slowed, holds=slowed.max() < 1)
for key, extreme, printed in [
    ("variable_least", cycling.loc[MIXED].idxmin(), (0.2, 0.5)),
    ("variable_most", cycling.loc[MIXED].idxmax(), (0.5, 0.2)),
]:
    count = list(extreme).count(printed)
    chapter.claim(key, f"in {count} of 4 windows", holds=count == 4)
sliver = [diagram(True, speed, speed).areas(3, 0.35, 0.8).trait for speed in (0.1, 0.15)]
chapter.claim("no_trait_cycles_below", sliver, holds=max(sliver) == 0)

# %% tags=["hide-input"]
speeds = sorted({(0.1, 0.1), *SLOWER, *MIXED})
unstable = pd.DataFrame({
    f"G ≤ {G}": {each: hopf_only(*each).areas(1, 0.35, G).unstable for each in speeds}
    for G in (1, 2, 5, 10)
})  # fmt: skip
show_areas(
    unstable,
    "fixed_windows",
    "Fixed cost: the area with an unstable equilibrium, for $a ≤ 1$ and four heights of window.",
)
tests = {
    "fixed_slower_cycles_more": (unstable.loc[SLOWER].diff().dropna() < 0).all(),
    "fixed_slow_prey": unstable.loc[MIXED[:2]].mean() > unstable.loc[MIXED[2:]].mean(),
    "fixed_least_stable": unstable.loc[MIXED].max() == unstable.loc[0.2, 0.5],
}
where = {
    key: f"{held.sum()} of 4 windows" + (f" ({', '.join(held.index[held])})" if held.any() else "")
    for key, held in tests.items()
}
chapter.say(f"""
    The thesis's three rankings for the fixed cost are not safe, because the Hopf curves cross
    (Figure 1.4d). It may well have drawn a tall window, which would explain the first two.

    - Slower evolution means more cycling: true in {where["fixed_slower_cycles_more"]}.
    - Slow prey cycle more than fast prey: true in {where["fixed_slow_prey"]}.
    - Slow prey with fast predators cycle most: true in {where["fixed_least_stable"]}.
""")
for key, held in tests.items():
    chapter.claim(key, f"true in {where[key]}", holds=held.all())

# %% [markdown]
# ## Is a variable cost nearly always the stabler?
#
# The maps hold three parameters still. To free them, the thesis drops the predator's trait and pairs
# the two models so that they share an equilibrium: the variable cost is set to $a/\bar N$. Their
# Jacobians, the matrices that govern small departures from it, then differ in two entries. Write a
# Jacobian's characteristic polynomial as $\lambda^3 + c_1 \lambda^2 + c_2 \lambda + c_3$. By the
# Routh–Hurwitz criterion, stability needs $S = c_1 c_2 - c_3$ to be positive. Call it $S_v$ for the
# variable cost and $S_f$ for the fixed. Their difference is a quadratic in the speed of evolution:
#
# $$
# \begin{aligned}
# S_v - S_f &= \frac{a^2 x}{q + N} \left( X A_x^2 + Y A_x + Z \right) \\
# X &= \epsilon\,a x^2 (q + N), \quad Z = \epsilon\,d q \\
# Y &= (q + N)(\epsilon^2 a x^2 + 2 \epsilon x N - \eta\,d) - 2 \epsilon\,a x N
# \end{aligned}
# $$
#
# Both $\epsilon$ and $\eta$ equal 1, and only mark which entry a term comes from. With $\epsilon$ goes
# crowding made worse by the cost of defence, which mostly damps cycles. With $\eta$ goes defence falling
# as the prey grow common, which always feeds them.
#
# Since $X$ and $Z$ are positive, the variable cost wins if evolution is very slow or very fast. For the
# speeds between, the thesis draws parameters at random.

# %%
pairs = experiments.random_pairs(draws, seed)
stabler = (pairs.Sv > pairs.Sf).mean()
chapter.say(f"$S_v > S_f$ in {stabler:.1%} of {draws:,} draws.")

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
    up, label = (pairs.Sv, "$S_v$") if name == "$S_f$" else (contrast, "Relative advantage")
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
    logarithmic away from zero; positive is stable. (b–d) The relative advantage of the variable cost,
    $(S_v - S_f) / (1 + |S_v| + |S_f|)$, against three parameters.""",
    alt="Four clouds of points. Most lie above zero, but many fall below, chiefly at a high cost of defence.",
)
both, only_variable, only_fixed, neither = (rows.mean() for rows, _ in quadrants.values())
chapter.say(f"""
    Both models are stable in {both:.1%} of the draws and neither in {neither:.1%}. Where they disagree,
    the fixed cost is usually the stable one: {only_fixed:.1%} against {only_variable:.1%}. The thesis
    calls that case rare, and prints 99.7% where we find {stabler:.1%}. So we checked.
""")
chapter.claim("stabler_share", 100 * stabler)
chapter.claim("mostly_stable", 100 * both, holds=both > 0.5)
cases = 100 * np.array([both, only_variable, only_fixed, neither])
chapter.claim("four_cases", cases, holds=cases.min() > 0)
chapter.claim("reverse_is_rare", cases[[2, 1]], holds=only_fixed < only_variable)

# %% tags=["hide-input"]
routes = experiments.advantages(pairs)
many = experiments.random_pairs(500_000, seed + 1)
slow_prey = experiments.random_pairs(draws, seed, speeds=(0.01, 0.2))
checks = {
    **(routes > 0).mean(),
    f"Corrected Jacobians, {len(many):,} other draws": (many.Sv > many.Sf).mean(),
    "Corrected Jacobians, $A_x$ from 0.01 to 0.2": (slow_prey.Sv > slow_prey.Sf).mean(),
}
chapter.table(
    pd.DataFrame(
        {"Calculation": list(checks), "$S_v > S_f$ (%)": 100 * np.array([*checks.values()])}
    ),
    "checks",
    basis="exact",
    caption="""The share of draws in which the variable cost is the stabler. The third row uses none of
    the thesis's algebra: it differentiates the differential equations numerically.""",
)
errors = routes.sub(routes.iloc[:, 2], axis=0).abs().div(1 + pairs.Sv.abs(), axis=0).max()
chapter.say(f"""
    The first three routes agree in every draw, to {int(-np.log10(errors.iloc[:2].max()))} digits,
    and chance moves the share by only about
    {100 * np.sqrt(stabler * (1 - stabler) / draws):.1f} of a point. Neither misprint closes the gap.
    Much slower evolution would (last row), but that is not the range printed. We picked it to fit, so it
    is no evidence of what was run.
""")
chapter.claim("printed_jacobians", errors.iloc[3], holds=errors.iloc[3] < 1e-6)
chapter.claim("printed_quadratic", errors.iloc[4], holds=errors.iloc[4] < 1e-6)

# %% tags=["hide-input"]
*state, Ax = experiments.arguments(pairs)
before, after = (pair.coefficients(pair.jacobian(*state, Ax, on, on)) for on in (0, 1))
chapter.say(f"""
    The thesis's reasoning about the algebra does survive the corrections. Its one loose end is harmless:
    a positive $S_f$ means stability only if $c_1 > 0$ too, and so misleads in
    {((pairs.Sf > 0) & (before[0] < 0)).mean():.2%} of the draws.
""")
for key, held in {
    "coefficients_larger": np.greater(after, before).all(axis=0),
    "extreme_speeds": (pair.advantage(*state, 1e-12) > 0) & (pair.advantage(*state, 1e18) > 0),
    "tiny_defence": pair.advantage(state[0], 1e-12, *state[2:], 1) < 0,
    "eta_destabilises": pair.advantage(*state, Ax, epsilon=0) < 0,
    "predators_below_one": pairs.P < 1,
}.items():
    chapter.claim(key, f"in {held.mean():.1%} of draws", holds=held.all())

# %% [markdown]
# ### When does the variable cost lose?
#
# The thesis estimates the chance that only the fixed cost is stable as a smooth curve in each parameter,
# with a generalised additive model (GAM). We fit ours with statsmodels, and lay it over plain frequencies.

# %% tags=["hide-input"]
REALISTIC = (0.5, 2)
samples = {
    "$A_x$ from 0.5 to 15": (pairs, many, style.INK, "-"),
    "$A_x$ from 0.5 to 2": (
        experiments.random_pairs(draws, seed, REALISTIC),
        experiments.random_pairs(len(many), seed + 1, REALISTIC),
        style.BLUE,
        ":",
    ),
}
names = {"Ax": "Genetic variation, $A_x$", "a": "Cost of defence, a", "d": "Predator's death rate, d", "q": "Half saturation, q"}  # fmt: skip
fig, axes = style.panels(2, 2, height=5)
fits = {name: [] for name in names}
for ax, (name, label) in zip(axes.flat, names.items(), strict=True):
    for span, (sample, large, colour, dashes) in list(samples.items())[: 1 if name == "Ax" else 2]:
        fits[name].append(experiments.fitted_risk(sample, name))
        binned = experiments.binned_risk(large, name, bins=40)
        ax.plot(binned, "o", color=colour, ms=2.5, mew=0, alpha=0.45)
        ax.plot(fits[name][-1], dashes, color=colour, label=span)
    ax.set(xlabel=label, ylabel="Probability", ylim=(0, None if name == "a" else 0.12))
style.letter(axes, letters="abcd")
axes[0, 1].legend(loc="upper left")
chapter.figure(
    fig,
    "1.8",
    basis="exact",
    caption=f"""The probability that $S_v < 0$ and $S_f > 0$. Lines are binomial GAMs, each fitted to
    {draws:,} draws. Dots are frequencies among {len(many):,} others. Panel b has its own scale.""",
    alt="The probability peaks at moderate genetic variation, peaks sharply at a high cost, and rises gently with d and q.",
)
by_speed, by_cost, by_death, by_saturation = (each[0] for each in fits.values())
peak = experiments.binned_risk(many, "Ax", bins=15).idxmax()
chapter.say(f"""
    The cost matters most: near $a$ = {by_cost.idxmax():.2f} the probability reaches {by_cost.max():.2f}.
    Such prey keep little defence, and then the destabilising $\\eta$ term rules. The shapes are those
    that the thesis describes. But the peak in panel a is flat, and nearer {peak:.0f} than 2, and the
    dotted line of panel d averages {fits["q"][1].mean():.3f}, which is not "almost zero".
""")
spans = [np.ptp(each[0]) for each in fits.values()]
inside = by_speed.max() > 1.25 * by_speed.iloc[[0, -1]].max()
chapter.claim("risk_peaks_inside", by_speed.iloc[[0, by_speed.argmax(), -1]], holds=inside)
chapter.claim("risk_peak_speed", peak)
falls = by_cost.iloc[[0, -1]].max() < by_cost.max() / 2
chapter.claim("risk_rises_then_falls", by_cost.iloc[[0, by_cost.argmax(), -1]], holds=falls)
chapter.claim("cost_matters_most", spans, holds=np.argmax(spans) == 1)
chapter.claim("risk_with_death", by_death.iloc[[0, -1]], holds=by_death.iloc[-1] > by_death.iloc[0])
rise = by_saturation.iloc[-1] - by_saturation.iloc[0]
chapter.claim("risk_with_saturation", by_saturation.iloc[[0, -1]], holds=0 < rise < 0.05)
chapter.claim("risk_almost_zero", fits["q"][1].mean(), holds=fits["q"][1].mean() < 0.01)

# %% [markdown]
# ## Exercises
#
# **1. Two fates.** Pick a cost between the fold and the Hopf point of the first example. Show that
# the populations rest or cycle according to where they start.

# %% tags=["solution"]
between = coevolution.Parameters(defence_cost=1.1)
rest = np.array(equilibria.equilibrium(True, between)[:4])
for share in 0.95, 0.1:
    start = rest * [share, 1, share, 1]
    late = perturbation.simulate(start, np.arange(1400, 1500), True, between)
    chapter.say(f"""
        With the prey and their defence cut to {share:.0%}, $N$ ends up
        between {late.N.min():.2f} and {late.N.max():.2f}.
    """)

# %% [markdown]
# **2. Whose speed matters?** The thesis says that the prey's speed rules the dynamics. Raise each
# speed in turn from 0.2 to 0.5, and see how far the variable-cost Hopf point moves.

# %% tags=["solution"]
grid = {"Ax": [0.2, 0.5], "Ay": [0.2, 0.5]}
hopf = sweep("coevolution", "variable", vary=grid, workers=1).hopf_cost
moves = [abs(hopf.diff(name)).mean() for name in grid]
chapter.say("The prey move it by {:.2f}, the predator by {:.2f}.".format(*moves))
chapter.claim("prey_speed_rules", moves, holds=moves[0] > 2 * moves[1])

# %% [markdown]
# **3. Which came first?** With a variable cost at $G = 0.5$, slow prey lose their defence before the
# Hopf point, and fast prey after it. Find the speed $A_x = A_y$ at which the order changes.

# %% tags=["solution"]
from scipy.optimize import brentq


def gap(speed):
    run = coevolution.run("variable", Ax=speed, Ay=speed)
    return float(run.hopf_cost - run.loss_cost)


chapter.say(f"It changes at {brentq(gap, 0.2, 0.5, xtol=1e-3):.2f}.")

# %% [markdown]
# ## The ledger

# %% tags=["remove-input"]
chapter.ledger()

# %% [markdown]
# ## Corrections
#
# We have only the thesis's text, so a slip in an equation may be the extraction's. The tests derive
# the Jacobians and Eqs 1.23 and 1.27 symbolically. The table of checks above runs both versions.
#
# | Printed | Here | Effect |
# |:--|:--|:--|
# | Eq 1.1: $\rho + N$ in the predator's equation | $\rho + n$ | none |
# | Eqs 1.3, 1.4: $dx/dt = \partial m/\partial x$ | times the variance $V$, as on their right-hand sides | none |
# | Eq 1.5: $a = \alpha K/r$ in both models | $a = \alpha/r$ for the fixed cost | the two models' $a$ are on one scale only at $N = 1$ |
# | Eq 1.12: $a_1, a_2, a_3$ | $c_1, c_2, c_3$ | none |
# | Eqs 1.14, 1.15, 1.18, 1.20: entry (2, 1) | times $q$, as the printed $Z = dq$ requires | changes $S_f$ and $S_v$ |
# | Eqs 1.23, 1.27: $q a N x^2 + a x^2 N^2$ in $Y$ | $q a x^2 + a x^2 N$ | changes $S_v - S_f$; `pair.advantage(..., as_printed=True)` |
# | Before Eq 1.24: $P$ lies between 0 and 1 | $P$ can exceed 1 | none |
# | Figure 1.8: panels 1 to 4 | a to d, as in the text | none |
#
# ## What to conclude
#
# The central result reproduces, with nothing tuned. At the same parameters, a cost that rises with
# density leaves a smaller region of cycles than a fixed one, brings a wide band of bistability, and
# cycles most at a middling speed of evolution. Remember that the same $a$ is a lower price in the
# variable model, since $N < 1$, and that cheap defence is itself calming.
#
# Pairing the models at one equilibrium removes that discount, and there the case is much weaker than
# printed. The variable cost has the larger $S$ in most draws, but far from all, and where only one model
# is stable it is more often the fixed one. Treat the rankings of speeds under a fixed cost as
# statements about a window, not about the model.
