# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Do four models agree in one ocean?
#
# Four chapters have given four answers to when *Calanus* should sleep and wake. It does what leaves most
# descendants (**Optimal life**). It dives when food is short, and wakes as its development runs on
# (**Cues**). It dives when fat, and wakes when lean (**Lipid**). It sleeps whenever foraging does not pay
# (**Coltrane**). Each paper tries its answer on its own water. Unless we say otherwise, Cues runs the
# strategy that its paper favours, I.
#
# Here all four get the same water, at three stations where the animals have been counted. Nothing is
# refitted. **Their dates are hardly better than chance, and two cannot keep a population alive.**
# We show why, ask what they still agree on, and take two of them across the North Atlantic.

# %% tags=["parameters"]
station = "anticosti"  # of the experiment; or "halifax", "wilkinson"
warming = 2.0  # in the experiment, °C
bloom_shift = 30.0  # in the experiment, days either way
richer_carbon = 150.0  # g per g chlorophyll, to keep Optimal life alive
lower_half_saturation = 0.5  # mg chlorophyll per m³, to keep Coltrane alive
winter_chlorophyll = 0.05  # on the map when too dark to measure, mg per m³

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.colors import BoundaryNorm, ListedColormap

from calanus.biology import DAYS_PER_MONTH
from calanus.book import Chapter, calendars, site_map, style
from calanus.book.calendars import LABELS, MODEL_COLOURS
from calanus.book.text import number
from calanus.comparison import atlantic, compare, scenarios, stations
from calanus.comparison.outcomes import DATES, DAYS, SEASONS, days_between
from calanus.comparison.rivals import RIVALS, WITHOUT_DEPTHS, assumptions
from calanus.comparison.stations import STATIONS
from calanus.models import coltrane, life_history, lipid_dormancy
from calanus.models.lipid_dormancy.habitats import DEPTHS

chapter = Chapter("one_ocean")
experimental_water = stations.water(station)
TITLES = {model: rival.title for model, rival in RIVALS.items()}


def listed(words):
    *others, last = [*words] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


# %% [markdown]
# ## One water, and one set of questions
#
# A `Forcing` is a year of temperature and chlorophyll that repeats. The models were not written for
# it, so each must make something of it.

# %% tags=["hide-input"]
chapter.table(
    assumptions(),
    "assumptions",
    basis="exact",
    caption="How each model takes a forcing, and how its growth and its generations are counted.",
)
chapter.say(WITHOUT_DEPTHS)
chapter.table(
    calendars.definitions(), "outcomes", basis="exact", caption="What we ask of every model."
)
chapter.say(SEASONS)

# %% [markdown]
# ## Three stations
#
# Halifax-2 lies on the Scotian Shelf, Wilkinson Basin in the Gulf of Maine, and the Anticosti Gyre in the
# Gulf of St Lawrence. The Gyre is where the lipid model was fitted, so it is no test of that model. One
# call runs all four on a station's water.

# %%
runs = {name: compare(stations.water(name)) for name in STATIONS}

# %% [markdown]
# Nets count stages, not dormancy, so the observed dates are stand-ins. As in the lipid chapter, dormancy
# begins when the share of C5 reaches half its maximum, and ends when a tenth of the population is adult.
# Spawning is dated from the season's first C1, less their age, and generations are the peaks of C1 to
# C3. All come from monthly means of many years, and we would not trust them to better than a fortnight.

# %% tags=["hide-input"]
counts = {name: stations.counts(name) for name in STATIONS}
observed = {
    name: stations.observed_calendar(counts[name], stations.water(name)) for name in STATIONS
}

fig, axes = style.panels(2, 3, height=4.2, sharey="row")
for name, (top, bottom) in zip(STATIONS, axes.T, strict=True):
    food = calendars.draw_water(top, runs[name])
    food.set_ylim(0, 6)
    if name != "anticosti":
        food.set(ylabel="", yticks=[])
    if name != "halifax":
        top.set_ylabel("")
    months = counts[name]
    shares = months[stations.STAGES].div(months[stations.STAGES].sum(axis=1), axis=0)
    daily = [np.interp(DAYS, months.day, shares[stage], period=365) for stage in shares]
    colours = [style.STAGE_COLOURS[stage] for stage in shares]
    bottom.stackplot(DAYS, daily, colors=colours, labels=stations.STAGES)
    bottom.set_ylim(0, 1)
    style.month_axis(bottom)
