# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Can the models predict a new station?
#
# Four chapters have given four answers to when *Calanus* enters diapause, and when it leaves. The animal
# does what leaves most descendants ([**Optimal life**](life_history.py)). It follows daylength or food
# ([**Cues**](diapause_cues.py)). It enters when it is fat, and leaves when it is lean
# ([**Lipid**](lipid_dormancy.py)). It rests whenever foraging does not pay ([**Coltrane**](coltrane.py)). Which
# idea is best? We fit each model to the animals counted at five stations, and ask it to predict a sixth.
#
# **No single model predicts a new station as well as the plain average of the other stations does.** Fitting helps most
# of the models, and the best one is the simplest: a fixed calendar, set by daylength. Three ideas of our own
# narrow the gap, but they do not close it. You need only the [primer](primer.py). The chapter also shows how to
# test any model fairly: on data that it has not seen, and against a baseline that uses no model.
#
# You can change these settings when you [rerun the chapter](manual/rerunning.md):

# %% tags=["parameters"]
station = "anticosti"  # for the examples; or halifax, wilkinson, gaspe, rimouski, shediac
best_sets = 10  # how many sets of parameters are averaged into one prediction
richer_carbon = 150.0  # g per g chlorophyll, to keep Optimal life alive
lower_half_saturation = 0.3  # mg chlorophyll per m³, to keep Coltrane alive
warming = 2.0  # in the forecast, °C
bloom_shift = 30.0  # in the forecast, days either way
winter_chlorophyll = 0.05  # on the map when too dark to measure, mg per m³

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.colors import BoundaryNorm

from calanus.book import Chapter, shares, site_map, style
from calanus.book.shares import TITLES, draw_shares, share_panels
from calanus.comparison import (
    atlantic,
    contest,
    fit,
    predict_left_out,
    run_design,
    scenarios,
    score,
    sites,
    stage_shares,
)
from calanus.comparison.designs import ALL_CONTENDERS, CONTENDERS
from calanus.comparison.outcomes import days_between
from calanus.comparison.sites import SITES

chapter = Chapter("one_ocean")
water, place = sites.water(station), SITES[station].title
D, M, I = (f"diapause_cues_{rule}" for rule in "DMI")  # noqa: E741

# %% [markdown] tags=["always"]
# ## What the nets catch
#
# A net cannot tell whether an animal is in diapause. It does tell the animal's stage, from the first copepodite
# stage, C1, to the adult, C6. So we compare **stage shares**: the part of all C1 to C6 that is in each stage.
# We have monthly means of many years at six stations. Two lie on the Atlantic shelf, and four in the Gulf and
# Estuary of St Lawrence.

# %%
counts = sites.counts()  # shares by station, month and stage
waters = sites.waters()  # each station's temperature and chlorophyll

# %% tags=["hide-input"]
fig, axes = share_panels(2, 3, 3.9, counts.stage)
for ax, (name, site) in zip(axes.flat, SITES.items(), strict=True):
    draw_shares(ax, counts.sel(station=name), site.title)
hauls = counts.hauls.sum("month").values
style.letter(axes, [f"{s.title}, {n} hauls" for s, n in zip(SITES.values(), hauls, strict=True)])
fig.supylabel("Share of C1 to C6", x=0.005)
chapter.figure(
    fig,
    "counts",
    basis="substitute",
    caption="""The stages of *Calanus finmarchicus* through the year, on the Atlantic shelf (A, B) and in
    the St Lawrence (C–F). A blank month has fewer than two hauls, and is not scored. J. Runge and
    colleagues sampled Wilkinson Basin, and Fisheries and Oceans Canada sampled the others.""",
    alt="Stacked shares of six stages by month at six stations. Adults peak in late winter or spring, young stages follow, and C5 dominate from late summer.",
)
winter_c4 = counts.sel(stage="C4", month=[11, 12, 1, 2]).mean("month")
chapter.say(f"""
    Most stations share one pattern. Adults appear in late winter or spring, a wave of young stages follows,
    and C5 dominate for the rest of the year. The pattern comes earlier on the shelf than in the St Lawrence.
    Notice that C4 overwinter too. From November to February they are {winter_c4.min():.0%} to
    {winter_c4.max():.0%} of the animals, depending on the station.
""")

