"""Quality flags: which column each belongs to, and which of its values mean bad data."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from calanus.errors import CalanusError
from calanus.forcing.columns import plain, roles
from calanus.tables.cells import MISSING
from calanus.tables.table import About


class Scheme(NamedTuple):
    """A convention for flags. Data that were not checked are kept, and so are blank flags."""

    kept: str
    dropped: str
    declared_by: str  # a pattern for the column's name, or for the notes above the table


SCHEMES = {
    "QARTOD": Scheme("1 2", "3 4 9", r"qartod|qc agg|\biode\b"),
    "WOCE": Scheme("1 2 6 7 8", "3 4 5 9", r"woce|flag w$|^bottle \d{8}"),
    "SeaDataNet": Scheme("0 1 2 5 6 7 8 B Q", "3 4 9 A", r"sea ?data ?net|\bsdn\b"),
    "Argo": Scheme("0 1 2 5 8", "3 4 9", r"\bargo\b|ocean ?sites|gtspp"),
    "IMOS": Scheme("0 1 2 5", "3 4 9", r"\bimos\b"),
    "WOD": Scheme("0", "1 2 3 4 5 6 7 8 9", r"\bwod\b|wodflag|world ocean database"),
    "ODV": Scheme("0 1", "4 8", r"qv odv|^qf$"),
    "BODC": Scheme("< > H R T", "K L M N O Q X", r"\bbodc\b"),
    "SHARK": Scheme("A E < >", "B S", r"\bshark|\bsmhi\b"),
    "SOMLIT": Scheme("0 2 6 7 8", "1 3 4 5 9", r"somlit"),
    "PANGAEA": Scheme("* < >", "? /", r"pangaea"),
}
# Undeclared flags of 0 and 1 may also be a yes or a no, either way round.
_YES_OR_NO = [
    Scheme("1", "0", ""),
    Scheme("0", "1", ""),
    Scheme("TRUE", "FALSE", ""),
    Scheme("FALSE", "TRUE", ""),
]

_BAD = (
    r"bad|fail\w*|suspect\w*|suspicious|doubt\w*|dubious|question\w*|reject\w*|improbable|invalid|poor"
    r"|wrong|erro\w*|missing|no data|worst|low quality|not (good|ok|valid|accept\w*|usable)"
    r"|unreliable|unusable|outlier|spike|discard\w*|contaminated|douteu\w+|faux|fausse|mauvais\w*"
)
_GOOD = (
    r"good|ok|pass\w*|accept\w*|valid\w*|correct|best|excellent|bon|bonne|no qc|no quality control"
    r"|not (evaluated|checked)|un(checked|evaluated)|non qualifie|changed|interpolated|nominal"
    r"|replicates?|below detection"
)
_FLAG = r"q[acfv]?|qaqc|qflag|flags?|flg|flagg|qual(ity|ite|itaet|itat)?|kvalitet|qartod|wodflag"
_AFFIXES = ("q", "qc", "qf", "qv", "flag", "flg", "f")
_FILLER = (
    rf"{_FLAG}|w|agg|aggregate|codes?|control|primary|level|niveau|de|of|for|value|data|result"
    rf"|status|sample|ind|indicator|{'|'.join(SCHEMES).lower()}|sea data net|gtspp|oceansites"
)


def attach(header: Sequence[str], about: Sequence[About]) -> dict[int, list[int]]:
    """The columns of flags that belong to each column."""
    names = [plain(name) for name in header]
    is_flag = [
        bool(re.search(rf"\b({_FLAG})\b", n) or a.legend) for n, a in zip(names, about, strict=True)
    ]
    is_flag = [
        f and n not in ("q", "qa") or (f and p > 0)
        for p, (f, n) in enumerate(zip(is_flag, names, strict=True))
    ]
    place_of = defaultdict(list)
    for place, name in enumerate(names):
        if name and not is_flag[place]:
            for spelling in {_squashed(name), _squashed(_opened(header[place]))}:
                place_of[spelling].append(place)
    data = [place for place in range(len(header)) if not is_flag[place]]
    owners: dict[int, list[int]] = {}
    bare = []
    for place, name in enumerate(names):
        before = [p for p in data if p < place][-1:]
        if declared := [p for p in data if is_flag[place] and place in about[p].flagged_by]:
            owners[place] = declared
        elif not is_flag[place]:  # such as qTEMP or TEMPQC
            whole = _squashed(name)
            stems = [s for a in _AFFIXES for s in (whole.removeprefix(a), whole.removesuffix(a))]
            if same := next((place_of[s] for s in stems if s != whole and s in place_of), None):
                owners[place] = same
        elif re.search(r"\b(tests?|comments?|notes?|remarks?|date|by)\b", name):
            continue
        else:
            rests = [
                re.sub(rf"\b({_FILLER})\b", "", n).strip() for n in (_opened(header[place]), name)
            ]
            stems = [re.sub(rf"\b({_FLAG})\b", "", name), *rests]
            if same := next((place_of[s] for s in map(_squashed, stems) if s in place_of), None):
                owners[place] = before if before and before[0] in same else same
            elif role := roles(rests[0]):
                alike = [p for p in data if role & roles(header[p])]
                owners[place] = before if before and before[0] in alike else alike
            elif name == "qv odv sample":
                owners[place] = data
            elif name.startswith("qv") or name == "qf" or header[place].count("(("):
                owners[place] = before
            elif not rests[1] and name != "q":
                owners[place] = before
                bare.append(place)
    if len(bare) == 1 or any("value" in roles(name) for name in header):
        owners |= dict.fromkeys(bare, data)  # a flag for the whole row
    flags_of = defaultdict(list)
    for place, owned in owners.items():
        for owner in owned:
            flags_of[owner].append(place)
    return dict(flags_of)


def _opened(name: str) -> str:
    """A plain name that keeps what is in its brackets."""
    return plain(re.sub(r"[][()]", " ", name))


def _squashed(name: str) -> str:
    return name.replace(" ", "")


def code(text: str) -> str:
    """A flag in one spelling: 1 for 1.0 and b'1', B for b, and nothing for NA."""
    text = re.sub(r"^b'(.*)'$", r"\1", text).strip()
    if MISSING.fullmatch(text) and text not in "?/*":
        return ""
    return (
        str(int(float(text.replace(",", "."))))
        if re.fullmatch(r"-?\d+([.,]0*(e\+0+)?)?", text)
        else text.upper()
    )


def judge(
    codes: Sequence[str], name: str, legend: Mapping[str, str], notes: str, chosen: str | None
) -> tuple[dict[str, bool], str]:
    """Whether each flag's data are kept, and on whose authority.

    `codes` are the flags that occur, the commonest first. One that cannot be judged is left out.
    """
    if chosen is not None:
        return {"": True} | _as_chosen(codes, chosen), "as given"
    worded = {c: _means_good(c) for c in codes if len(c) > 1} | _legend(f"{name}\n{notes}")
    worded |= {code(c): _means_good(meaning) for c, meaning in legend.items()}
    verdicts = {"": True} | {c: kept for c, kept in worded.items() if kept is not None}
    if set(codes) <= verdicts.keys():
        return verdicts, "as the file explains them"
    # Notes may mention a scheme in passing, so it must also fit the flags.
    lines = [plain(re.sub(r"[][()]", " ", line)) for line in notes.splitlines()]
    for texts, must_fit in ([_opened(name)], False), (lines, True):
        for title, scheme in SCHEMES.items():
            known = _verdicts(scheme)
            fits = set(codes) <= known.keys() and any(known[c] for c in codes)
            if (fits or not must_fit) and any(re.search(scheme.declared_by, t) for t in texts):
                return known | verdicts, f"by the {title} scheme"
    return _consensus(codes, verdicts) | verdicts, "by what the usual schemes agree on"


def _verdicts(scheme: Scheme) -> dict[str, bool]:
    return dict.fromkeys(scheme.dropped.split(), False) | dict.fromkeys(
        ["", *scheme.kept.split()], True
    )


def _as_chosen(codes: Sequence[str], chosen: str) -> dict[str, bool]:
    for title, scheme in SCHEMES.items():
        if chosen.lower() == title.lower():
            return _verdicts(scheme)
    kept = {code(each.strip()) for each in chosen.split(",")}
    if chosen != "all" and any(len(each) > 3 for each in kept) and not kept & set(codes):
        raise CalanusError(
            f"--flags must be a scheme ({', '.join(SCHEMES)}), the flags to keep (such as 1,2) or "
            f"all, not {chosen!r}."
        )
    return {each: chosen == "all" or each in kept for each in codes if each}


def _consensus(codes: Sequence[str], settled: Mapping[str, bool]) -> dict[str, bool]:
    """The verdicts on which all schemes that could have made these flags agree."""
    if len(codes) == 1 and codes[0] not in ("3", "4", "K", "L", "M", "S", "B"):
        return {codes[0]: True}  # it tells no rows apart
    known = [_verdicts(scheme) for scheme in (*SCHEMES.values(), *_YES_OR_NO)]
    known = [
        each
        for each in known
        if all(each.get(c, kept) == kept for c, kept in settled.items() if c in codes)
    ]
    possible = [each for each in known if set(codes) - settled.keys() <= each.keys()]
    # Most data are good, or at least some are.
    likely = (
        [each for each in possible if codes[0] and each.get(codes[0])]
        or [each for each in possible if any(each.get(c) for c in codes)]
        or possible
    )
    if not likely:
        return {codes[0]: True} if "" not in codes else {}
    agreed = {c: {each.get(c) for each in likely} for c in codes}
    return {c: True in said for c, said in agreed.items() if said in ({True}, {False})}


def _means_good(meaning: str) -> bool | None:
    words = plain(meaning.lower())
    return (
        False
        if re.search(rf"\b({_BAD})\b", words)
        else bool(re.search(rf"\b({_GOOD})\b", words)) or None
    )


def _legend(notes: str) -> dict[str, bool | None]:
    """The flags that notes explain, as in ``flags: 1, 2 good; 4 = bad`` or ``good=1, bad=4``."""
    if not re.search(r"(?i)flag|qual|\bq[cfv]?\b|_q[cf]", notes):
        return {}
    notes, codes = (
        notes.replace("\xa0", " "),
        r"((?:(?<![\w.])[0-9A-Z](?![\w.])(?: ?[,/&+] ?| and | or | )?)+)",
    )
    after = re.findall(codes + r"(?<![,/])(?:, )? ?[=:–(-]? ?([^\W\d][^\d,;.=\n]+)", notes)
    before = [(c, m) for m, c in re.findall(r"([^\W\d][^\d,;:.=\n]+) ?[=:(] ?" + codes, notes)]
    readings = []
    for pairs in after, before:
        said = defaultdict(set)
        for group, meaning in pairs:
            if (kept := _means_good(meaning)) is not None:
                for each in re.findall(r"\b[0-9A-Z]\b", group):
                    said[each].add(kept)
        readings.append({each: kept.pop() for each, kept in said.items() if len(kept) == 1})
    best = max(readings, key=len)
    return {**best} if len(best) > 1 or False in best.values() else {}
