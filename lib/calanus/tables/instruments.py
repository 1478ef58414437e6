"""Text formats whose names are not in a row above the data: SeaBASS, Sea-Bird and GOTM."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice

import pandas as pd

from calanus.errors import CalanusError
from calanus.tables.layout import HEADER_SEARCH
from calanus.tables.table import About, Row, Score, Table, batches_of
from calanus.tables.text import Text

_GOTM_BLOCK = re.compile(r"\s*(\d{4}[-/]\d\d[-/]\d\d)[ T]+\d\d:\d\d:\d\d\s+\d+\s+[12]\s*$")


def table(text: Text, score: Score) -> Table | None:
    """The file's table, if it is in one of these formats."""
    with text.open() as lines:
        top = [line.strip("\ufeff \t\n") for line in islice(lines, 5 * HEADER_SEARCH)]
    data = [line for line in top if line and not line.startswith(("#", "!"))]
    if ends := [n for n, line in enumerate(top) if line.lower().startswith("/end_header")]:
        return _seabass(text, top[: ends[0] + 1], score)
    if "*END*" in top and any(line.startswith("# name 0") for line in top):
        return _seabird(text, top[: top.index("*END*") + 1], score)
    if len(data) > 1 and _GOTM_BLOCK.match(data[0]) and len(data[1].split()) == 2:
        return _gotm(text, score)
    return None


def _table(
    text: Text,
    layout: str,
    top: list[str],
    columns: Mapping[str, About],
    split: Callable[[str], Row],
    score: Score,
) -> Table:
    def rows() -> Iterator[tuple[int, Row]]:
        with text.open() as lines:
            for number, line in islice(enumerate(lines, start=1), len(top), None):
                if (line := line.strip()) and not line.startswith(("!", "#")):
                    yield number, split(line)

    header = list(columns)
    return Table(
        text.file.name,
        layout,
        header,
        lambda _: batches_of(text.file.name, header, rows()),
        score([about.meaning or name for name, about in columns.items()]),
        notes="\n".join(top),
        about=dict(enumerate(columns.values())),
    )


def _number(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _seabass(text: Text, top: list[str], score: Score) -> Table:
    pairs = (line[1:].partition("=") for line in top if line.startswith("/"))
    said = {key.strip().lower(): value.strip() for key, _, value in pairs}
    if "fields" not in said:
        raise CalanusError(f"{text.file.name} is a SeaBASS file without a /fields line.")
    names, units = ([n.strip() for n in said.get(k, "").split(",")] for k in ("fields", "units"))
    own = {
        name: About(unit, "water temperature" if name.lower() == "wt" else "")
        for name, unit in zip(names, units + [""] * len(names), strict=False)
    }
    # What is the same in every row may be given once, above the table.
    once, has = {}, {name.lower() for name in names}
    for key, name, rivals in (
        ("station", "station", {"station"}),
        ("north_latitude", "lat", {"lat"}),
        ("measurement_depth", "depth", {"depth", "pressure"}),
        ("start_date", "date", {"date", "year", "sdy", "jd", "date_time"}),
    ):
        if said.get(key, "NA").upper() != "NA" and not has & rivals:
            once[name] = said[key].partition("[")[0]
    keys = "missing", "below_detection_limit", "above_detection_limit"
    fills = {_number(said[key]) for key in keys if key in said}

    def split(line: str) -> Row:
        cells = line.split("," if "," in line else None)
        return [*once.values(), *("" if _number(cell) in fills else cell for cell in cells)]

    return _table(text, "SeaBASS", top, dict.fromkeys(once, About()) | own, split, score)


def _seabird(text: Text, top: list[str], score: Score) -> Table:
    notes = "\n".join(top)
    stamp = re.search(r"# start_time = (\w{3} +\d+ \d{4} [\d:]+)", notes)
    start = pd.to_datetime(stamp[1] if stamp else "", errors="coerce")
    epochs = {"K": "seconds since 2000-01-01", "Q": "seconds since 2000-01-01"}
    epochs |= {"Y": "seconds since 1970-01-01", "N": "seconds since 1970-01-01"}
    if pd.notna(start):
        epochs["J"] = f"days since {start.year - 1}-12-31"
        epochs |= {u[0].upper(): f"{u} since {start}" for u in ("seconds", "minutes", "hours")}
    columns: dict[str, About] = {}
    dated = False
    for name, about in re.findall(r"# name \d+ = ([^:\n]+):(.*)", notes):
        units = "".join(re.findall(r"\[(.*?)\]", about)[:1])
        meaning = re.split(r"[,\[]", about)[0].strip()
        if name.startswith("time"):  # the first clock that we know dates the samples
            units = "" if dated else epochs.get(name[4:5], "")
            meaning, dated = "time" if units else "clock", dated or bool(units)
        columns[name + "'" * sum(n.rstrip("'") == name for n in columns)] = About(units, meaning)
    once = {} if dated or pd.isna(start) else {"date": f"{start:%Y-%m-%d}"}
    bad = re.search(r"# bad_flag = (\S+)", notes)
    fill, flagged = bad[1] if bad else "-9.990e-29", list(columns)[-1:] == ["flag"]

    def split(line: str) -> Row:
        cells = line.replace(fill, f" {fill}").split()  # it fills its field, and touches the last
        if flagged and cells[-1] == fill:
            cells = [fill] * len(cells)
        return [*once.values(), *("-9.99e-29" if cell == fill else cell for cell in cells)]

    return _table(text, "Sea-Bird cnv", top, dict.fromkeys(once, About()) | columns, split, score)


def _gotm(text: Text, score: Score) -> Table:
    """Each block is a line with its date, then heights and values. The file's name says of what."""
    date = ""

    def split(line: str) -> Row:
        nonlocal date
        if block := _GOTM_BLOCK.match(line):
            date = block[1]
            return []
        return [date, *line.split()]

    name = text.file.name
    values = About(meaning="temperature" if re.match(r"(?i)t_?prof", name) else "")
    columns = {"date": About(), "z": About(), name: values}
    return _table(text, "GOTM profile blocks", [], columns, split, score)
