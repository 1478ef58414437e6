"""What a column holds, judged by its name."""

import re
import unicodedata
from functools import lru_cache


def _word(*choices: str) -> str:
    """A pattern for a name that contains one of these."""
    return rf"\b({'|'.join(choices)})\b"


def _whole(*choices: str) -> str:
    """A pattern for a name that is one of these."""
    return f"^({'|'.join(choices)})$"


def _of_sample(choices: str) -> str:
    """A pattern for a part of a date, such as ``sample_year`` or ``day_local``."""
    return _whole(f"(sample |sampling |obs )?({choices})( local| gmt| utc)?")


_DEEP = "deep|bottom|bot|btm"
_ABOUT_A_VALUE = _word(
    "q[cfv]|qartod|flags?|qual(ity)?|status|method|units?|comments?|remarks?|notes?",
    r"n|count|sd|std\w*|se|err\w*|unc\w*|anom\w*|bias|deviation",
)
_DEPTH = (
    "(depthm?|deph|dep( ?s?m)?|z|dyp|dybde|djup|tiefe|diepte|prof|profond(eur|ita)|profundidade?)"
    "( water)?( m| meters| metres)?"
)
_STATION = "station|statn|stat|stn|sta|stasjon|estacion|estacao|stazione|stations?name?n?"
_SITE = "site|lieu|location|locality|buoy|mooring"
_VARIABLE = "param(eter|etre)?|variable|var|determinand|analyte|characteristic|measurement type"
_PRESSURE = (
    "(sea water |water |ctd )?(pres|press|pressure|pression|prdm|prsm|prm|ctdprs)"
    "( d?bar| db| adjusted| due to sea water)?"
)


def _label(choices: str) -> str:
    """A pattern for the name or number of a place, such as ``station_id``."""
    return _whole(
        f"(sampl(e|ing) |monitoring |id |code )?({choices}) ?(id|code|name|no|nr|number|label)?"
    )


# For each role, patterns for its `plain` name, the best first.
_NAMES = {
    "deep_temperature": [_word(rf"({_DEEP}) (water )?(temp\w*|t)", rf"temp\w* ({_DEEP})")],
    "temperature": [
        _word(
            r"(\w*temp(er\w*|c)?|w?tmp|sstc?) ?\d*",
            r"(tv?[01][269][0-9]+c|t090|te90|ctdtmp|temp(p|pr|st)\d+) ?\d*",
        ),
        _whole(r"t( celsius| kelvin| deg\w*)?( [ckf])?", "thetao?"),
    ],
    "chlorophyll": [_word(r"t?chl\w*|cphl\w*|[ck]loro\w*|klfa|clfa"), _word(r"fluor\w*")],
    "depth": [
        _whole(f"(sample|sampling) {_DEPTH}"),
        _whole(f"(water )?{_DEPTH}"),
        _word("depth|deph"),
        _whole(_PRESSURE),
        _whole("altitude"),  # ERDDAP's, negative below the surface
    ],
    "date": [
        # ODV's time of the sample. Its other date is the station's.
        _whole("time iso8601", "chronological julian date"),
        _word(r"date\w*|\w*date|dat[oa]|datum|fecha|time\w*|tid\w*|zeit", "yyyy|mon day yr"),
        _word("(dec|decimal) ?year", "juld|mjd|modified julian"),
        _whole(r"yy\w*dd|(dd|mm)\w*yy|mtime|dnum|serial day|utc|gmt|sampled( on| at)?|collected"),
    ],
    "day_of_year": [
        _of_sample(
            "day ?of ?(the )?year|doy|(year|yr?|j|ordinal) ?day|jul(ian)?( day| date)?"
            "|jd|sdy|day no"
        )
    ],
    "year": [_of_sample("year|yr|yyyy|yy|annee|an|jahr|ar|aar|ano")],
    "month": [_of_sample("month|mon|mo|mm|mois|monat|maned|mnd|mes")],
    "day": [_of_sample("day|dd|dy|day of month|jour|tag|dag|dia")],
    "station": [_label(_STATION), _label(_SITE)],
    "platform": [_label("platform")],  # a buoy, which is a station, or a ship, which is not
    "latitude": [_whole(r"(decimal ?)?lat(itude)?( n| dd| deg\w*| north)*")],
    "longitude": [_whole(r"(decimal ?)?lon(g|gitude)?( e| dd| deg\w*| east)*")],
    # A long table names the variable in one column and gives its value in another.
    "variable": [_whole(f"({_VARIABLE})( name| code)?")],
    "value": [_whole("value|valeur|verdi|wert|result( measure)?( value)?|measurement( value)?")],
    "units": [_whole("units?|unite|enhet|measurement unit|result( measure)* unit( code)?")],
}

