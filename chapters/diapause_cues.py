# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What tells a copepod when to sleep and when to wake?
#
# *Hind, Gurney, Heath & Bryant (2000): cues for diapause*
#
# *Calanus finmarchicus* spends the winter hundreds of metres down, in a torpor called diapause, and
# is back at the surface for the spring. Insects time such things by the length of the day. But
# little daylight reaches 600 m, and one stock, with one set of genes, must get the timing right from
# the North Sea to beyond the Arctic Circle.
#
# The paper tries three sets of cues at four sites. It concludes that no calendar is needed: an
# animal that dives when food is short, and goes on developing slowly, comes back at the right time
# everywhere. The paper's forcing is lost, so this chapter runs its model on public data. **The
# results for daylength largely reproduce. The main claim does not**, and we show what it turns on.

# %% tags=["parameters"]
entry_daylength = 12.0  # LE, hours
exit_daylength = 12.0  # LX, hours
critical_food = 30.0  # FG, mg C per m³
dormant_development = 0.5  # Γ, a share of the normal rate
winter_chlorophyll = 0.05  # assumed when too dark to measure, mg per m³
c5_break = 8.0  # °C at which Eq 3 changes line; the print has 6
portrait_size = 48  # runs along each side of a portrait

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from calanus.biology import STAGES
from calanus.book import Chapter, site_map, style
from calanus.models import diapause_cues, sweep
from calanus.models.diapause_cues import experiments, portraits, rates
from calanus.models.diapause_cues.experiments import OBSERVED_ONSETS
from calanus.models.diapause_cues.water import SITES, site_months

chapter = Chapter("diapause_cues")
choices = {
    "entry_daylength": entry_daylength,
    "exit_daylength": exit_daylength,
    "critical_food": critical_food,
    "dormant_development": dormant_development,
    "winter_chlorophyll": winter_chlorophyll,
    "c5_break": c5_break,
}
p = diapause_cues.Parameters(**choices)
TITLES = [site.title for site in SITES.values()]
SITE_COLOURS = dict(zip(SITES, [style.BLUE, style.PURPLE, style.ORANGE, style.GREEN], strict=True))
STRATEGY_TITLES = ["D: daylength", "M: food and daylength", "I: food and development"]
FOOD_LABEL = "Food (mg C m⁻³)"


def listed(values, show="{:.0f}".format):
    *most, last = map(show, np.ravel(values))
    return f"{', '.join(most)} and {last}"


def mark_onset(ax, site):
    top = ax.get_xaxis_transform()
    ax.plot(OBSERVED_ONSETS[site], 0.96, "v", color=style.OBSERVED, ms=6, transform=top)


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
)
chapter.say(f"""
    The sites span {SITES["malangen"].latitude - SITES["famita"].latitude:.0f} degrees of latitude, and
    their calendars differ. Spawning is seen to start around 1 March in Malangen, the most northerly,
    but not until May at Mike. A cue must explain that.
""")

# %% [markdown]
# ## The model
#
# The population is a stack of cohorts, one for each time step. A cohort has a density $n$, a depth
# $z$, and a development $c$ that rises by 1 in each stage: 0 is a new egg, 11 a new C5 and 13 a
# spawning female. Up to C4, stage $s$ develops at a rate set by temperature alone, $A_s T^{P_s}$.
# Each female lays $2.23\,F^{0.417}$ eggs a day on food $F$, and every egg is female.
#
# At the surface there are three ways to die: by chance, by starvation, and by predators, which are
# drawn in proportion to the whole population $N$.
#
# $$
# \frac{1}{n}\frac{dn}{dt} = -\,m_b \;-\; \max\left(0,\ \ln\frac{F_m}{F}\right) \;-\; \phi N
# $$
#
# Below the surface only $m_b$ remains, and an animal that returns has reserves that ward off
# starvation for $R$ days. That is the whole reward for diapause, and it is large:

# %%
winter_food = p.carbon_per_chlorophyll * p.winter_chlorophyll
hunger = max(0, np.log(p.starvation_food / winter_food))
asleep = np.exp(-7 * p.background_mortality)
awake = asleep * np.exp(-7 * hunger)
chapter.say(f"{asleep:.0%} survive a winter week asleep, and {awake:.2%} awake.")

# %% [markdown]
# Each animal chooses once, as it moults to C5. It does not develop while it sinks, develops normally
# while it rises, and ripens its gonads in two days as a C6. The three strategies differ in their cues.
#
# | Strategy | Dives if | At depth | Rises when | Gonads ripen |
# |:--|:--|:--|:--|:--|
# | **D** | days are shortening, and under $L_E$ | does not develop | days are lengthening, and over $L_X$ | always |
# | **M** | food is under $F_G$ | does not develop | as in D | if food is over $F_G$ |
# | **I** | food is under $F_G$ | develops at $\Gamma$ times the normal rate | C5 is 80 % complete | if food is over $F_G$ |
#
# The model assumes that every year is alike, that nothing drifts in or out, and that hunger does not
# slow the young.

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
    caption=f"""Stages and their normal rates, to which we add their durations. By Eq 3, C5 lasts
    109.2 − 12.27 $T$ days below {c5_break:g} °C and 18.74 − 0.935 $T$ days from there up.""",
    digits=2,
)
fjord = site_months("malangen").temperature
quickest = experiments.generation_days(fjord.max(), p)
chapter.say(f"""
    C5 is the stage most slowed by cold. Egg to adult takes {experiments.generation_days(4, p):.0f} days
    at 4 °C, and {quickest:.0f} even in Malangen's warmest month.
""")
chapter.claim("life_cycle", quickest)
chapter.claim("c1_duration", 1 / rates.early_development(fjord.min())[STAGES.index("C1")])
by_site = ("strategy", "winter_depth", "deep_temperature", "food_source")
chapter.parameter_table(
    p,
    "parameters",
    names=[name for name in p.declarations() if name not in by_site],
    caption="The parameters that all four sites share.",
)

