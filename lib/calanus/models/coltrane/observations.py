"""What was observed: adult sizes from the literature, and real years in the Bering Sea."""

import numpy as np
import pandas as pd

from calanus.files import DATA


def observed_sizes() -> pd.DataFrame:
    """Adult sizes from the literature, in µg C.

    >>> observed_sizes().total_mass.max().item()
    1600
    """
    return pd.read_csv(DATA / "coltrane" / "sizes.csv")


def disko_species() -> pd.DataFrame:
    """The three species of Disko Bay, the smallest first.

    >>> list(disko_species().index)
    ['C. finmarchicus', 'C. glacialis', 'C. hyperboreus']
    """
    sizes = observed_sizes()
    return sizes[sizes.source == "Swalethorp et al. 2011"].set_index("species")


def north_atlantic_mass(temperature: np.ndarray) -> np.ndarray:
    """Adult carbon in µg, from length (Wilson et al. 2015; Runge et al. 2006), for 4–12 °C.

    >>> north_atlantic_mass(np.array([4, 12])).round()
    array([158., 106.])
    """
    prosome_length = 2.87 - 0.036 * temperature  # mm
    return np.exp(1.48 + 3.57 * np.log(prosome_length))


def bering_conditions() -> pd.DataFrame:
    """The mean temperature and the day of ice retreat of real years on the south-eastern shelf.

    >>> list(bering_conditions())
    ['mean_temperature', 'ice_retreat_day']
    """
    return pd.read_csv(DATA / "coltrane" / "bering_years.csv", index_col="year")


def bering_abundance() -> pd.DataFrame:
    """Each year's number of net hauls in late summer, and their mean and spread in animals m⁻².

    >>> bering_abundance().hauls.sum().item()
    229
    """
    return pd.read_csv(DATA / "coltrane" / "bering_abundance.csv", index_col="year")
