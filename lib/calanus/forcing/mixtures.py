"""The guard against averaging rows that mean different things, such as two size fractions."""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_YEAR
from calanus.forcing import columns
from calanus.forcing.dates import UNDATED_YEAR
from calanus.forcing.survey import VARIABLES, WHEN, Survey
from calanus.tables import each_distinct, listed, to_numbers

SAME_DEPTH = 3  # m: only samples this close are compared, because depths may rightly differ
ENOUGH_ROWS = 50_000  # of a larger table, evenly spaced dates are tested
MOST_CODES = 12  # a column with more distinct numbers is a quantity, not a set of groups
RARE = 0.1  # groups that share fewer of the dates than this are remarks
ACROSS_DATES = 3  # groups that share no dates must differ by this many times more

# What is measured beside a sample, or tells the time of day, varies with it for good reasons.
_TIME_OF_DAY = re.compile(
    r"hours?|hh ?(mm)?|hr|heure|hora|uhrzeit|min|minutes?|mn|seconds?|ss|day ?night|diel|tide"
)
_COMPANION = re.compile(
    r"\b(p?sal\w*|cond\w*|dens\w*|sigma\w*|\w*oxy\w*|d?o2?|ph|par|light|irrad\w*|turb\w*|wind\w*"
    r"|air|tid\w+|nitr\w*|no[23x]|nh4|phos\w*|po4|sili\w*|ph[ae]+o\w*|sd|se|std\w*|err\w*|unc\w*"
    r"|hours?|clock|secchi)\b"
)
_LEVELS = re.compile(r"\b(light|par|irrad\w*|sigma)\b")  # a few values of these stand for depths
_LIKE_DEPTH = re.compile(
    r"(?i)[\[(_ ](m|db|dbar|met(re|er)s)\b|level|niv|horizon|dep|prof|tief|dy[pb]"
)
_WHOLE_SAMPLE = re.compile(r"(?i)tot|whole|bulk|all$|unfr|gf/?f|surf|top|upper|s$|good")


class Scale(NamedTuple):
    """How one variable's values are compared."""

    material: float  # the least difference that matters, in its units or as a log ratio
    floor: float | None = None  # if given, ratios are compared, after this is added

    def of(self, values: np.ndarray) -> np.ndarray:
        return values if self.floor is None else np.log(values + self.floor)


