"""The contest must be one that a model can win, and can fail."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import xarray as xr

from calanus import CalanusError
from calanus.comparison import contest, fit, predict_left_out, run_design, score, sites, years
from calanus.comparison.designs import CONTENDERS

COUNTS = sites.counts()
IDEAS = {"dormant_c4": [0, 0.3], "timing_spread": [0, 40]}
D = "diapause_cues_D"


@pytest.fixture(scope="module")
def designs():
    return {name: sites.stored(name) for name in CONTENDERS}


def noisy(shares, seed, scatter=0.4):
    numbers = (shares + 0.005) * np.random.default_rng(seed).lognormal(0, scatter, shares.shape)
    return numbers / numbers.sum(axis=-1, keepdims=True)


def made_by(design, seed):
    """Noisy counts from one of a design's sets, and the design without that set."""
    lasting = np.flatnonzero(design.persists.all("station"))
    true = np.random.default_rng(seed).choice(lasting)
    shares = noisy(contest.shares_of(design.isel(set=[true]), COUNTS)[0], seed)
    return COUNTS.copy(data=shares).where(COUNTS.notnull()), design.drop_isel(set=true)


@pytest.mark.parametrize("name", [D, "lipid_dormancy", "coltrane", "life_history"])
@pytest.mark.parametrize("seed", [1, 2])
def test_counts_made_by_a_model_choose_that_model(designs, name, seed):
    counts, rest = made_by(designs[name], seed)
    rivals = designs | {name: rest}
    scores = {n: score(predict_left_out(d, counts), counts).mean() for n, d in rivals.items()}
    assert min(scores, key=scores.get) == name
    chosen = predict_left_out(list(rivals.values()), counts).choice
    assert (chosen == name).mean() > 0.5


def test_shuffled_counts_show_no_skill(designs):
    random, gains = np.random.default_rng(0), []
    for _ in range(4):
        shuffled = COUNTS.copy(data=[random.permutation(station) for station in COUNTS.values])
        predicted = predict_left_out([designs[D], designs["coltrane"]], shuffled, **IDEAS)
        flat = contest.baselines(shuffled)["annual_mean"]
        gains.append((score(flat, shuffled) - score(predicted, shuffled)).mean())
    assert max(gains) < 0


@pytest.mark.parametrize(("by", "changed"), [(None, [3]), ("region", [0, 1])])
def test_no_held_out_count_touches_its_prediction(designs, by, changed):
    other, entrants = COUNTS.copy(), [designs[D], designs["coltrane"]]
    other[changed] = COUNTS.values[changed, ::-1, ::-1]
    before, after = (predict_left_out(entrants, c, by=by, **IDEAS) for c in (COUNTS, other))
    xr.testing.assert_equal(before[changed], after[changed])
    assert not before.equals(after)
    for name, baseline in contest.baselines(COUNTS, by).items():
        xr.testing.assert_equal(baseline[changed], contest.baselines(other, by)[name][changed])


def test_a_dying_population_is_no_fit(designs):
    design = designs[D].copy(deep=True)
    best = fit(design, COUNTS).sets.index
    design.persists[best, 2] = False
    assert not set(fit(design, COUNTS).sets.index) & set(best)
    design.persists[:, 2] = False
    assert fit(design, COUNTS).sets.empty
    assert score(predict_left_out(design, COUNTS), COUNTS).isnull().all()


def test_the_baselines_have_the_scores_of_an_independent_trial():
    for by, expected in (None, 0.290), ("region", 0.359):
        others = contest.baselines(COUNTS, by)["monthly_mean"]
        assert score(others, COUNTS).mean() == pytest.approx(expected, abs=0.001)


def test_a_parameter_without_an_effect_is_not_identified(designs):
    design = designs[D].copy(deep=True)
    design.value[:, 1] = np.random.default_rng(0).permutation(design.value.values[:, 1])
    identified = fit(design, COUNTS).ranges.identified
    assert identified["entry_daylength"] and not identified["exit_daylength"]
    assert fit(design.isel(set=slice(40)), COUNTS).ranges.identified.isna().all()


def test_a_design_takes_rates_and_an_executor():
    def early(daylength, next_daylength, food, p):
        return (next_daylength < daylength) & (daylength < 15)

    waters = {"gaspe": sites.water("gaspe")}
    with ThreadPoolExecutor(2) as pool:
        replaced = run_design(D, waters, 4, rates={"dives": early}, executor=pool, LE=11)
    xr.testing.assert_allclose(replaced, run_design(D, waters, 4, LE=15, workers=1))
    assert "entry_daylength" not in replaced.parameter
    with pytest.raises(CalanusError, match="crowding"):
        run_design(D, waters, 4, ranges={"phi": (0, 5)})


def at_one_station(designs, shares):
    """A trial of D on yearly shares, with the stored design of one station."""
    labels = {"year": 2000 + np.arange(len(shares)), "month": COUNTS.month, "stage": COUNTS.stage}
    counts = xr.DataArray(shares, labels, list(labels))
    counts["weight"] = counts.notnull().any("stage").sum("month")
    runs = designs[D].sel(station=["gaspe"]), sites.stored_published(D).sel(station=["gaspe"])
    return years.judged({D: runs}, counts)


def test_the_verdict_on_years_follows_the_evidence(designs):
    best = fit(designs[D], COUNTS).shares.sel(station="gaspe").values
    true = noisy(np.tile(best, (12, 1, 1)), 0, scatter=0.3)
    sparse = true.copy()  # with three months a year, the other years are a noisy guide
    sparse[(np.arange(12)[:, None] + np.arange(12)) % 6 > 0] = np.nan
    assert "beaten by Cues D" in years.verdict(at_one_station(designs, sparse))[0]
    reversed_year = at_one_station(designs, true[:, ::-1])
    assert years.verdict(reversed_year)[0] == "No model beats both baselines."
    assert "two years" in years.verdict(at_one_station(designs, true[:2]))[0]
    one_year = at_one_station(designs, true[:1])
    assert one_year.scores.held_out.isna().all() and one_year.scores.fitted[D] < 0.2
    assert "one year" in years.verdict(one_year)[0]
    true[:, 3:] = np.nan
    assert "only 3 of the 12 months" in years.verdict(at_one_station(designs, true))[0]


def test_stages_that_were_pooled_or_not_counted_are_so_in_the_model(designs):
    design = designs[D].isel(set=[5])
    apart = contest.shares_of(design, COUNTS)
    pooled = contest.shares_of(design, COUNTS[..., :2].assign_coords(stage=["C4+C5", "C6"]))
    late = apart[..., 3:].sum(axis=-1)
    np.testing.assert_allclose(pooled[..., 1] * late, apart[..., 5], atol=1e-6)
