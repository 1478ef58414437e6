# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Can fat alone time the winter's sleep?
#
# *Maps, Plourde & Zakardjian (2010): lipid control of dormancy*
#
# In the Gulf of St Lawrence, *Calanus finmarchicus* goes down to sleep in August, while the surface
# is still warm and fed. It comes up in March, before the bloom, from a depth that has no seasons. No
# outside signal fits both dates, and most models simply impose them.
#
# This paper tries a clock that the animal carries with it. A fifth copepodite (C5) becomes dormant
# if it is fat enough, and wakes when it has burnt that fat down to a reserve. This chapter rebuilds
# the model in its water column, redraws the paper's 8 figures and 4 tables, and asks which results
# follow from the two rules and which from choices that the paper does not print.

# %% tags=["parameters"]
lipid_allocation = 0.87  # share of C5 growth stored as lipid, in the column
lipid_threshold = 0.47  # lipid share at which half of C5 become dormant
dormant_metabolism = 0.005  # lipid burnt per unit of structure, per day
eggs = "rise"  # or "stay" or "sink"
migrants_feed = "chlorophyll_maximum"  # or "local" or "surface"

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm

from calanus import phenology
from calanus.biology import BELEHRADEK_TO_STAGE, STAGES, belehradek_days
from calanus.book import Chapter, diagrams, site_map, style, text
from calanus.models import lipid_dormancy, sweep
from calanus.models.lipid_dormancy import experiments, habitats, observations, rates, stages, waters

chapter = Chapter("lipid_dormancy")
p = lipid_dormancy.Parameters(
    lipid_allocation=lipid_allocation,
    lipid_threshold=lipid_threshold,
    dormant_metabolism=dormant_metabolism,
    eggs=eggs,
    migrants_feed=migrants_feed,
)
COLOURS = style.STAGE_COLOURS | {
    "N1–2": style.STAGE_COLOURS["N1"],
    "C5d": style.STAGE_COLOURS["dormant"],
    "C6f": style.STAGE_COLOURS["female"],
    "C6m": style.STAGE_COLOURS["male"],
}


def dates(days):
    return ", ".join(map(style.date, days))


# %% tags=["hide-input"]
fig, ax = style.panels(height=3.7)
places = {
    "Anticosti Gyre": (-66.25, 49.72),
    "Gaspé Current": (-66.2, 49.24),
    "Rimouski": (-68.6, 48.7),
}
site_map(ax, (-70.5, -58.5), (46, 51), places)
for name, place in {"Anticosti": (-63, 49.45), "Gulf of St Lawrence": (-62, 48.2)}.items():
    ax.text(*place, name, ha="center", style="italic", size=8)
chapter.figure(
    fig,
    1,
    basis="schematic",
    caption="""The paper's three stations. Our water and counts come from the Anticosti Gyre; the other
    two positions are approximate. All lie along the deep channel in which the animals overwinter.""",
    alt="A map of the Gulf of St Lawrence with three stations in its north-west.",
)

# %% [markdown]
# ## The model
#
# Each stage has a number $N$ and a biomass $B$ at every depth, and so a mean mass $m = B/N$. A stage
# grows at a rate set by temperature $T$ and food $F$, and moults as $m$ nears a critical mass $M$.
# Cold, well-fed animals moult large. Development has no clock of its own: it is the time that growth
# takes to reach $M$.
#
# A C5 also has lipid, into which it puts a fixed share, *alloc*, of its growth. When it is ready to
# moult, its lipid share $r$ decides what it becomes. The share that turns dormant (C5d) is
#
# $$
# d = \frac{y^2}{1 + y^2}, \qquad y = \max\left(0, \frac{r - 0.9\,\mathrm{thresh}}{0.1\,\mathrm{thresh}}\right)
# $$
#
# and the rest mature. A dormant animal burns lipid in proportion to its structure, whatever the
# temperature, and moults when the lipid nears half the structure. So the length of the sleep is
# settled on the day that it begins. For a C5 that is 60 % lipid:

# %%
lipid_share = 0.6
sleepers = rates.dormant_share(lipid_share, p)
lipid_per_structure = lipid_share / (1 - lipid_share)
days_asleep = (lipid_per_structure - p.residual_lipid) / p.dormant_metabolism

# %% tags=["hide-input"]
chapter.say(f"{sleepers:.0%} become dormant, with fuel for {days_asleep:.0f} days.")
fig, ax = style.panels(height=2.3)
diagrams.canvas(ax, 10, 3)
nodes = {
    "egg": (0.6, 2.5, "Eggs,\nN1–2"),
    "C2": (3.2, 2.5, "N3 to C4\ngrow and moult"),
    "C5": (6.1, 2.5, "C5\nstores lipid"),
    "C5d": (8.9, 0.5, "Dormant C5\nburns lipid at 200 m"),
    "C6f": (3.2, 0.5, "Adults\nfemales grow, then spawn"),
}
boxes = {key: diagrams.box(ax, *node, COLOURS[key]) for key, node in nodes.items()}
for start, end, label in [
    ("egg", "C2", ""),
    ("C2", "C5", ""),
    ("C5", "C5d", "fat: share d"),
    ("C5", "C6f", "lean: share 1 − d"),
    ("C5d", "C6f", "lipid runs low"),
    ("C6f", "egg", "lay eggs, and eat them"),
]:
    diagrams.arrow(ax, boxes[start], boxes[end], label)
chapter.figure(
    fig,
    "life_cycle",
    basis="schematic",
    caption="The life cycle. Neither way into nor out of dormancy refers to the date or the light.",
    alt="A loop from eggs through growing stages to C5, which lead to adults directly or through dormancy.",
)

