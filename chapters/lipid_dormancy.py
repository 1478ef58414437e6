# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Can stored fat alone time dormancy?
#
# *Maps, Plourde & Zakardjian (2010): lipid control of dormancy*
#
# In the Gulf of St Lawrence, *Calanus finmarchicus* enters dormancy (diapause) in August, while the surface
# water is still warm and rich in food. It leaves dormancy around the start of March, before the bloom, at a
# depth that has no seasons. How does it know when?
#
# **Its fat may be enough.** In this model, a fifth copepodite (C5) becomes dormant if it has stored enough
# lipid, and it wakes when it has burnt that lipid down to a reserve. The two rules give about the right dates,
# but a small change in the store moves the exit by months. You need only the [primer](primer.py) and the idea
# of a differential equation. These are the paper's conclusions, and what happened when we tested them:

# %% tags=["parameters"]
lipid_allocation = 0.87  # share of C5 growth stored as lipid, in the water column
lipid_threshold = 0.47  # lipid share at which half of C5 become dormant, in the water column
dormant_metabolism = 0.005  # lipid burnt per unit of structure, per day
eggs = "rise"  # or "stay" or "sink", in our first reading of the paper
migrants_feed = "chlorophyll_maximum"  # or "local" or "surface", in our first reading
other_settings = {}  # any other parameter of the model, such as {"female_mortality": 0.03}

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm

from calanus.biology import BELEHRADEK_TO_STAGE, belehradek_days
from calanus.book import Chapter, site_map, style, text
from calanus.book.pictures.lipid_dormancy import COLOURS
from calanus.models import lipid_dormancy, sweep
from calanus.models.lipid_dormancy import (
    claims,
    experiments,
    habitats,
    observations,
    rates,
    stages,
    studies,
    timing,
    waters,
)

chapter = Chapter("lipid_dormancy")
choices = {
    "lipid_allocation": lipid_allocation,
    "lipid_threshold": lipid_threshold,
    "dormant_metabolism": dormant_metabolism,
    "eggs": eggs,
    "migrants_feed": migrants_feed,
} | chapter.other_settings()
settings = experiments.settings_by_case(choices)
READINGS = {"first": style.BLUE, "second": style.ORANGE}
HAULS = {"fmt": "o", "color": style.OBSERVED, "mfc": "white", "elinewidth": 0.7}
chapter.conclusions()

# %% [markdown] tags=["always"]
# ## One cohort's year
#
# Put 100 eggs in a box of surface water in spring, and let none of them die. They grow through the naupliar
# stages (N1 to N6) and the copepodite stages (C1 to C5). Each C5 then becomes either an adult (C6f is a female)
# or a dormant C5 (C5d). Here the C5 put 80 % of their growth into lipid. The dictionary `settings` holds the
# choices that were made at the top of this page.

# %%
cohort = lipid_dormancy.run("cohort", **settings["cohort"])
print(f"{cohort.dormant_share:.0%} become dormant, around day {cohort.median_entry_day:.0f}.")
print(f"They stay dormant for {cohort.dormancy_length:.0f} days.")

# %% tags=["hide-input"]
in_box = lipid_dormancy.CASES["cohort"].parameters.changed(**settings["cohort"])


def draw_masses(ax, cohort):
    """The mean mass of C5, between the mass at which they moult and that at which they wake."""
    shown = cohort.isel(time=slice(None, None, 12))
    c5, dormant = shown.sel(stage=["C5", "C5d"]).sum("stage"), shown.sel(stage="C5d")
    structure = (dormant.carbon - dormant.lipid) / dormant.number.where(dormant.number > 0.5)
    mass = c5.carbon / c5.number.where(c5.number > 0.5)
    moulting, waking = shown.moulting_mass.sel(stage="C5"), (1 + in_box.residual_lipid) * structure
    ax.plot(shown.time, mass, color=style.INK, label="mean C5")
    ax.plot(shown.time, moulting, ":", color=COLOURS["C5"], label="moulting mass")
    ax.plot(shown.time, waking, "--", color=COLOURS["C5d"], label="waking mass")
    ax.set(ylabel="Mass (µg C)", ylim=(0, 350))
    ax.legend(loc="lower left")
    style.month_axis(ax)


season = waters.schematic_season(in_box)
fig, axes = style.panels(3, 1, height=5.6, sharex=True, height_ratios=[1, 1.3, 1.3])
axes[0].plot(season.day, season.temperature, color=style.TEMPERATURE, label="_temperature")
axes[0].set_ylabel("Temperature (°C)", color=style.TEMPERATURE)
food_ax, food = axes[0].twinx(), in_box.carbon_per_chlorophyll * season.chlorophyll
food_ax.plot(season.day, food, "--", color=style.FOOD, label="_food")
food_ax.set_ylabel("Food (µg C l⁻¹)", color=style.FOOD)
food_ax.set_ylim(0)
food_ax.spines.right.set_visible(True)
numbers = cohort.number.isel(time=slice(None, None, 12))
for stage in stages.NAMES[:-1]:
    line = {"color": COLOURS[stage], "lw": 2.8 if stage == "C5d" else 1.1, "label": stage}
    axes[1].plot(numbers.time, numbers.sel(stage=stage), **line)
axes[1].set(ylabel="Animals")
fig.legend(*axes[1].get_legend_handles_labels(), loc="outside right center")
draw_masses(axes[2], cohort)
style.letter(axes, ["Temperature (solid) and food (dashed)", "The cohort", "Mass of C5"])
chapter.figure(
    fig,
    3,
    basis="reconstruction",
    caption="""One generation from 100 eggs. The paper gives no formula for its forcing, so we built the
    temperature from its words and guessed the food. Males, which are as many as the females, are not drawn.""",
    alt="Stages follow each other in spring. Most C5 are dormant from June to October, and lose mass steadily.",
)
entry, length = cohort.median_entry_day.item(), cohort.dormancy_length.item()
chapter.say(f"""
    Panel C shows the whole idea. The C5 grow until they reach their moulting mass, and around
    {style.date(entry)} most of them become dormant. Then they burn lipid until they come near their waking
    mass, around {style.date(entry + length)}. That is far too early, because winter is still to come. The paper's
    cohort makes the same mistake: 58.2 % become dormant, on day 174, for 120 days.
    ([None of our food curves gives all three numbers](#claim-cohort_together).) To last until spring, the animals
    must start later and fatter.
""")

