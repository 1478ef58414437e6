"""The parameters of Banas et al. (2016), with the values that their program used."""

from dataclasses import dataclass
from types import MappingProxyType

from calanus.errors import CalanusError
from calanus.parameters import ParameterSet, parameter

SPAWNING_INTERVAL = 5  # days between cohorts, and between the dates of a strategy
POTENTIAL_CASES = ("global", "bering", "disko_phi")

#: °C at the surface. The paper states no limits: this is the span of its global experiment.
VALID_TEMPERATURES = (-2.0, 16.0)


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Parameters(ParameterSet):
    """Traits, testbeds and numerical choices. The defaults are the case ``global``."""

    development_rate: float = parameter(
        0.007, "development rate at 0 °C", symbol="u0", tex="u_0", units="d⁻¹",
        source="Table 2", within=(0.0005, 0.1))
    half_saturation: float = parameter(
        1.0, "prey level that gives half the full ration", symbol="Ks", tex="K_s",
        units="mg chl m⁻³", source="Table 2", within=(0.001, 100))
    mortality: float = parameter(
        0.08, "predation at 0 °C and 1 µg C", symbol="m0", tex="m_0", units="d⁻¹",
        source="Table 2", within=(0, 1))
    ingestion: float = parameter(
        0.4, "full ration at 0 °C and 1 µg C", symbol="I0", tex="I_0", units="d⁻¹",
        source="Table 1", within=(0.01, 2))
    size_exponent: float = parameter(
        0.7, "how rates scale with size", symbol="theta", tex=r"\theta",
        source="Table 1", within=(0.3, 0.9))
    growth_q10: float = parameter(
        2.5, "rise of growth over 10 °C", symbol="Qg", tex="Q_g", source="Table 1", within=(1, 6))
    development_q10: float = parameter(
        3.0, "rise of development over 10 °C", symbol="Qd", tex="Q_d",
        source="Table 1", within=(1, 6))
    assimilation: float = parameter(
        0.67, "share of food assimilated", symbol="ra", tex="r_a",
        source="Table 1", within=(0.01, 1))
    metabolism: float = parameter(
        0.136, "metabolism over the full ration", symbol="rm", tex="r_m",
        source="program; Table 1 has 0.14", within=(0, 1))
    diapause_metabolism: float = parameter(
        0.25, "metabolism in diapause over active", symbol="rb", tex="r_b",
        source="Table 1", within=(0, 1))
    first_feeding: float = parameter(
        0.1, "development at first feeding (N3)", symbol="Df", tex="D_f",
        source="Table 1", within=(0, 0.9))
    first_storage: float = parameter(
        0.35, "development at first storage (C1)", symbol="Ds", tex="D_s",
        source="Table 1", within=(0, 1))
    first_diapause: float = parameter(
        0.49, "development that allows diapause (C3)", symbol="Ddia", tex=r"D_\mathrm{dia}",
        source="Table 1", within=(0, 1))
    starvation_tolerance: float = parameter(
        0.1, "share of structure that can be burnt", symbol="rstarv", tex=r"r_\mathrm{starv}",
        source="Table 1", within=(0, 1))
    reserve_cap: float = parameter(
        1.5, "cap on reserves in the diapause rule", symbol="rphi", tex=r"r_\varphi^{\max}",
        source="Table 1", within=(0, 100))
    egg_scale: float = parameter(
        0.013, "egg mass of a 1 µg C adult", symbol="rea", tex="r_{ea}", units="µg C",
        source="Table 1", within=(0.0001, 1))
    egg_exponent: float = parameter(
        0.62, "how egg mass scales with adult mass", symbol="theta_ea", tex=r"\theta_{ea}",
        source="Table 1", within=(0, 1))
    growth_efficiency: float = parameter(
        0.33, "efficiency assumed in sizing the egg", symbol="eps", tex=r"\epsilon'",
        source="program; the text has 1/3", within=(0.01, 1))
    egg_sizing_temperature: float | None = parameter(
        None, "temperature assumed in sizing the egg; if unset, the surface mean",
        symbol="Tbar", tex=r"\bar T", units="°C", source="Eq 32", within=(-2, 30))
    first_egg_day: float = parameter(
        0.0, "earliest spawning, from 1 January of the year of birth", symbol="t_egg",
        tex=r"t_\mathrm{egg}", units="d", source="Table 2", within=(0, 7665), cases=("disko_er",))

    surface_temperature: float = parameter(
        1.0, "constant surface temperature", symbol="T0", tex="T_0", units="°C",
        source="Section 3.1", within=(-2, 30), cases=("global",))
    bloom_width: float = parameter(
        48.0, "width of the prey window", symbol="dt_prime", tex=r"\delta t'", units="d",
        source="Eq 37", within=(0, 1000), cases=("global",))
    mean_temperature: float = parameter(
        4.5, "mean surface temperature of the year", symbol="T0_mean", tex=r"\bar T_0",
        units="°C", source="Fig 7", within=(-2, 15), cases=("bering",))
    ice_retreat_day: float = parameter(
        105.0, "day on which the ice leaves; 0 for no ice", symbol="t_ice", tex=r"t_\mathrm{ice}",
        units="d", source="Fig 7", within=(0, 250), cases=("bering",))
    ice_algae: float = parameter(
        16.0, "prey under the ice, from mid-February", units="mg chl m⁻³", source="program",
        within=(0, 100), cases=("bering",))

    years: int = parameter(
        4, "years followed after the year of birth", symbol="n_years", tex="Y", units="yr",
        source="program", within=(1, 20))
    time_step: float = parameter(
        0.5, "time step", alias="time_step_days", symbol="h", tex="h", units="d", source="program",
        within=(0.01, 5))
    eggs_need_food: bool = parameter(
        False, "food limits development before first feeding too", source="Eq 2 as printed")
    cap_reserve_ratio: bool = parameter(
        False, "the diapause rule caps φ/S, not φ", source="Eq 24 as printed")
    strategy_search: str = parameter(
        "greedy", "how the best chain of generations is found", source="program",
        choices=("greedy", "exact"), cases=POTENTIAL_CASES)
    spawning_weights: str = parameter(
        "reproductive_value", "which eigenvector of V weights the cohorts", source="Eq 34",
        choices=("reproductive_value", "stable_distribution"), cases=("disko_er",))
    # fmt: on

    def _check_together(self) -> None:
        if abs(self.steps_per_interval * self.time_step - SPAWNING_INTERVAL) > 1e-9:
            raise CalanusError(
                f"time_step_days (h) must divide {SPAWNING_INTERVAL} d, as 1, 0.5, 0.25 and 0.1 "
                f"do, not {self.time_step:g}."
            )

    @property
    def steps_per_interval(self) -> int:
        """Time steps between one spawning date and the next."""
        return round(SPAWNING_INTERVAL / self.time_step)


#: Settings that turn the model as its authors ran it into the model as printed.
AS_PRINTED = MappingProxyType({
    "eggs_need_food": True,
    "cap_reserve_ratio": True,
    "metabolism": 0.14,
    "growth_efficiency": 1 / 3,
})

#: The same settings as the authors' program has them, which are the defaults.
AS_RUN = MappingProxyType({name: getattr(Parameters(), name) for name in AS_PRINTED})
