"""Units as the CF conventions spell them, so that other programs can read our NetCDF files."""

import re

_PLAIN = str.maketrans("⁻¹²³⁴µ", "-1234u")
_SPELLINGS = {"°C": "degC", "l": "L", "days": "d", "ind": "", "C": "", "chl": ""}
_UNIT = re.compile(r"(?:[mku]?g|m|L|d|h|min|yr|degC|%)(?:-?\d)?")


def cf_units(units: str) -> str:
    """The units in UDUNITS spelling. What is counted or weighed is left out, as CF asks.

    >>> cf_units("µg C m⁻² d⁻¹"), cf_units("eggs per egg"), cf_units("females per founder per d")
    ('ug m-2 d-1', '1', 'd-1')
    """
    parts, inverse = [], False
    for word in units.translate(_PLAIN).split():
        name, power = re.fullmatch(r"(.*?)(-?\d)?", word).groups("")  # type: ignore[union-attr]
        name = _SPELLINGS.get(name, name)
        if _UNIT.fullmatch(name):
            parts.append(f"{name}{-int(power or 1) if inverse else power}")
        inverse = word == "per"
    return " ".join(parts) or "1"