# %% [markdown] tags=["always"]
# ## The equations
#
# The model does not follow single animals. Each stage $i$ has a number $N_i$ and a biomass $B_i$ at every depth
# $z$, and so a **mean mass** $m = B/N$. A stage gains recruits from the stage before it. It grows at the rate
# $g$, moults at the rate $t$, dies at the rate $k$, and swims upward at the speed $w$. (The paper also
# writes $t$ for time, in the derivatives.)
#
# $$
# \begin{align}
# \frac{\partial B_i}{\partial t} &= t_{i-1} B_{i-1} + (g_i - t_i - k_i)\,B_i + \frac{\partial (w_i B_i)}{\partial z} \tag{2, 3} \\
# \frac{\partial N_i}{\partial t} &= t_{i-1} N_{i-1} - (t_i + k_i)\,N_i + \frac{\partial (w_i N_i)}{\partial z} \tag{10}
# \end{align}
# $$
#
# ### Growth drives development
#
# An animal moults as its mass comes near a **critical moulting mass** $M$. So the length of a stage is simply
# the time that growth takes. Growth is faster in warm water, but $M$ is smaller there, because $a_2$ is negative.
# $T$ is the temperature, and $F'$ is the food above 5 µg C l⁻¹. The factor $g_m$ falls from 1 at the mass $M$ to 0
# at $1.1M$. Table 2 lists the constants $a$ for each stage.
#
# $$
# \begin{align}
# M &= (a_1 + a_2 T)\,(1 - a_3\,e^{-a_4 F'}) \tag{12} \\
# g &= (a_5 + a_6 T)\,(1 - e^{-a_7 F'})\,g_m \tag{13} \\
# t &= x^3 / (1 + x^3) \text{ per hour} \tag{16.2} \\
# \text{where } x &= \max\left(0, \frac{m - 0.9M}{0.2M}\right) \notag
# \end{align}
# $$
#
# ### The rule for entry: be fat enough
#
# The biomass of C5 has two parts: **structure** $B_S$, which is the body itself, and **lipid** $B_L$. A new C5
# has no lipid. It then stores a fixed share of its growth, which we call the **allocation**. When the C5 are
# ready to moult, their **lipid share** $r = B_L/B$ decides what they become. A share $d$ become dormant, and the
# rest become adults. Half become dormant if $r$ is equal to the **threshold**.
#
# $$
# \begin{align}
# \text{gain of } B_S &= (1 - \mathrm{alloc})\,g\,B \tag{4} \\
# \text{gain of } B_L &= \mathrm{alloc}\;g\,B \tag{5} \\
# d &= y^2 / (1 + y^2) \tag{17} \\
# \text{where } y &= \max\left(0, \frac{r - 0.9\,\mathrm{thresh}}{0.1\,\mathrm{thresh}}\right) \notag
# \end{align}
# $$
#
# ### The rule for exit: wake before the lipid is gone
#
# A dormant C5 keeps its structure, and burns lipid at a fixed rate, $g_{C5d}$. It moults to an adult as its mass
# falls towards the **waking mass** $M_d$. At that mass its lipid is half of its structure, which is the reserve
# that it needs to mature.
#
# $$
# \begin{align}
# \text{burning of } B_L &= g_{C5d}\,B_S \tag{6, 7} \\
# t &= x^3 / (1 + x^3) \text{ per hour} \tag{16.3} \\
# \text{where } x &= \max\left(0, \frac{1.1M_d - m}{0.2M_d}\right) \notag \\
# \text{and } M_d &= 1.5\,B_S / N \notag
# \end{align}
# $$
#
# This is the library's own code for the two rules. The argument `p` holds the parameters, and `_sigmoid(x, h)` is
# $x^3/(x^3 + h^3)$.

# %% tags=["hide-input"]
chapter.source(rates.dormant_share, rates.lipid_burning, rates.waking)

# %% [markdown] tags=["always"]
# You can call each equation yourself. What becomes of C5 that reach their moult with more or with less lipid?

# %%
p = experiments.paper_years(**settings["column"])  # the parameters for the paper's two years
for lipid_share in 0.45, 0.5, 0.55, 0.6:
    share, days = rates.dormant_share(lipid_share, p), timing.days_dormant(lipid_share, p)
    print(f"With {lipid_share:.0%} lipid, {share:.0%} become dormant, for {days:.0f} days.")

# %% [markdown]
# One number, the lipid share at the moult, sets both how many become dormant and for how long. Move the slider to
# change the allocation in the cohort of Figure 3. More lipid means less structure, so the waking mass is lower and
# the lipid is also burnt more slowly.


# %% tags=["hide-input"]
def draw_cohort(allocation):
    result = lipid_dormancy.run("cohort", in_box, alloc=allocation)
    fig, ax = style.panels(height=2.4)
    style.margins(fig, left=0.085, right=0.99, bottom=0.12, top=0.9)
    draw_masses(ax, result)
    days = result.dormancy_length.item()
    lasting = f", for {days:.0f} days" if np.isfinite(days) else ""
    ax.set_title(f"{result.dormant_share:.0%} become dormant{lasting}")
    return fig


chapter.slider(
    draw_cohort,
    [0.7, 0.75, 0.8, 0.85, 0.9],
    label="Share of C5 growth stored as lipid",
    shown_as="{:.2f}",
    alt="The mean mass of C5 through the year, between the moulting mass and the waking mass.",
)

# %% [markdown] tags=["always"]
# ### Eggs, deaths and swimming close the life cycle
#
# Half of the new adults are female. A female gains carbon at the rate $P$. She first uses it to finish her growth,
# and then lays it as eggs of 0.23 µg C, at the rate $R$. Eggs and the first two nauplii do not feed, so their
# development follows a Bělehrádek function, and stops at 0 °C. Females eat these young stages, and that is the only limit on the
# population. $N_f$ is the number of females under a square metre. If it is below 2,000, the mortality $k$
# of the young is 0.5 d⁻¹.
#
# $$
# \begin{align}
# \text{new adults} &= (1 - d)\,t_{C5} N_{C5} + t_{C5d} N_{C5d} \tag{8, 11} \\
# P &= a_8\,e^{a_9 T}\,(1 - e^{-a_4 F'}) \notag \\
# R &= P\,(1 - g_m), \quad g = P\,g_m \tag{14, 15} \\
# \text{new eggs} &= R\,B_{C6f}\,/\,0.23 \tag{1, 9} \\
# t &= (T + 9.11)^{2.05}/a_{10} \text{ per day} \tag{16.1} \\
# k &= a_{11} + a_{12} N_f \tag{18}
# \end{align}
# $$
#
# Each stage swims towards a target depth $z_i$, at up to the speed $w_X$. Near the target, the sign $\epsilon$
# sometimes sends an animal the wrong way. Young stages aim at 5 m, and dormant C5 at 200 m. C4, C5 and females are
# **migrants**: their target moves with the hour $h$, from the chlorophyll maximum by night to 100 m by day. They do
# all their feeding between 20:00 and 04:00.
#
# $$
# \begin{align}
# w &= \epsilon\,w_X \tanh[a_{13}\,(z - z_i)] \tag{19} \\
# z_i &= z_\mathrm{night} + \tfrac12\,(100 - z_\mathrm{night})\,(1 - \tanh 3c) \tag{19.1} \\
# \text{where } c &= \cos[2\pi\,(h + 4)/24] \notag
# \end{align}
# $$

