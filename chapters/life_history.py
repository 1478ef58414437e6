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
# The surface has food and warmth, but also fish that hunt by sight. The deep is safe, but it has no food. Every
# few hours a *Calanus* must choose between them. Can that one choice explain when the animal migrates, when it
# enters diapause, and how many generations it has?
#
# **Largely, yes.** The model has no rules of behaviour. It finds the choices that leave the most descendants,
# and an animal that makes them takes risks when time is short, and avoids them when it is fat. You need only the
# [primer](primer.py) and the idea of a probability. We lack the paper's year of food and temperature, so we tested
# its conclusions in several years that we made up from its text:

# %% tags=["parameters"]
diapause_metabolism = 0.2  # δ: metabolism in diapause, as a share of the routine rate
diel_risk = 1.0  # k3: how much riskier noon is than midnight
young_mortality = 0.08  # mn: base risk from egg to C3, per day
bloom_food = 600.0  # food at the peak of the bloom in year B, µg C per litre
steps_per_day = 6  # decisions a day
other_settings = {}  # any other parameter of the model, such as {"spawn_in_diapause": False}

# %% tags=["hide-input"]
import numpy as np
import pandas as pd

from calanus.book import Chapter, diagrams, plot, style
from calanus.book.pictures.life_history import GROUPS, HABITATS, HABITS, paint
from calanus.book.text import number
from calanus.models import life_history
from calanus.models.life_history import claims, experiments, features, flexibility, rates
from calanus.models.life_history.grid import make_grid
from calanus.models.life_history.water import water_for
from calanus.models.life_history.years import FITTING, YEARS

chapter = Chapter("life_history")
settings = {
    "diapause_metabolism": diapause_metabolism,
    "diel_risk": diel_risk,
    "young_mortality": young_mortality,
    "bloom_food": bloom_food,
    "steps_per_day": steps_per_day,
} | chapter.other_settings()
p = life_history.Parameters(**settings)
grid, water, days = make_grid(p), water_for(p), np.arange(360)
COLOURS = style.STAGE_COLOURS
STAGE_NAMES = {"C4": "C4", "C5": "C5", "C6": "Females"}
USES = {
    "Soma": style.BLUE,
    "Fat": style.PURPLE,
    "Eggs": COLOURS["egg"],
    "Eggs from fat": style.INK,
    "No surplus": style.PALE,
}


def months(axes, until=360):
    for ax in np.ravel(axes):
        style.month_axis(ax, days_per_year=360)
        ax.set_xlim(0, until)


def date(day):
    """The model's year has 360 days."""
    return style.date((day + 0.5) * 365 / 360)


def span(values, form=".2f"):
    return f"{np.min(values):{form}} to {np.max(values):{form}}"


chapter.conclusions()

# %% [markdown] tags=["always"]
# ## One population's year
#
# We start with one C5 in diapause on 1 January, and call her the **founder**. She and her daughters always make
# the best choice, and we look at their second year. Only females are counted. The dictionary `settings` holds
# the choices that were made at the top of this page.

# %%
run = life_history.run("basic", **settings)

# %% tags=["hide-input"]
chapter.figure(
    plot(run),
    "one_year",
    basis="reconstruction",
    caption="""The basic run. The animals that make choices (C4, C5 and females) can be at the surface, in a
    subsurface layer, or in diapause at depth.""",
    alt="A spring bloom brings three pulses of eggs. C5 and females remain after May, and spend the rest of the year at depth.",
)
basic = pd.Series(features.summary(run))
chapter.say(f"""
    Nearly everything happens between late January and June. Eggs come in pulses, with peaks on
    {", ".join(map(date, features.egg_peaks(run))) or "no date"}, and most of the young die. Half of the survivors have
    entered diapause by {date(basic.descent_day)}. Over a whole year the population multiplies by
    λ = {basic.multiplier:.2f}, which is its annual multiplier. The model is given a year of food and temperature,
    which we tuned, but no dates. The next two sections show how it finds them.
""")

# %% [markdown] tags=["always"]
# ## The equations
#
# From egg to C3 an animal has no choices. It stays at the surface, and passes through ten stages. From C4 on,
# two numbers describe its **state**: its soma $x$, which is the body without its fat, and its fat $y$. In each
# time step of length $dt$ (four hours by default), it chooses one of three habitats $z$:
#
# 1. the **surface**;
# 2. the **subsurface**, which has half of the surface's food, temperature and risk;
# 3. the **deep**, which has no food and almost no risk, and where the animal is in diapause.
#
# ### Each habitat offers a gain and a risk
#
# The net gain of carbon $G$ depends on the food $\phi$ and the temperature $T$. The chance of death $\mu_c$ is
# highest at noon and at midsummer, when fish see best. Table 2 lists the constants.

# %% tags=["hide-input"]
equations = {
    "Ingestion": r"$I = p_1 k_1 \, f(\phi) \, p_4 p_5^T \, x^{p_6}$",
    "Share of the full ration": r"$f = (\phi - p_2)/(p_3 - p_2)$, kept between 0 and 1",
    "Net gain": r"$G = p_7 I - p_8 x - p_9 I$",
    "Days from spawning to C1": r"$D = (6419 + 691)/(T + 10.6)^{2.05}$",
    "Lack of food, from N4 on": r"$D$ is multiplied by $\max[1,\ 300/(100 + \phi)]$",
    "Chance of moulting, egg to C3": r"$P_m = 1 - \exp(-7 k_2 \, dt / D)$",
    "Seasonal factor on risk": r"$s = 1 + \sin(\pi \, \mathrm{day}/361)$",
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
    caption="""Growth, development and risk, with the corrections that are listed at the end. Notice that routine
    metabolism, $p_8 x$, depends on neither fat nor temperature.""",
    always=True,
)
chapter.source(rates.net_gain, rates.predation)

