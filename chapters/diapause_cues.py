# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What tells a copepod when to start and end diapause?
#
# *Hind, Gurney, Heath & Bryant (2000): cues for diapause*
#
# *Calanus finmarchicus* spends the winter in diapause, hundreds of metres down, and returns to the surface for
# the spring. Insects time their diapause by the length of the day. But little daylight reaches 600 m, and one
# stock, with one set of genes, must get the timing right from the North Sea to beyond the Arctic Circle. Does
# the animal need to sense daylength at all?
#
# **No.** An animal that dives when food is short, and then develops slowly, returns at the same time every
# year. Whether that is the *right* time depends on the cycle of food. The paper's food data are lost, and on
# public data its dates do not reproduce. You need only the [primer](primer.py) and the idea of a mortality
# rate. These are the paper's conclusions, and what happened when we tested them:

# %% tags=["parameters"]
entry_daylength = 12.0  # LE, hours
exit_daylength = 12.0  # LX, hours
critical_food = 30.0  # FG, mg C per m³
dormant_development = 0.5  # Γ, a share of the normal rate
winter_chlorophyll = 0.05  # assumed when it is too dark to measure, mg per m³
c5_break = 8.0  # °C at which Eq 3 changes line; the paper prints 6
portrait_size = 48  # runs along each side of a panel in Figures 3, 6 and 7
other_settings = {}  # any other parameter of the model, such as {"R": 10}

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from calanus.biology import STAGES
from calanus.book import Chapter, plot, site_map, style
from calanus.models import diapause_cues, sweep
from calanus.models.diapause_cues import claims, experiments, portraits, rates
from calanus.models.diapause_cues.experiments import TARGET_ONSETS
from calanus.models.diapause_cues.water import SITES, site_months

chapter = Chapter("diapause_cues")
choices = {
    "entry_daylength": entry_daylength,
    "exit_daylength": exit_daylength,
    "critical_food": critical_food,
    "dormant_development": dormant_development,
    "winter_chlorophyll": winter_chlorophyll,
    "c5_break": c5_break,
} | chapter.other_settings()
first_strategy = choices.pop("strategy", "I")  # every later experiment chooses its own
reconstruction = {"food_source": "reconstruction"}
p = diapause_cues.Parameters(**choices)

TITLES = [site.title for site in SITES.values()]
SITE_COLOURS = dict(zip(SITES, [style.BLUE, style.PURPLE, style.ORANGE, style.GREEN], strict=True))
STRATEGY_TITLES = ["D: daylength", "M: food and daylength", "I: food and development"]
FOOD_LABEL = "Food (mg C m⁻³)"
AXIS_LABELS = {
    "entry_daylength": "Entry daylength, $L_E$ (h)",
    "exit_daylength": "Exit daylength, $L_X$ (h)",
    "critical_food": "Critical food, $F_G$ (mg C m⁻³)",
    "dormant_development": "Pace at depth, Γ (share)",
}
MARK = {"marker": "v", "ms": 6, "ls": "", "color": style.OBSERVED}
ONSET_KEY = [
    Line2D([], [], label="observed onset", **MARK),
    Line2D([], [], mfc="white", label="the paper's onset under I", **MARK),
]


def listed(values, show="{:.0f}".format):
    *most, last = map(show, np.ravel(values))
    return f"{', '.join(most)} and {last}"


def all_but(*names):
    """The choices, without those that an experiment varies."""
    return {name: value for name, value in choices.items() if name not in names}


def mark_onset(ax, site):
    fill = style.OBSERVED if site == "malangen" else "white"
    top = ax.get_xaxis_transform()
    ax.plot(TARGET_ONSETS[site], 0.95, mfc=fill, transform=top, gid="decoration", **MARK)


def reading(year):
    """A run's generations and onset, in a few words."""
    if year.spawning != "seasonal":
        return "spawns all year" if year.spawning == "all year" else "no spawning"
    return f"{year.generations_per_year:.0f} from {style.date(year.spawning_onset_day.item())}"


chapter.conclusions()

# %% [markdown] tags=["always"]
# ## One population's year
#
# We put 100 young females per m² into the Norwegian Sea, at the weather ship Mike, and look at their
# descendants in the fifth year. These animals follow the paper's favourite rule, strategy I. They dive if food
# is below a critical level $F_G$, and they rise again when they have developed far enough. The dictionary
# `choices` holds the settings from the top of this page, and `first_strategy` is `"I"`. Try `"famita"`, a site in the North Sea.

# %%
year = diapause_cues.run("mike", strategy=first_strategy, **choices)

# %% tags=["hide-input"]
chapter.figure(
    plot(year),
    "one_year",
    basis="substitute",
    caption="""The fifth year at Mike. Below the critical food $F_G$, animals enter diapause. Below $F_m$,
    those at the surface starve.""",
    alt="Food is above the critical level from May to September. Animals fill the surface in summer, and wait at depth in winter. Eggs come in three pulses.",
)
chapter.say(f"""
    Spawning starts on {style.date(year.spawning_onset_day.item())}. We call this date the **onset**. Each of the
    {year.generations_per_year:.0f} peaks in panel C is the eggs of one **generation**. When food falls below
    $F_G$, the older juveniles dive, and most of them leave the surface around {style.date(year.entering_dormancy.idxmax().item())}.
    Those that are too young to dive die in the autumn. Notice in panel B that only the animals in diapause
    carry the population through the winter.
""")