# %% [markdown]
# ## A population in the Gulf of St Lawrence
#
# The full model has 300 m of water in cells of 5 m. It starts on 1 January 1999 with 15,000 dormant C5 per m²,
# and runs for two years. We lack the paper's profiles of temperature and chlorophyll. We have monthly summaries
# of the casts (the measured profiles) at its two stations, and we rebuild the water from those.

# %% tags=["hide-input"]
water = habitats.water_column(p)
day, depth = np.arange(0, 730, 3), habitats.DEPTHS
rows = day % len(water.food)
temperature, chlorophyll = water.temperature[rows].T, water.food[rows].T / p.carbon_per_chlorophyll
fig, axes = style.panels(2, 1, height=4, sharex=True)
warmth = axes[0].pcolormesh(day, depth, temperature, cmap=style.THERMAL, vmin=-1, vmax=14)
cold = axes[0].contour(day, depth, temperature, [2], colors="white", linewidths=0.8)
style.named(cold, "2 °C")
green = axes[1].pcolormesh(
    day, depth[:16], chlorophyll[:16].clip(0.1), cmap=style.ALGAE, norm=LogNorm(0.1, 20)
)
axes[1].plot(day, depth[water.richest_cell[rows]], color=style.INK, lw=0.8, label="_maximum")
for ax, mesh, label, floor in [
    (axes[0], warmth, "Temperature (°C)", 300),
    (axes[1], green, "Chlorophyll (mg m⁻³)", 80),
]:
    mesh.set_rasterized(True)
    fig.colorbar(mesh, label=label, format="%g", pad=0.01, aspect=10)
    ax.set(ylabel="Depth (m)", ylim=(floor, 0))


def two_years(ax):
    style.month_axis(ax, years=2)
    ax.set_xlabel("1999 and 2000")


two_years(axes[1])
style.letter(
    axes, ["Temperature, with the 2 °C isotherm", "Chlorophyll, with the depth of its maximum"]
)
chapter.figure(
    fig,
    4,
    basis="reconstruction",
    caption="""The water of 1999 and 2000, rebuilt from monthly means of the casts. Each month's chlorophyll is a
    bell curve over depth, and its temperature is the mean year's profile, shifted in the top 60 m. Notice the
    cold layer that lasts all summer. The migrants grow up in it, and so they become large (Eq 12).""",
    alt="Warm water lies only in the top 30 m in summer. The spring bloom is strong in 1999 and weak in 2000.",
)

# %% [markdown]
# The paper leaves three things open. It does not say whether eggs rise or sink. It gives two swimming speeds. And
# it does not say exactly which water the migrants feed on. So we run two **readings** of it:
#
# | | Eggs | Speed of copepodites | Migrants feed on |
# |:--|:--|:--|:--|
# | First reading, the library's default | rise | as in Table 2 | the chlorophyll maximum, wherever they are |
# | Second reading | sink | three times as fast, as in the text | the water around them |
#
# We chose both readings because the population survives in them. So you should not count a good match of
# abundance as evidence for the model.

# %%
runs = {
    "first": experiments.column(p),
    "second": experiments.column(p, **lipid_dormancy.SECOND_READING),
}
seen = {name: observations.as_sampled(run) for name, run in runs.items()}  # as a net would see them
for name, run in runs.items():
    ends = " and ".join(f"{stock:,.0f}" for stock in run.winter_stock.values)
    print(f"Dormant C5 per m² at the ends of the years, {name} reading:\n  {ends}")

# %% tags=["hide-input"]
hauls = observations.hauls()
fig, axes = style.panels(3, 1, height=6, sharex=True)
for ax, whole, part in zip(axes, ["C5", "C6", "C1_3"], ["C5d", "C6f", None], strict=True):
    for name, colour in READINGS.items():
        ax.plot(seen[name][whole] / 1000, color=colour, lw=1.3, label=f"{name} reading")
        if part:
            ax.plot(seen[name][part] / 1000, "--", color=colour, lw=0.8, label=f"_{name}, {part}")
    months = hauls.loc[whole]
    days = months.day + 365 * (months.year - 1999)
    ax.errorbar(days, months["mean"] / 1000, months.sd / 1000, label="net hauls", **HAULS)
    ax.set_yscale("symlog", linthresh=1, linscale=0.4)
    ax.set(ylabel="Thousands m⁻²", ylim=(0, max(100, 1.3 * ax.dataLim.y1)))
    style.plain_log(ax.yaxis, [0, 1, 10, 100])
two_years(axes[2])
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper right", ncols=3)
style.letter(axes, ["C5 (dashed: dormant only)", "Adults (dashed: females only)", "C1 to C3"])
chapter.figure(
    fig,
    5,
    basis="reconstruction",
    caption=f"""Abundance over two years. Circles are the monthly means, with one standard deviation, of
    {hauls.n["C5"].sum()} net hauls at the paper's two stations. Our copy of the counts does not separate the sexes,
    so compare them with the solid lines. The scale is logarithmic above 1,000 m⁻².""",
    alt="Simulated C5 vanish each April and return in July. The first reading lies far above the hauls, and the second lies near them.",
)
winter = hauls.query("month == 12 or month <= 3")
c4, c5 = ((winter.n * winter["mean"])[stage].sum() for stage in ("C4", "C5"))
adults = observations.adults_by_month()["median"]
chapter.say(f"""
    Notice that the two readings rise and fall at nearly the same times, but at very different levels. **Abundance
    depends on the choices that the paper does not print, and timing depends on them much less.** Only the second
    reading has [the paper's steady stock](#claim-steady_stock).

    The model's adults peak around 1 April, and the hauls have most adults in May or June. That may be no fault of the
    model, because nobody sampled in April of these two years. Over 1999–2012, the median haul has {adults[4]:,.0f}
    adults m⁻² in April and {adults[5]:,.0f} in May. A real fault is that only C5 can be dormant in the model. In the
    hauls of December to March, {c4 / (c4 + c5):.0%} of the C4 and C5 together are C4.
""")

