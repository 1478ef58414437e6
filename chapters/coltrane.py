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
# Off Oregon, *Calanus* runs through several generations a year. In Disko Bay, West Greenland, three
# species share one water column: a small one that lives a year and breeds on the spring bloom, a
# middling one, and a giant that lives for two or more and breeds on its fat. In the central Arctic
# none completes its life. Does each need a model of its own?
#
# Coltrane says no. It gives every copepod the same energy budget, lets a single trait, the rate of
# development, vary, and asks which timings of birth leave more than one egg for each egg. This
# chapter rebuilds the model, redraws the paper's 12 figures and 2 tables on its full grids, and
# then asks how much hangs on choices that the paper does not print.

# %% tags=["parameters"]
development_rate = 0.007  # u0 of the example population in Figure 3, per day
surface_temperature = 1.0  # of that example, °C
bloom_width = 48.0  # of that example, days
as_printed = False  # True runs the whole chapter on the equations as printed
time_step = 0.5  # days, for the whole chapter

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from matplotlib.colors import BoundaryNorm, LogNorm
from matplotlib.lines import Line2D

from calanus.biology import BELEHRADEK_TO_STAGE, STAGES
from calanus.book import Chapter, diagrams, site_map, style
from calanus.models import coltrane, sweep
from calanus.models.coltrane import experiments, rates

chapter = Chapter("coltrane")
choices = {"time_step": time_step, **(coltrane.AS_PRINTED if as_printed else {})}
p = coltrane.Parameters(**choices)
species = experiments.disko_species()
CYCLE_COLOURS = {1: style.BLUE, 2: style.ORANGE, 3: style.PURPLE, 4: style.INK}
SPECIES_COLOURS = dict(zip(species.index, CYCLE_COLOURS.values(), strict=False))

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
    Sheba to beyond Newport. Each varies one thing and holds the rest. Positions are approximate.""",
    alt="A map of northern North America with four sites, above three boxes that name the testbeds.",
)

# %% [markdown]
# ## The model
#
# A cohort is a clutch of identical eggs laid on day $t_0$. It has a stage of development $D$ (0 for
# an egg, 1 for an adult), a structural mass $S$, a survivorship $N$, and a *potential* $\varphi$:
# all the carbon that it has gained and not built into structure, whether kept as fat or laid as eggs.
#
# $$
# \begin{aligned}
# \frac{dD}{dt} &= a\,\sigma\,q_d\,u_0 & \frac{d \ln N}{dt} &= -a\,m_0\,q_g\,S^{\theta-1} \\
# \frac{dS}{dt} &= f_s G S & \frac{d\varphi}{dt} &= (1 - f_s)\,G S
# \end{aligned}
# $$
#
# Prey $P$ enters through the saturation $\sigma = P/(K_s + P)$, the share of a full ration that it
# gives. Temperature $T$ enters through $q_d = Q_d^{T/10}$ for development and $q_g = Q_g^{T/10}$ for
# the rest. The share $f_s$ of the gain that builds structure falls from 1 at the first copepodite
# stage to 0 at maturity. Net gain $G$ is assimilation less metabolism (Table 1 has the constants):
#
# $$
# G = I_0\,q_g\,S^{\theta-1} \left[ a\,r_a\,\sigma - r_m \left(r_b + (1 - r_b)\,a\right) \right]
# $$
#
# The switch $a$ is 1 while the animal forages and 0 in diapause, when it lies in deep water, eats
# nothing, burns little and is safe. It has no calendar. From stage C3 on, it sleeps whenever food
# is too thin to pay for the cost and the risk of being awake:
#
# $$
# \sigma < \sigma_\mathrm{crit} = \frac{r_m (1 - r_b)}{r_a} + \frac{C_\mathrm{dia}}{r_a}\,\frac{m_0}{I_0}
# $$
#
# Here $C_\mathrm{dia}$ grows with the reserves that a predator would take. For a lean animal it is
# 1, and the rule takes three lines:

# %%
upkeep_saved = p.metabolism * (1 - p.diapause_metabolism)
critical = (upkeep_saved + p.mortality / p.ingestion) / p.assimilation
critical_prey = p.half_saturation * critical / (1 - critical)
chapter.say(f"It sleeps when prey is below {critical_prey:.2f} mg chl m⁻³.")

# %% [markdown]
# The paper uses the cohort in two ways. The **φ model** imagines all the potential turned into eggs
# of mass $W_e$ on one day, which gives the egg fitness $F = \varphi N / W_e$. A life cycle is viable
# if $F \ge 1$ on the cohort's first birthday ($F_1$), on its second ($F_{1/2}$), or along some chain
# of generations that ends on the date on which it began. The **egg/reserve model** splits $\varphi$
# into reserves $R$ and eggs, laid at a rate $E$ from day $t_\mathrm{egg}$ on, out of food (income) and
# fat (capital). Both assume that every year is the same, that predation depends only on size and
# temperature, and that nothing depends on density.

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
    caption="""From a cohort to a community in the two versions. Nothing is simulated for more than
    one generation: populations are assembled afterwards from the cohorts of 74 spawning days.""",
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
    lists its variables and rates, which we define in the text where they arise.""",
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
    caption="""The experiments. The last grid is the program's, which is wider than the printed one.
    The authors tuned $K_s$ for the Bering Sea and $m_0$ for Disko Bay; we tuned nothing.""",
)
development = np.linspace(0, 1, 1001)
mean_share = np.mean([rates.share_to_structure(d, 1, p) for d in development])
chapter.claim("balancing_mortality", (p.assimilation * 2 / 3 - p.metabolism) * mean_share)
chapter.claim("metabolism", p.assimilation * rates.prey_saturation(p.half_saturation / 4, p))