axes[0, 0].legend(loc="upper left", handlelength=1, borderaxespad=0.1)
axes[1, 0].set_ylabel("Share of C1 to C6")
axes[1, 2].legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1, reverse=True)
hauls = [f"{months.n.sum()} hauls" for months in counts.values()]
style.letter(axes, [*(each.title for each in STATIONS.values()), *hauls])
style.margins(fig, left=0.075, right=0.91, top=0.94, bottom=0.06, hspace=0.32, wspace=0.08)
chapter.figure(
    fig,
    "stations",
    basis="substitute",
    caption="""The mean year at each station (A–C), and the stages found there (D–F). Halifax-2 and the
    Gyre are sampled by Fisheries and Oceans Canada, and Wilkinson Basin by J. Runge and colleagues.
    Wilkinson Basin's water is from satellites and an atlas, and is the least certain.""",
    alt="Temperature and chlorophyll at three stations, above their stage composition. Young stages peak in spring or early summer, and C5 dominate from late summer to winter.",
)
leanest = min(run.chlorophyll.min() for run in runs.values())
chapter.say(f"""
    The animals keep one plan at all three: adults in late winter or spring, a wave of young, then C5 for
    the rest of the year. The Gyre runs
    {days_between(observed["halifax"]["exit_day"], observed["anticosti"]["exit_day"]):.0f} days behind
    Halifax-2 in waking. Notice that winter is not barren. Mean chlorophyll never falls below
    {leanest:.2f} mg m⁻³ at any of them.
""")

# %% [markdown]
# ## The calendars

# %% tags=["hide-input"]
fig, axes = style.panels(3, height=8.2)
for ax, name in zip(axes, STATIONS, strict=True):
    calendars.draw_calendars(ax, runs[name], observed[name])
style.letter(axes, [each.title for each in STATIONS.values()])
calendars.calendar_key(fig)
style.margins(fig, left=0.115, right=0.985, top=0.97, bottom=0.065, hspace=0.22)
chapter.figure(
    fig,
    "calendars",
    basis="substitute",
    caption="""Each model's year, at its paper's parameters, below the observed dates. Eggs are scaled to
    the busiest day. Hollow marks belong to a population that is dying out. Coltrane follows one
    lineage, so its eggs come on single days.""",
    alt="For three stations, rows of egg laying and dormancy through the year. The four models differ widely from each other and from the observed dates.",
)

errors = xr.concat(
    [days_between(xr.Dataset(observed[name]), runs[name])[list(DATES)] for name in STATIONS],
    pd.Index(list(STATIONS), name="station"),
)
blocks = []
for name, place in STATIONS.items():
    block = calendars.worded(runs[name]).drop(columns=["Persists", "Winter eggs"])
    seen = {"Model": "*observed*", "Generations": number(observed[name]["generations"])}
    for date in DATES:
        late = errors[date].sel(station=name).values
        block[LABELS[date]] += [
            f" ({d:+.0f})".replace("-", "−") if np.isfinite(d) else "" for d in late
        ]
        seen[LABELS[date]] = style.date(observed[name][date])
    blocks.append(pd.concat([pd.DataFrame([{"Station": place.title} | seen]), block]))
chapter.table(
    pd.concat(blocks)[["Station", *block]].fillna(""),
    "calendars",
    basis="substitute",
    caption="""The calendars in numbers. In brackets is the error in days, positive if the model is late. A
    multiplier below 1 is a population that dies out.""",
)

misses = abs(errors.to_dataarray("date"))
at_home = (misses.model == "lipid_dormancy") & (misses.station == "anticosti")
tests = misses.where(~at_home)
typical = tests.mean(["date", "station"])
home = misses.sel(model="lipid_dormancy", station="anticosti")
warned = sum(np.count_nonzero(run.warning.values) for run in runs.values())
chapter.say(f"""
    Leave out the lipid model at home, and the models offer {tests.count():.0f} dates. Of these,
    {(tests <= 14).sum():.0f} fall within a fortnight of the observed one. The mean error is
    {listed(f"{typical.sel(model=m):.0f} days for {TITLES[m]}" for m in TITLES)}. A date drawn at random
    would miss by {365 / 4:.0f}. Even at home the lipid model is {home.mean():.0f} days out by these
    measures, so part of each error may lie between what a net shows and what a model means. And
    where a model sleeps twice in a year, as Coltrane does at Halifax-2, one date tells only half.

    In {warned} of the {len(runs) * len(TITLES)} runs the surface leaves the model's valid range for part
    of the year, by summer warmth in the south or by winter cold in the Gyre.
""")