# %% [markdown] tags=["always"]
# ### Do the animals have the right amount of fat?
#
# The authors fitted the allocation and the threshold to the counts. They kept the measurements of carbon and
# lipid aside, as an independent test.

# %% tags=["hide-input"]
samples = observations.monthly()
fig, axes = style.panels(2, 1, height=4.4, sharex=True)
units = ["Carbon (µg C)", "Lipid (share of carbon)"]
for ax, quantity, label in zip(axes, claims.CONDITION, units, strict=True):
    for name, colour in READINGS.items():
        ax.plot(seen[name][quantity], color=colour, lw=1.3, label=f"{name} reading")
    months = samples.loc[quantity]
    days = np.append(months.day, months.day + 365)
    ax.errorbar(days, *np.tile(months[["mean", "sd"]].T, 2), label="samples", **HAULS)
    ax.set(ylabel=label, ylim=0)
two_years(axes[1])
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper right", ncols=3)
style.letter(axes, ["Carbon of a C5", "Lipid share"])
chapter.figure(
    fig,
    6,
    basis="reconstruction",
    caption=f"""The mean C5, active or dormant. Circles are the monthly means, with one standard deviation, of
    {samples.n["c5_carbon_ug"].sum()} samples. We do not know the year of each sample, so we draw the same means in
    both years. A line breaks where the model has fewer than {observations.FEWEST_WEIGHED:.0f} C5 m⁻². In the spring of
    2000, the first reading stays just above that number, and its line shows only a few late, fat animals.""",
    alt="Carbon and lipid rise steeply in late summer and fall through the winter, close to the samples except in early summer.",
)
carbon = samples.loc["c5_carbon_ug"].set_index("month")
october, march = (
    seen["first"].c5_carbon_ug.iloc[int(carbon.day[month]) + 365 * year]
    for month, year in ((10, 0), (3, 1))
)
chapter.say(f"""
    [The slow fall through the winter is right](#claim-winter_condition). From October to March the model's C5 go from
    {october:.0f} to {march:.0f} µg C, and the real ones go from {carbon["mean"][10]:.0f} to {carbon["mean"][3]:.0f}.
    In early summer the model's C5 are [much too light](#claim-summer_mass) and too lean. Real animals begin to store
    lipid in stage C4, but the model's animals do not.
""")

# %% [markdown] tags=["always"]
# ### When does dormancy begin and end?
#
# A net cannot tell a dormant C5 from an active one, so the paper reads the dates from the mix of stages. Dormancy
# begins when the share of C5 rises to half of its yearly maximum. It ends when adults pass a tenth of the
# population. In the model we can count the animals that enter and leave. They enter in **pulses**, which the paper
# calls generations.

# %%
pulses = {
    name: [timing.entry_pulses(timing.year_of(run, year)) for year in (0, 1)]
    for name, run in runs.items()
}
exits = {name: timing.exit_beginnings(run) for name, run in runs.items()}

# What if every C5 became dormant, however lean it was?
no_entry_rule = experiments.column(p, lipid_threshold=0.01)
first_pulse = timing.entry_pulses(timing.year_of(no_entry_rule, 0)).day[0]

# %% tags=["hide-input"]
observed, entering, leaving = observations.dormancy_dates(), [], []
for i, year in enumerate(observed.index):
    onset = style.date(observed.onset[year] - (year == 2000))  # a leap year
    printed = zip(experiments.PRINTED_ENTRY[i], experiments.PRINTED_SHARES[i], strict=True)
    for n, theirs in enumerate(printed):
        peaks = [theirs, *(each[i].loc[n] for each in pulses.values())]
        cells = [f"{style.date(day)} ({share:.0f} %)" if share > 0 else "–" for day, share in peaks]
        entering.append([f"Entry {n + 1}, {year}", "" if n else onset, *cells])
    days = observed.emergence[year], experiments.PRINTED_EXIT[i], *(e[i] for e in exits.values())
    leaving.append([f"Exit, {year}", *map(style.date, days)])
heads = ["Event", "From the hauls", "Paper's model", "First reading", "Second reading"]
chapter.table(
    pd.DataFrame(entering + leaving, columns=heads),
    4,
    basis="reconstruction",
    caption="""Dates of dormancy. The observed dates are ours, and lie within a day of the paper's. A model's entries
    are the peaks of its three main pulses, each with its share of the year's entries. Its exit is the day on which
    the exit begins, which is how the paper's text uses these dates.""",
)
chapter.say(f"""
    [The model enters dormancy in August and leaves it in March](#claim-phenology). The real population does much the
    same, although it wakes up to four weeks earlier. The later pulses [do not match the paper's](#claim-later_entries), and they move by weeks between our readings.

    What sets the date of entry? With the rule for entry switched off, the first pulse of 1999 comes on
    {style.date(first_pulse)}. With the rule, it also comes on {style.date(pulses["first"][0].day[0])}. So the date of
    entry is simply the date on which the first generation finishes growing. The rule only decides how many C5
    become adults in summer, and start another generation.
""")

# %% [markdown]
# ### Why do they all wake together?
#
# Animals enter dormancy over several months, but the model wakes them all at nearly one time. The reason is that each
# cell of water has only one mean lipid share. A fat newcomer shares its lipid with the animals that are already
# there. We can work out when each day's newcomers would wake if they kept their own lipid.

# %%
alone = timing.waking_alone(runs["first"], p)
pooled = runs["first"].leaving_dormancy[timing.FIRST_WINTER]

# %% tags=["hide-input"]
day = pooled.time.values
entered = runs["first"].entering_dormancy[:365].cumsum()
own = (alone.exit.to_numpy() <= day[:, None]) @ alone.survivors.to_numpy(float)
curves = [
    (entered.time, entered.values, "-", COLOURS["C5"], "entry"),
    (day, pooled.cumsum().values, "-", COLOURS["C5d"], "exit in the model"),
    (day, own, "--", style.VERMILION, "exit if each kept its own lipid"),
]
fig, ax = style.panels(height=2.6)
spans = []
for days, total, line, colour, label in curves:
    done = total / max(total[-1], 1)
    ax.plot(days, 100 * done, line, color=colour, label=label)
    spans.append(np.sum((done >= 0.05) & (done < 0.95)))