# %% [markdown] tags=["always"]
# ## The equations
#
# The population is a set of cohorts, and a new cohort is laid in every time step $\Delta$. A cohort has a
# density $n$, a depth $z$ and a **development** $c$, which rises by 1 in each stage $s$. So $c$ is 0 for a new egg,
# 11 for a new C5, 12 for an immature female (C6), and 13 for a spawning adult.
#
# ### Temperature sets the pace
#
# The rate of development, $d(s)$, depends only on the temperature $T$ up to stage C4. Table 1 gives the
# constants $A_s$ and $P_s$. Stage C5 has its own normal rate, $d_n$, which is made of two straight lines. We
# change from one to the other at 8 °C, where they cross. The paper prints 6 °C, and Table @c5_break compares the two.
#
# $$
# \begin{align}
# c_{t+\Delta} &= c_t + d(s)\,\Delta, \quad s = \mathrm{int}(c) \tag{1, 10} \\
# d(s) &= A_s\,T^{P_s} \tag{2} \\
# \frac{1}{d_n} &= \begin{cases} 18.74 - 0.935\,T & \text{if } T \ge 8 \\ 109.2 - 12.27\,T & \text{otherwise} \end{cases} \tag{3}
# \end{align}
# $$
#
# ### Food gives eggs, and there are three ways to die
#
# Each of the $A$ adults lays $\beta$ eggs a day on food $F$, and every egg is female. At the surface, animals die
# at a background rate $m_b$. They also starve ($m_f$) if food is below $F_m$, and predators take them ($m_d$) in
# proportion to the whole population $N$. Below the surface, only $m_b$ remains. A female that has returned from
# diapause has reserves, which protect her from starvation for $R$ days.
#
# $$
# \begin{align}
# \text{new cohort} &= \beta\,A\,\Delta, \quad \beta = 2.23\,F^{0.417} \tag{4, 8} \\
# m_f &= \max[0,\ \ln(F_m/F)] \tag{5} \\
# m_d &= \phi\,N, \quad N = \textstyle\sum n \tag{6, 7} \\
# n_{t+\Delta} &= n_t \times \begin{cases} e^{-(m_b + m_f + m_d)\Delta} & \text{at the surface} \\ e^{-m_b \Delta} & \text{below it} \end{cases} \tag{9}
# \end{align}
# $$
#
# You can call each equation yourself. How many animals survive one week of winter?

# %%
winter_food = p.carbon_per_chlorophyll * p.winter_chlorophyll
at_surface = rates.surface_mortality(rates.starvation(winter_food, p), 0, p)
at_depth = rates.deep_mortality(p)
print(f"{np.exp(-7 * at_depth):.0%} in diapause, and {np.exp(-7 * at_surface):.2%} at the surface.")

# %% [markdown] tags=["always"]
# ### Three strategies for diapause
#
# Each animal chooses once, as it moults to C5. If it dives, it sinks at a speed $\sigma$ to the depth $Z_w$, and does
# not develop on the way. Later it rises at the same speed, and develops at the normal rate while it rises. The
# strategies differ in their cues, which are the daylength $L$, the food $F$ and the animal's own development $c$.
#
# $$
# \begin{align}
# & z_{t+\Delta} = z_t \pm \sigma\,\Delta \tag{11} \\
# \textbf{D: } & \text{dive if } L < L_E \text{ and falling; rise if } L > L_X \text{ and rising} \tag{12} \\
# \textbf{M: } & \text{dive if } F < F_G \text{; rise if } L > L_X \text{ and rising} \tag{16} \\
# \textbf{I: } & \text{dive if } F < F_G \text{; rise if } c \ge 11.8 \tag{18} \\
# & d(11) \text{ at depth} = \begin{cases} 0 & \text{in D and M} \\ \Gamma\,d_n & \text{in I} \end{cases} \tag{14, 17} \\
# & d(12) = \begin{cases} 0.5 & \text{in D, or if } F > F_G \\ 0 & \text{otherwise} \end{cases} \tag{13, 15}
# \end{align}
# $$
#
# So strategies D (daylength) and M (mixed) end diapause like an **alarm clock**, on a fixed date. Strategy I
# (internal) is like an **hourglass**, which runs for a fixed time from the dive. The last line says that in M
# and I a female's gonads ripen only when there is enough food. This is the library's own code for these rules,
# where `p` holds the parameters.

# %% tags=["hide-input"]
chapter.source(rates.dives, rates.light_wakes, rates.pace_at_depth, rates.development_wakes)

# %% [markdown] tags=["always"]
# The model assumes that every year is the same, that no animals drift in or out, and that hunger does not slow
# development.
#
# ## Four sites, and two versions of their food
#
# The paper asks one set of cues to work at four sites (Figure 1): Mike, the Iceland shelf, Famita, and Malangen,
# a fjord in northern Norway. Its forcing is lost, so we use two substitutes, and we keep them apart.
#
# - The **public data** are monthly means from ships, a satellite and a monitoring station in the fjord. Chlorophyll
#   cannot be measured in the dark of winter, so those months get an assumed value, the **winter floor**.
# - The **reconstruction** has the same temperatures, but we invented its food so that it gives the paper's
#   results. It shows what the lost data may have been like. It is tuned, so it is no evidence for the paper.

# %%
public = experiments.canonical(**choices)  # the three strategies at the four sites
tuned = experiments.canonical(**choices | reconstruction)


# %% tags=["hide-input"]
fig, axes = style.panels(2, 2, height=4.2, sharex=True, sharey=True)
style.margins(fig, left=0.08, right=0.925, bottom=0.17, top=0.94, wspace=0.08, hspace=0.25)
for ax, (site, place) in zip(axes.flat, SITES.items(), strict=True):
    right, warmth = ax in axes[:, 1], ax.twinx()
    water, invented = (runs.sel(strategy="I", site=site) for runs in (public, tuned))
    lines = [
        *ax.plot(water.day, water.food, color=style.FOOD, lw=1.8, label=f"_{place.title}, food"),
        *ax.plot(
            water.day,
            invented.food,
            color=style.GREY,
            lw=0.9,
            label=f"_{place.title}, invented food",
        ),
        ax.axhline(critical_food, color=style.INK, lw=0.7, ls="--", label="_critical food"),
        *warmth.plot(
            water.day,
            water.temperature,
            ":",
            color=style.TEMPERATURE,
            label=f"_{place.title}, temperature",
        ),
    ]
    mark_onset(ax, site)
    ax.set(ylim=(0, 235), ylabel="" if right else FOOD_LABEL)
    warmth.set(ylim=(0, 16), ylabel="Temperature (°C)" if right else "")
    warmth.tick_params(labelright=right)
    warmth.spines.right.set_visible(True)
    style.data_labels(warmth, y="Temperature (°C)")
    style.month_axis(ax)