# %% [markdown]
# ## One population
#
# Take a cold ocean with one summer bloom, and start a cohort on every fifth day of the year. The
# bloom is a bell curve of width δt′. Its *season*, δt, is the number of full daily rations in a year.

# %%
example = {
    "development_rate": development_rate,
    "surface_temperature": surface_temperature,
    "bloom_width": bloom_width,
    "egg_sizing_temperature": 8,  # the authors' script for this figure leaves it at 8 °C
}
population = coltrane.run("global", **example, **choices)
lives = coltrane.lives("global", **example, **choices)

# %% tags=["hide-input"]
mature = lives.sel(spawning_day=(lives.development >= 1).any("time"), time=slice(0, 3 * 365))
birthdays = mature.spawning_day.values
fig, axes = style.panels(3, 1, height=5.6, sharex=True, height_ratios=[1, 1.4, 2.2])
axes[0].fill_between(mature.time / 365, mature.prey, color=style.FOOD, alpha=0.5, linewidth=0)
for day, colour in zip(birthdays, style.AMOUNT(np.linspace(0, 0.95, len(birthdays))), strict=True):
    life = mature.sel(spawning_day=day)
    axes[1].plot(life.time / 365, life.development, color=colour, lw=1)
    axes[2].plot(life.time / 365, life.egg_fitness.where(life.development >= 1), color=colour, lw=1)
for years in 1, 2:
    cycle = population.fitness.sel(spawning_day=birthdays, age=365 * years).values
    colour, when = CYCLE_COLOURS[years], birthdays / 365 + years
    axes[2].plot(when, cycle, "o", color=colour, mfc="white")
    axes[2].plot(
        when[cycle >= 1], cycle[cycle >= 1], "o", color=colour, label=f"{years}-year cycle"
    )
peak = mature.egg_fitness.fillna(0).max("spawning_day") if len(birthdays) else 0 * mature.time
peak_year = peak.idxmax().item() / 365
axes[2].plot(peak_year, peak.max(), "*", color=style.INK, ms=10, label="highest fitness")
axes[2].axhline(1, color=style.GREY, lw=0.7, ls=":")
axes[2].legend(loc="upper left")
axes[0].set(ylabel="P (mg chl m⁻³)")
axes[1].set(ylabel="D")
axes[2].set(ylabel="F (eggs per egg)", xlabel="Time (years)", xlim=(0, 3))
style.letter(axes, ["Prey", "Development of the cohorts that mature", "Egg fitness"])
chapter.figure(
    fig,
    3,
    basis="exact",
    caption=f"""An example population ($u_0$ = {development_rate:g} d⁻¹, {surface_temperature:g} °C,
    δt = {population.season_length:.0f} d). Lines run from the earliest spawning day that matures
    (dark) to the latest (yellow). Circles mark each cohort's birthdays, filled where it replaces itself.""",
    alt="Three yearly blooms; development curves of spring cohorts; and their fitness, which peaks in the second summer.",
)
first, last = (birthdays.min(), birthdays.max()) if len(birthdays) else (np.nan, np.nan)
one_year, two_year = population.fitness_one_year.item(), population.fitness_two_year.item()
chapter.say(f"""
    Only eggs laid from {style.date(first)} to {style.date(last)} reach adulthood. Fitness peaks at
    {peak_year:.2f} years, but eggs laid then would starve: the best day for the mother is a bad one
    for her young. A lasting cycle must close on a birthday, where the best values are
    {one_year:.2f} after one year and {two_year:.2f} after two.
""")
chapter.claim("example_season", population.season_length)
chapter.claim("spring_cohorts", f"days {first:.0f} to {last:.0f}", holds=59 <= first <= last < 182)
chapter.claim("fitness_peak", peak_year)
chapter.claim("mismatch", f"day {peak_year % 1 * 365:.0f}", holds=peak_year % 1 * 365 > last)
chapter.claim(
    "similar_cycles", [one_year, two_year], holds=abs(one_year - two_year) < 0.1 * one_year
)

# %% [markdown]
# Move the slider to lengthen the season, and watch the two-year cycle open before the one-year one.


# %% tags=["hide-input"]
def draw_cycles(width):
    result = coltrane.run("global", bloom_width=width, **choices)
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

# %% [markdown]
# ## From the pole to the subtropics
#
# Now repeat that for 570 idealised oceans, each with its own temperature and season, and for three
# rates of development. In each, the *best strategy* is the fittest chain of generations over four years.

# %%
oceans = experiments.global_grid(**choices)

# %% tags=["hide-input"]
season = oceans.season_length.isel(development_rate=0, surface_temperature=0, drop=True)
temperatures = oceans.surface_temperature
fits = {
    u: experiments.size_q10(oceans.sel(development_rate=u)) for u in oceans.development_rate.values
}
fig, ax = style.panels(height=4)
for u, (size, q10) in fits.items():
    viable = oceans.sel(development_rate=u).to_dataframe().reset_index().query("fitness_total >= 1")
    ax.plot(viable.surface_temperature, viable.structure_best, ".", color="#B5B5B5", ms=3)
    ax.plot(temperatures, size * q10 ** (-temperatures / 10), color=style.GREY, lw=0.8)
    ax.text(16.4, size * q10**-1.6, f"$u_0$ = {u:g}", va="center", size=8)