# Words that rule a column out of a role.
_NOT = {
    "deep_temperature": _ABOUT_A_VALUE,
    "temperature": _word(_ABOUT_A_VALUE, _DEEP, r"air\w*|luft\w*|atm\w*|dew\w*|incub\w*|lab"),
    "chlorophyll": _word(
        _ABOUT_A_VALUE, _DEEP, r"chlori\w*|ph[ae]+o\w*|ratio|chl(orophyll)? ?[bc]\d?"
    ),
    "depth": _word(
        _ABOUT_A_VALUE,
        _DEEP,
        r"secchi|mixed|mld|station|site|max|floor|total|bathy\w*",
        r"(sea ?)?bed|seafloor|sound\w*|echo\w*",
    ),
    "date": _word("q[cfv]|flags?|quality|zone|update|^julian", _whole("yyyy")),
}

_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """A name in lower-case words, without accents, punctuation or bracketed units."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _BRACKETED.sub(" ", name[:200]))
    letters = unicodedata.normalize("NFKD", spaced.replace("°", " ")).encode("ascii", "ignore")
    return " ".join(re.findall(r"[a-z0-9]+", letters.decode().lower()))


def opened(name: str) -> str:
    """A `plain` name that keeps what is in its brackets."""
    return plain(re.sub(r"[][()]", " ", name))


@lru_cache(maxsize=4096)
def _ranks(name: str) -> dict[str, int]:
    """The roles that a name could have, and how well it fits each (0 is best)."""
    words = plain(name)
    if not re.search("[a-z]", words) or len(words) > 80:
        return {}
    return {
        role: rank
        for role, patterns in _NAMES.items()
        for rank, pattern in reversed(list(enumerate(patterns)))
        if re.search(pattern, words) and not re.search(_NOT.get(role, "^$"), words)
    }


def ranked(header: list[str], role: str) -> dict[int, int]:
    """How well each column that fits a role does so (0 is best), by position."""
    return {place: _ranks(name)[role] for place, name in enumerate(header) if role in _ranks(name)}


def candidates(header: list[str], role: str) -> list[int]:
    """The positions of the columns that fit a role best."""
    ranks = ranked(header, role)
    return [place for place, rank in ranks.items() if rank == min(ranks.values())]


def roles(name: str) -> set[str]:
    """Every role that a name could have."""
    return set(_ranks(name))


def roles_found(header: list[str]) -> int:
    """How many different things a row seems to name: the more, the likelier it is the header."""
    words = [name for name in header if not name[:2].isdigit()]
    return len({min(ranks, key=ranks.__getitem__) for ranks in map(_ranks, words) if ranks})


def is_size_fraction(name: str) -> bool:
    """Whether a name says that only some sizes of cell were measured. All are larger than 1 µm.

    >>> [is_size_fraction(name) for name in ("Chl >10 µm", "chl_2-20um", "Chl (>0.7 µm)")]
    [True, True, False]
    """
    return bool(re.search(r"(?i)(<|\d ?[-–]|> ?(?!0))\s*[\d.]+ ?[uµμ]m\b", name))


def is_pressure(name: str) -> bool:
    """Whether a column holds the water's pressure."""
    return bool(re.fullmatch(_PRESSURE, plain(name)))


def spelt_out(header: list[str]) -> list[str]:
    """The names, with Y, M and D written in full where they stand together."""
    letters = [name.strip().lower() for name in header]
    for initials in "ymd", "amj", "ym":
        if set(initials) <= set(letters):
            words = dict(zip(initials, ("year", "month", "day"), strict=False))
            return [words.get(letter, name) for letter, name in zip(letters, header, strict=True)]
    return header


def named(header: list[str], wanted: str) -> list[int]:
    """The positions of a name that the user gave: as it is, in any case, or without its units."""
    for form in str.strip, str.casefold, plain:
        if form(wanted) and (
            places := [p for p, n in enumerate(header) if form(n) == form(wanted)]
        ):
            return places
    return []


def bracketed(name: str) -> list[str]:
    """What a name gives in brackets: usually its units, and perhaps a comment."""
    return ["".join(found) for found in _BRACKETED.findall(name)]
