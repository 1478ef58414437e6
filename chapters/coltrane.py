# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Which life cycles can an ocean sustain?
#
# *Banas, Møller, Nielsen & Eisner (2016): the Coltrane model*
#
# Off Oregon, *Calanus* has several generations a year. In Greenland, one generation can take two years or
# more, and in the central Arctic the animal cannot complete its life at all. Can one energy budget explain
# all of this?
#
# **Mostly, yes.** In the model, a life cycle lasts only if its eggs are laid at a time when eggs can survive.
# The length of the food season sets the poleward limit, and slower development gives larger animals with
# longer lives. You need only the [primer](primer.py) and the idea of a differential equation. These are the
# paper's conclusions, and what happened when we tested them:

# %% tags=["parameters"]
development_rate = 0.007  # u0 of the example population in Figure 3, per day
surface_temperature = 1.0  # of that example, °C
bloom_width = 48.0  # of that example, days
as_printed = False  # True runs the whole chapter on the equations as the paper prints them
time_step = 0.5  # days, for the whole chapter
other_settings = {}  # any other parameter of the model, such as {"m0": 0.07}

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.colors import BoundaryNorm, LogNorm
from matplotlib.lines import Line2D

from calanus.biology import BELEHRADEK_TO_STAGE, STAGES
from calanus.book import Chapter, diagrams, plot, site_map, style
from calanus.book.pictures.coltrane import CYCLE_COLOURS
from calanus.book.text import number
from calanus.models import coltrane, sweep
from calanus.models.coltrane import claims, experiments, observations, rates

chapter = Chapter("coltrane")
choices = {"time_step": time_step, **(coltrane.AS_PRINTED if as_printed else {})}
settings = {case: choices | chapter.other_settings(case) for case in coltrane.CASES}
for_grid = experiments.settings_by_grid(choices | chapter.other_settings())
species = observations.disko_species()
chapter.conclusions()

# %% [markdown] tags=["always"]
# ## One animal's life
#
# The model follows a cohort: a batch of identical eggs that are all laid on one day. Here is the cohort that
# is laid in Disko Bay, West Greenland, on day 130 (11 May). The dictionary `settings` holds the choices that
# were made at the top of this page. Try another day, in steps of five.

# %%
cohorts = coltrane.lives("disko_er", **settings["disko_er"])
life = cohorts.sel(spawning_day=130)

# %% tags=["hide-input"]
chapter.figure(
    plot(life),
    "one_life",
    basis="exact",
    caption="""One cohort in Disko Bay. Grey bands mark diapause. Structure is the body itself, and
    reserves are the stored fat. The line of reserves ends when the last animals starve.""",
    alt="The animal grows through one summer, spends the winter in diapause on its reserves, and matures in its second spring.",
)
first_winter = life.sel(time=slice(0, 550))
in_diapause = first_winter.time.where(first_winter.active == 0)
chapter.say(f"""
    The animal grows through its first summer, and then stores fat. When the prey runs out, on
    {style.date(in_diapause.min())}, it enters diapause at a development of
    {first_winter.development.where(first_winter.active == 0).min():.2f}. It lives on its reserves until
    {style.date(in_diapause.max())}, and becomes an adult on
    {style.date(life.time.where(life.development >= 1).min())}. It stores fat for one more year, and turns that fat
    into eggs in its third spring. Notice in panel D that predators take nearly the whole cohort, and that they
    take none during diapause.
""")

# %% [markdown] tags=["always"]
# ## The equations
#
# Four numbers describe a cohort. **Development** $D$ runs from 0 for an egg to 1 for an adult. **Structure**
# $S$ is the carbon in one animal's body. The **potential** $\varphi$ is all the other carbon that the animal
# has gained, whether it keeps it as fat or lays it as eggs. **Survivorship** $N$ is the share of the cohort
# that is still alive. The switch $a$ is 1 while the animal forages, and 0 during diapause.
#
# ### Food and temperature set the pace
#
# Prey $P$ gives a share $\sigma$ of the full ration. The animal meets the surface temperature $T_0$ while it
# forages, and the deep temperature $T_d$ in diapause. Warmth speeds up development by a factor $q_d$, and
# every other rate by a factor $q_g$. The trait $u_0$ is the rate of development at 0 °C with plenty of food.
#
# $$
# \begin{align}
# \frac{dD}{dt} &= a\,q_d\,\sigma\,u_0 \tag{1, 2} \\
# q_d = Q_d^{T/10}, \quad q_g &= Q_g^{T/10} \tag{3, 12} \\
# T &= a\,T_0 + (1 - a)\,T_d \tag{4} \\
# \sigma &= \frac{P}{K_s + P} \tag{5}
# \end{align}
# $$
#
# ### Carbon is gained and shared out
#
# The net gain $G$ is the assimilated part of ingestion $I$, less metabolism $M$. Both are per unit of
# structure, and both fall as the animal grows, because $\theta < 1$. In diapause the animal eats nothing, and
# its metabolism drops to a share $r_b$. A share $f_s$ of the gain builds structure. That share is 1 until the
# first copepodite stage, $D_s$, and then falls to 0 at maturity. Table 1 lists the constants.
#
# $$
# \begin{align}
# \frac{dS}{dt} = f_s\,G\,S, \quad \frac{d\varphi}{dt} &= (1 - f_s)\,G\,S \tag{6, 7} \\
# f_s &= \min\left(1, \frac{1 - D}{1 - D_s}\right) \tag{8} \\
# G &= r_a\,I - M \tag{9} \\
# I &= a\,\sigma\,I_0\,q_g\,S^{\theta-1} \tag{10} \\
# M &= [r_b + (1 - r_b)\,a]\,r_m\,I_0\,q_g\,S^{\theta-1} \tag{11, 13}
# \end{align}
# $$
#
# This is the library's own code for Eqs 9–11. The product $q_g S^{\theta-1}$ is called `pace`, and `p` holds
# the parameters.

# %% tags=["hide-input"]
chapter.source(rates.net_gain, rates.ingestion, rates.metabolism)

# %% [markdown] tags=["always"]
# ### There are two ways to die
#
# A loss of carbon comes out of $\varphi$. If $\varphi$ falls too far below zero, the animal has burnt too
# much of its own body, and the whole cohort starves. Predators take only the animals that forage.
#
# $$
# \begin{align}
# \text{starvation when} \quad \varphi &< -r_\mathrm{starv}\,S \tag{15} \\
# \frac{d \ln N}{dt} &= -a\,m_0\,q_g\,S^{\theta-1} \tag{16, 17}
# \end{align}
# $$
#
# ### Diapause needs no calendar
#
# From stage C3 on, the animal enters diapause whenever food is too scarce to pay for the cost and the risk
# of foraging. That is so when $\sigma$ is below a critical value. The factor $C_\mathrm{dia}$ grows with the
# reserves that a predator would take.
#
# $$
# \begin{align}
# \sigma_\mathrm{crit} &= \frac{r_m (1 - r_b)}{r_a} + \frac{C_\mathrm{dia}}{r_a}\,\frac{m_0}{I_0} \tag{23} \\
# C_\mathrm{dia} &= \max[0,\ 1 + \min(r_\varphi^{\max}, \varphi/S)] \tag{24}
# \end{align}
# $$
#
# The authors' program differs from the printed Eqs 2 and 24. It lets eggs develop without food, and it puts
# the cap on $\varphi$ and not on $\varphi/S$. We follow the program, and Table @as_printed shows what the
# printed equations would change.