warm = np.linspace(4, 12, 9)
field_mass = experiments.north_atlantic_mass(warm)
ax.plot(warm, field_mass, color=style.INK, label="North Atlantic (Wilson et al. 2015)")
sizes = experiments.observed_sizes()
palette = [style.BLUE, style.GREEN, style.SKY, style.VERMILION, style.PURPLE]
for (source, rows), colour in zip(sizes.groupby("source", sort=False), palette, strict=True):
    line = "-" if rows.temperature.nunique() > 1 else ""
    ax.plot(
        rows.temperature, rows.total_mass, f"o{line}", color=colour, mfc="white", ms=6, label=source
    )
    ax.plot(rows.temperature, rows.structural_mass, "*", color=colour, ms=9)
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
q10s = [q10 for _, q10 in fits.values()]
sizes_at_zero = [size for size, _ in fits.values()]
chapter.say(f"""
    Slow developers grow large, and warmth makes everyone small, by a factor of {min(q10s):.2f} to
    {max(q10s):.2f} over 10 °C. Food hardly matters: each cluster of dots spans every season length.
""")
chapter.claim("longest_season", season.max())
chapter.claim("size_q10", [min(q10s), max(q10s)])
chapter.claim("theoretical_q10", rates.expected_adult_mass(0, p) / rates.expected_adult_mass(10, p))
chapter.claim("field_q10", np.exp(-10 * np.polyfit(warm, np.log(field_mass), 1)[0]))
ends = np.array(sizes_at_zero)[[0, -1]] / species.structural_mass.values[[0, -1]]
chapter.claim(
    "size_range",
    f"model over observed: {ends[0]:.2f}, {ends[1]:.2f}",
    holds=all(abs(ends - 1) <= 0.25),
)

# %% tags=["hide-input"]
fig, axes = style.panels(1, 3, height=3.3, sharey=True)
for ax, u in zip(axes, fits, strict=True):
    panel = oceans.sel(development_rate=u)
    fitness = panel.fitness_per_generation.where(panel.fitness_total > 0)
    mesh = ax.pcolormesh(season, temperatures, fitness, norm=LogNorm(0.3, 10), cmap=style.ALGAE)
    for name, line in ("fitness_one_year", ":"), ("fitness_two_year", "-"):
        ax.contour(
            season,
            temperatures,
            panel[name].fillna(0),
            [1],
            colors="k",
            linestyles=line,
            linewidths=1,
        )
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
    caption="""Fitness of the best strategy in each ocean. Where it is grey, no timing reaches
    adulthood with anything to spare.""",
    alt="Three maps of fitness over season length and temperature, each empty at short seasons.",
)
two_year_window = (oceans.fitness_two_year >= 1).sum(["surface_temperature", "bloom_width"]).values
middling = oceans.sel(development_rate=0.007)
shortest = (
    experiments.threshold(middling.fitness_total, season)
    .sel(surface_temperature=[-2, 4, 12])
    .values
)
chapter.say(f"""
    A short season rules life out, but no temperature does. Warmth even helps: in panel B the shortest
    viable season falls from {shortest[0]:.0f} days at −2 °C to {shortest[2]:.0f} at 12 °C. As
    development slows, the two-year window grows from {two_year_window[0]} to {two_year_window[2]}
    of the {middling.fitness_total.size} oceans.
""")
chapter.claim("two_year_window", two_year_window, holds=all(np.diff(two_year_window) > 0))
chapter.claim("threshold_relaxes", shortest, holds=all(np.diff(shortest) < 0))
slope = middling.fitness_per_generation.where(middling.fitness_total >= 1).diff(
    "surface_temperature"
)
rises, falls = int((slope > 0).sum()), int((slope < 0).sum())
chapter.claim(
    "warming_not_monotonic",
    f"{rises} rises, {falls} falls",
    holds=min(rises, falls) > 0.1 * (rises + falls),
)

# %% tags=["hide-input"]
generations = middling.generations_per_year.where(middling.fitness_total >= 1)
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
    ax.errorbar(*place, xerr=40 * (name == "Newport"), fmt="o", color=style.INK, mfc="white", ms=6)
    backing = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1.5}
    ax.annotate(name, place, (0, 8), textcoords="offset points", ha="center", bbox=backing)
