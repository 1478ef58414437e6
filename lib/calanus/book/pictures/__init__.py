"""The standard picture of a run. Each model has a module here, with a function ``draw``."""

from importlib import import_module

import xarray as xr
from matplotlib.figure import Figure

from calanus.book import style
from calanus.errors import CalanusError
from calanus.models import MODELS


def plot(result: xr.Dataset) -> Figure:
    """Draw the standard picture of one run of any model, and return the figure.

    >>> from calanus.models import coltrane
    >>> plot(coltrane.run("global")).axes[0].get_xlabel()
    'Spawning day'
    """
    model = getattr(result, "attrs", {}).get("model")
    if model not in MODELS:
        raise CalanusError("plot takes the result of one model's run, and not a sweep or a table.")
    with style.applied():
        return import_module(f"{__name__}.{model}").draw(result)
