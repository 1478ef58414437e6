"""Which rows are meant: those of ``--where``, and of one station."""

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing import columns
from calanus.forcing.survey import WHEN, Survey
from calanus.tables import listed

ONE_PLACE = 0.5  # degrees that the positions of one station may span


def apply_conditions(survey: Survey) -> None:
    """Keep the rows that ``--where`` allows. Rows with a blank cell wait for `chosen_among`."""
    for column, values in survey.options.conditions().items():
        for place in survey.named(column)[:1]:
            survey.inquiry.used.add(f"where {column}")
            survey.strata.append(place)
            if values == ["*"]:
                survey.inquiry.say(f"  {survey.header[place]!r}: all values pooled")
                continue
            for value in values:
                if survey.matching(place, [value]).any():
                    survey.inquiry.used.add(f"where {column}={value}")
            if not (rows := survey.matching(place, values)).any():
                raise CalanusError(
                    f"{survey.name}: no row has {listed(values)} in {survey.header[place]!r}. "
                    f"Give --where one of {listed(survey.values_in(place))}."
                )
            survey.inquiry.say(
                f"  {survey.header[place]!r}: {listed(values)}, "
                f"in {rows.sum():,} of {len(rows):,} rows"
            )
            survey.cells[f"where {place}"] = rows
            survey.cells = survey.cells[rows | survey.missing(place)]
            survey.choices.append(place)


def chosen_among(survey: Survey, rows: np.ndarray) -> np.ndarray:
    """Those of one variable's rows that ``--where`` allows.

    A condition does not bind a variable whose rows all leave that column blank, as temperature
    leaves a column of size fractions.
    """
    for place in survey.choices:
        allowed = rows & survey.cells[f"where {place}"].to_numpy()
        rows = allowed if allowed.any() else rows
    return rows


def choose_station(survey: Survey) -> None:
    """Keep the rows of one station, and note its name and position."""
    wanted, inquiry = survey.options.station, survey.inquiry
    labels = _labels(survey)
    dated = np.zeros(len(survey.cells), bool)  # a total or a footnote is not a station
    for place in (place for role in WHEN for place in survey.places(role)):
        dated |= (survey.cells[place] != "").to_numpy()
    names = [name for name in survey.values_in(labels[0], dated) if name] if labels else []

    if wanted == "all":
        survey.strata += labels[:1]
        inquiry.used |= {"station"} if labels else set()
    elif wanted is not None:
        # A name is also sought in columns that are not known to hold stations. A number is not.
        others = [p for p, label in enumerate(survey.labels) if not columns.roles(label)]
        searched = [*labels, *(others if any(map(str.isalpha, str(wanted))) else [])]
        found = next((p for p in searched if survey.matching(p, [str(wanted)]).any()), None)
        if found is not None:
            inquiry.used.add("station")
            _keep(survey, found, str(wanted))
            names = []
        elif names:
            inquiry.used.add("station")
            inquiry.ask(
                f"{survey.name} has no station {wanted!r}. It has {listed(names)}.",
                *("--station", names[0]),
            )
            _keep(survey, labels[0], names[0])
            names = []

    if len(names) == 1:
        survey.station = names[0]
        inquiry.say(f"  station: {names[0]!r}")
    elif names and labels[0] in survey.strata:
        inquiry.say(f"  stations: all {len(names)} pooled")
    elif names:
        inquiry.ask(
            f"{survey.name} holds {len(names)} stations: {listed(names)}. "
            "Choose one with --station, or pool them with --station all.",
            *("--station", names[0]),
        )
        _keep(survey, labels[0], names[0])
    for axis, degrees in _degrees(survey).items():
        if (degrees := degrees[np.isfinite(degrees)]).size:
            survey.position[axis] = round(float(np.median(degrees)), 3)


def _keep(survey: Survey, place: int | str, name: str) -> None:
    rows = survey.matching(place, [name])
    survey.cells, survey.station = survey.cells[rows], name
    others = f"; {(~rows).sum():,} rows of others dropped" if not rows.all() else ""
    survey.inquiry.say(f"  station: {name!r}{others}")


def _labels(survey: Survey) -> list[int | str]:
    """The columns that may name the station, the likeliest first."""
    ranks = columns.ranked(survey.labels, "station")
    named: list[int | str] = [
        p for p in sorted(ranks, key=ranks.__getitem__) if not survey.missing(p).all()
    ]
    platforms = survey.filled("platform")
    if named or any(len(survey.values_in(place)) > 1 for place in platforms):
        return [*named, *platforms]
    axes = _degrees(survey)
    known = [axis[np.isfinite(axis)] for axis in axes.values()]
    if not any(a.size and np.ptp(np.percentile(a, [2, 98])) > ONE_PLACE for a in known):
        return [*platforms]
    codes, places = pd.MultiIndex.from_arrays(np.nan_to_num([*axes.values()]).round(1)).factorize()
    sides = ["N" if axis == "latitude" else "E" for axis in axes]
    names = [" ".join(f"{x:g}{side}" for x, side in zip(p, sides, strict=True)) for p in places]
    survey.cells["position"] = pd.Categorical.from_codes(codes, pd.Index(names, dtype=object))
    return ["position", *platforms]


def _degrees(survey: Survey) -> dict[str, np.ndarray]:
    """Each row's latitude and longitude, as far as the table has them. Zero stands for unknown."""
    found = {}
    for axis, limit in ("latitude", 90), ("longitude", 360):
        for place in survey.places(axis)[:1]:
            degrees = survey.numbers(place)
            if survey.unit_word(place) in ("s", "south"):
                degrees = -np.abs(degrees)
            found[axis] = np.where((np.abs(degrees) <= limit) & (degrees != 0), degrees, np.nan)
    return found
