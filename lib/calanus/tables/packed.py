"""Cells packed into an array of UTF-8 bytes, which is far quicker than a string for each cell."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

Cells = Sequence[str] | np.ndarray  # an array holds strings, or is packed
WIDEST = 64  # bytes; longer cells are not packed


def is_packed(cells: Cells) -> bool:
    """Whether the cells are an array of bytes."""
    return isinstance(cells, np.ndarray) and cells.dtype.kind == "S"


def may_be_cut_off(cells: np.ndarray) -> bool:
    """Whether some packed cell uses its last byte."""
    return is_packed(cells) and bool(np.strings.str_len(cells).max(initial=0) == cells.itemsize)


def pack(cells: Cells) -> np.ndarray:
    """The cells as bytes, cut off at `WIDEST`."""
    if is_packed(cells):
        return np.asarray(cells)
    return np.array([cell.encode(errors="replace") for cell in cells], f"S{WIDEST}")


def unpack(cells: Cells) -> Cells:
    """The cells as strings."""
    return list(map(bytes.decode, np.asarray(cells).tolist())) if is_packed(cells) else cells


def factorize(cells: Cells) -> tuple[np.ndarray, Cells]:
    """Each cell's place among the distinct texts, and those texts.

    >>> factorize(pack(["été", "a long remark", "été", "a long remorse"]))
    (array([0, 1, 0, 2]), ['été', 'a long remark', 'a long remorse'])
    """
    if not is_packed(cells):
        codes, distinct = pd.factorize(np.asarray(cells, object))
        return codes, distinct
    first, *others = _words(pack(cells))
    codes, found = pd.factorize(first)
    for word in filter(np.any, others):
        codes, found = pd.factorize(codes * len(cells) + pd.factorize(word)[0])
    example = np.empty(len(found), np.intp)
    example[codes] = np.arange(len(cells))
    return codes, unpack(pack(cells)[example])


def hashes(cells: Cells) -> np.ndarray:
    """A number for each cell, which is the same for the same text however it is packed."""
    total = np.zeros(len(cells), np.uint64)
    for word in _words(pack(cells)):
        total = np.where(word == 0, total, pd.util.hash_array(total ^ word))
    return total.view(np.int64)


def _words(packed: np.ndarray) -> np.ndarray:
    """The cells' first eight bytes as a row of integers, then their next eight, and so on."""
    count = -(-packed.itemsize // 8)
    return packed.astype(f"S{8 * count}").view(np.uint64).reshape(-1, count).T