# %% tags=["hide-input"]
# fmt: off
equations = [
    ("", "State of stage $i$", r"$N_i$, $B_i$, $m_i = B_i/N_i$; for C5 and C5d, $B = B_S + B_L$"),
    ("1, 9", "Eggs", r"gain $R\,B_{C6f}$ in carbon, at 0.23 µg each"),
    ("2, 3", "Biomass", r"$\partial_t B_i = t_{i-1} B_{i-1} + (g_i - t_i - k_i) B_i + \partial_z (w_i B_i)$"),
    ("10", "Number", r"$\partial_t N_i = t_{i-1} N_{i-1} - (t_i + k_i) N_i + \partial_z (w_i N_i)$"),
    ("4, 5", "C5", r"$B_L$ gains $\mathrm{alloc} \cdot g B$; $B_S$ gains the rest, and all of C4"),
    ("6, 7", "C5d", r"gains the share $d$ of moulting C5; $B_L$ loses $g_{C5d} B_S$"),
    ("8, 11", "Each sex", r"gains $\frac12 [(1 - d)\,t_{C5} B_{C5} + t_{C5d} B_{C5d}]$, and likewise $N$"),
    ("12", "Moulting mass", r"$M = (a_1 + a_2 T)(1 - a_3 e^{-a_4 F'})$, $F' = \max(0, F - 5)$"),
    ("13", "Growth", r"$g = (a_5 + a_6 T)(1 - e^{-a_7 F'})\,g_m$"),
    ("13.3", "Room to grow", r"$g_m = 1 - [(m - M)/0.1M]^2$ from $M$ to $1.1M$; 1 below, 0 above"),
    ("14, 15", "Females", r"$R = P (1 - g_m)$, $g = P g_m$, $P = a_8 e^{a_9 T} (1 - e^{-a_4 F'})$"),
    ("16.1", "Moulting, unfed", r"$t = (T + 9.11)^{2.05}/a_{10}$ per day, above 0 °C"),
    ("16.2", "Moulting, fed", r"$t = x^3/(1 + x^3)$ per hour, $x = \max(0, m - 0.9M)/0.2M$"),
    ("16.3", "Waking", r"the same, $x = \max(0, 1.1M - m)/0.2M$, $M = 1.5 B_S/N$"),
    ("17", "Dormant share", "$d$, as above"),
    ("18", "Cannibalism", r"$k = a_{11} + a_{12} N_{C6f}$ from 2,000 females m⁻²; 0.5 below"),
    ("19.1", "Target at hour $h$", r"$z_i = z_\mathrm{night} + \frac12 (100 - z_\mathrm{night}) [1 - \tanh (3 \cos \frac{2\pi (h + 4)}{24})]$"),
    ("19", "Upward speed", r"$w = \pm w_X \tanh [a_{13} (z - z_i)]$, sometimes minus near $z_i$"),
]
# fmt: on
chapter.table(
    pd.DataFrame(equations, columns=["Eq", "For", "As we run it"]),
    1,
    basis="exact",
    caption="""The equations, with the corrections listed at the end. $t$ is transfer to the next stage,
    $k$ mortality and $z$ depth. $F$ is in µg C l⁻¹.""",
)
constants = p.stage_table().map(text.number)
for cell in stages.INFERRED:
    constants.loc[cell] += "†"
constants.loc[["C4", "C5", "C6f"], "depth"] = "to 100"
constants.loc[["C5d", "C6m"], "depth"] += "‡"
constants.columns = [*(f"$a_{{{i}}}$" for i in (1, 2, 3, 5, 6, 7, 10)), "$k$", "$w_X$", "$z_i$"]
chapter.table(
    constants.reset_index(names="Stage"),
    2,
    basis="exact",
    caption="""Constants of each stage. $a_1$ is in µg C, $a_5$ and $k$ per day, $w_X$ in m h⁻¹ and $z_i$
    in m; C4, C5 and females migrate from the chlorophyll maximum. Our copy of this table is scrambled:
    † marks a cell that we inferred, and ‡ the middle of a printed range. We leave out the females'
    $a_5$ to $a_7$, since Eq 15 sets their growth.""",
)
declared = p.declarations()
chapter.parameter_table(
    p,
    "parameters",
    names=[name for name, d in declared.items() if not d.cases or "column" in d.cases],
    caption="The rest of Table 2, and the set-up of the water column.",
)

# %% [markdown]
# ## A cohort in a box
#
# Does growth alone give the right development? Put 100 eggs in constant water, with no deaths, and
# time them through the nauplii (N1 to N6) and copepodites (C1 to C5) to the adult female (C6f). We take
# a stage as reached when half the cohort has reached it.

# %%
boxes = {t: lipid_dormancy.run("box", T=t, F=350, alloc=0) for t in (4, 8, 12)}

# %% tags=["hide-input"]
fig, axes = style.panels(3, 1, height=6.6, height_ratios=[1.5, 1, 1.2])
timed, temperatures = [*STAGES[3:12], "C6f"], np.linspace(2, 14, 49)
for stage, constant in zip(timed, BELEHRADEK_TO_STAGE[3:], strict=True):
    axes[0].plot(temperatures, belehradek_days(constant, temperatures), color=COLOURS[stage], lw=1)
    ours = [box.median_day.sel(stage=stage) for box in boxes.values()]
    axes[0].plot(list(boxes), ours, "x", color=COLOURS[stage], ms=6, mew=1.5)
axes[0].set(xlabel="Temperature (°C)", ylabel="Days from spawning", yscale="log")
style.plain_log(axes[0].yaxis, [3, 10, 30, 100])
at_8 = boxes[8].sel(time=slice(0, 50)).drop_sel(stage=["C5d", "C6m"])
reached = np.cumsum(at_8.arriving, axis=0) / 24 / 100
reached.loc[:, "egg"], reached.loc[:, "C6f"] = np.nan, 2 * reached.sel(stage="C6f")
mass = at_8.carbon / at_8.number.where(at_8.number > 25)
for stage in at_8.stage.values:
    axes[1].plot(at_8.time, reached.sel(stage=stage), color=COLOURS[stage], label=stage)
    axes[2].plot(at_8.time, mass.sel(stage=stage), color=COLOURS[stage], lw=2)
