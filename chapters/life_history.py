# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # When should a copepod risk its life to eat?
#
# *Fiksen & Carlotti (1998): optimal life history and vertical migration*
#
# The surface has food and warmth, and fish that hunt by sight. The deep is safe and empty. Every few
# hours a *Calanus* must choose between them, and whatever it eats must go to body, to fat or to eggs.
# An egg laid in February may have grandchildren by summer. One laid in June will starve.
#
# Fiksen and Carlotti give their copepod no rules at all. They ask what an animal of each size and
# fatness should do, at each hour of the year, to leave the most descendants. Daily migration, diapause
# and the number of generations all come out as answers. This chapter solves the same problem, redraws
# the paper's 13 figures and 3 tables, and shows what the paper never does: the policy itself.
#
# One thing is lost. The paper gives its year of food and temperature only as a drawing, which we lack.
# We fitted a stand-in to the authors' account of their basic run, so agreement there is no evidence.
# The real tests are the experiments that follow it.

# %% tags=["parameters"]
diapause_metabolism = 0.2  # δ: upkeep in diapause over active upkeep
diel_risk = 1.0  # k3: how much riskier noon is than midnight
young_mortality = 0.08  # mn: base risk from egg to C3, per day
bloom_food = 600.0  # food at the peak of the bloom, µg C per litre
steps_per_day = 6  # decisions a day

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from calanus.book import Chapter, diagrams, style
from calanus.models import life_history
from calanus.models.life_history import experiments, features, flexibility, problem, rates
from calanus.models.life_history.water import water_for

chapter = Chapter("life_history")
choices = {
    "diapause_metabolism": diapause_metabolism,
    "diel_risk": diel_risk,
    "young_mortality": young_mortality,
    "bloom_food": bloom_food,
    "steps_per_day": steps_per_day,
}
forcings = {
    "B": life_history.CASES["basic"].parameters.changed(**choices),
    "A": life_history.CASES["no_tail"].parameters.changed(**choices),
}
p = forcings["B"]
COLOURS = style.STAGE_COLOURS
STAGE_NAMES = {"C4": "C4", "C5": "C5", "C6": "Females"}
HABITATS = {"Surface": style.ORANGE, "Subsurface": style.SKY, "Deep": COLOURS["dormant"]}


def months(axes, until=360):
    for ax in np.ravel(axes):
        style.month_axis(ax, days_per_year=360)
        ax.set_xlim(0, until)


def date(day):
    return style.date((day + 0.5) * 365 / 360)


# %% [markdown]
# ## The model
#
# From egg to C3 an animal has no choices. It stays at the surface and passes through ten stages, at a
# rate set by food and temperature. From C4 on it has two states: its structural mass or *soma* $x$,
# which never shrinks, and its fat $y$. Only females are counted. A *policy* is a table of what to do in
# every state, at every hour of the year.

# %% tags=["hide-input"]
grid = problem.make_grid(p)
fig, ax = style.panels(height=3.4)
for index, (stage, name) in enumerate(STAGE_NAMES.items()):
    nodes = rates.late_stage(grid.soma) == index
    ax.plot(grid.soma[nodes], grid.fat[nodes], "o", ms=2, color=COLOURS[stage], label=name)
growing = grid.column_soma[:-1]
ax.plot(growing, rates.fat_ceiling(growing, p), color=style.INK, lw=1, label="Most fat, Y(x)")
ax.set(xlabel="Soma, x (µg C)", ylabel="Fat, y (µg C)")
ax.legend(loc="upper left", markerscale=2)
chapter.figure(
    fig,
    1,
    basis="reconstruction",
    caption=f"""The {len(grid.soma)} states. A large C5 can carry more fat for its size than any
    other stage. Animals on the bottom row starve unless they are growing. The columns are the paper's;
    the ceiling is tuned within the limits that its text gives.""",
    alt="A grid of points under a ceiling that rises steeply with soma and drops for females.",
)
chapter.claim("fat_limit", 100 * (grid.fat / (grid.soma + grid.fat)).max())

# %% [markdown]
# In each step the animal picks a habitat $z$: the surface, a subsurface layer with half the food,
# temperature and risk, or the deep, where it lies dormant. Falling dormant takes a *toll* of 1 % of its
# mass, and cuts its upkeep to a share $\delta$. A copepodite sends a share $\gamma$ of any surplus to fat
# and the rest to soma. A female sends a share $\alpha$ to eggs and the rest to fat, and may also lay a
# share $\varepsilon$ of the fat that she has. Fat pays for any deficit.

# %% tags=["hide-input"]
fig, (budget, cycle) = style.panels(2, 1, height=5, height_ratios=[1, 1.25])
diagrams.canvas(budget, 10, 3)
food = diagrams.box(budget, 0.8, 1.5, "Food\neaten", style.FOOD)
gain = diagrams.box(budget, 3.4, 1.5, "Net gain\nG", style.FOOD)
soma = diagrams.box(budget, 6.8, 2.7, "Soma, x")
fat = diagrams.box(budget, 6.8, 1.5, "Fat, y", style.PURPLE)
eggs = diagrams.box(budget, 9.2, 0.3, "Eggs, b", COLOURS["egg"])
diagrams.arrow(budget, food, gain, "less upkeep")
diagrams.arrow(budget, gain, soma, "1 − γ", bend=-0.12)
diagrams.arrow(budget, gain, fat, "γ, or 1 − α", bend=-0.08)
diagrams.arrow(budget, fat, gain, "if G < 0", bend=-0.08, linestyle="--")
diagrams.arrow(budget, gain, eggs, "α", bend=0.12)
diagrams.arrow(budget, fat, eggs, "ε")
diagrams.canvas(cycle, 10, 4)
season = diagrams.box(cycle, 1.1, 3.4, "Season and hour:\nfood, warmth, light", style.FOOD)
depth = diagrams.box(cycle, 4.7, 3.4, "Choice of\nhabitat, z", style.INK)
vital = diagrams.box(cycle, 8.6, 3.4, "Gain G and\nrisk μ", style.FOOD)
share = diagrams.box(cycle, 8.6, 1.9, "Choice of\nα, γ and ε", style.INK)
state = diagrams.box(cycle, 4.7, 1.9, "C4, C5 and females:\nsoma x, fat y")
laid = diagrams.box(cycle, 8.6, 0.4, "Eggs", COLOURS["egg"])
young = diagrams.box(cycle, 1.1, 0.4, "Nauplii and C1–C3,\nat the surface")
links = [(season, depth), (depth, vital), (vital, share), (share, state), (state, depth)]
for start, end in [*links, (share, laid), (laid, young), (young, state), (season, young)]:
    diagrams.arrow(cycle, start, end)
