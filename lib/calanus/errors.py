"""The one error that the library raises on bad input, and its one warning."""

import inspect
import warnings
from collections.abc import Collection
from difflib import get_close_matches
from pathlib import Path


class CalanusError(ValueError):
    """Input that cannot be used. The message names the cause."""


def unknown(kind: str, name: str, valid: Collection[str]) -> CalanusError:
    """The error for a misspelt name: the nearest valid one, then all of them."""
    by_lower_case = {choice.lower(): choice for choice in valid}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    hint = f" Did you mean {by_lower_case[nearest[0]]}?" if nearest else ""
    choices = ", ".join(dict.fromkeys(valid)) or "none"
    return CalanusError(f"There is no {kind} {name!r}.{hint} Valid names: {choices}.")


class CalanusWarning(UserWarning):
    """Input that can be used, but that probably does not do what the user meant."""


def warn(message: str) -> None:
    """Give a `CalanusWarning` that points to the user's own line of code."""
    library, level, frame = str(Path(__file__).parent), 1, inspect.currentframe()
    while frame and frame.f_back and frame.f_code.co_filename.startswith(library):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, CalanusWarning, stacklevel=level)
