"""The numbers in a table's columns of counts, without fill values and other impostors."""

import numpy as np
import pandas as pd

from calanus.forcing.samples import UNREADABLE_SHARE, Column, Sieve, drop_flagged
from calanus.forcing.survey import Survey
from calanus.tables import each_distinct, to_numbers

NINES = (999, 9999, 99_999, 999_999, 9_999_999)
FEW_CELLS = 10  # with fewer, a mark that seems to separate thousands may be a decimal mark


def counts_in(survey: Survey, places: list[int]) -> list[np.ndarray]:
    """Each column's counts, with NaN where there is none that can be used."""
    mark = _thousands_mark(survey, places)

    def numbers(texts: pd.Series) -> pd.Series:
        return to_numbers(texts.str.replace(mark, "") if mark else texts)

    values = np.array([each_distinct(survey.cells[place], numbers) for place in places])
    fills = _fills(values)
    if doubtful := np.intersect1d(values[~fills], NINES[1:]).tolist():
        survey.inquiry.say(f"  {doubtful[0]:.0f} is taken as a count, and not as a fill value")
    return [_sieved(survey, *each) for each in zip(places, values, fills, strict=True)]


def _thousands_mark(survey: Survey, places: list[int]) -> str:
    """The mark that separates thousands in all these columns, if one does."""
    texts = pd.Series([text for p in places for text in survey.values_in(p)], dtype=object)
    marks = {",": "comma"}
    if "semicolons" in survey.table.layout or "tabs" in survey.table.layout:
        marks["."] = "point"
    for mark, name in marks.items():
        marked = texts[texts.str.contains(mark, regex=False)]
        pattern = rf"[1-9]\d{{0,2}}([{mark}]\d{{3}})+((?![{mark}])[.,]\d+)?"
        if len(marked) and marked.str.fullmatch(pattern).all():
            told = f"in {marked.iloc[0]!r}, the {name} is taken to separate thousands"
            if len(marked) < FEW_CELLS:
                survey.inquiry.warn(f"{survey.name}: {told}. If it is a decimal mark, add a 0.")
            else:
                survey.inquiry.say(f"  {told}")
            return mark
    return ""


def _fills(values: np.ndarray) -> np.ndarray:
    """Which values stand for no count. A row of nines may be a true count, unless it recurs."""
    fills = (values <= -9) | (values > 1e15)
    fills |= np.isin(values.round(4), np.add.outer(NINES, (0.9, 0.99, 0.999)).round(4))
    others = pd.Series(values[(values > 0) & ~np.isin(values, NINES)]).value_counts()
    for nines in NINES:
        usual = others[others.index > nines / 2].to_numpy().max(initial=2)
        if (values == nines).sum() > max(usual, 2):
            fills |= values == nines
    return fills


def _sieved(survey: Survey, place: int, values: np.ndarray, fills: np.ndarray) -> np.ndarray:
    name = survey.header[place]
    sieve = Sieve(survey, Column(name, place, np.ones(len(values), bool)))
    sieve.drop(np.isnan(values), "not numbers", UNREADABLE_SHARE, "Correct them.")
    sieve.drop(fills, "fill values")
    advice = "Give counts, not their logarithms, and leave a cell empty where there is no count."
    sieve.drop(values < 0, "negative", UNREADABLE_SHARE, advice)
    drop_flagged(sieve)
    advice = "Correct the dates, or give --date-order."
    sieve.drop(np.isnat(survey.when), "without a readable date", UNREADABLE_SHARE, advice)
    if sieve.tally:
        survey.inquiry.say(f"  {name!r}: dropped {', '.join(sieve.tally)}")
    return np.where(sieve.kept, values, np.nan)