# %% [markdown]
# ## How each one fails
#
# A failure shows what a model leans on. We take them at Halifax-2, which has the best record.
#
# ### Two models starve

# %% tags=["hide-input"]
halifax, at_halifax = stations.water("halifax"), runs["halifax"]
life, colt = RIVALS["life_history"].parameters, RIVALS["coltrane"].parameters
carbons = [55, 150, 200]
by_carbon = pd.Series({
    carbon: life_history.run(forcing=halifax, carbon_per_chlorophyll=carbon).annual_multiplier.item()
    for carbon in carbons
})  # fmt: skip
multiples = np.arange(1, 4.1, 0.25)
by_multiple = pd.Series({
    times: coltrane.run(forcing=halifax, Ks=colt.half_saturation / times).fitness_per_year.item()
    for times in multiples
})  # fmt: skip
threshold = life.feeding_threshold / life.carbon_per_chlorophyll
chlorophyll = at_halifax.chlorophyll

fig, (left, right) = style.panels(1, 2, height=2.8)
left.fill_between(DAYS, chlorophyll, color=style.FOOD, alpha=0.25, linewidth=0)
for level, words in (
    (life.saturating_food / life.carbon_per_chlorophyll, "Optimal life has a full ration"),
    (threshold, "it starts to feed;\nColtrane has half a ration"),
):
    left.axhline(level, color=style.INK, linewidth=0.8, linestyle="--")
    left.text(362, level + 0.1 + 0.15 * (level < 2), words, ha="right", size=8)
left.set(ylabel="Chlorophyll (mg m⁻³)", ylim=(0, None))
style.month_axis(left)
as_multiple = by_carbon.rename(lambda carbon: carbon / life.carbon_per_chlorophyll)
for model, series in ("life_history", as_multiple), ("coltrane", by_multiple):
    right.semilogy(series, "o-", color=MODEL_COLOURS[model], label=TITLES[model])
right.axhline(1, color=style.GREY, linewidth=0.8)
right.set(xlabel="Food, as a multiple of the measured", ylabel="Annual multiplier")
right.legend()
style.letter([left, right], ["The food on offer", "The food needed"])
chapter.figure(
    fig,
    "starving",
    basis="substitute",
    caption="""Halifax-2 against two appetites. In B, food is multiplied by raising the carbon per
    chlorophyll of Optimal life, and by lowering the half-saturation of Coltrane.""",
    alt="Chlorophyll is above the feeding threshold only in spring and briefly in autumn. Both multipliers pass 1 only at three to four times the measured food.",
)
chapter.say(f"""
    Optimal life does not feed below {life.feeding_threshold:g} µg C L⁻¹, and the water offers more on only
    {(chlorophyll > threshold).sum():.0f} days, at a mean of
    {at_halifax.temperature.where(chlorophyll > threshold).mean():.1f} °C. Its best policy is to hide, and
    dwindle. The multiplier is {by_carbon[55]:.3f} at 55 g of carbon per g of chlorophyll, and still only
    {by_carbon[150]:.2f} at 150. At 200 it is {by_carbon[200]:.0f}: persistence hangs on a conversion that
    the station does not measure.

    Coltrane has no threshold, but half a ration takes {colt.half_saturation:g} mg m⁻³. Its multiplier is
    {by_multiple[1]:.2f}, and first passes 1 at {by_multiple[by_multiple >= 1].index.min():g} times the food.
    Real animals find thin layers, and eat more than algae. A mean of surface chlorophyll knows neither.
""")

# %% [markdown]
# ### The cues spawn through the winter

# %% tags=["hide-input"]
cues = RIVALS["diapause_cues"].parameters
critical, starving = (
    np.array([cues.critical_food, cues.starvation_food]) / cues.carbon_per_chlorophyll
)


def cued(water, **settings):
    return compare(water, models=["diapause_cues"], settings={"diapause_cues": settings}).squeeze()


