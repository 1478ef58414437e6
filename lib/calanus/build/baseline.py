"""Compare each figure's plotted numbers with a committed summary of them.

This guards against regressions. It is not validation: the baseline is our own earlier output.
"""

import json
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd

from calanus.book import published
from calanus.build.execution import Executed
from calanus.build.links import item_numbers
from calanus.build.source import Source
from calanus.files import replacing

KEY = ["figure", "panel", "series", "axis"]
STATISTICS = ["mean", "spread", "trend"]
TOLERANCE = 1e-3  # of a series' size: far above rounding, and below a 1 % change in a constant
COUNT_TOLERANCE = 0.01  # a contour or a threshold may gain a point on another machine
NOISE = 1e-9  # series smaller than this are rounding error


def summarise(executed: Executed) -> pd.DataFrame:
    """The count, mean, spread and trend along its order of each axis of each series."""
    rows = []
    for path in sorted(executed.figures.glob("figure_*.csv")):
        numbers = pd.read_csv(
            path,
            usecols=["panel", "series", "x", "y", "value"],
            dtype={"series": str},
            keep_default_na=False,
            na_values=[""],
        )
        for (panel, series), points in numbers.groupby(["panel", "series"], sort=False):
            for axis in "x", "y", "value":
                values = points[axis].to_numpy(float)
                if (finite := np.isfinite(values)).any():
                    place = np.linspace(-1, 1, len(values))[finite]
                    values = values[finite]
                    summary = values.mean(), values.std(), (place * values).mean()
                    rows.append([path.stem, panel, series, axis, len(values), *summary])
    return pd.DataFrame(rows, columns=[*KEY, "count", *STATISTICS])


def accept(source: Source, executed: Executed) -> None:
    """Make this run the baseline."""
    if not (summary := summarise(executed)).empty or _path(source, executed).exists():
        with replacing(_path(source, executed)) as draft:
            summary.to_csv(draft, index=False, float_format="%.6g", lineterminator="\n")
    with replacing(_path(source, executed).with_name(published.RECORD)) as draft:
        record = json.dumps(_record(source, executed), indent=1, ensure_ascii=False)
        draft.write_text(record + "\n", encoding="utf-8", newline="\n")


def differences(source: Source, executed: Executed) -> list[str]:
    """What has moved since the baseline, one line for each series."""
    now, path = summarise(executed), _path(source, executed)
    if not path.exists():
        return [] if now.empty else [f"{executed.chapter}: there is no baseline"]
    before = pd.read_csv(path, dtype={"series": str}, keep_default_na=False)
    both = before.astype({"panel": int}).merge(
        now.astype({"panel": int}), how="outer", on=KEY, suffixes=("_before", "_now")
    )
    own = path.with_name("tolerances.toml")  # for figures that amplify rounding
    tolerances = tomllib.loads(own.read_text(encoding="utf-8")) if own.exists() else {}
    moved = [
        f"{executed.chapter}: {row['figure']}, panel {row['panel']}, {row['series']}, "
        f"{row['axis']}: {change}"
        for row in both.to_dict("records")
        if (change := _change(row, _tolerance(row, tolerances)))
    ]
    if published.read(source.root, executed.chapter) != _record(source, executed):
        moved.append(f"{executed.chapter}: its default settings or added items have changed")
    return moved


def _record(source: Source, executed: Executed) -> dict:
    added = {
        kind: {name: shown for name, shown in numbers.items() if name != shown}
        for kind, numbers in item_numbers(executed).items()
    }
    return published.from_source(source.root, executed.chapter) | added


def _tolerance(row: dict, tolerances: dict) -> float:
    """A figure's own, or that of its series whose names begin in a given way."""
    own = tolerances.get(row["figure"], TOLERANCE)
    if not isinstance(own, dict):
        return own
    return next((own[start] for start in own if row["series"].startswith(start)), TOLERANCE)


def _change(row: dict, tolerance: float) -> str | None:
    if pd.isna(row["count_before"]) or pd.isna(row["count_now"]):
        return "new" if pd.isna(row["count_before"]) else "gone"
    size = max(np.hypot(row["mean_before"], row["spread_before"]), NOISE / tolerance)
    allowed = dict.fromkeys(STATISTICS, tolerance * size)
    for name, allowance in (allowed | {"count": COUNT_TOLERANCE * row["count_before"]}).items():
        before, now = row[f"{name}_before"], row[f"{name}_now"]
        if abs(now - before) > allowance:
            return f"the {name} moved from {before:.6g} to {now:.6g}"
    return None


def _path(source: Source, executed: Executed) -> Path:
    return source.root / "data" / executed.chapter / "baseline.csv"
