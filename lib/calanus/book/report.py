"""A station's report: one page that needs no other file, and its outcomes as a table."""

import base64
import io
from pathlib import Path

import jinja2
import matplotlib.pyplot as plt
import pandas as pd
import xarray as xr

from calanus import __version__
from calanus.book import calendars, style
from calanus.book.chapter import DPI
from calanus.comparison.outcomes import OUTCOMES, SEASONS
from calanus.comparison.rivals import RIVALS, WITHOUT_DEPTHS, assumptions
from calanus.files import FORMAT_VERSION
from calanus.forcing import Forcing
from calanus.tables import spreadsheet_safe

TEMPLATE = Path(__file__).with_name("report.html")


def station_page(forcing: Forcing, compared: xr.Dataset) -> str:
    """The report, as HTML. Every text in it is escaped."""
    with plt.rc_context():
        style.use()
        figure, png = calendars.station_figure(compared), io.BytesIO()
        figure.savefig(png, format="png", dpi=DPI, metadata={"Software": None})
        plt.close(figure)
    template = jinja2.Template(
        TEMPLATE.read_text(encoding="utf-8"), autoescape=True, undefined=jinja2.StrictUndefined
    )
    return template.render(
        forcing=forcing,
        lasting=[RIVALS[model].title for model in compared.model.values[compared.persists.values]],
        figure=base64.b64encode(png.getvalue()).decode(),
        outcomes=calendars.worded(compared),
        warnings=calendars.remarks(compared.warning),
        errors=calendars.remarks(compared.error),
        definitions=calendars.definitions(),
        seasons=SEASONS,
        assumptions=assumptions(),
        without_depths=WITHOUT_DEPTHS,
        version=__version__,
    )


def outcome_rows(compared: xr.Dataset) -> pd.DataFrame:
    """A row for each model, safe to open in a spreadsheet."""
    columns = [*OUTCOMES, "warning", "error", "generations_per_year"]
    rows = compared[columns].to_dataframe().reset_index()
    rows["persists"] = rows.persists.astype(object).where(rows.error == "")
    rows.insert(0, "station", compared.forcing)
    rows.insert(1, "latitude", compared.latitude)
    return spreadsheet_safe(rows.assign(calanus_version=__version__, format_version=FORMAT_VERSION))