style.letter(
    axes,
    [f"{s.title}: diapause at {s.winter_depth} m, {s.deep_temperature} °C" for s in SITES.values()],
)
names = ["food, public data", "food, reconstruction", "critical food, $F_G$", "temperature"]
names += [mark.get_label() for mark in ONSET_KEY]
fig.legend([*lines, *ONSET_KEY], names, loc="lower center", ncols=3)
chapter.figure(
    fig,
    2,
    basis="substitute",
    caption="""Food and surface temperature from public data, with our invented food in grey. The triangles are
    the **target** dates for the onset. Only Malangen's is an observation. We lack the paper's other observed
    dates, so we use its own results for strategy I, which it calls realistic. The depths and the deep
    temperatures are the paper's, although an ocean atlas has about 7 °C off Iceland and 8 °C at Famita.""",
    alt="In the public data, food is moderate from spring to autumn and very low in winter. The reconstruction has sharp spring blooms.",
)
rich_days = [(runs.food.sel(strategy="I") > critical_food).sum("day") for runs in (public, tuned)]
chapter.say(f"""
    Notice how long food stays above the dashed line. At Mike, Iceland, Famita and Malangen, the public data give
    {listed(rich_days[0])} days, and the reconstruction gives {listed(rich_days[1])}. A mean of many years
    makes a bloom lower and longer than it is in any one year.
""")

# %% [markdown] tags=["always"]
# ## Why dive at all?
#
# We run strategy D at Famita twice. In the second run the entry daylength is zero. Such a day never comes, so
# no animal dives.

# %%
diving = diapause_cues.run("famita", strategy="D", **choices)
staying = diapause_cues.run("famita", strategy="D", **choices | {"entry_daylength": 0})

# %% tags=["hide-input"]
fig, axes = style.panels(4, 1, height=5, sharex=True)
style.margins(fig, left=0.09, right=0.985, bottom=0.09, top=0.95, hspace=0.45)
years, days = diving.time / 365, diving.time % 365
axes[0].plot(years, diving.temperature[days], color=style.TEMPERATURE, label="_temperature")
axes[1].plot(years, diving.food[days], color=style.FOOD, label="_food")
for ax, result, name in (axes[2], diving, "with diapause"), (axes[3], staying, "without diapause"):
    ax.plot(years, result.egg_history / 1000, color=style.INK, lw=1, label=f"_eggs {name}")
    ax.set_ylabel("1,000 m⁻²")
axes[0].set(ylabel="°C")
axes[1].set(ylabel="mg C m⁻³")
axes[3].set(xlabel="Time (years)", xlim=(0, p.years))
titles = ["Surface temperature", "Food", "Eggs under strategy D", "Eggs without diapause"]
style.letter(axes, titles, letters="abcd")
chapter.figure(
    fig,
    4,
    basis="substitute",
    caption="Five years at Famita, with and without diapause.",
    alt="With diapause, the same four pulses of eggs come each year. Without it, there are eggs in the first year only.",
)
last_seen = staying.time.where(staying.abundance_history >= 1).max().item()
chapter.say(f"""
    With diapause, [the cycle repeats from the second year on](#claim-stable_cycle). Without it,
    [the population dies out](#claim-no_diving), and falls below one animal per m² on {style.date(last_seen)}.
    Diapause pays because a winter at the surface kills. This result rests on our winter floor, as
    Figure @winter_floor shows.
""")

# %% [markdown] tags=["always"]
# ## The first test: does the population persist?
#
# Nobody knows the values of the cues, so the paper tries them all. In its *portraits*, each pixel is a run of
# five years with one pair of values. The pairs that persist at all four sites form the strategy's **window**,
# and a strategy passes if it has a window. Here are the portraits of strategy I. Those of D and M are
# Figures 3 and 6, further down.

# %%
peaks = portraits.figure("I", portrait_size, **choices)
paces = experiments.limits("I", "Gamma", **choices)  # the window's ends, from a finer search

# %% tags=["hide-input"]
LIVING = ListedColormap(style.AMOUNT(np.linspace(0.25, 1, 192))).with_extremes(under="k", bad="w")


def draw_portraits(runs, printed_x, printed_y):
    up, across = runs.dims[-2:]
    ends = [portraits.AXIS_ENDS[name] for name in (across, up)]
    fig, axes = style.panels(4, 4, height=6.6)
    style.margins(fig, left=0.115, right=0.88, bottom=0.075, top=0.92, wspace=0.2, hspace=0.15)
    look = {"cmap": LIVING, "vmin": 0.001, "vmax": 600, "interpolation": "none", "aspect": "auto"}
    edges = [(np.arange(portrait_size + 2) - 0.5) / portrait_size * end for end in ends]
    x_ticks, y_ticks = (np.linspace(0, end, 3) for end in ends)
    for row, (hardship, (food, days)) in zip(axes, portraits.HARDSHIPS.items(), strict=True):
        window = portraits.persists_everywhere(runs.sel(hardship=hardship)).values
        for ax, title, panel in zip(row, TITLES, runs.sel(hardship=hardship).values, strict=True):
            name, extent = f"_{title}, row {hardship}", (0, ends[0], 0, ends[1])
            mesh = ax.imshow(panel / 1000, origin="lower", extent=extent, label=name, **look)
            if window.any():
                outline = {"colors": style.VERMILION, "linewidths": 1.3}
                drawn = ax.contour(*edges, np.pad(window, 1), [0.5], **outline)
                style.named(drawn, f"window, row {hardship}")
            ax.spines[:].set_visible(True)
            ax.set(
                xticks=x_ticks if hardship == "d" else [], yticks=y_ticks if ax is row[0] else []
            )
            ax.set(xlim=(0, ends[0]), ylim=(0, ends[1]))
        row[0].set_ylabel(rf"$\mathbf{{{hardship}}}$  $F_m$ = {food}, $R$ = {days}")
    for ax, title in zip(axes[0], TITLES, strict=True):
        ax.plot(printed_x, printed_y, "--", color=style.PURPLE, lw=1.2, label="the paper's limits")
        ax.set_title(title)
    fig.supylabel(AXIS_LABELS[up], x=0.005)
    fig.supxlabel(AXIS_LABELS[across])
    label = f"Greatest density in year {p.years} (1,000 m⁻²)"
    style.data_labels(axes, x=AXIS_LABELS[across], y=AXIS_LABELS[up], value=label)
    fig.colorbar(mesh, cax=fig.add_axes((0.9, 0.3, 0.018, 0.4)), label=label, extend="max")
    never = Patch(facecolor="w", edgecolor=style.GREY, label="daylength never occurs")
    key = [
        *[never] * ("daylength" in up),
        Patch(facecolor="k", label="extinct"),
        Line2D([], [], color=style.VERMILION, label="persists at all four sites"),
        ax.lines[0],
    ]
    fig.legend(handles=key, loc="upper center", ncols=4)
    return fig