style.letter([budget, cycle], ["Where carbon goes", "The life cycle and its decisions"])
chapter.figure(
    fig,
    3,
    basis="schematic",
    caption="""The budget and the cycle. Nothing prescribes the grey boxes: they are what the
    optimisation finds. Eggs close the loop, so a mother's best choice depends on her daughters' fate.""",
    alt="Two flow charts: food to soma, fat and eggs; and season, habitat, allocation and offspring in a loop.",
)

# %% tags=["hide-input"]
equations = {
    "Ingestion": r"$I = p_1 k_1 \, f(\phi) \, p_4 p_5^T \, x^{p_6}$",
    "Effect of food $\\phi$": r"$f = (\phi - p_2)/(p_3 - p_2)$, kept between 0 and 1",
    "Net gain": r"$G = I - (1 - p_7) I - p_9 I - p_8 x$",
    "Days from spawning to C1": r"$D = (6419 + 691)/(T + 10.6)^{2.05}$",
    "Hunger, from N4 on": r"$D$ is multiplied by $\max[1,\ 300/(100 + \phi)]$",
    "Chance of moulting, egg to C3": r"$P_m = 1 - \exp(-7 k_2 \, dt / D)$",
    "Season of risk": r"$s = 1 + \sin(\pi \, \mathrm{day}/361)$",
    "Risk in the upper habitats": r"$m = m_c(z) \, s \, [0.5 + k_3 \sin(\pi h/24)]$ at hour $h$",
    "Risk at depth": r"$m = m_c(3)$",
    "Starvation": r"$\sigma = k_4$ if $y = 0$ and $G < 0$, otherwise 0",
    "Chance of death, C4 to adult": r"$\mu_c = 1 - \exp[-(m + \sigma) \, dt]$",
    "Chance of death, egg to C3": r"$\mu_n = 1 - \exp(-m_n s \, dt)$",
}
chapter.table(
    pd.DataFrame(equations.items(), columns=["Process", "Equation"]),
    1,
    basis="exact",
    caption="""Growth, development and risk, with the corrections listed at the end. Upkeep depends on
    soma alone: neither on fat nor on temperature.""",
)
declared = life_history.Parameters.declarations()
chapter.parameter_table(
    p,
    2,
    names=[name for name, d in declared.items() if d.source in ("Table 2", "text")],
    caption="The parameters of this run. The defaults are all the paper's.",
)
per_degree = p.ingestion_per_degree
chapter.claim("q10", [per_degree**10, p.ingestion_at_zero * per_degree**10])
chapter.claim("hunger", np.divide(*rates.moulting_rate(np.array([200, 50]), 10, True, p)))

# %% [markdown]
# ### Does it grow like a copepod?
#
# Three checks need no seasons, and so no guesswork.

# %% tags=["hide-input"]
warmth = np.linspace(0, 15, 31)
times = experiments.development_times(warmth, p)
reared = times.loc[[4, 8, 12]]
fig, ax = style.panels(height=3)
for stage, colour in ("C1", COLOURS["copepodites"]), ("C5", COLOURS["C5"]):
    ax.plot(times[stage], color=colour, label=f"To {stage}, model")
    ax.plot(reared[f"campbell_{stage}"], "o", color=colour, label=f"To {stage}, Campbell et al.")
ax.plot(times.corkett_C1, ":", color=style.INK, label="To C1, Corkett et al.")
ax.set(xlabel="Temperature (°C)", ylabel="Days from hatching", ylim=(0, None))
ax.legend()
chapter.figure(
    fig,
    2,
    basis="substitute",
    caption="""Median development on plenty of food, with C4 storing nothing. We lack the paper's
    points. Ours are the fits of Campbell et al. (2001) at their three rearing temperatures.""",
    alt="Two curves of development time fall with temperature and pass close to laboratory values.",
)
to_c1 = (times.C1 / times.corkett_C1 - 1).abs().max()
to_c5 = (reared.C5 / reared.campbell_C5 - 1).abs().max()
chapter.say(f"""
    The time to C1 is within {to_c1:.1%} of the curve that the authors fitted. The time to C5 is within
    {to_c5:.0%} of rearings that were published three years after the model.
""")
chapter.claim("time_to_c1", f"within {to_c1:.1%}", holds=to_c1 < 0.1)
chapter.claim("time_to_c5", f"within {to_c5:.0%}", holds=to_c5 < 0.25)

# %% tags=["hide-input"]
fecundity = experiments.eggs_per_day(experiments.PLENTY, warmth, p)
seen = experiments.EGGS_OBSERVED_AT_ZERO
fig, ax = style.panels(height=2.5)
ax.plot(warmth, fecundity, color=COLOURS["female"], label="Model")
ax.plot(0, seen, "o", color=style.OBSERVED, label="Hirche (1990), mean")
ax.set(xlabel="Temperature (°C)", ylabel="Eggs per female per day", ylim=(0, None))
ax.legend()
chapter.figure(
    fig,
    4,
    basis="exact",
    caption=f"""Eggs of both sexes on plenty of food. Our one observation, from a study that the paper
    cites, is {seen / fecundity[0]:.1f} times the model's value, so do not trust it in polar water.""",
    alt="Egg production rises steeply with temperature. One observation at 0 °C lies well above it.",
)
rising = (np.diff(fecundity) > 0).all()
chapter.claim("eggs_rise_with_warmth", fecundity[[0, 10, 20, 30]], holds=rising)
cold = f"{fecundity[0]:.1f} against {seen} a day"
chapter.claim("eggs_in_the_cold", cold, holds=abs(fecundity[0] / seen - 1) < 0.25)

# %% tags=["hide-input"]
meals = np.arange(401.0)
fed = experiments.eggs_per_day(meals, 10, p)
fig, ax = style.panels(height=2.5)
ax.plot(meals, fed, color=COLOURS["female"])
ax.set(xlabel="Food (µg C L⁻¹)", ylabel="Eggs per female per day")
chapter.figure(
    fig,
    5,
    basis="exact",
    caption=f"""Eggs against food at 10 °C. A female needs {meals[fed == 0][-1]:.0f} µg C L⁻¹ just to
    cover her upkeep. The model is drawn alone, since we lack the measurements of Runge (1984).""",
    alt="Egg production is zero at low food, rises in a straight line, and levels off.",
)

# %% [markdown]
# ### The year
#
# The text asks for a spring bloom in late February, food that dwindles through summer, and a sine wave
# of temperature. We use two such years, each of 360 days. **Forcing A** was fitted to the description
# of the basic run and fixed before any experiment was tried, so it is the blind test. **Forcing B**
# adds a summer tail of food and fits that description better, but some experiments had been seen by
# then. The figures use B. In both, mean temperature was set to keep the population steady.

