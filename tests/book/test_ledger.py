import numpy as np
import pytest

from calanus import CalanusError
from calanus.book import Chapter
from calanus.book.ledger import Ledger
from calanus.book.text import number
from calanus.book.verdicts import full_table
from calanus.models.findings import Finding, Statement


@pytest.fixture
def ledger(tmp_path):
    def with_claim(fields):
        text = '[it]\nclaim = "A claim"\nwhere = "Fig 1"\nverdict = "reproduced"\n'
        (tmp_path / "claims.toml").write_text(text + fields.replace("; ", "\n"), encoding="utf-8")
        return Ledger("paper", tmp_path / "claims.toml")

    return with_claim


@pytest.mark.parametrize(
    ("fields", "computed", "verdict"),
    [
        ('printed = 2.0; tolerance = "rounding"', 2.04, "reproduced"),
        ('printed = 2.00; tolerance = "rounding"', 2.04, "differs"),
        ('printed = [10, -20]; tolerance = "10 %"', [11, -18], "reproduced"),
        ('printed = [10, -20]; tolerance = "10 %"', [11, -17], "differs"),
        ('printed = 100; tolerance = "7 d"', 107.5, "differs"),
        ('printed = 100; tolerance = "7 d"', np.nan, "differs"),
        ('printed = 100; tolerance = "7 d"; tuned = "the forcing"', 101, "tuned"),
        ('printed = 100; tolerance = "7 d"; tuned = "the forcing"', 120, "differs"),
        ('printed = 1; tolerance = "± 0.5"; reason = "a count"', 1.4, "reproduced"),
    ],
)
def test_the_verdict_is_derived(ledger, fields, computed, verdict):
    claims = ledger(fields)
    claims.check("it", computed)
    assert claims.table().verdict.item() == verdict


def test_statements_and_missing_data(ledger):
    claims = ledger('printed = "rises"; predicate = "at each step"')
    claims.check("it", Statement([3, 2], holds=False))
    assert claims.table()[["computed", "verdict"]].values.tolist() == [["3, 2", "differs"]]
    assert ledger('printed = 3; needs = "the survey"').table().verdict.item() == "not_checkable"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ('printed = 1; tolerance = "50 %"', "needs a reason"),
        ("printed = 1", "exactly one of"),
        ('printed = 1; tolerance = "10 %"; cause = "data"', "a cause needs evidence"),
        ('printed = 1; tolerance = "10 %"; kind = "conclusion"', "needs a summary"),
    ],
)
def test_a_claim_cannot_be_loosened_quietly(ledger, fields, message):
    with pytest.raises(CalanusError, match=message):
        ledger(fields).table()


TEN = 'printed = 10; tolerance = "10 %"'
CONCLUSION = f'{TEN}; kind = "conclusion"; summary = "It holds"; control = "Without food"'


@pytest.mark.parametrize(
    ("cause", "evidence", "derived"),
    [
        ("method", 10.5, "method"),
        ("data", 10.5, "data"),
        ("data", 12, "unknown"),
        ("data", None, "unknown"),
        ("misprint", Statement(20, True), "misprint"),
        ("refuted", Statement(20, False), "unknown"),
    ],
)
def test_a_cause_counts_only_with_evidence(ledger, cause, evidence, derived):
    claims = ledger(f'{TEN}; cause = "{cause}"; evidence = "With more food"')
    claims.check("it", Finding(20, evidence=evidence))
    assert claims.table().cause.item() == derived
    claims.check("it", Finding(10, evidence=evidence))
    assert claims.table().cause.item() == ""


def test_most_reconstructions_must_pass(ledger):
    claims = ledger(TEN)
    claims.check("it", Finding(10, alternatives=[10.5, 13, 7]))
    row = claims.table().iloc[0]
    assert (row.verdict, row.computed) == (
        "differs",
        "10 (from 7 to 13; 2 of 4 reconstructions pass)",
    )
    claims.check("it", Finding(13, alternatives=[10.5, 10]))
    assert claims.table().verdict.item() == "reproduced"


@pytest.mark.parametrize(
    ("other", "remark"),
    [(11, "from 10 to 11 days; 2 of 2 reconstructions pass"), (10, "2 of 2 reconstructions pass")],
)
def test_a_range_gives_its_units_once_and_only_if_the_runs_differ(ledger, other, remark):
    claims = ledger(f'{TEN}; units = "days"')
    claims.check("it", Finding(10, alternatives=[other]))
    assert f"10 days <small>({remark})</small>" in full_table(claims.table())


def test_each_of_several_values_has_its_own_range(ledger):
    claims = ledger(f'{TEN.replace("printed = 10", "printed = [10, 20]")}; units = "days"')
    claims.check("it", Finding([10, 21], alternatives=[[11, 20]]))
    assert "<small>(from 10 to 11, from 20 to 21 days; 2 of 2" in full_table(claims.table())


@pytest.fixture
def chapter(tmp_path, monkeypatch):
    (tmp_path / "data/paper").mkdir(parents=True)
    text = f'[it]; claim = "A"; where = "B"; verdict = "reproduced"; {CONCLUSION}'
    (tmp_path / "data/paper/claims.toml").write_text(text.replace("; ", "\n"), encoding="utf-8")
    monkeypatch.setenv("CALANUS_CLAIMS", str(tmp_path / "data"))
    return Chapter("paper")


@pytest.mark.parametrize(
    ("findings", "message"),
    [
        ({"it": Finding(10, control=10.2)}, "its control passes the same test"),
        ({"it": 10}, "has no control"),
        ({}, "has not checked: it"),
    ],
)
def test_a_test_that_cannot_fail_stops_a_build_and_is_a_note_elsewhere(
    chapter, tmp_path, capsys, findings, message
):
    chapter.claim("forgotten", 1)
    chapter.ledger(findings.items())
    assert message in capsys.readouterr().out
    chapter._export = tmp_path
    with pytest.raises(CalanusError, match=message):
        chapter.ledger(findings.items())


def test_a_control_that_fails_is_shown_with_its_value(chapter, tmp_path):
    chapter._export = tmp_path
    chapter.ledger([("it", Finding(10, control=3))])
    assert "reproduced,,conclusion,Without food: 3" in (tmp_path / "ledger.csv").read_text("utf-8")


def test_numbers_for_readers():
    values = [0.12345, -2, 999.7, 25_000, 3.2e-5, np.nan, True]
    assert list(map(number, values)) == ["0.123", "−2", "1000", "25,000", "3.2×10⁻⁵", "–", "yes"]
