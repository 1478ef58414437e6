"""The paper's run of the water column."""

from benchmarks.timing import Timing, seconds
from calanus.models import lipid_dormancy
from calanus.models.lipid_dormancy import cases, habitats
from tests.models.lipid_dormancy import plain


def measure() -> list[Timing]:
    p = lipid_dormancy.Parameters()
    water, start = habitats.water_column(p), cases.winter_stock(p)
    lipid_dormancy.run("column")  # compile
    ours = seconds(lambda: lipid_dormancy.run("column"), 5)
    one_day = seconds(lambda: plain.advance(start, water.temperature[0], water.food[0], p), 3)
    return [Timing("Two years of the column", ours, 0.6, 730 * one_day, "NumPy, every cell")]