# %% tags=["hide-input"]
chapter.source(rates.starved, rates.predation, rates.critical_saturation)

# %% [markdown] tags=["always"]
# You can call each equation yourself. How little prey sends a lean animal of 100 µg C into diapause?

# %%
p = coltrane.Parameters(**settings["global"])
prey = np.linspace(0, 10, 1001)
pays = rates.prey_saturation(prey, p) >= rates.critical_saturation(0, 100, p)
print(f"Foraging pays above {prey[pays].min(initial=np.inf):.2f} mg of chlorophyll per m³.")

# %% [markdown] tags=["always"]
# ### Fitness counts eggs
#
# Suppose that an adult turned all its potential into eggs on one day. The **egg fitness** $F$ is the number of
# eggs that it would then leave, for each egg that its cohort started with. The mass of an egg, $W_e$, follows
# from the mass $W_a$ that an adult is expected to reach. That mass is large when development is slow compared
# with growth. Here $D_f$ is the stage of first feeding, and $\epsilon'$ is a typical efficiency of growth.
#
# $$
# \begin{align}
# W_e &= r_{ea}\,W_a^{\theta_{ea}} \tag{29} \\
# W_a &\approx \left[(1 - \theta)(1 - D_f)\,\epsilon'\,\frac{q_g}{q_d}\,\frac{I_0}{u_0}\right]^{1/(1-\theta)} \tag{32} \\
# F &= \frac{\varphi\,N}{W_e} \tag{33}
# \end{align}
# $$
#
# A life cycle can repeat only if the new eggs are laid on the same date as the old ones were. So the paper
# reads $F$ on the cohort's first birthday ($F_1$) or on its second ($F_{1/2}$). The cycle is **viable** if that
# value is at least 1. This version is called the φ model. It assumes that every year is the same, and that
# nothing depends on the density of animals.
#
# ## When can eggs be laid?
#
# Take a cold ocean with one summer bloom, and start a cohort on every fifth day of the year. The bloom is a
# bell curve of width $\delta t'$. The **season** $\delta t$ is the number of full daily rations in a year.
#
# $$
# P = 10\,\exp\left[-\left(\frac{t - 182.5}{\delta t'}\right)^2\right], \quad \delta t = \int_0^{365} \sigma\,dt \tag{37, 38}
# $$

# %%
example = {
    "development_rate": development_rate,
    "surface_temperature": surface_temperature,
    "bloom_width": bloom_width,
}
population = experiments.example_population(**for_grid["global"], **example)
matures = (population.development >= 1).any("time")
print(f"{matures.sum():d} of the {matures.size} cohorts reach adulthood.")

# %% tags=["hide-input"]
mature = population.sel(spawning_day=matures, time=slice(0, 3 * 365))
birthdays = mature.spawning_day.values
fig, axes = style.panels(3, 1, height=5.6, sharex=True, height_ratios=[1, 1.4, 2.2])
axes[0].fill_between(
    mature.time / 365, mature.prey, color=style.FOOD, alpha=0.5, lw=0, label="_prey"
)
for day, colour in zip(birthdays, style.AMOUNT(np.linspace(0, 0.95, len(birthdays))), strict=True):
    life = mature.sel(spawning_day=day)
    line = {"color": colour, "lw": 1, "label": f"_laid on day {day:.0f}"}
    axes[1].plot(life.time / 365, life.development, **line)
    axes[2].plot(life.time / 365, life.egg_fitness.where(life.development >= 1), **line)
for years in 1, 2:
    cycle = population.fitness.sel(spawning_day=birthdays, age=365 * years).values
    colour, when = CYCLE_COLOURS[years], birthdays / 365 + years
    axes[2].plot(when, cycle, "o", color=colour, mfc="white", label=f"_birthday {years}")
    axes[2].plot(
        when[cycle >= 1], cycle[cycle >= 1], "o", color=colour, label=f"{years}-year cycle"
    )
peak = mature.egg_fitness.fillna(0).max("spawning_day") if len(birthdays) else 0 * mature.time
peak_year = peak.idxmax().item() / 365
axes[2].plot(peak_year, peak.max(), "*", color=style.INK, ms=10, label="highest fitness")
axes[2].axhline(1, color=style.GREY, lw=0.7, ls=":", label="_replacement")
axes[2].legend(loc="upper left")
axes[0].set(ylabel="P (mg chl m⁻³)")
axes[1].set(ylabel="D (0 to 1)")
axes[2].set(ylabel="F (eggs per egg)", xlabel="Time (years)", xlim=(0, 3))
style.letter(axes, ["Prey", "Development of the cohorts that mature", "Egg fitness"])
chapter.figure(
    fig,
    3,
    basis="exact",
    caption=f"""An example population ($u_0$ = {development_rate:g} d⁻¹, {surface_temperature:g} °C,
    δt = {population.season_length:.0f} d). Each line is a cohort that matures, from the earliest
    (dark) to the latest (yellow). Circles mark a cohort's birthdays, and are filled where F is at least 1.""",
    alt="Three yearly blooms; development curves of spring cohorts; and their fitness, which peaks in the second summer.",
)
first, last = (birthdays.min(), birthdays.max()) if len(birthdays) else (np.nan, np.nan)
chapter.say(f"""
    [Only eggs laid from {style.date(first)} to {style.date(last)} reach adulthood](#claim-spring_cohorts).
    The other {(~matures).sum():d} of the {matures.size} cohorts starve (Eq 15). Earlier eggs hatch before there
    is food, and later ones cannot store enough for the winter. In panel C, fitness is highest on
    {style.date(365 * peak_year)} of the second year (the star), but eggs laid on that date would starve. The best
    day for the mother is a bad day for her young. On a birthday, the best fitness is only
    {population.fitness_one_year:.2f} after one year, and {population.fitness_two_year:.2f} after two.
""")

# %% [markdown]
# Move the slider to lengthen the season. The two-year cycle becomes viable before the one-year cycle does.


# %% tags=["hide-input"]
def draw_cycles(width):
    result = coltrane.run("global", bloom_width=width, **for_grid["global"])
    margins = {"left": 0.075, "right": 0.99, "bottom": 0.17, "top": 0.9}  # quicker than fitting
    fig, ax = style.panels(height=2.5, layout="none", gridspec_kw=margins)
    for years in 1, 2:
        cycle = result.fitness.sel(age=365 * years).fillna(0)
        ax.plot(result.spawning_day, cycle, color=CYCLE_COLOURS[years], label=f"{years}-year cycle")
    ax.axhline(1, color=style.GREY, lw=0.7, ls=":")
    ax.set(ylim=(0, 5), ylabel="F (eggs per egg)", xlabel="Spawning day")
    ax.set_title(f"A season of δt = {result.season_length:.0f} days")
    style.month_axis(ax)
    ax.legend(loc="upper right")
    return fig


chapter.slider(
    draw_cycles,
    range(35, 80, 5),
    label="Width of the bloom, δt′",
    shown_as="{} days",
    alt="Fitness of one-year and two-year cycles against spawning day.",
)