# %% [markdown]
# ## The water
#
# We use two forcings, and keep them apart. **Public data** are monthly means from ships, a satellite
# and a fjord monitoring station. The satellite sees no chlorophyll in the dark of winter, so
# those months get an assumed floor. The **reconstruction** has the same temperatures, and food that
# we invented to give the paper's results. It shows what the lost forcing may have been like. It is
# tuned, and so is no evidence for anything.

# %%
public = experiments.canonical(**choices)  # three strategies at four sites
tuned = experiments.canonical(food_source="reconstruction", **choices)


# %% tags=["hide-input"]
def draw_water(runs):
    fig, axes = style.panels(2, 2, height=4, sharex=True, sharey=True)
    style.margins(fig, left=0.08, right=0.925, bottom=0.13, top=0.94, wspace=0.08, hspace=0.25)
    for ax, site in zip(axes.flat, SITES, strict=True):
        year, right = runs.sel(strategy="I", site=site), ax in axes[:, 1]
        ax.plot(year.day, year.food, color=style.FOOD, label="food")
        ax.axhline(critical_food, color=style.GREY, lw=0.8, ls="--", label="$F_G$")
        mark_onset(ax, site)
        ax.set(ylim=(0, 225), ylabel="" if right else FOOD_LABEL)
        warmth = ax.twinx()
        warmth.plot(year.day, year.temperature, ":", color=style.TEMPERATURE, label="temperature")
        warmth.set(ylim=(0, 16), ylabel="Temperature (°C)" if right else "")
        warmth.tick_params(labelright=right)
        warmth.spines.right.set_visible(True)
        style.month_axis(ax)
    depths = [
        f"{s.title}: sleeps at {s.winter_depth} m, {s.deep_temperature} °C" for s in SITES.values()
    ]
    style.letter(axes, depths)
    ax.lines[2].set_label("observed onset of spawning")
    fig.legend(handles=[*ax.lines, *warmth.lines], loc="lower center", ncols=4)
    return fig


chapter.figure(
    draw_water(public),
    2,
    basis="substitute",
    caption="""Food and surface temperature from public data. We lack the paper's arrows for the
    observed onsets, and take the dates that its text calls realistic. Depths and deep temperatures are the paper's, though an ocean atlas has about 7 °C at Iceland
    and 8 °C at Famita.""",
    alt="At each site food is moderate from spring to autumn, with no sharp bloom, and very low in winter.",
)
chapter.figure(
    draw_water(tuned),
    "reconstructed_water",
    basis="reconstruction",
    caption="""Figure 2 with invented food, **tuned** so that it passes $F_G$ at the paper's onsets and
    stays there long enough for its counts of generations.""",
    alt="Each site has a sharp spring bloom. It is brief at Mike and lasts into autumn at Famita and Malangen.",
)
rich_days = [(runs.food.sel(strategy="I") > critical_food).sum("day") for runs in (public, tuned)]
chapter.say(f"""
    Notice how long food stays above the dashed line. At Mike, Iceland, Famita and Malangen, public
    data give {listed(rich_days[0])} days. The reconstruction gives {listed(rich_days[1])}. Averages
    of many years smear a bloom out, so the truth for one year may lie between.
""")

# %% [markdown]
# ## Why dive at all?
#
# Put 100 young females into the North Sea on 17 March, and let them run for five years. An entry
# daylength of zero never comes, and so forbids diving.

# %%
by_daylength = {**choices, "strategy": "D"}
diving = diapause_cues.run("famita", **by_daylength)
never_diving = {**by_daylength, "entry_daylength": 0}
staying = diapause_cues.run("famita", **never_diving)

# %% tags=["hide-input"]
fig, axes = style.panels(4, 1, height=5, sharex=True)
years = diving.time / 365
axes[0].plot(years, diving.temperature[diving.time % 365], color=style.TEMPERATURE)
axes[1].plot(years, diving.food[diving.time % 365], color=style.FOOD)
for ax, result in zip(axes[2:], [diving, staying], strict=True):
    ax.plot(years, result.egg_history / 1000, color=style.INK, lw=1)
    ax.set_ylabel("1,000 m⁻²")
