"""The one error that the library raises on bad input."""

from collections.abc import Collection
from difflib import get_close_matches


class CalanusError(ValueError):
    """Input that cannot be used. The message names the cause."""


def unknown(kind: str, name: str, valid: Collection[str]) -> CalanusError:
    """The error for a misspelt name: the nearest valid one, then all of them."""
    by_lower_case = {choice.lower(): choice for choice in valid}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    hint = f" Did you mean {by_lower_case[nearest[0]]}?" if nearest else ""
    choices = ", ".join(dict.fromkeys(valid)) or "none"
    return CalanusError(f"There is no {kind} {name!r}.{hint} Valid names: {choices}.")