two_years(ax)
ax.set(ylabel="Share that has entered or left (%)", xlim=(182, 547))
fig.legend(loc="outside upper right", ncols=3)
chapter.figure(
    fig,
    "waking",
    basis="reconstruction",
    caption="""Entry into dormancy in 1999, and the exit of those animals, in the first reading. Each step is a
    batch of animals, because a stage with one mean mass fills up and then moults all at once.""",
    alt="Entry rises in steps from August to November. The model's exit is one steep rise near 1 April, and the exit of separate animals is spread from February to May.",
)
chapter.say(f"""
    The middle nine tenths of the animals enter over {spans[0]} days. With their own lipid they would leave over
    {spans[2]} days, but in the model they leave over {spans[1]} days. So the sharp exit comes from the averaging,
    and not from the two rules.
""")

# %% [markdown] tags=["always"]
# ## How delicate is the clock?
#
# The date of exit depends on the size of the store and on the rate of burning. Change the allocation by a tenth in
# each direction, in the second reading.

# %%
second = experiments.second_reading(p)
allocations = [min(1, p.lipid_allocation * factor) for factor in (0.9, 1, 1.1)]
altered = [experiments.column(second, lipid_allocation=each) for each in allocations]
woken = [timing.outline(run)["exit"] for run in altered]  # the median day of exit in 2000

# %% tags=["hide-input"]
fig, axes = style.panels(2, 1, height=4.2, sharex=True)
colours = style.GREEN, READINGS["second"], style.PURPLE
for allocation, run, colour in zip(allocations, altered, colours, strict=True):
    dormant, line = run.sel(stage="C5d"), {"color": colour, "label": f"allocation {allocation:.2f}"}
    enough = dormant.number > observations.FEWEST_WEIGHED
    axes[0].plot(run.time, dormant.lipid / dormant.carbon.where(enough), **line)
    axes[1].plot(run.time, run.dormant / 1000, **line)
axes[0].set(ylabel="Share of carbon")
axes[1].set(ylabel="Thousands m⁻²", ylim=0)
two_years(axes[1])
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper right", ncols=3)
style.letter(axes, ["Lipid of the dormant C5", "Number of dormant C5"])
chapter.figure(
    fig,
    "allocation",
    basis="reconstruction",
    caption="""The dormant stock with the paper's allocation, and with a tenth less or more. The three runs start
    from the same stock, so their lines coincide until the first summer.""",
    alt="Three lines of lipid fall to the same level, but reach it in January, March and June. The dormant stock vanishes at those times.",
)
chapter.say(f"""
    From the lowest allocation to the highest, the middle of the exit in 2000 comes on
    {style.date(woken[0])}, {style.date(woken[1])} and {style.date(woken[2])}.
    [A tenth more allocation delays it by months](#claim-more_lipid_exit), and a tenth less wakes the animals in
    midwinter. A real population would have to hold its allocation very steady to keep time in this way. Notice in
    panel A that every run ends its winter at the same lipid share, because Eq 16.3 imposes it. That is why Figure 6
    is a looser test than it seems.
""")

# %% [markdown] tags=["always"]
# The paper makes the same change to five parameters, and measures how far the dormant stock moves.

# %%
changes = {"first": experiments.sensitivity(p), "second": experiments.sensitivity(second)}

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=2.9, sharex=True, sharey=True)
for ax, (name, table) in zip(axes, changes.items(), strict=True):
    deviation = table.deviation.unstack().loc[list(experiments.SENSITIVE)]
    for percent, offset, colour in (-10, -0.19, style.GREEN), (10, 0.19, style.PURPLE):
        label = f"{percent:+} %, {name} reading".replace("-", "−")
        ax.barh(np.arange(5) + offset, deviation[percent], 0.36, color=colour, label=label)
    ax.set(xlabel="Deviation (share of the mean stock)")
axes[0].set(yticks=range(5), yticklabels=deviation.index, ylim=(4.6, -0.6))
style.data_labels(
    axes, y=f"Parameter [{'; '.join(f'{i} = {n}' for i, n in enumerate(deviation.index))}]"
)
fig.legend(axes[0].containers, ["−10 %", "+10 %"], loc="outside upper right", ncols=2)
style.letter(axes, ["First reading", "Second reading"])
chapter.figure(
    fig,
    7,
    basis="reconstruction",
    caption="""Sensitivity of the dormant stock. Each bar is the root mean square deviation from the unchanged run,
    divided by that run's mean. Early mortality is the whole of Eq 18. Notice that the allocation matters most in both
    readings. Only the second reading has [the paper's order](#claim-most_sensitive), with dormant metabolism next.""",
    alt="Paired bars for five parameters in two readings. The bars are longest for the allocation to lipid.",
)

# %% [markdown]
# ## What to take away
#
# - Two rules about lipid can time dormancy without any calendar (Figure 3 and Table 4).
# - The date of entry follows from development. The date of exit follows from the store and the rate of burning.
# - That clock is delicate: a tenth more or less allocation moves the exit by months (Figure @allocation).
# - One mean mass for each stage gives pulses and a sharp exit that separate animals would not show (Figure @waking).
# - Abundance depends on choices that the paper does not print, far more than timing does (Figure 5).
#
# ## Exercises
#
# **1. Move the first exit.** The first exit needs no forcing, because it follows from the lipid of the starting stock.
# What `initial_lipid` would put the peak of that exit on 1 March (day 59)?

# %% tags=["solution"]
fat = np.linspace(0.45, 0.51, 3)
quick = {"years": 1, "time_step_minutes": 20, "workers": 1}
springs = sweep("lipid_dormancy", "column", vary={"initial_lipid": fat}, **quick)
needed = np.interp(59, springs.peak_exit_day, fat)
print(f"The stock must start with {needed:.0%} lipid. The paper starts it with 50 %.")

# %% [markdown] tags=["always"]
# **2. No cannibals.** What holds the population down? Stop the females from eating eggs, so that the early
# mortality is always $a_{11}$. Compare the stock at the end of each year.

# %% tags=["solution"]
gentle = experiments.column(p, cannibalism=0, sparse_early_mortality=p.early_mortality)
for name, run in ("With cannibals", runs["first"]), ("Without", gentle):
    print(f"{name}: {run.winter_stock[0]:,.0f} and {run.winter_stock[1]:,.0f} dormant C5 per m²")
# Nothing else in the model depends on density, so without Eq 18 nothing stops the growth.

# %% [markdown] tags=["always"]
# **3. Replace an equation.** In Eq 7, the rate of burning does not depend on temperature. The paper took that rate
# from measurements at 5 °C. Write a `lipid_burning(temperature, p)` that doubles with every 10 °C, and pass it to
# `run` with `rates=`. Then warm the water below 150 m by 2 °C. How far does the exit move with each equation?
# `lipid_dormancy.anticosti_gyre()` gives you a mean year of water to change.

# %% tags=["solution"]
from dataclasses import replace


def faster_when_warm(temperature, p):
    return p.dormant_metabolism * 2 ** ((temperature - 5) / 10)