axes[0].set(ylabel="°C")
axes[1].set(ylabel="mg C m⁻³")
axes[3].set(xlabel="Time (years)", xlim=(0, 5))
titles = ["Surface temperature", "Food", "Eggs under strategy D", "Eggs without diving"]
style.letter(axes, titles, letters="abcd")
chapter.figure(
    fig,
    4,
    basis="substitute",
    caption="Five years at Famita, with and without diapause. Panel d rests on the assumed winter floor.",
    alt="With diapause the same four pulses of eggs recur each year. Without it there are eggs in the first year only.",
)
later_years = diving.egg_history.sel(time=slice(365, None)).values.reshape(4, 365)
drift = np.abs(later_years - later_years[-1]).max() / max(later_years[-1].max(), 1)
last_seen = staying.time.where(staying.abundance_history >= 1).max().item()
fate = f"numbers fall below 1 m⁻² on {style.date(last_seen)} of year {last_seen // 365 + 1:.0f}"
fate = "the population persists on this winter floor" if staying.persists else fate
chapter.say(f"""
    With diapause the cycle locks on to the year at once: from year 2 it repeats to within {drift:.1%}
    of its peak. So five years are enough to judge a cue. Without diapause, {fate}.
""")
chapter.claim("stable_cycle", f"within {drift:.1%}", holds=diving.persists and drift < 0.1)
chapter.claim("no_diving", fate, holds=last_seen < 365 + 90)

# %% [markdown]
# ## First test: does the population last?
#
# Nobody knows the values of the cues, so the paper tries them all. Each pixel of a *portrait* is a
# five-year run. The pixels that persist at all four sites are the strategy's *window*, and it passes
# if it has one. The rows repeat the test with starvation setting in at twice the food (b), without
# reserves (c), and with both (d).

# %%
peaks = {s: portraits.figure(s, portrait_size, **choices) for s in "DMI"}
windows = experiments.windows(**choices)  # finer, through the chosen cues

# %% tags=["hide-input"]
AXIS_LABELS = {
    "entry_daylength": "Entry daylength, $L_E$ (h)",
    "exit_daylength": "Exit daylength, $L_X$ (h)",
    "critical_food": "Critical food, $F_G$ (mg C m⁻³)",
    "dormant_development": "Development at depth, Γ",
}
LIVING = ListedColormap(style.AMOUNT(np.linspace(0.25, 1, 192))).with_extremes(under="k", bad="w")


def draw_portraits(strategy, printed_x, printed_y):
    across, up = portraits.CONTROLS[strategy]
    runs, ends = peaks[strategy], [portraits.AXIS_ENDS[name] for name in (across, up)]
    fig, axes = style.panels(4, 4, height=6.6, sharex=True, sharey=True)
    style.margins(fig, left=0.115, right=0.88, bottom=0.075, top=0.92, wspace=0.2, hspace=0.15)
    look = {"cmap": LIVING, "vmin": 0.001, "vmax": 600, "interpolation": "none", "aspect": "auto"}
    for row, (hardship, (food, days)) in zip(axes, portraits.HARDSHIPS.items(), strict=True):
        window = portraits.persists_everywhere(runs.sel(hardship=hardship)).values
        edges = [(np.arange(portrait_size + 2) - 0.5) / portrait_size * end for end in ends]
        for ax, panel in zip(row, runs.sel(hardship=hardship) / 1000, strict=True):
            mesh = ax.imshow(panel, origin="lower", extent=(0, ends[0], 0, ends[1]), **look)
            ax.contour(*edges, np.pad(window, 1), [0.5], colors=style.VERMILION, linewidths=1.3)
            ax.spines[:].set_visible(True)
        row[0].set_ylabel(rf"$\mathbf{{{hardship}}}$  $F_m$ = {food}, $R$ = {days}")
    for ax, title in zip(axes[0], TITLES, strict=True):
        ax.plot(printed_x, printed_y, "--", color=style.PURPLE, lw=1.2, label="the paper's limits")
        ax.set_title(title)
    ax.set(xlim=(0, ends[0]), ylim=(0, ends[1]))
    ax.set(xticks=np.linspace(0, ends[0], 3), yticks=np.linspace(0, ends[1], 3))
    fig.supylabel(AXIS_LABELS[up], x=0.005)
    fig.supxlabel(AXIS_LABELS[across])
    label = "Greatest density in year 5 (1,000 m⁻²)"
    fig.colorbar(mesh, cax=fig.add_axes((0.9, 0.3, 0.018, 0.4)), label=label, extend="max")
    key = [
        Patch(facecolor="w", edgecolor=style.GREY, label="unattainable"),
        Patch(facecolor="k", label="extinct"),
        Line2D([], [], color=style.VERMILION, label="persists at all four sites"),
        ax.lines[0],
    ]
    fig.legend(handles=key, loc="upper center", ncols=4)
    return fig


def claim_robust(strategy):
    edges = windows.loc[strategy]
    moved = (edges / edges.xs("a", level=1).reindex(edges.index, level=0) - 1).abs()
    lost = "; one window is lost" if moved.isna().any(axis=None) else ""
    evidence = f"edges move up to {moved.max(axis=None):.0%}{lost}"
    chapter.claim(f"{strategy.lower()}_robust", evidence, holds=(moved <= 0.25).all(axis=None))


