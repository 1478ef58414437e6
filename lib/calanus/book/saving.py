"""Save figures without repeating work. The pixels are those that `Figure.savefig` gives."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

_TICK_WORK = ("_update_ticks", "_get_ticklabel_bboxes")


def picture(figure: Figure, dpi: float) -> Image.Image:
    """Lay a figure out for good, and draw it.

    >>> picture(Figure((2, 1), layout="none"), 50).size
    (100, 50)
    """
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    with _remembered_ticks(figure):
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        keep_layout(figure)
        canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.info["dpi"] = dpi, dpi
    return image


def png(image: Image.Image) -> bytes:
    """A picture as a PNG file. Stronger compression takes much longer, and saves little.

    >>> png(Image.new("RGB", (1, 1)))[1:4]
    b'PNG'
    """
    file = io.BytesIO()
    effort = 6 if image.mode == "P" else 3  # a palette leaves a third as much to compress
    image.save(file, "png", compress_level=effort, dpi=image.info.get("dpi"))
    return file.getvalue()


def pdf(figure: Figure, dpi: float) -> bytes:
    """A figure that `picture` has laid out, as a PDF file that does not depend on the date.

    >>> pdf(Figure(), 50)[:4]
    b'%PDF'
    """
    file = io.BytesIO()
    with _remembered_ticks(figure), no_automatic_layout():
        figure.savefig(file, format="pdf", dpi=dpi, metadata={"CreationDate": None})
    return file.getvalue()


def keep_layout(figure: Figure) -> None:
    """Leave the panels where they are. matplotlib would fit them again for each file.

    >>> figure = Figure(layout="constrained")
    >>> keep_layout(figure)
    >>> figure.get_layout_engine()
    """
    with no_automatic_layout():
        figure.set_layout_engine(None)


def no_automatic_layout() -> Any:
    """A context in which saving does not give a figure its layout engine back."""
    return mpl.rc_context({"figure.constrained_layout.use": False, "figure.autolayout": False})


@contextmanager
def _remembered_ticks(figure: Figure) -> Iterator[None]:
    """Place and measure an axis's ticks once for each place of its panel.

    matplotlib does so some seven times a figure. If it renames these two methods, nothing is
    remembered, and saving is only slower.
    """
    axes = [axis for ax in figure.axes for axis in (ax.xaxis, ax.yaxis) if ax.name != "3d"]
    methods = [(axis, name) for axis in axes for name in _TICK_WORK if hasattr(axis, name)]
    for axis, name in methods:
        setattr(axis, name, _until_moved(axis.axes, getattr(axis, name)))
    try:
        yield
    finally:
        for axis, name in methods:
            delattr(axis, name)


def _until_moved(ax: Any, method: Callable[..., Any]) -> Callable[..., Any]:
    last: list[Any] = [None, None]

    def remembered(*arguments: Any) -> Any:
        state = ax.bbox.bounds, ax.viewLim.bounds, arguments
        if state != last[0]:
            last[:] = state, method(*arguments)
        return last[1]

    return remembered