above_autumn = 10 * np.ceil(cues.carbon_per_chlorophyll * chlorophyll[240:].max().item() / 10)
as_published = {strategy: cued(halifax, strategy=strategy) for strategy in "MI"}
choosier = {strategy: cued(halifax, strategy=strategy, FG=above_autumn) for strategy in "MI"}

fig, axes = style.panels(1, 2, height=2.7, sharey=True)
for ax, strategy in zip(axes, "MI", strict=True):
    ripening = {"where": chlorophyll > critical, "color": style.FOOD, "alpha": 0.15, "linewidth": 0}
    ax.fill_between(DAYS, 0, 1.05, label="food above the paper's $F_G$", **ripening)
    ax.plot(as_published[strategy].egg_production, color=style.ORANGE, label="eggs at that $F_G$")
    raised = f"eggs at $F_G$ = {above_autumn:g} mg C m⁻³"
    ax.plot(choosier[strategy].egg_production, "--", color=style.INK, linewidth=1, label=raised)
    style.month_axis(ax)
axes[0].set(ylabel="Eggs laid, over the most", ylim=(0, 1.05))
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
style.letter(axes, ["M: wakes by daylength", "I: wakes by development"])
chapter.figure(
    fig,
    "winter_spawning",
    basis="substitute",
    caption="Spawning at Halifax-2 under the two strategies whose gonads wait for food above $F_G$.",
    alt="Under both strategies eggs begin with the autumn bloom and go on through winter into spring. With a higher threshold they are confined to spring.",
)
chapter.say(f"""
    The autumn bloom passes $F_G$, which is {critical:.2f} mg m⁻³ of chlorophyll, so gonads ripen. Nothing
    then stops a female: starvation begins at {starving:.3f} mg m⁻³, and the water never falls below
    {chlorophyll.min():.2f}. So M lays {as_published["M"].winter_eggs.item():.0%} of its eggs in the darkest
    quarter of the year, and I lays {as_published["I"].winter_eggs.item():.0%}. Raise $F_G$ above the autumn
    bloom, and those shares are {choosier["M"].winter_eggs.item():.0%} and
    {choosier["I"].winter_eggs.item():.0%}. In Wilkinson Basin food is always above $F_G$, and no animal ever
    dives. The cue needs a lean season that this coast does not have.
""")

# %% [markdown]
# ### The lipid model booms

# %% tags=["hide-input"]
gyre = stations.water("anticosti")
swaps = {
    "Halifax-2": halifax,
    "its temperature, the Gyre's food": scenarios.with_food_of(halifax, gyre, DEPTHS),
    "its food, the Gyre's temperature": scenarios.with_food_of(gyre, halifax, DEPTHS),
    "Anticosti Gyre": gyre,
}
columns = {name: lipid_dormancy.run(forcing=water, years=3) for name, water in swaps.items()}
start = RIVALS["lipid_dormancy"].parameters.initial_stock
fig, ax = style.panels(height=2.7)
for (name, column), colour in zip(
    columns.items(), [style.INK, style.TEMPERATURE, style.FOOD, style.GREY], strict=True
):
    late_stages = column.number.sel(stage=["C5", "C5d", "C6f", "C6m"]).sum("stage")
    ax.semilogy(column.time, late_stages, color=colour, label=name)
most_seen = counts["halifax"][["C5", "C6"]].sum(axis=1).max()
ax.axhline(most_seen, color=style.INK, linewidth=0.8, linestyle=":", label="Halifax-2's best month")
ax.set_ylabel("C5 and adults (m⁻²)")
style.month_axis(ax, years=3)
fig.legend(loc="outside lower center", ncols=3)
chapter.figure(
    fig,
    "boom",
    basis="substitute",
    caption="""Three years of the lipid model at two stations, and with their waters crossed. The fastest
    boom is chaotic, so its last year differs by a few per cent between computers.""",
    alt="The stock climbs more than tenfold in Halifax-2's temperature, on either station's food. In the Gyre's temperature it holds level or falls.",
)
both, warm, fed, neither = (column.final_stock.item() / start for column in columns.values())
broods = [runs[name].generations.sel(model="lipid_dormancy") for name in ("halifax", "anticosti")]
chapter.say(f"""
    In three years the winter stock at Halifax-2 grows {both:.0f}-fold, against {neither:.1f}-fold at home.
    The cause is temperature. On the Gyre's food it would grow {warm:.0f}-fold, while at the Gyre's
    temperature it would shrink to {number(fed, 1)} of its start. Warmth
    speeds growth and spawning, and makes room for {broods[0]:.1f} generations where the Gyre has
    {broods[1]:.1f}. But the death rates are fixed numbers, chosen for the Gyre, and only cannibalism
    rises to meet the boom.
""")