# %% tags=["hide-input"]
fig, (chart, warmth, food) = style.panels(1, 3, height=2.9, width_ratios=[1.05, 1, 1])
site_map(chart, (-72, -60), (41, 51))
chart.set(xticks=[-70, -65])
COLOURS = [style.VERMILION, style.ORANGE, style.BLUE, style.SKY, style.GREEN, style.PURPLE]
for site, each, colour in zip(SITES.values(), waters.values(), COLOURS, strict=True):
    chart.plot(site.longitude, site.latitude, "o", color=colour, mec="w", ms=7, label=site.title)
    warmth.plot(each.day, each.temperature, color=colour, label=f"_{site.title}")
    food.plot(each.day, each.chlorophyll, color=colour, label=f"_{site.title}")
for ax, label in (warmth, "Surface temperature (°C)"), (food, "Chlorophyll (mg m⁻³)"):
    ax.set_ylabel(label)
    style.month_axis(ax)
food.set_ylim(bottom=0)
fig.legend(loc="outside lower center", ncols=6, columnspacing=0.6, handletextpad=0, fontsize=7.5)
style.letter([chart, warmth, food], ["The stations", "Temperature", "Food"])
chapter.figure(
    fig,
    "stations",
    basis="substitute",
    caption="""All that a model is told about a station, apart from the temperature near the bed. Rimouski and
    Shediac Valley are not sampled from January to March, so they borrow those months from the Gaspé
    Current. The chlorophyll of Wilkinson Basin is from satellites, and is the least certain.""",
    alt="A map of six stations from the Gulf of Maine to the St Lawrence. The two on the shelf are warmer in winter, and the food peaks at different times.",
)

# %% [markdown] tags=["always"]
# ## One model, one station, one score
#
# `stage_shares` runs any of the four models on a station's temperature and chlorophyll. The cue model has three
# rules for diapause, which Hind et al. call strategies D, M and I. Our figures and tables call them Cues D, Cues M
# and Cues I. Under rule D, animals enter diapause when the days grow shorter than one length, and leave it when they
# grow longer than another. Under the other two rules, a lack of food starts diapause. Rule M ends it by daylength,
# and rule I by slow development.
#
# To score a prediction $p$ against the observed shares $o$, we add up the overlap in each stage $s$:
#
# $$
# d = 1 - \sum_{s} \min(p_s, o_s) \tag{1}
# $$
#
# So $d$ is **the share of the animals that the prediction puts in the wrong stage**. Statisticians call it the
# total-variation distance. It is 0 for a perfect prediction, and lower is better. A station's **score** is the
# mean of $d$ over its sampled months.

# %% tags=["hide-input"]
chapter.source(contest.distance)

# %%
observed = counts.sel(station=station)


def by_month(daily):
    """The mean of the 31 days round each month's hauls."""
    smooth = daily.pad(day=15, mode="wrap").rolling(day=31, center=True).mean()[15:-15]
    return smooth.sel(day=observed.day.astype(int)).drop_vars("day")


predicted = by_month(stage_shares("diapause_cues", water, strategy="D"))
print(f"At the paper's values, rule D scores {score(predicted, observed):.2f} at {place}.")

# %% [markdown]
# Now fit one parameter by hand. The paper's animals enter diapause when the day falls below 12 hours, in late
# September. Move the slider to make them enter earlier, and watch the summer's extra adults turn into C5.


# %% tags=["hide-input"]
def draw_entry(hours):
    modelled = by_month(stage_shares("diapause_cues", water, strategy="D", entry_daylength=hours))
    fig, ((left, right),) = share_panels(1, 2, 2.5, counts.stage)
    draw_shares(left, observed, "counts")
    draw_shares(right, modelled, "model")
    left.set_title(f"Counts at {place}")
    right.set_title(f"Rule D: a score of {score(modelled, observed):.2f}")
    left.set_ylabel("Share of C1 to C6")
    return fig


chapter.slider(
    draw_entry,
    [12, 13, 14, 15, 16],
    label="Daylength of entry",
    shown_as="{} hours",
    alt="The observed stage shares beside those of rule D.",
)

# %% [markdown] tags=["always"]
# A good score can hide a failure, because a population that is dying out still has stage shares. At their papers'
# values, two of the models find too little food at these stations. The code below changes one parameter of each,
# so that its animals get more from the same chlorophyll. From here on,
# **a set of parameters counts only if its population persists at every station**.