# %% [markdown] tags=["always"]
# ## From the pole to the subtropics
#
# Now repeat that calculation in many idealised oceans, each with its own temperature and season, and for three
# rates of development. In each ocean the model looks for the **best strategy**, which is the chain of
# generations that leaves the most eggs after four years.

# %%
oceans = experiments.global_grid(**for_grid["global"])
middling = oceans.sel(development_rate=0.007)
generations = middling.generations_per_year.where(middling.fitness_total >= 1)

# %% tags=["hide-input"]
season = oceans.season_length.isel(development_rate=0, surface_temperature=0, drop=True)
temperatures = oceans.surface_temperature
sites = {"Sheba": (40, 0), "Disko Bay": (127, 0.5), "Newport": (225, 11)}
fig, ax = style.panels(height=3.8)
bands = [0.2, 0.6, 0.9, 1.1, 2.1, 3.1, 4.1, 6.1, 12]
mesh = ax.pcolormesh(season, temperatures, generations, norm=BoundaryNorm(bands, 256))
bar = fig.colorbar(mesh, label="Generations a year")
bar.set_ticks(
    np.convolve(bands, [0.5, 0.5], "valid"),
    labels=["½", "¾", "1", "to 2", "to 3", "to 4", "to 6", "more"],
)
bar.minorticks_off()
for name, place in sites.items():
    ax.errorbar(
        *place,
        xerr=40 * (name == "Newport"),
        fmt="o",
        color=style.INK,
        mfc="white",
        ms=6,
        label=f"_{name}",
    )
    backing = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1.5}
    ax.annotate(name, place, (0, 8), textcoords="offset points", ha="center", bbox=backing)
ax.set(xlabel="Season, δt (d)", ylabel="Surface temperature (°C)", yticks=range(0, 17, 4))
chapter.figure(
    fig,
    6,
    basis="exact",
    caption="""Generations a year in the best strategy, for $u_0$ = 0.007 d⁻¹. The map is blank
    where no strategy is viable. At ¾, generations of one and of two years mix. The three sites are placed roughly, as in the
    authors' scripts.""",
    alt="Bands running from half a generation a year in cold, short seasons to many in warm, long ones.",
)
shortest = experiments.threshold(middling.fitness_total, season).sel(surface_temperature=[-2, 12])
chapter.say(f"""
    One set of traits gives [everything from {generations.min():g} to {generations.max():g} generations a
    year](#claim-life_cycles). Notice that the blank region lies to the left, and not at the top or the bottom.
    [A short season rules the animal out, but no temperature does](#claim-season_limit). Warmth even helps: the
    shortest viable season falls from {shortest[0]:.0f} days at −2 °C to {shortest[1]:.0f} days at 12 °C.
""")

# %% [markdown] tags=["always"]
# ## The Bering Sea: is it the heat or the ice?
#
# On the south-eastern shelf of the Bering Sea, *Calanus* nearly vanished in the warm years 2003–05, and was
# abundant in the cold years 2007–10. A warm year differs in two ways. Its water is warmer, and it has no sea
# ice, so that there are no ice algae in late winter and the bloom is late. We run the model for every
# combination of temperature and ice, and for the real years.

# %%
shelf = experiments.bering_grid(**for_grid["bering"])
real_years = experiments.bering_years(**for_grid["bering"])
sampled = real_years.dropna()  # the years with net hauls
agreement = sampled.corr("spearman").abundance  # rank correlations with the observed abundance

# %% tags=["hide-input"]
fig = plt.figure(figsize=(style.WIDTH, 7))
above, below = fig.subfigures(2, height_ratios=[2, 1.05])
grid = above.add_gridspec(2, 2, width_ratios=[1, 2])
prey_ax, warmth_ax, field = (above.add_subplot(at) for at in (grid[0, 0], grid[1, 0], grid[:, 1]))
by_model, by_warmth = below.subplots(1, 2)
for label, colour, year in (
    ("icy", style.BLUE, {}),
    ("warm", style.VERMILION, experiments.WARM_YEAR),
):
    water = coltrane.testbed("bering", **settings["bering"] | year)
    line = {"color": colour, "lw": 1.1}
    prey_ax.plot(water.day, water.chlorophyll, label=label, **line)
    warmth_ax.plot(water.day, water.temperature, label=f"_{label}, surface", **line)
    warmth_ax.plot(water.day, water.deep_temperature, ls="--", label=f"_{label}, bottom", **line)
prey_ax.set(ylabel="Prey (mg chl m⁻³)", ylim=(0, 20), yticks=range(0, 20, 4))
prey_ax.legend(loc="upper center", ncols=2, columnspacing=0.8, handlelength=1, borderaxespad=0)
warmth_ax.set_ylabel("Temperature (°C)")
for ax in prey_ax, warmth_ax:
    style.month_axis(ax)
plane = shelf.ice_retreat_day, shelf.mean_temperature
annual = shelf.fitness_one_year.fillna(0)
mesh = field.pcolormesh(*plane, annual, cmap=style.AMOUNT)
beaten = field.contour(*plane, shelf.fitness_per_year - annual, [0.1], colors="w", linewidths=1.2)
viable_edge = field.contour(*plane, annual, [1], colors=style.YELLOW, linewidths=1, linestyles="--")
style.named(beaten, "another cycle is better")
style.named(viable_edge, "F1 = 1")
above.colorbar(mesh, ax=field, label="$F_1$ (eggs per egg)")
dots = {"color": style.VERMILION, "mec": "white", "ms": 5, "clip_on": False}
field.plot(real_years.ice_retreat_day, real_years.mean_temperature, "o", label="_years", **dots)
nudges = {
    2003: (8, 12), 2004: (-46, 16), 2005: (8, -8), 2006: (-64, -18),
    2007: (22, 34), 2008: (22, -22), 2009: (22, 14), 2010: (34, -6),
}  # fmt: skip
backing = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1}
leader = {"arrowstyle": "-", "color": style.GREY, "linewidth": 0.7, "shrinkA": 0}
for year, row in real_years.loc[2003:2010].iterrows():
    field.annotate(
        f"{year}: {row.abundance:,.0f}", (row.ice_retreat_day, row.mean_temperature), nudges[year],
        textcoords="offset points", size=7, arrowprops=leader, bbox=backing,
    )  # fmt: skip
field.set(xlabel="Day of ice retreat (0: no ice)", ylabel="Mean surface temperature (°C)")
in_paper = sampled.index.isin(range(2003, 2011))
for ax, column, label in [
    (by_model, "fitness_one_year", "The model's $F_1$ (eggs per egg)"),
    (by_warmth, "mean_temperature", "Mean surface temperature (°C)"),
]:
    for rows, fill, name in (in_paper, style.INK, "2003–10"), (~in_paper, "white", "other years"):
        points = sampled[rows]
        ax.semilogy(points[column], points.abundance, "o", color=style.INK, mfc=fill, label=name)
    ax.set(xlabel=label, ylabel="Observed animals (m⁻²)")
    style.plain_log(ax.yaxis, [10, 100, 1000, 10_000])
