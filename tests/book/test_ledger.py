import numpy as np
import pytest

from calanus import CalanusError
from calanus.book.ledger import Ledger
from calanus.book.text import number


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
    claims.check("it", [3, 2], holds=False)
    assert claims.table()[["computed", "verdict"]].values.tolist() == [["3, 2", "differs"]]
    assert ledger('printed = 3; needs = "the survey"').table().verdict.item() == "not_checkable"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ('printed = 1; tolerance = "50 %"', "needs a reason"),
        ("printed = 1", "exactly one of"),
        ('printed = 1; tolerance = "10 %"', "has not checked: it"),
    ],
)
def test_a_claim_cannot_be_loosened_or_skipped_quietly(ledger, fields, message):
    with pytest.raises(CalanusError, match=message):
        ledger(fields).table()


def test_numbers_for_readers():
    values = [0.12345, -2, 999.7, 25_000, 3.2e-5, np.nan, True]
    assert list(map(number, values)) == ["0.123", "−2", "1000", "25,000", "3.2×10⁻⁵", "–", "yes"]