# %%
better_fed = {
    "life_history": {"carbon_per_chlorophyll": richer_carbon},
    "coltrane": {"half_saturation": lower_half_saturation},
}
for model, change in better_fed.items():
    for label, settings in ("at its paper's values", {}), ("when better fed", change):
        daily = stage_shares(model, water, **settings)
        fate = "persists" if daily.persists else "dies out"
        print(f"{TITLES[model]} {fate} {label}, and scores {score(by_month(daily), observed):.2f}.")

# %% [markdown] tags=["always"]
# ## A fair test
#
# A model with several free parameters can be bent towards any one station. So the test has four steps.
#
# 1. Choose five or six parameters of each model, and give each a wide range (Table @ranges).
# 2. Run the model at every station, for hundreds of sets of parameters that fill those ranges evenly. This list
#    of sets is called a **design**. Ours is a Sobol sequence, which leaves fewer gaps than random numbers do.
#    No count is used in making it.
# 3. Leave one station out. Find the sets that score best at the other five, and average their shares at the
#    station that was left out.
# 4. Score that prediction. Repeat for each station. This is called **cross-validation**, and each of the six
#    rounds is a **fold**.
#
# `run_design` does step 2. For all the models it takes about a quarter of an hour on one core, so the book
# stores its results, and `python data/one_ocean/designs.py` makes them again. The lipid model is chaotic
# with some sets, so on another computer its design will differ a little. Steps 3 and 4 are run here.

# %%
designs = {name: sites.stored(name) for name in CONTENDERS}
left_out = {name: predict_left_out(designs[name], counts, best=best_sets) for name in designs}

# %% [markdown] tags=["always"]
# A score means little until it has a **baseline**: a prediction that needs no model. Our main baseline is the
# mean of the other stations in the same month. A second one is their annual mean, which has no seasons at all.
# We also average the four models, with the three cue rules sharing one vote.


# %%
def mean_of_models(by_model):
    cues = (by_model[D] + by_model[M] + by_model[I]) / 3
    return (cues + by_model["lipid_dormancy"] + by_model["coltrane"] + by_model["life_history"]) / 4


left_out["mean"] = mean_of_models(left_out)
left_out |= contest.baselines(counts)
scores = pd.DataFrame({name: score(each, counts).to_series() for name, each in left_out.items()})

# %% tags=["hide-input"]
NAMES = TITLES | {
    "mean": "Mean of the models",
    "monthly_mean": "Others' monthly mean",
    "annual_mean": "Others' annual mean",
}
rows = {"Counts": counts, "Baseline": left_out["monthly_mean"]}
rows |= {TITLES[name]: left_out[name] for name in CONTENDERS}
fig, axes = share_panels(len(rows), len(SITES), 8.2, counts.stage)
for row, (label, predicted) in zip(axes, rows.items(), strict=True):
    row[0].set_ylabel(label)
    sampled, row_scores = predicted.where(counts.notnull()), score(predicted, counts).values
    for ax, site, each, value in zip(row, SITES.values(), sampled, row_scores, strict=True):
        draw_shares(ax, each, f"{label}, {site.title}")
        ax.set_title(site.title if label == "Counts" else f"{value:.2f}", size=8, pad=2.5)
chapter.figure(
    fig,
    "predictions",
    basis="substitute",
    caption="""The counts (top row), and what was predicted for each station without its own counts. Each panel
    shows the stages' shares by month, under its score. The baseline is the other stations' monthly mean.""",
    alt="A grid of stacked stage shares, with a column for each station and a row for each predictor. The baseline looks most like the counts. The cue and lipid models fill the winter with C5 alone.",
)
means = scores.mean()
chapter.say(f"""
    Read down a column, and compare each panel with the top one. Rule D and the lipid model have the right
    outline, with adults in spring and C5 in autumn. But their winters have almost no C4, because they let only C5
    enter diapause. Rule M does worst in Wilkinson Basin ({scores[M].wilkinson:.2f}), and rule I in Shediac Valley
    ({scores[I].shediac:.2f}). Both rules respond to food, and a threshold of food that suits the other stations is
    wrong for these two.
""")

# %% [markdown] tags=["always"]
# ## The scores
#
# Neighbouring stations are alike: the Anticosti Gyre is only 53 km from the Gaspé Current. A harder test leaves
# out a whole region, so that the shelf must be predicted from the St Lawrence, and the other way round.