axes[1].set(xlabel="Time (d)", ylabel="Share that has\nreached the stage", xlim=(0, 50))
axes[2].set(xlabel="Time (d)", ylabel="Mass (µg C)", yscale="log", xlim=(0, 50))
style.plain_log(axes[2].yaxis, [0.3, 3, 30, 300])
fig.legend(loc="outside right center")
style.letter(axes, ["Development time", "Moulting at 8 °C", "Mass at 8 °C"])
chapter.figure(
    fig,
    2,
    basis="exact",
    caption="""Development with ample food. In (A), curves are the laboratory fits of Campbell et al.
    (2001) and crosses the model. From C1 on, nine in ten moult together. (C) leaves out
    the stragglers.""",
    alt="Model crosses lie a little below the laboratory curves. Moults are steep steps, and mass rises exponentially.",
)
rearings = pd.DataFrame(
    experiments.REARINGS, columns=["°C", "Food (µg C l⁻¹)", "Laboratory (d)", "Paper (d)"]
)
rearings["Here (d)"] = days_to_c5 = experiments.development_times()
rearings["Eq 16.2 per day (d)"] = experiments.development_times(fastest_moulting=1)
chapter.table(
    rearings,
    3,
    basis="exact",
    caption="Days from egg to C5. The first laboratory value is the middle of the printed 22–23.",
)
hourly, daily = (rearings.iloc[:, i] / rearings["Paper (d)"] - 1 for i in (4, 5))
lead = belehradek_days(BELEHRADEK_TO_STAGE[3:], 8) - boxes[8].median_day.sel(stage=timed).values
early, late = (experiments.day_of_share(at_8.arriving.sel(stage="C5"), q) for q in (0.1, 0.9))
chapter.say(f"""
    The paper gives its moulting rate no unit. Read per hour, our times are {-hourly.max():.0%} to
    {-hourly.min():.0%} shorter than its own; read per day, they are {daily.min():.0%} to
    {daily.max():.0%} longer. We use hours, which its Table 1 names as the unit of time. At 8 °C the model
    is then {lead[1]:.1f} days ahead of the laboratory by N4, and {lead[-1]:.1f} by adulthood.
""")
chapter.claim("development_times", days_to_c5)
chapter.claim("laboratory_times", days_to_c5)
chapter.claim("stage_times", boxes[8].median_day.sel(stage=timed))
chapter.claim("synchrony", f"{late - early:.1f} d", holds=late - early < 2)
c4_c5 = p.stage_table().loc[["C4", "C5"]].to_records()
chapter.claim(
    "food_cut", 100 * (1 - rates.moulting_mass(8, 0, c4_c5, p) / (c4_c5.a1 + 8 * c4_c5.a2))
)
chapter.claim("body_lengths", p.stage_table().speed["C5"] / 3.6 / 2.6)  # a C5 is 2.6 mm long

# %% [markdown]
# Now give the box a season, and let the C5 store lipid. The paper draws its forcing but gives no
# formula, so the temperature is built from its words and the food is our guess.
# Agreement here is therefore tuned.

# %%
cohort = lipid_dormancy.run("cohort")  # alloc = 0.8, thresh = 0.5

# %% tags=["hide-input"]
season = waters.schematic_season(lipid_dormancy.CASES["cohort"].parameters)
shown = cohort.isel(time=slice(None, None, 6))
fig, axes = style.panels(3, 1, height=5.6, sharex=True, height_ratios=[1, 1.3, 1.3])
axes[0].plot(season.day, season.temperature, color=style.TEMPERATURE)
axes[0].set_ylabel("°C", color=style.TEMPERATURE)
larder = axes[0].twinx()
larder.plot(season.day, p.carbon_per_chlorophyll * season.chlorophyll, "--", color=style.FOOD)
larder.set_ylabel("µg C l⁻¹", color=style.FOOD)
larder.set(ylim=(0, None))
larder.spines.right.set_visible(True)
for stage in shown.stage.values[:-1]:
    width = 2.8 if stage == "C5d" else 1.1
    axes[1].plot(shown.time, shown.number.sel(stage=stage), c=COLOURS[stage], lw=width, label=stage)
axes[1].set(ylabel="Animals")
fig.legend(loc="outside right center")
c5, asleep = shown.sel(stage=["C5", "C5d"]).sum("stage"), shown.sel(stage="C5d")
waking_mass = 1.5 * (asleep.carbon - asleep.lipid) / asleep.number.where(asleep.number > 0.5)
axes[2].plot(c5.time, c5.carbon / c5.number.where(c5.number > 0.5), c=style.INK, label="all C5")
axes[2].plot(c5.time, shown.moulting_mass.sel(stage="C5"), ":", c=COLOURS["C5"], label="M of C5")
axes[2].plot(c5.time, waking_mass, "--", color=COLOURS["C5d"], label="M of C5d")
axes[2].set(ylabel="Mass (µg C)", ylim=(0, None))
axes[2].legend(loc="lower left")
style.month_axis(axes[2])
style.letter(axes, ["Temperature (solid) and food (dashed)", "The cohort", "Mass of C5"])
chapter.figure(
    fig,
    3,
    basis="reconstruction",
    caption="""One generation from 100 eggs. C5 grow up to one critical mass, fall asleep, and shrink to
    the other. As in the paper they wake in autumn, far too soon.""",
    alt="Stages succeed each other in spring. Most C5 are dormant from June to October, losing mass steadily.",
)
ours = 100 * cohort.dormant_share.item(), cohort.entry_day.item(), cohort.dormancy_length.item()
chapter.say(f"""
    Here {ours[0]:.0f} % become dormant, on day {ours[1]:.0f}, for {ours[2]:.0f} days. The paper has
    58.2 %, day 174 and 120 days. Could another food curve give all three?
""")
for key, value in zip(["cohort_share", "cohort_entry", "cohort_length"], ours, strict=True):
    chapter.claim(key, value)

# %% tags=["hide-input"]
readings = experiments.cohort_readings()
fig, axes = style.panels(1, 2, height=2.9, sharex=True)
units = {24: "per hour", 4: "4 per day", 1: "per day"}
for unit, rows in readings.groupby("fastest_moulting", sort=False):
    rows = rows.sort_values("share")
    axes[0].plot(rows.share, rows.to_median, "o-", lw=0.8, label=units[unit])
    axes[1].plot(rows.share, rows.entry, "o")
for ax, printed in zip(axes, [120, 174], strict=True):
    ax.plot(58.2, printed, "*", color=style.INK, ms=12, label="paper")
    ax.set(xlabel="Share that becomes dormant (%)")
axes[0].set(ylabel="Days")
axes[1].set(ylabel="Day of the year")
axes[0].legend()
style.letter(axes, ["Length of dormancy", "Entry"])
chapter.figure(
    fig,
    "cohort_readings",
    basis="reconstruction",
    caption=f"""{len(readings)} versions of Figure 3, with different food and three units for the
    moulting rate. For each unit the points in (A) fall on one curve, which misses the paper's.""",
    alt="Length of dormancy rises with the dormant share along three curves, all below the paper's point.",
)
near = readings[(abs(readings.share / 58.2 - 1) <= 0.1) & (abs(readings.entry - 174) <= 7)]
all_three = near[abs(near.to_median - 120) <= 7]
chapter.say(f"""
    None that we tried. One number, the lipid share at the moult, sets both how many sleep and for how
    long, so food only moves a cohort along a curve.
    The {len(near)} versions with about the right share and day sleep for
    {near.to_median.max():.0f} days at most. One reading comes close: if the 120 days run to the *last*
    waking and not the median, they reach {near.to_last.max():.0f}. That needs a moulting rate of
    {units[near.fastest_moulting[near.to_last.idxmax()]]}, which the paper does not suggest.
""")
chapter.claim("cohort_together", f"{len(all_three)} of {len(readings)}", holds=len(all_three) > 0)