# %% tags=["hide-input"]
water, blind = water_for(p), water_for(forcings["A"])
days = np.arange(360)
season = rates.seasonal_risk(days + 1)
base_risks = p.surface_mortality, p.subsurface_mortality
fig, axes = style.panels(2, 2, height=4.4)
for z, (name, colour) in enumerate(list(HABITATS.items())[:2]):
    growth = rates.net_gain(75.0, water.food[:, z], water.temperature[:, z], p) / 75
    risk = base_risks[z] * season * rates.diel_risk(p).mean()
    curves = water.food[:, z], water.temperature[:, z], growth, risk
    for ax, curve in zip(axes.flat, curves, strict=True):
        ax.plot(days, curve, color=colour, label=name)
for ax, curve in zip(axes[0], blind[:2], strict=True):
    ax.plot(days, curve[:, 0], ":", color=style.INK, lw=1, label="Surface, forcing A")
axes[0, 1].plot(days, np.full(360, 2), color=HABITATS["Deep"], label="Deep")
axes[1, 1].plot(days, np.full(360, p.deep_mortality), color=HABITATS["Deep"], label="Deep")
axes[1, 1].plot(days, p.young_mortality * season, color=style.GREEN, label="Egg to C3")
axes[1, 0].axhline(0, color=style.GREY, lw=0.7, ls=":")
for ax, units in zip(axes.flat, ["µg C L⁻¹", "°C", "d⁻¹", "d⁻¹"], strict=True):
    ax.set_ylabel(units)
axes[0, 0].legend()
axes[1, 1].legend(handles=axes[1, 1].lines[2:], ncols=2, loc="upper center")
axes[1, 1].set_ylim(top=1.25 * axes[1, 1].get_ylim()[1])
months(axes)
titles = ["Food", "Temperature", "Growth of a C5 of 75 µg C", "Mortality, mean of the day"]
style.letter(axes, titles, letters="AABB")
chapter.figure(
    fig,
    6,
    basis="reconstruction",
    caption="""(A) Our stand-in for the paper's water. (B) What it offers; the mortalities are the
    paper's own. For most of the year there is no growth anywhere, and the subsurface pays only in spring.""",
    alt="Four panels through the year: a spring bloom, a weak temperature cycle, growth, and mortality.",
)

# %% [markdown]
# ## Working backward
#
# The fitness $F$ of an animal is the number of descendants that it can expect far in the future. If
# $F$ is known for every state one step from now, the best choice now follows, and with it today's $F$:
#
# $$
# F(x, y, t) = \max_{z,\,\alpha,\,\gamma,\,\varepsilon}
# \left\{ b \, F_\mathrm{egg}(t + 1) + (1 - \mu_c) \, F(x', y', t + 1) \right\}
# $$
#
# Here $b$ is the daughters laid in the step, and $x', y'$ is the new state. An animal that lands between
# points of the grid goes to a neighbour at random, which is the model's only chance besides death. The
# fitness of an egg comes from the same recursion through the ten young stages. We start from $F = 1$ and repeat
# the year until the policy stops changing. Then $F$ grows by one factor $\lambda$ a year in every state,
# and that is the fastest that any population can grow in this water (McNamara 1991).
#
# The equation holds a simple rule. Surfacing is worth it when it raises fitness, in proportion, faster
# than it raises the risk of death. Take a C5 in March that builds soma:

# %%
policy = life_history.policy("basic", **choices)

day = 80
lean = policy.fitness.sel(day=day, was_dormant=False)[policy.fat == 0]
by_soma = lean.swap_dims(node="soma")
value = np.log(by_soma).differentiate("soma").sel(soma=60).item()  # per µg C
gains = rates.net_gain(60.0, water.food[day], water.temperature[day], p)
benefit = value * (gains[0] - gains[1])
extra_risk = (p.surface_mortality - p.subsurface_mortality) * season[day]
cost = extra_risk * rates.diel_risk(p)

# %% tags=["remove-input"]
chapter.say(f"""
    On {date(day)} the surface adds {benefit:.1%} a day to its fitness. It adds {cost.min():.1%} a day
    to its risk at night and {cost.max():.1%} at noon. Whenever the first number lies between the other
    two, the animal should migrate.
""")

# %% [markdown]
# ### The policy
#
# Here is the answer for every level of fat, all through the year.

# %% tags=["hide-input"]
WHERE = {
    "Surface": style.ORANGE,
    "Migrates": style.GREEN,
    "Subsurface": style.SKY,
    "Dormant": COLOURS["dormant"],
}
USES = {
    "Soma": style.BLUE,
    "Fat": style.PURPLE,
    "Eggs": COLOURS["egg"],
    "Eggs from fat": style.INK,
    "No surplus": style.PALE,
}
where, use = features.daily_policy(policy, water, p)


def paint(ax, x, y, codes, colours):
    palette, last = ListedColormap(list(colours.values())), len(colours) - 0.5
    ax.pcolormesh(x, y, codes, cmap=palette, vmin=-0.5, vmax=last, rasterized=True)


def key(ax, colours):
    patches = [Patch(color=colour, label=name) for name, colour in colours.items()]
    ax.legend(handles=patches, loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=3)


fig, axes = style.panels(4, 2, height=6.4, sharey="row")
for row, (mass, name) in zip(
    axes, {30: "C4", 75: "C5", 105: "C5", 110: "Female"}.items(), strict=True
):
    column = (policy.soma == mass).values
    for ax, codes, colours in zip(row, (where, use), (WHERE, USES), strict=True):
        paint(ax, days + 0.5, policy.fat[column], codes[:, column].T, colours)
    row[0].set(title=f"{name} of {mass} µg C: where it goes", ylabel="Fat (µg C)")
    row[1].set_title("What it builds")
months(axes)
key(axes[-1, 0], WHERE)
key(axes[-1, 1], USES)
chapter.figure(
    fig,
    "policy",
    basis="reconstruction",
    caption="""The optimal policy of an animal that is awake. A migrant is at the surface at midnight
    and below it at noon. Full animals fall dormant first. Fat females migrate in March and lean
    ones do not: those with more to lose take fewer risks. In May, females too lean to last the winter
    lay all that they have. Many of these states are never reached by the population.""",
    alt="Eight maps of day against fat, coloured by habitat and by allocation, for four sizes of animal.",
)

# %% [markdown]
# Move through the spring to see the same policy on the grid of Figure 1. Watch migration come and go,
# and dormancy spread downward from the fattest animals.