low, high = windows.low.xs("a", level=2), windows.high.xs("a", level=2)
chapter.figure(
    draw_portraits("D", [6.2, 6.2, 24], [24, 9.8, 9.8]),
    3,
    basis="substitute",
    caption="""Persistence under strategy D. White daylengths never occur at that site. Black is under
    one animal per m². $F_m$ is in mg C m⁻³ and $R$ in days.""",
    alt="Sixteen portraits. Most attainable pairs of daylengths persist, and Famita's narrow range sets the shared window.",
)
chapter.say(f"""
    Strategy D passes with ease, for $L_E$ from {low["D", "entry_daylength"]:.1f} h and $L_X$ from
    {low["D", "exit_daylength"]:.1f} h. The window is nearly all that Famita's short range of daylength
    allows. The paper found that animals woken before 9.8 h die out somewhere; on public data they do not.
""")
chapter.claim("entry_daylength_limit", low["D", "entry_daylength"])
chapter.claim("d_exit_limit", low["D", "exit_daylength"])
claim_robust("D")

# %% tags=["hide-input"]
chapter.figure(
    draw_portraits("M", [0, 84, 84], [10, 10, 24]),
    6,
    basis="substitute",
    caption="""Persistence under strategy M. We also leave white any $F_G$ that a site's food never
    crosses: above its peak no female ripens, and below its floor nobody dives.""",
    alt="Sixteen portraits. Populations persist at most exit daylengths, up to a critical food equal to the site's peak.",
)
poorest = public.food.sel(strategy="M").max("day")
chapter.say(f"""
    Strategy M passes for $F_G$ up to {high["M", "critical_food"]:.0f} mg C m⁻³, where the paper has 84.
    That limit says nothing about copepods. It is the peak of food at the poorest site, here
    {poorest.min():.0f} at {SITES[poorest.idxmin().item()].title}.
""")
chapter.claim("m_exit_limit", low["M", "exit_daylength"])
chapter.claim("food_limit", [high["M", "critical_food"], high["I", "critical_food"]])
claim_robust("M")

# %% tags=["hide-input"]
chapter.figure(
    draw_portraits("I", [0, 84, 84, 0], [0.27, 0.27, 0.52, 0.52]),
    7,
    basis="substitute",
    caption="Persistence under strategy I, marked as in Figure 6.",
    alt="Sixteen portraits. The deep sites show black bands at slow development, and Malangen dies out at fast development in the harsher rows.",
)
paces = windows.loc["I", "dormant_development"]
chapter.say(f"""
    Strategy I passes too, for Γ from {paces.low["a"]:.2f} to {paces.high["a"]:.2f}; the paper has 0.27
    to 0.52. But it is not robust. In rows b, c and d the upper limit is
    {listed(paces.high[1:], "{:.2f}".format)}, because in Malangen's warm depths quick
    developers are back in the midst of winter.
""")
chapter.claim("slowest_pace", paces.low["a"])
chapter.claim("fastest_pace", paces.high["a"])
claim_robust("I")

# %% [markdown]
# ### Why the black bands?
#
# Under strategy I diapause is an hourglass: it lasts a set time from the dive. The way down and up is
# fixed, and the rest at depth lasts until 80 % of stage C5 is done. To breed in the next season of
# food, an animal must be back within a year. At Mike and Iceland that sets a lowest Γ:

# %%
travel = 2 * 600 / p.vertical_speed  # days, to 600 m and back
c5_days = 1 / rates.c5_development(1, p)  # at 1 °C
slowest = 0.8 * c5_days / (365 - travel)
chapter.say(f"The round trip takes one year at Γ = {slowest:.3f}.")

# %% tags=["hide-input"]
trips = np.linspace(160, 1200, 131)
by_trip = experiments.transect(
    "I", "dormant_development", experiments.pace_for_round_trip(trips, **choices), **choices
).sel(hardship="a")
fig, ax = style.panels(height=2.8)
for site in "mike", "iceland":
    thousands = by_trip.sel(site=site) / 1000
    ax.plot(trips / 365, thousands, color=SITE_COLOURS[site], label=SITES[site].title)
for whole in 1, 2, 3:
    ax.axvline(whole, color=style.GREY, lw=0.7, ls=":")
marks = np.array([0.8, 0.52, 0.35, 0.27, 0.2, 0.15, 0.12, 0.1, 0.08])
top = ax.secondary_xaxis("top")
top.set_xticks(experiments.round_trip_days(marks, **choices) / 365, [f"{m:g}" for m in marks])
top.set_xlabel("Γ")
ax.set(xlabel="Round trip (years)", ylabel="Year-5 maximum (1,000 m⁻²)", xlim=trips[[0, -1]] / 365)
ax.legend()
chapter.figure(
    fig,
    "round_trip",
    basis="substitute",
    caption="A slice through Figure 7a at the two deep sites, with Γ turned into the length of the round trip.",
    alt="Abundance is high for trips under a year, collapses as the trip nears a whole year, and recovers for trips of under two years.",
)
chapter.say(f"""
    That is the paper's limit of 0.27, from arithmetic alone. Most animals dive as the food ends, so a
    trip of a full year brings them back as it ends again, too late to breed. Our limit is a trip of
    {experiments.round_trip_days(paces.low["a"], **choices):.0f} days. Slower animals can catch the
    summer after next, which makes the lower bands. The paper's text does not mention them.
""")

