"""Where the header is among a file's rows, and what shape it has."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from itertools import accumulate, islice, zip_longest

from calanus.errors import CalanusError
from calanus.tables.cells import MISSING
from calanus.tables.table import Batch, Row, Rows, Score, Table, as_names, batches_of, is_comment

HEADER_SEARCH = 1000  # rows
_FIGURES = re.compile(r"[-+−<]?[.,]?\d[-+\d.,:/ eETZ]*|\d+\W?\w{3}\W?\d+")  # a number or a date


def find_table(
    name: str,
    layout: str,
    rows: Rows,
    score: Score,
    fast: Callable[[Row, int, Collection[int]], Iterator[Batch]] | None = None,
) -> Table:
    """The table below the early row that `score` rates highest.

    `fast`, if given, reads the rows below a row number more quickly than `rows` does.
    """
    top: list[tuple[int, Row]] = []
    with suppress(CalanusError):  # a wrong separator can garble quotes; a true fault recurs later
        top.extend(islice(rows(), HEADER_SEARCH))
    top = [(number, row) for number, row in top if "".join(row).strip()] or [(0, [])]
    early = [row for _, row in top]
    plain = [row for row in early if not is_comment(row)] or early
    [(width, _)] = Counter(map(len, plain)).most_common(1)

    first = last = _likeliest(early, width, score)
    header = as_names(early[first])
    numbered = score(header) < 2 and _starts_with_data([r for r in plain if len(r) == width])
    if numbered:
        first = next(p for p, row in enumerate(early) if len(row) == width and not is_comment(row))
        header, after = [str(place + 1) for place in range(width)], top[first][0] - 1
    else:
        for upper in range(max(first - 1, 0), first + 1):
            if joined := _two_rows(early[upper : upper + 6], header, width, score):
                header, first, last = joined, upper, upper + 1
                break
        header = _with_unnamed_column(header, early[last + 1 :], width, score)
        after = top[last][0]

    def batches(needed: Collection[int]) -> Iterator[Batch]:
        if fast:
            return fast(header, after, needed)
        return batches_of(name, header, (each for each in rows() if each[0] > after))

    notes = "\n".join(", ".join(filter(None, as_names(row))) for row in early[:first])
    rating = 0 if numbered else score(header)
    return Table(name, layout, header, batches, rating, notes=notes, numbered=numbered)


def _likeliest(early: list[Row], width: int, score: Score) -> int:
    def rank(place: int) -> tuple[bool, int, bool, int]:
        names = as_names(early[place])
        # A title can name more things than the header, but is seldom as wide as the table.
        fits = len(names) == width and not any(name[:1].isdigit() for name in names)
        rating = score(names)
        return fits and rating > 2, rating, not is_comment(early[place]), sum(map(bool, names))

    # Once the figures have begun in earnest, no header is to come.
    figures = accumulate(len(row) == width > 2 and sum(_shape(row)) > 1 for row in early)
    searched = next((place for place, seen in enumerate(figures) if seen > 100), len(early))
    return max(range(searched), key=rank)


def _shape(row: Row) -> tuple[bool, ...]:
    """Which cells are numbers or dates."""
    return tuple(bool(_FIGURES.fullmatch(cell.strip("\ufeff "))) for cell in row)


def _starts_with_data(rows: list[Row]) -> bool:
    """Whether the first row has figures wherever the others do."""
    if not rows:
        return False
    [(usual, _)] = Counter(map(_shape, rows[:50])).most_common(1)
    cells = zip(rows[0], _shape(rows[0]), usual, strict=True)
    return any(_shape(rows[0])) and all(
        figure or not expected or MISSING.fullmatch(cell) for cell, figure, expected in cells
    )


def _two_rows(rows: list[Row], single: Row, width: int, score: Score) -> Row | None:
    """The names, if the first row has groups and the second has their members."""
    if len(rows) < 3 or is_comment(rows[0]) or is_comment(rows[1]):
        return None
    upper, lower = as_names(rows[0]), as_names(rows[1])
    groups = [name for name in upper if name]
    # Members may be numbers, such as depths, if a group spans several and the row has no date.
    dateless = _shape(lower)[:1] == (False,) and _shape(rows[2])[:1] == (True,)
    spanned = dateless and "" in upper[1:-1] and len(lower) == width
    if (
        len(set(groups)) < (2 if upper[0] else 1)
        or len(upper) > width
        or any(_shape(upper))
        or (any(_shape(lower)) and not spanned)
        or not any(any(_shape(row)) for row in rows[2:])
    ):
        return None
    group, joined = "", []
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        joined.append(f"{group} {below}".strip() if below and below != group else above or below)
    names = [name for name in single if name]
    # A row of units under a full header adds nothing, and is left to the reader of the values.
    clearer = len(set(joined) - {""}) > len(set(names)) and score(joined) >= score(single) > 0
    return joined if clearer or score(joined) > score(single) > 0 else None


def _with_unnamed_column(header: Row, below: list[Row], width: int, score: Score) -> Row:
    """Add the column that a header one short leaves out: R's row names, or the time of day."""
    full = [row for row in below if len(row) == width]
    if width != len(header) + 1 or not any(row[-1] for row in full):
        return header
    if (
        all(re.fullmatch(r"\d\d?:\d\d\S*", row[1]) for row in full)
        and score(header[1:2])
        and (not re.search("(?i)time|hour", header[1]))
    ):
        return [header[0], "", *header[1:]]
    names = [row[0] for row in full]
    # If the first cells are dates and the header names a date, a comma has split some other cell.
    dated = score(["date", *header]) == score(header)
    plain = all(re.fullmatch(r"\d{1,7}(\.\d+)?|\D.*", name) for name in names)
    return ["", *header] if len(set(names)) == len(names) and (plain or not dated) else header