chapter.figure(
    draw_portraits(peaks, [0, 84, 84, 0], [0.27, 0.27, 0.52, 0.52]),
    7,
    basis="substitute",
    caption="""Persistence under strategy I. Black is less than one animal per m². The lower rows make life
    harder: starvation starts at twice the food (b), there are no reserves (c), or both (d). $F_m$ is in
    mg C m⁻³ and $R$ in days. The orange outline leaves out populations that still exist but are dying out.""",
    alt="Sixteen portraits. Each is black beyond the site's peak of food. The deep sites have black bands at slow development, and Malangen dies out at fast development in the lower rows.",
)
chapter.say(f"""
    Strategy I passes, for Γ from {paces.low["a"]:.2f} to {paces.high["a"]:.2f}. The paper has 0.27 to 0.52, and
    [finds that the hardships hardly matter](#claim-i_limits_robust). Here they do: in rows b, c and d the upper limit
    is {listed(paces.high[1:], "{:.2f}".format)}, because fast developers return in the middle of winter. The black
    area on the right of a panel is where food never reaches $F_G$, so that no female ripens.
    [Strategies D and M pass too](#claim-all_persist), so survival is a weak test of a cue.
""")

# %% [markdown] tags=["always"]
# ### The hourglass explains the black bands
#
# Under strategy I, the round trip takes a fixed time. The animal sinks, rests until 80 % of stage C5 is done, and
# rises. Most animals dive as the food season ends. If the trip takes a whole year, they return as the next
# season ends, which is too late to breed. We can work out that Γ by hand for Mike and Iceland.

# %%
travel = 2 * 600 / p.vertical_speed  # days, to 600 m and back
c5_days = 1 / rates.c5_development(1, p)  # at the normal rate, at 1 °C
print(f"The round trip takes one year at Γ = {0.8 * c5_days / (365 - travel):.3f}.")

# %% tags=["hide-input"]
trips = np.linspace(160, 1200, 131)
trip_paces = np.clip(experiments.pace_for_round_trip(trips, **choices), 0, 1)
by_trip = experiments.transect("I", "Gamma", trip_paces, **choices).sel(hardship="a")
slow = diapause_cues.run("mike", **choices | {"dormant_development": 0.17, "years": 8})
fig, (ax, history) = style.panels(2, 1, height=4.8, height_ratios=[1.5, 1])
style.margins(fig, left=0.1, right=0.98, bottom=0.095, top=0.86, hspace=0.55)
for site in "mike", "iceland":
    thousands = by_trip.sel(site=site) / 1000
    ax.plot(trips / 365, thousands, color=SITE_COLOURS[site], label=SITES[site].title)
for whole in 1, 2, 3:
    ax.axvline(whole, color=style.GREY, lw=0.7, ls=":", gid="decoration")
marks = np.array([0.8, 0.5, 0.35, 0.27, 0.17, 0.12, 0.1, 0.08])
top = ax.secondary_xaxis("top")
top.set_xticks(experiments.round_trip_days(marks, **choices) / 365, [f"{m:g}" for m in marks])
top.set_xlabel("Pace at depth, Γ")
ax.set(xlabel="Round trip (years)", ylabel="1,000 m⁻²", xlim=trips[[0, -1]] / 365)
ax.legend(loc="upper right")
history.plot(slow.time / 365, slow.abundance_history / 1000, color=style.BLUE, label="_Mike")
history.set(xlabel="Time (years)", ylabel="1,000 m⁻²", xlim=(0, 8))
style.letter(
    [ax, history], ["Greatest density in the last year", "All animals at Mike, for Γ = 0.17"]
)
ax.set_title(ax.get_title(loc="left"), pad=36)
chapter.figure(
    fig,
    "round_trip",
    basis="substitute",
    caption="""(A) A slice through Figure 7a at the two deep sites, with Γ turned into the length of the round
    trip. (B) A population whose trip takes about a year and a half.""",
    alt="Abundance is high for trips of under a year, collapses as the trip nears a whole year, and recovers for longer trips. The slow population breeds only every second year.",
)
chapter.say(f"""
    So [the paper's lower limit of 0.27](#claim-slowest_pace) follows from arithmetic alone. Our own limit is a trip
    of {experiments.round_trip_days(paces.low["a"], **choices):.0f} days. Still slower animals can catch the
    summer after next, and they make the lower bands of Figure 7, which the paper's text does not mention. In the
    widest band they breed only every second year (panel B), so the fifth year shows just one half of their cycle.
""")

# %% [markdown] tags=["always"]
# ## The second test: is the year realistic?
#
# The paper now asks for one generation at Mike, two off Iceland, and several at the other sites, with each onset
# on time. It reads these from its figures by eye. We count a generation for each clear peak of eggs, and date the
# onset where eggs first pass 1 % of their maximum. A small peak can come or go with the time step, so our counts
# are uncertain by one.

# %%
onsets = public.spawning_onset_day.to_pandas()  # by strategy and site
misses = onsets - pd.Series(TARGET_ONSETS)
print("Days after the target:", misses.round().to_string(), sep="\n")


