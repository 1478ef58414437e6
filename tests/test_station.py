"""``calanus station``. The models run once; the other tests reuse their results."""

import shlex
import shutil

import pandas as pd
import pytest
from bs4 import BeautifulSoup

from calanus.build import station
from calanus.cli import main
from calanus.comparison import fates, years
from calanus.files import DATA, FORMAT_VERSION
from calanus.forcing import read_forcing

EXAMPLE = DATA / "one_ocean/example_station.csv"
COUNTS = DATA / "one_ocean/example_counts.csv"
RUN = ["station", "mine.csv", "--out", "out"]


@pytest.fixture(scope="module")
def once():
    return fates.compare_and_explain(read_forcing(EXAMPLE))


@pytest.fixture(autouse=True)
def compared(once, tmp_path, monkeypatch):
    """What the command will be told that the models found."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLE, "mine.csv")
    runs = once.copy(deep=True)

    def reuse(forcing):
        return runs.assign_attrs(forcing=forcing.name, latitude=forcing.latitude)

    monkeypatch.setattr(station, "compare_and_explain", reuse)
    return runs


def page(folder):
    return BeautifulSoup((folder / "out/report.html").read_text(encoding="utf-8"), "html.parser")


def test_the_report_stands_alone_and_its_table_holds_the_outcomes(tmp_path, compared):
    assert main(RUN) == 0
    report, rows = page(tmp_path), pd.read_csv("out/outcomes.csv")
    assert "dropped 2 fill values" in report.pre.text and "61.00° N" in report.text
    assert [tag["src"][:14] for tag in report.select("[src]")] == ["data:image/png"] * 2
    assert not report.select("link, script, [href]")
    assert rows.model.tolist() == compared.model.values.tolist()
    assert rows.spawning_day.tolist() == compared.spawning_day.values.tolist()
    assert set(rows.format_version) == {FORMAT_VERSION}


def test_a_name_stays_plain_text(tmp_path):
    name = "=A1 <b>Bay</b> & $x^$ {{ 1 }} 函館"
    pd.read_csv(EXAMPLE).assign(Station=name).to_csv("mine.csv", index=False)
    assert main(RUN) == 0
    assert page(tmp_path).h1.text == f"Calanus at {name}" and not page(tmp_path).b
    assert set(pd.read_csv("out/outcomes.csv").station) == {f"'{name}"}


def test_without_a_latitude_it_asks_for_one(tmp_path, capsys):
    pd.read_csv(EXAMPLE).drop(columns="Latitude").to_csv("mine.csv", index=False)
    assert main(RUN) == 1
    assert "--latitude" in capsys.readouterr().err and not (tmp_path / "out").exists()
    assert main([*RUN, "--latitude", "-45"]) == 0
    assert "45.00° S" in page(tmp_path).text


def test_one_failure_is_reported_and_four_leave_the_earlier_report(tmp_path, compared, capsys):
    compared["error"] = "model", ["", "It broke.", "", ""]
    compared["warning"] = "model", ["", "", "Too warm.", ""]
    assert main(RUN) == 1
    assert "Cues: It broke." in capsys.readouterr().err
    earlier = page(tmp_path)
    assert [item.text for item in earlier.select(".warnings li")] == [
        "Failed. Cues: It broke.",
        "Lipid: Too warm.",
    ]
    assert pd.read_csv("out/outcomes.csv").persists.isna().tolist() == [False, True, False, False]
    compared["error"] = "model", ["It broke."] * 4
    assert main(RUN) == 1
    assert page(tmp_path) == earlier


def test_nothing_of_the_users_is_lost(tmp_path):
    out = tmp_path / "out"
    assert main(RUN) == 0
    for name in "report.html", "notes.txt":
        (out / name).write_text("mine", encoding="utf-8")
    assert main(RUN) == 0
    (kept,) = out.glob("edited/*/*")
    assert kept.name == "report.html" and page(tmp_path).h1
    assert kept.read_bytes() == (out / "notes.txt").read_bytes() == b"mine"


def test_the_input_is_never_the_output(tmp_path, capsys):
    shutil.copy(EXAMPLE, "outcomes.csv")
    assert main(["station", "outcomes.csv", "--out", "."]) == 1
    assert "overwrite the input" in capsys.readouterr().err
    assert (tmp_path / "outcomes.csv").read_bytes() == EXAMPLE.read_bytes()


def test_without_counts_the_report_opens_with_its_lack_of_skill(tmp_path, compared):
    compared["cause"] = "model", ["It starves.", "", "", ""]
    assert main(RUN) == 0
    report = page(tmp_path)
    assert "no skill" in report.p.text and not (tmp_path / "out/scores.csv").exists()
    assert [item.text for item in report.select(".causes li")] == ["Optimal life: It starves."]


def test_every_model_that_dies_out_has_a_cause_and_no_other(once):
    assert once.model.values.tolist() == list(fates.RIVALS)
    assert ((once.cause != "") == ~once.persists).all()


def test_counts_give_scores_and_tables_that_calanus_run_takes(tmp_path, capsys):
    assert main([*RUN, "--counts", str(COUNTS), "--runs", "3"]) == 0
    scores, report = pd.read_csv("out/scores.csv", index_col=0), page(tmp_path)
    assert [scores.index.name, *scores] == ["predictor", "published", "fitted", "held_out"]
    assert scores.index.tolist() == [*years.CONTENDERS, "annual_mean", "other_years"]
    assert scores.held_out.idxmin() == "other_years" and "No model beats" in report.p.text
    assert "100%" in capsys.readouterr().err and len(report.select("img")) == 3
    commands = report.pre.text.replace("FILE", "mine.csv").replace("fitted/", "out/fitted/")
    assert len(commands.splitlines()) == scores.fitted[:6].count() >= 4
    for command in commands.splitlines():
        assert main([*shlex.split(command)[1:], "--workers", "1", "--out", "again.csv"]) == 0
    assert main(RUN) == 0
    assert "scores.csv and fitted/ are from an earlier run" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["--runs", "8"], "needs --counts"),
        (["--counts", str(COUNTS), "--runs", "0"], "--runs must be from 1"),
        (["--counts", "mine.csv"], "no stage counts"),
        (["--counts", str(COUNTS), "--where", "net=bongo"], "no column 'net'"),
    ],
)
def test_bad_options_for_counts_are_refused_before_any_work(tmp_path, capsys, more, message):
    assert main([*RUN, *more]) == 1
    assert message in capsys.readouterr().err and not (tmp_path / "out").exists()
