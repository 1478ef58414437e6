"""Every container and layout gives the true cycle."""

import bz2
import gzip
import io
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from calanus import CalanusError
from calanus.tables import containers, table
from tests.forcing.station import DATES, FAULTY, GOOD, SPOILT, assert_is_true, marks, truth

TEXT = GOOD.to_csv(index=False)
PARTS = GOOD.assign(y=DATES.year, m=DATES.month, d=DATES.day)[["y", "m", "d", "temp", "chl"]]


def bare(frame, sep=","):
    return frame.to_csv(index=False, header=False, sep=sep)


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def xlsx(frame):
    frame.to_excel(content := io.BytesIO())
    return content.getvalue()


def ods(frame):
    rows = "".join(
        "<table:table-row>"
        + "".join(
            f'<table:table-cell office:value-type="string"><text:p>{cell}</text:p>'
            "</table:table-cell>"
            for cell in row
        )
        + "</table:table-row>"
        for row in [frame.columns, *frame.to_numpy()]
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return zipped({
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Data">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    })  # fmt: skip


def by_month(variable):
    means = truth(np.arange(15, 365, 30.4))[variable].round(2)
    months = pd.date_range("2001", periods=12, freq="MS").strftime("%b")
    return pd.DataFrame([means] * 2, pd.Index([2010, 2011], name="Year"), months).to_csv()


FILES = {
    "gzip": lambda: gzip.compress(TEXT.encode("utf-16")),
    "bzip2": lambda: bz2.compress(TEXT.encode(), 1),
    "zip": lambda: zipped(
        {
            "README.txt": "Columns: date, temp, chl\nEnd",
            "data/a.csv": TEXT,
            "eml.xml": "<a> date temp chl </a>",
        }
    ),
    "zip of two": lambda: zipped({v: GOOD[["date", v]].to_csv() for v in ("temp", "chl")}),
    "zip of a workbook": lambda: zipped({"a.xlsx": xlsx(GOOD)}),
    "ods": lambda: ods(GOOD),
    "R's row names": lambda: GOOD.to_csv(sep="\t", index_label=False),
    "two header rows": lambda: (
        "Date,Temperature,,Chl\n,Air,Water,\n"
        + bare(GOOD.assign(air=20)[["date", "air", "temp", "chl"]])
    ),
    "merged headings": lambda: xlsx(
        pd.concat({"Surface": GOOD.set_index("date"), "Bottom": GOOD.set_index("date") / 3}, axis=1)
    ),
    "SeaBASS": lambda: (
        "/begin_header\n/missing=-88\n/fields=year,month,day,Wt,Tot_Chl_a\n"
        "/units=yyyy,mo,dd,degreesC,ng/l\n/end_header\n"
        + bare(PARTS.assign(chl=(PARTS.chl * 1e3).mask(SPOILT, -88)), " ")
    ),
    "Sea-Bird": lambda: (
        "* SBE 16\n# name 0 = timeJV2: Time, Instrument [julian days]\n"
        "# name 1 = tv290C: Temperature [ITS-90, deg C]\n# name 2 = flSP: Fluorescence [mg/m^3]\n"
        "# start_time = Jan 05 2014 00:00:00\n*END*\n"
        + bare(GOOD.assign(date=(DATES - pd.Timestamp("2013-12-31")).days + 0.3), " ")
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_format_gives_the_true_cycle(read, kind):
    assert_is_true(read(FILES[kind]()))


BLOCKS = f"Temperature\n{by_month('temp')}\nChlorophyll (mg/m3)\n{by_month('chl')}"
SIDE_BY_SIDE = pd.concat(
    [
        pd.read_csv(io.StringIO(by_month(v)), index_col=0).add_prefix(f"{v}_")
        for v in ("temp", "chl")
    ],
    axis=1,
).to_csv()


@pytest.mark.parametrize(
    "text",
    [BLOCKS, re.sub("Jan.*Dec", ",".join("JFMAMJJASOND"), BLOCKS), SIDE_BY_SIDE],
    ids=["blocks", "initials", "side by side"],
)
def test_months_as_columns(read, text):
    forcing = read(text)
    assert forcing.temperature == pytest.approx(truth(forcing.day + 1)["temp"], abs=0.3)
    assert forcing.chlorophyll.argmax() == pytest.approx(104, abs=1)


def test_columns_without_a_header_go_by_number(read):
    with pytest.raises(CalanusError, match="no header"):
        read(bare(GOOD))
    assert_is_true(read(bare(GOOD), date=1, temperature=2, chlorophyll=3))
    assert_is_true(read(bare(PARTS, " "), date="1,2,3", temperature="4", chlorophyll="5"))


def test_a_merged_cell_holds_for_every_row_that_it_spans(read):
    sites = {"A": FAULTY.set_index("date"), "B": GOOD.set_index("date")}
    forcing = read(xlsx(pd.concat(sites, names=["Area"])), where={"Area": "B"})
    assert "180 of 180 values kept" in forcing.account
    assert_is_true(forcing)


def series(frame):
    return frame.rename(columns={"date": "time"}).set_index("time").to_xarray()


SERIES = series(GOOD)
STATE = {"flag_values": [1, 4], "flag_meanings": "bad_data good_data"}
DATASETS = {
    "a series": SERIES,
    "one point of a grid": SERIES.expand_dims(lat=[50.0], lon=[3.0], depth=[0.5]),
    "two depths": xr.concat([SERIES, SERIES / 5], pd.Index([2, 80], name="depth")),
    "standard names": xr.Dataset({
        "a": (SERIES.temp + 273.15).assign_attrs(standard_name="sea_water_temperature", units="K"),
        "b": (SERIES.chl / 1e6).assign_attrs(long_name="Chlorophyll a", units="kg m-3"),
    }),
    "flag meanings": SERIES.assign(
        temp=series(FAULTY).temp.assign_attrs(ancillary_variables="state"),
        state=("time", marks([4], [1]), STATE),
    ),
    "a valid range": SERIES.assign(temp=("time", GOOD.temp.mask(SPOILT, 31), {"valid_max": 30.0})),
}  # fmt: skip


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
@pytest.mark.parametrize("kind", DATASETS)
def test_netcdf_gives_the_true_cycle(read, tmp_path, kind, engine):
    DATASETS[kind].to_netcdf(tmp_path / "a.nc", engine=engine)
    assert_is_true(read((tmp_path / "a.nc").read_bytes()))


def test_netcdf_groups_share_the_times_of_the_file(read, tmp_path):
    groups = {"/": SERIES[["time"]], "ctd": SERIES[["temp"]], "bottles": SERIES[["chl"]]}
    xr.DataTree.from_dict(groups).to_netcdf(tmp_path / "a.nc", engine="h5netcdf")
    assert_is_true(read((tmp_path / "a.nc").read_bytes()))


@pytest.mark.parametrize(
    ("dataset", "message"),
    [
        (SERIES.expand_dims(lat=[50.0, 55.0], lon=[3.0]), "2 stations"),
        (xr.concat([SERIES, SERIES / 5], "sensor"), "'sensor' splits"),
    ],
)
def test_netcdf_with_several_series_is_not_averaged(read, tmp_path, dataset, message):
    dataset.to_netcdf(tmp_path / "a.nc", engine="scipy")
    with pytest.raises(CalanusError, match=message):
        read((tmp_path / "a.nc").read_bytes())


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a.csv": content})])
def test_the_limit_holds_for_what_an_archive_unpacks_to(read, monkeypatch, pack):
    def lower_limit(name, size, has="unpacks to"):
        table.check_size(name, size, 10**9 if has == "has" else 1000, has)

    monkeypatch.setattr(containers, "check_size", lower_limit)
    with pytest.raises(CalanusError, match="unpacks to"):
        read(pack(TEXT.encode()))
