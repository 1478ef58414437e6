"""Seeded property tests of the parsers."""

import csv
import datetime
import io
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calanus import CalanusError
from calanus.forcing import dates, mixtures, read_forcing, units
from calanus.tables import open_tables, packed, to_numbers
from tests.forcing.station import DATES, GOOD
from tests.forcing.test_formats import FILES, TEXT

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
SPELLINGS = {
    "%Y-%m-%dT%H:%MZ": None, "%Y%m%d": None, "%Y-%j": None, "%Y%j": None, "%b %d, %Y": None,
    "%d/%m/%Y %H:%M": "dmy", "%d.%m.%y": "dmy", "%m/%d/%Y": "mdy", "%y%m%d": "ymd", "%d%m%Y": "dmy",
}  # fmt: skip


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "file"


@seeded
@given(
    st.dates(datetime.date(1971, 1, 1), datetime.date(2035, 1, 1)),
    st.lists(st.integers(5, 40), min_size=30, max_size=60),
    st.sampled_from(list(SPELLINGS)),
)
def test_written_dates_read_back(start, steps, spelling):
    days = pd.Timestamp(start) + pd.to_timedelta(np.cumsum(steps), "D")
    texts = pd.Series(
        packed.unpack(dates.without_clock(list(days.strftime(spelling)))), dtype=object
    )
    parsed = dates.parse(texts, "date", order=SPELLINGS[spelling])
    assert parsed.dates.tolist() == days.date.tolist()


@seeded
@given(st.floats(-1e7, 1e7), st.sampled_from([",.", ".,", " ,", "'.", " ."]))
def test_written_numbers_read_back(number, marks):
    text = f"{number:,.2f}".translate(str.maketrans(",.-", marks + "−"))
    assert to_numbers(pd.Series([text])).item() == pytest.approx(number, abs=0.0051)


@seeded
@given(
    st.sampled_from([("ng", 1e-6), ("µg", 1e-3), ("ug", 1e-3), ("mg", 1), ("g", 1e3)]),
    st.sampled_from([("/l", 1e3), (" L-1", 1e3), ("/m3", 1), (" m⁻³", 1), ("/m**3", 1)]),
    st.sampled_from(["Chl [{}]", "chl a ({}) (HPLC)", "Chl ({}, 0-10 m)", "chl_{}"]),
)
def test_units_are_converted_however_they_are_written(mass, volume, name):
    values = np.array([2 / mass[1] / volume[1]])
    assert units.milligrams(values, name.format(mass[0] + volume[0]), "", None)[0] == pytest.approx(
        2
    )


@seeded
@given(
    st.lists(st.lists(st.text('ab1 ,;"\té', max_size=80), min_size=2, max_size=2), min_size=1),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from(["", "# a comment\n"]),  # a comment calls for the slower of the two parsers
)
def test_written_cells_read_back(path, rows, separator, encoding, end):
    rows = [[f"r{number}", *row] for number, row in enumerate(rows)]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([["x", "y", "z"], *rows])
    path.write_bytes((text.getvalue() + end).encode(encoding))
    [table] = open_tables(path, lambda row: len({"x", "y", "z"} & set(row)))
    cells = table.columns(range(3)).drop(columns="repeat").to_numpy().tolist()
    assert cells == [[" ".join(cell.split()) for cell in row] for row in rows]


@seeded
@given(st.lists(st.text("abé", max_size=20), min_size=1))
def test_packed_cells_are_told_apart_like_their_texts(texts):
    narrow = np.array([text.encode() for text in texts])
    codes, distinct = packed.factorize(narrow)
    assert [distinct[code] for code in codes] == texts
    assert len(distinct) == len(set(packed.hashes(narrow))) == len(set(texts))
    assert (packed.hashes(narrow) == packed.hashes(texts)).all()


@pytest.mark.filterwarnings("ignore::calanus.errors.CalanusWarning")
@seeded
@given(st.sampled_from([None, *FILES]), st.floats(0, 1), st.integers(0, 300), st.binary(max_size=9))
def test_a_damaged_file_is_read_or_refused_without_a_traceback(path, kind, where, lost, junk):
    content = FILES[kind]() if kind else TEXT
    content = content.encode() if isinstance(content, str) else content
    at = int(where**3 * len(content))  # most often near the header
    path.write_bytes(content[:at] + junk + content[at + lost :])
    with suppress(CalanusError):
        assert np.isfinite(read_forcing(path).temperature).all()


@seeded
@given(st.integers(0, 1000), st.floats(0.05, 1), st.integers(2, 4))
def test_noise_is_no_difference_between_groups_but_an_offset_is(seed, noise, groups):
    samples = pd.concat([GOOD.assign(cell=0, group=n) for n in range(groups)], ignore_index=True)
    values = np.random.default_rng(seed).normal(samples.temp, noise)
    assert not mixtures.differ(samples.assign(value=values), 0.5)
    offset = 2 * (samples.group == 0) * np.tile(DATES.month > 4, groups)
    assert mixtures.differ(samples.assign(value=values + offset), 0.5)