ax.set(xlabel="Season, δt (d)", ylabel="Surface temperature (°C)", yticks=range(0, 17, 4))
chapter.figure(
    fig,
    6,
    basis="exact",
    caption="""Generations a year in the best strategy, for $u_0$ = 0.007 d⁻¹; blank where it is not
    viable. At ¾, one-year and two-year generations mix. The three sites are placed roughly, as in the
    authors' scripts.""",
    alt="Bands running from half a generation a year in cold, short seasons to many in warm, long ones.",
)
by_season = generations.assign_coords(bloom_width=season.values)
sheba = by_season.sel(surface_temperature=0).sel(bloom_width=40, method="nearest").item()
disko = by_season.sel(surface_temperature=[0, 1], bloom_width=slice(112, 142))
newport = by_season.sel(surface_temperature=11, bloom_width=slice(185, 265))
chapter.say(f"""
    One set of traits gives the whole range. Sheba lies outside the habitable ocean, Disko Bay has
    {disko.min():g} to {disko.max():g} generations a year, and Newport at least {newport.min():g}.
""")
chapter.claim("sheba", "not viable" if np.isnan(sheba) else "viable", holds=np.isnan(sheba))
chapter.claim(
    "disko_boundary", [disko.min(), disko.max()], holds=disko.min() <= 0.5 < disko.max() <= 1
)
chapter.claim("newport", newport.min(), holds=newport.min() >= 2)

# %% [markdown]
# ## The edge of the habitat: the Bering Sea
#
# On the south-eastern shelf, *Calanus* boomed in the cold years 2007–10 and nearly vanished in the
# warm years 2003–05. Warm years differ in two ways: the water is warmer, and without ice there are
# no ice algae and the bloom is late. The model can pull the two apart.

# %%
shelf = experiments.bering_grid(**choices)
real_years = experiments.bering_years(**choices)

# %% tags=["hide-input"]
fig, axes = style.panels(2, 2, height=5, width_ratios=[1, 2.6])
(prey_ax, field), (warmth_ax, unused) = axes
field.set_subplotspec(field.get_gridspec()[:, 1])
unused.remove()
for label, colour, mean, retreat in (
    ("icy", style.BLUE, 4.5, 105),
    ("warm", style.VERMILION, 6.2, 0),
):
    water = coltrane.testbed("bering", mean_temperature=mean, ice_retreat_day=retreat)
    prey_ax.plot(water.day, water.chlorophyll, color=colour, lw=1.1, label=label)
    warmth_ax.plot(water.day, water.temperature, color=colour, lw=1.1)
    warmth_ax.plot(water.day, water.deep_temperature, color=colour, lw=1.1, ls="--")
prey_ax.set(ylabel="Prey (mg chl m⁻³)", ylim=(0, 20), yticks=range(0, 20, 4))
prey_ax.legend(loc="upper center", ncols=2, columnspacing=0.8, handlelength=1, borderaxespad=0)
warmth_ax.set_ylabel("Temperature (°C)")
for ax in prey_ax, warmth_ax:
    style.month_axis(ax)
plane = shelf.ice_retreat_day, shelf.mean_temperature
annual = shelf.fitness_one_year.fillna(0)
other_cycle_wins = shelf.fitness_per_year - annual
mesh = field.pcolormesh(*plane, annual, cmap=style.AMOUNT)
field.contour(*plane, other_cycle_wins, [0.1], colors="white", linewidths=1.2)
field.contour(*plane, annual, [1], colors=style.YELLOW, linewidths=1, linestyles="--")
fig.colorbar(mesh, ax=field, label="$F_1$ (eggs per egg)")
field.plot(
    real_years.ice_retreat_day,
    real_years.mean_temperature,
    "o",
    color=style.VERMILION,
    mec="white",
    ms=5,
    clip_on=False,
)
nudges = {
    2004: (-30, 6),
    2006: (-30, -16),
    2007: (16, 22),
    2008: (20, -14),
    2009: (12, 6),
    2010: (24, -4),
}
for year, row in real_years.loc[2003:2010].iterrows():
    place, nudge = (row.ice_retreat_day, row.mean_temperature), nudges.get(year, (8, 6))
    ink = "white" if year < 2007 else "black"
    leader = {"arrowstyle": "-", "color": ink, "linewidth": 0.5, "shrinkA": 0}
    field.annotate(
        year, place, nudge, textcoords="offset points", color=ink, size=7, arrowprops=leader
    )
field.set(xlabel="Day of ice retreat (0: no ice)", ylabel="Mean surface temperature (°C)")
style.letter([prey_ax, warmth_ax, field], ["Prey", "Surface and bottom", "One-year fitness"])
chapter.figure(
    fig,
    7,
    basis="substitute",
    caption=f"""The Bering Sea. The forcing (A, B; bottom water dashed) and the fitness field (C) are
    the paper's. Between the dashed lines the annual cycle replaces itself; beyond the white lines
    another cycle beats the annual one. The dots are {real_years.index[0]}–{real_years.index[-1]},
    from NOAA's regional temperature and ice-retreat series in place of the paper's hindcast. We lack
    its northern-shelf years and its abundances.""",
    alt="Fitness rises steeply with later ice retreat and little with temperature. Warm years lie on the low side.",
)
retreat_needed = experiments.threshold(annual, shelf.ice_retreat_day).sel(
    mean_temperature=[4, 5, 6, 7]
)
warm_years, cold_years = (
    real_years.fitness_one_year.loc[a:b] for a, b in [(2003, 2005), (2007, 2010)]
)
chapter.say(f"""
    The edge of viability runs almost straight up the figure: from 4 to 7 °C, the ice must stay until day
    {retreat_needed.min():.0f} to {retreat_needed.max():.0f}. The warm years
    score {warm_years.min():.2f} to {warm_years.max():.2f} and the cold ones {cold_years.min():.2f} to
    {cold_years.max():.2f}. It is the loss of early food that hurts, not the heat.
""")
chapter.claim("ice_threshold", [retreat_needed.min(), retreat_needed.max()])
chapter.claim(
    "warm_and_cold",
    f"warm ≤ {warm_years.max():.2f}; cold ≥ {cold_years.min():.2f}",
    holds=warm_years.max() < 1 <= cold_years.min(),
)
cold_retreats = real_years.ice_retreat_day.loc[2007:2010]
chapter.claim("cold_year_ice", [cold_retreats.min(), cold_retreats.max()])
chapter.claim("warm_year_ice", real_years.ice_retreat_day.loc[2003:2005])
beaten = other_cycle_wins > 0.1
at_years = beaten.sel(
    real_years[["mean_temperature", "ice_retreat_day"]].to_xarray(), method="nearest"
)
corners = bool(beaten[0, 0] & beaten[-1, -1])
chapter.claim(
    "one_generation",
    f"beaten in both corners: {'yes' if corners else 'no'}; in {int(at_years.sum())} of {at_years.size} real years",
    holds=corners and not at_years.any(),
)
by_ice, by_warmth = (float(annual.mean(other).var() / annual.var()) for other in annual.dims)
chapter.claim(
    "ice_not_heat", f"ice {by_ice:.0%}, temperature {by_warmth:.0%}", holds=by_ice > by_warmth
)

