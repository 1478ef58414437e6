"""Files as people hold them give the cycle of a clean file, or an error that names the remedy."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from calanus import CalanusError, tables
from calanus.forcing import read_forcing
from calanus.forcing.reading import cycle_table

DATES = pd.date_range("2019-01-04", "2020-12-28", freq="9D")
CLEAN = pd.DataFrame({
    "date": DATES,
    "temperature": (4 - 5 * np.cos(DATES.day_of_year / 58)).to_numpy().round(2),
    "chlorophyll": (0.1 + 6 * np.exp(-(((DATES.day_of_year - 120) / 25) ** 2))).to_numpy().round(3),
})  # fmt: skip
VALUES = CLEAN.drop(columns="date")
TEXT = CLEAN.to_csv(index=False)
HEADER, BODY = TEXT.split("\n", 1)


def assert_is_clean(forcing):
    assert_allclose(cycle_table(forcing), cycle_table(read_forcing(CLEAN)), atol=1e-9)


def dated(spelling):
    return CLEAN.assign(date=DATES.strftime(spelling))


def headed(header):
    return f"{header}\n{BODY}"


def odv():
    lines = ["//<Creator>a test</Creator>", "//"]
    lines.append("Cruise\tStation\tType\tyyyy-mm-ddThh:mm\tBot. Depth [m]\ttime_ISO8601\tQV:SEADATANET"
                 "\tTemp [degC]\tQV:SEADATANET\tchl-a [ug/l]\tQV:SEADATANET")  # fmt: skip
    for n, (day, warmth, food) in enumerate(CLEAN.itertuples(index=False)):
        lead = "\t" * 4 if n else "C1\tS1\t*\t2019-01-01T00:00\t80"
        lines.append(f"{lead}\t{day:%Y-%m-%dT11:15}\t1\t{warmth}\t1\t{food}\t2")
    return "\r\n".join([*lines, "\t\t\t\t\t2019-06-02T10:00\t1\t25\t4\t\t9"])


SAME = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf16": CLEAN.to_csv(index=False, sep="\t").encode("utf-16"),
    "utf16 without a mark": TEXT.encode("utf-16-le"),
    "windows code page": headed("Date,Température (°C),Chl a (µg/L)").encode("cp1252"),
    "old mac": headed("Date,Temp (°C),Chl (µg/L)").replace("\n", "\r").encode("mac_roman"),
    "decimal commas": CLEAN.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": CLEAN.to_csv(index=False, decimal=","),
    "spaces": "Temperature and chlorophyll\n" + TEXT.replace(",", "   "),
    "upper case": TEXT.upper(),
    "titles": 'Temperature, chlorophyll\n# a "comment\n\n' + TEXT.replace("\n", "\n,,\n") + "End\n",
    "a title like a header": "Temperature, chlorophyll, by date, depth, station\n" + TEXT,
    "row numbers from R": "date temperature chlorophyll\n"
    + CLEAN.set_axis(CLEAN.index + 1).to_csv(sep=" ", header=False),
    "commented header": "# " + TEXT,
    "pangaea": "/* DATA DESCRIPTION:\nParameter(s):\tDate\tTemp\tChl\tDepth\n*/\n" + TEXT.replace(",", "\t"),
    "erddap": "time,sea_water_temperature,chlor_a\nUTC,degree_C,mg m-3\n"
    + dated("%Y-%m-%dT12:00:00Z").to_csv(index=False, header=False),
    "odv": odv(),
    "day first": dated("%d/%m/%Y"),
    "month first": dated("%m/%d/%y %I:%M %p"),
    "dots": dated("%d.%m.%Y"),
    "spaced date": dated("%d %m %Y"),
    "compact": dated("%Y%m%d"),
    "month names": dated("%d-%b-%y"),
    "long date": dated("%A, %B %d, %Y"),
    "sas date": dated("%d%b%Y"),
    "spreadsheet days": CLEAN.assign(date=(DATES - pd.Timestamp("1899-12-30")).days),
    "unix time": VALUES.assign(time=(DATES - pd.Timestamp("1970-01-01")).days * 86400),
    "unix milliseconds": VALUES.assign(time=(DATES - pd.Timestamp("1970-01-01")).days * 86400e3),
    "an epoch": VALUES.assign(**{"time (Days since 1950-7-1)": (DATES - pd.Timestamp("1950-07-01")).days}),
    "an early epoch": VALUES.assign(**{"time (days since 0001-01-01)": [d.toordinal() - 1 for d in DATES]}),
    "year after the clock": dated("%a %b %d 10:30:00 UTC %Y"),
    "french clock": dated("%d/%m/%Y 10h30"),
    "dotted clock": dated("%d.%m.%Y 10.30"),
    "a zone alone": dated("%Y-%m-%dZ"),
    "local parts": VALUES.assign(sample_year=DATES.year, month_local=DATES.month, day_local=DATES.day),
    "date and clock": CLEAN.assign(time="10:30"),
    "day of year": VALUES.assign(year=DATES.year, DOY=DATES.day_of_year),
    "day alone": VALUES.assign(day=DATES.day_of_year),
    "parts": VALUES.assign(YYYY=DATES.year, Month=DATES.strftime("%b"), Day=DATES.day),
    "fill values": TEXT + "2019-03-01,-999,-999\n2019-03-02,99.9,9999\n2019-03-03,NA,1e36\n",
    "unsorted and repeated": pd.concat([CLEAN, CLEAN[:30]]).sample(frac=1, random_state=1),
    "repeated header": TEXT + TEXT,
    "kelvin": CLEAN.assign(temperature=CLEAN.temperature + 273.15),
    "fahrenheit": VALUES.assign(temperature=VALUES.temperature * 1.8 + 32, date=DATES).rename(
        columns={"temperature": "temp_degF"}
    ),
    "milligrams a litre": VALUES[["temperature"]].assign(date=DATES, **{"Chl [mg/l]": VALUES.chlorophyll / 1e3}),
    "separate rows": pd.concat([CLEAN[["date", "temperature"]], CLEAN[["date", "chlorophyll"]]]),
    "long form": CLEAN.melt("date", var_name="parameter"),
    "deep samples too": pd.concat([CLEAN.assign(depth=2), CLEAN.assign(depth=90, temperature=1)]),
    "depths in words": pd.concat([CLEAN.assign(DepSM="0-30 m"), CLEAN.assign(DepSM="25m", temperature=1)]),
    "the sea floor too": CLEAN.assign(water_depth=120, sample_depth=2),
    "the sea floor, in metres": CLEAN.assign(water_depth=120, sample_depth_metres=2),
    "look-alike columns": CLEAN.assign(air_temp=20, temperature_flag=1, chloride=19, sigmaTheta=25),
    "a total": CLEAN.assign(station="A")[["station", *CLEAN]].to_csv(index=False) + "Total,,300,90\n",
}  # fmt: skip


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_clean_cycle(read, form):
    assert_is_clean(read(SAME[form]))


def test_the_clean_cycle_follows_the_curve_that_made_it():
    forcing = read_forcing(CLEAN)
    assert_allclose(forcing.temperature, 4 - 5 * np.cos((forcing.day + 1) / 58), atol=0.1)
    assert forcing.chlorophyll.argmax() == pytest.approx(119, abs=8)


def test_two_files_a_workbook_and_an_indexed_frame(read, tmp_path):
    assert_is_clean(read(CLEAN[["date", "temperature"]], CLEAN[["date", "chlorophyll"]]))
    assert_is_clean(read_forcing(VALUES.set_index(DATES)))
    with pd.ExcelWriter(tmp_path / "book.xlsx") as workbook:
        pd.DataFrame({"Notes": ["Read me"]}).to_excel(workbook, sheet_name="About")
        CLEAN.to_excel(workbook, sheet_name="Data", startrow=3, startcol=1)
    assert_is_clean(read_forcing(tmp_path / "book.xlsx"))


def test_a_written_cycle_reads_back_unchanged(read):
    assert_is_clean(read(cycle_table(read_forcing(CLEAN))))


def test_depths_give_profiles_and_a_deep_temperature(read):
    casts = [
        CLEAN.assign(depth=z, temperature=8 - z / 50, chlorophyll=3 - z / 50) for z in (0, 50, 100)
    ]
    forcing = read(pd.concat(casts))
    assert_allclose(forcing.deep_temperature, 6)
    assert_allclose(forcing.profiles_at(10, [25, 75]).chlorophyll, [[2.5, 1.5]])


def test_a_latitude_in_degrees_south_is_negative(read):
    assert read(CLEAN.assign(**{"Latitude (°S)": 44.2})).latitude == -44.2


def test_days_without_a_year_read_as_the_same_days_with_one(read):
    year = DATES.year == 2019
    assert_allclose(cycle_table(read(dated("%d-%b")[year])), cycle_table(read(CLEAN[year])))


def test_the_account_tells_what_was_dropped(read):
    account = read(TEXT + "2019-03-01,-999,<0.05\n2019-03-02,broken,\n").account
    for line in (
        "1 not numbers (first in row 84)",
        "1 fill values",
        "1 of them at their detection limit",
    ):
        assert line in account


FIRSTS = pd.DataFrame(
    {"date": [f"01/{m:02}/2020" for m in range(1, 13)], "temp": range(12), "chl": 1}
)
TWO_PLACES = pd.concat([CLEAN.assign(lat=44.2), CLEAN.assign(lat=60, temperature=9)])


@pytest.mark.parametrize(
    ("content", "message", "remedy"),
    [
        (FIRSTS, "day or the month first.*--date-order", {"date_order": "dmy"}),
        (
            pd.concat([CLEAN.assign(site="A"), CLEAN.assign(site="B")]),
            "'A', 'B'.*--station",
            {"station": "b"},
        ),
        (dated("%y-%m-%d"), "year first or last.*--date-order", {"date_order": "ymd"}),
        (
            headed("date,bottom_temp,chl"),
            "no temperature.*--temperature",
            {"temperature": "bottom_temp"},
        ),
        (TWO_PLACES, "2 stations.*--station", {"station": "44.2N"}),
        (CLEAN.assign(sst=3), "'temperature', 'sst'.*--temperature", {"temperature": "SST"}),
        (CLEAN.assign(analysis_date=DATES[::-1]), "--date", {"date": "date"}),
        (
            headed("date,temperature,green"),
            "no chlorophyll.*--chlorophyll",
            {"chlorophyll": "green"},
        ),
        (headed("date,temperature,chl (mg/m2)"), "concentration", {"chlorophyll_units": "mg/m3"}),
        (CLEAN[DATES.month > 3], "January, February, March.*--max-gap", {"max_gap": 120}),
        (CLEAN.assign(depth=30), "--surface-depth", {"surface_depth": 30}),
        (CLEAN.assign(temperature=50), "--temperature-units", {"temperature_units": "F"}),
    ],
)
def test_what_is_open_is_refused_until_an_option_settles_it(read, content, message, remedy):
    with pytest.raises(CalanusError, match=message):
        read(content)
    assert np.isfinite(read(content, **remedy).temperature).all()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEADER, "no rows"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"CDF\x01\0\0", "NetCDF"),
        (b"PK\x03\x04 broken", "damaged"),
        (VALUES, "--date"),
        (VALUES.assign(**{"date (days since 2020-13-45)": CLEAN.index}), "--date"),
        (VALUES.assign(**{"date (days since launch)": 20_000 + CLEAN.index}), "--date"),
        ("".join(f'"{line}"\n' for line in TEXT.splitlines()), "each row in one cell"),
        (TEXT + "2019-03-01,1,5,0,2\n", "row 83 has 5 cells"),
        (TEXT.replace("\n2019-03", '\n"2019-03', 1), "quotation mark"),
        (CLEAN.assign(temperature="warm"), "not numbers"),
        (pd.concat([dated("%d/%m/%Y"), dated("%m/%d/%Y")]), "--date-order"),
    ],
)
def test_unusable_files_are_refused_for_their_true_reason(read, content, message):
    with pytest.raises(CalanusError, match=message):
        read(content)


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(tables.SIZE_LIMIT + 1)
    with pytest.raises(CalanusError, match="limit is 250 MB"):
        read_forcing(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    ("file", "options", "expected"),
    [
        ("odv_seadatanet_series.txt", {}, "time_ISO8601.*of 1,302 values.*of 1,299 values"),
        ("rephy_croisic.txt", {}, "'TEMP'.*of 964 values.*'CHLOROA'.*of 589 values"),
        ("azmp_stations.csv", {"station": "HL2"}, "depth: 'depth'.*water column: as measured"),
        ("okokyst_stations.xlsx", {"station": "VR54"}, "Tid_provetak.*'TEMP'.*'KLFA'"),
        ("azmp_stations.csv", {}, "2 stations: 'HL2', 'P5'"),
        ("erddap_sst.csv", {}, "There is no chlorophyll in"),
        ("pangaea_boknis_eck.tab", {}, "There is no chlorophyll in"),
        ("dfo_zooplankton_decimal_comma.csv", {}, "no temperature and no chlorophyll"),
    ],
)
def test_real_files(originals, file, options, expected):
    try:
        said = read_forcing(originals / "stations" / file, **options).account
    except CalanusError as error:
        said = str(error)
    assert re.search(expected, said, re.DOTALL)