# %% [markdown]
# ## A population in the water column
#
# The full model has 300 m of water in 5 m cells, and takes 5-minute steps for two years. Young stages
# keep near 5 m. C4, C5 and females spend the day at 100 m and rise to feed and spawn at night. We could
# not find the paper's profiles for 1999 and 2000, so we repeat a mean year from the same station.


# %% tags=["hide-input"]
def draw_water(axes, water):
    day, depth = np.arange(730) + 0.5, habitats.DEPTHS
    temperature = np.resize(water.temperature, (730, 60)).T
    chlorophyll = np.resize(water.food, (730, 60)).T / p.carbon_per_chlorophyll
    every = slice(None, None, 3)
    warmth = axes[0].pcolormesh(
        day[every], depth, temperature[:, every], cmap=style.THERMAL, vmin=-1, vmax=14
    )
    axes[0].contour(day[every], depth, temperature[:, every], [2], colors="white", linewidths=0.8)
    green = axes[1].pcolormesh(
        day[every],
        depth[:16],
        chlorophyll[:16, every].clip(0.1),
        cmap=style.ALGAE,
        norm=LogNorm(0.1, 20),
    )
    axes[1].plot(day, np.resize(depth[water.richest_cell], 730), color=style.INK, lw=0.8)
    for ax, mesh, unit, floor in (axes[0], warmth, "°C", 300), (axes[1], green, "mg m⁻³", 80):
        mesh.set_rasterized(True)
        ax.figure.colorbar(mesh, label=unit, format="%g", pad=0.01, aspect=10)
        ax.set(ylabel="Depth (m)", ylim=(floor, 0))
        style.month_axis(ax, years=2)


water = habitats.water_column(p)
fig, axes = style.panels(2, 1, height=4)
draw_water(axes, water)
style.letter(
    axes, ["Temperature, with the 2 °C isotherm", "Chlorophyll, with the depth of its maximum"]
)
chapter.figure(
    fig,
    4,
    basis="substitute",
    caption="""The mean year at the Anticosti Gyre, twice. A cold layer lasts all summer under a thin
    warm lid, and the migrants cross it every day.""",
    alt="Depth and time sections: warm water only in the top 20 m in summer, and chlorophyll in the top 40 m.",
)
AUGUST = slice(212, 243)
august_temperature = water.migrants_temperature[AUGUST].mean()
chapter.claim("august_temperature", [august_temperature] * 2)

# %%
column = lipid_dormancy.run("column", p)
august_day = experiments.one_day(p, day=230)

# %% tags=["hide-input"]
groups = {
    "Eggs to C3": list(stages.NAMES[: stages.C4]),
    "C4, active C5 and adults": ["C4", "C5", "C6f", "C6m"],
    "Dormant C5": ["C5d"],
}
fig, axes = style.panels(3, 2, height=5.6, sharey="row", sharex="col", width_ratios=[1, 2.2])
nights = experiments.year_of(column, 1).concentration[::2]
look = {"norm": LogNorm(0.1, 1e4), "cmap": style.DEPTH, "rasterized": True}
for row, members, floor in zip(axes, groups.values(), [100, 250, 250], strict=True):
    for ax, x, field in (row[0], august_day.hour, august_day), (row[1], nights.time - 365, nights):
        density = field.sel(stage=members, depth=slice(0, floor)).sum("stage")
        mesh = ax.pcolormesh(x, density.depth, density.where(density > 0.1).T, **look)
    row[0].set(ylabel="Depth (m)", ylim=(floor, 0))
axes[2, 0].set(xlabel=f"Hour, on {style.date(230)}", xticks=range(0, 25, 6), xlim=(0, 24))
axes[2, 1].set(xlabel="Midnights of the second year")
style.month_axis(axes[2, 1])
fig.colorbar(mesh, ax=axes, label="Animals m⁻³", format="%g", shrink=0.6, pad=0.02)
style.letter(axes, [title for name in groups for title in (name, "")])
chapter.figure(
    fig,
    "time_depth",
    basis="substitute",
    caption="""Where the animals are, through a day of the first summer and through the second year.
    Migrants are too slow to follow their target: most reach neither the surface nor 100 m. The thin
    bands at 100 m are males. (E) catches a batch of new sleepers on its way down, and each streak in
    (F) is such a batch.""",
    alt="Young stages stay in the top 80 m, older ones rise and fall daily, and dormant ones form a band at 200 m.",
)
migrants = august_day.sel(stage="C5")
mean_depth = ((migrants * migrants.depth).sum("depth") / migrants.sum("depth")).values
chapter.say(f"""
    At the speeds of Table 2, C5 rise only to {mean_depth.min():.0f} m, at {mean_depth.argmin() % 24:02d}:00, and
    sink to {mean_depth.max():.0f} m. They would miss most of their food. Our base run therefore feeds them
    on the water of the chlorophyll maximum, wherever they are. It also lets eggs rise. **We picked these
    two choices because they sustain the stock, so its abundances are tuned.** A table below shows the others.
""")


# %% tags=["hide-input"]
def draw_observed(ax, quantity, unit=1):
    months = observations.monthly().loc[quantity]
    days, means, spreads = np.tile(months[["day", "mean", "sd"]].T, 2)
    days[len(months) :] += 365
    look = {"color": style.OBSERVED, "mfc": "white", "elinewidth": 0.7}
    ax.errorbar(days, means / unit, spreads / unit, fmt="o", label="observed", **look)
    style.month_axis(ax, years=2)


seen = observations.as_sampled(column)
fig, axes = style.panels(3, 1, height=5.6)
for ax, name, colour in zip(axes, ["C5", "C6f", "C1_3"], ["C5", "C6f", "C3"], strict=True):
    ax.plot(seen[name] / 1000, color=COLOURS[colour], label="model")
    draw_observed(ax, name, 1000)
    ax.set(ylabel="Thousands m⁻²", ylim=(0, 1.08 * ax.get_ylim()[1]))