# %% tags=["hide-input"]
def draw_policy(day):
    margins = {"left": 0.08, "right": 0.99, "bottom": 0.15, "top": 0.92, "wspace": 0.06}
    fig, axes = style.panels(1, 2, height=3, sharey=True, layout="none", gridspec_kw=margins)
    for ax, codes, colours in zip(axes, (where, use), (WHERE, USES), strict=True):
        table = pd.Series(codes[day], [grid.fat, grid.soma]).unstack()
        paint(ax, table.columns, table.index, table, colours)
        patches = [Patch(color=colour, label=name) for name, colour in colours.items()]
        ax.legend(handles=patches, loc="upper left")
        ax.set_xlabel("Soma (µg C)")
    axes[0].set(title=f"Where it goes on {date(day)}", ylabel="Fat (µg C)")
    axes[1].set_title("What it builds")
    return fig


chapter.slider(
    draw_policy,
    [30, 45, 60, 80, 90, 105, 125, 150, 200],
    label="Day of the year",
    alt="The best habitat and allocation for each soma and fat, on one day.",
)

# %% [markdown]
# ## The basic run
#
# Now go forward. Start with one dormant C5 on 1 January, let her and her daughters follow the policy
# for three years, and look at the second.

# %%
run = life_history.run("basic", **choices)

# %% tags=["hide-input"]
SHARES = {
    "gain_to_eggs": ("Eggs", USES["Eggs"]),
    "gain_to_fat": ("Fat", USES["Fat"]),
    "gain_to_soma": ("Soma", USES["Soma"]),
    "deficit": ("Upkeep from fat", style.PALE),
}


def draw_budget(axes, stages):
    body, shares = features.mean_body(run, stages), features.allocation(run, stages)
    axes[0].plot(days, body.soma, color=USES["Soma"], label="Soma")
    axes[0].plot(days, body.fat, color=USES["Fat"], label="Fat")
    axes[0].set(ylabel="µg C", ylim=(0, None))
    used = [name for name in SHARES if shares[name].sum() > 0]
    labels, colours = zip(*(SHARES[name] for name in used), strict=True)
    axes[1].stackplot(days, shares[used].fillna(0).to_dataarray(), labels=labels, colors=colours)
    axes[1].set(ylabel="Share of carbon", ylim=(0, 1))
    axes[0].legend(loc="lower right", ncols=2)
    axes[1].legend(loc="center right", frameon=True, framealpha=1, edgecolor="none")
    months(axes)
    return body, shares


fig, axes = style.panels(3, 1, height=5.8)
female_body, female_shares = draw_budget(axes, ["C6"])
from_food, from_fat = features.eggs_per_female(run, p)
total = run.abundance.sum("stage")
sources = {"labels": ["From food", "From fat"], "colors": [USES["Eggs"], style.INK]}
axes[2].stackplot(days, from_food, from_fat, **sources)
axes[2].set_ylabel("Eggs per female per day")
numbers = axes[2].twinx()
numbers.semilogy(days, total, color=style.GREEN, label="All stages")
numbers.set_ylabel("Animals per founder", color=style.GREEN)
numbers.spines.right.set_visible(True)
axes[2].legend(loc="upper right")
style.letter(axes, ["Mean state", "Allocation", "Spawning, and the whole population"])
chapter.figure(
    fig,
    7,
    basis="reconstruction",
    caption="""Females. Those that wintered as adults turn their last fat into eggs before the bloom.
    In April they stop laying within days, and fatten for the winter instead.""",
    alt="Female fat is spent in February and rebuilt in April. Numbers rise in three steps and then collapse.",
)

# %% tags=["hide-input"]
fig, axes = style.panels(2, 1, height=3.9)
young_body, young_shares = draw_budget(axes, ["C4", "C5"])
style.letter(axes, ["Mean state", "Allocation"])
chapter.figure(
    fig,
    8,
    basis="reconstruction",
    caption="""C4 and C5. They build soma while there is still time to breed, and then turn to fat.
    Mean soma drops in February, as the old C5 mature and the first recruits arrive.""",
    alt="Copepodites grow in February and March, store from April, and burn fat for the rest of the year.",
)
peaks, bloom_peak = features.egg_peaks(run), run.food.idxmax().item()
storing, switching = (
    features.first_day(shares.gain_to_fat.sel(day=slice(bloom_peak, None)) > level)
    for shares, level in [(young_shares, 0.1), (female_shares, 0.5)]
)
generations = run.generations_per_year.item()
c5 = features.mean_body(run, ["C5"]).to_dataarray().sum("variable", skipna=False)
winter_loss = 1 - (c5.sel(day=slice(0, bloom_peak - 15)).min() / c5.max()).item()
chapter.say(f"""
    The population multiplies by λ = {run.annual_multiplier:.3f} a year. Eggs peak on
    {", ".join(map(date, peaks))}. Copepodites start to store on {date(storing)}, and females on
    {date(switching)}. The lineages that last have {generations:.2f} generations a year on average: some
    fit in a second, and the rest wait.
""")

# %% tags=["remove-cell"]
chapter.claim("stable", run.annual_multiplier.item())
chapter.claim("two_generations", generations, holds=1.1 <= generations <= 2)
chapter.claim("three_peaks", len(peaks))
fat_laid = run.fat_to_eggs.sum("late_stage")
early = features.ratio(fat_laid.sel(day=slice(0, bloom_peak)).sum(), fat_laid.sum()).item()
chapter.claim("eggs_from_fat", f"{early:.0%} before", holds=early > 0.5)
halved = [features.first_day(each.fat < each.fat[0] / 2) for each in (female_body, young_body)]
lead = halved[1] - halved[0]
chapter.claim("females_empty_first", " and ".join(map(date, halved)), holds=lead >= 7)
chapter.claim("copepodites_store", date(storing), holds=abs(storing - 84) <= 14)
chapter.claim("females_switch", date(switching), holds=abs(switching - 97) <= 14)
march, summer, early_march, late_march = (
    (from_food + from_fat).sel(day=span).mean().item()
    for span in (features.MARCH, features.SUMMER, slice(60, 74), slice(75, 89))
)
chapter.claim("eggs_in_summer", f"{march:.0f}, then {summer:.0f} a day", holds=summer > march)
evidence = f"{early_march:.1f}, then {late_march:.1f} a day"
chapter.claim("eggs_in_season", evidence, holds=late_march > early_march)
worst = np.log(total).diff("day").idxmin().item()
chapter.claim("april_losses", date(worst), holds=90 <= worst < 120)
chapter.claim("winter_loss", 100 * winter_loss)

# %% [markdown]
# ### Up and down
#
# The next two figures plot the mean habitat at every step. Where a line thickens into a band, animals
# are going up and down each day.


