"""Which columns are quality flags, and which columns each of them flags."""

import re
from collections import defaultdict
from collections.abc import Sequence

from calanus.forcing.columns import opened, plain, roles
from calanus.forcing.flags import SCHEMES
from calanus.tables.table import About

_FLAG = (
    r"q[acfv]?|qaqc|(q[ac]?|wod)?fla?gs?\d*|flagg|q[cf]\d+|qual(ity|ite|itaet|itat|ifiers?)?"
    r"|kval(itet\w*)?|kwaliteit|calidad|qualita|qualidade|gute|dq|validity|qartod"
)
_AFFIXES = ("q", "qc", "qf", "qv", "qual", "flag", "flg", "f")  # as in qTEMP and TEMPQC
_FILLER = (
    rf"{_FLAG}|w|agg|aggregate|codes?|control|primary|level|niveau|de|of|for|value|data|result"
    rf"|status|sample|ind|indicator|{'|'.join(SCHEMES).lower()}|sea data net|gtspp|oceansites"
)
_NOT_A_VERDICT = r"\b(tests|comments?|notes?|remarks?|date|by)\b"


def attach(header: Sequence[str], about: Sequence[About]) -> dict[int, list[int]]:
    """The columns of flags that belong to each column.

    >>> attach(["date", "temp", "chl", "qCHL", "temp_flag"], [About()] * 5)
    {2: [3], 1: [4]}
    """
    columns = _Columns(header, about)
    owners = {place: columns.flagged_by(place) for place in range(len(header))}
    bare = [place for place, owned in owners.items() if owned is None]
    side_by_side = bool(bare) and bare[-1] - bare[0] < len(bare)  # so position tells nothing
    whole_row = side_by_side or any("value" in roles(name) for name in header)
    flags_of = defaultdict(list)
    for place, owned in owners.items():
        if owned is None:
            owned = columns.data if whole_row else columns.before(place)
        for owner in owned:
            flags_of[owner].append(place)
    return dict(flags_of)


class _Columns:
    """A header, sorted into the columns that are named like flags and those of `data`."""

    def __init__(self, header: Sequence[str], about: Sequence[About]) -> None:
        self.header, self.about = header, about
        self.names = [plain(name) for name in header]
        self.data = [place for place in range(len(header)) if not self._is_named_as_flag(place)]
        self.spelt = defaultdict(list)
        for place in self.data:
            for spelling in {self.names[place], opened(header[place])} - {""}:
                self.spelt[spelling.replace(" ", "")].append(place)

    def _is_named_as_flag(self, place: int) -> bool:
        name = self.names[place]
        repeated_f = name == "f" and self.names.count(name) > 1  # the World Ocean Database's
        named = re.search(rf"\b({_FLAG})\b", name) and (place > 0 or name not in ("q", "qa"))
        return bool(named or repeated_f or self.about[place].legend)

    def before(self, place: int) -> list[int]:
        """The nearest column of data to the left, if there is one."""
        return [p for p in self.data if p < place][-1:]

    def called(self, stems: Sequence[str]) -> list[int]:
        """The columns of data that have the first of these names to occur."""
        return next(filter(None, (self.spelt.get(s.replace(" ", "")) for s in stems)), [])

    def flagged_by(self, place: int) -> list[int] | None:
        """The columns that one column flags; None if it is a flag whose name does not say."""
        name, before = self.names[place], self.before(place)
        if place in self.data:
            whole = name.replace(" ", "")
            stems = [s for a in _AFFIXES for s in (whole.removeprefix(a), whole.removesuffix(a))]
            return self.called([stem for stem in stems if stem != whole])
        if declared := [p for p in self.data if place in self.about[p].flagged_by]:
            return declared
        if re.search(_NOT_A_VERDICT, name):
            return []
        if name == "qv odv sample":
            return self.data
        full, short = (
            re.sub(rf"\b({_FILLER})\b", "", words).strip()
            for words in (opened(self.header[place]), name)
        )
        owners = self.called([re.sub(rf"\b({_FLAG})\b", "", name), full, short])
        owners = owners or [p for p in self.data if roles(full) & roles(self.header[p])]
        if owners:
            return before if before and before[0] in owners else owners
        if name.startswith("qv") or name in ("q", "qf", "f") or "((" in self.header[place]:
            return before
        if not short:
            return None
        # An abbreviation, as in C_flag beside Chl.
        return [p for p in before if p == place - 1 and self.names[p].startswith(short)]