# %% [markdown]
# ## Second test: is the year realistic?
#
# All three strategies persist, so the paper turns to the calendar. It wants one generation at Mike,
# two off Iceland and several at the other sites, each starting on time. We count a generation for each
# clear peak of eggs, and date the onset where eggs pass 1 % of their maximum after the longest pause.


# %% tags=["hide-input"]
def draw_eggs(runs):
    fig, axes = style.panels(4, 3, height=5.6, sharey="row")
    style.margins(fig, left=0.11, right=0.99, bottom=0.05, top=0.955, wspace=0.08, hspace=0.12)
    for row, site in zip(axes, SITES, strict=True):
        for ax, strategy in zip(row, "DMI", strict=True):
            year = runs.sel(site=site, strategy=strategy)
            ax.fill_between(year.day, year.eggs / 1000, color=style.STAGE_COLOURS["egg"], lw=0)
            ax.plot(year.day, year.eggs / 1000, color=style.INK, lw=0.7)
            mark_onset(ax, site)
            reading = f"{year.generations:.0f} from {style.date(year.onset_day.item())}"
            reading = {"none": "extinct", "all year": "never stops"}.get(
                year.spawning.item(), reading
            )
            ax.text(1, 0.92, reading, transform=ax.transAxes, ha="right", size=8)
        row[0].set(ylabel=SITES[site].title, ylim=(0, runs.eggs.sel(site=site).max() / 800 + 1))
    for ax, title in zip(axes[0], STRATEGY_TITLES, strict=True):
        ax.set_title(title)
    for ax in axes[-1]:
        style.month_axis(ax)
    for ax in axes[:-1].flat:
        ax.set(xlim=(0, 365), xticks=[90, 181, 273], xticklabels=[])
    fig.supylabel("Eggs (1,000 m⁻²)", x=0.005)
    return fig


chapter.figure(
    draw_eggs(public),
    5,
    basis="substitute",
    caption="""Eggs in year 5, on public data. Each panel gives its number of generations and the
    date of its onset; triangles mark the observed onset.""",
    alt="Twelve annual cycles of eggs. Under D and M all start around May. Under I they start from February to June, and miss the observed dates.",
)
onsets, counts = public.onset_day.to_pandas(), public.generations.to_pandas()
spread = onsets.max(axis=1) - onsets.min(axis=1)
misses = (onsets.loc["I"] - pd.Series(OBSERVED_ONSETS)).abs()
chapter.say(f"""
    **Daylength fails, as the paper says.** Under D, spawning starts between
    {style.date(onsets.loc["D"].min())} and {style.date(onsets.loc["D"].max())} everywhere (the paper:
    1 to 13 May), since a day of {exit_daylength:g} hours comes to all latitudes at much the same time.
    Strategy M keeps that alarm, and so those dates.

    **But strategy I does not succeed.** It frees the onset, which now ranges over {spread["I"]:.0f}
    days, but at Mike, Iceland, Famita and Malangen it misses the observed dates by {listed(misses)} days. It gives {listed(counts.loc["I"])}
    generations, where the paper has 1, 2, 4–5 and 4.
""")

# %% tags=["hide-input"]
chapter.figure(
    draw_eggs(tuned),
    "reconstructed_eggs",
    basis="reconstruction",
    caption="Figure 5 on the reconstruction, whose food was **tuned** to give the right-hand column.",
    alt="Under I the onsets now match the observed dates, with one generation at Mike and two off Iceland.",
)
tuned_onsets, tuned_counts = tuned.onset_day.to_pandas(), tuned.generations.to_pandas()
chapter.say(f"""
    On invented food, strategy I gives {listed(tuned_counts.loc["I"])} generations, starting on
    {listed(tuned_onsets.loc["I"], style.date)}. So the model can give the paper's result. The onsets
    under D owe nothing to food: they are still {listed(tuned_onsets.loc["D"], style.date)}.
""")

# %% tags=["remove-input"]
PRINTED_COUNTS = {"M": [(1,), (2,), (4, 5), (3,)], "I": [(1,), (2,), (4, 5), (4,)]}


def as_printed(table, strategy):
    return np.array(
        [n in ok for n, ok in zip(table.loc[strategy], PRINTED_COUNTS[strategy], strict=True)]
    )