# %% tags=["hide-input"]
def draw_depths(by, titles, colours):
    fig, axes = style.panels(3, 1, height=4.3)
    depths = features.mean_habitat(run, by)
    time = (depths.day + depths.hour / 24).values.ravel()
    for ax, group, colour in zip(axes, titles, colours, strict=True):
        ax.plot(time, depths.sel({by: group}).values.ravel(), color=colour, lw=0.7)
        ax.set_yticks([1, 2, 3], HABITATS)
        ax.set(ylim=(3.15, 0.85), title=titles[group])
    months(axes)
    return fig


conditions = {"lean": "Fat under 25 % of mass", "medium": "25–50 %", "fat": "Over 50 %"}
chapter.figure(
    draw_depths("condition", conditions, [style.INK] * 3),
    9,
    basis="reconstruction",
    caption="""Mean habitat of C4 to adults by condition, weighted by biomass. The fat go down first;
    a few lean stragglers stay up while any food is left. A line breaks where its group is all but absent.""",
    alt="Three time series of depth. Lean animals migrate in March and stay near the surface until midsummer.",
)
stages = dict(reversed(STAGE_NAMES.items()))
chapter.figure(
    draw_depths("late_stage", stages, [COLOURS[stage] for stage in stages]),
    10,
    basis="reconstruction",
    caption="""Mean habitat by stage. Copepodites migrate after the bloom, then give it up to fatten at
    the surface. Females do not migrate, though the paper's do.""",
    alt="Three time series of depth. C4 and C5 migrate daily in March, and all stages descend in May.",
)
basic = features.summary(run)
by_fat, by_stage = (features.descent_days(run, by) for by in ("condition", "late_stage"))
migrating = features.migrating_days(run)
chapter.say(f"""
    At the height of the bloom {basic["bloom_at_surface"]:.0%} of the biomass is at the surface at noon.
    Time is then worth more than safety. Later C4 migrate strongly on {migrating.C4} days, C5 on
    {migrating.C5} and females on {migrating.C6}. Most fat animals are at depth by {date(by_fat.fat)},
    and most lean ones only by {date(by_fat.lean)}.
""")

# %% tags=["remove-cell"]
for claim, name, level in [
    ("surface_in_bloom", "bloom_at_surface", 0.75),
    ("surface_before_descent", "late_spring_at_surface", 0.5),
]:
    chapter.claim(claim, f"{basic[name]:.0%}", holds=basic[name] > level)
busiest = features.migration(run).coarsen(day=30).mean().idxmax().item()
chapter.claim("migration_in_march", date(busiest).split()[-1], holds=60 <= busiest < 90)
chapter.claim("fat_descend_first", by_fat.lean - by_fat.fat)
order = ", ".join(f"{stages[stage]} {date(by_stage[stage])}" for stage in stages)
chapter.claim("adults_descend_first", order, holds=by_stage.C6 < by_stage.C5 < by_stage.C4)
chapter.claim("adults_migrate", f"{migrating.C6} d", holds=migrating.C6 >= 7)
in_summer = migrating.C5_in_summer
chapter.claim("c5_migrate_in_summer", f"{in_summer} d", holds=in_summer >= 30)
evidence = f"C4 {migrating.C4} d, C5 {migrating.C5} d"
chapter.claim("c4_migrate_less", evidence, holds=migrating.C4 < migrating.C5)

# %% tags=["hide-input"]
make_up = run.abundance / total
groups = {
    "Eggs": (["egg"], "egg"),
    "Nauplii": ([f"N{n}" for n in range(1, 7)], "nauplii"),
    "C1–C3": (["C1", "C2", "C3"], "C1"),
    **{name: ([stage], stage) for stage, name in STAGE_NAMES.items()},
}
fig, ax = style.panels(height=2.9)
layers = [make_up.sel(stage=members).sum("stage") for members, _ in groups.values()]
ax.stackplot(days, layers, labels=list(groups), colors=[COLOURS[c] for _, c in groups.values()])
ax.set(ylabel="Share of all animals", ylim=(0, 1))
months(ax)
fig.legend(loc="outside lower center", ncols=6)
winter_c5, winter_females = make_up.isel(day=-1).sel(stage=["C5", "C6"]).values
chapter.figure(
    fig,
    11,
    basis="reconstruction",
    caption=f"""Stages. The pulses of eggs blur as they age, so that a survey of C5 and females would
    see one generation. The year ends with {winter_c5:.0%} C5 and {winter_females:.0%} females. The few
    midwinter eggs are the last fat of females who are about to starve.""",
    alt="Stacked shares of the stages. Eggs and nauplii dominate spring, and C5 and females the rest of the year.",
)
evidence = f"{winter_c5:.0%} C5, {winter_females:.0%} females"
chapter.claim("winter_as_c5", evidence, holds=winter_c5 > 0.5 and winter_females > 0.05)

# %% [markdown]
# ### What a life is worth
#
# Fitness has no natural unit, so we count it in founders: the C5 that started the run is worth 1 on
# 1 January.

# %% tags=["hide-input"]
worth = policy.fitness.max("was_dormant").set_index(node=["soma", "fat"])
large_c5, egg = worth.sel(soma=105), policy.young_fitness.sel(young_stage="egg")
fig, ax = style.panels(height=3.6)
ax.semilogy(days, egg, color=COLOURS["egg"], label="Egg")
ax.semilogy(days, policy.young_fitness.sel(young_stage="N5"), color=COLOURS["N5"], label="N5")
for mass, (stage, name) in zip([40, 105, 110], STAGE_NAMES.items(), strict=True):
    for level, line, label in (-1, "-", "full"), (0, "--", "no fat"):
        curve = worth.sel(soma=mass).isel(fat=level)
        ax.semilogy(days, curve, line, color=COLOURS[stage], lw=1.2, label=f"{name}, {label}")
ax.set(ylabel="Fitness (founders)", ylim=(1e-12, 100))
months(ax)
fig.legend(loc="outside lower center", ncols=4)
chapter.figure(
    fig,
    12,
    basis="reconstruction",
    caption="""Fitness of the young, and of the largest C4, the largest C5 and females. From summer to
    midwinter only fat animals have a future. An egg is worth most before the bloom has begun.""",
    alt="Fitness through the year on a log scale. All but the fat animals plunge in summer and recover by January.",
)
fig, ax = style.panels(height=3.2)
for level in range(0, large_c5.sizes["fat"], 10):
    colour = style.AMOUNT(0.9 * level / large_c5.sizes["fat"])
    ax.plot(days, large_c5.isel(fat=level), color=colour, label=str(level))