def layer_of(depth: np.ndarray) -> np.ndarray:
    """A number that samples from about the same depth share."""
    return np.nan_to_num((depth + 0.5) // SAME_DEPTH)


def differ(samples: pd.DataFrame, material: float, by_month: bool = True) -> bool:
    """Whether some groups differ from the others in the same cell, and do so date after date.

    `samples` has the columns date, cell, group and value. Noise changes sign at random between
    neighbouring days of the year. A true difference does not, even if it varies with the season.
    So the mean product of neighbours estimates the square of the true difference. The groups
    must share `RARE` of all dates or, if `by_month`, half of one month's.
    """
    if not samples.duplicated(["date", "cell"]).any():
        return False
    means = samples.groupby(["date", "cell", "group"]).value.mean()
    cells = means.groupby(["date", "cell"])
    others = cells.transform("size") - 1
    gaps = (means - (cells.transform("sum") - means) / others)[others > 0]
    gaps = gaps.groupby(["group", "date"]).mean().reset_index()
    gaps = gaps.iloc[np.argsort(gaps.date.dt.day_of_year.to_numpy(), kind="stable")]
    products = gaps.value * gaps.groupby("group").value.shift()
    by_group = products.groupby(gaps.group)
    size = np.sqrt(by_group.mean().clip(lower=0)) / material
    sureness = by_group.sum() / np.sqrt((products**2).groupby(gaps.group).sum())
    different = ((size >= 1) & (sureness > 3)) | ((size >= 4) & (sureness > 1.7))
    affected = gaps.date[gaps.group.isin(different.index[different])]
    dates = samples.date.drop_duplicates()
    hit = dates.isin(affected)
    in_month = hit.groupby(dates.dt.month).agg(["sum", "mean"])
    fills_a_month = ((in_month["sum"] >= 4) & (in_month["mean"] >= 0.5)).any()
    return bool(hit.mean() >= RARE or (by_month and fills_a_month))


def differ_in_season(samples: pd.DataFrame, material: float) -> bool:
    """Like `differ`, but groups that are sampled on nearby dates are compared too."""
    return differ(samples, material) or differ(
        _by_period(samples), ACROSS_DATES * material, by_month=False
    )


def guard(
    survey: Survey,
    what: str,
    rows: np.ndarray,
    values: np.ndarray,
    scale: Scale,
    own: int,
    flags: Collection[int] = (),
) -> None:
    """Ask about each column that splits some `rows` into groups whose `values` differ.

    `own` is the column of the values, and `what` is their name for the message. `flags` are columns
    of flags whose scheme was inferred, so that they may still hide a difference.
    """
    at = _thinned(survey, rows)
    samples = pd.DataFrame({"date": survey.when[at], "value": scale.of(values[at])})
    no_depths = bool(np.isnan(survey.depth[at]).all())
    texts = {
        place: survey.values_in(place, at)
        for place in range(len(survey.header))
        if place in flags or place not in (own, *survey.flagging)
    }
    suspects = [place for place in texts if _is_suspect(survey, place, texts[place])]
    suspects.sort(key=lambda p: (not (no_depths and _is_like_depth(survey, p)), len(texts[p])))

    def with_cells() -> pd.DataFrame:
        strata = [survey.cells[place].array.codes[at] for place in survey.strata]
        return samples.assign(cell=samples.groupby([layer_of(survey.depth[at]), *strata]).ngroup())

    samples = with_cells()
    for place in suspects:
        column = survey.cells[place].iloc[at].cat.remove_unused_categories()
        numbers, grouped = (
            each_distinct(column, to_numbers),
            samples.assign(group=column.array.codes),
        )
        numeric = np.isfinite(numbers).sum() > 0.9 * (column != "").sum()
        if len(texts[place]) <= MOST_CODES:
            found = differ_in_season(grouped, scale.material)
        elif not numeric:
            found = differ(grouped, scale.material)
        elif columns.roles(survey.labels[place]) & set(VARIABLES):
            continue
        else:  # many numbers: the codes of many stations, or a depth under an unusual name
            found = (np.nan_to_num(numbers) % 1 == 0).all() and differ(grouped, 2 * scale.material)
            if no_depths and not found:
                middle = pd.Series(numbers).groupby([samples.date, samples.cell]).transform("mean")
                halves = samples.assign(group=numbers > middle)[np.isfinite(numbers)]
                found = differ(halves, (1 if _is_like_depth(survey, place) else 3) * scale.material)
        if found:
            _ask(survey, what, place, texts[place], no_depths and numeric and place not in flags)
            survey.strata.append(place)  # columns that only repeat this one are not asked about
            samples = with_cells()
    samples["cell"] = samples.groupby(["cell", np.nan_to_num(survey.depth[at])]).ngroup()
    order = samples.groupby(["date", "cell"]).cumcount()
    if order.max() < MOST_CODES and differ(samples.assign(group=order), 4 * scale.material):
        survey.inquiry.warn(
            f"{survey.name}: the {what} in the first row of a date always differs from that in "
            "later rows, and no column says why. They were averaged. Check the samples with --plot."
        )


def stand_ins(survey: Survey, rows: np.ndarray, values: np.ndarray, scale: Scale) -> list[float]:
    """Values that recur far more than others, and lie well outside the rest of their months."""
    at = _thinned(survey, rows)
    samples = pd.Series(values[at])
    counts = samples.value_counts()
    when = pd.DatetimeIndex(survey.when[at])
    if len(counts) < 20 or (len(at) == DAYS_PER_YEAR and when.max().year == UNDATED_YEAR):
        return []  # there are too few to judge, or this is a saved cycle
    frequent = counts.index[counts >= max(5, 3 * counts.iloc[3])]
    scaled = pd.Series(scale.of(values[at]))
    others = scaled.mask(samples.isin(frequent)).groupby(when.month)
    distance = np.maximum(others.transform("min") - scaled, scaled - others.transform("max"))
    apart = (distance > 2 * scale.material) & (others.transform("count") >= 3)
    return [value for value in frequent if apart[samples == value].mean() > 0.8]


def _thinned(survey: Survey, rows: np.ndarray) -> np.ndarray:
    """The numbers of the rows to test: all, or in a large table those of evenly spaced dates."""
    at = np.flatnonzero(rows)
    days, distinct = pd.factorize(survey.when[at].view(int), sort=True)
    return at[days % max(min(len(at) // ENOUGH_ROWS, len(distinct) // 100), 1) == 0]


def departures(samples: pd.DataFrame) -> pd.Series:
    """How far each sample's `value` is from the usual one for its `date`'s time of year."""
    day = samples.date.dt.day_of_year
    usual = samples.assign(day=day).groupby(day // 31)[["day", "value"]].mean()
    return samples.value - np.interp(day, usual.day, usual.value, period=DAYS_PER_YEAR)


def _by_period(samples: pd.DataFrame) -> pd.DataFrame:
    """The samples, prepared so that `differ` compares groups that are sampled on different dates.

    Each value becomes its departure from the usual one for the season, and each date the start of a
    period that holds a few visits. Groups from different years are therefore never compared.
    """
    days = samples.date.to_numpy().astype("datetime64[D]").astype(int)
    spacing = np.diff(np.unique(days))
    length = int(np.clip(4 * np.median(spacing), 30, 120)) if spacing.size else 30
    starts = (days - days % length).astype("datetime64[D]")
    return samples.assign(value=departures(samples), date=starts)


def _is_suspect(survey: Survey, place: int, texts: list[str]) -> bool:
    """Whether a column could hold groups, and does not vary with the samples for a good reason."""
    if len(texts) < 2 or place in survey.strata or place in survey.locators:
        return False
    label, roles = survey.labels[place], columns.roles(survey.labels[place])
    figures = np.mean([bool(re.match(r"[-+−.]?\d", text)) for text in texts[:50] if text]) > 0.5
    if roles & {"month", "value"} or _TIME_OF_DAY.fullmatch(columns.plain(label)):
        return False
    if all(re.fullmatch(r"\d\d?:\d\d(:\d\d)?|", text) for text in texts[:50]):
        return False
    if "units" in roles and survey.places("value"):
        return False
    if len(texts) <= MOST_CODES and _LEVELS.search(columns.plain(label)):
        return True
    measured = roles & set(WHEN) or _COMPANION.search(columns.plain(label))
    return not (figures and (measured or ("depth" in roles and survey.filled("depth"))))


def _is_like_depth(survey: Survey, place: int) -> bool:
    return bool(_LIKE_DEPTH.search(f"{survey.header[place]} {survey.about[place].units}"))


def _ask(survey: Survey, what: str, place: int, values: list[str], may_be_depth: bool) -> None:
    column = survey.spelling(place)
    choice = next(filter(_WHOLE_SAMPLE.match, values), values[0])
    where = "--where", f"{column}={choice}"
    advice = [f"To keep one group, give --where {where[1]!r}, for example."]
    as_depth = may_be_depth and (_is_like_depth(survey, place) or len(values) > MOST_CODES)
    if may_be_depth:
        advice.insert(not as_depth, f"If it is the depth of the samples, give --depth {column!r}.")
    survey.inquiry.ask(
        f"{survey.name}: the column {survey.header[place]!r} splits the rows into groups whose "
        f"{what} differs at the same time of year: {listed(values, 12)}. {' '.join(advice)} To "
        f"average them all, give --where {column + '=*'!r}.",
        *(("--depth", column) if as_depth else where),
    )