axes[0].plot(seen.C5d / 1000, "--", color=COLOURS["C5d"], label="dormant only")
axes[0].legend(loc="upper left", bbox_to_anchor=(0.09, 1.08))
style.letter(axes, ["C5", "Females", "C1 to C3"])
chapter.figure(
    fig,
    5,
    basis="substitute",
    caption=f"""Abundance over two years. Circles are monthly means, with one standard deviation, of
    {observations.monthly().n["C5"].sum()} samples pooled over years and drawn twice. The model builds most of its stock of C5
    by August; the sea takes until November.""",
    alt="Simulated C5 collapse each March and rebuild from July. Females peak around 1 April, and young copepodites in summer.",
)
stocks, first_year = column.winter_stock.values, seen.iloc[:365]
female_peaks = seen.C6f.to_numpy().reshape(2, 365)[:, :182].argmax(axis=1)
counted_females = observations.monthly().loc["C6f"].set_index("day")["mean"]
august = observations.beside_observed(seen, ["C5"]).query("month == 8")
august_c5, august_counted = august.simulated.mean(), august["mean"].mean()
chapter.say(f"""
    The years end with {stocks[0]:,.0f} and {stocks[1]:,.0f} dormant C5 m⁻², where the paper's two differ
    by under a tenth. We share two faults that it admits. Females peak on {style.date(female_peaks[0])}, weeks
    before the nets find most, and August has {august_c5:,.0f} C5 m⁻² where {august_counted:,.0f} were counted.
""")
chapter.claim("steady_stock", stocks, holds=abs(stocks[1] - stocks[0]) < 0.1 * stocks[0])
chapter.claim(
    "female_peak", dates(female_peaks), holds=all((female_peaks >= 76) & (female_peaks < 134))
)
chapter.claim(
    "counted_female_peak",
    dates([counted_females.idxmax()]),
    holds=120 <= counted_females.idxmax() < 151,
)
young_peak = first_year.C1_3.max()
chapter.claim("young_peak", young_peak, holds=15_000 <= young_peak <= 37_500)
chapter.claim("young_peak_day", first_year.C1_3.idxmax())
chapter.claim("summer_c5", [august_c5, august_counted], holds=august_c5 > august_counted)
autumn_share = (seen.C5d / seen.C5)[seen.index % 365 >= 243].min()
chapter.claim("mostly_dormant", f"at least {autumn_share:.0%}", holds=autumn_share > 0.5)

# %% [markdown]
# Nothing was fitted to the animals' carbon and lipid, so these are the better test.

# %% tags=["hide-input"]
fig, axes = style.panels(2, 1, height=4.2)
condition = {"c5_carbon_ug": "µg C", "c5_lipid_fraction": "Share of carbon"}
for ax, (name, label) in zip(axes, condition.items(), strict=True):
    ax.plot(seen[name], color=COLOURS["C5"], label="model")
    draw_observed(ax, name)
    ax.set(ylabel=label, ylim=(0, None))
axes[0].legend(loc="lower left", ncols=2)
style.letter(axes, ["Carbon of a C5", "Lipid"])
chapter.figure(
    fig,
    6,
    basis="substitute",
    caption=f"""The mean C5, active or dormant, against monthly means of
    {observations.monthly().n["c5_carbon_ug"].sum()} samples. The line breaks where the model has fewer than
    {observations.FEWEST_WEIGHED:.0f} C5 m⁻². The slow winter decline is right, but each summer's recruits
    start with no lipid, because C4 store none.""",
    alt="Carbon and lipid rise steeply in late summer and decline through winter, close to the observations except in July.",
)
winter = observations.beside_observed(seen, list(condition)).query("month >= 10 or month <= 3")
bias = (winter.simulated - winter["mean"]).groupby(level=0).mean()
winter_fit = (winter.simulated / winter["mean"] - 1).abs().max()
sleepers = column.sel(stage="C5d", time=slice(212, 365 + 181))
sleepers = sleepers.where(sleepers.number > 0.1 * sleepers.number.max())
sleeper_mass = (sleepers.carbon / sleepers.number).to_series()
sleeper_lipid = (sleepers.lipid / sleepers.carbon).to_series()
loss = 1 - sleeper_mass.min() / sleeper_mass.max()
lightest = seen.c5_carbon_ug[(seen.index % 365 >= 151) & (seen.index % 365 < 212)].min()
lightest_seen = observations.monthly().loc["c5_carbon_ug"].query("6 <= month <= 7")["mean"].min()
chapter.say(f"""
    From October to March the model is off by {text.number(bias.c5_carbon_ug, 2)} µg C on average, and by
    {text.number(bias.c5_lipid_fraction, 2)} in lipid share. Over the winter its sleepers fall from
    {sleeper_mass.max():.0f} to {sleeper_mass.min():.0f} µg C, and from {sleeper_lipid.max():.0%} to
    {sleeper_lipid.min():.0%} lipid.
""")
chapter.claim("winter_condition", f"within {winter_fit:.0%}", holds=winter_fit <= 0.25)
chapter.claim("winter_loss", 100 * loss)
chapter.claim("winter_lipid", [100 * sleeper_lipid.max(), 100 * sleeper_lipid.min()])
chapter.claim("waking_mass", sleeper_mass.min())
chapter.claim("summer_mass", lightest_seen - lightest)

# %% [markdown]
# ## When does dormancy begin and end?
#
# A net cannot tell a dormant C5 from an active one, so the paper reads the dates from the mix of
# stages. Dormancy begins when the share of C5 rises to half its yearly maximum. It ends when adults
# pass a tenth of the population. Here are both criteria on the monthly means:

# %%
months = observations.monthly().reset_index()
counts = months.pivot(index="day", columns="quantity", values="mean")
counts = counts[["C1", "C2", "C3", "C4", "C5", "C6f", "C6m"]].dropna()
everyone, adults = counts.sum(axis=1), counts.C6f + counts.C6m
onset = phenology.dormancy_onset_day(counts.index, counts.C5, everyone)
emergence = phenology.emergence_day(counts.index, adults, everyone)

# %% tags=["hide-input"]
chapter.say(f"""
    They pick the samples around {style.date(onset)} and {style.date(emergence)}. To compare single years
    the model needs two that differ, so we sketch them. This is a **reconstruction, not data**: the mean
    year, scaled to the blooms that the paper describes and warmed by each year's regional anomaly.
""")
sketched = p.changed(water="reconstruction")
two_years = lipid_dormancy.run("column", sketched)
PRINTED_ENTRY = [(224, 272, 304), (230, 278, 322)]
PRINTED_SHARES, PRINTED_EXIT = [(69, 8, 23), (57, 38, 5)], [71, 65]
fig, axes = style.panels(3, 1, height=5.4)
draw_water(axes, habitats.water_column(sketched))
for result, line, name in (column, ":", "mean year"), (two_years, "-", "reconstruction"):
    for flow, sign in (result.entering_dormancy, 1), (result.leaving_dormancy, -1):
        weekly = sign * flow.rolling(time=7, center=True).mean()
        label = name if sign > 0 else None
        axes[2].plot(flow.time, weekly, line, color=COLOURS["C5d"], lw=1.1, label=label)
