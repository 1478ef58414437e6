"""Choose a design's best sets by stage counts, and score them on counts that they have not seen.

Counts are shares by place, ``month`` and ``stage``, and NaN in a month without hauls. A place is a
``station``, or a ``year`` of one station. Stages that were counted together are named ``C1+C2``.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from calanus.comparison import ideas
from calanus.comparison.stations import STAGES
from calanus.errors import CalanusError

BEST = 10  # sets that are averaged into one prediction
BEST_FOR_RANGES = 20
NARROWED = 0.5  # the best sets' spread over that of all that persist, for an identified parameter


def distance(predicted: np.ndarray, observed: np.ndarray) -> np.ndarray:
    """The share of the animals that a prediction puts in the wrong stage, along the last axis.

    >>> float(distance(np.array([0.5, 0.5, 0]), np.array([0.25, 0.5, 0.25])))
    0.25
    """
    return 1 - np.minimum(predicted, observed).sum(axis=-1)


def score(predicted: xr.DataArray, counts: xr.DataArray) -> xr.DataArray:
    """The total-variation distance at each place, as a mean over its sampled months.

    It is 0 for a perfect prediction, and 1 for one that puts every animal in the wrong stage.

    >>> from calanus.comparison import sites
    >>> counts = sites.counts()
    >>> print(f"{score(xr.full_like(counts, 1 / 6), counts).mean():.2f}")
    0.43
    """
    ours, theirs = (each.transpose(*counts.dims) for each in xr.broadcast(predicted, counts))
    by_month = theirs.isel(stage=0, drop=True).copy(data=distance(ours.values, theirs.values))
    return by_month.mean("month")


def overall(scores: xr.DataArray) -> float:
    """The mean over places, by their `weight` if they have one. NaN if any has no score."""
    return float(np.average(scores, weights=scores.coords.get("weight")))


def shares_of(
    design: xr.Dataset, counts: xr.DataArray, dormant_c4: float = 0, timing_spread: float = 0
) -> np.ndarray:
    """Each set's shares, in the shape of the counts. A month without animals has only zeros."""
    ideas.check(dormant_c4, timing_spread)
    design = _at_places(design, counts)
    numbers = ideas.as_counted(design.numbers.values, design.day.values, dormant_c4, timing_spread)
    groups = [[stage in group.split("+") for group in counts.stage.values] for stage in STAGES]
    shares = _normalised(numbers @ np.array(groups, numbers.dtype))
    return np.broadcast_to(shares, (len(shares), *counts.shape))


def _at_places(design: xr.Dataset, counts: xr.DataArray) -> xr.Dataset:
    if counts.dims[1:] != ("month", "stage"):
        raise CalanusError(f"Counts must be by place, month and stage, not by {counts.dims}.")
    if counts.dims[0] != "station":
        if design.sizes["station"] > 1:
            raise CalanusError("These counts are from one station, so give a design of one.")
        return design
    if lacking := set(counts.station.values) - set(design.station.values):
        raise CalanusError(f"The design was not run at the station {min(lacking)}.")
    return design.sel(station=counts.station.values)


def _normalised(numbers: np.ndarray) -> np.ndarray:
    total = numbers.sum(axis=-1, keepdims=True)
    return numbers / np.where(total > 0, total, 1)


class _Entry:
    """The sets of a design that persist at every place, with their score at each."""

    def __init__(
        self, design: xr.Dataset, counts: xr.DataArray, best: int, **additions: float
    ) -> None:
        if not (isinstance(best, int | np.integer) and best >= 1):
            raise CalanusError(f"best must be a whole number of sets, 1 or more, not {best}.")
        self.lasting = design.isel(set=_at_places(design, counts).persists.values.all(axis=1))
        self.shares = shares_of(self.lasting, counts, **additions)
        self.observed, self.best = counts.values, best
        self.weight = np.asarray(counts.coords.get("weight", np.ones(len(counts))))
        self.scores = self._score(self.shares, self.observed.astype(self.shares.dtype))
        self.name = ", ".join(
            [design.contender, *(f"{n}={x:g}" for n, x in additions.items() if x)]
        )

    @staticmethod
    def _score(shares: np.ndarray, observed: np.ndarray) -> np.ndarray:
        return np.nanmean(distance(shares, observed), axis=-1)

    def ranking(self, training: np.ndarray) -> np.ndarray:
        return np.argsort(self.scores[:, training] @ self.weight[training], kind="stable")

    def predict(self, places: np.ndarray, training: np.ndarray) -> np.ndarray:
        if not len(self.shares):
            return np.full_like(self.observed[places], np.nan)
        return _normalised(self.shares[self.ranking(training)[: self.best]][:, places].mean(axis=0))

    def inner_score(self, training: np.ndarray) -> float:
        """How well the training places predict each other."""
        predicted = [
            self.predict(training[[i]], np.delete(training, i)) for i in range(len(training))
        ]
        scores = self._score(np.concatenate(predicted), self.observed[training])
        return float(scores @ self.weight[training])


class Fit(NamedTuple):
    """A model fitted to all the counts.

    `shares` is the mean of the best sets, in the shape of the counts. It is NaN if no set persists
    everywhere. `sets` has their parameters, the best first.

    `ranges` has, for each parameter, the range searched, the 10 to 90 % range of the best 20 sets,
    and whether it is ``identified``: whether that range is under half of the same range among all
    sets that persist. With fewer than 60 such sets this cannot be told, and is missing.
    """

    shares: xr.DataArray
    sets: pd.DataFrame
    ranges: pd.DataFrame