lit = onsets.loc[["D", "M"]]
wait = (onsets.loc["M"] - onsets.loc["D"]).abs()
realistic = as_printed(counts, "I") & (misses <= 14)
chapter.claim("all_persist", f"{public.persists.sum().item()} of 12", holds=public.persists.all())
chapter.claim("d_onsets", onsets.loc["D"].drop("iceland"))
chapter.claim("m_onsets", onsets.loc["M"].drop("iceland"))
between = lit.iceland.between(lit.famita, lit.malangen).all()
chapter.claim("iceland_between", listed(lit.iceland, style.date), holds=between)
chapter.claim("no_gonad_delay", f"within {wait.max():.1f} d", holds=(wait <= 7).all())
chapter.claim("d_generations", counts.loc["D", ["famita", "malangen"]])
north = counts.loc[:, ["mike", "iceland"]]
chapter.claim("d_too_many", north.loc["D"], holds=(north.loc["D"] > [1, 2]).all())
chapter.claim("m_generations_north", north.loc["M"])
chapter.claim(
    "m_generations_elsewhere", counts.loc["M"][2:], holds=as_printed(counts, "M")[2:].all()
)
chapter.claim("i_generations", counts.loc["I"], holds=as_printed(counts, "I").all())
chapter.claim("i_onsets", onsets.loc["I"])
wider = spread["I"] > 2 * spread[["D", "M"]].max()
chapter.claim("i_spread", f"D, M, I: {listed(spread)} d", holds=wider)
chapter.claim("main_claim", f"{realistic.sum()} sites", holds=realistic.all())
chapter.claim("tuned_onsets", tuned_onsets.loc["I"])
chapter.claim(
    "tuned_generations",
    "; ".join(listed(tuned_counts.loc[s]) for s in "MI"),
    holds=all(as_printed(tuned_counts, s).all() for s in "MI"),
)
tuned_foods = experiments.transect("I", "critical_food", food_source="reconstruction", **choices)
chapter.claim("tuned_food_limit", experiments.window(tuned_foods).high["a"])

# %% [markdown]
# ## What the main claim turns on
#
# ### The length of the food season
#
# Keep the public temperatures and the public spring. From the day on which food first passes $F_G$,
# hold it above $F_G$ for a set number of days, and below it for the rest of the year.

# %%
by_length = experiments.season_lengths(range(30, 211, 10), **choices)

# %% tags=["hide-input"]
fig, axes = style.panels(2, 4, height=4, sharex=True, sharey="row")
for (above, below), site, wanted in zip(axes.T, SITES, PRINTED_COUNTS["I"], strict=True):
    runs = by_length.loc[site]
    above.axhspan(
        min(wanted) - 0.3, max(wanted) + 0.3, color=style.PALE, label="the paper's result"
    )
    below.axhspan(OBSERVED_ONSETS[site] - 14, OBSERVED_ONSETS[site] + 14, color=style.PALE)
    for ax, result in (above, runs.generations), (below, runs.onset_day):
        ax.plot(result, "o-", color=SITE_COLOURS[site], ms=2.5, lw=1)
        for days, line, name in zip(
            rich_days, "-:", ["public data", "reconstruction"], strict=True
        ):
            ax.axvline(
                days.sel(site=site), color=style.INK, lw=0.8, ls=line, label=f"season in {name}"
            )
    above.set_title(SITES[site].title)
month_starts = [31, 90, 151, 212]
axes[0, 0].set(ylabel="Generations", yticks=range(6))
axes[1, 0].set(ylabel="Onset", yticks=month_starts, yticklabels=map(style.date, month_starts))
fig.supxlabel("Days with food above $F_G$")
fig.legend(*above.get_legend_handles_labels(), loc="outside upper center", ncols=3)
chapter.figure(
    fig,
    "season_length",
    basis="reconstruction",
    caption="""Strategy I in seasons of set length. Grey bands are the paper's generations, and 14 days
    either side of the observed onset. Famita's public season comes in pieces, which are summed here.""",
    alt="Generations mostly rise with the length of the season. Onset is flat at Famita and Malangen, and grows later in long seasons at Mike and Iceland.",
)
single = by_length.loc["mike"].query("generations == 1").index.max()
iceland = by_length.loc["iceland"]
chapter.say(f"""
    The count of generations is mostly a measure of the season. Mike has its single generation only in
    seasons of up to {single:.0f} days, and public data give it
    {rich_days[0].sel(site="mike").item()}. At the deep sites a long season also delays the onset, at
    Iceland from {style.date(iceland.onset_day.min())} to {style.date(iceland.onset_day.max())}: animals
    dive late, and the hourglass brings them back late.

    At Famita and Malangen no length puts the onset right. Their sleepers are back early and wait for
    food, so spawning starts when food passes $F_G$. The paper's February onset in Malangen needs a
    February bloom, where the monitoring station finds chlorophyll at or below its reporting limit.
""")


# %% [markdown]
# Lengthen the season off Iceland, and watch the return from depth slide past the spring.


# %% tags=["hide-input"]
def draw_season(days):
    year = experiments.set_season("iceland", days, **choices)
    fig, ax = style.panels(height=2.5)
    style.margins(fig, left=0.085, right=0.79, bottom=0.1, top=0.9)
    rich = {"color": style.FOOD, "alpha": 0.15, "lw": 0, "label": "food above $F_G$"}
    ax.fill_between(year["day"], 0, 500, where=year["food"] > critical_food, **rich)
    for name, group in ("eggs", "egg"), ("active", "copepodites"), ("dormant", "dormant"):
        ax.plot(year["day"], year[name] / 1000, color=style.STAGE_COLOURS[group], label=name)
    ax.set(yscale="log", ylim=(0.01, 500), ylabel="Density (1,000 m⁻²)")
    style.plain_log(ax.yaxis, [0.01, 0.1, 1, 10, 100])
    ax.set_yticks([], minor=True)
    ax.set_title(f"Generations: {year['generations']:.0f}. Onset: {style.date(year['onset_day'])}")
    style.month_axis(ax)
    fig.legend(loc="center right")
    return fig


