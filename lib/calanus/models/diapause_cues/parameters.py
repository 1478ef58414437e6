"""The parameters of Hind et al. (2000), and the choices that the paper leaves open."""

from dataclasses import dataclass
from types import MappingProxyType

from calanus.errors import CalanusError
from calanus.parameters import ParameterSet, parameter

FOOD = "mg C m⁻³"


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Parameters(ParameterSet):
    """Cues, mortality, water and numerical choices. The defaults are Mike's, under strategy I."""

    strategy: str = parameter(
        "I", "control of diapause: D, daylength; M, food and daylength; I, food and development",
        source="Eqs 12–18", choices=("D", "M", "I"))
    entry_daylength: float = parameter(
        12.0, "falling daylength below which new C5 dive, in D", symbol="LE", tex="L_E", units="h",
        source="Fig 5", within=(0, 24))
    exit_daylength: float = parameter(
        12.0, "rising daylength above which diapause ends, in D and M", symbol="LX", tex="L_X",
        units="h", source="Fig 5", within=(0, 24))
    critical_food: float = parameter(
        30.0, "food below which new C5 dive and gonads wait, in M and I", symbol="FG", tex="F_G",
        units=FOOD, source="Fig 5", within=(0, 10_000))
    dormant_development: float = parameter(
        0.5, "development at depth over the normal rate, in I", symbol="Gamma", tex=r"\Gamma",
        source="Fig 5", within=(0, 1))
    starvation_food: float = parameter(
        5.0, "food below which animals starve", symbol="Fm", tex="F_m", units=FOOD,
        source="Eq 5", within=(0, 1000))
    reserve_days: float = parameter(
        30.0, "time for which reserves protect a returning animal", symbol="R", units="d",
        source="text above Eq 5", within=(0, 365))
    reserves_for_c5: bool = parameter(
        False, "whether reserves count from surfacing, and not from becoming a C6 there",
        source="the text above Eq 5 gives them to C6 only")
    background_mortality: float = parameter(
        0.01, "mortality at every depth", symbol="mb", tex="m_b", units="d⁻¹",
        source="text above Eq 5", within=(0, 1))
    crowding: float = parameter(
        4.32e-7, "predation for each animal in the population", symbol="phi", tex=r"\phi",
        units="m² d⁻¹", source="Fig 3", within=(0, 1e-3))
    vertical_speed: float = parameter(
        15.0, "speed of sinking and of rising", symbol="sigma", tex=r"\sigma", units="m d⁻¹",
        source="text below Eq 3", within=(1, 1000))
    winter_depth: float = parameter(
        600.0, "depth of diapause", symbol="Zw", tex="Z_w", units="m",
        source="Four test locations", within=(1, 5000))
    deep_temperature: float | None = parameter(
        None, "temperature at that depth; unset, the site's or the forcing's", symbol="Tb",
        tex="T_b", units="°C", source="Four test locations", within=(-3, 45))
    carbon_per_chlorophyll: float = parameter(
        40.0, "food in each unit of chlorophyll", units="g C g⁻¹",
        source="Four test locations", within=(1, 500))
    c5_break: float = parameter(
        8.0, "temperature at which Eq 3 changes line", units="°C",
        source="where the lines cross; Eq 3 has 6", within=(0, 8.5))
    food_source: str = parameter(
        "public", "food at the four sites: public data, or one of our two tuned inventions",
        source="ours", choices=("public", "reconstruction", "famine"))
    winter_chlorophyll: float = parameter(
        0.05, "chlorophyll assumed at the four sites when too dark or too low to measure",
        units="mg m⁻³", source="ours", within=(0.001, 10))
    start_day: int = parameter(
        75, "day on which 100 immature females arrive (17 March)", units="d",
        source="Fig 3", within=(0, 364))
    years: int = parameter(
        5, "calendar years in a run", units="yr", source="Fig 3", within=(2, 50))
    time_step: float = parameter(
        0.25, "time step, and the spread of ages in a cohort", symbol="Delta", tex=r"\Delta",
        alias="time_step_days", units="d", source="ours", within=(0.02, 1))
    # fmt: on

    @property
    def steps_per_day(self) -> int:
        return round(1 / self.time_step)

    def _check_together(self) -> None:
        if abs(self.steps_per_day * self.time_step - 1) > 1e-9:
            raise CalanusError(
                f"time_step must divide one day, as 0.5 and 0.25 do, not {self.time_step:g}."
            )


#: The setting that follows the print where we depart from it.
AS_PRINTED = MappingProxyType({"c5_break": 6.0})

#: The setting that gives the numbers of version 1.0.0.
AS_IN_1_0 = MappingProxyType({"reserves_for_c5": True})