# %% [markdown]
# ## Three species in one bay
#
# In Disko Bay the ocean is held fixed and the animal varies.

# %% tags=["hide-input"]
bay = coltrane.testbed("disko_phi")
fig, axes = style.panels(1, 2, height=2.4)
axes[0].plot(bay.day, bay.temperature, color=style.TEMPERATURE, label="surface")
axes[0].plot(bay.day, bay.deep_temperature, color=style.DEEP_TEMPERATURE, label="deep")
axes[0].set_ylabel("°C")
axes[0].legend()
axes[1].fill_between(bay.day, bay.chlorophyll, color=style.FOOD, alpha=0.5, linewidth=0)
axes[1].set(ylabel="mg chl m⁻³", ylim=0)
for ax in axes:
    style.month_axis(ax)
style.letter(axes, ["Temperature", "Prey"])
chapter.figure(
    fig,
    8,
    basis="exact",
    caption="""The forcing for Disko Bay, idealised from 1996–97: a short, strong spring bloom and a
    weaker one in late summer. We lack the observations that the paper draws behind it, and show the
    model's curves alone.""",
    alt="Surface temperature peaks in September; prey peaks at the end of May and again in August.",
)

# %% tags=["hide-input"]
spectrum = experiments.disko_mortality_grid(**choices)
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
ax.axhline(1, color=style.GREY, lw=0.7, ls=":")
ax.set(xscale="log", yscale="log", xlabel="Adult structure (µg C)", ylabel="Best F (eggs per egg)")
style.plain_log(ax.xaxis, [50, 100, 200, 500, 1000])
style.plain_log(ax.yaxis, [0.1, 1, 10])
fig.legend(loc="outside right center")
chapter.figure(
    fig,
    9,
    basis="exact",
    caption="""The φ model in Disko Bay, as development slows from left to right. Triangles mark the
    observed structural masses of the three species.""",
    alt="One-year fitness is higher for small adults and two-year fitness for large ones; the curves cross near C. glacialis.",
)
usual = spectrum.sel(mortality=0.08).to_dataframe().dropna(subset="structure_two_year")
small, middle, large = (
    usual.loc[(usual.structure_two_year - mass).abs().idxmin()] for mass in species.structural_mass
)
cost = spectrum.fitness_two_year.where(lambda f: f > 0)
cost = cost.shift(mortality=1) / cost
chapter.say(f"""
    The small species does best on a one-year cycle, the large one cannot mature in a year, and the
    middle one sits where the curves cross. Predation mostly slides the curves up and down: each 0.01 d⁻¹
    divides two-year fitness by {cost.min():.1f} to {cost.max():.1f}.
""")
for key, row, holds in [
    ("small_species", small, small.fitness_one_year > 2 * small.fitness_two_year),
    ("middle_species", middle, 0.5 < middle.fitness_one_year / middle.fitness_two_year < 2),
    ("large_species", large, large.fitness_one_year == 0 and large.fitness_two_year >= 1),
]:
    chapter.claim(key, [row.fitness_one_year, row.fitness_two_year], holds=holds)
chapter.claim(
    "uniform_mortality",
    [cost.min(), cost.max()],
    holds=1 < cost.min() < cost.max() < 1.5 * cost.min(),
)

# %% [markdown]
# The egg/reserve model adds a second trait, the day on which spawning may begin. Every pair of
# traits that lays more than one egg for each egg belongs to the predicted community. A species'
# *analogs* are the members within 30 % of its observed adult mass.
#
# Eggs are now laid on many days. A matrix $V$ counts those that a cohort of each date leaves on each
# date of the next generation. Its leading eigenvector $n$ is the pattern of dates that keeps its shape
# from one generation to the next (Eq 34), and the paper averages over cohorts with $n$ as the weights.

# %%
community = experiments.disko_community(**choices)
analogs = experiments.analogs(community)


# %% tags=["hide-input"]
def size_axis(ax):
    ax.set(xscale="log", xlabel="Adult mass (µg C)")
    style.plain_log(ax.xaxis, [100, 300, 1000, 3000])
    for mass in species.total_mass:
        ax.axvspan(0.7 * mass, 1.3 * mass, color=style.PALE, alpha=0.5, lw=0, zorder=0)


