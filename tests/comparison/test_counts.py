import numpy as np
import pandas as pd
import pytest

from calanus import CalanusError
from calanus.comparison import read_counts
from calanus.comparison.counts import read_beside
from calanus.comparison.stage_names import parse
from calanus.files import DATA
from calanus.reading_options import Options

STAGES, ROMAN = [f"C{n}" for n in range(1, 7)], ["CI", "CII", "CIII", "CIV", "CV", "CVI"]
DATES = pd.date_range("2019-01-01", periods=24, freq="MS") + pd.Timedelta(days=16)
NUMBERS = np.random.default_rng(0).integers(1, 30_000, (24, 6)) * 2
SHARES = (NUMBERS / NUMBERS.sum(axis=1, keepdims=True)).reshape(2, 12, 6)
WIDE = pd.DataFrame(NUMBERS, columns=STAGES).assign(date=DATES.strftime("%Y-%m-%d"))
SEXED = WIDE.assign(C6F=WIDE.C6 // 2 + 1, C6M=WIDE.C6 // 2 - 1)
LONG = WIDE.melt("date", var_name="Stage", value_name="Abundance (ind m-2)")
BY_SEX = pd.concat([
    LONG[LONG.Stage != "C6"].assign(sex=""),
    *(pd.DataFrame({"date": WIDE.date, "Stage": "adult", "Abundance (ind m-2)": WIDE.C6 // 2,
                    "sex": sex}) for sex in ("female", "male")),
])  # fmt: skip


def renamed(names):
    return WIDE.rename(columns=dict(zip(STAGES, names, strict=True)))


@pytest.fixture
def read(tmp_path):
    def through_a_file(table, sep=",", **options):
        table.to_csv(tmp_path / "counts.csv", index=False, sep=sep)
        return read_counts(tmp_path / "counts.csv", **options)

    return through_a_file


LAYOUTS = {
    "plain": WIDE,
    "roman": renamed([f"{name} (ind. m⁻²)" for name in ROMAN]),
    "words": renamed([*(f"Copepodite {n}" for n in range(1, 6)), "Adults"]),
    "sexes": SEXED.drop(columns="C6"),
    "sexes and their total": SEXED,
    "totals and nauplii": WIDE.assign(total=9, N3=7, **{"C1-C3": WIDE[STAGES[:3]].sum(axis=1)}),
    "two species": renamed([f"Cfin_{n}" for n in ROMAN]).assign(Cgla_CIV=5, Cgla_CV=8),
    "date in parts": WIDE.drop(columns="date").assign(Y=DATES.year, M=DATES.month, D=17),
    "thousands": WIDE.assign(**{stage: WIDE[stage].map("{:,}".format) for stage in STAGES}),
    "depth layers": pd.concat([WIDE.assign(C5=0, depth=10), WIDE.assign(
        **dict.fromkeys(["C1", "C2", "C3", "C4", "C6"], 0), depth=200)]),
    "long": LONG,
    "long, by number": LONG.assign(Stage=LONG.Stage.str[1]),
    "long, by sex": BY_SEX,
    "long, two species": pd.concat([
        LONG.assign(species="Calanus finmarchicus"), LONG[:30].assign(species="C. glacialis")]),
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_shares(read, layout):
    counts = read(LAYOUTS[layout])
    assert counts.stage.values.tolist() == STAGES and counts.year.values.tolist() == [2019, 2020]
    np.testing.assert_allclose(counts, SHARES)
    assert counts.day[0] == 16.5


@pytest.mark.parametrize("name", ["C1-3", "CI–CIII", "C1+C2+C3", "C1.C3", "C1 to C3"])
def test_pooled_stages_stay_pooled(read, name):
    pooled = WIDE.drop(columns=STAGES[:3]).assign(**{name: WIDE[STAGES[:3]].sum(axis=1)})
    counts = read(pooled, sep=";")
    assert counts.stage.values.tolist() == ["C1+C2+C3", "C4", "C5", "C6"]
    np.testing.assert_allclose(counts[..., 0], SHARES[..., :3].sum(axis=-1))


def test_stages_that_are_pooled_in_some_years_are_pooled_in_all(read):
    early = WIDE[:12].drop(columns=["C1", "C2"]).assign(**{"C1-2": WIDE.C1 + WIDE.C2})
    counts = read(pd.concat([early, WIDE[12:]]))
    np.testing.assert_allclose(counts.sel(stage="C1+C2"), SHARES[..., :2].sum(axis=-1))


@pytest.mark.parametrize("blank", [np.nan, -999, "n.d."])
def test_a_haul_that_lacks_a_stage_is_dropped_and_told(read, blank):
    counts = read(WIDE.assign(C4=WIDE.C4.astype(object).mask(WIDE.index == 2, blank)))
    assert counts[0, 2].isnull().all() and counts.weight.values.tolist() == [11, 12]
    assert "1 dropped that lack a stage" in counts.account


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (pd.concat([WIDE.assign(station="A"), WIDE.assign(station="B")]), "--station"),
        (WIDE.assign(C1=np.nan, C2=WIDE.C2.where(WIDE.index < 3)), "Write 0"),
        (WIDE.assign(C1=-1.5), "negative"),
        (WIDE.assign(CV=3), "two columns for one stage"),
        (WIDE[["date"]].assign(**{"C1-3": 1, "C3-5": 2}), "overlaps"),
        (WIDE[["date", "C5"]], "no stage counts"),
        (WIDE.assign(**dict.fromkeys(STAGES, 0)), "no haul with any animal"),
        (WIDE.drop(columns="date"), "dates"),
    ],
)
def test_what_cannot_be_read_is_refused(read, table, message):
    with pytest.raises(CalanusError, match=message):
        read(table)


def test_an_option_may_be_meant_for_the_counts_alone():
    two = pd.concat([WIDE.assign(net="ring"), WIDE.assign(net="bongo", C1=0)])
    water = [DATA / "one_ocean/example_station.csv"]
    _, counts = read_beside(water, two, Options(where=["net=ring"]))
    np.testing.assert_allclose(counts, SHARES)


@pytest.mark.parametrize("name", ["N3", "NIII", "eggs", "depth (m)", "temp C", "cruise", "Chl"])
def test_other_names_are_no_stages(name):
    assert parse(name) is None