gyre = lipid_dormancy.anticosti_gyre()
heated = gyre.profiles.temperature + 2 * (gyre.profiles.depth > 150)
warmer = replace(gyre, profiles=replace(gyre.profiles, temperature=heated))
for name, equation in ("Eq 7", {}), ("The new equation", {"lipid_burning": faster_when_warm}):
    before, after = (
        lipid_dormancy.run("column", forcing=sea, rates=equation, time_step_minutes=20)
        for sea in (gyre, warmer)
    )
    earlier = before.peak_exit_day - after.peak_exit_day
    print(f"{name}: warm deep water brings the second exit {earlier:.0f} days earlier.")
# The paper's model cannot feel a warming of the deep water. Real animals probably can.

# %% [markdown] tags=["always"]
# ## The paper's other figures and tables
#
# ### The stations and the model's tables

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
    caption="""The paper's three stations. The casts and the counts come from the Anticosti Gyre and the Gaspé
    Current. Rimouski adds samples of carbon and lipid. Notice that all three lie near the deep channel in which the
    animals spend the winter. Only the position of the Gyre is exact.""",
    alt="A map of the Gulf of St Lawrence with three stations in its north-west.",
    always=True,
)

# %% tags=["hide-input"]
equations = [
    ("Eqs 1–3 and 9–11", "The number $N$ and the biomass $B$ of each stage", "`net_change`"),
    ("Eqs 4 and 5", "The structure $B_S$ and the lipid $B_L$ of active C5", "`share_to_lipid`"),
    ("Eqs 6 and 7", "The structure and the lipid of dormant C5", "`lipid_burning`"),
    ("Eqs 8 and 11", "New adults", "`new_adults`"),
    ("Eq 12", "The critical moulting mass $M$", "`moulting_mass`, `satiation`"),
    ("Eq 13", "Growth $g$, with $g_m = 1 - [(m - M)/0.1M]^2$ above $M$", "`growth`, `room_to_grow`"),
    ("Eqs 14 and 15", "A female's eggs $R$ and her growth", "`female_production`, `growth_and_eggs`"),
    ("Eq 16.1", "Moulting $t$ of the stages that do not feed", "`unfed_moulting`"),
    ("Eq 16.2", "Moulting of the stages that grow", "`moulting`"),
    ("Eq 16.3", "Exit from dormancy", "`waking`"),
    ("Eq 17", "The share $d$ that becomes dormant", "`dormant_share`"),
    ("Eq 18", "Mortality $k$ of eggs, N1 and N2", "`early_mortality`"),
    ("Eqs 19 and 19.1", "The speed $w$ and the target depth $z_i$", "`swimming`, `target_depth`"),
]  # fmt: skip
chapter.table(
    pd.DataFrame(equations, columns=["Equations", "What they give", "Name in `rates`"]),
    1,
    basis="exact",
    caption="""The state variables and the equations, which are written out above. You can replace any function of the
    last column, as Exercise 3 does.""",
    always=True,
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
    caption="""The constants of each stage. $a_1$ is in µg C, $a_5$ and $k$ are per day, $w_X$ is in m h⁻¹ and $z_i$
    is in m. Our copy of this table is scrambled. The sign † marks a cell that we inferred, and ‡ marks the middle of
    a printed range. We leave out $a_5$ to $a_7$ for females, because Eq 15 sets their growth.""",
    always=True,
)
chapter.parameter_table(
    p,
    "parameters",
    names=[name for name, d in p.declarations().items() if not d.cases or "column" in d.cases],
    caption="The rest of Table 2, and the set-up of the water column in our first reading.",
    always=True,
)

# %% [markdown] tags=["always"]
# ### Does growth alone give the right development?
#
# The paper first tests its model against animals that were reared in the laboratory. We put 100 eggs in constant
# water, and note the day on which half of them have reached each stage.

# %%
times = experiments.stage_times(**settings["box"])
box = lipid_dormancy.run("box", **settings["box"] | {"temperature": 8, "food": 350}, alloc=0)

# %% tags=["hide-input"]
fig, ((curves, moults), (masses, errors)) = style.panels(2, 2, height=5.8)
temperatures, at_8 = np.linspace(2, 14, 25), times.loc[8]
for stage, constant in zip(at_8.index, BELEHRADEK_TO_STAGE[3:], strict=True):
    rows, colour = times.xs(stage, level="stage"), COLOURS[stage]
    fit = belehradek_days(constant, temperatures)
    curves.plot(temperatures, fit, color=colour, lw=1, label=f"_laboratory, {stage}")
    curves.plot(rows.model, "x", color=colour, ms=5, mew=1.4, label=f"_model, {stage}")
    curves.vlines(rows.index, rows.model, rows.laboratory, color=colour, lw=1, gid="decoration")
curves.set(xlabel="Temperature (°C)", ylabel="Days from spawning", yscale="log")
style.plain_log(curves.yaxis, [3, 10, 30, 100])
early = 100 * (1 - times[["model", "fixed_start"]].div(times.laboratory, axis=0))
errors.plot(at_8.index, early.model[8], "x-", color=style.INK, lw=1, label="the model")
errors.plot(at_8.index, early.fixed_start[8], "o-", color=style.GREY, lw=1, label="started as N3")
errors.set(xlabel="Stage", ylabel="Too early by (%)", ylim=(-1, 32))
errors.legend(loc="upper right")
shown = box.sel(time=slice(0, 50)).drop_sel(stage=["C5d", "C6m"])
reached = shown.arriving.cumsum("time") / 24 / 100
mass = shown.carbon / shown.number.where(shown.number > 25)
for stage in shown.stage.values:
    line = {"color": COLOURS[stage], "label": stage}
    masses.plot(shown.time[::3], mass.sel(stage=stage)[::3], lw=2, **line)
    if stage != "egg":  # females are counted against their half of the cohort
        share = reached.sel(stage=stage) * (2 if stage == "C6f" else 1)
        moults.plot(shown.time[::3], share[::3], **line)