# %% [markdown] tags=["always"]
# ### The gain goes to soma, to fat or to eggs
#
# Write $g = G\,dt$ for the gain in one step. If it is positive, a copepodite stores a share $\gamma$ of it as fat,
# and builds soma with the rest. A female no longer grows. She lays a share $\alpha$ as eggs, and stores the rest
# (so $\gamma = 1$ for her, and $\alpha = 0$ for a copepodite). She may also turn a share $\varepsilon$ of her fat into
# eggs. The new state is $x', y'$, and $b$ is the number of daughters, each from an egg of mass $\omega$.
#
# $$
# \begin{align}
# x' = x + (1 - \alpha)(1 - \gamma)\,g, \quad y' &= y + k_5\,(1 - \alpha)\,\gamma\,g - \varepsilon\,y \tag{1} \\
# b &= \frac{\alpha\,g + \varepsilon\,y}{2\,\omega} \tag{2}
# \end{align}
# $$
#
# If the gain is negative, fat pays for all of it, so that $y' = y + k_5\,g - \varepsilon\,y$. In diapause that loss
# shrinks to a share $\delta$. But each descent into diapause costs 1 % of the animal's mass.

# %% tags=["hide-input"]
chapter.source(rates.allocate, rates.next_fat, rates.daughters)

# %% [markdown] tags=["always"]
# ### Fitness is found by working backward
#
# The fitness of an animal is the number of descendants that it can expect far in the future. Write $F_c$ for
# the fitness of a C4, C5 or female, and $F_n(i, t)$ for that of the young stage $i$, where $i = 1$ is the egg.
# At a last time $H$, every animal counts as one. Now suppose that we know every fitness at time $t + 1$. Then we
# can try each choice at time $t$, add the value of the eggs to the value of the mother if she survives, and keep the
# best. This method is called dynamic programming.
#
# $$
# \begin{align}
# F_c(x, y, H) &= F_n(i, H) = 1 \tag{3, 5} \\
# F_c(x, y, t) &= \max_{z,\,\alpha,\,\gamma,\,\varepsilon} \big[ b\,F_n(1, t + 1) \notag \\
# & \qquad\qquad + (1 - \mu_c)\,F_c(x', y', t + 1) \big] \tag{4} \\
# F_n(i, t) &= (1 - \mu_n) \left[ P_m F_n(i + 1, t + 1) + (1 - P_m)\,F_n(i, t + 1) \right] \tag{6}
# \end{align}
# $$
#
# We repeat the year backward until the choices stop changing. The table of the best choices, for every state
# and time, is the **policy**. The states lie on a grid (Figure 1), and an animal that lands between grid points
# goes to one of its neighbours at random.
#
# To get a population, we go forward again. The late stages follow the policy and lay $B$ daughters in a step,
# and the numbers $N_i$ of the young stages change as follows.
#
# $$
# \begin{align}
# N_1(t + 1) &= (1 - \mu_n)(1 - P_m)\,N_1(t) + B \tag{7} \\
# N_i(t + 1) &= (1 - \mu_n) \left[ P_m N_{i-1}(t) + (1 - P_m)\,N_i(t) \right] \tag{8}
# \end{align}
# $$
#
# You can apply Eq 4 yourself. Should a C5 with 60 µg C of soma and no fat feed at the surface on day 80? We compare
# what the surface adds to its fitness with what it adds to its risk.

# %%
policy = life_history.policy("basic", **settings)

day, soma = 80, 60
lean = policy.fitness.sel(day=day, was_dormant=False)[policy.fat == 0].swap_dims(node="soma")
value = lean.differentiate("soma") / lean.where(lean > 0)  # the share that 1 µg C adds to fitness
surface, subsurface = rates.net_gain(soma, water.food[day], water.temperature[day], p)
benefit = value.sel(soma=soma).item() * (surface - subsurface)
season, light = rates.seasonal_risk(day + 1), rates.diel_risk(p)
cost = rates.predation(0, season, light, p) - rates.predation(1, season, light, p)

print(f"The surface adds {benefit:.1%} a day to fitness.")
print(f"It adds {cost.min():.1%} a day to the risk at night, and {cost.max():.1%} at noon.")

# %% [markdown] tags=["always"]
# If the benefit lies between the two costs, the animal should feed at the surface by night and leave it by day.
# That is diel vertical migration. If the benefit is greater than both, the animal should stay up.
#
# ## What is an egg worth?
#
# Fitness has no natural unit, so we count it in founders: the C5 that starts the run is worth 1 on 1 January.

# %%
egg = policy.young_fitness.sel(young_stage="egg")
best_day = egg.fillna(0).idxmax().item()
left_in_may = (egg.sel(day=120) / egg.max()).item()

# %% tags=["hide-input"]
worth = policy.fitness.max("was_dormant").set_index(node=["soma", "fat"])
fig, ax = style.panels(height=3.6)
ax.set(ylabel="Fitness (founders)", yscale="log", ylim=(1e-12, 100))
ax.plot(days, egg, color=COLOURS["egg"], lw=2.5, label="Egg")
ax.plot(days, policy.young_fitness.sel(young_stage="N5"), color=COLOURS["N5"], label="N5")
for mass, (stage, name) in zip([40, 105, 110], STAGE_NAMES.items(), strict=True):
    for level, line, label in (-1, "-", "full"), (0, "--", "no fat"):
        curve = worth.sel(soma=mass).isel(fat=level)
        ax.plot(days, curve, line, color=COLOURS[stage], lw=1.2, label=f"{name}, {label}")