# %% [markdown]
# ## A warmer sea, and a shifted bloom
#
# Models that differ about today may still agree about change. We warm one station at every depth, and
# move its whole cycle of chlorophyll. A dying population says little, so here the two starving models get
# more food. That is **tuned**: by default, to the least whole multiple that keeps each alive in the Gyre.

# %%
better_fed = {
    "life_history": {"carbon_per_chlorophyll": richer_carbon},
    "coltrane": {"half_saturation": lower_half_saturation},
}
futures = scenarios.scenarios(
    experimental_water,
    warmings=[0, warming],
    delays=[-bloom_shift, 0, bloom_shift],
    settings=better_fed,
)


# %% tags=["hide-input"]
def future(warmer, delay):
    return futures.isel(warming=warmer, bloom_delay=delay + 1, drop=True)


WARMER, EARLIER, LATER = f"{warming:+g} °C", "bloom earlier", "bloom later"
changed = {
    WARMER: future(1, 0),
    EARLIER: future(0, -1),
    LATER: future(0, 1),
    f"{WARMER}, {EARLIER}": future(1, -1),
    f"{WARMER}, {LATER}": future(1, 1),
}
responses = {name: scenarios.responses(future(0, 0), run) for name, run in changed.items()}
UNITS = {
    "annual_multiplier": "powers of ten",
    **dict.fromkeys(DATES, "days later"),
    "generations": "more a year",
}
verdicts = pd.DataFrame({
    outcome: {name: scenarios.agreement(each[outcome]) for name, each in responses.items()}
    for outcome in UNITS
})  # fmt: skip

fig, axes = style.panels(1, len(UNITS), height=3.5, sharey=True)
rows = np.arange(len(changed))
for ax, (outcome, units) in zip(axes, UNITS.items(), strict=True):
    least = scenarios.LEAST_CHANGE[outcome]
    ax.axvspan(-least, least, color=style.PALE, linewidth=0, gid="decoration")
    for offset, model in zip(np.linspace(-0.24, 0.24, len(TITLES)), TITLES, strict=True):
        shifts = [each[outcome].sel(model=model) for each in responses.values()]
        ax.plot(shifts, rows + offset, "o", color=MODEL_COLOURS[model], label=TITLES[model])
    ax.hlines(
        rows[1:] - 0.5, 0, 1, style.PALE, transform=ax.get_yaxis_transform(), gid="decoration"
    )
    ax.set(title=LABELS[outcome].replace(" ", "\n"), xlabel=units)
    ax.margins(x=0.1)
axes[0].set_yticks(rows, [name.replace(", ", ",\n") for name in changed])
axes[0].set_ylim(rows[-1] + 0.5, -0.5)
fig.legend(*axes[0].get_legend_handles_labels(), loc="lower center", ncols=len(TITLES))
style.margins(fig, left=0.13, right=0.98, top=0.89, bottom=0.21, wspace=0.3)
chapter.figure(
    fig,
    "responses",
    basis="substitute",
    caption=f"""How each outcome changes at {STATIONS[station].title} with {warming:g} °C of warming and a
    bloom moved by {bloom_shift:g} days. A change within the grey band counts as none. A point is missing
    where a model has no such date.""",
    alt="Dots for four models, showing the change in five outcomes under five scenarios.",
)
chapter.table(
    verdicts.rename(columns=LABELS).reset_index(names="Change"),
    "agreement",
    basis="substitute",
    caption="""Do the models move the same way? *Partly* means that some move and the rest do not.
    *Conflict* means that two move in opposite directions.""",
)


def moving(change, outcome, way):
    beyond = way * responses[change][outcome] >= scenarios.LEAST_CHANGE[outcome]
    return listed(TITLES[model] for model in beyond.model.values[beyond.values])


