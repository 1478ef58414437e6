"""A slider that needs no kernel: every frame is drawn beforehand, and the page swaps them."""

import base64
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from PIL import Image

from calanus.book import saving

FRAME_DPI = 130

_SHOW_FRAME = (
    "const frames = this.closest('.slider').querySelectorAll('img');"
    "frames.forEach((frame, i) => frame.style.display = i == this.value ? '' : 'none');"
    "this.nextElementSibling.textContent = this.ariaValueText = frames[this.value].dataset.value;"
)


def slider_html(
    draw: Callable[[Any], Figure], values: Sequence[Any], label: str, shown_as: str, alt: str
) -> str:
    """The control and its frames, starting at the middle value."""
    start, frames = len(values) // 2, []
    texts = [escape(shown_as.format(value)) for value in values]
    pictures = _pictures(map(draw, values))
    for index, (picture, text) in enumerate(zip(pictures, texts, strict=True)):
        hidden = "" if index == start else "display:none"
        frames.append(
            f'<img src="data:image/png;base64,{picture}" data-value="{text}" '
            f'alt="{escape(alt)} {escape(label)}: {text}" style="width:100%;{hidden}">'
        )
    return (
        f'<div class="slider"><label>{escape(label)} '
        f'<input type="range" min="0" max="{len(values) - 1}" value="{start}" autocomplete="off" '
        f'oninput="{_SHOW_FRAME}"> <output>{texts[start]}</output></label>{"".join(frames)}</div>'
    )


def _pictures(figures: Iterable[Figure]) -> Iterator[str]:
    """Each frame as a small PNG. Frames with the same axes and labels are laid out only once."""
    fitted: dict[str, list[Any]] = {}
    for figure in figures:
        if places := fitted.get(frame := _surroundings(figure)):
            saving.keep_layout(figure)
            parts: list[Any] = [*figure.axes, *figure.texts]
            for each, place in zip(parts, places, strict=True):
                each.set_position(place)
        image = saving.picture(figure, FRAME_DPI).quantize(255, Image.Quantize.FASTOCTREE)
        panels = [ax.get_position(original=True) for ax in figure.axes]
        fitted[frame] = [*panels, *(text.get_position() for text in figure.texts)]
        plt.close(figure)
        yield base64.b64encode(saving.png(image)).decode()


def _surroundings(figure: Figure) -> str:
    """What decides the room that a figure's panels need around them."""
    panels = []
    for ax in figure.axes:
        titles = [len(ax.get_title(side).splitlines()) for side in ("left", "center", "right")]
        panels.append([ax.viewLim.bounds, ax.get_xlabel(), ax.get_ylabel(), titles])
    return repr([figure.get_size_inches(), len(figure.texts), len(figure.legends), panels])