by_model.legend(loc="lower right")
style.letter(
    [prey_ax, warmth_ax, field, by_model, by_warmth],
    ["Prey", "Surface, bottom", "One-year fitness", "Hauls and the model", "Hauls and temperature"],
)
chapter.figure(
    fig,
    7,
    basis="substitute",
    caption=f"""The Bering Sea. (A, B) The paper's forcing for an icy year and a warm one; the bottom
    water is dashed. (C) The model's fitness. The one-year cycle is viable between the dashed lines, and
    another cycle is better beyond the white lines. The dots are the years {real_years.index[0]}–{real_years.index[-1]},
    from NOAA's regional series, because we lack the paper's hindcast and its northern shelf. The labels give
    the mean number of animals per m² in NOAA's late-summer net hauls, which stand in for the paper's survey.
    (D, E) Our added panels compare all {len(sampled)} years of hauls with the model and with temperature.""",
    alt="Fitness rises steeply with later ice retreat and little with temperature. Observed abundance falls steadily with temperature, but scatters widely against the model's fitness.",
)
needed = experiments.threshold(annual, shelf.ice_retreat_day).sel(mean_temperature=slice(4, 7))
missed = sampled.query("fitness_one_year < 1 and abundance > 1000").index
chapter.say(f"""
    In panel C, the edge of viability runs almost straight up the figure. Between 4 and 7 °C, the ice must
    stay until day {needed.min():.0f} to {needed.max():.0f}, whatever the temperature. So
    [the model separates the paper's warm years from its cold years](#claim-warm_and_cold).

    **The observations follow temperature better than they follow the model.** Their rank correlation is
    {number(agreement.mean_temperature, 2)} with temperature (panel E), and only
    {number(agreement.fitness_one_year, 2)} with the model's fitness (panel D). The years
    {" and ".join(map(str, missed))} were cool and rich in *Calanus*, but had little late ice, and the model
    calls them not viable. This does not refute the paper. Our series are substitutes, the years are few, and
    an abundance is not a rate of growth. But these data do not show that ice matters more than heat.
""")

# %% [markdown] tags=["always"]
# Nature changes the water and the prey together, but a model can separate them. We give an icy year's prey to
# a warm year's water, and the other way round. Then we take away the ice algae alone.

# %%
swapped = experiments.swapped_drivers(**for_grid["bering"])
no_algae = experiments.swapped_drivers(**for_grid["bering"] | {"ice_algae": 0})
swapped.loc["icy, without ice algae"] = no_algae.loc["icy"]

# %% tags=["hide-input"]
prey_of = ["An icy year", "A warm year", "An icy year, without its ice algae"]
chapter.table(
    pd.DataFrame(
        {"Prey of": prey_of, "In cold water": swapped.icy, "In warm water": swapped.warm}
    ).round(2),
    "swap",
    basis="exact",
    caption="One-year fitness, $F_1$, when the prey and the temperature of two years are swapped.",
    always=True,
)
chapter.say(f"""
    In the model, [the prey decides and the heat does not](#claim-prey_not_heat): read down the columns, and
    then along the rows. Heat even helps the year without ice, although the warmest real years have the emptiest
    hauls. The last row shows that [the ice algae carry the whole result](#claim-ice_algae). They are an
    assumption: {p.ice_algae:g} mg of chlorophyll per m³, from mid-February until the ice leaves.
""")

# %% [markdown] tags=["always"]
# ## Disko Bay: one trait gives a spectrum of sizes
#
# Three species of *Calanus* share Disko Bay. Now the ocean is fixed (Figure 8) and the animal varies. By
# Eq 32, an animal that develops more slowly grows larger. Which life cycle suits each size?

# %%
spectrum = experiments.disko_mortality_grid(**for_grid["disko_phi"])
usual = spectrum.sel(mortality=0.08)
annual_wins = usual.fitness_one_year > usual.fitness_two_year
largest_annual = usual.structure_two_year.where(annual_wins).max()

# %% tags=["hide-input"]
fig, ax = style.panels(height=3.4)
for years, label in (1, "one_year"), (2, "two_year"):
    for mortality, width in zip(spectrum.mortality, [2.2, 1.6, 1.1, 0.6], strict=True):
        curve = spectrum.sel(mortality=mortality)
        fitness = curve[f"fitness_{label}"].where(lambda f: f > 0)
        name = f"{years}-year, $m_0$ = {mortality:g}"
        ax.plot(
            curve[f"structure_{label}"], fitness, color=CYCLE_COLOURS[years], lw=width, label=name
        )
for name, mass in species.structural_mass.items():
    ax.plot(
        mass,
        1,
        "v",
        color=style.INK,
        mfc="white",
        ms=7,
        transform=ax.get_xaxis_transform(),
        clip_on=False,
        gid="decoration",
    )
    ax.annotate(
        name,
        (mass, 1),
        (0, 7),
        ("data", "axes fraction"),
        "offset points",
        ha="center",
        style="italic",
        size=8,
    )
ax.axhline(1, color=style.GREY, lw=0.7, ls=":", label="_replacement")
ax.set(xscale="log", yscale="log", xlabel="Adult structure (µg C)", ylabel="Best F (eggs per egg)")
style.plain_log(ax.xaxis, [50, 100, 200, 500, 1000])
style.plain_log(ax.yaxis, [0.1, 1, 10])
fig.legend(loc="outside right center")
chapter.figure(
    fig,
    9,
    basis="exact",
    caption="""The best one-year and two-year cycles in Disko Bay, at four rates of predation. Development
    slows from left to right. Triangles mark the
    observed structural masses of the three species.""",
    alt="One-year fitness is higher for small adults and two-year fitness for large ones; the curves cross near C. glacialis.",
)
chapter.say(f"""
    Up to a structure of about {largest_annual:.0f} µg C, the one-year cycle is the better one. Larger animals need two
    years. *C. finmarchicus* lies on the one-year side, *C. hyperboreus* cannot mature in one year, and
    *C. glacialis* lies close to the crossing. That is what the real species do. More predation lowers all the
    curves, but [does not move the crossing](#claim-predation_shifts_all).
""")

# %% [markdown] tags=["always"]
# ### Does a viable population grow?
#
# Real animals cannot lay all their eggs on one day. The **egg/reserve model** splits the potential into
# reserves $R$ and eggs. An adult starts to lay on day $t_\mathrm{egg}$, which is a second trait. It makes eggs from
# its food first (income breeding), and then from its reserves (capital breeding), up to a greatest rate. $E$ is
# the carbon that goes into eggs in a day.
#
# $$
# \begin{align}
# \frac{dR}{dt} &= (1 - f_s)\,G\,S - E \tag{25} \\
# E = E_\mathrm{inc} + E_\mathrm{cap} &\le r_a\,I_0\,q_g\,S^\theta \tag{27, 28}
# \end{align}
# $$
#
# A matrix $V$ counts the eggs that a cohort of each date leaves on each date. Its leading eigenvalue $\lambda$ is
# the factor by which the population grows in a generation, and its eigenvector $n$ gives each date a weight.
# The paper does not ask for $\lambda \ge 1$. It openly uses a looser test, and calls a population viable if its
# weighted lifetime egg production is at least 1.
#
# $$
# \begin{align}
# V\,n &= \lambda\,n \tag{34} \\
# \sum_{t_0} n(t_0) \int \frac{E\,N}{W_e}\,dt &\ge 1 \tag{36}
# \end{align}
# $$
#
# We run every pair of the two traits, and apply both tests. The **analogs** of a species are the viable
# populations whose adult mass is within 30 % of that species' mass.