months(ax)
fig.legend(loc="outside lower center", ncols=4)
chapter.figure(
    fig,
    12,
    basis="reconstruction",
    caption="""The fitness of an egg, of a nauplius, and of the largest C4, the largest C5 and females. The scale is
    logarithmic. From summer to midwinter, only fat animals have a future.""",
    alt="Fitness through the year on a log scale. All but the fat animals plunge in summer and recover by January.",
)
chapter.say(f"""
    Follow the thick line. [An egg is worth most on {date(best_day)}](#claim-egg_fitness), before the bloom has begun,
    because the animal that hatches can then breed in the same spring. By 1 May it is worth {left_in_may:.2%} as much, because the
    animal has too little time left to store fat for the winter. This fall explains most of the policy. It is why females
    [lay their spare fat so early](#claim-eggs_from_fat), and why they stop laying while there is still food.
""")

# %% [markdown] tags=["always"]
# Many models use a simpler measure of fitness, the number of eggs in a lifetime, $R_0$. It is Eq 4 with
# $F_n(1, t) = 1$ on every date. What happens to animals that maximise it?

# %%
egg_counters = life_history.run("basic", **settings | {"criterion": "lifetime_eggs"})
print("Animals at the end of each year:", egg_counters.year_end_abundance.values.round(4))

# %% [markdown]
# They lay eggs that have no future, and [store too little fat](#claim-r0_lean), so the population dies out. In a
# seasonal ocean, an egg must be valued by its date.
#
# ## Who takes risks, and when?
#
# The paper never shows its policy. Here it is, for four sizes of animal. Choose a date and an amount of fat, and
# the colour tells you what that animal should do.

# %% tags=["hide-input"]
where, use = features.daily_policy(policy, water, p)
fig, axes = style.panels(4, 2, height=6.6, sharey="row")
sizes = {30: "C4", 75: "C5", 105: "C5", 110: "Female"}
for row, (mass, name) in zip(axes, sizes.items(), strict=True):
    column, animal = np.isclose(grid.soma, mass), f"{name} of {mass} µg C"
    for ax, codes, colours in zip(row, (where, use), (HABITS, USES), strict=True):
        key = paint(ax, days[:180] + 0.5, grid.fat[column], codes[:180, column].T, colours, animal)
        if mass == 110:
            ax.legend(
                handles=key,
                loc="upper center",
                bbox_to_anchor=(0.5, -0.2),
                ncols=3,
                columnspacing=1,
            )
    row[0].set(title=f"{animal}: where it goes", ylabel="Fat (µg C)")
    row[1].set_title("What it builds")
months(axes, until=180)
style.margins(fig, left=0.08, right=0.98, bottom=0.11, top=0.96, hspace=0.45, wspace=0.06)
chapter.figure(
    fig,
    "policy",
    basis="reconstruction",
    caption="""The policy from January to June, for an animal that is not in diapause. One that migrates daily is
    at the surface at midnight, and below it at noon. The population never reaches many of these states.""",
    alt="Eight maps of day against fat, coloured by habitat and by allocation, for four sizes of animal.",
)
chapter.say("""
    On the left, notice that diapause begins at the top of each map. The fattest animals leave first, and the
    lean ones must go on feeding. Fat females migrate in March, and lean females do not: an animal with more to
    lose takes fewer risks. So [the best choice depends on the state](#claim-reserves_matter), and one population
    holds many schedules. On the right, notice how soma and eggs give way to fat in spring.

    Move the slider to see the same policy for every size at once.
""")


# %% tags=["hide-input"]
def draw_policy(day):
    margins = {"left": 0.08, "right": 0.99, "bottom": 0.15, "top": 0.92, "wspace": 0.06}
    fig, axes = style.panels(1, 2, height=3, sharey=True, layout="none", gridspec_kw=margins)
    for ax, codes, colours in zip(axes, (where, use), (HABITS, USES), strict=True):
        table = pd.Series(codes[day], [grid.fat, grid.soma]).unstack()
        key = paint(ax, table.columns, table.index, table, colours, "policy")
        ax.legend(handles=key, loc="upper left")
        ax.set_xlabel("Soma (µg C)")
    axes[0].set(title=f"Where it goes on {date(day)}", ylabel="Fat (µg C)")
    axes[1].set_title("What it builds")
    return fig


chapter.slider(
    draw_policy,
    [30, 45, 60, 80, 90, 105, 125, 150, 200],
    label="Day of the year",
    alt="The best habitat and allocation for each soma and fat, on one day.",
    always=True,
)

# %% [markdown] tags=["always"]
# Now see what a population that follows this policy does. We average the habitat over the biomass of each stage,
# at every time step.

# %%
depths = features.mean_habitat(run, "late_stage")  # 1 is the surface, and 3 is the deep


# %% tags=["hide-input"]
def draw_depths(depths, titles, colours, first=78):
    """The first half of the year, and beside it five days by the hour."""
    fig, axes = style.panels(3, 2, height=4.4, sharey=True, width_ratios=[3, 1.2])
    time = (depths.day + depths.hour / 24).values.ravel()
    by = next(dim for dim in depths.dims if dim not in ("day", "hour"))
    midnights = range(first, first + 6)
    spring, close_up = time <= 210, (time >= first) & (time <= first + 5)
    for (wide, close), group, colour in zip(axes, titles, colours, strict=True):
        line = depths.sel({by: group}).values.ravel()
        wide.plot(time[spring], line[spring], color=colour, lw=0.7, label=titles[group])
        wide.axvspan(first, first + 5, color=style.PALE, lw=0, zorder=0, gid="decoration")
        wide.set_title(titles[group])
        close.plot(
            time[close_up], line[close_up], color=colour, ds="steps-post", label=titles[group]
        )
        close.set_xticks(midnights, [date(day).split()[0] for day in midnights])
        close.set_xlim(first, first + 5)
    axes[0, 0].set_yticks([1, 2, 3], HABITATS)
    axes[0, 0].set_ylim(3.15, 0.85)
    axes[0, 1].set_title("The grey band, by the hour")
    axes[-1, 1].set_xlabel("Date (ticks at midnight)")
    months(axes[:, 0], until=210)
    style.data_labels(
        axes, x="Days since 1 January", y="Mean habitat (1 surface, 2 subsurface, 3 deep)"
    )
    style.margins(fig, left=0.11, right=0.97, bottom=0.1, top=0.94, hspace=0.55, wspace=0.08)
    return fig


