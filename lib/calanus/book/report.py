"""A station's report: one page that needs no other file, and its outcomes as a table."""

import base64
import io
from pathlib import Path
from typing import Any

import jinja2
import matplotlib.pyplot as plt
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from calanus import __version__
from calanus.book import calendars, samples, shares, style
from calanus.book.chapter import DPI
from calanus.comparison.census import CASE
from calanus.comparison.designs import CONTENDERS
from calanus.comparison.outcomes import OUTCOMES, SEASONS
from calanus.comparison.rivals import RIVALS, WITHOUT_DEPTHS, assumptions
from calanus.comparison.years import Trial, verdict
from calanus.files import FORMAT_VERSION
from calanus.forcing import Station
from calanus.tables import spreadsheet_safe

TEMPLATE = Path(__file__).with_name("report.html")


def station_page(station: Station, compared: xr.Dataset, trial: Trial | None = None) -> str:
    """The report, as HTML. Every text in it is escaped."""
    with style.applied():
        fitted = _fitted(trial) if trial else None
        calendar = _embedded(calendars.station_figure(compared))
        sampled = _embedded(samples.samples_figure(station))
    template = jinja2.Template(
        TEMPLATE.read_text(encoding="utf-8"), autoescape=True, undefined=jinja2.StrictUndefined
    )
    return template.render(
        forcing=station.forcing,
        lasting=[RIVALS[model].title for model in compared.model.values[compared.persists.values]],
        fitted=fitted,
        causes=calendars.remarks(compared.cause),
        figure=calendar,
        samples={"figure": sampled, "caption": samples.CAPTION, "alt": samples.ALT},
        outcomes=calendars.worded(compared),
        warnings=calendars.remarks(compared.warning),
        errors=calendars.remarks(compared.error),
        definitions=calendars.definitions(),
        seasons=SEASONS,
        assumptions=assumptions(),
        without_depths=WITHOUT_DEPTHS,
        version=__version__,
    )


def _fitted(trial: Trial) -> dict[str, Any]:
    return {
        "verdict": verdict(trial),
        "figure": _embedded(shares.fits_figure(trial)),
        "caption": shares.CAPTION,
        "alt": shares.ALT,
        "scores": shares.worded_scores(trial),
        "ranges": shares.worded_ranges(trial.fits),
        "errors": [f"{shares.TITLES[name]}: {error}" for name, error in trial.errors.items()],
        "tables": {
            name: (CONTENDERS[name].model, CASE[CONTENDERS[name].model])
            for name, fit in trial.fits.items()
            if len(fit.sets)
        },
        "account": trial.counts.account,
    }


def _embedded(figure: Figure) -> str:
    figure.savefig(png := io.BytesIO(), format="png", dpi=DPI, metadata={"Software": None})
    plt.close(figure)
    return base64.b64encode(png.getvalue()).decode()


def outcome_rows(compared: xr.Dataset) -> pd.DataFrame:
    """A row for each model, safe to open in a spreadsheet."""
    columns = [*OUTCOMES, "warning", "error", "generations_per_year"]
    rows = compared[columns].to_dataframe().reset_index()
    rows["persists"] = rows.persists.astype(object).where(rows.error == "")
    rows.insert(0, "station", compared.forcing)
    rows.insert(1, "latitude", compared.latitude)
    return spreadsheet_safe(rows.assign(calanus_version=__version__, format_version=FORMAT_VERSION))
