"""The parameters of the thesis's Chapter 2, and the choices that it leaves unstated."""

from dataclasses import dataclass
from types import MappingProxyType

from calanus.errors import CalanusError
from calanus.models.gulf_of_maine.scenarios import SCENARIOS
from calanus.parameters import ParameterSet, parameter

FOOD_CASES = tuple(name for name, each in SCENARIOS.items() if each.rule != "fixed")
FIXED_CASES = tuple(name for name in SCENARIOS if name not in FOOD_CASES)
AVERAGES = ("arithmetic", "geometric")

#: The settings that follow the print where we correct it.
AS_PRINTED = MappingProxyType({"mortality_exponent": 1.0, "printed_herring": True})
#: The settings that give the numbers of version 1.0.0, whose food curve could fall below zero.
AS_IN_1_0 = MappingProxyType({"negative_food": True})


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Parameters(ParameterSet):
    """Copepods, herring and the handling of data. The defaults are the case ``low_all_differ``."""

    critical_temperature: float = parameter(
        10.17, "temperature at which mortality has its nominal value", symbol="Tc", tex="T_c",
        units="°C", source="fitted: Table 2.4", within=(0.1, 100))
    half_saturation: float = parameter(
        1736.0, "copepods at which a herring eats half its ration", symbol="q", units="m⁻³",
        source="fitted: Table 2.4", within=(1, 1e8))
    low_threshold: float = parameter(
        0.314, "colour index below which food is poor", symbol="Cl", tex="C_l",
        source="fitted: Table 2.4", within=(-1, 10), cases=FOOD_CASES)
    high_threshold: float = parameter(
        0.317, "colour index above which food is rich", symbol="Ch", tex="C_h",
        source="fitted: Table 2.4", within=(-1, 10), cases=FOOD_CASES)

    c5_mortality: float = parameter(
        0.15, "nominal mortality of C5", symbol="d5", tex="d_5", units="d⁻¹",
        source="Table 2.2, from Eiane (2002)", within=(0, 2))
    c6_mortality: float = parameter(
        0.01, "nominal mortality of adults", symbol="d6", tex="d_6", units="d⁻¹",
        source="Table 2.2, from Eiane (2002)", within=(0, 2))
    mortality_exponent: float = parameter(
        7.0, "steepness of mortality with temperature", symbol="z",
        source="Table 2.2, from Speirs et al. (2006)", within=(0, 12))
    cold_mortality: float = parameter(
        0.65, "share of nominal mortality at 0 °C", symbol="gamma0", tex=r"\gamma_0",
        source="Table 2.2, from Speirs et al. (2006)", within=(0, 1))
    high_share: float = parameter(
        0.9, "largest share of C4 that stays at the surface", symbol="ph", tex="p_h",
        source="Eq 2.7", within=(0.001, 1), cases=FOOD_CASES)
    low_share: float = parameter(
        0.1, "smallest share that stays", symbol="pl", tex="p_l",
        source="Eq 2.7", within=(0.001, 1), cases=FOOD_CASES)
    fixed_share: float = parameter(
        0.3, "share that stays under the fixed rule", symbol="p",
        source="Section 2.4.2", within=(0.001, 1), cases=FIXED_CASES)

    herring_biomass_1980s: float = parameter(
        1.9e8, "herring aged 2 or more, 1980s", symbol="Hkg80", tex="H_{kg80}", units="kg",
        source="Table 2.3, which says tonnes", within=(0, 1e12))
    herring_biomass_1990s: float = parameter(
        7.5e8, "herring aged 2 or more, 1990s", symbol="Hkg90", tex="H_{kg90}", units="kg",
        source="Table 2.3, which says tonnes", within=(0, 1e12))
    herring_weight_1980s: float = parameter(
        0.24, "weight of a herring, 1980s", symbol="Hwt80", tex="H_{wt80}", units="kg",
        source="Table 2.3, from Overholtz et al. (2004)", within=(0.01, 1))
    herring_weight_1990s: float = parameter(
        0.18, "weight of a herring, 1990s", symbol="Hwt90", tex="H_{wt90}", units="kg",
        source="Table 2.3, from Overholtz et al. (2004)", within=(0.01, 1))
    gulf_area: float = parameter(
        5.9e10, "area of the Gulf", symbol="sa", units="m²",
        source="Table 2.3", within=(1e9, 1e12))
    full_ration: float = parameter(
        0.13, "most that a herring can eat", symbol="Cmax", tex=r"C_{\max}", units="g g⁻¹ d⁻¹",
        source="Table 2.3, from McCann (1998)", within=(0, 1))
    ration_share: float = parameter(
        0.7, "share of that which it does eat", symbol="f", source="Table 2.3", within=(0, 1))
    c5_weight: float = parameter(
        1.7e-4, "dry weight of a C5", symbol="wt5", tex="wt_5", units="g",
        source="Table 2.3, from Speirs et al. (2006)", within=(1e-5, 1e-2))
    c6_weight: float = parameter(
        2.8e-4, "dry weight of an adult", symbol="wt6", tex="wt_6", units="g",
        source="Table 2.3, from Carlotti et al. (1993)", within=(1e-5, 1e-2))
    surface_depth: float = parameter(
        50.0, "depth of the surface layer", units="m", source="Section 2.4.2", within=(1, 300))
    winter_herring: float = parameter(
        1.0, "herring in winter, as a multiple of the stock; summer has 2",
        source="Section 2.4.2", within=(0, 2))
    printed_herring: bool = parameter(
        False, "take the text's 3.2×10⁻⁵ herring m⁻² for the 1980s", source="Section 2.4.2")

    early_average: str = parameter(
        "arithmetic", "monthly mean of C1–C4", source="ours, tuned", choices=AVERAGES)
    late_average: str = parameter(
        "geometric", "monthly mean of C5–C6", source="ours, tuned", choices=AVERAGES)
    start_average: str = parameter(
        "geometric", "January mean of C5–C6 that starts the year", source="ours", choices=AVERAGES)
    log_offset: str = parameter(
        "per_100_m3", "the one animal added to each sample for a geometric mean", source="ours",
        choices=("per_100_m3", "per_m3"))
    late_curve: str = parameter(
        "spline", "curve through the monthly C5–C6", source="Fig 2.2", choices=("spline", "linear"))
    food_curve: str = parameter(
        "spline", "curve through the colour index", source="ours",
        choices=("spline", "log_spline", "linear", "harmonics"))
    negative_food: bool = parameter(
        False, "let that curve fall below zero, as it did in version 1.0.0", source="ours")
    food_knots: int = parameter(
        10, "knots of a spline through the colour index", source="ours", within=(5, 24))
    temperature_source: str = parameter(
        "wilkinson", "record of surface temperature", source="ours, tuned",
        choices=("wilkinson", "jordan", "ersst"))
    stage_source: str = parameter(
        "wilkinson", "station that gives the share of C4", source="ours",
        choices=("wilkinson", "halifax"))
    pool_temperature: bool = parameter(
        True, "Food Same averages temperature too", source="implied by Table 2.7")
    keep_june_1994: bool = parameter(True, "keep the survey's richest cruise", source="ours")
    compared_by: str = parameter(
        "weeks", "periods in which the model is compared with the survey", source="Section 2.4.3",
        choices=("weeks", "months"))
    assumed_sd: float | None = parameter(
        None, "standard deviation of the errors; if unset, each fit estimates it",
        source="Section 2.4.3 gives 0.42", within=(0.01, 10))
    residual_correlation: float = parameter(
        0.0, "correlation of one residual with the next", symbol="rho", tex=r"\rho",
        source="Section 2.4.3 assumes none", within=(0, 0.999))
    steps_per_day: int = parameter(2, "steps of the integrator", source="ours", within=(1, 64))

    def _check_together(self) -> None:
        if self.low_threshold > self.high_threshold:
            raise CalanusError(
                f"low_threshold (Cl) must be at most high_threshold (Ch), which is "
                f"{self.high_threshold:g}, not {self.low_threshold:g}."
            )