stages = dict(reversed(STAGE_NAMES.items()))
chapter.figure(
    draw_depths(depths, stages, [COLOURS[stage] for stage in stages]),
    10,
    basis="reconstruction",
    caption="""The mean habitat of each stage. Where a line thickens into a band, the animals go up and down every
    day. The right-hand panels show five days of March, hour by hour. All stages stay at depth from August to December, which is left out.""",
    alt="Three time series of depth. C4 and C5 migrate daily in March, and all stages descend in May.",
)
chapter.say(f"""
    [Daily migration comes and goes](#claim-migration_stops_twice). At the height of the bloom,
    {basic.bloom_at_surface:.0%} of the biomass is at the surface even at noon, because an early egg is worth the risk. In
    March the hurry is over, and copepodites migrate: C4 on {basic.C4_migrates:.0f} days, and C5 on
    {basic.C5_migrates:.0f}. In April and May the food is running out, so they stay up again to finish storing fat.
    One thing differs from the paper: [its females migrate after the bloom](#claim-adults_migrate), and ours do not.
    Only fat females should migrate, and by March ours have laid their fat.
""")

# %% [markdown] tags=["always"]
# ## The experiments
#
# ### Which year?
#
# The paper gives its food and temperature only as a drawing, which we lack. Its text asks for a bloom in late
# February, food that declines through the summer, and a sine wave of temperature. We made up 26 such years.
#
# - **Years B and A** were fitted to the paper's account of its basic run. The figures use year B. That their dates agree
#   with the paper's is therefore no evidence.
# - **Years 1 to 24** were drawn at random, from wide ranges around year B. They show which features of the basic run
#   need no fitting.
#
# In every year we set the mean temperature so that the population is steady. Three of the random years happen to
# fit the paper's account too. We run the experiments in these three, and in B and A.

# %%
years = experiments.basic_runs(**settings)

# %% tags=["hide-input"]
fig, axes = style.panels(2, 2, height=4.6)
for year, changes in YEARS.items():
    other = water_for(p.changed(**changes))
    look = (
        {"color": style.GREY, "lw": 0.8}
        if year in FITTING
        else {"color": style.PALE, "lw": 0.7, "zorder": 1}
    )
    for ax, curve in zip(axes[0], other[:2], strict=True):
        if year != "B":
            ax.plot(days[::2], curve[::2, 0], label=f"_surface, year {year}", **look)
season = rates.seasonal_risk(days + 1)
for z, (name, colour) in enumerate(HABITATS.items()):
    food = water.food[:, z] if z < 2 else np.zeros(360)
    temperature = water.temperature[:, z] if z < 2 else np.full(360, water.deep_temperature)
    growth = (
        rates.net_gain(75.0, food, temperature, p) / 75 * (1 if z < 2 else p.diapause_metabolism)
    )
    risk = rates.predation(z, season, rates.diel_risk(p).mean(), p)
    for ax, curve in zip(axes.flat, [food, temperature, growth, risk], strict=True):
        ax.plot(days, curve, color=colour, label=name)
axes[1, 1].plot(days, rates.young_predation(season, p), color=style.GREEN, label="Egg to C3")
axes[1, 0].axhline(0, color=style.GREY, lw=0.7, ls=":", gid="decoration")
labels = ["Food (µg C L⁻¹)", "Temperature (°C)", "G / x (d⁻¹)", "Mortality (d⁻¹)"]
for ax, label in zip(axes.flat, labels, strict=True):
    ax.set_ylabel(label)
fig.legend(handles=[*axes[1, 1].lines], loc="lower center", ncols=4)
months(axes)
titles = ["Food", "Temperature", "Growth of a C5 of 75 µg C", "Mortality, mean of the day"]
style.letter(axes, titles, letters="AABB")
style.margins(fig, left=0.09, right=0.99, bottom=0.12, top=0.94, hspace=0.35, wspace=0.25)
chapter.figure(
    fig,
    6,
    basis="reconstruction",
    caption="""(A) Year B, in colour. Dark grey lines show the surface in the four other years that fit the paper's account, and pale
    lines in the rest. (B) What year B offers; the mortalities are the paper's own. Notice that for most of the year
    an animal cannot grow anywhere.""",
    alt="Four panels through the year: a spring bloom, a weak temperature cycle, growth, and mortality.",
)
drawn = years.drop(["B", "A"])
chapter.say(f"""
    Some features need no fitting. Of the {len(drawn)} random years, {drawn.generations.between(1, 2).sum()} have
    [one or two generations](#claim-one_or_two_generations), and in {(drawn.last_migration < 0.25).sum()} there is hardly any migration just
    before the descent. Other features do need it. The descent falls anywhere from {date(drawn.descent_day.min())} to
    {date(drawn.descent_day.max())}. And migration pauses during the bloom in only
    {(drawn.bloom_migration < 0.25).sum()} years, mostly those in which the season is short.
""")

# %% [markdown] tags=["always"]
# ### Risk, fat and the cost of diapause
#
# Each of the paper's experiments changes one parameter, finds the new best policy, and follows it for three years.
# We fitted nothing to these results.

# %%
tests = experiments.sensitivity(**settings)
abundance = tests.relative_abundance.unstack()  # over the basic run's, with a column for each year

# %% tags=["hide-input"]
shown = {
    "Abundance, over the basic run's": ("relative_abundance", "{:.2f}"),
    "Generations a year": ("generations", "{:.2f}"),
    "Days of migration": ("migrating_days", "{:.0f}"),
    "Fat at midyear (µg C)": ("fat", "{:.0f}"),
}