chapter.slider(
    draw_season,
    range(40, 221, 30),
    label="Length of the food season",
    shown_as="{} days",
    alt="Eggs, active animals and dormant animals through the year off Iceland.",
)

# %% [markdown]
# ### The winter floor
#
# Our winter chlorophyll is a guess. Vary it a hundredfold, and see which results follow it.

# %% tags=["hide-input"]
floors = np.geomspace(0.002, 0.2, 7)
others = {name: value for name, value in choices.items() if name != "winter_chlorophyll"}
lasting = experiments.winter_floors(floors, "I", np.arange(8, 41) / 40, **others).sel(hardship="a")
at_floors = {"vary": {"winter_chlorophyll": floors}, "workers": 1, **others}
by_floor = {site: sweep("diapause_cues", site, strategy="I", **at_floors) for site in SITES}
fine_floors = {"winter_chlorophyll": np.geomspace(0.002, 0.2, 41)}
awake_all_year = {**others, "strategy": "D", "entry_daylength": 0}
undived = sweep("diapause_cues", "famita", vary=fine_floors, workers=1, **awake_all_year)
fig, axes = style.panels(1, 3, height=3, sharex=True)
axes[0].plot(
    undived.winter_chlorophyll, undived.peak_abundance / 1000, color=SITE_COLOURS["famita"]
)
floor_edges = floors[0] * (floors[1] / floors[0]) ** (np.arange(8) - 0.5)
everywhere = {"cmap": ListedColormap(["k", style.SKY]), "vmin": 0, "vmax": 1}
axes[1].pcolormesh(floor_edges, np.arange(7.5, 41) / 40, (lasting == len(SITES)).T, **everywhere)
axes[1].axhline(0.52, color=style.PURPLE, ls="--", lw=1.2)
for site, runs in by_floor.items():
    axes[2].plot(
        floors, runs.onset_day, "o-", color=SITE_COLOURS[site], label=SITES[site].title, ms=3
    )
for ax in axes:
    ax.axvline(winter_chlorophyll, color=style.GREY, lw=0.7, ls=":")
    ax.set_xscale("log")
    style.plain_log(ax.xaxis, [0.002, 0.02, 0.2])
    ax.set_xticks([], minor=True)
axes[0].set(ylabel="Year-5 maximum (1,000 m⁻²)", xlim=floor_edges[[0, -1]])
axes[1].set(ylabel="Γ", xlabel="Winter chlorophyll (mg m⁻³)")
axes[2].set(ylabel="Onset", yticks=month_starts, yticklabels=map(style.date, month_starts))
style.letter(axes, ["Famita without diving", "Window of strategy I", "Onset under I"])
fig.legend(loc="outside lower right", ncols=4)
chapter.figure(
    fig,
    "winter_floor",
    basis="substitute",
    caption="""Three results against the assumed winter floor; ours is dotted. In B, blue persists at all
    four sites, black does not, and the dashed line is the paper's upper limit.""",
    alt="A population that never dives persists above a floor of about 0.08. The upper limit of Γ rises with the floor. Onsets mostly stay level.",
)
enough = undived.winter_chlorophyll.where(undived.persists).min()
fastest = lasting.dormant_development.where(lasting == len(SITES)).max("dormant_development")
early_risers = experiments.winter_floors(floors[:1], "D", [6.5], **others).sel(hardship="a").item()
at_mike = by_floor["mike"].generations
chapter.say(f"""
    Two results belong to the floor. From {enough:.2f} mg m⁻³ up, Famita needs no diapause at all, so
    Figure 4d rests on our guess. And the upper limit of Γ falls from {fastest[-1]:.2f} to
    {fastest[0]:.2f} as winter grows bleaker, so the paper's 0.52 suggests a winter almost without food.

    The floor does not rescue the main claim: Mike never has fewer than {at_mike.min():.0f} generations.
    Nor does it explain the paper's limit for $L_X$. On the lowest floor, animals woken at 6.5 h still
    persist at {early_risers} of the 4 sites.
""")

# %% [markdown]
# ## Eq 3, both ways
#
# The duration of C5 is two straight lines. The text changes from one to the other at 6 °C, but they
# cross at 8 °C, and we change there.

# %% tags=["hide-input"]
breaks = {degrees: experiments.canonical(**choices | {"c5_break": degrees}) for degrees in (8, 6)}
both = pd.DataFrame({"Site": TITLES})
for strategy in "DI":
    for degrees, runs in breaks.items():
        rows = runs[["generations", "onset_day"]].sel(strategy=strategy).to_dataframe().itertuples()
        readings = [f"{row.generations:.0f} from {style.date(row.onset_day)}" for row in rows]
        both[f"{strategy}, break at {degrees} °C"] = readings