# %% tags=["hide-input"]
def draw_eggs(runs):
    fig, axes = style.panels(4, 3, height=5.6)
    style.margins(fig, left=0.11, right=0.99, bottom=0.095, top=0.955, wspace=0.08, hspace=0.12)
    for row, (site, place) in zip(axes, SITES.items(), strict=True):
        highest = runs.eggs.sel(site=site).max().item() / 750 + 1
        for ax, strategy in zip(row, "DMI", strict=True):
            year, name = runs.sel(site=site, strategy=strategy), f"_{place.title}, {strategy}"
            days, eggs = year.day.values, year.eggs.values / 1000
            ax.fill_between(days, eggs, color=style.STAGE_COLOURS["egg"], lw=0, gid="decoration")
            ax.plot(days, eggs, color=style.INK, lw=0.7, label=name)
            mark_onset(ax, site)
            ax.text(1, 0.9, reading(year), transform=ax.transAxes, ha="right", size=8)
            ax.set(xlim=(0, 365), ylim=(0, highest), xticks=[])
            if ax is not row[0]:
                ax.set_yticks([])
        row[0].set_ylabel(place.title)
    for above, below, title in zip(axes[0], axes[-1], STRATEGY_TITLES, strict=True):
        above.set_title(title)
        style.month_axis(below)
    fig.supylabel("Eggs (1,000 m⁻²)", x=0.005)
    style.data_labels(axes, x="Days since 1 January", y="Eggs (1,000 m⁻²)")
    fig.legend(handles=ONSET_KEY, loc="lower center", ncols=2)
    return fig


chapter.figure(
    draw_eggs(public),
    5,
    basis="substitute",
    caption="""Eggs in the fifth year, on public data. Each panel gives its number of generations and the date
    of its onset. The triangles are the targets of Figure 2.""",
    alt="Twelve annual cycles of eggs. Under D and M all start around May. Under I they start from February to June, and mostly miss their targets.",
)
chapter.say(f"""
    **The alarm clock rings at much the same date everywhere.** Under D, spawning starts between
    {style.date(onsets.loc["D"].min())} and {style.date(onsets.loc["D"].max())}, and
    [the paper has 1 to 13 May](#claim-d_onsets). This is because a day of {exit_daylength:g} hours comes to all
    latitudes at the equinox. Strategy M has the same alarm, and so the same dates. Both are
    {misses.malangen["M"]:.0f} days late in Malangen.

    **The hourglass also keeps time, but not the paper's time.** Under I the population
    [locks on to the year](#claim-i_locks_on) without any calendar. But three of its onsets miss their targets by more
    than a month. At Mike, Iceland, Famita and Malangen it has
    {listed(public.generations_per_year.sel(strategy="I"))} generations, where
    [the paper has 1, 2, 4–5 and 4](#claim-i_generations). On the reconstruction it gives the paper's
    results (Figure @reconstructed_eggs), so the model can do what the authors say.
""")

# %% [markdown] tags=["always"]
# ### Would other values of the cues do better?
#
# Figure 5 uses one set of values for each strategy. We now try many, and count the sites whose onset comes within
# 14 days of its target.

# %%
free = all_but(*experiments.MAP_CUES)
maps = {s: experiments.onset_map(s, **free) for s in "DMI"}
tuned_maps = {s: experiments.onset_map(s, **free | reconstruction) for s in "DMI"}

# %% tags=["hide-input"]
fig, axes = style.panels(2, 3, height=5)
style.margins(fig, left=0.08, right=0.9, bottom=0.095, top=0.945, wspace=0.42, hspace=0.5)
shades = {"cmap": ListedColormap(style.AMOUNT(np.linspace(0, 1, 5))), "vmin": -0.5, "vmax": 4.5}
for row, food, by_strategy in (
    (axes[0], "public data", maps),
    (axes[1], "reconstruction", tuned_maps),
):
    for ax, (strategy, mapped) in zip(row, by_strategy.items(), strict=True):
        across, up = portraits.CONTROLS[strategy]
        met, name = mapped.on_time.sum("site"), f"{strategy}, {food}"
        mesh = ax.pcolormesh(met[across], met[up], met, label=f"_{name}", **shades)
        ax.plot(choices[across], choices[up], "o", color=style.INK, mfc="white", label="_Figure 5")
        ax.set(xlabel=AXIS_LABELS[across], ylabel=AXIS_LABELS[up], title=name)
style.letter(axes, [ax.get_title(loc="left") for ax in axes.flat])
fig.colorbar(
    mesh, cax=fig.add_axes((0.925, 0.3, 0.018, 0.4)), label="Sites on time", ticks=range(5)
)
style.data_labels(axes, value="Sites on time")
chapter.figure(
    fig,
    "onset_map",
    basis="substitute",
    caption="""The number of sites at which spawning starts on time. White dots mark the cues of Figure 5. The
    lower row uses the reconstruction, whose food was tuned to suit strategy I.""",
    alt="On public data every strategy reaches three sites at best. Only strategy I on the reconstruction reaches all four.",
)
best = [mapped.on_time.sum("site").max() for mapped in maps.values()]
in_fjord = [m.spawning_onset_day.sel(site="malangen").min().item() for m in maps.values()]
chapter.say(f"""
    On public data, the best cues of D, M and I meet {listed(best)} of the four targets. Strategy I needs a Γ
    above the paper's window for that. An earlier alarm, at
    about 10 hours, serves Mike, Iceland and Famita well. The site that [daylength never serves is
    Malangen](#claim-daylength_misses_malangen), where spawning starts on {style.date(min(in_fjord[:2]))} at the earliest,
    and not on 1 March. **So the case against daylength rests on one fjord.** Strategy I meets that date only on the
    reconstruction, which has a bloom there in February. The monitoring station has found no such bloom.
""")

# %% [markdown] tags=["always"]
# ## The hourglass echoes the food
#
# Why do the results of strategy I depend so much on the forcing? We keep the temperature and the start of
# spring, and change only the length of the food season. From the day on which food first passes $F_G$, we hold it
# above $F_G$ for a set number of days. For the rest of the year we hold it below $F_G$.

# %%
by_length = experiments.season_lengths(range(30, 211, 10), **choices)

# %% tags=["hide-input"]
fig, axes = style.panels(2, 4, height=4, sharex=True, sharey="row")
style.margins(fig, left=0.1, right=0.99, bottom=0.115, top=0.86, wspace=0.1, hspace=0.12)
for (above, below), (site, place) in zip(axes.T, SITES.items(), strict=True):
    runs, wanted = by_length.loc[site], claims.PRINTED_GENERATIONS["I"][site]
    band = {"color": style.PALE, "gid": "decoration", "label": "target"}
    above.axhspan(min(wanted) - 0.3, max(wanted) + 0.3, **band)
    below.axhspan(TARGET_ONSETS[site] - 14, TARGET_ONSETS[site] + 14, **band)
    for ax, result in (above, runs.generations_per_year), (below, runs.spawning_onset_day):
        ax.plot(result, "o-", color=SITE_COLOURS[site], ms=2.5, lw=1, label=f"_{place.title}")
        for days, line, name in zip(
            rich_days, "-:", ["public data", "reconstruction"], strict=True
        ):
            label = f"season in the {name}"
            ax.axvline(days.sel(site=site), color=style.INK, lw=0.8, ls=line, label=label)
    above.set_title(place.title)