def with_range(values, form):
    if np.isnan(values.iloc[0]):
        return "dies out"
    return f"{form} ({form}–{form})".format(values.iloc[0], values.min(), values.max())


by_experiment = tests.groupby("experiment", sort=False)
cells = {title: by_experiment[name].agg(with_range, form) for title, (name, form) in shown.items()}
chapter.table(
    pd.DataFrame(cells).reset_index(names="Experiment"),
    "sensitivity",
    basis="reconstruction",
    caption="""The experiments of the paper's text in year B, with the range over the five years in brackets. On a day of
    migration, at least half of the biomass leaves the surface for noon. The basic run has δ = 0.2, m₁ = 0.04 (the risk at
    the surface), mₙ = 0.08 and k₃ = 1.""",
)
chapter.say(f"""
    **[Risk sets the number of generations](#claim-risk_matters).** More risk at the surface (m₁), for the young (mₙ) or
    at noon (k₃) brings more migration. Growth is then slower, and fewer animals fit in a second generation.

    **Fat serves both the winter and the eggs.** If fat cannot become eggs, abundance falls to
    {span(abundance.loc["no eggs from fat"])} of the basic run's. [The paper has 0.64](#claim-no_fat_eggs_loss).

    **[The cost of diapause rules abundance](#claim-diapause_matters).** At δ = 0.25 the same ratio is
    {span(abundance.loc["δ = 0.25"])}, and the paper has 0.14. At δ = 0.15 it is
    {span(abundance.loc["δ = 0.15"], ".1f")}, which is [more than the paper's 4.5](#claim-cheap_diapause).
""")

# %% [markdown] tags=["always"]
# ### What is flexibility worth?
#
# Now make the second year unusual. One population keeps the usual policy, so its behaviour is **fixed**. Another
# is **flexible**: it knows of the change, and finds the best response. We divide the first population by the second
# at the end of the third year. A ratio of 1 means that flexibility is worth nothing.

# %%
ratios = experiments.fixed_over_flexible(**settings)  # a column for each year
surface_alone = experiments.fixed_over_flexible(("B",), reading="surface_alone", **settings)

# %% tags=["hide-input"]
table = pd.DataFrame({
    "Paper": [0.916, 0.766, 0.430, 0.947, 0.424, 0.118, 0.797, 0.615],
    "Year B": ratios.B,
    "Lowest of five years": ratios.min(axis="columns"),
    "Highest": ratios.max(axis="columns"),
    "Year B, surface alone": surface_alone.B,
})  # fmt: skip
chapter.table(
    table.reset_index(names="Change at the surface"),
    3,
    basis="reconstruction",
    caption="""Abundance with fixed behaviour, over that with flexible behaviour. Mortality is per day,
    and temperature is in °C. The subsurface stays at half the surface, except in the last column. We
    chose between those two readings after seeing both.""",
    always=True,
)
rise, fall = 1 - ratios.loc["mortality + 0.02"], 1 - ratios.loc["mortality − 0.02"]
chapter.say(f"""
    As in the paper, [flexibility is worth a great deal](#claim-flexibility_pays). But the paper draws two finer
    conclusions, and we can support them less well. It finds that
    [reduced food is the worst case](#claim-hunger_is_worst). For us, doubled food is the worst in
    {(ratios.fillna(1).idxmin() == "food × 2").sum()} of the {ratios.shape[1]} years. It also finds that
    [a rise of risk costs far more than a fall](#claim-rise_costs_more). For us, the rise costs {span(rise, ".0%")} of the animals
    and the fall {span(fall, ".0%")}, so the two are nearly equal. Notice how widely the food rows vary between our years.
    Without the authors' own year, we cannot say that their numbers are wrong.
""")

# %% [markdown]
# ## What to take away
#
# - Behaviour can be derived from one measure: the number of descendants far in the future (Eq 4).
# - The value of an egg collapses through the spring, so an animal that only counts its eggs dies out (Figure 12).
# - A risk is worth taking when time is short: in the bloom, and just before the descent (Figure 10).
# - The best choice depends on size and fat, so one population holds many schedules (Figure @policy).
# - Small changes in the cost of diapause have large effects on abundance (Table @sensitivity).
#
# The animal in this model knows its year exactly. So the model shows what natural selection could favour, but not how
# a copepod tells the time. That is the question of Hind et al.
#
# ## Exercises
#
# **1. Midnight sun.** The paper suggests why Arctic *Calanus* may not migrate. Remove the daily cycle of
# risk, but keep its mean. What happens to migration, and to the population?

# %% tags=["solution"]
scale = rates.diel_risk(life_history.Parameters()).mean() / 0.5
midnight_sun = life_history.run(diel_risk=0, m1=0.04 * scale, m2=0.02 * scale)
usual = life_history.run()
for name, result in ("Day and night", usual), ("Midnight sun", midnight_sun):
    migrating = features.migrating_days(result).C5
    print(f"{name}: C5 migrate on {migrating:.0f} days, and λ = {result.annual_multiplier:.2f}")
# When night is no safer than noon, migration gains nothing. The animals lose their safe hours.

# %% [markdown] tags=["always"]
# **2. Your own ocean.** Build a `Forcing` at 10 °C with a bloom in May. When should spawning start, and
# does the population last? The risk still peaks at midsummer.

# %% tags=["solution"]
from calanus.forcing import Forcing

calendar = np.arange(365)
chlorophyll = 0.4 + 10 * np.exp(-(((calendar - 135) / 45) ** 2))
late = life_history.run(forcing=Forcing(day=calendar, temperature=10, chlorophyll=chlorophyll))
print(f"Spawning starts on {style.date(late.spawning_start_day.item())}.")
print(f"Animals descend around {style.date(late.descent_day.item())}.")
print(f"The population multiplies by {late.annual_multiplier:.2f} a year.")

