"""Which stages a column of counts holds, judged by its name."""

import re
import unicodedata
from typing import NamedTuple

NUMERALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6} | {str(n): n for n in range(1, 7)}

_NUMERAL = "(?:vi|iv|v|iii|ii|i|[1-6])"
_PREFIX = "(?:copepodi[td]e?s?|stages?|stadium|cop|c)[ _.-]*"
_STAGES = re.compile(
    rf"(?<![a-z0-9])(?:(?:{_PREFIX})+{_NUMERAL}|vi|iv|v|iii|ii|i|^[1-6](?=$| ?[-+/fm]))"
    rf"(?:(?: ?(?:[-+/&_.,]|to|and) ?(?:{_PREFIX})?|c){_NUMERAL})*(?=[fmd]?(?![a-z0-9])|fem|male)"
)
_SEXES = {"female": r"a?f|fem(ales?)?", "male": r"a?m|males?"}
_ADULT = r"\b(adults?|ad|a[fm]|fem(ales?)?|males?)\b|^[fm]$"
_UNITS = r"(?<![a-z])m[ ^_.-]*[23](?!\d)"
_FILLER = (
    r"adults?|ad|abund\w*|counts?|density|n|no|num\w*|ind\w*|per|stages?|copepod\w*|calanus|c|total"
)


class Label(NamedTuple):
    """The stages, from 1 to 6; their sex or state, if it is given; and the rest of the name."""

    stages: frozenset[int]
    part: str
    rest: str


def parse(name: str) -> Label | None:
    """What a name says, or None if it names no stage from C1 to the adult.

    >>> for name in "Cfin_CI-III", "C6 female (ind m-2)":
    ...     stages, part, rest = parse(name)
    ...     print(sorted(stages), repr(part), repr(rest))
    [1, 2, 3] '' 'cfin'
    [6] 'female' ''
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name[:100])
    text = unicodedata.normalize("NFKC", text).lower().replace("♀", " female").replace("♂", " male")
    text = re.sub(_UNITS, " ", re.sub("[–—−]", "-", text)).strip()
    if re.search(r"naupl|egg|\bn[ _-]?[1-6iv]+\b", text):
        return None
    stages: set[int] = set()
    if found := _STAGES.search(text):
        numerals = re.findall(_NUMERAL, re.sub(f"{_PREFIX}|to|and", " ", found[0]))
        stages = {NUMERALS[numeral] for numeral in numerals}
        if not re.search("[+/&,]|and", found[0]):
            stages = set(range(min(stages), max(stages) + 1))
        text = f"{text[: found.start()]} {text[found.end() :]}"
        if re.match(r" ?(\+|&|and|-) ?ad", text[found.start() + 1 :]):  # as in C5+adults
            last = max(stages) if "-" in text[found.start() :] else 6
            stages |= set(range(last, 7))
    words = re.findall(r"[a-z]+|%", text)
    if not stages:
        if not re.search(_ADULT, " ".join(words)):
            return None
        stages = {6}
    parts = {**_SEXES, "dormant": r"d|dormant|diapaus\w*"}
    said = [part for part, spelt in parts.items() if any(re.fullmatch(spelt, w) for w in words)]
    known = "|".join([_FILLER, "and", *parts.values()])
    rest = " ".join(word for word in words if not re.fullmatch(known, word))
    return Label(frozenset(stages), said[0] if len(said) == 1 else "", rest)


def group_name(stages: frozenset[int]) -> str:
    """Stages that were counted together, as the contest names them.

    >>> group_name(frozenset({2, 1}))
    'C1+C2'
    """
    return "+".join(f"C{stage}" for stage in sorted(stages))