printed_days = np.column_stack([PRINTED_EXIT, PRINTED_ENTRY]) + np.array([[0], [365]])
axes[2].plot(printed_days.ravel(), np.zeros(8), "D", color=style.VERMILION, label="paper's peaks")
axes[2].set(ylabel="Animals m⁻² d⁻¹")
style.month_axis(axes[2], years=2)
fig.legend(loc="outside lower center", ncols=3)
style.letter(
    axes, ["Temperature", "Chlorophyll", "Entry into dormancy (up) and exit (down), weekly means"]
)
chapter.figure(
    fig,
    "two_years",
    basis="reconstruction",
    caption="Our sketch of 1999 and 2000. Exit is one sharp event each spring, while entry comes in pulses.",
    alt="A strong spring bloom in 1999 and a weak one in 2000, above flows with one spring dip and several autumn peaks.",
)

# %% tags=["hide-input"]
observed = observations.dormancy_dates()
calendar_onset = observed.onset - (observed.index == 2000)  # a leap year
years = [[experiments.year_of(result, i) for i in (0, 1)] for result in (column, two_years)]
pulses = [[experiments.entry_pulses(year) for year in pair] for pair in years]
exits = [[year.leaving_dormancy.values.argmax() for year in pair] for pair in years]
onsets, emergences = [], []
for i, year in enumerate(observed.index):
    for n in range(3):
        peaks = [(PRINTED_ENTRY[i][n], PRINTED_SHARES[i][n]), *(each[i].loc[n] for each in pulses)]
        cells = [f"{style.date(day)} ({share:.0f} %)" if share > 0 else "–" for day, share in peaks]
        onsets.append(
            [f"Entry {n + 1}, {year}", "" if n else style.date(calendar_onset[year]), *cells]
        )
    days = observed.emergence[year], PRINTED_EXIT[i], exits[0][i], exits[1][i]
    emergences.append([f"Exit, {year}", *map(style.date, days)])
heads = ["Event", "Observed", "Paper's model", "Here, mean year", "Here, reconstruction"]
chapter.table(
    pd.DataFrame(onsets + emergences, columns=heads),
    4,
    basis="substitute",
    caption="""Dates of dormancy. Observed dates come from the two criteria, applied to the samples whose
    year we know. Model dates are peaks of flow, with each pulse's share of the year's entries. The paper
    calls its pulses generations; ours are the three most prominent, and take in any smaller ones.""",
)
first_exits = [experiments.day_of_share(year.leaving_dormancy, 1e-4) % 365 for year in years[1]]
first_pulse = pulses[0][0].day[0]
chapter.say(f"""
    The first pulse falls on {style.date(first_pulse)} of the first mean year, near both the paper's date
    and the observed one. The later pulses and their shares are another matter. Ours come too close together
    to be generations: a stage has one mean mass at each depth, so it fills up and moults in batches.

    The first exit needs no forcing at all: it follows from the starting mass and the rate of burning. It *begins* on
    {style.date(first_exits[0])} and peaks on {style.date(exits[1][0])}, so the paper's date, which it calls
    the peak, looks like the beginning.
""")
chapter.claim("observed_onset", observed.onset + 0.5)
chapter.claim("observed_emergence", observed.emergence + 0.5)
chapter.claim("exit_1999", exits[1][0] + 1)
chapter.claim("exit_begins", dates(first_exits), holds=all(59 <= day < 90 for day in first_exits))
chapter.claim("exit_2000", exits[1][1] + 1)
chapter.claim("first_entry", [year.day[0] + 1 for year in pulses[1]])
chapter.claim("later_entries", [year.day[1:] + 1 for year in pulses[1]])
chapter.claim("entry_shares", [year.share for year in pulses[1]])
first_shares = [year.share[0] for year in pulses[1]]
chapter.claim(
    "first_pulse_leads", first_shares, holds=all(y.share[0] == y.share.max() for y in pulses[1])
)

# %% [markdown]
# ### What hangs on the unstated choices?
#
# Each row below answers one open question differently, on the mean year.

# %% tags=["hide-input"]
variants = experiments.alternatives(p, experiments.CHOICES)
variants = pd.concat([pd.DataFrame({"Base run": experiments.outline(column)}).T, variants])
entries = variants[["first_entry", "second_entry", "third_entry"]]
chapter.table(
    pd.DataFrame({
        "Change": variants.index,
        "Pulses of entry, year 1": [dates(row.dropna()) for _, row in entries.iterrows()],
        "Exit, year 2": variants.exit.map(style.date),
        "Stock, year 1": variants.first_stock.map("{:,.0f}".format),
        "Stock, year 2": variants.second_stock.map("{:,.0f}".format),
    }),
    "choices",
    basis="substitute",
    caption=f"""Other readings of the paper. Stocks are dormant C5 m⁻² at the year's end, from a start of
    {p.initial_stock:,.0f}. The paper's pulses are on {dates(PRINTED_ENTRY[0])}.""",
)  # fmt: skip
misses = (entries - np.array(PRINTED_ENTRY[0])).abs()
worst = misses.max(axis=1, skipna=False).fillna(np.inf)
nearest = variants.loc[worst.idxmin()]
chapter.say(f"""
    The final stock runs from {variants.second_stock.min():,.0f} to {variants.second_stock.max():,.0f}, so
    the paper's words do not settle whether the population thrives. The first pulse is steadier:
    {(misses.first_entry <= 7).sum()} of the {len(variants)} runs put it within a week of the paper's. Feeding on
    the surrounding water at Table 2's speeds moves it to {style.date(entries.first_entry.iloc[3])}, which
    rules that reading out. For all three pulses the nearest run is "{worst.idxmin().lower()}", whose worst
    miss is {worst.min():.0f} days. But its stock goes from {nearest.first_stock:,.0f} to {nearest.second_stock:,.0f}
    in a year, where the paper's is steady. No reading that we tried gives both the dates and the stock.
""")

# %% [markdown]
# ## Can the counts find the two lipid parameters?
#
# The authors chose *alloc* and *thresh* to minimise the product of the stages' root mean square
# (RMS) deviations from the counts. We repeat that over their whole range, with 20-minute steps, for C1
# to C5 and females. Beside it we try an objective of our own: the typical *factor* by which simulated and
# observed monthly means differ, after adding 100 m⁻² to both so that zeros can be compared.

# %%
surface = experiments.surface(
    p,
    allocations=np.linspace(0.5, 1, 11),
    thresholds=[0.1, 0.3, 0.4, 0.5, 0.6, 0.7, 0.9],
)
empty_ocean = observations.misfits(0 * seen)

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=3.5, sharey=True)
objectives = {"product": "log₁₀ of the product", "factor": "Typical factor"}
best = {}
for ax, (name, label) in zip(axes, objectives.items(), strict=True):
    score = surface[name]
    mesh = ax.pcolormesh(score.thresh, score.alloc, score, cmap=style.AMOUNT.reversed())
    fig.colorbar(mesh, label=f"{label} (empty ocean: {empty_ocean[name]:.2f})", location="bottom")
    best[name] = score.to_series().idxmin()
    ax.plot(*best[name][::-1], "o", color=style.INK, mfc="white", ms=7, label="best here")
    ax.plot(0.47, 0.87, "*", color=style.VERMILION, mec="white", ms=13, label="paper")
    ax.set(xlabel="thresh")