ax.set(ylabel="Fitness (founders)", ylim=(0, None))
months(ax)
fig.legend(title=f"Level of fat ({p.fat_step:g} µg C each)", ncols=7, loc="outside lower center")
chapter.figure(
    fig,
    13,
    basis="reconstruction",
    caption="""A C5 of 105 µg C at each tenth level of fat. Fat matters least as the bloom begins. From
    summer on, an animal with too little is doomed, and one with more than enough has future eggs.""",
    alt="Seven curves of fitness that peak in February and separate by fat for the rest of the year.",
)
best_day = egg.idxmax().item()
left = (egg.sel(day=120) / egg.max()).item()
chapter.say(f"""
    An egg is worth most on {date(best_day)}, and {left:.2%} as much on 1 May. That fall drives the rest.
    It is why a female stops laying while there is still food, and why spare fat is laid so early.
""")

# %% tags=["remove-cell"]
evidence = f"{date(best_day)}; {left:.2%} left"
chapter.claim("egg_fitness", evidence, holds=best_day < bloom_peak and left < 0.1)
everyone = np.hstack([worth, policy.young_fitness])
rises = everyone[30] > everyone[0]
chapter.claim("fitness_rises", f"in {rises.sum()} of {rises.size} states", holds=rises.all())
empty, quarter, full = large_c5.sel(day=270, fat=[0, 60, 240]).values
chapter.claim("fat_is_fit", [full, quarter], holds=full > 2 * quarter)
least_young = policy.young_fitness.sel(day=270).min().item()
chapter.claim("lean_least_fit", [empty, least_young], holds=empty < least_young)

# %% [markdown]
# ## The experiments
#
# Nothing was fitted to these results, except one choice in Table 3. Each experiment changes a
# parameter, finds the new best policy, and runs it for three years under both forcings. Where we give
# two numbers, the first is for forcing B and the second for A.

# %%
tests = {}
for name, each in forcings.items():
    tests[name] = experiments.compare(each, experiments.SENSITIVITY)

# %% tags=["hide-input"]
both = pd.concat(tests, axis="columns").swaplevel(axis="columns")
relative = both.abundance / both.abundance.loc["basic"]
shown = {
    "Abundance over basic": (relative, "{:.2f}"),
    "Generations": (both.generations, "{:.2f}"),
    "Days of migration": (both.migrating_days, "{:.0f}"),
    "Fat at midyear (µg C)": (both.fat, "{:.0f}"),
    "Females in winter": (both.winter_females, "{:.0%}"),
}
cells = {
    title: values.map(form.format, na_action="ignore").fillna("–").agg(" / ".join, axis="columns")
    for title, (values, form) in shown.items()
}
chapter.table(
    pd.DataFrame(cells).reset_index(names="Experiment"),
    "sensitivity",
    basis="reconstruction",
    caption="""The experiments of the text, as forcing B / forcing A. On a day of migration, half of the
    biomass or more leaves the surface for noon. Winter food is a floor of 100 µg C L⁻¹ at the surface.""",
)


def pair(values, form=".2f"):
    return f"{values.B:{form}} and {values.A:{form}}"


chapter.say(f"""
    **The measure of fitness matters.** An animal that maximises its lifetime count of eggs, $R_0$, lays
    them whatever their prospects. Three years on, its population is {pair(relative.loc["R₀ criterion"], ".2%")} of the basic one.

    **Risk sets the number of generations.** More of it at the surface ($m_1$), for the young ($m_n$) or at
    noon ($k_3$) means more migration and fewer second generations.

    **Fat is for both winter and eggs.** Forbid eggs from fat, and abundance falls to
    {pair(relative.loc["no eggs from fat"])} of the basic run's; the paper has 0.64.

    **The cost of sleep is critical.** At δ = 0.25 the same ratio is
    {pair(relative.loc["δ = 0.25"])}, against the paper's 0.14. At δ = 0.15 it is
    {pair(relative.loc["δ = 0.15"], ".1f")}, against 4.5.
""")

# %% tags=["remove-cell"]
for claim, row in [
    ("no_fat_eggs", "no eggs from fat"),
    ("costly_diapause", "δ = 0.25"),
    ("cheap_diapause", "δ = 0.15"),
]:
    for name in forcings:
        chapter.claim(f"{claim}_{name.lower()}", relative.loc[row, name])

usual, r0, no_fat_eggs, cheap, costly, safe, risky, young_safe, young_risky, *others = (
    both.loc[name] for name in experiments.SENSITIVITY
)
flat, peaked, fed_winter, fed_costly = others
smaller = 1 - no_fat_eggs[["soma", "fat"]] / usual[["soma", "fat"]]
stays = ["bloom_at_surface", "late_spring_at_surface"]
fed_ratio = fed_costly.abundance / fed_winter.abundance
statements = {  # the evidence, and whether the statement holds, under B and A
    "r0_extinct": (r0.abundance, r0.abundance < 0.01),
    "r0_lean": (r0.c5_fat / usual.c5_fat, r0.c5_fat < usual.c5_fat / 2),
    "risky_generations": (risky.generations, risky.generations < 1.1),
    "risky_deeper": (
        risky.migrating_days,
        (risky.migrating_days > usual.migrating_days) & (risky.descent_day < usual.descent_day),
    ),
    "risky_adults": (risky.winter_females, risky.winter_females < usual.winter_females),
    "safe_surface": (
        safe.generations,
        (safe.generations > usual.generations) & (safe.migrating_days < usual.migrating_days / 2),
    ),
    "young_at_risk": (young_risky.generations, features.more_cautious(young_risky, usual)),
    "young_safe": (young_safe.generations, features.more_cautious(usual, young_safe)),
    "diel_risk": (
        peaked.generations,
        features.more_cautious(peaked, usual) & features.more_cautious(usual, flat),
    ),
    "no_fat_eggs_size": (smaller, smaller.between(0.05, 0.15)),
    "no_fat_eggs_generations": (no_fat_eggs.generations, no_fat_eggs.generations < 1.1),
    "no_fat_eggs_ascent": (no_fat_eggs[stays] - usual[stays], no_fat_eggs[stays] < usual[stays]),
    "costly_fat": (costly.fat / usual.fat, costly.fat > 1.1 * usual.fat),
    "costly_generations": (costly.generations, costly.generations < 1.1),
    "cheap_fat": (cheap.fat / usual.fat, (cheap.fat < 0.9 * usual.fat) & (cheap.egg_peaks >= 3)),
    "winter_food_starvation": (fed_winter.starved, fed_winter.starved < usual.starved / 100),
    "winter_food_surface": (fed_winter.lean_up_in_winter, fed_winter.lean_up_in_winter > 0.5),
    "winter_food_delta": (fed_ratio, fed_ratio > relative.loc["δ = 0.25"]),
}
for claim, (evidence, holds) in statements.items():
    chapter.claim(claim, evidence.to_numpy(float), holds=holds.all())