month_starts = [31, 90, 151, 212]
axes[0, 0].set(ylabel="Generations a year", yticks=range(6))
axes[1, 0].set(ylabel="Onset", yticks=month_starts, yticklabels=map(style.date, month_starts))
style.data_labels(axes[1], y="Onset (days since 1 January)")
fig.supxlabel("Days with food above $F_G$")
fig.legend(*above.get_legend_handles_labels(), loc="upper center", ncols=3)
chapter.figure(
    fig,
    "season_length",
    basis="reconstruction",
    caption="""Strategy I in food seasons of set length. The grey bands are the paper's generations, and 14 days
    on either side of the target onset. Famita's public season comes in pieces, which we add up.""",
    alt="Generations mostly rise with the length of the season. The onset is level at Famita and Malangen, and comes later in long seasons at Mike and Iceland.",
)
single = by_length.loc["mike"].query("generations_per_year == 1").index.max()
iceland = by_length.loc["iceland"].spawning_onset_day
chapter.say(f"""
    The number of generations mostly measures the season. Mike has a single generation only in seasons of up
    to {single:.0f} days, and the public data give it {rich_days[0].sel(site="mike").item()}. At the two deep sites, a
    long season also delays the onset, because animals that dive late return late. Off Iceland the onset moves from
    {style.date(iceland.min())} to {style.date(iceland.max())}.

    At Famita and Malangen the animals return early and wait, so spawning starts when food passes $F_G$. At Famita
    the public data pass it in February, and only just. That one monthly mean starts the spawning
    {-misses.famita["I"]:.0f} days early. A test of strategy I is therefore only as good as its food data.
""")

# %% [markdown]
# Move the slider to lengthen the season off Iceland. The animals return later and later, until they miss the
# start of spring.


# %% tags=["hide-input"]
def draw_season(days):
    year = experiments.set_season("iceland", days, **choices)
    fig, ax = style.panels(height=2.5)
    style.margins(fig, left=0.085, right=0.79, bottom=0.1, top=0.9)
    rich = {"color": style.FOOD, "alpha": 0.15, "lw": 0, "label": "food above $F_G$"}
    ax.fill_between(year.day, 0, 500, where=year.food > critical_food, **rich)
    for series, colour, label in [
        (year.eggs, "egg", "eggs"),
        (year.active, "copepodites", "at the surface"),
        (year.dormant, "dormant", "in diapause"),
    ]:
        ax.plot(year.day, series / 1000, color=style.STAGE_COLOURS[colour], label=label)
    ax.set(yscale="log", ylim=(0.01, 500), ylabel="Density (1,000 m⁻²)")
    style.plain_log(ax.yaxis, [0.01, 0.1, 1, 10, 100])
    ax.set_yticks([], minor=True)
    ax.set_title(f"Generations: {reading(year)}")
    style.month_axis(ax)
    fig.legend(loc="center right")
    return fig


chapter.slider(
    draw_season,
    range(40, 221, 30),
    label="Length of the food season",
    shown_as="{} days",
    alt="Eggs, animals at the surface and animals in diapause through the year off Iceland.",
)

# %% [markdown]
# ## What to take away
#
# - Diapause pays because a winter at the surface kills (Figure 4). All three strategies persist, so survival is a
#   weak test of a cue.
# - An alarm set by daylength rings at much the same date everywhere. Under D and M, that is too late for Malangen
#   (Figure @onset_map).
# - Slow development is an hourglass, which locks on to the year without any calendar (Figure @round_trip).
# - Its dates and generations then echo the food (Figure @season_length). It fails on our public data, but means of
#   many years are a poor picture of a bloom, so this does not refute it.
#
# ## Exercises
#
# **1. Alive, or dying slowly?** The paper calls a population persistent if it still exists in year 5. Run strategy D
# at Mike with an entry daylength of 7.5 hours, for 5 years and for 15. Does it persist?

# %% tags=["solution"]
late = sweep("diapause_cues", "mike", vary={"years": [5, 15]}, strategy="D", LE=7.5, workers=1)
print(late[["peak_abundance", "annual_growth", "persists"]].to_dataframe().to_string())
print("It passes the paper's test, but it shrinks every year. So we also look at the growth.")

# %% [markdown] tags=["always"]
# **2. An arbitrary number.** The paper says that its choice of $\phi$ cannot affect its tests. Make it ten times
# smaller and ten times larger, at Mike. What changes, and what does not?

# %% tags=["solution"]
crowded = sweep("diapause_cues", "mike", vary={"phi": [4.32e-8, 4.32e-7, 4.32e-6]}, workers=1)
results = ["peak_abundance", "spawning_onset_day", "generations_per_year"]
print(crowded[results].to_dataframe().to_string())
print("Only the product φN enters the equations, so φ sets the scale and nothing else.")

# %% [markdown] tags=["always"]
# **3. A fourth strategy.** Strategy M is late in Malangen because its animals do not develop at depth. They must
# pass through most of stage C5 in the cold water of early spring. [Replace the equation](manual/equations.md)
# `pace_at_depth`, so that they develop at half the normal rate but still wait for daylength. On the
# reconstruction, can an exit daylength of 7 hours meet all four targets?


# %% tags=["solution"]
def half_pace(p):
    return 0.5


mixed = {"strategy": "M", "LX": 7, "food_source": "reconstruction"}
for site, target in TARGET_ONSETS.items():
    result = diapause_cues.run(site, rates={"pace_at_depth": half_pace}, **mixed)
    print(f"{site}: {result.spawning_onset_day - target:+.0f} days from the target")
print("Yes. So these dates count against a halt in development as much as against daylength.")
print("But remember that this food is invented, and that we chose the 7 hours to fit.")

# %% [markdown] tags=["always"]
# ## The paper's other figures and tables
#
# ### The sites, the stages and the parameters