# %%
by_region = {
    name: predict_left_out(designs[name], counts, by="region", best=best_sets) for name in designs
}
by_region["mean"] = mean_of_models(by_region)
by_region |= contest.baselines(counts, by="region")
far = pd.DataFrame({name: score(each, counts).to_series() for name, each in by_region.items()})

# %% tags=["hide-input"]
fits = {name: fit(design, counts, best=best_sets) for name, design in designs.items()}
papers = {name: sites.stored_published(name) for name in CONTENDERS}
unfitted = {
    name: score(counts.copy(data=contest.shares_of(run, counts)[0]), counts).mean().item()
    for name, run in papers.items()
}
halves = score(sites.counts("odd"), sites.counts("even")).mean().item()
equal_shares = score(xr.full_like(counts, 1 / 6), counts).mean().item()
models = [*CONTENDERS, "mean"]

fig, axes = style.panels(1, 2, height=3.5, sharey=True, sharex=True)
for ax, table, what in zip(axes, (scores, far), ("station", "region"), strict=True):
    for name, dashes in ("monthly_mean", "-"), ("annual_mean", "--"):
        ax.axvline(table[name].mean(), color=style.VERMILION, ls=dashes, lw=1.1, label=NAMES[name])
    at = np.arange(len(models))
    dots = table[models].values.ravel(), np.tile(at, len(table))
    ax.plot(*dots, "o", color=style.GREY, alpha=0.6, ms=3, mew=0, label="One station")
    ax.plot(table[models].mean(), at, "o", color=style.BLUE, ms=7, label="Mean, fitted")
    ax.plot(unfitted.values(), at[:-1], "x", color=style.INK, ms=6, label="Mean, paper's values")
    ax.set(xlabel=f"Score with a {what} left out (lower is better)", xlim=(0, None))
axes[0].set_yticks(at, [NAMES[name] for name in models])
axes[0].invert_yaxis()
style.data_labels(axes, y="Model")
style.letter(axes, ["A new station", "A new region"])
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
chapter.figure(
    fig,
    "scores",
    basis="substitute",
    caption="""Each model beside the two baselines. A model has skill only if its large dot lies to the left of
    both lines.""",
    alt="With a station left out, no single model lies left of the monthly baseline. With a region left out, the best models lie close to the annual baseline.",
)


def gain(ours, baseline):
    """The baseline's score less ours, with its standard error over the stations."""
    lead = baseline - ours
    return f"{lead.mean():+.3f} ± {lead.sem():.3f}".replace("-", "−")


def three(value):
    return f"{value:.3f}" if np.isfinite(value) else "–"


lasting = {name: int(design.persists.all("station").sum()) for name, design in designs.items()}
table = pd.DataFrame([
    {
        "Predictor": NAMES[name],
        "Sets that persist": f"{lasting[name]} of {designs[name].set.size}" if name in fits else "–",
        "Paper's values": three(unfitted.get(name, np.nan))
        + "†" * (name in papers and not papers[name].persists.all()),
        "Fitted to all six": three(score(fits[name].shares, counts).mean()) if name in fits else "–",
        "Station left out": three(means[name]),
        "Gain on the monthly mean": gain(scores[name], scores.monthly_mean) if name in models else "–",
        "Region left out": three(far[name].mean()),
    }
    for name in [*models, "monthly_mean", "annual_mean"]
])  # fmt: skip
chapter.table(
    table,
    "scores",
    basis="substitute",
    caption="""Mean scores of the six stations. A dagger marks a population that dies out at one station or more.
    The gain is that with a station left out, and is positive if the model is better. Its standard error is too
    small, because the stations are not independent.""",
    always=True,
)
chapter.say(f"""
    At the papers' values the models score {min(unfitted.values()):.2f} to {max(unfitted.values()):.2f}. That is
    little or no skill: to guess an equal share for every stage scores {equal_shares:.2f}. Fitting brings rule D down to
    {means[D]:.2f} at a new station, and the lipid model to {means.lipid_dormancy:.2f}. It does not help rules M
    and I. **The other stations' monthly mean beats them all, with {means.monthly_mean:.2f}.** The mean of the models comes closest, at {means["mean"]:.2f},
    because their errors partly cancel. Noise in the counts is not the obstacle. A station's odd and even years
    differ by only {halves:.2f}, and the mean of all years has about half that noise.

    In a new region the monthly mean fails ({far.monthly_mean.mean():.2f}), because the seasons come at other times.
    Rule D does better there, with {far[D].mean():.2f}, and this looks like skill. But the annual mean, which knows
    no seasons, scores {far.annual_mean.mean():.2f}. With only one baseline we would have declared a winner. The mean of
    the models lies left of both lines in panel B, but its lead is only {far.annual_mean.mean() - far["mean"].mean():.2f}.
""")

