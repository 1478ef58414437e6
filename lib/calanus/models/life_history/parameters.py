"""The parameters of Fiksen & Carlotti (1998), and our choices where the paper is silent."""

from dataclasses import dataclass

from calanus.errors import CalanusError
from calanus.parameters import ParameterSet, parameter

#: °C at the surface. The paper states no range, so this is our judgement: below it a fed female
#: barely covers her metabolism, and above it feeding goes on rising while metabolism does not.
VALID_TEMPERATURES = (0.0, 15.0)

# Soma in µg C (Fig 1): on entering C4, at its end, of the largest C5, and of a female.
FIRST_SOMA, LARGEST_C4, LARGEST_C5, FEMALE_SOMA = 15.0, 40.0, 105.0, 110.0


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Parameters(ParameterSet):
    """Physiology, risk, water and numerical choices. The defaults are the case ``basic``."""

    ingestion_c4: float = parameter(
        1.5, "full ration of C4", symbol="p1_C4", tex="p_1", units="d⁻¹",
        source="Table 2", within=(0, 5))
    ingestion_c5: float = parameter(
        1.3, "full ration of C5", symbol="p1_C5", tex="p_1", units="d⁻¹",
        source="Table 2", within=(0, 5))
    ingestion_female: float = parameter(
        1.0, "full ration of a female", symbol="p1_C6", tex="p_1", units="d⁻¹",
        source="Table 2", within=(0, 5))
    feeding_threshold: float = parameter(
        50.0, "food at which feeding starts", symbol="p2", tex="p_2", units="µg C L⁻¹",
        source="Table 2", within=(0, 1000))
    saturating_food: float = parameter(
        200.0, "food that gives the full ration", symbol="p3", tex="p_3", units="µg C L⁻¹",
        source="Table 2", within=(1, 2000))
    ingestion_at_zero: float = parameter(
        0.4, "ingestion at 0 °C over that at 10 °C", symbol="p4", tex="p_4",
        source="Table 2", within=(0, 1))
    ingestion_per_degree: float = parameter(
        1.096, "rise of ingestion with each degree", symbol="p5", tex="p_5",
        source="Table 2", within=(1, 1.2))
    size_exponent: float = parameter(
        0.7, "how ingestion scales with soma", symbol="p6", tex="p_6",
        source="Table 2", within=(0.3, 1))
    assimilation: float = parameter(
        0.7, "share of food assimilated", symbol="p7", tex="p_7", source="Table 2", within=(0, 1))
    routine_metabolism: float = parameter(
        0.04, "routine metabolism, per unit of soma", symbol="p8", tex="p_8", units="d⁻¹",
        source="Table 2", within=(0.001, 0.5))
    active_metabolism: float = parameter(
        0.02, "share of food spent on feeding", symbol="p9", tex="p_9",
        source="Table 2", within=(0, 1))
    moulting_allowance: float = parameter(
        0.75, "cut in feeding that stands for moulting", symbol="k1", tex="k_1",
        source="Table 2", within=(0, 1))
    moulting_fit: float = parameter(
        0.9, "the authors' fit of the moulting rate", symbol="k2", tex="k_2",
        source="Table 2", within=(0.1, 2))
    diel_risk: float = parameter(
        1.0, "rise of risk from midnight to noon", symbol="k3", tex="k_3",
        source="Table 2", within=(0, 10))
    starvation: float = parameter(
        0.2, "death rate with no fat left", symbol="k4", tex="k_4", units="d⁻¹",
        source="Table 2", within=(0, 1))
    fat_conversion: float = parameter(
        0.7, "fat for each unit of assimilated carbon", symbol="k5", tex="k_5",
        source="Table 2", within=(0.1, 2))
    diapause_metabolism: float = parameter(
        0.2, "metabolism in diapause, over the routine rate", symbol="delta", tex=r"\delta",
        source="Table 2", within=(0.001, 1))
    egg_mass: float = parameter(
        0.23, "mass of an egg", symbol="omega", tex=r"\omega", units="µg C",
        source="Table 2", within=(0.05, 5))
    surface_mortality: float = parameter(
        0.04, "base risk at the surface", symbol="m1", tex="m_c(1)", units="d⁻¹",
        source="Table 2", within=(0, 0.3))
    subsurface_mortality: float = parameter(
        0.02, "base risk below the surface", symbol="m2", tex="m_c(2)", units="d⁻¹",
        source="Table 2", within=(0, 0.3))
    deep_mortality: float = parameter(
        0.001, "risk at depth", symbol="m3", tex="m_c(3)", units="d⁻¹",
        source="Table 2", within=(0, 0.3))
    young_mortality: float = parameter(
        0.08, "base risk from egg to C3", symbol="mn", tex="m_n", units="d⁻¹",
        source="Table 2", within=(0, 0.5))
    fat_to_eggs_limit: float = parameter(
        0.2, "most of her fat that a female can lay in a day", symbol="epsilon",
        tex=r"\varepsilon_\mathrm{max}", source="text", within=(0, 0.9))
    descent_cost: float = parameter(
        0.01, "share of body mass spent on entering diapause", source="text", within=(0, 0.1))
    criterion: str = parameter(
        "descendants", "what the animal maximises", source="Eq 4",
        choices=("descendants", "lifetime_eggs"))

    # The water. The paper draws it in Fig 6 and gives no numbers.
    bloom_day: float = parameter(
        55.0, "day of the bloom's peak", units="d", source="tuned", within=(20, 200))
    bloom_food: float = parameter(
        600.0, "food at the peak", units="µg C L⁻¹", source="tuned", within=(0, 5000))
    bloom_rise: float = parameter(
        8.0, "standard deviation of the bloom's rise", units="d", source="tuned", within=(1, 100))
    bloom_decay: float = parameter(
        40.0, "time in which the bloom falls to 1/e", units="d", source="tuned", within=(1, 200))
    summer_tail: float = parameter(
        0.35, "share of the bloom that lingers into summer", source="tuned", within=(0, 1))
    winter_food: float = parameter(
        0.0, "level below which surface food never falls", units="µg C L⁻¹",
        source="none in the basic run", within=(0, 1000))
    mean_temperature: float = parameter(
        9.62, "annual mean at the surface", units="°C", source="tuned", within=(-1, 25))
    temperature_amplitude: float = parameter(
        1.0, "half of the annual range at the surface", units="°C", source="tuned", within=(0, 8))
    coldest_day: float = parameter(
        30.0, "day on which the surface is coldest", units="d", source="tuned", within=(0, 360))
    carbon_per_chlorophyll: float = parameter(
        50.0, "food for each unit of a user's chlorophyll", units="g g⁻¹",
        source="ours", within=(5, 500))

    # The grid. Its interpolation is the model's only source of chance, so it is part of the model.
    female_fat_ceiling: float = parameter(
        192.0, "most fat that a female can hold", units="µg C", source="tuned", within=(20, 400))
    steps_per_day: int = parameter(6, "decisions a day", source="ours", within=(1, 48))
    soma_step: float = parameter(
        5.0, "spacing of the grid in soma", units="µg C", source="Fig 1", within=(1, 5))
    fat_step: float = parameter(
        4.0, "spacing of the grid in fat", units="µg C", source="inferred from Fig 13",
        within=(0.5, 120))
    decision_levels: int = parameter(
        2, "levels of each allocation, from none to all", source="ours", within=(2, 8))

    # Other readings of the paper.
    spawn_in_diapause: bool = parameter(
        True, "a female in diapause may turn her fat into eggs", source="Eqs 4 and 7")
    deep_refuge: bool = parameter(
        False, "an animal may visit the deep awake, with no cost of descent",
        source="a reading of the text")
    risk_at_step_start: bool = parameter(
        False, "take risk at the step's first hour, not its mean", source="a reading of Table 1")
    all_young_need_food: bool = parameter(
        False, "food limits eggs and early nauplii too", source="Table 1 as printed")
    starve_while_growing: bool = parameter(
        False, "an animal without fat starves even as it grows", source="Table 1 as printed")
    delta_in_all_habitats: bool = parameter(
        False, "δ scales every change of fat", source="Eq 1 as printed")
    new_eggs_at_risk: bool = parameter(
        False, "projected eggs can die in the step of laying", source="Eq 7 as printed")
    # fmt: on

    def _check_together(self) -> None:
        if self.saturating_food <= self.feeding_threshold:
            raise CalanusError(
                f"saturating_food (p3) must be above feeding_threshold (p2), which is "
                f"{self.feeding_threshold:g}, not {self.saturating_food:g}."
            )
        columns = (FEMALE_SOMA - LARGEST_C5) / self.soma_step
        if abs(columns - round(columns)) > 1e-9:
            raise CalanusError(
                f"soma_step must divide 5 µg C, as 5, 2.5 and 1 do, not {self.soma_step:g}."
            )