axes[0].set(ylabel="alloc")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
style.letter(axes, ["The paper's objective", "Ours: the typical factor"])
chapter.figure(
    fig,
    "objectives",
    basis="substitute",
    caption="""Misfit over the two parameters; yellow is better. Where the threshold is above any lipid share
    that the animals reach, none sleeps and the surface is flat.""",
    alt="Two heat maps, each with a valley at an allocation near 0.85 that runs along all low thresholds.",
)
products, factors = surface["product"], surface.factor
valley = factors.sel(alloc=best["factor"][0], thresh=slice(0, 0.5))
chapter.say(f"""
    The paper's objective is least, {products.min():.2f}, at *alloc* = {best["product"][0]:.2f} and
    *thresh* = {best["product"][1]:.1f}. But it has a flaw. An ocean with no copepods scores
    {empty_ocean["product"]:.2f}, and {(products < empty_ocean["product"]).sum().item() or "none"} of the
    {products.size} runs do better. A peak in the wrong month is charged twice, once where it is and once where it
    should be, so it is cheaper to have no peak. A factor charges heavily for absence. By that measure the empty
    ocean is out by a factor of {empty_ocean["factor"]:.0f}, and the runs by {factors.min():.1f} to {factors.max():.1f}.

    The factor is least at *alloc* = {best["factor"][0]:.2f} and *thresh* = {best["factor"][1]:.1f}. But any
    threshold up to 0.5 gives {valley.min():.1f} to {valley.max():.1f} there, so the counts hardly constrain
    it. And we picked our base run at the paper's values, so finding them again is weak evidence.
    The slider shows why the allocation matters: it sets the day of waking.
""")
chapter.claim("best_allocation", best["product"][0])
chapter.claim("best_threshold", best["product"][1])
chapter.claim(
    "objective",
    f"best run {products.min():.2f}, empty ocean {empty_ocean['product']:.2f}",
    holds=products.min() < empty_ocean["product"],
)


# %% tags=["hide-input"]
def draw_stock(allocation):
    fig, ax = style.panels(height=2.4)
    stock = surface.dormant.sel(thresh=0.4, alloc=slice(0.69, 1)) / 1000
    ax.plot(stock.sel(alloc=allocation), color=COLOURS["C5d"], label="dormant, with thresh = 0.4")
    draw_observed(ax, "C5", 1000)
    ax.set(ylabel="C5 (thousands m⁻²)", ylim=(0, max(40, 1.2 * stock.max().item())))
    ax.legend(loc="upper left", ncols=2)
    return fig


chapter.slider(
    draw_stock,
    surface.alloc.values[4:],
    label="Share of growth stored as lipid",
    shown_as="{:.2f}",
    alt="Dormant C5 over two years, against the observed C5.",
)

# %% [markdown]
# The paper makes the same point by changing five parameters by a tenth each way.

# %% tags=["hide-input"]
changes = experiments.sensitivity(p, column)
deviation = changes.deviation.unstack().loc[list(experiments.SENSITIVE)]
fig, ax = style.panels(height=2.7)
for percent, offset, colour in (-10, -0.19, style.BLUE), (10, 0.19, style.ORANGE):
    label = f"{percent:+} %".replace("-", "−")
    ax.barh(np.arange(5) + offset, deviation[percent], 0.36, color=colour, label=label)
ax.set(yticks=range(5), yticklabels=deviation.index, ylim=(4.6, -0.6))
ax.set(xlabel="RMS deviation of dormant C5 from the base run, over their mean")
ax.legend(loc="lower right")
chapter.figure(
    fig,
    7,
    basis="substitute",
    caption="""Sensitivity of the dormant stock. Early mortality is all of Eq 18. The allocation matters
    most, and the threshold least.""",
    alt="Paired bars for five parameters: longest for allocation to lipid, shortest for the threshold.",
)
rank = deviation.mean(axis=1).sort_values(ascending=False)
less, more = changes.loc["Allocation to lipid"].itertuples()
slower, faster = changes.exit["Dormant metabolism"]
base_exit, base_stock = exits[0][1], max(stocks[1], 1)
chapter.say(f"""
    With a tenth less going to lipid the second exit moves from {style.date(base_exit)} to
    {style.date(less.exit)}; with a tenth more, to {style.date(more.exit)}. A clock this touchy would need
    the real animal to hold its allocation within a few per cent. The final stocks are
    {less.second_stock / base_stock:.2f} and {more.second_stock / base_stock:.2f} times the base run's.
""")
top_two = list(rank.index[:2])
chapter.claim(
    "most_sensitive",
    ", ".join(top_two).lower(),
    holds=top_two == ["Allocation to lipid", "Dormant metabolism"],
)
mortalities = rank[["Female mortality", "Early mortality"]]
chapter.claim("mortality_order", mortalities, holds=mortalities.iloc[0] > mortalities.iloc[1])
chapter.claim(
    "more_lipid_exit", f"{more.exit - base_exit:.0f} d later", holds=more.exit - base_exit >= 60
)
chapter.claim(
    "more_lipid_stock", more.second_stock / base_stock, holds=more.second_stock > 2 * base_stock
)
chapter.claim(
    "less_lipid",
    f"exit {style.date(less.exit)}, stock × {less.second_stock / base_stock:.2f}",
    holds=less.exit < 59 and less.second_stock < stocks[1] / 2,
)
chapter.claim(
    "metabolism_exit", dates([faster, base_exit, slower]), holds=faster < base_exit < slower
)

# %% [markdown]
# ## Warmer water, smaller animals
#
# Eq 12 alone predicts the size of the overwintering C5 in any water. The paper maps it over the Gulf
# with an ocean model and compares it with unpublished measurements. We have neither, and draw the
# relation itself.

