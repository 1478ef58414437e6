import numpy as np
import pandas as pd
import pytest

from calanus import CalanusError
from calanus.comparison import read_counts
from calanus.comparison.counts import read_beside
from calanus.comparison.stage_names import parse
from calanus.errors import CalanusWarning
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


def with_sexes(female, male, table=WIDE):
    return table.drop(columns=table.columns[5]).assign(**{female: SEXED.C6F, male: SEXED.C6M})


def in_two_layers(unit, deep_scale, upper, lower):
    """All C5 are in the lower layer, and all other stages in the upper one."""
    deep = (WIDE[STAGES] * [0, 0, 0, 0, deep_scale, 0]).assign(date=WIDE.date, **lower)
    both = pd.concat([WIDE.assign(C5=0, **upper), deep])
    return both.rename(columns={stage: f"{stage} {unit}" for stage in STAGES})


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
    "leading zeros": renamed([f"C0{n}" for n in range(1, 7)]),
    "sexes as letters": with_sexes("F (ind/m2)", "M (ind/m2)"),
    "sexes in French": with_sexes("Femelles", "Mâles"),
    "sexes of a species": with_sexes("Cfin_F", "Cfin_M", renamed([f"Cfin_{n}" for n in ROMAN])),
    "some adults unsexed": SEXED.assign(C6=2, C6F=SEXED.C6F - 2),
    "sexed in the first year": pd.concat([SEXED[:12].drop(columns="C6"), WIDE[12:]]),
    "C5, of which dormant": WIDE.assign(C5d=WIDE.C5 // 3),
    "other letters": WIDE.assign(m=200, HAUL_ID=3, **{"Depth (m)": 100, "Temp F": 40}),
    "biomass too": WIDE.assign(**{f"{stage} (mg)": 3 for stage in STAGES}),
    "layers per m2": in_two_layers("m-2", 1, {"depth": 10}, {"depth": 200}),
    "layers per m3": in_two_layers("m-3", 0.1, {"layer": "0-50 m"}, {"layer": "50-550 m"}),
    "layers with two bounds": in_two_layers(
        "(n/m³)", 0.1, {"top": 0, "bottom": 50}, {"top": 50, "bottom": 550}),
    "replicates": pd.concat([WIDE.assign(net="A", C1=WIDE.C1 + 1, depth=150),
                             WIDE.assign(net="B", C1=WIDE.C1 - 1, depth=155)]),
    "long": LONG,
    "long, by number": LONG.assign(Stage=LONG.Stage.str[1]),
    "long, by sex": BY_SEX,
    "long, sex twice": BY_SEX.assign(Stage=np.where(BY_SEX.sex, BY_SEX.sex.str[:1], BY_SEX.Stage)),
    "long, repeated rows": pd.concat([LONG, LONG[:5]]),
    "long, stage in the taxon": LONG.assign(taxon="Calanus finmarchicus " + LONG.Stage).drop(
        columns="Stage"),
    "long, species in Norwegian": pd.concat([
        LONG[:60].assign(Art="Calanus finmarchicus"), LONG[60:].assign(Art="C. finmarchicus"),
        LONG[:30].assign(Art="Metridia longa")]),
    "long, two species": pd.concat([
        LONG.assign(species="Calanus finmarchicus"), LONG[:30].assign(species="C. glacialis")]),
}  # fmt: skip


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_shares(read, layout):
    counts = read(LAYOUTS[layout])
    assert counts.stage.values.tolist() == STAGES and counts.year.values.tolist() == [2019, 2020]
    np.testing.assert_allclose(counts, SHARES)
    assert counts.day[0] == 16.5


@pytest.mark.parametrize(
    "spelt",
    [
        lambda n: f"{n / 7:.6f}".replace(".", ","),
        lambda n: f"{n / 1000:.3f}".replace(".", ","),
        lambda n: f"{n:,}".replace(",", "."),
        lambda n: f"{n:,.1f}".translate(str.maketrans(",.", ".,")),
        lambda n: f"{n:,}".replace(",", " "),
    ],
)
def test_european_numbers_give_the_same_shares(read, spelt):
    table = WIDE.assign(**{stage: WIDE[stage].map(spelt) for stage in STAGES})
    np.testing.assert_allclose(read(table, sep=";"), SHARES, rtol=1e-6)


