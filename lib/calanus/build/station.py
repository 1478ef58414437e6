"""The work of ``calanus station``."""

from collections.abc import Sequence
from pathlib import Path

from calanus.book.calendars import remarks
from calanus.book.report import outcome_rows, station_page
from calanus.build.execution import report
from calanus.build.output import Output
from calanus.comparison.running import compare, latitude_of
from calanus.errors import CalanusError
from calanus.forcing import Station

REPORT, OUTCOMES = "report.html", "outcomes.csv"


def report_station(station: Station, out: Path, inputs: Sequence[Path]) -> None:
    """Compare the models and publish the report. If none of them runs, nothing is written."""
    latitude_of(station.forcing)  # refuse before making a folder
    for path in out / REPORT, out / OUTCOMES:
        if path.exists() and any(map(path.samefile, inputs)):
            raise CalanusError(f"--out would overwrite the input {path}.")
    output = Output(out, "station report")
    with output.drafting() as draft:
        report("Running the four models. The first run compiles them, and takes longer.")
        compared = compare(station.forcing)
        errors = remarks(compared.error)
        if len(errors) == compared.model.size:
            raise CalanusError("\n".join(["No model could run on this water.", *errors]))
        (draft / REPORT).write_text(station_page(station, compared), encoding="utf-8")
        outcome_rows(compared).to_csv(draft / OUTCOMES, index=False, float_format="%.6g")
    for warning in remarks(compared.warning):
        report(f"Warning. {warning}")
    report(f"The report is at {output.folder / REPORT}")
    if errors:
        raise CalanusError("\n".join(["These failed; the report has the others.", *errors]))