viable, failing = community[community.viable], community[~community.viable]
fig, ax = style.panels(height=3.4)
ax.plot(
    failing.adult_mass,
    failing.generation_length / 365,
    ".",
    color="#B5B5B5",
    ms=2.5,
    label="not viable",
)
for years, rows in viable.groupby("cycle_years"):
    ax.plot(
        rows.adult_mass,
        rows.generation_length / 365,
        "o",
        color=CYCLE_COLOURS[min(years, 4)],
        label=f"{years:.0f}-year cycle",
    )
size_axis(ax)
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
    caption=f"""Generation length against adult size for {len(community):,} pairs of traits, of which
    {len(viable)} are viable. Grey bands hold the analogs of the three species.""",
    alt="Viable populations form steps: one year for small adults, two for middling and large, three for the largest.",
)
cycles = {name: rows.cycle_years.value_counts().sort_index() for name, rows in analogs.items()}
told = [
    " and ".join(f"{n} with a {years:.0f}-year cycle" for years, n in counts.items()) or "none"
    for counts in cycles.values()
]
chapter.say(f"""
    Generation length climbs in whole years, because only those return the eggs to spring. Among their
    analogs, *C. finmarchicus* has {told[0]}; *C. glacialis*, {told[1]}; and *C. hyperboreus*, {told[2]}.
""")
lengths = [set(counts.index) for counts in cycles.values()]
chapter.claim("small_generation", told[0], holds=lengths[0] == {1})
chapter.claim("middle_generation", told[1], holds=lengths[1] == {1, 2})
chapter.claim("large_generation", told[2], holds=min(lengths[2], default=0) >= 2)
span = [viable.adult_mass.min(), viable.adult_mass.max()]
chapter.claim("size_spectrum", span, holds=span[0] <= 100 and span[1] > 1000)


# %% tags=["hide-input"]
def draw_spawning(ax, analogs, **settings):
    """Draw each species' mean eigenvector over the prey, and return the days of the peaks."""
    prey_ax = ax.twinx()
    prey_ax.fill_between(bay.day, bay.chlorophyll, color=style.FOOD, alpha=0.15, linewidth=0)
    prey_ax.set(ylabel="Prey (mg chl m⁻³)", ylim=0)
    prey_ax.spines.right.set_visible(True)
    peaks = []
    for name, rows in analogs.items():
        weights = experiments.mean_spawning(rows, **choices, **settings)
        ax.plot(
            weights.index, weights / 5, color=SPECIES_COLOURS[name], label=f"{name} ({len(rows)})"
        )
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
    caption="""The eigenvector n of Eq 34, averaged over each species' analogs (their number is in
    brackets), against the prey (shaded). The paper reads it as egg production, but see
    "Which eigenvector?" below.""",
    alt="Three peaks in spring: the largest species first, and the smallest last, during the bloom.",
)
chapter.say(f"""
    The larger the species, the earlier its peak: {", ".join(map(style.date, peaks))}. Prey peaks on
    {style.date(bay.chlorophyll.argmax())}, so only the smallest waits for the bloom.
""")
chapter.claim("spawning_order", peaks, holds=peaks[0] > peaks[1] > peaks[2])

# %% tags=["hide-input"]
distinct = viable.drop_duplicates(["development_rate", "lifetime_eggs", "adult_mass"], keep="last")
panels = {
    "spawning_day_50": ("Median of n", "Day of year"),
    "development_at_diapause": ("First diapause", "D"),
    "capital_fraction": ("Eggs made from reserves", "Fraction"),
    "reserve_fraction": ("Reserves in the body", "Fraction"),
}
fig, axes = style.panels(2, 2, height=5.2, sharex=True)
for ax, (trait, (_, units)) in zip(axes.flat, panels.items(), strict=True):
    for years, rows in distinct.groupby("cycle_years"):
        colour = CYCLE_COLOURS[min(years, 4)]
        ax.plot(
            rows.adult_mass, rows[trait], "o", ms=2.5, color=colour, label=f"{years:.0f}-year cycle"
        )
    size_axis(ax)
    ax.set_ylabel(units)
    ax.xaxis.label.set_visible(ax in axes[1])