def fit(design: xr.Dataset, counts: xr.DataArray, *, best: int = BEST) -> Fit:
    """Average the sets that match the counts best, among those that persist at every station.

    >>> from calanus.comparison import sites
    >>> fit(sites.stored("diapause_cues_D"), sites.counts()).sets.shape
    (10, 5)
    """
    entry, everywhere = _Entry(design, counts, best), np.arange(len(counts))
    ranked = entry.lasting.value.to_pandas().iloc[entry.ranking(everywhere)]
    shares = counts.copy(data=entry.predict(everywhere, everywhere))
    return Fit(shares, ranked[:best], _ranges(design, ranked))


def _ranges(design: xr.Dataset, ranked: pd.DataFrame) -> pd.DataFrame:
    table = design[["low", "high", "log"]].to_dataframe()
    scaled = (
        ranked.apply(lambda c: np.log(c) if table.log[c.name] else c) if len(ranked) else ranked
    )
    kept, whole = (s.quantile(0.9) - s.quantile(0.1) for s in (scaled[:BEST_FOR_RANGES], scaled))
    identified = (kept < NARROWED * whole).astype("boolean")
    return table[["low", "high"]].assign(
        best_low=ranked[:BEST_FOR_RANGES].quantile(0.1),
        best_high=ranked[:BEST_FOR_RANGES].quantile(0.9),
        identified=identified if len(ranked) >= 3 * BEST_FOR_RANGES else pd.NA,
    )


def _folds(counts: xr.DataArray, by: str | None) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The places that are left out together, and the rest."""
    if by is not None and by not in counts.coords:
        raise CalanusError(f"The counts have no coordinate {by} by which to leave places out.")
    labels = counts[by or counts.dims[0]].values
    if len(set(labels)) < 2:
        raise CalanusError(f"To leave one {by or counts.dims[0]} out, there must be two or more.")
    for label in dict.fromkeys(labels):
        yield np.flatnonzero(labels == label), np.flatnonzero(labels != label)


def predict_left_out(
    designs: xr.Dataset | Sequence[xr.Dataset],
    counts: xr.DataArray,
    *,
    by: str | None = None,
    best: int = BEST,
    dormant_c4: Sequence[float] = (0,),
    timing_spread: Sequence[float] = (0,),
) -> xr.DataArray:
    """Predict each station or year from the sets that match the other ones best.

    Parameters
    ----------
    designs : Dataset or sequence of them
        From `run_design`. Only the sets that persist in every station's water take part.
    counts : DataArray
        Shares by station or year, month and stage.
    by : str, optional
        A coordinate, such as ``region``, whose places are left out together.
    best : int
        How many sets to average.
    dormant_c4, timing_spread : sequence of float
        The values to try for these settings of `stage_shares`.

    Returns
    -------
    xarray.DataArray
        In the shape of the counts. Given several designs or values, each fold takes the one with
        which its own training places predict each other best. The coordinate ``choice`` names it.

    Examples
    --------
    >>> from calanus.comparison import sites
    >>> predict_left_out(sites.stored("coltrane"), sites.counts(), by="region").dims
    ('station', 'month', 'stage')
    """
    given = [designs] if isinstance(designs, xr.Dataset) else designs
    entries = [
        _Entry(design, counts, best, dormant_c4=c4, timing_spread=spread)
        for design, c4, spread in product(given, np.ravel(dormant_c4), np.ravel(timing_spread))
    ]
    entries = [entry for entry in entries if len(entry.shares)] or entries[:1]
    predicted, choices = np.empty(counts.shape), np.empty(len(counts), object)
    for places, training in _folds(counts, by):
        chosen = entries[0]
        if len(entries) > 1:
            if len(training) < 2:
                raise CalanusError("A choice inside a fold needs two training places or more.")
            chosen = entries[np.argmin([entry.inner_score(training) for entry in entries])]
        predicted[places], choices[places] = chosen.predict(places, training), chosen.name
    return counts.copy(data=predicted).assign_coords(choice=(counts.dims[0], choices))


def monthly_mean(counts: xr.DataArray) -> np.ndarray:
    """The mean shares of all places, by month. A month that none sampled is interpolated."""
    sampled = counts.notnull().any([counts.dims[0], "stage"]).values
    months, means = counts.month.values, np.nanmean(counts.values[:, sampled], axis=0)
    return np.transpose([np.interp(months, months[sampled], s, period=12) for s in means.T])


def annual_mean(counts: xr.DataArray) -> np.ndarray:
    """The mean shares of all places and all sampled months."""
    return counts.mean(counts.dims[:1]).mean("month").values


def baselines(counts: xr.DataArray, by: str | None = None) -> dict[str, xr.DataArray]:
    """Predictions without a model: the ``annual_mean`` and ``monthly_mean`` of the other places."""
    found = {}
    for mean in annual_mean, monthly_mean:
        predicted = np.empty(counts.shape)
        for places, training in _folds(counts, by):
            predicted[places] = mean(counts[training])
        found[mean.__name__] = counts.copy(data=predicted)
    return found
