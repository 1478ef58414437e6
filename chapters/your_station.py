# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What would the models do at your station?
#
# A year of temperature and chlorophyll is all that the four life-cycle models need. **But without fitting, their
# dates have shown no skill.** If you also have counts of the stages, the models can be fitted to them, and tested
# on years that they have not seen. One command does it all, and writes a report of one page:
#
# ```sh
# calanus station my_station.csv --latitude 60.5 --counts my_counts.csv --out my_report
# ```
#
# This chapter takes the same steps in Python. Left as it is, it reads a small example. **The example is
# synthetic: we made it up, and it describes no real place.** To read your own file, give its full path
# below, or run `calanus rerun your_station --set path=/full/path/to/my_station.csv`.

# %% tags=["parameters"]
path = ""  # your file; empty for the synthetic example
latitude = None  # degrees north, negative in the south; None for the file's
station = None  # which station, if the file has several
counts_path = ""  # your stage counts, if you have any
runs = 32  # sets of parameters to try for each model; the command's default is 512

# %% [markdown]
# ## Read the file
#
# The file may be text, a workbook or NetCDF, as you hold it. The example is untidy on purpose: its dates put the
# day first, its headings carry units, and −999 marks lost samples. Always read the account of what was
# used, dropped and assumed.

# %%
from calanus.files import DATA
from calanus.forcing import read_station

sampled = read_station(
    path or DATA / "one_ocean" / "example_station.csv",
    latitude=None if latitude is None else float(latitude),
    station=station,
)
water = sampled.forcing
print(water.account)

# %% tags=["hide-input"]
from calanus.book import Chapter, calendars, shares, style
from calanus.book.samples import ALT, CAPTION, samples_figure

chapter = Chapter("your_station")
basis, whose = ("substitute", "your water") if path else ("schematic", "the synthetic example")
chapter.figure(samples_figure(sampled), "samples", basis=basis, caption=CAPTION, alt=ALT)

# %% [markdown]
# Check that the line runs through one cloud of samples. Two separate bands mean that different things
# were averaged, such as two depths or two size fractions. `calanus forcing my_station.csv --plot
# samples.png` draws the same picture.
#
# `read_station` also takes a DataFrame, or two files with one variable in each. Where a file is
# ambiguous or too sparse, it stops and names the options that settle the matter. The manual's page
# *Your own files* lists them all.
#
# ## Run the models

# %%
from calanus.comparison import compare

compared = compare(water)

# %% tags=["hide-input"]
from calanus.comparison.fates import why_it_dies
from calanus.comparison.rivals import RIVALS

chapter.figure(
    calendars.station_figure(compared),
    "calendars",
    basis=basis,
    caption=f"""The mean year of {whose}, and what each model makes of it. Eggs are scaled to the
    busiest day. Hollow marks belong to a population that is dying out.""",
    alt="Temperature and chlorophyll through the year, above a row for each model that shows when it lays eggs and when it is dormant.",
)
chapter.table(calendars.worded(compared), "outcomes", basis=basis, caption="The common outcomes.")
chapter.table(
    calendars.definitions(), "definitions", basis=basis, caption="What each outcome means."
)
lasting = compared.isel(model=compared.persists.values)
chapter.say(
    f"A population persists in {lasting.model.size} of the {compared.model.size} models.",
    always=True,
)
for model in compared.model.values[(~compared.persists & (compared.error == "")).values]:
    chapter.say(f"**{RIVALS[model].title} dies out.** {why_it_dies(model, water)}", always=True)
remarks = calendars.remarks(compared.error) + calendars.remarks(compared.warning)
chapter.say(
    "\n".join(f"- {each}" for each in remarks) or "No model fails, and none warns.", always=True
)

# %% [markdown]
# ## Change an assumption
#
# The result is an xarray Dataset, and any parameter of any model can be set. Here the cue model wakes by
# daylength, as in its strategy M, and not by its own slow development.

# %%
by_daylength = compare(
    water,
    models=["diapause_cues"],
    settings={"diapause_cues": {"strategy": "M"}},
)
before = style.date(compared.exit_day.sel(model="diapause_cues").item())
after = style.date(by_daylength.exit_day.item())
chapter.say(f"Exit from dormancy: {before} under I, and {after} under M.")

# %% [markdown]
# ## Fit the models to counts
#
# The counts need dates, and either a column for each stage or a column of stages. The stages may be named C1 or
# CI, the sexes may be apart, and some stages may be pooled. The example's counts are synthetic too, and they pool
# C1 to C3. Each model is fitted as in [the last chapter](one_ocean.py), but years are left out in place of stations.

# %%
from calanus.comparison import read_counts, years

trial = None
if counts_path or not path:  # the example's counts belong only to the example's water
    counts = read_counts(counts_path or DATA / "one_ocean" / "example_counts.csv")
    print(counts.account)
    trial = years.fit_station(water, counts, runs, workers=1)

# %% tags=["hide-input"]
if trial:
    fitted = {"basis": "substitute" if counts_path else "schematic", "always": True}
    chapter.figure(
        shares.fits_figure(trial), "fits", caption=shares.CAPTION, alt=shares.ALT, **fitted
    )
    meaning = """The share of the animals that each prediction puts in the wrong stage. The last two rows are
    baselines. Only the score on years left out measures skill."""
    chapter.table(shares.worded_scores(trial), "scores", caption=meaning, **fitted)
    chapter.say(" ".join(years.verdict(trial)), always=True)
else:
    chapter.say("Set `counts_path` to fit the models to your own counts.", always=True)

# %% [markdown] tags=["always"]
# ## What to conclude
#
# Trust a model at your station only if it beats both baselines on years left out. The mean of your other years is
# hard to beat, because every year gets the same mean water. A model that beats only the annual mean has found the
# seasons, and no more.
#
# Without counts, the calendars are four hypotheses and not a forecast. "Dies out" is weak evidence, because two of
# the models die out at stations where *Calanus* abounds.
#
# In rich water the lipid model can be chaotic, as it is in the example. Then even a computer's rounding changes
# the result. When we changed the example's water in the sixteenth digit, the day of entry into dormancy moved by
# up to 18 days, and the fitted score by up to 0.015.