stage_starts = dict(zip(STAGES, BELEHRADEK_TO_STAGE / BELEHRADEK_TO_STAGE[-1], strict=True))
axes[0, 1].secondary_yaxis("right").set_ticks([stage_starts["C5"], 1], ["C5", "adult"])
axes[1, 1].plot(
    species.total_mass,
    species.wax_ester_fraction,
    "o",
    color=style.OBSERVED,
    mfc="white",
    ms=7,
    label="observed wax esters",
)
style.letter(axes, [title for title, _ in panels.values()])
fig.legend(*axes[1, 1].get_legend_handles_labels(), loc="outside lower center", ncols=5)
chapter.figure(
    fig,
    12,
    basis="exact",
    caption="""Traits that emerge with size among the viable populations. Open circles are the share
    of wax esters, the storage fat, measured by Swalethorp et al. (2011).""",
    alt="Larger adults spawn and first sleep earlier. Capital breeding and reserves are higher in cycles of several years.",
)
means = pd.DataFrame({name: rows.mean() for name, rows in analogs.items()}).T
longest = viable[viable.cycle_years == viable.cycle_years.max()]
chapter.say(f"""
    Nobody told the model to make large species capital breeders, yet the share of eggs made from fat
    rises from {means.capital_fraction.iloc[0]:.0%} in the analogs of *C. finmarchicus* to
    {means.capital_fraction.iloc[2]:.0%} in those of *C. hyperboreus*. The paper's 80 % describes the
    upper edge of that cloud, which reaches {analogs["C. hyperboreus"].capital_fraction.max():.0%}.
    Notice that panels C and D step up with the length of the cycle. Among two-year cycles, the larger
    animals are the leaner.
""")
chapter.claim("income_breeding", 100 * (1 - means.capital_fraction.iloc[0]))
chapter.claim("capital_breeding", 100 * means.capital_fraction.iloc[2])
chapter.claim("late_diapause", longest.development_at_diapause.mean())
small_diapause = means.development_at_diapause.iloc[0]
chapter.claim(
    "small_diapause", small_diapause, holds=(stage_starts["C5"] + 1) / 2 < small_diapause < 1
)
earliest = viable.development_at_diapause.min()
chapter.claim("barely_storing", earliest, holds=earliest < p.first_storage + 0.1)
chapter.claim(
    "reserve_range", [100 * viable.reserve_fraction.min(), 100 * viable.reserve_fraction.max()]
)
chapter.claim("reserve_by_species", 100 * means.late_reserve_fraction.iloc[[0, 2]])

# %% [markdown]
# ## What hangs on unprinted choices
#
# Everything above is the model as its authors ran it, and the tests hold our code to their program's
# output to eight digits. That program departs from the paper's equations, and makes numerical choices
# that the paper does not mention.
#
# ### The equations as printed

# %% tags=["hide-input"]
variants = {
    "As run": {},
    "Eq 2: hunger slows eggs too": {"eggs_need_food": True},
    "Eq 24: the cap is on φ/S": {"cap_reserve_ratio": True},
    "$r_m$ = 0.14": {"metabolism": 0.14},
    "ε′ = 1/3": {"growth_efficiency": 1 / 3},
    "All four, as printed": coltrane.AS_PRINTED,
}
retreats = {"ice_retreat_day": np.arange(75, 195, 5)}
rows = []
for label, change in variants.items():
    settings = {"time_step": time_step, **change}
    ocean = coltrane.run("global", **settings)
    icy = sweep("coltrane", "bering", vary=retreats, workers=1, **settings).fitness_one_year
    rows.append({
        "Version": label,
        "Example $F_1$": ocean.fitness_one_year.item(),
        "Example $F_{1/2}$": ocean.fitness_two_year.item(),
        "Bering $F_1$": icy.sel(ice_retreat_day=105).item(),
        "Ice needed until day": experiments.threshold(icy, icy.ice_retreat_day).item(),
    })  # fmt: skip
effects = pd.DataFrame(rows).round(3)
chapter.table(
    effects,
    "as_printed",
    basis="exact",
    caption="""Following the print, one change at a time. The example is the default ocean of Figure 3
    with its egg sized at its own temperature; the Bering year has a mean of 4.5 °C and ice to day 105.""",
)
as_run = experiments.disko_community(time_step=time_step) if as_printed else community
in_print = (
    community if as_printed else experiments.disko_community(**choices, **coltrane.AS_PRINTED)
)
largest = [each[each.viable].adult_mass.max() for each in (as_run, in_print)]
chapter.say(f"""
    The two rounded constants matter little. The two equations matter a great deal: either one takes
    the example's one-year fitness to {effects["Example $F_1$"][1:3].max():.2f}. With all four as
    printed, the largest viable adult of Disko Bay shrinks from {largest[0]:,.0f} to
    {largest[1]:,.0f} µg C. The paper's results come from the program, not from its printed equations.
""")
printed_fitness = effects["Example $F_1$"].iloc[-1]
chapter.claim("printed_equations", printed_fitness, holds=printed_fitness >= 1)

# %% [markdown]
# ### The time step, and the search for the best strategy
#
# The program steps by half a day. It finds the best chain of generations greedily, by splitting one
# long generation in two for as long as a split pays. Dynamic programming finds the true optimum.

# %% tags=["hide-input"]
steps = sweep("coltrane", "global", vary={"time_step": [1, 0.5, 0.25, 0.1, 0.05, 0.02]}, workers=1)
sample = {"surface_temperature": range(-2, 17, 2), "bloom_width": range(30, 151, 15)}
searches = sweep(
    "coltrane",
    "global",
    vary={"strategy_search": ["greedy", "exact"], **sample},
    workers=1,
    **choices,
)
greedy, exact = searches.fitness_per_year.values.reshape(2, -1)
found = exact >= 1
fig, axes = style.panels(1, 2, height=3)
for years, name in (1, "fitness_one_year"), (2, "fitness_two_year"):
    axes[0].plot(
        steps.time_step, steps[name], "o-", color=CYCLE_COLOURS[years], label=f"{years}-year cycle"
    )
