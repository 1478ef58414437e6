"""The parameters of Maps et al. (2010) that are not in the table of stages, and our choices."""

from dataclasses import dataclass

import pandas as pd

from calanus.errors import CalanusError
from calanus.models.lipid_dormancy import stages
from calanus.parameters import ParameterSet, parameter

COLUMN, BOXES = ("column",), ("box", "cohort")

#: Our versions of the water of 1999 and 2000. The module ``waters`` describes them.
VERSIONS_OF_THE_YEARS = ("casts", "casts_food_only", "reconstruction")

#: Settings of the case ``column`` that give the numbers of version 1.0.0.
AS_IN_1_0 = {"speeds_at": "faces"}

#: A second reading of the column, in which migrants swim as fast as the paper's text says and feed
#: on the water around them. Sinking eggs are our guess.
SECOND_READING = {"copepodite_speed": 3, "migrants_feed": "local", "eggs": "sink"}


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Parameters(ParameterSet):
    """The defaults are the case ``column``.

    The paper's text and tables swap p1 and p2, so those two go by ``alloc`` and ``thresh``.
    """

    lipid_allocation: float = parameter(
        0.87, "share of C5 growth stored as lipid", symbol="alloc", tex=r"\mathrm{alloc}",
        source="Results; fitted by the authors", within=(0, 1))
    lipid_threshold: float = parameter(
        0.47, "lipid share at which half become dormant", symbol="thresh", tex=r"\mathrm{thresh}",
        source="Results; fitted by the authors", within=(0.01, 1))
    dormant_metabolism: float = parameter(
        0.005, "lipid burnt in dormancy, per unit of structure", tex="g_{C5d}", units="d⁻¹",
        source="Table 2", within=(0, 0.1))
    residual_lipid: float = parameter(
        0.5, "lipid kept for waking, per unit of structure", source="Methods", within=(0, 5))
    food_shape: float = parameter(
        0.02, "how soon food saturates moulting mass and spawning", symbol="a4", tex="a_4",
        units="m³ mg⁻¹", source="Table 2", within=(0, 1))
    c1_growth_slope: float = parameter(
        0.014, "rise of C1 growth with temperature", tex="a_{6,C1}", units="d⁻¹ °C⁻¹",
        source="inferred; Table 2 has 0.14", within=(0, 0.2))
    spawning_rate: float = parameter(
        0.02198, "egg carbon per female carbon at 0 °C", symbol="a8", tex="a_8", units="d⁻¹",
        source="inferred; Table 2 has a minus", within=(0, 0.2))
    spawning_slope: float = parameter(
        0.116, "rise of spawning with temperature", symbol="a9", tex="a_9", units="°C⁻¹",
        source="Table 2", within=(0, 0.15))
    fastest_moulting: float = parameter(
        24.0, "the unit of Eqs 16.2 and 16.3; 24 is per hour", units="d⁻¹",
        source="inferred from Tables 1 and 3", within=(0.1, 24))
    females_grow: bool = parameter(
        True, "females add their growth to their mass", source="Methods; Eq 8 leaves it out")
    carbon_per_chlorophyll: float = parameter(
        55.0, "carbon per chlorophyll", units="g g⁻¹", source="Methods", within=(1, 500),
        cases=("cohort", "column"))
    time_step: int = parameter(
        5, "time step", alias="time_step_minutes", units="min", source="Methods", within=(1, 30))

    # Mortality
    early_mortality: float = parameter(
        0.35, "mortality of eggs and N1–2, before cannibalism", symbol="a11", tex="a_{11}",
        units="d⁻¹", source="Table 2", within=(0, 5), cases=COLUMN)
    cannibalism: float = parameter(
        8e-5, "its rise with each female", symbol="a12", tex="a_{12}", units="m² d⁻¹",
        source="Table 2", within=(0, 0.01), cases=COLUMN)
    sparse_early_mortality: float = parameter(
        0.5, "their mortality below 2,000 females m⁻²", units="d⁻¹", source="Eq 18",
        within=(0, 5), cases=COLUMN)
    dormant_mortality: float = parameter(
        0.002, "mortality in dormancy", tex="k_{C5d}", units="d⁻¹", source="Table 2",
        within=(0, 1), cases=COLUMN)
    female_mortality: float = parameter(
        0.02, "mortality of females", tex="k_{C6f}", units="d⁻¹", source="Table 2",
        within=(0, 1), cases=COLUMN)

    # Swimming and feeding
    swimming_shape: float = parameter(
        0.03, "how speed rises with distance from the target", symbol="a13", tex="a_{13}",
        units="m⁻¹", source="Table 2", within=(0.001, 1), cases=COLUMN)
    copepodite_speed: float = parameter(
        1.0, "speed of C1–C6 over that in the table", source="Table 2; the text has 3",
        within=(0, 10), cases=COLUMN)
    migration_lead: float = parameter(
        4.0, "how long before midnight the target is shallowest", units="h", source="Eq 19.1",
        within=(-12, 12), cases=COLUMN)
    speeds_at: str = parameter(
        "centres", "where in a cell swimming speed is worked out", source="our choice",
        choices=("faces", "centres"), cases=COLUMN)
    eggs: str = parameter(
        "rise", "what eggs do", source="our choice: the sign of Eq 1",
        choices=("rise", "stay", "sink"), cases=COLUMN)
    migrants_feed: str = parameter(
        "chlorophyll_maximum", "whose water C4, C5 and females grow on", source="our choice",
        choices=("chlorophyll_maximum", "local", "surface"), cases=COLUMN)

    # The water column
    water: str = parameter(
        "climatology", "the Anticosti Gyre's mean year, or one of our versions of 1999 and 2000",
        source="our substitute", choices=("climatology", *VERSIONS_OF_THE_YEARS), cases=COLUMN)
    years: int = parameter(
        2, "length of the run", units="yr", source="Methods", within=(1, 50), cases=COLUMN)
    initial_stock: float = parameter(
        15_000.0, "dormant C5 at the start", units="m⁻²", source="Methods", within=(0, 1e7),
        cases=COLUMN)
    initial_mass: float = parameter(
        200.0, "their mass", units="µg C", source="Methods", within=(10, 1000), cases=COLUMN)
    initial_lipid: float = parameter(
        0.5, "their share of lipid", source="Methods", within=(0, 0.95), cases=COLUMN)

    # The boxes
    temperature: float = parameter(
        8.0, "temperature of the box", symbol="T", units="°C", source="Table 3",
        within=(-3, 45), cases=("box",))
    food: float = parameter(
        350.0, "food in the box, apart from any bloom", symbol="F", units="µg C l⁻¹",
        source="Table 3", within=(0, 1000), cases=BOXES)
    bloom_food: float = parameter(
        250.0, "food added at the peak of the bloom", units="µg C l⁻¹", source="our choice",
        within=(0, 1000), cases=("cohort",))
    bloom_day: float = parameter(
        130.0, "day of that peak", units="d", source="our choice", within=(0, 365),
        cases=("cohort",))
    # fmt: on

    def _check_together(self) -> None:
        if 60 % self.time_step:
            raise CalanusError(f"time_step_minutes must divide 60, not be {self.time_step}.")

    @property
    def steps_per_day(self) -> int:
        return 24 * 60 // self.time_step

    def stage_table(self) -> pd.DataFrame:
        """Table 2, with the cells that are parameters filled in.

        >>> float(Parameters(female_mortality=0.03).stage_table().k["C6f"])
        0.03
        """
        table = stages.TABLE
        cells, column = table.to_numpy(dtype=float, copy=True), table.columns.get_loc
        cells[stages.C1, column("a6")] = self.c1_growth_slope
        cells[stages.DORMANT, column("k")] = self.dormant_mortality
        cells[stages.FEMALE, column("k")] = self.female_mortality
        cells[stages.C1 :, column("speed")] *= self.copepodite_speed
        return pd.DataFrame(cells, table.index, table.columns)