# %% [markdown] tags=["always"]
# **3. Replace an equation.** In Table 1, metabolism is the same at any temperature, which is unlikely. Write a
# `metabolism` whose routine part doubles with every 10 °C and equals the paper's at 10 °C. Pass it to `run` with
# `rates=`. The deep water is at 2 °C. Which δ gives about the same growth with the paper's own equation?


# %% tags=["solution"]
def slower_in_the_cold(soma, eaten, temperature, p):
    routine = p.routine_metabolism * soma * 2 ** ((temperature - 10) / 10)
    return routine + p.active_metabolism * eaten


cold = life_history.run(rates={"metabolism": slower_in_the_cold})
delta = 0.2 * 2 ** ((2 - 10) / 10)
print(f"With the new equation, λ = {cold.annual_multiplier:.2f}.")
print(f"With δ = {delta:.3f} alone, λ = {life_history.run(delta=delta).annual_multiplier:.2f}.")
# Most of the gain comes from a cheaper diapause. The rest comes from the cool subsurface.

# %% [markdown] tags=["always"]
# ## The paper's other figures and tables
#
# ### The design and the parameters

# %% tags=["hide-input"]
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
    caption=f"""The {len(grid.soma)} states. Notice that a large C5 can carry more fat for its size than any
    other stage. Animals on the bottom row starve unless they are growing. The columns are the paper's.
    We tuned the upper limit of fat, within what its text says.""",
    alt="A grid of points under a ceiling that rises steeply with soma and drops for females.",
)

# %% tags=["hide-input"]
fig, (budget, cycle) = style.panels(2, 1, height=5, height_ratios=[1, 1.25])
diagrams.canvas(budget, 10, 3)
food = diagrams.box(budget, 0.6, 1.5, "Food\neaten", style.FOOD)
gain = diagrams.box(budget, 3.7, 1.5, "Net gain\nG", style.FOOD)
body = diagrams.box(budget, 6.8, 2.7, "Soma, x")
fat = diagrams.box(budget, 6.8, 1.5, "Fat, y", style.PURPLE)
eggs = diagrams.box(budget, 9.2, 0.3, "Eggs, b", COLOURS["egg"])
diagrams.arrow(budget, food, gain, "less metabolism")
diagrams.arrow(budget, gain, body, "1 − γ", bend=-0.12)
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
    caption="""The carbon budget and the life cycle. The grey boxes are the choices that
    Eq 4 makes. Notice that eggs close the loop, so a mother's best choice depends on her daughters' fate.""",
    alt="Two flow charts: food to soma, fat and eggs; and season, habitat, allocation and offspring in a loop.",
    always=True,
)

# %% tags=["hide-input"]
declared = life_history.Parameters.declarations()
chapter.parameter_table(
    p,
    2,
    names=[name for name, d in declared.items() if d.source in ("Table 2", "text")],
    caption="""The parameters of this run. The defaults are all the paper's. Notice how much safer the deep is
    than the surface.""",
)

# %% [markdown] tags=["always"]
# ### Does it grow like a copepod?
#
# These three checks need no seasons, so they do not depend on our made-up years.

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
    cites, is {seen / fecundity[0]:.1f} times the model's value, so do not trust the model in polar water. We lack the paper's own points.""",
    alt="Egg production rises steeply with temperature. One observation at 0 °C lies well above it.",
)

# %% tags=["hide-input"]
meals = np.arange(401.0)
fed = experiments.eggs_per_day(meals, 10, p)
fig, ax = style.panels(height=2.5)
ax.plot(meals, fed, color=COLOURS["female"], label="Model")
ax.set(xlabel="Food (µg C L⁻¹)", ylabel="Eggs per female per day")
chapter.figure(
    fig,
    5,
    basis="exact",
    caption=f"""Eggs against food at 10 °C. A female needs {meals[fed == 0].max(initial=0):.0f} µg C L⁻¹ just to
    cover her metabolism. The model is drawn alone, since we lack the measurements of Runge (1984).""",
    alt="Egg production is zero at low food, rises in a straight line, and levels off.",
)

# %% [markdown] tags=["always"]
# ### More of the basic run

# %% tags=["hide-input"]
SHARES = {
    "gain_to_eggs": ("Eggs", USES["Eggs"]),
    "gain_to_fat": ("Fat", USES["Fat"]),
    "gain_to_soma": ("Soma", USES["Soma"]),
    "deficit": ("Metabolism paid from fat", style.PALE),
}


def draw_budget(axes, stages):
    body, shares = features.mean_body(run, stages), features.allocation(run, stages)
    axes[0].plot(days, body.soma, color=USES["Soma"], label="Soma")
    axes[0].plot(days, body.fat, color=USES["Fat"], label="Fat")
    axes[0].set(ylabel="Mass (µg C)", ylim=(0, None))
    used = [name for name in SHARES if shares[name].sum() > 0] or ["deficit"]
    labels, colours = zip(*(SHARES[name] for name in used), strict=True)
    axes[1].stackplot(days, shares[used].fillna(0).to_dataarray(), labels=labels, colors=colours)
    axes[1].set(ylabel="Share of carbon", ylim=(0, 1))
    axes[0].legend(loc="lower right", ncols=2)
    axes[1].legend(loc="center right", frameon=True, framealpha=1, edgecolor="none")
    months(axes)


fig, axes = style.panels(3, 1, height=5.8)
draw_budget(axes, ["C6"])
from_food, from_fat = features.eggs_per_female(run, p)
total = run.abundance.sum("stage")
sources = {"labels": ["From food", "From fat"], "colors": [USES["Eggs"], style.INK]}
axes[2].stackplot(days, from_food, from_fat, **sources)
axes[2].set_ylabel("Eggs per female per day")
numbers = axes[2].twinx()
numbers.semilogy(days, total + 1e-200, color=style.GREEN, label="All stages")
numbers.set_ylabel("Animals per founder", color=style.GREEN)
numbers.spines.right.set_visible(True)
axes[2].legend(loc="upper right")
style.letter(axes, ["Mean state", "Allocation", "Spawning, and the whole population"])
chapter.figure(
    fig,
    7,
    basis="reconstruction",
    caption="""Females. Those that spent the winter as adults turn their last fat into eggs before the bloom.
    In April they all stop laying within a few days, and store fat for the winter instead.""",
    alt="Female fat is spent in February and rebuilt in April. Numbers rise in three steps and then collapse.",
)
first_peak = run.sel(day=slice(0, 39))
females = first_peak.numbers.sel(late_stage="C6").sum(["hour", "condition"])
deep_share = features.ratio(females.sel(habitat="deep"), females.sum("habitat"))
laid_at_depth = features.ratio(
    (deep_share * first_peak.egg_production).sum(), first_peak.egg_production.sum()
)
awake = experiments.compare(
    p, {name: experiments.ASSUMPTIONS[name] for name in list(experiments.ASSUMPTIONS)[1:3]}
)
chapter.say(f"""
    **The first peak of eggs is laid by females that are still in diapause.** While the eggs of the first 40 days are
    laid, {laid_at_depth:.0%} of the females are at depth, and yet their eggs appear at the surface. Eqs 4 and 7 allow this,
    although the paper's text has the fat laid after diapause. If females must wake before they spawn, there are
    {awake.egg_peaks.iloc[0]:.0f} peaks, and only {awake.winter_females.iloc[0]:.0%} of the winter's stock are females. If they
    may then hold more fat, there are {awake.egg_peaks.iloc[1]:.0f} peaks again (Table @readings). So either reading can be
    tuned to the paper.