# %%
community = experiments.disko_community(**for_grid["disko_er"])
viable = community[community.viable & community.distinct]  # by Eq 36, each population once
shrinking = viable[viable.eigenvalue < 1]
analogs = experiments.analogs(community)


# %% tags=["hide-input"]
def size_axis(ax):
    ax.set(xscale="log", xlabel="Adult mass (µg C)")
    style.plain_log(ax.xaxis, [100, 300, 1000, 3000])
    for mass in species.total_mass:
        ax.axvspan(
            0.7 * mass, 1.3 * mass, color=style.PALE, alpha=0.5, lw=0, zorder=0, gid="decoration"
        )


def draw_populations(ax, values, size):
    """Viable populations by the length of their cycle: hollow if they shrink."""
    for (years, persists), rows in viable.groupby(["cycle_years", "persists"]):
        colour = CYCLE_COLOURS[min(max(years, 1), 4)]
        name = f"{years:.0f}-year cycle" + ("" if persists else ", λ < 1")
        fill = colour if persists else "none"
        ax.plot(
            rows.adult_mass,
            values[rows.index],
            "o",
            color=colour,
            mfc=fill,
            mew=0.6,
            ms=size,
            label=name,
        )
    size_axis(ax)


failing = community[~community.viable]
fig, ax = style.panels(height=3.4)
ax.plot(
    failing.adult_mass,
    failing.generation_length / 365,
    ".",
    color="#B5B5B5",
    ms=2.5,
    label="not viable",
)
draw_populations(ax, viable.generation_length / 365, 4)
for name, mass in species.total_mass.items():
    ax.text(
        mass, 1.02, name, transform=ax.get_xaxis_transform(), ha="center", style="italic", size=8
    )
ax.set_ylabel("Generation length (years)")
fig.legend(loc="outside right center")
chapter.figure(
    fig,
    10,
    basis="exact",
    caption=f"""Generation length against adult size, for {len(community):,} pairs of traits. Coloured
    circles pass the paper's test, and the hollow ones among them shrink all the same. Grey bands hold the
    analogs of the three species.""",
    alt="Viable populations form steps: one year for small adults, two for middling and large, three for the largest.",
)
lasting = [
    f"{(rows.persists & rows.distinct).sum()} of {rows.distinct.sum()}" for rows in analogs.values()
]
chapter.say(f"""
    Generation length climbs in whole years, because only a whole number of years brings the eggs back to spring.
    Notice how many circles are hollow: {len(shrinking)} of the {len(viable)} distinct viable populations shrink,
    and they include every three-year cycle. The analogs that persist are {lasting[0]} for *C. finmarchicus*,
    {lasting[1]} for *C. glacialis* and {lasting[2]} for *C. hyperboreus*. The
    [two-year analogs of *C. glacialis*](#claim-middle_generations_persist) are small animals that wait a year and
    grow fat. They match that species in mass only. So "viable" depends on the measure, and you should always
    check the rate of growth.
""")

# %% [markdown]
# ## What to take away
#
# - A life cycle lasts only if its eggs are laid when eggs can survive (Figure 3).
# - In the model, the length of the food season sets the poleward limit (Figure 6), and early food matters more
#   than heat (Table @swap). The net hauls do not confirm the second point (Figure 7).
# - One trait, the rate of development, gives a spectrum of sizes and life cycles (Figure 9). Its small and large
#   ends persist, but the middle species depends on how viability is measured (Figure 10).
#
# ## Exercises
#
# **1. The price of diapause.** How much does the Bering Sea population depend on a low metabolism in diapause?
# Find the highest `diapause_metabolism` at which the icy year is still viable.

# %% tags=["solution"]
vary = {"diapause_metabolism": np.linspace(0, 1, 21)}
costs = sweep("coltrane", "bering", vary=vary, workers=1)
affordable = costs.diapause_metabolism.where(costs.fitness_one_year >= 1).max()
print(f"The year is viable up to a share of {affordable:.2f}. The paper uses 0.25.")

# %% [markdown] tags=["always"]
# **2. A warmer bay.** Warm Disko Bay by 3 °C, first at the surface alone and then at depth alone. Which of the
# two harms the population, and why? `coltrane.testbed("disko_phi")` gives you the bay's forcing.

# %% tags=["solution"]
from dataclasses import replace

bay = coltrane.testbed("disko_phi")
oceans_to_try = {
    "as it is": bay,
    "warmer at the surface": replace(bay, temperature=bay.temperature + 3),
    "warmer at depth": replace(bay, deep_temperature=bay.deep_temperature + 3),
}
for name, forcing in oceans_to_try.items():
    fitness = coltrane.run("disko_phi", forcing=forcing).fitness_per_year
    print(f"{name}: {fitness:.2f} eggs per egg per year")
# A warm surface speeds up growth. Warm deep water only burns the winter's reserves faster.

# %% [markdown]
# **3. Replace an equation.** The model gives *C. hyperboreus* [no southern limit](#claim-no_southern_limit),
# but the real species lives only in the Arctic. The authors suggest that fish, which hunt by sight, take more of
# the large animals. In Eq 17 the risk falls with size. Write a `predation` that does not, and pass it to `sweep`
# with `rates=`. Take an ocean at 8 °C with `bloom_width=100`, and give every animal the risk that an animal of
# 10 µg C has there. Which rates of development stay viable?


# %% tags=["solution"]
def same_risk_at_any_size(active, pace, p):
    return active * p.mortality * rates.warmth(8, p.growth_q10) * rates.size_factor(10, p)


ocean = {"vary": {"u0": [0.01, 0.007, 0.005]}, "T0": 8, "bloom_width": 100, "workers": 1}
before = sweep("coltrane", "global", **ocean)
after = sweep("coltrane", "global", **ocean, rates={"predation": same_risk_at_any_size})
for u0 in before.u0.values:
    old, new = (runs.fitness_per_year.sel(u0=u0) for runs in (before, after))
    print(f"u0 = {u0}: {old:.3g} eggs per egg per year with Eq 17, and {new:.4g} now")
# Large size no longer protects, so only the fast, small developer is viable in this warm ocean.

# %% [markdown] tags=["always"]
# ## The paper's other figures and tables
#
# ### The design and the parameters

# %% tags=["hide-input"]
fig, (chart, design) = style.panels(2, 1, height=4.5, height_ratios=[2.4, 1])
places = {
    "Ice Station Sheba": (-158, 76),
    "Bering Sea": (-164, 57),
    "Newport": (-124.2, 44.6),
    "Disko Bay": (-53.5, 69.2),
}
site_map(chart, (-190, -30), (38, 84), places)
diagrams.canvas(design, 3, 1)
for x, text, colour in [
    (
        0.5,
        "Global: variation in space\nmany idealised oceans,\nthree rates of development",
        style.BLUE,
    ),
    (1.5, "Bering Sea: variation in time\nwarm and icy years,\none population", style.GREEN),
    (2.5, "Disko Bay: variation in size\none annual cycle,\nmany competing traits", style.ORANGE),
]:
    diagrams.box(design, x, 0.5, text, colour)
style.letter([chart, design], ["Places", "Testbeds"])
chapter.figure(
    fig,
    1,
    basis="schematic",
    caption="""The three testbeds. The global one is idealised, and spans conditions from Ice Station
    Sheba to beyond Newport. Notice that each varies one thing, and holds the rest fixed. Positions are approximate.""",
    alt="A map of northern North America with four sites, above three boxes that name the testbeds.",
)