# %% [markdown] tags=["always"]
# ## What do the counts say about the parameters?
#
# If the best sets all have much the same value of a parameter, the counts **identify** it. If their values
# spread over most of the range, the counts say nothing about it, and a fitted value should not be quoted.

# %% tags=["hide-input"]
chapter.table(
    shares.worded_ranges(fits),
    "ranges",
    basis="substitute",
    caption="""The ranges searched, in the units of each model's chapter, and the 10 to 90 % range of the 20 best
    sets for all six stations. A parameter is identified if that range is under half of the same range among all
    sets that persist. All these values are tuned.""",
    always=True,
)
identified = pd.concat([each.ranges.identified for each in fits.values()])
entry, mortality = (fits[D].ranges.loc[n] for n in ("entry_daylength", "background_mortality"))
chapter.say(f"""
    The counts identify only {identified.sum()} of the {len(identified)} parameters. Rule D's best sets enter
    diapause at {entry.best_low:.1f} to {entry.best_high:.1f} hours of daylight, soon after the longest day, and not
    at the paper's 12 hours. They also need {mortality.best_low / 0.01:.1f} to {mortality.best_high / 0.01:.1f} times
    the paper's mortality. This is no proof that the animals respond to light. Any cue that comes on the same date
    each year would fit as well.
""")

# %% [markdown] tags=["always"]
# ## Can new ideas beat the baseline?
#
# The failures suggest three ideas. Each is a setting of `stage_shares` that is off by default.
#
# - **C4 overwinter too** (`dormant_c4`). A share of the C5 in diapause are counted as C4. Coltrane and Optimal life
#   already let C4 enter diapause, so they do not change.
# - **Animals differ in their timing** (`timing_spread`). The population is a mixture of copies of itself, whose
#   calendars differ by a standard deviation of so many days.
# - **Food is judged against what is usual** (`relative_food`). The threshold of rules M and I is a multiple of the
#   station's own mean food in summer. This needs two more designs, Relative M and Relative I.
#
# The first two change how the animals are counted, and not how they live. There is also a trap. If we try many
# ideas and keep the one with the best score, the stations that were left out have helped to choose it. So the
# choice is made **inside each fold**: the five stations that are used for fitting predict each other, and the idea
# that wins among them is used for the sixth.

# %%
every_design = {name: sites.stored(name) for name in ALL_CONTENDERS}
c4, timing = {"dormant_c4": [0, 0.15, 0.3]}, {"timing_spread": [0, 20, 40, 60]}
anything = predict_left_out(list(every_design.values()), counts, best=best_sets, **c4, **timing)
print(f"With a free choice of model and ideas, the score is {score(anything, counts).mean():.3f}.")

# %% tags=["hide-input"]
OFFERED = {"As it is": {}, "With C4": c4, "With timing": timing, "With both": c4 | timing}
tried = {
    label: {
        name: predict_left_out(design, counts, best=best_sets, **offered)
        for name, design in every_design.items()
    }
    for label, offered in OFFERED.items()
}
for predictions in tried.values():
    relative = {M: predictions["relative_food_M"], I: predictions["relative_food_I"]}
    predictions["mean"] = mean_of_models(predictions)
    predictions["The same, with relative food"] = mean_of_models(predictions | relative)