axes[0].axvline(0.5, color=style.GREY, lw=0.7, ls=":")
axes[0].set(xlabel="Time step (d)", ylabel="Best F (eggs per egg)")
axes[0].legend()
axes[1].loglog(greedy[found], exact[found], "o", color=style.INK, ms=3)
axes[1].axline((1, 1), (10, 10), color=style.GREY, lw=0.7, ls=":")
axes[1].set(xlabel="Annual fitness, greedy search", ylabel="Annual fitness, exact search")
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
    {found.sum()} oceans, by a median factor of {np.median(exact[found] / greedy[found]):.1f} a year.
    Figures 5 and 6 show a good strategy, not always the best.
""")
chapter.claim(
    "optimal_strategy",
    f"beaten in {improved.sum()} of {found.sum()} oceans",
    holds=not improved.any(),
)

# %% [markdown]
# ### Which eigenvector?
#
# The matrix $V$ has a row for the parent's spawning day and a column for the offspring's. Next
# generation's eggs are therefore $V^\mathsf{T} n$. The paper and its program solve $V n = \lambda n$.
# The growth rate $\lambda$ is the same, but that $n$ is the *value* of an egg laid on each day, and
# not the number laid.

# %% tags=["hide-input"]
forward = {"spawning_weights": "stable_distribution"}
true_community = experiments.disko_community(**choices, **forward)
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
still_viable = true_community[true_community.viable]
ratio = (viable.lifetime_eggs / viable.eigenvalue).median()
chapter.say(f"""
    The median spawning days of the three species move from {before} to {after}: later, but in the
    same order. Weighting by value also flatters a population, since it counts its best eggs: the
    lifetime eggs of the viable populations are a median {ratio:.1f} times their true growth factor.
    With the stable distribution the viable populations fall from {len(viable)} to {len(still_viable)}, and
    the three-year cycles from {(viable.cycle_years >= 3).sum()} to {(still_viable.cycle_years >= 3).sum()}.
""")
shift = np.nanmax(np.abs(np.subtract(*medians)))
chapter.claim("eigenvector", f"medians differ by up to {shift:.0f} d", holds=shift <= 7)

# %% [markdown]
# ## Exercises
#
# **1. The price of sleep.** How much does the Bering Sea population depend on cheap diapause? Find the
# highest `diapause_metabolism` at which the default icy year still replaces itself.

# %% tags=["solution"]
costs = sweep("coltrane", "bering", vary={"diapause_metabolism": np.linspace(0, 1, 21)}, workers=1)
affordable = costs.diapause_metabolism.where(costs.fitness_one_year >= 1).max()
chapter.say(f"It replaces itself up to $r_b$ = {affordable:.2f}; the paper uses 0.25.")

# %% [markdown]
# **2. Predators at the edge.** The paper says, without showing it, that the day to which the ice
# must stay depends on $m_0$. Show it.

# %% tags=["solution"]
risks = {"m0": [0.06, 0.07, 0.08, 0.09], "t_ice": range(0, 191, 5)}
hunted = sweep("coltrane", "bering", vary=risks, workers=1)
needed = experiments.threshold(hunted.fitness_one_year, hunted.t_ice)
days = ", ".join("never" if np.isnan(day) else f"{day:.0f}" for day in needed.values)
chapter.say(f"From $m_0$ = 0.06 to 0.09 the days are {days}. Day 0 means that no ice is needed.")
chapter.claim("gap_depends_on_mortality", days, holds=needed.max() > needed.min())

# %% [markdown]
# **3. Your own ocean.** Warm Disko Bay by 3 °C, first at the surface alone and then at depth alone.
# Which does a *C. glacialis* analog mind?

# %% tags=["solution"]
from dataclasses import replace

waters = {
    "As it is": bay,
    "warmer at the surface": replace(bay, temperature=bay.temperature + 3),
    "warmer at depth": replace(bay, deep_temperature=bay.deep_temperature + 3),
}
yearly = {name: coltrane.run("disko_phi", forcing=w).fitness_per_year for name, w in waters.items()}
chapter.say(f"""
    {"; ".join(f"{name}, {f:.2f}" for name, f in yearly.items())} eggs per egg per year. A warm surface
    speeds growth, but warm depths only burn the winter's fat.
""")

# %% [markdown]
# ## The ledger

# %% tags=["remove-input"]
chapter.ledger()

# %% [markdown]
# ## Corrections
#
# We have only the paper's text, so a slip in an equation may be the extraction's. The first four rows
# together are `coltrane.AS_PRINTED`.
#
# | Printed | As run, and here | To follow the print |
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
# | Eqs 21–22 leave out mortality | Eq 23, which includes it, is right | no effect |
# | Eq 27: $E_\mathrm{inc} = G$; capital eggs if $D > 0$ | $E_\mathrm{inc} = GS$; capital eggs while $R > 0$ | the printed units do not balance |
# | $W_a = S + R$ at maturity | The mean over adult life | read it from `coltrane.lives` |
# | Table 1: $\lambda$ per year | Per generation | no effect |
#
# ## What to conclude
#
# The paper's main results reproduce, with nothing tuned by us. One energy budget spans the life
# cycles of *Calanus* from Oregon to Greenland. The poleward limit is set by the length of the food
# season more than by temperature, and the three species of Disko Bay fall out of one trait.
#
# Take the details more lightly. The results belong to the program, and the printed equations give
# others. Fitness values depend on the time step and on a greedy search. The spawning curves are
# reproductive values, which run weeks ahead of the model's real spawning, and the three-year cycles
# are viable only under that weighting.