moults.set(xlabel="Time (d)", ylabel="Share that has reached the stage", xlim=(0, 50))
masses.set(xlabel="Time (d)", ylabel="Mass (µg C)", yscale="log", xlim=(0, 50))
style.plain_log(masses.yaxis, [0.3, 3, 30, 300])
fig.legend(*masses.get_legend_handles_labels(), loc="outside right center")
titles = ["Development time", "Moulting at 8 °C", "Mass at 8 °C", "The gaps of panel A at 8 °C"]
style.letter([curves, moults, masses, errors], titles)
chapter.figure(
    fig,
    2,
    basis="exact",
    caption="""Development with plenty of food. In (A), the curves are the laboratory fits of Campbell et al. (2001).
    The crosses are the model, and a stalk joins each cross to its own curve. Panel D is ours. It shows that the gaps
    are larger than they look in (A), where many crosses lie on the curve of the stage before.""",
    alt="The model's crosses lie below the laboratory curves. Moults are steep steps, and mass rises exponentially.",
)
rearings = pd.DataFrame(
    experiments.REARINGS, columns=["°C", "Food (µg C l⁻¹)", "Laboratory (d)", "Paper (d)"]
)
rearings["Here (d)"] = experiments.development_times(**settings["box"])
per_day = settings["box"] | {"fastest_moulting": 1}
rearings["With Eq 16.2 per day (d)"] = experiments.development_times(**per_day)
chapter.table(
    rearings,
    3,
    basis="exact",
    caption="Days from egg to C5. The first laboratory value is the middle of the printed 22–23.",
    always=True,
)
hourly, daily = (rearings.iloc[:, i] / rearings["Paper (d)"] - 1 for i in (4, 5))
chapter.say(f"""
    The paper gives no unit for Eq 16.2. If it is per hour, [our times](#claim-development_times) are
    {-hourly.max():.0%} to {-hourly.min():.0%} shorter than the paper's. If it is per day, they are {daily.min():.0%}
    to {daily.max():.0%} longer. So we use hours. Part of the remaining gap comes from Eq 16.1, which lets some eggs
    hatch at once. If the whole cohort starts as N3 at the laboratory's time, the worst gap in panel D falls from
    {early.model[8].max():.0f} % to {early.fixed_start[8].max():.0f} %.
""")

# %% [markdown] tags=["always"]
# ### Warmer water gives smaller animals
#
# Eq 12 alone predicts the size of the dormant C5 in any water. The paper's Figure 8 has a map of that size over
# the Gulf, from an ocean model, beside unpublished measurements from its regions. **We have neither, and cannot
# draw either panel.** We show only the relation from which the map was made.

# %% tags=["hide-input"]
warmth, food = np.linspace(0, 10, 41), np.linspace(0, 200, 41)
august = water.temperature[claims.AUGUST][:, depth < 100], water.food[claims.AUGUST].max(axis=1)
at_home = [each.mean() for each in august]
fig, ax = style.panels(height=3)
bands = ax.contourf(warmth, food, experiments.november_mass(warmth, food[:, None], p), 10)
fig.colorbar(style.named(bands, "mass"), label="A C5 in November (µg C)")
ax.axvline(at_home[0], color="white", lw=1, ls="--", label="_August 1999")
ax.text(at_home[0] + 0.1, 185, "the paper's stations in 1999", color=style.INK, size=8)
ax.set(xlabel="Mean August temperature, 0–100 m (°C)", ylabel="Highest food (µg C l⁻¹)")
chapter.figure(
    fig,
    8,
    basis="incomplete",
    caption="""This is not the paper's figure, whose map and measurements we lack. It shows the mass of a C5 that
    became dormant in August with 60 % lipid, three months later. Notice that warmer or poorer water gives a smaller
    animal.""",
    alt="Mass falls steadily with temperature. It rises with food, most steeply where food is scarce.",
    always=True,
)
c5_row, limit = p.stage_table().loc["C5"], lipid_dormancy.VALID_TEMPERATURES[1]
chapter.say(f"""
    For the paper's stations in 1999 this gives {experiments.november_mass(*at_home, p):.0f} µg C, and the samples of
    November and December have {carbon["mean"][11]:.0f}. The straight line of Eq 12 cannot be followed far, because at
    {-c5_row.a1 / c5_row.a2:.1f} °C a C5 would have no mass. Above {limit:g} °C we hold the moulting masses constant,
    and a run counts those days in its result `days_too_warm`.
""")

# %% [markdown] tags=["always"]
# ## What depends on choices that the paper does not print
#
# ### Can the migrants reach their food?

# %%
hours = {"first": experiments.one_day(p, day=230), "second": experiments.one_day(second, day=230)}

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=2.8, sharey=True)
night_depth = depth[water.richest_cell[230]]
met = {}
for ax, (name, field) in zip(axes, hours.items(), strict=True):
    migrants = field.sel(stage=["C4", "C5", "C6f"], depth=slice(0, 125)).sum("stage")
    share = 100 * migrants / migrants.sum("depth").clip(1e-9)
    mesh = ax.pcolormesh(field.hour, share.depth, share.T, cmap=style.DEPTH, vmin=0, vmax=30)
    style.named(mesh, f"migrants, {name} reading")
    target = rates.target_depth(field.hour, night_depth, 100, p)
    ax.plot(field.hour, target, "--", color=style.VERMILION, lw=1, label="_target")
    ax.set(xlabel="Hour", xticks=range(0, 25, 6), xlim=(0, 24), ylim=(125, 0))
    feeding = share.sel(hour=[21, 22, 23, 24, 1, 2, 3]).mean("hour") / 100
    met[name] = feeding.values @ water.food[230, : feeding.size]
axes[0].set(ylabel="Depth (m)")
fig.colorbar(mesh, ax=axes, label="Migrants in each cell (%)")
style.letter(axes, ["First reading", "Second reading"])
chapter.figure(
    fig,
    "migration",
    basis="reconstruction",
    caption=f"The migrants through {style.date(230)} 1999. The dashed line is their target depth (Eq 19.1).",
    alt="In the first reading the migrants lag many hours behind their target. In the second they follow it closely.",
)
chapter.say(f"""
    At the speeds of Table 2, the migrants lag many hours behind their target, and reach it only as it turns. The
    richest water of this day has {water.food[230].max():.0f} µg C l⁻¹. In their feeding hours, the slow migrants are in
    water with {met["first"]:.0f} µg C l⁻¹ on average, and the fast ones are in water with {met["second"]:.0f}. The slow
    ones are also in colder water. If they must feed on the water around them, they develop too late (Table @choices). That is why the first
    reading feeds them wherever they are.
""")

# %% [markdown]
# ### Other readings and other water
#
# We also have three versions of the water. The **casts** are those of Figure 4. The second version has the casts'
# food, with the temperature of the mean year. The third is the mean year, with the blooms that the paper's text
# describes. Two readings on three waters make six runs. The ledger counts a claim as reproduced only if most of
# the six pass.

# %%
six = {key: timing.outline(run) for key, run in experiments.versions(p).items()}
one_change = studies.choices(p)  # ten more runs, which are stored for the default settings

