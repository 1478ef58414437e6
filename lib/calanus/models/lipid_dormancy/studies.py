"""Two long studies of ours. Their results at the default settings are stored in the data folder.

``python -m calanus.models.lipid_dormancy.studies`` makes the stored results again.
"""

from typing import Any

import pandas as pd

from calanus.files import replacing
from calanus.models.experimenting import experiment
from calanus.models.lipid_dormancy import experiments
from calanus.models.lipid_dormancy.parameters import Parameters
from calanus.models.lipid_dormancy.waters import FOLDER

SEARCH, CHOICES = FOLDER / "search.csv", FOLDER / "choices.csv"


@experiment
def search(p: Parameters | None = None, **settings: Any) -> pd.DataFrame:
    """Both objectives of `experiments.surface`, by reading, allocation and threshold.

    The search sets those two parameters itself. Any other change makes it run again.

    >>> search().loc["second", 0.85, 0.5].round(1).to_dict()
    {'product': 21.2, 'factor': 4.4}
    """
    usual = experiments.paper_years()
    p = experiments.paper_years(p, **settings)
    if _is_stored(p.changed(alloc=usual.lipid_allocation, thresh=usual.lipid_threshold)):
        return pd.read_csv(SEARCH, index_col=["reading", "alloc", "thresh"])
    return _search(p)


@experiment
def choices(p: Parameters | None = None, **settings: Any) -> pd.DataFrame:
    """The dates and stocks of the column under each of `experiments.CHOICES`.

    >>> choices().columns[-2:].tolist()
    ['first_stock', 'second_stock']
    """
    p = experiments.paper_years(p, **settings)
    if _is_stored(p):
        return pd.read_csv(CHOICES, index_col=0)
    return experiments.alternatives(p)


def _is_stored(p: Parameters) -> bool:
    return experiments.HAS_THE_PAPERS_EQUATIONS and p == experiments.paper_years()


def _search(p: Parameters) -> pd.DataFrame:
    readings = {"first": p, "second": experiments.second_reading(p)}
    tables = {
        name: experiments.surface(reading)[["product", "factor"]].to_dataframe()
        for name, reading in readings.items()
    }
    return pd.concat(tables, names=["reading"])


if __name__ == "__main__":
    for path, study in (SEARCH, _search), (CHOICES, experiments.alternatives):
        with replacing(path) as draft:
            table = study(experiments.paper_years())
            table.to_csv(draft, float_format="%.6g", lineterminator="\n")