# %% tags=["hide-input"]
fig, ax = style.panels(height=3.5)
diagrams.canvas(ax, 10, 4.4)
water = diagrams.box(
    ax, 5.6, 4.05, "A year of prey, and of surface and deep temperature", style.GREEN
)
versions = {
    (3.4, style.BLUE): [
        "φ model: D, S, φ, N\nand egg fitness F through time",
        "Repeat for every spawning day;\nkeep the best chain of dates",
        "Repeat over development rate $u_0$",
    ],
    (7.8, style.ORANGE): [
        "Egg/reserve model: D, S, R, N\nand egg production E through time",
        "Repeat for every spawning day;\ntake the leading eigenvector n",
        "Repeat over $u_0$ and $t_{egg}$",
    ],
}
for (x, colour), steps in versions.items():
    above = water
    for y, text in zip([2.9, 1.6, 0.4], steps, strict=True):
        step = diagrams.box(ax, x, y, text, colour)
        diagrams.arrow(ax, above, step)
        above = step
for y, level in zip([2.9, 1.6, 0.4], ["Cohort", "Population", "Community"], strict=True):
    ax.text(0, y, level, va="center", weight="bold")
chapter.figure(
    fig,
    2,
    basis="schematic",
    caption="""From a cohort to a community in the two versions. Notice that only one generation
    is ever simulated. Populations are assembled afterwards, from the cohorts of all spawning days.""",
    alt="A flow chart with two columns, one for each version, and rows for cohort, population and community.",
)

# %% tags=["hide-input"]
declared = coltrane.Parameters.declarations()
traits = [name for name, d in declared.items() if d.symbol and not d.cases]
chapter.parameter_table(
    p,
    1,
    names=traits,
    caption="""Parameters, with the values that the authors' program used. The paper's table also
    lists its variables and rates, which we define with the equations.""",
)
setups = [
    {
        "Case": f"`{name}`",
        "Model and forcing": case.description,
        "Varied": varied,
        "$K_s$ (mg chl m⁻³)": case.parameters.half_saturation,
        "$m_0$ (d⁻¹)": case.parameters.mortality,
        "Years": case.parameters.years,
    }
    for (name, case), varied in zip(
        coltrane.CASES.items(),
        [
            "$u_0$ 0.005–0.01, temperature, length of season",
            "temperature, day of ice retreat",
            "$u_0$ 0.004–0.012, $m_0$ 0.06–0.09",
            r"$u_0$ 0.004–0.01, $t_\mathrm{egg}$ 0–1460",
        ],
        strict=True,
    )
]
chapter.table(
    pd.DataFrame(setups),
    2,
    basis="exact",
    caption="""The experiments. The last grid is that of the authors' program, which is wider than the printed one.
    Notice that the authors tuned $K_s$ for the Bering Sea and $m_0$ for Disko Bay. We tuned nothing.""",
)

# %% [markdown] tags=["always"]
# ### Size and fitness in the idealised oceans

# %% tags=["hide-input"]
fits = {
    u: experiments.size_q10(oceans.sel(development_rate=u)) for u in oceans.development_rate.values
}
fig, ax = style.panels(height=4)
for u, (size, q10) in fits.items():
    lasts = oceans.sel(development_rate=u).to_dataframe().reset_index().query("fitness_total >= 1")
    ax.plot(
        lasts.surface_temperature,
        lasts.structure_best,
        ".",
        color="#B5B5B5",
        ms=3,
        label=f"_model, u0 = {u:g}",
    )
    ax.plot(
        temperatures,
        size * q10 ** (-temperatures / 10),
        color=style.GREY,
        lw=0.8,
        label=f"_fit, u0 = {u:g}",
    )
    ax.text(16.4, size * q10**-1.6, f"$u_0$ = {u:g}", va="center", size=8)
warm = np.linspace(4, 12, 9)
field_mass = observations.north_atlantic_mass(warm)
ax.plot(warm, field_mass, color=style.INK, label="North Atlantic (Wilson et al. 2015)")
sizes = observations.observed_sizes()
palette = [style.BLUE, style.GREEN, style.SKY, style.VERMILION, style.PURPLE]
for (source, rows), colour in zip(sizes.groupby("source", sort=False), palette, strict=True):
    line = "-" if rows.temperature.nunique() > 1 else ""
    ax.plot(
        rows.temperature, rows.total_mass, f"o{line}", color=colour, mfc="white", ms=6, label=source
    )
    ax.plot(
        rows.temperature,
        rows.structural_mass,
        "*",
        color=colour,
        ms=9,
        label=f"_{source}, structure",
    )
ax.set(yscale="log", xlim=(-2.6, 19), xlabel="Surface temperature (°C)", ylabel="Adult mass (µg C)")
ax.set_xticks(range(-2, 17, 2))
style.plain_log(ax.yaxis, [30, 100, 300, 1000])
fig.legend(loc="outside lower center", ncols=3)
chapter.figure(
    fig,
    4,
    basis="exact",
    caption="""Adult size against temperature. Grey dots are the structure of viable model
    populations. Observations are structure (stars) or total carbon (circles), taken second-hand from
    the authors' plotting scripts.""",
    alt="Three parallel bands of model sizes that fall with temperature, with observed sizes among them.",
)
q10s = [fit.q10 for fit in fits.values()]
chapter.say(f"""
    Slow developers grow large, as Eq 32 predicts. Warmth speeds up development more than growth, and so makes
    every animal smaller, by a factor of {min(q10s):.2f} to {max(q10s):.2f} over 10 °C. Food hardly matters: each
    cluster of dots holds every length of season.
""")

# %% tags=["hide-input"]
fig, axes = style.panels(1, 3, height=3.3, sharey=True)
for ax, u in zip(axes, fits, strict=True):
    panel = oceans.sel(development_rate=u)
    fitness = panel.fitness_per_generation.where(panel.fitness_total > 0)
    mesh = ax.pcolormesh(season, temperatures, fitness, norm=LogNorm(0.3, 10), cmap=style.ALGAE)
    style.named(mesh, f"fitness, u0 = {u:g}")
    for name, line in ("fitness_one_year", ":"), ("fitness_two_year", "-"):
        edge = ax.contour(
            season,
            temperatures,
            panel[name].fillna(0),
            [1],
            colors="k",
            linestyles=line,
            linewidths=1,
        )
        style.named(edge, f"{name} = 1, u0 = {u:g}")
    ax.set(xlabel="Season, δt (d)", facecolor=style.PALE)
axes[0].set(ylabel="Surface temperature (°C)", yticks=range(0, 17, 4))
style.letter(axes, [f"$u_0$ = {u:g} d⁻¹" for u in fits])
bar = fig.colorbar(mesh, ax=axes, label="Eggs per egg per generation", extend="both")
style.plain_log(bar.ax.yaxis, [0.3, 1, 3, 10])
outlines = [Line2D([], [], color="k", ls=line, lw=1) for line in ":-"]
fig.legend(
    outlines,
    ["one-year cycle viable", "two-year cycle viable"],
    loc="outside lower center",
    ncols=2,
)
chapter.figure(
    fig,
    5,
    basis="exact",
    caption="""Fitness of the best strategy in each ocean. Where the map is grey, no cohort reaches
    adulthood with carbon to spare for eggs.""",
    alt="Three maps of fitness over season length and temperature, each empty at short seasons.",
)
two_year_window = (oceans.fitness_two_year >= 1).sum(["surface_temperature", "bloom_width"]).values
chapter.say(f"""
    Notice the solid outline. As development slows, the two-year cycle becomes viable in more of the
    {middling.fitness_total.size} oceans: in {two_year_window[0]} in panel A, and in {two_year_window[2]} in panel C.
""")