tried["With both"]["Free choice of model"] = anything
tried["With both"]["Half that, half the baseline"] = (anything + left_out["monthly_mean"]) / 2
by_idea = {
    label: pd.DataFrame({name: score(each, counts).to_series() for name, each in found.items()})
    for label, found in tried.items()
}
with_both = by_idea["With both"]
ideas = pd.DataFrame({label: each.mean() for label, each in by_idea.items()}).loc[with_both.columns]
gains = with_both.apply(gain, baseline=scores.monthly_mean)
chapter.table(
    ideas.map(three)
    .assign(**{"Gain with both": gains})
    .rename(NAMES)
    .reset_index(names="Predictor"),
    "ideas",
    basis="substitute",
    caption=f"""Every idea that we tried, with its score at a station left out. Each fold may also reject an idea.
    The gain is on the other stations' monthly mean, which scores {means.monthly_mean:.3f}.""",
    always=True,
)
chapter.say(f"""
    A relative threshold is the largest step: it takes rule M from {means[M]:.2f} to
    {ideas["As it is"].relative_food_M:.2f}. Overwintering C4 help every cue rule and the lipid model. A spread in
    timing helps some models and harms others. **Still, no single model reaches the baseline**, and a free choice
    among them all scores {ideas["With both"]["Free choice of model"]:.3f}. Averages of several models come
    closest, but they do not beat it either. The lowest score in the table is {ideas.min().min():.3f}, and we had aimed
    for 0.25.

    Even these scores are a little too good. We chose the ideas and the ranges after looking at all six stations,
    and no fold can undo that. Only new stations can.
""")

# %% [markdown] tags=["always"]
# ## How far can a fit be trusted?
#
# ### In a changed sea
#
# Models with similar scores need not give similar forecasts. We warm one station, or move its bloom, and ask by
# how many days the season of the young stages moves.


# %%
def season_of_young(name, sea):
    """The mean date of C1 to C3, from the fitted sets that persist in this sea."""
    contender, sets = ALL_CONTENDERS[name], fit(every_design[name], counts, best=best_sets).sets
    runs = [
        stage_shares(contender.model, sea, **contender.fixed, **values)
        for values in sets.to_dict("records")
    ]
    young = sum(
        run.sel(stage=["C1", "C2", "C3"]).sum("stage").values for run in runs if run.persists
    )
    angle = np.angle(np.sum(young * np.exp(2j * np.pi * np.arange(365) / 365)))
    return angle * 365 / (2 * np.pi) if np.any(young) else np.nan


seas = {
    "Today": water,
    f"{warming:g} °C warmer": scenarios.altered(water, warming=warming),
    f"Bloom {bloom_shift:g} days earlier": scenarios.altered(water, bloom_delay=-bloom_shift),
    f"Bloom {bloom_shift:g} days later": scenarios.altered(water, bloom_delay=bloom_shift),
}
dates = pd.DataFrame({
    label: {name: season_of_young(name, sea) for name in (D, "relative_food_M", "coltrane")}
    for label, sea in seas.items()
})  # fmt: skip

# %% tags=["hide-input"]
shifts = days_between(dates.Today, dates.T).T.drop(columns="Today")
worded = shifts.map(lambda d: f"{round(d):+d}" if np.isfinite(d) else "dies out")
worded = worded.replace({r"^\+0$": "0", "^-": "−"}, regex=True)
worded.insert(0, "Today", dates.Today.map(style.date))
chapter.table(
    worded.rename(TITLES).reset_index(names="Fitted model"),
    "forecast",
    basis="substitute",
    caption=f"The mean date of C1 to C3 at {place}, and the days by which each change delays it.",
    always=True,
)
late = shifts.iloc[:, -1].round().astype("Int64")
chapter.say(f"""
    When the bloom comes {bloom_shift:g} days later, the young stages follow it by {late.coltrane} days in Coltrane,
    and by {late.relative_food_M} under Relative M, but by only {late[D]} under rule D. So under rule D the young would
    miss their food, and in the other two they would not. Our counts can hardly tell these models apart, so they cannot say
    which forecast is right.
""")

# %% [markdown] tags=["always"]
# ### Across the North Atlantic
#
# The centre of the species' range is far from our stations, in the Labrador, Irminger and Norwegian Seas. We run
# rule D's five best sets in boxes of 3° by 6°, on monthly means of temperature and chlorophyll, and
# without currents.

# %%
five_best = fit(designs[D], counts, best=5).sets.to_dict("records")
lasts = sum(
    atlantic.persistence("diapause_cues", winter_chlorophyll, **CONTENDERS[D].fixed, **values)
    for values in five_best
)

