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
# A year of temperature and chlorophyll is all that the four life-cycle models need. One command reads
# your file, runs them, and writes a report of one page, with its outcomes as a CSV beside it:
#
# ```sh
# calanus station my_station.csv --latitude 60.5 --out my_report
# ```
#
# This chapter takes the same steps in Python. Left as it is, it reads a small example. **The example is
# synthetic: we made it up, and it describes no real place.** To read your own file, give its full path
# below, or run `calanus rerun your_station --set path=/full/path/to/my_station.csv`.

# %% tags=["parameters"]
path = ""  # your file; empty for the synthetic example
latitude = None  # degrees north, negative in the south; None for the file's
station = None  # which station, if the file has several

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
from calanus.book import Chapter, calendars, style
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
from calanus.comparison.outcomes import DATES, spread

chapter.figure(
    calendars.station_figure(compared),
    "calendars",
    basis=basis,
    caption=f"""The mean year of {whose}, and what each model makes of it. Eggs are scaled to the
    busiest day. Hollow marks belong to a population that is dying out.""",
    alt="Temperature and chlorophyll through the year, above a row for each model that shows when it lays eggs and when it is dormant.",
)
chapter.table(calendars.worded(compared), "outcomes", basis=basis, caption="The common outcomes.")
lasting = compared.isel(model=compared.persists.values)
chapter.say(f"A population persists in {lasting.model.size} of the {compared.model.size} models.")
if lasting[list(DATES)].count().to_dataarray().min() > 1:
    spawning, entry, waking = (spread(lasting[name].values) for name in DATES)
    chapter.say(f"""
        Among those, the start of spawning spans {spawning:.0f} days, entry to dormancy {entry:.0f}
        and exit {waking:.0f}. The wider the span, the better that date would tell the models apart
        if you measured it.
    """)
remarks = calendars.remarks(compared.error) + calendars.remarks(compared.warning)
chapter.say("\n".join(f"- {each}" for each in remarks) or "No model fails, and none warns.")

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
# ## What to conclude
#
# These are four hypotheses, not a forecast, and none was fitted to your water. "Dies out" is weak
# evidence: the chapter before this one shows two of the models dying out at stations where *Calanus*
# abounds. It also defines each outcome, and says how each model takes the water. Trust a date most where
# several models that persist agree on it, and look for a warning before you trust any.