""")

# %% tags=["hide-input"]
fig, axes = style.panels(2, 1, height=3.9)
draw_budget(axes, ["C4", "C5"])
style.letter(axes, ["Mean state", "Allocation"])
chapter.figure(
    fig,
    8,
    basis="reconstruction",
    caption="""C4 and C5. They build soma while there is still time to breed, and then turn to fat.
    Their mean soma drops in February, when the old C5 mature and the first young of the year arrive.""",
    alt="Copepodites grow in February and March, store from April, and burn fat for the rest of the year.",
)
c5 = features.mean_body(run, ["C5"]).to_dataarray().sum("variable", skipna=False)
before, after = (1 - c5.sel(day=slice(0, last)).min() / c5.max() for last in (39, 55))
chapter.say(f"""
    The mean C5 loses {before:.0%} of its carbon between summer and {date(39)}. By the peak of the bloom the loss is
    {after:.0%}, but that last drop comes from small new C5 that replace the old ones. The paper calls its own loss
    [comparable to an observed 72 %](#claim-winter_loss), and gives no number.
""")

# %% tags=["hide-input"]
conditions = {
    "lean": "Lean: under 25 % fat",
    "medium": "Medium: 25–50 % fat",
    "fat": "Fat: over 50 % fat",
}
chapter.figure(
    draw_depths(features.mean_habitat(run, "condition"), conditions, [style.INK] * 3, first=90),
    9,
    basis="reconstruction",
    caption=f"""The mean habitat of C4 to adults, by the share of their mass that is fat. Notice that most fat animals
    are at depth by {date(basic.fat_descends)}, and most lean ones only by {date(basic.lean_descends)}. A line breaks where its
    group is almost absent. The right-hand panels show five days of April, hour by hour. August to December, which all groups spend at depth, is left out.""",
    alt="Three time series of depth. Lean animals migrate in March and stay near the surface until midsummer.",
)

# %% tags=["hide-input"]
make_up = features.ratio(run.abundance, total)
fig, ax = style.panels(height=2.9)
layers = [make_up.sel(stage=members).sum("stage") for members, _ in GROUPS.values()]
ax.stackplot(days, layers, labels=list(GROUPS), colors=[COLOURS[c] for _, c in GROUPS.values()])
ax.set(ylabel="Share of all animals", ylim=(0, 1))
months(ax)
fig.legend(loc="outside lower center", ncols=6)
chapter.figure(
    fig,
    11,
    basis="reconstruction",
    caption=f"""The share of each stage. Notice that the pulses of eggs blur as the animals age, so that counts of C5 and
    females would hide the second generation. The year ends with {basic.winter_c5:.0%} C5 and {basic.winter_females:.0%} females.""",
    alt="Stacked shares of the stages. Eggs and nauplii dominate spring, and C5 and females the rest of the year.",
)

# %% tags=["hide-input"]
large_c5 = worth.sel(soma=105)
fig, ax = style.panels(height=3.2)
for level in range(0, large_c5.sizes["fat"], 10):
    colour = style.AMOUNT(0.9 * level / large_c5.sizes["fat"])
    ax.plot(days, large_c5.isel(fat=level), color=colour, label=f"Level {level}")
ax.set(ylabel="Fitness (founders)", ylim=(0, None))
months(ax)
fig.legend(title=f"Fat, in levels ({p.fat_step:g} µg C each)", ncols=7, loc="outside lower center")
chapter.figure(
    fig,
    13,
    basis="reconstruction",
    caption="""The fitness of a C5 of 105 µg C, at every tenth level of fat. Notice that fat matters least when the bloom
    begins. From summer on, an animal with too little fat will starve, and any spare fat will become eggs.""",
    alt="Seven curves of fitness that peak in February and separate by fat for the rest of the year.",
)

# %% [markdown] tags=["always"]
# ## What depends on our choices
#
# ### Other readings of the paper
#
# The text leaves some things open, and in several places it disagrees with the equations. We change one reading at
# a time.

# %% tags=["hide-input"]
printed = {
    f"As printed: {name[0].lower()}{name[1:]}": each
    for name, each in experiments.AS_PRINTED.items()
    if each
}
trials = experiments.compare(p, experiments.ASSUMPTIONS | printed)
trials["winter_females"] = (100 * trials.winter_females).round()
columns = {
    "multiplier": "λ",
    "egg_peaks": "Peaks of eggs",
    "winter_females": "Females in winter (%)",
    "C4_migrates": "Days that C4 migrate",
    "C5_migrates": "C5",
    "C6_migrates": "Females",
}
chapter.table(
    trials[list(columns)].rename(columns=columns).reset_index(names="Reading"),
    "readings",
    basis="reconstruction",
    caption="""The basic run under other readings. Year B was tuned to the first row, so this shows which readings matter,
    and not which is right. A dash means that the population dies out. Eq 7 changes only the forward run, and not λ.""",
    always=True,
)
ours, free = trials.iloc[0], trials.loc["No cost of descent, water retuned"]
chapter.say(f"""
    To charge for the descent, a program must know whether an animal was already in diapause, and Eq 4 does not record
    that. Without the cost, animals can rest at depth by day. Females then migrate, and
    [C4 migrate less than C5](#claim-c4_migrate_less), as in the paper. But other features are lost. At noon in late spring,
    {free.late_spring_at_surface:.0%} of the biomass is at the surface in place of {ours.late_spring_at_surface:.0%}. Fat animals
    descend only {free.lean_descends - free.fat_descends:.0f} days before lean ones, and the paper has nearly two months.
    The text does state the cost, so we keep it.

    The time $H$ of Eqs 3 and 5 must lie far away. If it is the end of the third year, an egg is then worth as much as its
    mother, and females lay all their fat in the last weeks. The final count becomes
    {number(flexibility.abundance_at_horizon(p))} in place of {number(basic.abundance)}.
""")

# %% [markdown] tags=["always"]
# ### The time step and the grid
#
# The paper states neither its time step nor the spacing of its levels of fat.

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
    top.plot(found.multiplier, "o-", color=style.INK, label="Annual multiplier")
    bottom.plot(found.descent_day, "o-", color=COLOURS["dormant"], label="Median descent")
    bottom.plot(found.spawning_ends, "o-", color=COLOURS["female"], label="End of spawning")
    for ax in top, bottom:
        ax.axvline(getattr(p, name), color=style.GREY, lw=0.7, ls=":", gid="decoration")
    bottom.set(xscale="log", xlabel=label, xinverted=values[0] > values[-1])
    style.plain_log(bottom.xaxis, values)
axes[0, 0].set_ylabel("Annual multiplier, λ")
axes[1, 0].set_ylabel("Day of the year")
axes[1, 0].legend(loc="center right")
style.margins(fig, left=0.08, right=0.99, bottom=0.12, top=0.97, hspace=0.12, wspace=0.1)
chapter.figure(
    fig,
    "numerics",
    basis="reconstruction",
    caption="""The basic run on finer and finer steps, from left to right, with nothing retuned. Dotted
    lines mark our choice. Notice that steps finer than ours barely move the dates, but that they do change the growth of
    the population.""",
    alt="Annual growth keeps rising as the time step shrinks, while the dates barely move, except on the coarsest grid of fat.",
)
every = pd.concat(refined)
chapter.say(f"""
    Across these runs, λ ranges from {span(every.multiplier)}, while the day of descent moves by
    {every.descent_day.max() - every.descent_day.min():.0f} days. So you can trust the model's dates more than its rate of growth. The
    grid of fat also sets how far chance can move an animal in one step, so it is part of the model.
""")

# %% [markdown] tags=["always"]
# ## Corrections
#
# We have only the paper's extracted text, so a slip in an equation or a caption may come from the extraction.
#
# | Printed | Here | To use the other version |
# |:--|:--|:--|
# | Table 1: the full ration from $\phi \ge p_2$ | From $p_3$, because the branches would otherwise overlap | `saturating_food=50.001` |
# | Table 1: $f_4$ has no formula | It is egestion, $(1 - p_7) I$ | there is none |
# | Table 1: food limits all young stages | Only those after N3, as the text says | `all_young_need_food=True` |
# | Table 1: starvation whenever $y = 0$ | Only if growth is negative too, as the text says | `starve_while_growing=True` |
# | Eq 1: $\delta$ multiplies all storage | Only in diapause | `delta_in_all_habitats=True` |
# | Eq 1: a deficit can shrink the soma | Fat pays for it, as the text says | replace `rates.allocate` |
# | Eq 1: $k_s$ | It is $k_5$, on gains and losses alike | no effect |
# | Eqs 3 and 5: $F = 1$ at the time $H$ | The year is repeated until $H$ no longer matters | `reading="horizon"`, for Table 3 |
# | Eq 4: $F$ has no memory of the habitat | It records diapause, so that a descent is paid for once | `descent_cost=0` |
# | Text: fat is laid after diapause | Females may also spawn during diapause, as Eqs 4 and 7 allow | `spawn_in_diapause=False` |
# | Eq 7: eggs can die in the step of laying | They cannot, as in Eq 4 | `new_eggs_at_risk=True` |
# | Text: $D$ runs to C3 | It runs to C1, as Table 1 says | no effect |
# | Figure 4: "fixed temperature" | This belongs to Figure 5 | no effect |
# | Figure 9: the habitats are as in Figure 1 | They are as in Figure 6 | no effect |
#
# ## The ledger
#
# Each row is a claim of the paper. [How verdicts are reached](manual/verdicts.md) explains the labels. A row shows the
# value in year B, and then the range over the five years that fit, or over year B and the 24 random years. A row of
# Table 3 is judged on the ratio or on the loss (1 − ratio), whichever is the smaller in the paper.
#
# Where the cause of a difference is *data*, we looked through our years for one that gives the paper's value. That shows
# that the lost Figure 6 could explain the row. No single year explains all of them.

# %% tags=["hide-input"]
chapter.ledger(claims.findings(**settings))
