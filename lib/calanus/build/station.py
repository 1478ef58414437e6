"""The work of ``calanus station``."""

from collections.abc import Sequence
from pathlib import Path

import xarray as xr

from calanus.book.calendars import remarks
from calanus.book.report import outcome_rows, station_page
from calanus.build.execution import report
from calanus.build.output import Output
from calanus.comparison import years
from calanus.comparison.fates import compare_and_explain
from calanus.comparison.running import latitude_of
from calanus.errors import CalanusError
from calanus.forcing import Station

REPORT, OUTCOMES, SCORES, FITTED = "report.html", "outcomes.csv", "scores.csv", "fitted"


def report_station(
    station: Station,
    out: Path,
    inputs: Sequence[Path],
    counts: xr.DataArray | None = None,
    runs: int | None = None,
) -> None:
    """Compare the models and publish the report. If none of them runs, nothing is written."""
    latitude_of(station.forcing)  # refuse before making a folder
    written = [out / REPORT, out / OUTCOMES]
    if counts is not None:
        written += [out / SCORES, *(out / FITTED).rglob("*")]
    for path in written:
        if path.exists() and any(map(path.samefile, inputs)):
            raise CalanusError(f"--out would overwrite the input {path}.")
    output, trial = Output(out, "station report"), None
    with output.drafting() as draft:
        report("Running the four models. The first run compiles them, and takes longer.")
        compared = compare_and_explain(station.forcing)
        errors = remarks(compared.error)
        if len(errors) == compared.model.size:
            raise CalanusError("\n".join(["No model could run on this water.", *errors]))
        if counts is not None:
            report("Fitting the models to the counts.")
            trial = years.fit_station(station.forcing, counts, runs or years.RUNS, progress=True)
            errors += trial.errors.values()
            _write_fits(trial, draft)
        (draft / REPORT).write_text(station_page(station, compared, trial), encoding="utf-8")
        outcome_rows(compared).to_csv(draft / OUTCOMES, index=False, float_format="%.6g")
    for warning in remarks(compared.warning):
        report(f"Warning. {warning}")
    if trial:
        report(" ".join(years.verdict(trial)))
    elif (out / SCORES).exists():
        report(f"Warning. {SCORES} and {FITTED}/ are from an earlier run, and not from this one.")
    report(f"The report is at {output.folder / REPORT}")
    if errors:
        raise CalanusError("\n".join(["These failed; the report has the others.", *errors]))


def _write_fits(trial: years.Trial, folder: Path) -> None:
    trial.scores.to_csv(folder / SCORES, float_format="%.4f")
    (folder / FITTED).mkdir()
    for name, fit in trial.fits.items():
        if len(fit.sets):
            years.settings_table(name, fit).to_csv(folder / FITTED / f"{name}.csv", index=False)