@pytest.mark.parametrize("table", [WIDE, LONG])
def test_a_workbook_gives_the_same_shares(tmp_path, table):
    table.assign(date=pd.to_datetime(table.date)).to_excel(tmp_path / "counts.xlsx", index=False)
    np.testing.assert_allclose(read_counts(tmp_path / "counts.xlsx"), SHARES)


def test_a_repeated_haul_has_no_more_weight_but_equal_counts_in_two_hauls_do(read):
    second = WIDE.assign(C1=3 * WIDE.C1)
    both = 2 * NUMBERS * [2, 1, 1, 1, 1, 1]
    expected = (both / both.sum(axis=1, keepdims=True)).reshape(SHARES.shape)
    counts = read(pd.concat([WIDE, WIDE[:3], second]))
    assert "repeated rows, which are dropped: 3 (first in row 26)" in counts.account
    np.testing.assert_allclose(counts, expected)
    np.testing.assert_allclose(read(pd.concat([WIDE, second]).melt("date")), expected)


def test_nets_that_catch_different_stages_are_added_only_if_asked(read):
    two = pd.concat([WIDE.assign(mesh=200, C5=0, C6=0), WIDE.assign(mesh=500, C1=0, C2=0)])
    two[["C3", "C4"]] //= 2
    for table in two, two.melt(["date", "mesh"]):
        with pytest.raises(CalanusError, match="--where 'mesh=200'"):
            read(table)
        np.testing.assert_allclose(read(table, where=["mesh=*"]), SHARES)


def test_a_layer_that_lacks_a_stage_drops_its_whole_date(read):
    table = in_two_layers("m-2", 1, {"depth": 10}, {"depth": 200})
    table.iloc[24, 4] = np.nan
    assert read(table).weight.values.tolist() == [11, 12]


@pytest.mark.filterwarnings("ignore:.*lack a count")
@pytest.mark.parametrize("fill", [999, 9999, 9999.9])
def test_recurring_nines_are_no_counts(read, fill):
    counts = read(WIDE.assign(C2=WIDE.C2.mask(WIDE.index.isin([1, 2, 3]), fill)))
    assert counts.weight.values.tolist() == [9, 12] and "3 fill values" in counts.account


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (in_two_layers("", 1, {"depth": 10}, {"depth": 200}), "equal weight"),
        (WIDE.assign(C1=WIDE.C1.where(DATES.month > 3)), "6 of 24 hauls lack"),
        (LONG[12:], "no C1 in any haul of 2019"),
        (LONG.assign(species="Calanus glacialis"), "not 'Calanus glacialis'"),
        (renamed([f"Chyp_{n}" for n in ROMAN]), "not 'Chyp_CI'"),
        (WIDE.assign(C1=["1,250", *WIDE.C1[1:]]), "taken to separate thousands"),
    ],
)
def test_a_doubtful_reading_brings_a_warning(read, table, message):
    with pytest.warns(CalanusWarning, match=message):
        assert message in read(table).account


@pytest.mark.parametrize("name", ["C1-3", "CI–CIII", "C1+C2+C3", "C1.C3", "C1/3", "C1 to C3"])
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
        (renamed([f"ln_{name}" for name in STAGES]), "not a number of animals"),
        (renamed([f"{name} biomass" for name in STAGES]), "not a number of animals"),
        (WIDE.rename(columns={"C1": "C1 m-2", "C2": "C2 m-3"}), "same unit"),
        (pd.concat([LONG.assign(unit="ind/m2"), LONG.assign(unit="mg/m2")]), "in the units"),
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


@pytest.mark.parametrize("name", ["N3", "NIII", "eggs", "depth (m)", "temp C", "HAUL_ID", "Chl"])
def test_other_names_are_no_stages(name):
    assert parse(name) is None


def test_a_monitoring_programmes_file_gives_the_shares_of_its_columns(originals):
    path = originals / "models/one_ocean/data/azmp_stages_1999_2012.csv"
    hauls = pd.read_csv(path).query("STATION == 'Riki' and Surveys_type == 'FIXED'")
    names = [f"Cfin_{stage}" for stage in ROMAN]
    hauls = hauls.dropna(subset=names).drop_duplicates(["YEAR", "MONTH", "DAY", *names])
    totals = hauls.groupby(["YEAR", "MONTH"])[names].sum()
    counts = read_counts(path, station="Riki", where=["Surveys_type=FIXED"])
    ours = counts.to_series().unstack().dropna()
    np.testing.assert_allclose(ours, totals.div(totals.sum(axis=1), axis=0))
