"""Find the figures, tables, equations and links that a chapter's Markdown mentions."""

import re
from collections.abc import Callable, Mapping

_NUMBER = r"(?:@(?:[a-z_]+:)?(?:\d+(?:\.\d+)?|[a-z][a-z0-9_]*)|A?\d+(?:\.\d+)?)"
_PANELS = r"(?:[a-zA-Z](?:[–-][a-zA-Z])?)?(?!\w|\.\d)"
_ONE = _NUMBER + _PANELS
_NOT_A_QUANTITY = r"(?!\s?(?:%|°|days?\b|years?\b|times\b))"
_LIST = rf"{_ONE}(?:(?:,?\s+(?:and|or|to)\s+|,\s+|[–-]){_ONE}{_NOT_A_QUANTITY})*"
_MENTION = re.compile(
    r"(?P<their>\b[Tt]heir\s+)?\b"
    rf"(?:(?P<many>Figures|Figs\.?|Tables|Equations|Eqs\.?)\s+(?P<list>{_LIST})"
    rf"|(?P<single>Figure|Fig\.?|Table|Equation|Eq\.?)\s+(?P<one>{_ONE}))"
    r"(?=(?P<of>\s+(?:of|in)\s+[A-Z][^\W\d]+\s+(?:et\s+al|&|and\s+[A-Z]|\(?\d{4}))?)"
)
_KINDS = {"F": "figure", "T": "table", "E": "equation"}

CODE = r"^[ ]*```.*?^[ ]*```|``.+?``|`[^`]+`"
_MATHS = r"\$\$.+?\$\$|(?<!\\)\$[^$]+\$"
LINK = re.compile(
    rf"(?:{CODE}|{_MATHS})|(?<!!)\[(?P<text>[^\[\]]+)\]\((?P<address>[^()\s]+)\)", re.M | re.S
)
_NOT_PROSE = re.compile(
    rf"({CODE}|{_MATHS}|^\#+[ ][^\n]*|!?\[[^\[\]]*\]\([^()]*\)|<a\s.*?</a>|</?[a-z][^<>]*>"
    r"|https?://\S+)",
    re.M | re.S,
)

#: Given a kind, a number as typed and the text around it, the Markdown that replaces the mention.
Resolver = Callable[[str, str, str, str], str]


def in_prose(markdown: str, change: Callable[[str], str]) -> str:
    """Change the prose, and leave code, mathematics, headings and links as they are.

    >>> in_prose("a `b` $c$ d", str.upper)
    'A `b` $c$ D'
    """
    parts = _NOT_PROSE.split(markdown)
    parts[::2] = map(change, parts[::2])
    return "".join(parts)


def replace(markdown: str, resolve: Resolver) -> str:
    """Put ``resolve(kind, number, before, after)`` in place of each mention.

    An item of another work ("their Figure 2", "Table 1 of Campbell et al.") is left alone.

    >>> replace("Eqs 3 and 5b", lambda kind, number, before, after: f"[{before}{number}{after}]")
    '[Eqs 3] and [5b]'
    """

    def mention(found: re.Match) -> str:
        if (found["their"] or found["of"]) and "@" not in found[0]:
            return found[0]
        word = found["many"] or found["single"]

        def one(item: re.Match) -> str:
            return resolve(_KINDS[word[0]], item[1], "" if item.start() else f"{word} ", item[2])

        numbers = re.sub(f"({_NUMBER})({_PANELS})", one, found["list"] or found["one"])
        return (found["their"] or "") + numbers

    return in_prose(markdown, lambda prose: _MENTION.sub(mention, prose))


def without_links(markdown: str) -> str:
    """Only the text of links within the book, which would be dead in a notebook.

    >>> without_links("the [glossary](glossary.md)")
    'the glossary'
    """
    return LINK.sub(lambda link: link["text"] if is_internal(link) else link[0], markdown)


def is_internal(link: re.Match) -> bool:
    """Whether a match of `LINK` is a link to a page of the book."""
    return bool(link["address"]) and not re.match(r"[a-z]+:", link["address"])


def shown_number(name: str, numbers: Mapping[str, str]) -> str:
    """The number of a figure or table, or its word if the number is not known yet.

    >>> shown_number("time_step", {"time_step": "A2"}), shown_number("time_step", {})
    ('A2', '“time step”')
    """
    return name if name[0].isdigit() else numbers.get(name, f"“{name.replace('_', ' ')}”")