tally = verdicts.stack().value_counts()
chapter.say(f"""
    Of {verdicts.size} answers, the models agree on {tally.get("agree", 0)} and conflict on
    {tally.get("conflict", 0)}. Warming adds generations in {moving(WARMER, "generations", 1)}. It raises
    the multiplier in {moving(WARMER, "annual_multiplier", 1)}, and lowers it in
    {moving(WARMER, "annual_multiplier", -1)}. Only in Coltrane do predators quicken with temperature.
    An earlier bloom brings earlier waking in {moving(EARLIER, "exit_day", -1)}, and earlier spawning in
    {moving(EARLIER, "spawning_day", -1)}. Step through the calendars to see how.
""")

# %% tags=["hide-input"]
frames = changed | {"as it is": future(0, 0)}


def draw_future(name):
    fig, ax = style.panels(height=2.7)
    calendars.draw_calendars(ax, frames[name])
    calendars.calendar_key(fig)
    style.margins(fig, left=0.115, right=0.985, top=0.99, bottom=0.2)
    return fig


chapter.slider(
    draw_future,
    [EARLIER, "as it is", LATER, f"{WARMER}, {EARLIER}", WARMER, f"{WARMER}, {LATER}"],
    label="The water",
    shown_as="{}",
    alt="The four models' calendars of spawning and dormancy.",
)

# %% [markdown]
# ## Across the North Atlantic
#
# Two of the models are quick enough to run everywhere. Each box of 3° by 6° is a sea of its own, with
# monthly means for water and no currents. Satellites see no chlorophyll in the dark months, so we assume a
# low value for them.

# %% tags=["hide-input"]
maps = {
    "Cues, strategy I": atlantic.outcomes_by_box("diapause_cues", winter_chlorophyll),
    "Coltrane": atlantic.outcomes_by_box("coltrane", winter_chlorophyll),
    "Coltrane, better fed": atlantic.outcomes_by_box(
        "coltrane", winter_chlorophyll, **better_fed["coltrane"]
    ),
}
FATES = ListedColormap(["#8C3B00", "#F0B27A", "#6FC088", "#00795A"])
MONTH_EDGES = np.append(0, np.cumsum(DAYS_PER_MONTH))
SCALES = {
    "annual_multiplier": (FATES, [0, 0.1, 1, 10, 1e300], "Annual multiplier"),
    "generations": (style.AMOUNT, [0, 0.75, 1.5, 2.5, 3.5, 5.5, 100], "Generations a year"),
    "spawning_day": (style.THERMAL, MONTH_EDGES[[0, 2, 3, 4, 5, 6, 7, 12]], "Spawning starts"),
}
KEYS = {
    "annual_multiplier": ["< 0.1", "0.1–1", "1–10", "> 10"],
    "generations": ["½", "1", "2", "3", "4–5", "more"],
    "spawning_day": ["by Feb", "Mar", "Apr", "May", "Jun", "Jul", "later"],
}
fig, axes = style.panels(3, 3, height=5.0, sharex=True, sharey=True)
style.margins(fig, left=0.09, right=0.915, top=0.96, bottom=0.05, hspace=0.15, wspace=0.05)
for row, (outcome, (colours, edges, label)) in zip(axes, SCALES.items(), strict=True):
    for ax, grid in zip(row, maps.values(), strict=True):
        site_map(ax, (-72, 30), (39, 78))
        scale = {"cmap": colours, "norm": BoundaryNorm(edges, colours.N)}
        mesh = ax.pcolormesh(grid.longitude, grid.latitude, grid[outcome], **scale)
        boxes = grid.to_dataframe().reset_index()
        if outcome == "annual_multiplier":
            marked, look = boxes.query("warned == 1"), {"marker": ".", "ms": 2, "color": "white"}
        elif outcome == "spawning_day":
            marked = boxes[boxes.spawning_day.isna() & boxes.winter_eggs.notna()]
            look = {"marker": "x", "ms": 2.5, "color": style.INK, "mew": 0.6}
        else:
            marked, look = boxes.query("persists == 0"), {"marker": "_", "ms": 3, "color": "white"}
        ax.plot(marked.longitude, marked.latitude, linestyle="", zorder=1.2, **look)
    bar = fig.colorbar(mesh, cax=row[-1].inset_axes((1.04, 0, 0.05, 1)))
    bar.set_ticks(np.convolve(edges, [0.5, 0.5], "valid"), labels=KEYS[outcome], size=7)
    bar.minorticks_off()
    row[0].set_ylabel(label)