# %% [markdown]
# ### What is flexibility worth?
#
# Make the second year unusual. One population keeps the usual policy; another is told of the change
# and finds the best response. The table divides the first by the second, at the end of the third year.

# %%
ratios = {}
for name, each in forcings.items():
    ratios[name] = flexibility.fixed_over_flexible(each)

# %% tags=["hide-input"]
table = pd.DataFrame({
    "Paper": [0.916, 0.766, 0.430, 0.947, 0.424, 0.118, 0.797, 0.615],
    "Forcing B": ratios["B"],
    "Forcing A": ratios["A"],
    "B, surface alone": flexibility.fixed_over_flexible(p, reading="surface_alone"),
})  # fmt: skip
chapter.table(
    table.reset_index(names="Change at the surface"),
    3,
    basis="reconstruction",
    caption="""Abundance with fixed behaviour over that with flexible behaviour. Mortality is per day
    and temperature in °C. The subsurface stays at half the surface, except in the last column; we
    chose between those two readings after seeing both.""",
)
close = (table.div(table.Paper, axis="index") - 1).abs().le(0.25).sum()
chapter.say(f"""
    Of the eight rows, {close["Forcing B"]} are within 25 % of the paper's under B, and
    {close["Forcing A"]} under the blind forcing A. Fixed behaviour costs little when risk changes a
    little, and most when food changes.
""")
rows = "mortality_1 mortality_2 mortality_4 mortality_less food_double food_less warmer colder"
for name, column in ratios.items():
    for claim, ratio in zip(rows.split(), column, strict=True):
        chapter.claim(f"{claim}_{name.lower()}", ratio)

# %% [markdown]
# ## What does not reproduce
#
# The ledger lists every miss. Three stand out: the migration of adults after the bloom, that of C5
# through summer, and the two food rows of Table 3 together. The cause could be our reading of the
# text, or our water. We try both.

# %% tags=["hide-input"]
trials = experiments.compare(p, {**experiments.READINGS, **experiments.WATERS})
columns = {
    "multiplier": "λ",
    "C4_migrates": "C4",
    "C5_migrates": "C5",
    "C6_migrates": "Females",
    "C5_in_summer_migrates": "C5, June–August",
}
listed = trials[list(columns)].rename(columns=columns)
listed["Spawning ends"] = trials.spawning_ends.map(date)
chapter.table(
    listed.reset_index(names="Reading, or bloom"),
    "migration",
    basis="reconstruction",
    caption="""Days of strong migration, when half of a stage's biomass or more goes up and down. The
    first rows are readings of the text, under forcing B. The last four are other blooms, each at a
    temperature tuned to keep the population near steady.""",
)
no_toll = trials.loc["No toll on falling dormant"]
rich = trials.loc["Rich and long"]
chapter.say(f"""
    The policy shows why our females do not migrate: only fat ones should, and by March they have laid
    their fat. With surface risk raised to 0.06 they migrate on {risky.C6_migrates.B:.0f} days.

    One reading gives the paper's pattern. To charge the toll, a program must know whether an animal was
    already dormant, and Eq 4 does not record that. Without the toll, animals can sleep through the day at
    depth. Females then migrate on {no_toll.C6_migrates:.0f} days, and C5 on {no_toll.C5_migrates:.0f}
    against {no_toll.C4_migrates:.0f} for C4. But the text does state the toll, so we keep it. A rich, long
    bloom also makes females migrate, on {rich.C6_migrates:.0f} days, but they then spawn until
    {date(rich.spawning_ends)}, where the paper's stop in early April.

    C5 migrate in June to August in {(trials.C5_in_summer_migrates > 0).sum()} of these {len(trials)} runs.
    The paper's own animals descend after April and May, and it also speaks of spawning "in summer"
    though its females stop in April. Its summer probably means the season of growth.
""")

# %% tags=["hide-input"]
food_rows = flexibility.FOOD_CHANGES
attempts = {
    "The paper": table.Paper,
    "Forcing B": table["Forcing B"],
    "Forcing A": table["Forcing A"],
    "B: the subsurface does not change": table["B, surface alone"],
}
for reading in "no_foresight", "lasting", "horizon":
    label = f"B: {flexibility.READINGS[reading]}"
    attempts[label] = flexibility.fixed_over_flexible(p, food_rows, reading)
for name, settings in experiments.WATERS.items():
    attempts[name] = flexibility.fixed_over_flexible(p.changed(**settings), food_rows)
attempts = pd.DataFrame(attempts).loc[list(food_rows)].T
chapter.table(
    attempts.reset_index(names="Reading, or bloom"),
    "food_rows",
    basis="reconstruction",
    caption="The two food rows of Table 3, under other readings of the experiment and other blooms.",
    digits=2,
)
near = (attempts[1:] / attempts.iloc[0] - 1).abs() <= 0.25
chapter.say(f"""
    Of these {len(near)} attempts, {near["food × 2"].sum()} come within 25 % of the first number,
    {near["food × 0.75"].sum()} of the second and {near.all(axis="columns").sum()} of both. Each number
    moves severalfold with the shape of the bloom. They say more about the lost Figure 6 than about the model.
""")

# %% [markdown]
# ## How much hangs on our choices?
#
# ### The time step and the grid
#
# The paper states neither its time step nor the spacing of its fat levels.

# %% tags=["hide-input"]
refinements = {
    "steps_per_day": ("Steps a day", [2, 4, 6, 12, 24]),
    "fat_step": ("Step in fat (µg C)", [8, 4, 2, 1]),
    "soma_step": ("Step in soma (µg C)", [5, 2.5]),
}
fig, axes = style.panels(2, 3, height=4, sharex="col", sharey="row", width_ratios=[3, 2.5, 1.7])
refined = {}
for (top, bottom), (name, (label, values)) in zip(axes.T, refinements.items(), strict=True):
    refined[name] = found = experiments.compare(p, {value: {name: value} for value in values})
    top.plot(found.multiplier, "o-", color=style.INK)
    bottom.plot(found.descent_day, "o-", color=COLOURS["dormant"], label="Median descent")
    bottom.plot(found.spawning_ends, "o-", color=COLOURS["female"], label="End of spawning")
    for ax in top, bottom:
        ax.axvline(getattr(p, name), color=style.GREY, lw=0.7, ls=":")
    bottom.set(xscale="log", xlabel=label, xinverted=values[0] > values[-1])
    style.plain_log(bottom.xaxis, values)
