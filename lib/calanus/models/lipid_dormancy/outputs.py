"""The label of everything that a run can return."""

from calanus.models.face import Output

TIME, BY_STAGE = ("time",), ("time", "stage")


def _shared(per: str) -> dict[str, Output]:
    """Amounts are for the whole box, or under a square metre of the column."""
    animals, carbon = f"ind{per}", f"µg C{per}"
    return {
        "time": Output("time since the first 1 January, or since a box was filled", "d", TIME),
        "stage": Output("stage; C5d is dormant C5", "", ("stage",)),
        "number": Output("abundance, N", animals, BY_STAGE),
        "carbon": Output("biomass, B, with its lipid", carbon, BY_STAGE),
        "lipid": Output("lipid, which only C5 and C5d have", carbon, BY_STAGE),
        "moulting_mass": Output("critical moulting mass, M", "µg C", BY_STAGE),
        "arriving": Output("animals that enter each stage", f"{animals} d⁻¹", BY_STAGE),
        "dormant": Output("dormant C5", animals, TIME),
        "active": Output("all other stages, from the egg on", animals, TIME),
        "egg_production": Output("eggs laid", f"{animals} d⁻¹", TIME),
        "entering_dormancy": Output("C5 that become dormant", f"{animals} d⁻¹", TIME),
        "leaving_dormancy": Output("dormant C5 that moult to adults", f"{animals} d⁻¹", TIME),
        "carbon_gained": Output("growth and eggs", f"{carbon} d⁻¹", TIME),
        "carbon_died": Output("loss to mortality", f"{carbon} d⁻¹", TIME),
        "carbon_burnt": Output("lipid burnt in dormancy", f"{carbon} d⁻¹", TIME),
        "days_too_warm": Output("days above the valid range, with a moulting mass held", "d"),
    }


BOX_OUTPUTS = _shared("") | {
    "median_day": Output("day by which half have reached each stage", "d", ("stage",)),
    "days_to_c5": Output("time in which half the eggs reach C5; NaN if over a year", "d"),
    "dormant_share": Output("share of the cohort that becomes dormant"),
    "median_entry_day": Output(
        "median day of entry into dormancy; NaN if under 1 % enter", "d", formerly="entry_day"
    ),
    "dormancy_length": Output("from the median entry to the median exit", "d"),
}

COLUMN_OUTPUTS = _shared(" m⁻²") | {
    "depth": Output("depth of the middle of each cell", "m", ("depth",)),
    "concentration": Output("abundance at midnight", "ind m⁻³", (*BY_STAGE, "depth")),
    "year": Output("year of the run", "yr", ("year",)),
    "winter_stock": Output("dormant C5 at the end of each year", "ind m⁻²", ("year",)),
    "final_stock": Output("dormant C5 at the end of the run", "ind m⁻²"),
    "annual_multiplier": Output("C5 and adults at the end of the last year over its start"),
    "persists": Output("whether the population is neither gone nor dying out; if not, no dates"),
    "peak_entry_day": Output(
        "day of the last year on which most enter dormancy", "d", formerly="entry_day"
    ),
    "peak_exit_day": Output(
        "day of the last year on which most leave dormancy", "d", formerly="exit_day"
    ),
}