# %% tags=["hide-input"]
fig, ax = style.panels(height=4.1)
site_map(ax, (-72, 30), (39, 78))
scale = {"cmap": style.AMOUNT, "norm": BoundaryNorm(np.arange(-0.5, 6), 256)}
mesh = ax.pcolormesh(lasts.longitude, lasts.latitude, lasts, **scale)
fig.colorbar(mesh, label="Sets that persist, of five", ticks=range(6), shrink=0.8).minorticks_off()
positions = [(site.longitude, site.latitude) for site in SITES.values()]
ax.plot(*np.transpose(positions), "o", color=style.VERMILION, mec="w", ms=5, label="_stations")
chapter.figure(
    fig,
    "atlantic",
    basis="substitute",
    caption=f"""Where the fitted rule D keeps a population alive. The dots are the six stations, and pale sea has no
    data. In months too dark for satellites, we assume {winter_chlorophyll:g} mg m⁻³ of chlorophyll.""",
    alt="A map of the North Atlantic. All five sets persist in most of the ocean, from 40° N to northern Norway. Few or none persist off Labrador, west of Greenland and near Svalbard.",
)
south = lasts.sel(latitude=slice(45)).mean() / 5
chapter.say(f"""
    All five sets persist in {(lasts == 5).sum() / lasts.count():.0%} of the boxes. These include the Irminger Sea and the
    coast of Norway, where *C. finmarchicus* abounds, and the sets fail only in cold water. But {south:.0%} of
    the runs also persist south of 45° N, where the species is scarce in the open ocean. So the fit does not
    explain the southern limit of the species.
""")

# %% [markdown] tags=["always"]
# ## Exercises
#
# **1. One set, or many?** Predict each station from rule D's single best set, and then from the best 10, 100
# and 900. Why is neither end the best?

# %% tags=["solution"]
for how_many in 1, 10, 100, 900:
    averaged = predict_left_out(designs[D], counts, best=how_many)
    print(f"The best {how_many}: {score(averaged, counts).mean():.3f}")
# One set follows the accidents of the training stations. With nearly all sets, nothing is fitted.

# %% [markdown] tags=["always"]
# **2. Test the test.** Perhaps no model could win this contest. Make counts from one set of the lipid model, add
# noise, and remove that set from its design. Does the contest find the true model, and beat the baseline?

# %% tags=["solution"]
truth = fits["lipid_dormancy"].sets.index[0]
made = contest.shares_of(designs["lipid_dormancy"].sel(set=[truth]), counts)[0]
made = counts.copy(data=made * np.random.default_rng(1).lognormal(0, 0.4, made.shape))
made = (made / made.sum("stage")).where(counts.notnull())
rivals = designs | {"lipid_dormancy": designs["lipid_dormancy"].drop_sel(set=truth)}
found = predict_left_out(list(rivals.values()), made)
print(f"The folds choose {', '.join(sorted(set(found.choice.values)))}.")
print(f"The score is {score(found, made).mean():.2f}.")
print(f"The baseline's is {score(contest.baselines(made)['monthly_mean'], made).mean():.2f}.")

# %% [markdown] tags=["always"]
# **3. Replace an equation.** In rule M, a C5 enters diapause whenever food is short, even in spring. Write a
# `dives` that also asks for shortening days, and pass it to `run_design` with `rates=`. Compare 64 sets of your rule
# with the same 64 sets of rule M.


# %% tags=["solution"]
def dives_when_hungry_after_midsummer(daylength, next_daylength, food, p):
    return (food < p.critical_food) & (next_daylength < daylength)


new_rule = {"dives": dives_when_hungry_after_midsummer}
yours = run_design(M, waters, 64, days=counts.day, rates=new_rule, workers=1)
for label, design in ("Rule M", designs[M].isel(set=slice(64))), ("Your rule", yours):
    print(f"{label}: {score(predict_left_out(design, counts), counts).mean():.3f}")

# %% [markdown]
# ## What to conclude
#
# If you need the stages at a station without counts, take the mean of its neighbours. None of these models adds
# to that, although each was given the station's own temperature and food.
#
# This contest between the models does teach something about the ideas. One fixed threshold of food cannot start diapause at all six
# stations, and the models that lack overwintering C4 do better with them. But its ranking of the four ideas is not
# final. We searched only
# five or six parameters of each model, with coarser time steps than the papers', and with fewer sets for the two slow
# models. The cue model rests at 200 m everywhere. Chlorophyll is a poor measure of food, a mean of many years
# flattens every bloom, and real stations are fed by currents that no model here has.
#
# The next chapter puts the same test to [your own counts](your_station.py).
