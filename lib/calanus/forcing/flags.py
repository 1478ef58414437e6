"""What quality flags mean: the published schemes, and the legends that files give."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from calanus.errors import CalanusError
from calanus.forcing.columns import opened, plain
from calanus.tables.cells import MISSING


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
    "WOD": Scheme("0", "1 2 3 4 5 6 7 8 9", r"\bwod ?\d*\b|wodflag|world ocean database"),
    "ODV": Scheme("0 1", "4 8", r"qv odv|^qf$"),
    "BODC": Scheme("< > H R T", "K L M N O Q X", r"\bbodc\b"),
    "SHARK": Scheme("A E < >", "B S", r"\bshark|\bsmhi\b"),
    "SOMLIT": Scheme("0 2 6 7 8", "1 3 4 5 9", r"somlit"),
    "PANGAEA": Scheme("* < >", "? /", r"pangaea"),
}
BY_CONSENSUS = "by what the usual schemes agree on"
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
    worded |= {code(c): _means_good(said) for c, said in (legend or _cf_legend(notes)).items()}
    verdicts = {"": True} | {c: kept for c, kept in worded.items() if kept is not None}
    if set(codes) <= verdicts.keys():
        return verdicts, "as the file explains them"
    # Notes may mention a scheme in passing, so it must also fit the flags.
    lines = [opened(line) for line in notes.splitlines()]
    for texts, must_fit in ([opened(name)], False), (lines, True):
        for title, scheme in SCHEMES.items():
            known = _verdicts(scheme)
            fits = set(codes) <= known.keys() and any(known[c] for c in codes)
            if (fits or not must_fit) and any(re.search(scheme.declared_by, t) for t in texts):
                return known | verdicts, f"by the {title} scheme"
    return _consensus(codes, verdicts) | verdicts, BY_CONSENSUS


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
    # Most data are good, or at least some are. Only schemes of letters leave good data blank.
    commonest = next(filter(None, codes))
    likely = (
        [each for each in possible if not codes[0] and "1" not in each]
        or [each for each in possible if each.get(commonest)]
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


def _cf_legend(notes: str) -> dict[str, str]:
    """CF's ``flag_values`` and ``flag_meanings``, where a text file gives one pair of them."""
    values, meanings = (
        {tuple(re.findall(r"\w+", line)) for line in re.findall(rf"flag_{key}\b(.*)", notes)}
        for key in ("values", "meanings")
    )
    if not len(values) == len(meanings) == 1:
        return {}
    return dict(zip((each.rstrip("bs") for each in values.pop()), meanings.pop(), strict=False))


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