chapter.table(
    both,
    "c5_break",
    basis="substitute",
    caption="Generations and onset with each break. For D the paper has 13 May at Mike and Malangen, and 1 May at Famita.",
)
warmths = np.linspace(0, 8.5, 851)
cold_line, warm_line = (1 / rates.c5_development(warmths, p.changed(c5_break=t)) for t in (8.5, 0))
crossing = warmths[np.argmax(cold_line <= warm_line)]
in_fjord = [runs.peak_abundance.sel(strategy="I", site="malangen") for runs in breaks.values()]
chapter.say(f"""
    With the printed break, C5 shortens at a stroke from {np.interp(6, warmths, cold_line):.0f} to
    {np.interp(6, warmths, warm_line):.0f} days. Malangen's deep water is at exactly 6 °C, so under
    strategy I its sleepers wake early, and its peak goes from {in_fjord[0]:,.0f} to {in_fjord[1]:,.0f} m⁻².
    The break at 8 °C also comes nearer the paper's onsets under D, which supports our reading.
    Neither break gives the main claim.
""")
chapter.claim("c5_continuous", crossing)

# %% [markdown]
# ## Exercises
#
# **1. An earlier alarm.** Could any exit daylength give Malangen its observed onset, 1 March, under
# strategy M? Find the earliest onset there.

# %% tags=["solution"]
alarms = {"LX": range(1, 24)}
woken = sweep("diapause_cues", "malangen", vary=alarms, strategy="M", workers=1)
earliest = style.date(woken.onset_day.min().item())
chapter.say(f"No earlier than {earliest}: gonads wait for food, however early the alarm.")

# %% [markdown]
# **2. An arbitrary number.** The paper says that its choice of $\phi$ cannot affect its tests. Make it
# ten times smaller and ten times larger. What changes under strategy I, and what does not?

# %% tags=["solution"]
crowdings = {"phi": [4.32e-8, 4.32e-7, 4.32e-6]}
crowded = [sweep("diapause_cues", site, vary=crowdings, workers=1) for site in SITES]
shift = max(np.ptp(runs.onset_day.values) for runs in crowded)
recounted = sum(np.ptp(runs.generations.values) > 0 for runs in crowded)
effect = f"onsets move {shift:.1f} d, and {recounted} counts change"
thousands = listed(crowded[0].peak_abundance / 1000)
chapter.say(f"Mike's peak is {thousands} thousand per m², but {effect}. φ only sets the scale.")
chapter.claim("crowding_irrelevant", effect, holds=shift <= 7 and recounted == 0)

# %% [markdown]
# **3. A sea without winter.** Run strategy I in water that is always at 10 °C with 2 mg m⁻³ of
# chlorophyll. When does spawning start?

# %% tags=["solution"]
from calanus.forcing import Forcing

endless = diapause_cues.run(forcing=Forcing(day=[0], temperature=10, chlorophyll=2))
chapter.say(f"""
    It never stops: `spawning` is "{endless.spawning.item()}", and `onset_day` is left empty. Peaks of eggs
    mean nothing here, so `generations` counts egg-to-adult times: {endless.generations:.1f} a year.
""")

# %% [markdown]
# ## The ledger

# %% tags=["remove-input"]
chapter.ledger()

# %% [markdown]
# ## Corrections
#
# We have only the paper's text, so a slip in an equation may be the extraction's.
#
# | Printed | Here | Why, or how to follow the print |
# |:--|:--|:--|
# | Eq 3 changes line at 6 °C | At 8 °C | `c5_break=6`, which is `diapause_cues.AS_PRINTED` |
# | Eq 3 has a pole at 20 °C | Its rate is held above 18 °C | no site is that warm |
# | Eq 8: cohorts survive if $a + \Delta < 0$ | If $a + \Delta > 0$ | ages are never negative |
# | Eq 9 has a term $r_\mathrm{res}$ | Left out | it is never defined |
# | Eq 10 covers stages 1 to 11 | Stages 0 to 10 | as in Table 1 |
# | Eqs 14 and 17: C5 develops at the surface | Not once it has begun to sink | as the text says |
# | Eq 18: $F_1$ | $F_t$ | as in Eq 16 |
# | $\phi$ in d⁻¹ m⁻² | m² d⁻¹ | $\phi N$ must be a rate |
# | "Fig. 3b to d" for strategy M; "Fig. 6" for the cycles of I | Figs 6b–d; Fig 5 | by their captions |
#
# The paper leaves some things unsaid. We give the surface layer no thickness, step by a quarter of a
# day, let gonads ripen only at the surface, give the founders reserves, and call a population extinct
# below one animal per m². Table 1's exponent of 1 for C3 looks odd, but we keep it.
#
# ## What to conclude
#
# The case against daylength stands. It rests on astronomy and temperature, and it reproduces on other
# data than the authors': an alarm set to a 12-hour day starts spawning in April or May everywhere, far
# too late for Malangen, on either reading of Eq 3. It is also true that a population can lock on to the
# year with no calendar at all, and the lowest Γ that allows it follows from a round trip of one year.
#
# The case for strategy I is weaker than it looks. Its generations echo the length of the food season,
# and its onsets the day on which food passes a threshold. On public data it matches none of the four
# sites in both respects. That does not refute it, since monthly means of many years are a blunt
# picture of a bloom. It does mean that the paper's success belongs as much to its four food curves as
# to its hypothesis.
