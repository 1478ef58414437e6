"""Files that could give a wrong cycle give the true one, or a question."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest

from calanus import CalanusError
from calanus.cli import main
from calanus.errors import CalanusWarning
from calanus.forcing import read_forcing, read_station
from tests.forcing.station import (
    DATES,
    DAY,
    FAULTY,
    GOOD,
    SPOILT,
    assert_is_true,
    marks,
    truth,
    two_kinds,
    visits,
)


def flagged(pattern, good, bad):
    """Each variable is followed by its flags, under a name made from its own."""
    table = FAULTY.assign(a=marks(good, bad), b=marks(good, bad))[["date", "temp", "a", "chl", "b"]]
    header = ["date", "temp", pattern.format("temp"), "chl", pattern.format("chl")]
    return table.to_csv(index=False, header=header)


FLAGS = {
    "QARTOD": flagged("{}_qc_agg", [1, 2], [3, 4]),
    "one QARTOD test": flagged("{}_qartod_spike_test", [1], [4]),
    "WOCE": flagged("{}_FLAG_W", [2, 6], [3, 4]),
    "SeaDataNet": flagged("QV:SEADATANET", [1], [3, 4]),
    "ODV": flagged("QV:ODV", [0, 1], [4, 8]),
    "IMOS": flagged("{}_quality_control", [2.0, 1.0], [4.0]),
    "WOD": flagged("{}_WODflag", [0], [1, 2, 9]),
    "WOD by its title": "# World Ocean Database\n" + flagged("F", [0], [1, 2]),
    "BODC": flagged("Flag", [""], ["K", "M"]),
    "SHARK": flagged("Q_{}", [""], ["B"]),
    "SOMLIT": flagged("q{}", [2, 6, 7], [3, 4]),
    "PANGAEA": flagged("Flag (({}))", [1], [3, 4]),
    "words": flagged("{} quality", ["good"], ["bad", "suspect"]),
    "initials": flagged("{:.1}_flag", [1], [4]),
    "a legend": "# flags: 0 = good, 2 = bad\n" + flagged("{}_q", [0], [2]),
    "CF's legend in text": "# flag_values = 1, 4\n# flag_meanings = bad_data good_data\n"
    + flagged("{}_qcflag", [4], [1]),
    "WOD by its edition": "# Source: WOD18\n" + flagged("{}_calidad", [0], [1]),
    "side by side": FAULTY.assign(qc1=marks([1], [4]), qc2=marks([1], [4])),
    "the whole row": FAULTY.assign(QC=marks([1], [4]))[["QC", *FAULTY]],
    "the depth": FAULTY.assign(depth=2, depth_qc=marks([1], [4])),
}


@pytest.mark.parametrize("scheme", FLAGS)
def test_flagged_values_are_dropped(read, scheme):
    forcing = read(FLAGS[scheme])
    assert_is_true(forcing)
    assert forcing.account.count(f"dropped {SPOILT.sum()} flagged") == 2


def renamed(name, factor):
    return GOOD.assign(chl=GOOD.chl * factor).rename(columns={"chl": name})


MONTHS = pd.date_range("2010", periods=48, freq="MS")
DAILY = pd.date_range("2010", "2012-12-31")
NOISE = np.random.default_rng(0).normal(0, 0.4, len(DAILY))
ORDINAL = np.array([day.toordinal() for day in DATES])
READ = {
    "units, then a comment": renamed("Chl [mg/l] (fluorometric)", 1e-3),
    "units with a comment": renamed("Chl (ng/L; HPLC)", 1e3),
    "units with a factor": renamed("Chl (0.1 ug/l)", 10),
    "units with a power of ten": renamed("Chl [10⁻⁶ kg m⁻³]", 1),
    "units in a column": renamed("chl", 1e-3).assign(note="", chl_unit="mg/l"),
    "units in a note": "# chl = chlorophyll a, ng/l\n" + renamed("chl", 1e3).to_csv(index=False),
    "six digits and a clock": GOOD.assign(date=DATES.strftime("%y%m%d1030")),
    "underscores": GOOD.assign(date=DATES.strftime("%Y_%m_%d")),
    "nanoseconds": GOOD.assign(date=(ORDINAL - 719_163) * 86_400 * 10**9),
    "short names of parts": GOOD.drop(columns="date").assign(
        yr=DATES.year, mn=DATES.month, da=DATES.day
    ),
    "morning and evening": pd.concat(
        [
            visits(n, klokka=f"{7 + 12 * n}:00", temp=lambda v, n=n: v.temp + 0.7 * n - 0.35)
            for n in (0, 1)
        ]
    ),
    "Sea-Bird's fill value": GOOD.assign(chl=GOOD.chl.mask(SPOILT, -9.99e-29)),
    "zero as a fill value": GOOD.assign(temp=GOOD.temp.mask(SPOILT, 0)),
    "the seabed beside pressure": pd.concat([visits(z, DEPTH=80, CTDPRS=z) for z in (1, 5)]),
    "Julian dates": GOOD.assign(date=ORDINAL + 1_721_425),
    "MATLAB's dates": GOOD.assign(date=ORDINAL + 366.4),
    "five-digit ordinal dates": GOOD.assign(date=DATES.strftime("%y%j")),
    "decimal years": GOOD.drop(columns="date").assign(year=DATES.year + (DAY - 0.5) / 365.25),
    "Y, M and D": GOOD.drop(columns="date").assign(Y=DATES.year, M=DATES.month, D=DATES.day),
    "replicates and remarks": pd.concat(
        [visits(n, rep=n, note=np.resize(["", "calm", "rain"][n:], len(DAY))) for n in range(3)]
    ),
    "labels of the season": visits(ship=np.where(DAY > 180, "A", "B"), quarter=DATES.quarter),
    "bottles of a cast": pd.concat(
        [visits(z, depth=z, bottle=z, temp=lambda v: v.temp - v.depth // 9) for z in (1, 5, 50)]
    ),
}


@pytest.mark.parametrize("kind", READ)
def test_the_true_cycle_is_read(read, kind):
    assert_is_true(read(READ[kind]))


@pytest.mark.parametrize(("variable", "fill"), [("temp", -1), ("temp", 25), ("chl", 9.99)])
def test_a_fill_value_of_the_file_s_own_is_dropped(read, variable, fill):
    with pytest.warns(CalanusWarning, match=f"exactly {fill}.*dropped"):
        assert_is_true(read(GOOD.assign(**{variable: GOOD[variable].mask(SPOILT, fill)})))


def test_values_that_recur_for_a_good_reason_are_kept(read):
    frozen = GOOD.assign(temp=np.maximum(GOOD.temp - 8, -1.8), chl=np.maximum(GOOD.chl, 0.55))
    assert read(frozen).account.count("180 of 180 values kept") == 2
    with pytest.warns(CalanusWarning, match="exactly 0.*kept"):
        assert "dropped" not in read(GOOD.assign(chl=GOOD.chl.mask(SPOILT, 0))).account


@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%b-%y", "%YM%m", "decimal"])
def test_monthly_means_stand_for_the_middle_of_their_months(read, spelling):
    true = truth(MONTHS.day_of_year.to_numpy() + 14)
    decimal = np.round(2010 + np.arange(len(MONTHS)) / 12, 3)
    stamps = decimal if spelling == "decimal" else MONTHS.strftime(spelling)
    forcing = read(pd.DataFrame({"date": stamps, **true}))
    assert forcing.temperature == pytest.approx(truth(forcing.day + 1)["temp"], abs=0.3)


@pytest.mark.parametrize(("spelling", "order"), [("%d/%m/%Y", "dmy"), ("%m/%d/%Y", "mdy")])
def test_the_order_that_is_offered_for_monthly_means_spans_the_year(read, spelling, order):
    with pytest.raises(CalanusError, match="month first") as raised:
        read(pd.DataFrame({"date": MONTHS.strftime(spelling), **truth(MONTHS.day_of_year)}))
    assert raised.value.answer == ("--date-order", order)


def test_noisy_daily_years_are_smoothed(read):
    true = truth(DAILY.day_of_year.to_numpy())
    forcing = read(pd.DataFrame({"date": DAILY, **true}).assign(temp=true["temp"] + NOISE))
    assert np.abs(np.diff(forcing.temperature)).sum() == pytest.approx(24, abs=1.5)


def swapped(early, late):
    return GOOD.assign(date=np.where(DATES.day <= 12, DATES.strftime(early), DATES.strftime(late)))


ASKED = {
    "layers": (two_kinds("niveau", "S", "F"), "'niveau'.*'S', 'F'", {"where": {"niveau": "S"}}),
    "fractions": (two_kinds("min_size", 0, 20), "'min_size'", {"where": ["min_size=0.0"]}),
    "a name like a date's": (two_kinds("data type", "a", "b"), "type", {"where": "data type=a"}),
    "a column without a name": (two_kinds("", "a", "b"), "--where '4=a'", {"where": "4=a"}),
    "an unusual depth": (two_kinds("Level (m)", 2, 45), "--depth 'Level", {"depth": "Level"}),
    "levels of light": (two_kinds("light (%)", 100, 1), "'light", {"where": "light=100"}),
    "a group in one month only": (
        two_kinds("net", "a", "b").query("net == 'a' or 100 < date.dt.day_of_year < 122"),
        "'net'",
        {"where": "net=a"},
    ),
    "one size fraction": (renamed("Chl <200 µm", 1), "fraction", {"chlorophyll": "Chl <200 µm"}),
    "a flag of no known name": (
        flagged("{}_ind", [1], [4]),
        "^[^\n]*splits",
        {"where": "temp_ind=1"},
    ),
    "depths in the header": (
        "Date,Temp,,Chl\n,50,1,1\n"
        + GOOD.assign(deep=4.5)[["date", "deep", "temp", "chl"]].to_csv(index=False, header=False),
        "'Temp 50', 'Temp 1'",
        {"temperature": "Temp 1"},
    ),
    "depths beside the date": (
        ",Temp,,Chl\nDate,50,1,1\n"
        + GOOD.assign(deep=4.5)[["date", "deep", "temp", "chl"]].to_csv(index=False, header=False),
        "'Temp 50', 'Temp 1'",
        {"temperature": "Temp 1"},
    ),
    "groups on different dates": (
        FAULTY.assign(comment=marks([""], ["fouled"])),
        "'comment'.*'fouled'",
        {"where": "comment="},
    ),
    "flags of 0 and 1": (flagged("{}_flag", [0], [1]), "--flags 0", {"flags": "0"}),
    "flags of no known scheme": (flagged("{}_qc", ["Y"], ["Z"]), "'Y', 'Z'", {"flags": "Y"}),
    "good flags that differ": (flagged("{}_qc", [1], [2]), "'1', '2'", {"flags": "1"}),
    "the seabed": (visits(water_depth=15 + DAY % 15), "seabed", {"depth": "none"}),
    "six digits": (visits(date=DATES.strftime("%d%m%y")), "--date-order", {"date_order": "dmy"}),
    "half converted": (swapped("%Y-%d-%m", "%m/%d/%Y"), "swapped", {"date_order": "mdy"}),
    "half swapped": (swapped("%m/%d/%Y", "%d/%m/%Y"), "swapped", {"date_order": "dmy"}),
}


@pytest.mark.parametrize("kind", ASKED)
def test_a_question_is_asked_and_its_answer_gives_the_true_cycle(read, kind):
    content, question, answer = ASKED[kind]
    with pytest.raises(CalanusError, match=question):
        read(content)
    assert_is_true(read(content, **answer))


def test_groups_can_be_pooled_on_purpose(read):
    pooled = read(two_kinds("layer", "a", "b"), where={"layer": "*"})
    assert pooled.temperature.mean() == pytest.approx(9 - 4 / 2, abs=0.1)


@pytest.mark.parametrize("column", ["x", "depth"])
def test_rows_that_differ_without_a_column_to_say_why_bring_a_warning(read, column):
    with pytest.warns(CalanusWarning, match="no column says why"):
        assert "warning" in read(two_kinds(column, 1, 1)).account


def test_modified_julian_dates_are_not_taken_for_a_spreadsheet_s(read):
    table = GOOD.assign(date=ORDINAL - 678_576)
    with pytest.raises(CalanusError, match="'MJD'"):
        read(table)
    assert_is_true(read(table.rename(columns={"date": "MJD"})))


@pytest.mark.parametrize(
    "name",
    ["chl (mg m-2)", "chl_mgm2", "intChl", "chl (ug/g)", "logChl", "chl (%)", "chl (mg/m3/d)"],
)
def test_chlorophyll_that_is_no_concentration_is_refused(read, name):
    with pytest.raises(CalanusError, match="concentration"):
        read(renamed(name, 8))


@pytest.mark.parametrize(
    "content",
    [GOOD.assign(units="mg/m2"), "# chl: 0-50 m (mg m-2)\n" + GOOD.to_csv(index=False)],
    ids=["a column", "a note"],
)
def test_units_per_area_are_noticed_outside_the_header(read, content):
    with pytest.raises(CalanusError, match="concentration"):
        read(content)


@pytest.mark.parametrize(
    "option",
    [
        {"station": "A"},
        {"where": "layer=top"},
        {"sheet": "Data"},
        {"flags": "1"},
        {"depth": "z"},
        {"temperature": "T2"},
        {"surface_depth": 5},
    ],
    ids=str,
)
def test_an_option_without_effect_is_an_error(read, option):
    with pytest.raises(CalanusError, match=f"^--{min(option).replace('_', '-')}"):
        read(GOOD, **option)


def test_a_needless_date_order_brings_only_a_warning(read):
    with pytest.warns(CalanusWarning, match="no effect"):
        assert_is_true(read(GOOD, date_order="dmy"))


def test_one_run_asks_everything_and_offers_a_command_that_works(tmp_path, capsys):
    table = two_kinds("size class", "total", "> 20").assign(site="St Abb's", temp2=3)
    table = pd.concat([table, visits(site="B", temp2=3)])
    table.assign(date=table.date.dt.strftime("%y%m%d")).to_csv(tmp_path / "my file.csv")
    assert main(["forcing", str(tmp_path / "my file.csv"), "--out", str(tmp_path / "out.csv")]) == 1
    said = capsys.readouterr().err
    command = said.splitlines()[-1].replace("\\", "/")
    assert re.findall(r"--[\w-]+", command)[1:] == [
        "--station",
        "--date-order",
        "--temperature",
        "--where",
    ]
    assert main(shlex.split(command)[1:]) == 0
    assert_is_true(read_forcing(tmp_path / "out.csv"))


def test_the_picture_shows_the_kept_and_the_dropped(tmp_path):
    from calanus.book.samples import samples_figure

    table = FAULTY.assign(**{"depth [$^$]": 2, "depth qc": marks([1], [4])})
    table = pd.concat([table, visits(**{"depth [$^$]": 90})])
    lines = samples_figure(read_station(table)).axes[0].lines
    assert [len(line.get_xdata()) for line in lines] == [365, (~SPOILT).sum(), SPOILT.sum(), 180]
    assert sorted(lines[1].get_ydata()) == sorted(GOOD.temp[~SPOILT])
    table.to_csv(tmp_path / "mine.csv", index=False)
    assert main(["forcing", str(tmp_path / "mine.csv"), "--plot", str(tmp_path / "a.png")]) == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
