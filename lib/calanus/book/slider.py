"""A slider that needs no kernel: every frame is drawn beforehand, and the page swaps them."""

import base64
import io
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from PIL import Image

from calanus.book import style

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
    for index, (value, text) in enumerate(zip(values, texts, strict=True)):
        hidden = "" if index == start else "display:none"
        frames.append(
            f'<img src="data:image/png;base64,{_small_png(draw(value))}" data-value="{text}" '
            f'alt="{escape(alt)} {escape(label)}: {text}" style="width:100%;{hidden}">'
        )
    return (
        f'<div class="slider"><label>{escape(label)} '
        f'<input type="range" min="0" max="{len(values) - 1}" value="{start}" autocomplete="off" '
        f'oninput="{_SHOW_FRAME}"> <output>{texts[start]}</output></label>{"".join(frames)}</div>'
    )


def _small_png(figure: Figure) -> str:
    raw, small = io.BytesIO(), io.BytesIO()
    style.save(figure, raw, FRAME_DPI, format="png", pil_kwargs={"compress_level": 0})
    plt.close(figure)
    Image.open(raw).convert("RGB").quantize(255, Image.Quantize.FASTOCTREE).save(small, "png")
    return base64.b64encode(small.getvalue()).decode()
