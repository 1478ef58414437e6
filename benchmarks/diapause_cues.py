"""The portraits of Figs 3, 6 and 7, and single runs."""

from benchmarks.timing import Timing, seconds
from calanus.models import diapause_cues
from calanus.models.diapause_cues import experiments, portraits
from calanus.models.diapause_cues.water import site_water
from tests.models.diapause_cues import plain


def measure() -> list[Timing]:
    p = diapause_cues.Parameters()
    one_plain = seconds(lambda: plain.run(site_water("mike", p), p), 3)
    one_run = seconds(diapause_cues.run, 20)  # the first of these repeats compiles
    figures = seconds(lambda: [portraits.figure(each) for each in experiments.STRATEGIES])
    baseline = "compiled, every cohort at every step"
    return [
        Timing("Figs 3, 6, 7: 110,592 runs", figures, 45, 110_592 * one_plain, baseline),
        Timing("1,000 single runs", 1000 * one_run, 15, 1000 * one_plain, baseline),
    ]