# %% [markdown] tags=["always"]
# ### Forcing, spawning and traits in Disko Bay

# %% tags=["hide-input"]
bay = coltrane.testbed("disko_phi")
fig, axes = style.panels(1, 2, height=2.4)
axes[0].plot(bay.day, bay.temperature, color=style.TEMPERATURE, label="surface")
axes[0].plot(bay.day, bay.deep_temperature, color=style.DEEP_TEMPERATURE, label="deep")
axes[0].set_ylabel("Temperature (°C)")
axes[0].legend()
axes[1].fill_between(bay.day, bay.chlorophyll, color=style.FOOD, alpha=0.5, lw=0, label="_prey")
axes[1].set(ylabel="Prey (mg chl m⁻³)", ylim=0)
for ax in axes:
    style.month_axis(ax)
style.letter(axes, ["Temperature", "Prey"])
chapter.figure(
    fig,
    8,
    basis="exact",
    caption="""The forcing for Disko Bay, idealised from 1996–97. Notice a short, strong spring bloom and a
    weaker one in late summer. We lack the observations that the paper draws behind it, and show the
    model's curves alone.""",
    alt="Surface temperature peaks in September; prey peaks at the end of May and again in August.",
)


# %% tags=["hide-input"]
def draw_spawning(ax, analogs, **changes):
    """Draw each species' mean eigenvector over the prey, and return the days of the peaks."""
    prey_ax = ax.twinx()
    prey_ax.fill_between(
        bay.day, bay.chlorophyll, color=style.FOOD, alpha=0.15, lw=0, label="_prey"
    )
    prey_ax.set(ylabel="Prey (mg chl m⁻³)", ylim=0)
    prey_ax.spines.right.set_visible(True)
    peaks = []
    for (name, rows), colour in zip(analogs.items(), CYCLE_COLOURS.values(), strict=False):
        weights = experiments.mean_spawning(rows, **for_grid["disko_er"] | changes)
        ax.plot(weights.index, weights / 5, color=colour, label=name)
        peaks.append(weights.idxmax() if len(rows) else np.nan)
    ax.set(ylabel="n (share per day)", ylim=0)
    ax.legend(loc="upper right", prop={"style": "italic", "size": 8})
    style.month_axis(ax)
    return peaks


fig, ax = style.panels(height=2.9)
peaks = draw_spawning(ax, analogs)
chapter.figure(
    fig,
    11,
    basis="exact",
    caption="""The eigenvector n of Eq 34, averaged over each species' analogs, against the prey (shaded).
    The paper reads it as egg production, but see Figure @stable_spawning.""",
    alt="Three peaks in spring: the largest species first, and the smallest last, during the bloom.",
)
chapter.say(f"""
    The larger the species, the earlier its peak. From the smallest to the largest, the dates are
    {", ".join(map(style.date, peaks))}. The prey peaks on
    {style.date(bay.chlorophyll.argmax())}, so only the smallest species waits for the bloom.
""")

# %% tags=["hide-input"]
panels = {
    "spawning_day_50": ("Median of n", "Day of the year"),
    "development_at_diapause": ("First diapause", "D (0 to 1)"),
    "capital_fraction": ("Eggs made from reserves", "Share of eggs"),
    "reserve_fraction": ("Reserves in the body", "Share of carbon"),
}
fig, axes = style.panels(2, 2, height=5.2, sharex=True)
for ax, (trait, (_, units)) in zip(axes.flat, panels.items(), strict=True):
    draw_populations(ax, viable[trait], 3)
    ax.set_ylabel(units)
    ax.xaxis.label.set_visible(ax in axes[1])
stage_starts = dict(zip(STAGES, BELEHRADEK_TO_STAGE / BELEHRADEK_TO_STAGE[-1], strict=True))
axes[0, 1].secondary_yaxis("right").set_ticks([stage_starts["C5"], 1], ["C5", "adult"])
axes[1, 1].plot(
    species.total_mass,
    species.wax_ester_fraction,
    "D",
    color=style.OBSERVED,
    mfc="white",
    ms=5,
    label="observed wax esters",
)
style.letter(axes, [title for title, _ in panels.values()])
fig.legend(*axes[1, 1].get_legend_handles_labels(), loc="outside lower center", ncols=3)
chapter.figure(
    fig,
    12,
    basis="exact",
    caption="""Traits that emerge with size among the viable populations. Hollow circles shrink, as in
    Figure 10. Diamonds are the share of wax esters, the stored fat, as measured by Swalethorp et al. (2011).""",
    alt="Larger adults spawn and enter diapause earlier. Capital breeding and reserves are higher in cycles of several years.",
)
small, _, large = (rows[rows.distinct] for rows in analogs.values())
chapter.say(f"""
    No equation makes large animals capital breeders. Yet the share of eggs made from reserves (panel C) rises from
    {small.capital_fraction.mean():.0%} in the analogs of *C. finmarchicus* to {large.capital_fraction.mean():.0%} in
    those of *C. hyperboreus*. Notice in panel D that the fattest populations are hollow and of middle size, and
    that [the largest animals are leaner than the real ones](#claim-reserve_by_species).
""")

# %% [markdown] tags=["always"]
# ## What depends on choices that the paper does not print
#
# Everything above is the model as its authors ran it. Our tests hold our code to the output of their program, to
# eight digits. That program departs from the paper's equations, and makes numerical choices that the paper does
# not mention.
#
# ### The equations as printed

# %% tags=["hide-input"]
variants = {
    "As run": {},
    "Eq 2: eggs need food": {"eggs_need_food": True},
    "Eq 24: the cap is on φ/S": {"cap_reserve_ratio": True},
    "$r_m$ = 0.14": {"metabolism": 0.14},
    "ε′ = 1/3": {"growth_efficiency": 1 / 3},
    "All four, as printed": coltrane.AS_PRINTED,
}
rows = []
for label, change in variants.items():
    version = {"time_step": time_step, **change}
    ocean = coltrane.run("global", **version)
    years = experiments.bering_years(**version)
    rows.append({
        "Version": label,
        "Example $F_1$": ocean.fitness_one_year.item(),
        "Example $F_{1/2}$": ocean.fitness_two_year.item(),
        "Icy Bering year, $F_1$": coltrane.run("bering", **version).fitness_one_year.item(),
        f"Viable Bering years, of {len(years)}": (years.fitness_one_year >= 1).sum(),
    })  # fmt: skip
