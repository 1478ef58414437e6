"""The parameters of the thesis's Table 1.1. None has units: Eq 1.5 scales them away."""

from dataclasses import dataclass

from calanus.errors import CalanusError
from calanus.parameters import ParameterSet, parameter


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Parameters(ParameterSet):
    """The defaults are the middle row of Fig 1.2."""

    defence_cost: float = parameter(
        1.3, "cost of the prey's defence", symbol="a",
        source="varied; Fig 1.2", within=(0.001, 100))
    predator_mortality: float = parameter(
        0.3, "predator's death rate", symbol="d", source="Table 1.1", within=(0.05, 1))
    offence_cost: float = parameter(
        0.8, "cost of the predator's counter-defence", symbol="c",
        source="Table 1.1", within=(0.1, 5))
    half_saturation: float = parameter(
        0.2, "prey density that gives half the full ration", symbol="q",
        source="Table 1.1", within=(0.05, 1))
    prey_variation: float = parameter(
        0.5, "genetic variation in defence", symbol="Ax", tex="A_x",
        source="varied; Fig 1.2", within=(0.001, 15))
    predator_variation: float = parameter(
        0.5, "genetic variation in counter-defence", symbol="Ay", tex="A_y",
        source="varied; Fig 1.2", within=(0.001, 5))
    grazing: float = parameter(
        0.5, "predator's grazing rate", symbol="G", source="varied; Fig 1.2", within=(0.01, 10))

    def _check_together(self) -> None:
        if self.predator_mortality >= self.offence_cost:
            raise CalanusError(
                f"predator_mortality (d) must be below offence_cost (c), {self.offence_cost:g}, "
                f"not {self.predator_mortality:g}: otherwise counter-defence has no equilibrium.")
# fmt: on
