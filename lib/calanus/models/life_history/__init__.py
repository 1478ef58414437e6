"""Fiksen & Carlotti (1998): the optimal life history and vertical migration of *Calanus*.

`policy` finds what an animal in each state should do, by dynamic programming backward through the
year. `run` projects a population that does so.
"""

from calanus.models.life_history import experiments, rates
from calanus.models.life_history.cases import CASES, policy, run
from calanus.models.life_history.parameters import VALID_TEMPERATURES, Parameters

__all__ = ["CASES", "VALID_TEMPERATURES", "Parameters", "experiments", "policy", "rates", "run"]