# %% tags=["hide-input"]
fig, ax = style.panels(height=3.7)
site_map(ax, (-32, 30), (54, 72), {s.title: (s.longitude, s.latitude) for s in SITES.values()})
chapter.figure(
    fig,
    1,
    basis="schematic",
    caption="""The four sites: the weather ships Mike and Famita, the Iceland shelf and Malangen
    fjord. The sea is shaded at 200 and 1,000 m. The paper's text gives no positions, so ours are
    approximate.""",
    alt="A map of the north-east Atlantic, with sites in the Norwegian Sea, off Iceland, in the North Sea and in northern Norway.",
    always=True,
)
chapter.say(
    f"""
    The sites span {SITES["malangen"].latitude - SITES["famita"].latitude:.0f} degrees of latitude. Notice that
    Malangen, where spawning starts first, is the most northerly.
""",
    always=True,
)

# %% tags=["hide-input"]
formulae = [
    f"{a:.3f} $T^{{{b:g}}}$" for a, b in zip(rates.COEFFICIENTS, rates.EXPONENTS, strict=True)
]
stages = pd.DataFrame({
    "Stage": [*STAGES, "adult"],
    "Development, $c$": [f"{s} to {s + 1}" for s in range(13)] + ["13"],
    "Number, $s$": range(14),
    "Rate (d⁻¹)": [*formulae, "Eq 3", f"{rates.RIPENING_RATE}", "0"],
})  # fmt: skip
for degrees in 4, 8, 12:
    speeds = [
        *rates.early_development(degrees),
        rates.c5_development(degrees, p),
        rates.RIPENING_RATE,
    ]
    stages[f"Days at {degrees}\N{NO-BREAK SPACE}°C"] = [*(1 / np.array(speeds)), np.nan]
chapter.table(
    stages,
    1,
    basis="exact",
    caption="The stages and their normal rates of development. We have added their durations.",
    digits=2,
    always=True,
)
quickest = experiments.generation_days(site_months("malangen").temperature.max(), p)
chapter.say(f"""
    Cold slows stage C5 more than any other. From egg to adult takes {experiments.generation_days(4, p):.0f} days
    at 4 °C. It takes {quickest:.0f} days even in Malangen's warmest month, where
    [the paper says about one month](#claim-life_cycle).
""")
by_site = ("strategy", "winter_depth", "deep_temperature", "food_source")
chapter.parameter_table(
    p,
    "parameters",
    names=[name for name in p.declarations() if name not in by_site],
    caption="The parameters that all four sites share.",
    always=True,
)

# %% [markdown] tags=["always"]
# ### The portraits of strategies D and M

# %% tags=["hide-input"]
chapter.figure(
    draw_portraits(portraits.figure("D", portrait_size, **choices), [6.2, 6.2, 24], [24, 9.8, 9.8]),
    3,
    basis="substitute",
    caption="Persistence under strategy D, marked as in Figure 7. White daylengths never occur at that site.",
    alt="Sixteen portraits. Most pairs of daylengths that occur persist, and Famita's narrow range sets the shared window.",
)
entries, exits = (experiments.limits("D", cue, **choices).low for cue in portraits.CONTROLS["D"])
famine = experiments.limits("D", "exit_daylength", **choices | claims.FAMINE).low
chapter.say(f"""
    Strategy D passes for $L_E$ from {entries["a"]:.1f} hours, and for $L_X$ from {exits["a"]:.1f} hours. That is nearly
    all that Famita's short range of daylength allows. [The paper needs an $L_X$ of 9.8 hours](#claim-d_exit_limit).
    We get such a limit only in a harder winter, in which early animals starve. If Famita has almost no food from
    December to February (`food_source="famine"`, which we tuned), the limit is {famine["a"]:.1f} hours.
""")

# %% tags=["hide-input"]
chapter.figure(
    draw_portraits(portraits.figure("M", portrait_size, **choices), [0, 84, 84], [10, 10, 24]),
    6,
    basis="substitute",
    caption="Persistence under strategy M, marked as in Figures 3 and 7.",
    alt="Sixteen portraits. Populations persist at most exit daylengths, up to a critical food that equals the site's peak.",
)
poorest = public.food.sel(strategy="M").max("day")
chapter.say(f"""
    Strategy M passes for $F_G$ up to {experiments.limits("M", "critical_food", **choices).high["a"]:.0f} mg C m⁻³, where
    [the paper has 84](#claim-food_limit). That limit is simply the peak of food at the poorest site, which here is
    {poorest.min():.0f} mg C m⁻³ at {SITES[poorest.idxmin().item()].title}.
""")

# %% [markdown] tags=["always"]
# ## What depends on our own choices
#
# ### The food

# %% tags=["hide-input"]
chapter.figure(
    draw_eggs(tuned),
    "reconstructed_eggs",
    basis="reconstruction",
    caption="Figure 5 on the reconstruction, whose food was **tuned** to give the right-hand column.",
    alt="Under I the onsets now meet their targets, with one generation at Mike and two off Iceland.",
)
by_rule = {s: tuned.sel(strategy=s) for s in "DI"}
chapter.say(f"""
    On invented food, [strategy I gives the paper's year](#claim-main_claim), with
    {listed(by_rule["I"].generations_per_year)} generations. The onsets under D hardly depend on food. They are still
    {listed(by_rule["D"].spawning_onset_day, style.date)}.
""")

# %% [markdown] tags=["always"]
# ### The winter floor
#
# Our winter chlorophyll is a guess. We vary it a hundredfold, to see which results follow it.

