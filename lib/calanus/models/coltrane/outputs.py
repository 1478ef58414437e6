"""The label of everything that a Coltrane run can return."""

from calanus.models.face import Output

FITNESS = "eggs per egg"
LIVES = ("spawning_day", "time")

OUTPUTS = {
    "spawning_day": Output("day of spawning, t0", "d", ("spawning_day",)),
    "season_length": Output("days of saturating prey that a year amounts to, δt", "d"),
    "temperature_for_egg_size": Output("temperature used in Eq 32", "°C"),
    "expected_adult_mass": Output("adult mass by Eq 32", "µg C"),
    "expected_egg_mass": Output("mass of the egg that every cohort starts from", "µg C"),
    # The φ model
    "age": Output("age", "d", ("age",)),
    "fitness": Output("egg fitness F; NaN once dead", FITNESS, ("spawning_day", "age")),
    "fitness_one_year": Output("best fitness of a one-year cycle, F1; NaN if all starve", FITNESS),
    "spawning_day_one_year": Output("spawning day of the best one-year cycle", "d"),
    "structure_one_year": Output("final structure in the best one-year cycle", "µg C"),
    "fitness_two_year": Output(
        "best fitness of a two-year cycle, F1/2; NaN if all starve", FITNESS
    ),
    "spawning_day_two_year": Output("spawning day of the best two-year cycle", "d"),
    "structure_two_year": Output("final structure in the best two-year cycle", "µg C"),
    "fitness_two_generations": Output("best fitness of two generations a year, F2", FITNESS),
    "spawning_day_first_of_two": Output("first spawning day of two in a year", "d"),
    "spawning_day_second_of_two": Output("second spawning day of two in a year", "d"),
    "fitness_total": Output("fitness of the best strategy over all the years", FITNESS),
    "fitness_per_year": Output("fitness of the best strategy, per year", FITNESS),
    "fitness_per_generation": Output("fitness of the best strategy, per generation", FITNESS),
    "generations_per_year": Output("generations a year in the best strategy", "yr⁻¹"),
    "spawning_day_best": Output("first spawning day of the best strategy", "d"),
    "structure_best": Output("final structure of the best strategy's first cohort", "µg C"),
    "tied_dates": Output("spawning days that tie for the best strategy"),
    "maturing_cohorts": Output("cohorts, of 74, that mature alive"),
    # The egg/reserve model
    "eigenvalue": Output("growth per generation, λ; NaN, as are the traits, if no lineage lasts"),
    "lifetime_eggs": Output("lifetime egg production (Eq 36)", FITNESS),
    "adult_mass": Output("mean adult mass, Wa", "µg C"),
    "egg_mass": Output("egg mass, We", "µg C"),
    "generation_length": Output("mean age at spawning", "d"),
    "capital_fraction": Output("share of eggs made from reserves"),
    "reserve_fraction": Output("share of biomass that is reserves, over the whole life"),
    "late_reserve_fraction": Output("mean share of reserves in animals old enough for diapause"),
    "development_at_diapause": Output("development at the first diapause"),
    "spawning_day_10": Output("day by which the spawning weights pass 10 %", "d"),
    "spawning_day_50": Output("day by which the spawning weights pass 50 %", "d"),
    "spawning_day_90": Output("day by which the spawning weights pass 90 %", "d"),
    "best_cohort_eggs": Output("lifetime egg production of the best cohort", FITNESS),
    "spawning_cohorts": Output("cohorts, of 74, that lay eggs"),
    "spawning_weight": Output("leading eigenvector n", "1", ("spawning_day",)),
    "cohort_eggs": Output("lifetime egg production", FITNESS, ("spawning_day",)),
    # Its population
    "day": Output("days since the start of 1 January", "d", ("day",)),
    "stage": Output("life stage, judged by development", "", ("stage",)),
    "stage_abundance": Output(
        "animals, awake or not, per egg laid in a year", "1", ("day", "stage")
    ),
    # Single lives
    "time": Output("time since 1 January of the year of birth", "d", ("time",)),
    "prey": Output("prey, P", "mg chl m⁻³", ("time",)),
    "active": Output("1 if foraging, 0 in diapause", "1", LIVES),
    "development": Output("development, D", "1", LIVES),
    "structure": Output("structure, S", "µg C", LIVES),
    "potential": Output("potential, φ", "µg C", LIVES),
    "log_survival": Output("survivorship, ln N", "1", LIVES),
    "egg_fitness": Output("egg fitness, F", FITNESS, LIVES),
    "reserves": Output("reserves, R", "µg C", LIVES),
    "income_eggs": Output("egg production from food", "µg C d⁻¹", LIVES),
    "capital_eggs": Output("egg production from reserves", "µg C d⁻¹", LIVES),
}