# %% tags=["hide-input"]
upper = habitats.DEPTHS < 100
gyre_august = water.temperature[AUGUST, upper].mean(), water.food[AUGUST].max(axis=1).mean()
warmth, food = np.linspace(0, 10, 41), np.linspace(0, 200, 41)
fig, axes = style.panels(1, 2, height=3.1)
masses = experiments.november_mass(warmth, food[:, None], p)
fig.colorbar(axes[0].contourf(warmth, food, masses, 10, cmap=style.AMOUNT))
axes[0].plot(*gyre_august, "o", color=style.VERMILION, mec="white", ms=7)
axes[0].annotate("Anticosti Gyre", gyre_august, (6, 4), textcoords="offset points", size=8)
axes[0].set(xlabel="Mean August temperature, 0–100 m (°C)", ylabel="Highest food (µg C l⁻¹)")
warmth, limit = np.linspace(0, 22, 89), lipid_dormancy.VALID_TEMPERATURES[1]
for level, line in (200, "-"), (25, "--"):
    curve = experiments.november_mass(warmth, level, p)
    axes[1].plot(warmth, curve, line, color=COLOURS["C5"], label=f"{level} µg C l⁻¹")
november = observations.monthly().loc["c5_carbon_ug"].query("month == 11").iloc[0]
look = {"color": style.OBSERVED, "mfc": "white", "elinewidth": 0.7, "label": "observed"}
axes[1].errorbar(gyre_august[0], november["mean"], november.sd, fmt="o", **look)
axes[1].axvspan(limit, 22, color=style.PALE, zorder=0, gid="decoration")
axes[1].text((limit + 22) / 2, 60, "not\nvalid", ha="center", size=8)
axes[1].set(xlabel="Temperature (°C)", ylabel="µg C", xlim=(0, 22), ylim=(0, 330))
axes[1].legend(loc="upper center")
style.letter(axes, ["A C5 in November (µg C)", "At two levels of food"])
chapter.figure(
    fig,
    8,
    basis="schematic",
    caption="""A C5 that fell asleep in August with 60 % lipid, three months on. The paper's regions are
    missing, but the sign is plain: warmer or poorer water makes a smaller animal. The circle in (B)
    is the mean observed at the Gyre, with one standard deviation.""",
    alt="Mass falls steeply with temperature and rises with food. The Gyre's observed mass is a little above the curves.",
)
c5_row = p.stage_table().loc["C5"]
chapter.say(f"""
    For the Gyre this gives {experiments.november_mass(*gyre_august, p):.0f} µg C, against
    {november["mean"]:.0f} measured in November and December. The straight line cannot be followed far: at
    {-c5_row.a1 / c5_row.a2:.1f} °C a C5 would have no mass. We take the model as valid up to {limit:g} °C,
    where each stage still outweighs the one before. Above that the moulting masses are held, and a run
    reports its `days_too_warm`.
""")

# %% [markdown]
# ## Exercises
#
# **1. Set the alarm.** How fat must the starting stock be for its exit to peak on the paper's date,
# 13 March?

# %% tags=["solution"]
fat = np.linspace(0.46, 0.52, 4)
springs = sweep(
    "lipid_dormancy", "column", vary={"initial_lipid": fat}, years=1, time_step=20, workers=1
)
needed = np.interp(71, springs.exit_day, fat)
chapter.say(
    f"{needed:.1%} lipid, where the paper has 50 %. The four exits: {dates(springs.exit_day.values)}."
)

# %% [markdown]
# **2. No cannibals.** What holds the population down? Switch off the females' appetite for eggs.

# %% tags=["solution"]
gentle = lipid_dormancy.run("column", p, cannibalism=0, sparse_early_mortality=p.early_mortality)
chapter.say(f"""
    The stock reaches {gentle.final_stock:,.0f} m⁻², not {column.final_stock:,.0f}. Nothing else in the
    model depends on density, so without Eq 18 the stock can only grow or shrink geometrically.
""")

# %% [markdown]
# **3. A warmer Gulf.** Warm the whole column by 2 °C. Do the animals wake earlier or later, and why?

# %% tags=["solution"]
from dataclasses import replace

gyre = lipid_dormancy.anticosti_gyre()
heated = replace(gyre.profiles, temperature=gyre.profiles.temperature + 2)
warmer = lipid_dormancy.run("column", p, forcing=replace(gyre, profiles=heated))
winters = [result.leaving_dormancy.sel(time=slice(200, 564)) for result in (column, warmer)]
before, after = (style.date(experiments.day_of_share(exits, 0.5)) for exits in winters)
chapter.say(f"""
    The median exit moves from {before} to {after}. The rate of burning does not feel the warmth, so the
    change comes from the summer: when the animals fall asleep, and how fat they are.
""")

# %% [markdown]
# ## The ledger

# %% tags=["remove-input"]
chapter.ledger()

# %% [markdown]
# ## Corrections
#
# We have only the paper's text, so a slip in a table may be the extraction's.
#
# | Printed | Here | To follow the print |
# |:--|:--|:--|
# | $p_1$ is the threshold in the tables, and the allocation in the text | The text's values, as *alloc* and *thresh* | `alloc=0.47, thresh=0.87`: none becomes dormant |
# | $a_6$ of C1 is 0.14 | 0.014, in line with the other stages | `c1_growth_slope=0.14` |
# | $a_8$ is negative | Positive | spawning would be negative |
# | Eqs 16.2 and 16.3 have no unit | Per hour | `fastest_moulting=1` is per day |
# | Eq 8 has no growth term | Females grow by Eq 15 | `females_grow=False`: light females never spawn |
# | Eq 7 subtracts a rate that the text calls negative | Lipid is lost | sleepers would fatten |
# | Eqs 13.1 and 13.3 can turn negative | Growth stops at 0, as the text says | |
# | Eq 12 turns negative in warm water | Held above 16 °C | no effect in the Gulf |
# | $\Delta z$ of Eq 19.1 is not defined | Half the range of the migration | |
# | Eq 19.1 is shallowest at 20:00; the text says midnight | The equation, whose lead makes up for slow swimming | `migration_lead=0` follows the text |
# | Copepodites swim 3 body lengths a second; Table 2 has about 1 | Table 2 | `copepodite_speed=3` |
# | Eq 19.2 draws a random direction | The expected flux each way | |
# | Food below 50 µg C l⁻¹ cuts $M$ by 25 % or 50 % | Eq 12, in which those are the limits without food | |
# | The Discussion cites Figure 2 for the forcing | Figure 4 | no effect |
#
# ## What to conclude
#
# The mechanism works. With two rules about fat and no calendar, the population goes down in August and
# comes up in early spring, and its sleepers lose carbon and lipid as the real ones do. That last
# agreement is the strongest evidence, though the fitted allocation helps to set it.
#
# The counts are a weaker test. On our base run the paper's objective prefers an empty
# ocean, and the threshold is barely constrained. Whether the stock grows or dwindles depends on how eggs
# drift and where migrants feed, which the paper does not say, and we do not recover its later pulses of
# entry. The clock is also delicate: a tenth more or less lipid moves the waking by months.