# %% tags=["hide-input"]
floors, others = np.geomspace(0.002, 0.2, 7), all_but("winter_chlorophyll")
lasting = experiments.winter_floors(floors, "I", np.arange(8, 41) / 40, **others).sel(hardship="a")
at_floors = {"vary": {"winter_chlorophyll": floors}, "workers": 1, **others}
by_floor = {site: sweep("diapause_cues", site, strategy="I", **at_floors) for site in SITES}
fine_floors = {"winter_chlorophyll": np.geomspace(0.002, 0.2, 41)}
never_diving = others | {"strategy": "D", "entry_daylength": 0}
undived = sweep("diapause_cues", "famita", vary=fine_floors, workers=1, **never_diving)
fig, axes = style.panels(1, 3, height=3, sharex=True)
style.margins(fig, left=0.08, right=0.99, bottom=0.24, top=0.91, wspace=0.42)
thousands = undived.peak_abundance / 1000
axes[0].plot(undived.winter_chlorophyll, thousands, color=SITE_COLOURS["famita"], label="_Famita")
floor_edges = floors[0] * (floors[1] / floors[0]) ** (np.arange(8) - 0.5)
everywhere = {"cmap": ListedColormap(["k", style.SKY]), "vmin": 0, "vmax": 1, "label": "_window"}
axes[1].pcolormesh(floor_edges, np.arange(7.5, 41) / 40, (lasting == len(SITES)).T, **everywhere)
axes[1].axhline(0.52, color=style.PURPLE, ls="--", lw=1.2, label="_the paper's limit")
for site, runs in by_floor.items():
    line = {"color": SITE_COLOURS[site], "label": SITES[site].title, "ms": 3}
    axes[2].plot(floors, runs.spawning_onset_day, "o-", **line)
for ax in axes:
    ax.axvline(winter_chlorophyll, color=style.GREY, lw=0.7, ls=":", gid="decoration")
    ax.set_xscale("log")
    style.plain_log(ax.xaxis, [0.002, 0.02, 0.2])
    ax.set_xticks([], minor=True)
axes[0].set(ylabel="Greatest density (1,000 m⁻²)", xlim=floor_edges[[0, -1]])
axes[1].set(ylabel=AXIS_LABELS["dormant_development"], xlabel="Winter chlorophyll (mg m⁻³)")
axes[2].set(yticks=month_starts, yticklabels=map(style.date, month_starts))
style.data_labels(axes[1], value="Persists at all four sites (1 or 0)")
style.data_labels(axes[2], y="Onset (days since 1 January)")
style.letter(axes, ["Famita without diapause", "Window of strategy I", "Onset under I"])
fig.legend(loc="lower right", ncols=4)
chapter.figure(
    fig,
    "winter_floor",
    basis="substitute",
    caption="""Three results against the winter floor. The dotted line is the floor that we use. In B, blue
    persists at all four sites, black does not, and the dashed line is the paper's upper limit.""",
    alt="A population that never dives persists above a floor of about 0.08. The upper limit of Γ rises with the floor. Onsets mostly stay level.",
)
enough = undived.winter_chlorophyll.where(undived.persists).min()
fastest = lasting.dormant_development.where(lasting == len(SITES)).max("dormant_development")
chapter.say(f"""
    Two results belong to the floor. From {enough:.2f} mg m⁻³ up, Famita needs no diapause at all, so Figure 4d rests
    on our guess. And the upper limit of Γ falls from {fastest[-1]:.2f} to {fastest[0]:.2f} as the winter gets harder, so
    [the paper's 0.52](#claim-fastest_pace) suggests a winter almost without food. No floor gives the paper's
    generations: Mike never has fewer than {by_floor["mike"].generations_per_year.min():.0f}.
""")

# %% [markdown] tags=["always"]
# ### The break in Eq 3

# %% tags=["hide-input"]
breaks = {degrees: experiments.canonical(**choices | {"c5_break": degrees}) for degrees in (8, 6)}
both = {
    f"{strategy}, break at {degrees} °C": [
        reading(runs.sel(strategy=strategy, site=s)) for s in SITES
    ]
    for strategy in "DI"
    for degrees, runs in breaks.items()
}
chapter.table(
    pd.DataFrame({"Site": TITLES} | both),
    "c5_break",
    basis="substitute",
    caption="The number of generations and the date of the onset, with each break. Under D, the paper's onset is 13 May at Mike and Malangen, and 1 May at Famita.",
    always=True,
)
cold_line, warm_line = (1 / rates.c5_development(6, p.changed(c5_break=t)) for t in (8, 6))
chapter.say(f"""
    With the printed break, stage C5 suddenly shortens from {cold_line:.0f} to {warm_line:.0f} days at 6 °C. Malangen's
    deep water is at exactly that temperature, so under strategy I its animals return too early and die out. The
    break at 8 °C also comes nearer to the paper's onsets. We therefore take [the 6 for a misprint](#claim-c5_break).
    Because those onsets helped us to choose, the ledger marks the results that need this choice as tuned.
""")

# %% [markdown] tags=["always"]
# ## Corrections
#
# We have only the paper's extracted text, so a slip in an equation may come from the extraction.
#
# | Printed | Here | The reason, or how to use the printed version |
# |:--|:--|:--|
# | Eq 3 changes line at 6 °C | At 8 °C | `c5_break=6`, which is `diapause_cues.AS_PRINTED` |
# | Eq 3 gives an infinite rate at 20 °C | The rate stops rising at 18 °C | No site is that warm |
# | Eq 8: cohorts survive if their age is negative | If it is positive | Ages are never negative |
# | Eq 9 has a term $r_\mathrm{res}$ | It is left out | It is never defined |
# | Eq 10 covers stages 1 to 11 | Stages 0 to 10 | Table 1 numbers them so |
# | Eqs 14 and 17: a C5 develops at the surface | Not once it has begun to sink | The text says so |
# | Eq 18 has $F_1$ | $F_t$ | Eq 16 has the same rule |
# | $\phi$ is in d⁻¹ m⁻² | In m² d⁻¹ | $\phi N$ must be a rate |
# | The text cites the wrong figures for M and I | We follow the captions | No effect |
#
# The paper leaves some things unsaid. We give the surface layer no thickness, and take steps of a quarter of a day.
# Gonads ripen only at the surface, and the first 100 females have reserves. A population is extinct below one
# animal per m². It does not persist if it is shrinking, and would shrink even without predators.
#
# As in the paper, only returning C6 have reserves. Version 1.0.0 of this book gave them to returning C5 too, and
# `diapause_cues.AS_IN_1_0` holds that setting.
#
# ## The ledger
#
# Each row is a claim of the paper. [How verdicts are reached](manual/verdicts.md) explains the labels. A list of
# four values runs Mike, Iceland, Famita, Malangen, and day 0 is 1 January.

# %% tags=["hide-input"]
chapter.ledger(claims.findings(**choices))
