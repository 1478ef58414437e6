"""The label of everything that a run or a policy can return."""

from calanus.models.face import Output

ANIMALS, FLOW, CARBON_FLOW = "females per founder", "females per founder per d", "µg C d⁻¹"
DAY, BY_STAGE = ("day",), ("day", "late_stage")
GROUPS = ("day", "hour", "late_stage", "condition", "habitat")
DECISIONS = ("day", "hour", "was_dormant", "node")

OUTPUTS = {
    "day": Output("days since the start of 1 January", "d", DAY),
    "hour": Output("hour at which a step starts", "h", ("hour",)),
    "year": Output("year of the projection", "yr", ("year",)),
    "stage": Output("life stage", "1", ("stage",)),
    "late_stage": Output("stage that makes decisions", "1", ("late_stage",)),
    "condition": Output("fat under 25 %, 25–50 %, or more of body mass", "1", ("condition",)),
    "habitat": Output("the paper's Hab1, Hab2 and Hab3", "1", ("habitat",)),
    # Scalars
    "annual_multiplier": Output("long-run growth of the population in a year, λ"),
    "dies_out": Output("whether it dies out; the generations and the dates are then missing"),
    "converged": Output("whether the policy stopped changing from year to year"),
    "final_abundance": Output("animals after three years", ANIMALS),
    "generations_per_year": Output("births a year along the lineages that last", "yr⁻¹"),
    "spawning_start_day": Output("day by which 5 % of the eggs since midwinter are laid", "d"),
    "descent_day": Output("median day of the net flow into dormancy", "d"),
    "ascent_day": Output("median day of the net flow out of dormancy", "d"),
    # The second year, which runs from midwinter to midwinter
    "year_end_abundance": Output("animals at the end of each year", ANIMALS, ("year",)),
    "food": Output("food at the surface", "µg C L⁻¹", DAY),
    "temperature": Output("temperature at the surface", "°C", DAY),
    "abundance": Output("animals at midnight", ANIMALS, ("day", "stage")),
    "active": Output("animals of all stages that are awake at midnight", ANIMALS, DAY),
    "dormant": Output("animals in diapause at midnight", ANIMALS, DAY),
    "egg_production": Output("female eggs laid", FLOW, DAY),
    "entering_dormancy": Output("animals that fall dormant", FLOW, DAY),
    "leaving_dormancy": Output("animals that wake", FLOW, DAY),
    "starved": Output("deaths from starvation", FLOW, DAY),
    "egg_fitness": Output("fitness of an egg at midnight, over the founder's", "1", DAY),
    "numbers": Output("animals by the habitat chosen for the step", ANIMALS, GROUPS),
    "biomass": Output("their soma and fat", "µg C", GROUPS),
    "descending": Output("animals that fall dormant", FLOW, (*BY_STAGE, "condition")),
    "total_soma": Output("soma of the stage, mean of the day", "µg C", BY_STAGE),
    "total_fat": Output("fat of the stage, mean of the day", "µg C", BY_STAGE),
    "gain_to_soma": Output("surplus built into soma", CARBON_FLOW, BY_STAGE),
    "gain_to_fat": Output("surplus sent to storage", CARBON_FLOW, BY_STAGE),
    "gain_to_eggs": Output("surplus laid as eggs", CARBON_FLOW, BY_STAGE),
    "deficit": Output("metabolism that food does not cover", CARBON_FLOW, BY_STAGE),
    "fat_to_eggs": Output("fat laid as eggs", CARBON_FLOW, BY_STAGE),
    # The policy
    "was_dormant": Output("whether the last step was spent in diapause", "1", ("was_dormant",)),
    "young_stage": Output("stage that makes no decisions", "1", ("young_stage",)),
    "soma": Output("soma, x", "µg C", ("node",)),
    "fat": Output("fat, y", "µg C", ("node",)),
    "best_habitat": Output("z*: 1 surface, 2 subsurface, 3 deep", "1", DECISIONS),
    "goes_dormant": Output("whether the step is spent in diapause", "1", DECISIONS),
    "share_stored": Output("share of a surplus sent to fat: γ*, or 1 − α*", "1", DECISIONS),
    "share_of_fat_laid": Output("share of fat laid as eggs in the step, ε*", "1", DECISIONS),
    "fitness": Output("Fc at midnight, over the founder's", "1", ("day", "was_dormant", "node")),
    "young_fitness": Output("Fn at midnight, over the founder's", "1", ("day", "young_stage")),
}