# %% tags=["hide-input"]
WATERS = {
    "casts": "the casts",
    "casts_food_only": "the casts' food",
    "reconstruction": "the blooms of the text",
    "climatology": "the mean year",
}
named = {f"{name.title()} reading, on {WATERS[on]}": row for (name, on), row in six.items()}
variants = pd.concat([pd.DataFrame(named).T, one_change])
entries = variants[["first_entry", "second_entry", "third_entry"]]
chapter.table(
    pd.DataFrame({
        "Run": variants.index,
        "Pulses of entry, 1999": [", ".join(map(style.date, r.dropna())) for _, r in entries.iterrows()],
        "Median exit, 2000": variants.exit.map(style.date),
        "Stock, 1999": variants.first_stock.map("{:,.0f}".format),
        "Stock, 2000": variants.second_stock.map("{:,.0f}".format),
    }),
    "choices",
    basis="reconstruction",
    caption=f"""The six runs, and then the first of them with other changes. Stocks are dormant C5 m⁻² at the end
    of the year. The paper's pulses are on {", ".join(map(style.date, experiments.PRINTED_ENTRY[0]))}, and its two stocks
    are within a tenth of each other.""",
    always=True,
)  # fmt: skip
chapter.say(f"""
    The final stock runs from {variants.second_stock.min():,.0f} to {variants.second_stock.max():,.0f}, so the paper's
    words do not settle whether the population thrives. The first pulse is steadier. It comes between
    {style.date(entries.first_entry.min())} and {style.date(entries.first_entry.max())} in all {len(variants)} runs.
""")

# %% [markdown]
# ### Can the counts find the two lipid parameters?
#
# The authors chose the allocation and the threshold that gave the best fit to the counts. Their measure of misfit
# is the product of the stages' root mean square deviations. We repeat that search for C1 to C6, and report the
# logarithm of the product (to base 10). The first reading takes time steps of 20 minutes here, and the second takes
# steps of 6 minutes.

# %%
scores = studies.search(p)  # 77 pairs in each reading; stored for the default settings
no_animals = observations.misfits(0 * seen["first"])["product"]

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=3.2, sharey=True)
products = scores["product"]
limits = {"vmin": products.min(), "vmax": products.max(), "cmap": style.AMOUNT.reversed()}
for ax, name in zip(axes, READINGS, strict=True):
    grid = products[name].unstack()
    mesh = ax.pcolormesh(grid.columns, grid.index, grid, **limits)
    style.named(mesh, f"misfit, {name} reading")
    ax.plot(
        *products[name].idxmin()[::-1], "o", color=style.INK, mfc="white", ms=7, label="our best"
    )
    ax.plot(0.47, 0.87, "*", color=style.VERMILION, mec="white", ms=13, label="the paper's best")
    ax.set(xlabel="Threshold")
axes[0].set(ylabel="Allocation")
fig.colorbar(mesh, ax=axes, label="Misfit (log₁₀ of the product)")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
style.letter(axes, ["First reading", "Second reading"])
chapter.figure(
    fig,
    "search",
    basis="reconstruction",
    caption="""The misfit to the hauls of 1999 and 2000. Yellow is better. Where the threshold is above any lipid share
    that the animals reach, none becomes dormant, and the misfit does not change.""",
    alt="Two maps of misfit, each with a valley that runs along all the low thresholds.",
)
valley, nearest = products["second"].loc[0.7:0.85, :0.4], products["second"][0.85, 0.5]
by_factor = scores.factor["second"].idxmin()
chapter.say(f"""
    In the second reading, the best misfit is {products["second"].min():.2f}, and the point nearest to the paper's
    has {nearest:.2f}. But every allocation from 0.7 to 0.85, with any threshold up to 0.4, has {valley.max():.2f} or less.
    So [the counts do not fix the two parameters](#claim-best_allocation) in our runs. A sea with no animals would score
    {no_animals:.2f}, because this measure punishes a peak in the wrong month more than it punishes no peak. We cannot
    tell whether the authors' own run did much better than that. We also tried a measure that compares the logarithms
    of the counts. In the second reading it is least at an allocation of {by_factor[0]:g} and a threshold of
    {by_factor[1]:g}, which is close to the paper's pair.
""")

# %% [markdown] tags=["always"]
# ## Corrections
#
# We have only the paper's extracted text, so a slip in a table may come from the extraction.
#
# | Printed | Here | To use the printed version |
# |:--|:--|:--|
# | $p_1$ is the threshold in the tables, and the allocation in the text | We take the text's values, and call them *alloc* and *thresh* | `alloc=0.47, thresh=0.87`; then none becomes dormant |
# | $a_6$ of C1 is 0.14 | 0.014, which is like the other stages | `c1_growth_slope=0.14` |
# | $a_8$ is negative | It is positive | not possible: spawning would be negative |
# | Eqs 16.2 and 16.3 have no unit | They are per hour | `fastest_moulting=1` is per day |
# | Eq 8 has no term for growth | Females grow by Eq 15 | `females_grow=False`; then light females never spawn |
# | Eq 7 subtracts a rate that the text calls negative | Lipid is lost | not possible: dormant animals would gain lipid |
# | Eq 13 can turn negative | Growth stops at 0, as the text says | replace `growth` and `room_to_grow` |
# | Eq 12 turns negative in warm water | It is constant above 16 °C | no effect in the Gulf |
# | The range $\Delta z$ in Eq 19.1 is not defined | It is half of the distance migrated | replace `target_depth` |
# | Eq 19.1 is shallowest at 20:00, but the text says midnight | We follow the equation | `migration_lead=0` follows the text |
# | The text has 3 body lengths a second, but Table 2 has about 1 | One in each reading | `copepodite_speed=3` follows the text |
# | The sign $\epsilon$ in Eq 19 is drawn at random | We use the expected flow each way | not available |
# | Food below 50 µg C l⁻¹ cuts $M$ by 25 % or 50 % | We follow Eq 12, in which those are the cuts with no food | replace `moulting_mass` |
# | The Discussion cites its second figure for the forcing | It means Figure 4 | no effect |
#
# The paper does not say where in a cell it works out the swimming speed. We use the centre. Version 1.0.0 of this
# book used the faces of the cells, so that no animal could cross its target depth. To get its numbers, use
# `lipid_dormancy.run("column", **lipid_dormancy.AS_IN_1_0)`, which runs on the mean year.
#
# ## The ledger
#
# Each row is a claim of the paper. [How verdicts are reached](manual/verdicts.md) explains the labels. The computed
# value is that of the first reading on the casts, and the range in brackets covers our other runs too.

# %% tags=["hide-input"]
chapter.ledger(claims.findings(**choices))