axes[0, 0].set(xticks=[-60, -30, 0], yticks=[45, 60, 75])
style.letter(axes, maps)
chapter.figure(
    fig,
    "atlantic",
    basis="substitute",
    caption=f"""Persistence (A–C; green persists), generations (D–F) and the start of spawning (G–I). The
    first two columns are at the papers' parameters. The third is tuned, with a half-saturation of
    {lower_half_saturation:g} mg m⁻³. Dots mark water outside the model's range, dashes a population that
    dies out, and crosses spawning all year. Pale sea has no data or no such outcome.""",
    alt="Nine maps of the North Atlantic. Strategy I persists almost everywhere, and Coltrane at its paper's parameters nowhere.",
)
by_cues, by_coltrane, by_fed = (
    grid.to_dataframe().dropna(subset="persists") for grid in maps.values()
)
peak = pd.Series(
    {at: box.chlorophyll.max() for at, box in atlantic.boxes(winter_chlorophyll).items()}
)
lost = peak[by_cues.persists.to_numpy() == 0]
too_warm = [
    box.temperature.max() > RIVALS["diapause_cues"].package.VALID_TEMPERATURES[1]
    for box in atlantic.boxes(winter_chlorophyll).values()
]
chapter.say(f"""
    Of {len(peak)} boxes, strategy I persists in {by_cues.persists.sum():.0f}. In
    {"all" if (lost < critical).all() else (lost < critical).sum()} of the rest, food never reaches $F_G$. Warmth does not stop it:
    it persists in {by_cues.persists[too_warm].sum():.0f} boxes that are warmer than its valid range.
    Coltrane persists in {by_coltrane.persists.sum():.0f}, and in {by_fed.persists.sum():.0f} when better
    fed. Monthly means over so wide a box peak at a median of {peak.median():.1f} mg m⁻³, where Coltrane's
    own test ocean blooms to {coltrane.testbed("global").chlorophyll.max():.0f}. So neither draws the range
    of a species: one is too easily pleased, and the other too hungry.
""")

# %% [markdown]
# ## Exercises
#
# **1. The rejected cue.** Strategy D dives and wakes by daylength alone. Does it escape the winter
# spawning at Halifax-2, and at what price?

# %% tags=["solution"]
by_light = compare(
    halifax,
    models=["diapause_cues"],
    settings={"diapause_cues": {"strategy": "D"}},
).squeeze()
late = days_between(observed["halifax"]["exit_day"], by_light.exit_day.item())
chapter.say(f"""
    It lays {by_light.winter_eggs.item():.0%} of its eggs in winter. But it wakes on
    {style.date(by_light.exit_day.item())}, {late:.0f} days late, when the bloom is over.
""")

# %% [markdown]
# **2. A shallow refuge.** The cue model sleeps at 600 m, but the sea at Halifax-2 is only some 150 m
# deep. Is that why it spawns in winter?

# %% tags=["solution"]
shallow = cued(halifax, winter_depth=150)
chapter.say(f"At 150 m, {shallow.winter_eggs.item():.0%} of its eggs are still laid in winter.")

# %% [markdown]
# **3. A sharper bloom.** Averaging many years flattens a bloom. Give Coltrane the same yearly total of
# chlorophyll at Halifax-2, in one bloom of a few weeks. Does it matter when?

# %% tags=["solution"]
from dataclasses import replace

for peak in 95, 215:
    bloom = np.exp(-(((halifax.day - peak) / 30) ** 2))
    bloom *= halifax.chlorophyll.mean() / bloom.mean()
    sharp = compare(replace(halifax, chlorophyll=bloom), models=["coltrane"])
    growth = number(sharp.annual_multiplier.item(), 2)
    chapter.say(f"With the peak on {style.date(peak)}, the multiplier is {growth}.")

# %% [markdown]
# ## What to conclude
#
# None of the four travels to these stations as published. Their papers argue about the rule for dormancy,
# but much of the trouble lies in the numbers around the rule: how much food a unit of chlorophyll is, what
# counts as a lean season, and whether death keeps pace with warmth. Each paper set those for its own
# water.
#
# So this is no ranking of the four hypotheses. Our water is a mean of many years, our observed dates are
# stand-ins, and real stations are fed by currents that no model here has. But it is a warning about
# forecasts. With the default settings, the models agree on one thing: a warmer sea holds more
# generations. On whether it holds more *Calanus*, they differ even in sign.