axes[0, 0].set_ylabel("Annual growth, λ")
axes[1, 0].set_ylabel("Day of the year")
axes[1, 0].legend(loc="center right")
chapter.figure(
    fig,
    "numerics",
    basis="reconstruction",
    caption="""The basic run on finer and finer steps, from left to right, with nothing retuned. Dotted
    lines mark our choice. Finer steps than those barely move the dates, but they do move the growth of
    the population.""",
    alt="Annual growth keeps rising as the time step shrinks, while the dates barely move, except on the coarsest grid of fat.",
)
every = pd.concat(refined)
chapter.say(f"""
    Across these runs λ ranges from {every.multiplier.min():.2f} to {every.multiplier.max():.2f}, while
    the day of descent moves by {np.ptp(every.descent_day):.0f} days. With two equal steps a day, both
    are equally risky, and there are {refined["steps_per_day"].migrating_days[2]} days of strong migration.
    The grid of fat sets how far chance can move an animal, and how much a small one can hold. On the coarsest,
    the mean soma at midyear is {refined["fat_step"].soma[8]:.0f} µg C; on the finest it is
    {refined["fat_step"].soma[1]:.0f}. The grid is part of the model.
""")

# %% [markdown]
# ### The equations as printed
#
# In several places the equations and the text disagree, and we follow the text.

# %% tags=["hide-input"]
printed = experiments.compare(p, experiments.AS_PRINTED).round({"winter_females": 2})
columns = {
    "multiplier": "λ",
    "abundance": "Animals after three years",
    "egg_peaks": "Peaks of eggs",
    "winter_females": "Share of females in winter",
}
chapter.table(
    printed[list(columns)].rename(columns=columns).reset_index(names="Version"),
    "as_printed",
    basis="reconstruction",
    caption="""Following the print, one change at a time. The water was tuned to the first row, so this
    shows which readings matter, and not which is right. Eq 7 alters only the projection, and not λ.""",
)
at_horizon, settled = flexibility.abundance_at_horizon(p), run.final_abundance.item()
chapter.say(f"""
    The paper starts its recursion at a last day, the *horizon*, with $F = 1$ for all. If that is the end
    of the third year, an egg is then worth as much as its mother. Females lay all their fat in the last weeks, and the final count is
    {at_horizon:.1f} in place of {settled:.2f}.
""")
chapter.claim("horizon", [at_horizon, settled], holds=abs(at_horizon / settled - 1) < 0.25)

# %% [markdown]
# ## Exercises
#
# **1. Midnight sun.** The paper suggests why Arctic *Calanus* may not migrate. Remove the daily swing of
# risk, but keep its mean. What happens to migration, and to the population?

# %% tags=["solution"]
scale = rates.diel_risk(p).mean() / 0.5
risks = {"m1": p.surface_mortality * scale, "m2": p.subsurface_mortality * scale}
level = life_history.run(parameters=p, diel_risk=0, **risks)
chapter.say(f"""
    C5 migrate on {features.migrating_days(level).C5} days, not {migrating.C5}, and λ goes from
    {run.annual_multiplier:.2f} to {level.annual_multiplier:.2f}. When noon is as safe as night, migration has no point.
""")

# %% [markdown]
# **2. A degree either way.** How do growth and the number of generations respond to water that is one
# degree colder, or one degree warmer, if the animals adapt to it?

# %% tags=["solution"]
shifts = {t: {"mean_temperature": t} for t in p.mean_temperature + np.array([-1, 1])}
climates = experiments.compare(p, shifts)
chapter.say(
    " ".join(
        f"At {row.Index:.1f} °C, λ = {row.multiplier:.2f} with {row.generations:.2f} generations."
        for row in climates.itertuples()
    )
)

# %% [markdown]
# **3. Your own ocean.** Build a `Forcing` at 10 °C with a bloom in May. When should spawning start, and
# does the population last? Risk still peaks at midsummer.

# %% tags=["solution"]
from calanus.forcing import Forcing

calendar = np.arange(365)
chlorophyll = 0.4 + 10 * np.exp(-(((calendar - 135) / 45) ** 2))
ocean = Forcing(day=calendar, temperature=10, chlorophyll=chlorophyll)
late = life_history.run(parameters=p, forcing=ocean)
chapter.say(f"""
    Spawning starts on {style.date(late.spawning_start_day.item())}, animals descend around
    {style.date(late.descent_day.item())}, and λ = {late.annual_multiplier:.2f}.
""")

# %% [markdown]
# ## The ledger
#
# Where a row holds under B and A, its computed values are for B and then for A.

# %% tags=["remove-input"]
chapter.ledger()

# %% [markdown]
# ## Corrections
#
# We have only the paper's text, so a slip in an equation or a caption may be the extraction's.
#
# | Printed | Here | To follow the print |
# |:--|:--|:--|
# | Table 1: the full ration from $\phi \ge p_2$ | From $p_3$, or the branches overlap | `saturating_food=50.001` |
# | Table 1: $f_4$ has no formula | Egestion, $(1 - p_7) I$ | nothing to follow |
# | Table 1: food limits all young stages | Only those after N3, as the text says | `all_young_need_food=True` |
# | Table 1: starvation whenever $y = 0$ | Only if growth is negative too, as the text says | `starve_while_growing=True` |
# | Eq 1: $\delta$ multiplies all storage | Only in diapause | `delta_in_all_habitats=True` |
# | Eq 1: a deficit can shrink the soma | Fat pays for it | the text rules it out |
# | Eq 1: $k_s$ | $k_5$, on gains and losses alike | no effect |
# | Eqs 3 and 5: $F = 1$ at a horizon | The year is repeated until the horizon is forgotten | see "The equations as printed" |
# | Eq 4: $F$ has no memory of habitat | It records dormancy, so that the toll is paid once | `descent_cost=0` |
# | Eq 7: eggs can die in the step of laying | They cannot, as in Eq 4 | `new_eggs_at_risk=True` |
# | Text: $D$ runs to C3 | To C1, as Table 1 says | no effect |
# | Figure 4: "fixed temperature" | Belongs to Figure 5 | no effect |
# | Figure 9: habitats as in Figure 1 | As in Figure 6 | no effect |
#
# ## What to conclude
#
# The argument holds. One measure of fitness, descendants far in the future, is enough to give spawning before the
# bloom, migration that comes and goes, a last risky stay at the surface, and a descent that depends on
# fat. With the paper's parameters unchanged, most of its experiments come out in the right direction
# and at about the right size, even under a forcing that was fixed before they were tried.
#
# The dates of the basic run prove nothing, since we fitted the water to them. Which stages migrate,
# and what a change of food costs, depend on details that the text does not settle. Growth rates depend
# on the time step. And the animal here knows its year exactly: it shows what selection could favour,
# not how a copepod might tell the time.
