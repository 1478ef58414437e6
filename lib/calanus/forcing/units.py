"""Turn a column of text into °C, mg m⁻³ or depths, and tell measurements from fill values."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing.columns import bracketed, plain
from calanus.forcing.cycle import CHLOROPHYLL_RANGE, TEMPERATURE_RANGE
from calanus.forcing.questions import Question
from calanus.tables import to_numbers

SENSOR_NOISE = -0.5  # mg m⁻³: a fluorometer's zero can read this low
USUAL_CHLOROPHYLL = (0.005, 40)  # mg m⁻³: a median outside these needs its units stated

_TEMPERATURE_UNITS = {
    "K": r"k|kelvins?",
    "°F": r"f|fahrenheit",
    "°C": r"c|celsius|celcius|centigrade",
}
_TO_CELSIUS = {"°C": lambda t: t + 0, "K": lambda t: t - 273.15, "°F": lambda t: (t - 32) / 1.8}
_MILLIGRAMS = {"pg": 1e-9, "ng": 1e-6, "ug": 1e-3, "mg": 1, "g": 1e3, "kg": 1e6}
_CUBIC_METRES = {"m3": 1, "l": 1e-3, "dm3": 1e-3, "kg": 1e-3, "ml": 1e-6, "cm3": 1e-6}
_NO_CONCENTRATION = (
    r"\b(log|ln|log10|rfu|volts?|v|counts|int|integr\w+|areal|inventory|column|stock|[num]?mol"
    r"|m[ ^*−-]*2)\b|[(\[]%[)\]]|^% "
)
_PER_TIME = r"\W*(/ ?|per )(d|day|h|hr|hour|yr?)\b|\W*(d|day|h|hr|yr?)[ ^*−-]+1"
_FACTOR = r"(?:^|[(\[]) ?(?:(0\.0*1|1e-\d\d?)|10[ ^*]*[−-](\d\d?))[ *x×]*$"  # before the units
#: The conversion to °C or mg m⁻³ from each of the units that `celsius` and `milligrams` report.
TO_STANDARD: dict[str, Callable] = _TO_CELSIUS | {
    f"{mass}/{volume}": partial(np.multiply, milligrams / cubic_metres)
    for mass, milligrams in _MILLIGRAMS.items()
    for volume, cubic_metres in _CUBIC_METRES.items()
}


def is_fill(values: np.ndarray) -> np.ndarray:
    """Rows of nines (99.9, −999), −9, and the huge or tiny numbers that stand for nothing."""
    nines = [float("9" * whole + "." + "9" * part) for whole in range(2, 8) for part in range(5)]
    size = np.abs(values)
    return np.isin(size, nines) | (values <= -9) | (size > 30_000) | ((size > 0) & (size < 1e-20))


def zero_is_fill(temperatures: np.ndarray) -> bool:
    """Whether exact zeros stand apart from all other temperatures, as measurements would not."""
    others = temperatures[np.isfinite(temperatures) & (temperatures != 0)]
    return len(others) >= 30 and np.abs(others).min() > 1.5 and bool((others % 1).any())


def _temperature_units(text: str) -> str | None:
    """The units that open a text or any part of it, as in ``ITS-90, deg C`` or ``°F at 2 m``."""
    for part in re.split(r"[,;:()]", text):
        words = re.sub(r"deg(ree)?s?|i[tp]+s ?\d\d|\bo(?=[cf]\b)", " ", plain(part)).split()
        for units, spelt in _TEMPERATURE_UNITS.items():
            if words and re.fullmatch(spelt, words[0]):
                return units
    return None


def celsius(
    values: np.ndarray, name: str, stated: str, chosen: str | None
) -> tuple[np.ndarray, str]:
    """Temperatures in °C, and the units that they were taken to be in."""
    in_name = re.findall(r"(?i)(?:[°º]|deg(?:ree)?s?)[ _]?[cfk]\w*|kelvin|fahrenheit", name)
    said = (
        [chosen] if chosen else [stated, *bracketed(name), *in_name, plain(name).rpartition(" ")[2]]
    )
    units = next(filter(None, map(_temperature_units, said)), None)
    if chosen and not units:
        raise CalanusError(f"--temperature-units must be C, K or F, not {chosen!r}.")
    typical = _typical(values)
    told = units
    if units is None:
        units = "K" if 265 < typical < 320 else "°C"
        told = f"{units}, judged by the values"
    converted = _TO_CELSIUS[units](values)
    if np.isfinite(values).any() and not -2.5 <= _TO_CELSIUS[units](typical) <= 32:
        fitting = [u[-1] for u, convert in _TO_CELSIUS.items() if -2.5 <= convert(typical) <= 32]
        raise Question(
            f"{name!r} is typically {typical:g}, which is not sea water in {units}. "
            "Give --temperature-units C, K or F, or name another column with --temperature.",
            *(["--temperature-units", fitting[0]] if fitting else []),
        )
    return _within(converted, TEMPERATURE_RANGE), str(told)


def milligrams(
    values: np.ndarray, name: str, stated: str, chosen: str | None
) -> tuple[np.ndarray, str]:
    """Chlorophyll in mg m⁻³, and the units that it was taken to be in."""
    given = chosen or f"{stated} {name}".strip()
    text = unicodedata.normalize("NFKC", given).lower().replace("μ", "u").replace("micro", "u")
    text = re.sub(r"milli(?=g)", "m", re.sub(r"(?<=g)ram(me)?s?|(?<=l)it(re|er)s?", "", text))
    text = re.sub(r"[^\x00-\x7f−]g", "ug", text.replace("_", " "))  # µ in a misjudged code page
    text = re.sub(
        r"(cubic|cu\.?) m(et(re|er)s?)?", "m3", re.sub(r"sq(uare|\.)? ?m(et(re|er)s?)?", "m2", text)
    )
    mass = r"(?<![a-z])([pnumk]?g)(?:[ .]*chl[a-z]*(?:[ -]a)?)?"
    found = re.search(mass + r"[ ./·*]*(?:per )?([cd]?m|ml|l|kg)[ ^*{(−-]*([123]?)(?![a-z])", text)
    volume = found and found[2] + (found[3] if found[2] in ("m", "dm", "cm") else "")
    other = re.search(r"\b(log|ln)(10)?\b", text) or (
        found and re.match(_PER_TIME, text[found.end() :])
    )
    if found and volume in _CUBIC_METRES and not other:
        scale, told = _MILLIGRAMS[found[1]] / _CUBIC_METRES[volume], f"{found[1]}/{volume}"
        if power := re.search(_FACTOR, text[: found.start()]):
            factor = float(power[1] or f"1e-{power[2]}")
            scale, told = scale * factor, f"{told}, times {factor:g}"
    elif chosen:
        raise CalanusError(f"--chlorophyll-units must be like mg/m3 or ug/l, not {chosen!r}.")
    elif found or re.search(rf"{mass} ?(/|per )|{_NO_CONCENTRATION}", f"{text} {plain(name)}"):
        raise CalanusError(
            f"{name!r} does not seem to be a concentration of chlorophyll per volume"
            f"{f' ({stated!r})' if stated else ''}. Name another column with --chlorophyll or, if "
            "it is one, give --chlorophyll-units."
        )
    else:
        scale, told = 1, "mg/m3, assumed"
    converted = values * scale
    converted[(converted < 0) & (converted > SENSOR_NOISE)] = 0
    typical, (low, high) = _typical(converted), USUAL_CHLOROPHYLL
    present = _typical(converted, above=0)
    unusual = "assumed" in told and present > 0 and not low < present < high
    kept = _within(converted, CHLOROPHYLL_RANGE)
    if unusual or np.isfinite(kept).sum() < np.isfinite(values).sum() / 2:
        raise CalanusError(
            f"{name!r} is typically {typical:g} mg/m3, which is unlike chlorophyll in "
            "the sea. Give --chlorophyll-units, or name another column with --chlorophyll."
        )
    return kept, told


def in_notes(name: str, notes: str) -> str:
    """The units of mass that a note gives for a column whose name has none in brackets.

    >>> in_notes("chl", "Station A\\nchl: summed over 0-50 m (mg/m2), in acetone")
    'mg/m2'
    """
    mass_per = r"(?<!\w)[mµμun]?g(?: ?/ ?| per |[ .])(?:m|l|dm|cm)(?![a-z])[-−⁻^*\d²³¹]*"
    found = re.search(rf"(?im)^\W*{re.escape(name)}\s*[:=,–-].*?({mass_per})", notes)
    return found[1] if found and not bracketed(name) else ""


def depths(texts: pd.Series) -> pd.Series:
    """Depths such as 5, 1,000, ``5 m`` and ``surface``. A layer, 0-10, is taken at its middle."""
    texts = texts.str.replace(r"(?<=\d) ?m$", "", regex=True)
    thousands = texts[texts.str.contains(",")].str.fullmatch(r"[1-9],\d00").all()
    surface = texts.str.fullmatch(r"(?i)surf\w*\.?").astype(bool)
    layer = texts.str.extract(r"^(\d+) ?[-–] ?(\d+)$").astype(float).mean(axis="columns")
    return to_numbers(texts, decimal_comma=not thousands).fillna(layer).mask(surface, 0)


def _typical(values: np.ndarray, above: float = -np.inf) -> float:
    """The median, of an even sample if there are very many."""
    sample = values[:: len(values) // 50_000 + 1]
    known = sample[np.isfinite(sample) & (sample > above)]
    return float(np.median(known)) if known.size else 0.0


def _within(values: np.ndarray, limits: tuple[float, float]) -> np.ndarray:
    """Blank the values outside some limits, in place."""
    values[(values < limits[0]) | (values > limits[1])] = np.nan
    return values