chapter.table(
    pd.DataFrame(rows).round(3),
    "as_printed",
    basis="exact",
    caption="""The equations as printed, one change at a time. The example is the default ocean of Figure 3,
    with its egg sized at its own temperature.""",
    always=True,
)
printed_oceans = experiments.global_grid(**for_grid["global"] | coltrane.AS_PRINTED, u0=0.007)
printed_bay = experiments.disko_community(**for_grid["disko_er"] | coltrane.AS_PRINTED)
giants = [len(experiments.analogs(each)["C. hyperboreus"]) for each in (community, printed_bay)]
chapter.say(f"""
    The two rounded constants matter little, and the two equations matter a great deal. As printed,
    [the Bering Sea result collapses](#claim-printed_bering). The other results mostly survive. The example keeps
    its two-year cycle. The viable oceans of Figure 6 number {(printed_oceans.fitness_total >= 1).sum():d} in place of
    {(middling.fitness_total >= 1).sum():d}. Disko Bay has {printed_bay.viable.sum()} viable pairs of traits in place of
    {community.viable.sum()}, although the analogs of *C. hyperboreus* fall from {giants[0]} to {giants[1]}.
""")

# %% [markdown] tags=["always"]
# ### The time step, and the search for the best strategy
#
# The program takes steps of half a day. It looks for the best chain of generations with a greedy search, which
# splits one long generation in two for as long as a split pays. Dynamic programming finds the true optimum.

# %% tags=["hide-input"]
steps = sweep("coltrane", "global", vary={"time_step": [1, 0.5, 0.25, 0.1, 0.05, 0.02]}, workers=1)
searches = experiments.strategy_searches(**for_grid["global"])
greedy, exact = searches.fitness_per_year.values.reshape(2, -1)
found = exact >= 1
fig, axes = style.panels(1, 2, height=3)
for years, name in (1, "fitness_one_year"), (2, "fitness_two_year"):
    axes[0].plot(
        steps.time_step, steps[name], "o-", color=CYCLE_COLOURS[years], label=f"{years}-year cycle"
    )
axes[0].axvline(0.5, color=style.GREY, lw=0.7, ls=":", gid="decoration")
axes[0].set(xlabel="Time step (d)", ylabel="Best F (eggs per egg)")
axes[0].legend()
axes[1].loglog(greedy[found], exact[found], "o", color=style.INK, ms=3, label="_oceans")
axes[1].axline((1, 1), (10, 10), color=style.GREY, lw=0.7, ls=":", gid="decoration")
axes[1].set(
    xlabel="Greedy search (eggs per egg per year)", ylabel="Exact search (eggs per egg per year)"
)
style.letter(axes, ["Time step", "Search"])
chapter.figure(
    fig,
    "numerics",
    basis="exact",
    caption=f"""(A) The default example, as run, at shorter and shorter steps; the dotted line is the
    authors' step. (B) The two searches in {found.sum()} viable oceans of Figure 6; on the dotted line
    they agree.""",
    alt="Fitness rises as the time step shrinks. The exact search lies above the greedy one in most oceans.",
)
shortfall = 1 - steps.fitness_one_year.sel(time_step=0.5) / steps.fitness_one_year[-1]
improved = exact[found] > greedy[found] * (1 + 1e-9)
chapter.say(f"""
    At half a day the one-year fitness is {shortfall:.0%} below its value at the shortest step, so the
    edges of viability are approximate. The exact search does better in {improved.sum()} of the
    {found.sum()} oceans, by a median factor of {pd.Series(exact[found] / greedy[found]).median():.1f} a year.
    So Figures 5 and 6 show a good strategy, but [not always the best](#claim-optimal_strategy).
""")

# %% [markdown] tags=["always"]
# ### Which eigenvector?
#
# The matrix $V$ has a row for the parent's spawning day, and a column for the offspring's. The eggs of the next
# generation are therefore $V^\mathsf{T} n$, but Eq 34 and the program use $V n$. The growth factor $\lambda$ is the same
# either way. But the $n$ of Eq 34 is the *reproductive value* of an egg laid on each day. The number of eggs
# laid on each day is the other eigenvector, the *stable distribution*.

# %% tags=["hide-input"]
forward = {"spawning_weights": "stable_distribution"}
true_community = experiments.disko_community(**for_grid["disko_er"] | forward)
true_analogs = experiments.analogs(true_community)
fig, ax = style.panels(height=2.9)
draw_spawning(ax, true_analogs, **forward)
chapter.figure(
    fig,
    "stable_spawning",
    basis="exact",
    caption="Figure 11 again, with the stable distribution of spawning in place of reproductive value.",
    alt="Spawning is spread from March to September, with the largest species still first.",
)
medians = [
    [rows.spawning_day_50.median() for rows in each.values()] for each in (analogs, true_analogs)
]
before, after = (", ".join(f"{day:.0f}" for day in days) for days in medians)
counts = [
    ", ".join(str(rows.distinct.sum()) for rows in each.values())
    for each in (analogs, true_analogs)
]
chapter.say(f"""
    From the smallest species to the largest, the median spawning days move from {before} to {after}. They are
    later, but in the same order. [Weighting by value](#claim-eigenvector) also explains why Eq 36 is a loose test: it counts mostly the
    best eggs. With the stable distribution, Eq 36 is the same as λ ≥ 1, and the numbers of distinct analogs change from
    {counts[0]} to {counts[1]}. The small and the large species remain, and the middle one nearly vanishes.
""")

# %% [markdown] tags=["always"]
# ## Corrections
#
# We have only the paper's extracted text, so a slip in an equation may come from the extraction. The first four
# rows together are `coltrane.AS_PRINTED`.
#
# | Printed | As run, and here | To use the printed version |
# |:--|:--|:--|
# | Eq 2: food limits every stage | Stages before first feeding ignore food | `eggs_need_food=True` |
# | Eq 24: $\min(r_\varphi, \varphi/S)$ | $\min(r_\varphi, \varphi)/S$, so $C_\mathrm{dia} \approx 1$ | `cap_reserve_ratio=True` |
# | $r_m$ = 0.14 | 0.136 | `metabolism=0.14` |
# | ε′ ≈ 1/3 | 0.33 | `growth_efficiency=1/3` |
# | Eq 32 uses the mean temperature | So it does, except in Figure 3, which uses 8 °C | leave `egg_sizing_temperature` unset |
# | Eq 34: $n$ is egg production | It is reproductive value | `spawning_weights="stable_distribution"` gives what the text means |
# | The optimal strategy | A greedy search | `strategy_search="exact"` |
# | Reserve fraction from stage C3, weighted by numbers | Over the whole life, weighted by biomass | the result `late_reserve_fraction` |
# | Table 2: $u_0 \ge 0.005$, $t_\mathrm{egg} \le 1095$ | A wider grid | select those rows |
# | $S$ is integrated implicitly | Every step is explicit, and $a$ lags by one | shorten `time_step`: the schemes converge |
# | The derivation of Eq 23 leaves out mortality | The result includes it, and is right | no effect |
# | Eq 27: $E_\mathrm{inc} = G$; capital eggs if $D > 0$ | $E_\mathrm{inc} = GS$; capital eggs while $R > 0$ | the printed units do not balance |
# | $W_a = S + R$ at maturity | The mean over adult life | read it from `coltrane.lives` |
# | Table 1: $\lambda$ per year | Per generation | no effect |
#
# ## The ledger
#
# Each row is a claim of the paper. [How verdicts are reached](manual/verdicts.md) explains the labels.

# %% tags=["hide-input"]
chapter.ledger(claims.findings(example, **choices | chapter.other_settings()))
