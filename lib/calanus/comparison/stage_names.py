"""Which stages a column of counts holds, judged by its name."""

import re
import unicodedata
from typing import NamedTuple

NUMERALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6} | {str(n): n for n in range(1, 7)}

_NUMERAL = "(?:vi|iv|v|iii|ii|i|[1-6])"
_PREFIX = "(?:copepodi[td]e?s?|stages?|stadium|cop|c|cf(?=[0-6]))[ _.-]*0?"
_STAGES = re.compile(
    rf"(?<![a-z0-9])(?:(?:{_PREFIX})+{_NUMERAL}|vi|iv|v|iii|ii|i(?![dfm])|^[1-6](?=$| ?[-+/fm]))"
    rf"(?:(?: ?(?:[-+/&_.,]|to|and) ?(?:{_PREFIX})?|c){_NUMERAL})*(?=[fmd]?(?![a-z0-9])|fem|male)"
)
_SEXES = {
    "female": r"(ad?)?f|fem(ales?|elles?)?|hunn(er)?|weibchen|hembras?",
    "male": r"(ad?)?m|males?|hann(er)?|mannchen|machos?",
}
_ADULT = "|".join([r"adult[aeo]?[sr]?|ad", *_SEXES.values()])
_PER = r"(?<![a-z])m[ ^*_.(-]*([23])(?!\d)"  # square or cubic metre
_METRES = r"(?<![a-z0-9])\d+(?: ?- ?\d+ ?| ?(?<=\d\d) ?)m\b|[(\[]m[)\]]"
_FILLER = (
    r"abund\w*|counts?|density|n|no|num\w*|ind\w*|per|stages?|copepod\w*|calanus|c|tot(al)?|and"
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
    text = re.sub(_METRES, " ", re.sub(_PER, " ", _simplified(name))).strip()
    if re.search(r"naupl|egg|\bn[ _-]?[1-6iv]+\b", text):
        return None
    stages: set[int] = set()
    if found := _STAGES.search(text):
        numerals = re.findall(_NUMERAL, re.sub(f"{_PREFIX}|to|and", " ", found[0]))
        stages = {NUMERALS[numeral] for numeral in numerals}
        if not re.search("[+&,]|and", found[0]):
            stages = set(range(min(stages), max(stages) + 1))
        text = f"{text[: found.start()]} {text[found.end() :]}"
        if re.match(r" ?(\+|&|and|-) ?ad", text[found.start() + 1 :]):  # as in C5+adults
            last = max(stages) if "-" in text[found.start() :] else 6
            stages |= set(range(last, 7))
    words = re.findall(r"[a-z]+|%", text)
    if not stages:
        if not any(re.fullmatch(_ADULT, word) for word in words):
            return None
        stages = {6}
    parts = {**_SEXES, "dormant": r"d|dormant|diapaus\w*"}
    said = [part for part, spelt in parts.items() if any(re.fullmatch(spelt, w) for w in words)]
    known = "|".join([_FILLER, _ADULT, *parts.values()])
    rest = " ".join(word for word in words if not re.fullmatch(known, word))
    return Label(frozenset(stages), said[0] if len(said) == 1 else "", rest)


def label(name: str) -> Label:
    """What a name says, where it is known to name stages."""
    parsed = parse(name)
    assert parsed
    return parsed


def per(name: str) -> str:
    """Whether a name or a unit gives numbers per square or per cubic metre; empty if neither.

    >>> per("CV (ind. m⁻³)"), per("C5_m2"), per("C5")
    ('m³', 'm²', '')
    """
    found = re.search(_PER, _simplified(name).replace("perm", "per m"))
    return {"2": "m²", "3": "m³"}[found[1]] if found else ""


def _simplified(name: str) -> str:
    """A name in lower case, without accents or symbols."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name[:100])
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).lower()
    return re.sub("[–—−]", "-", text).replace("♀", " female").replace("♂", " male")


def group_name(stages: frozenset[int]) -> str:
    """Stages that were counted together, as the contest names them.

    >>> group_name(frozenset({2, 1}))
    'C1+C2'
    """
    return "+".join(f"C{stage}" for stage in sorted(stages))
