"""Turn a column of text into °C, mg m⁻³ or depths, and tell measurements from fill values."""

import re
import unicodedata

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing.columns import bracketed, plain
from calanus.forcing.cycle import CHLOROPHYLL_RANGE, TEMPERATURE_RANGE
from calanus.tables import to_numbers

MISSING = re.compile(
    r"(?i)|[-–—.?*/]+|#?n[./]?[ad]\.?|n\.?m\.?|nan|nat|null|none|missing|no data|mm|#\w+(/0)?[!?]"
)
SENSOR_NOISE = -0.5  # mg m⁻³: a fluorometer's zero can read this low

_TEMPERATURE_UNITS = {
    "K": r"k|kelvins?",
    "°F": r"f|fahrenheit",
    "°C": r"c|celsius|celcius|centigrade",
}
_TO_CELSIUS = {"°C": lambda t: t, "K": lambda t: t - 273.15, "°F": lambda t: (t - 32) / 1.8}
_MILLIGRAMS = {"ng": 1e-6, "ug": 1e-3, "mg": 1, "g": 1e3, "kg": 1e6}
_CUBIC_METRES = {"m3": 1, "l": 1e-3, "dm3": 1e-3, "kg": 1e-3, "ml": 1e-6}


def is_fill(values: np.ndarray) -> np.ndarray:
    """Rows of nines (99.9, −999), −9, and the huge numbers that programs write for nothing."""
    nines = [float("9" * whole + "." + "9" * part) for whole in range(2, 8) for part in range(5)]
    return np.isin(np.abs(values), nines) | (values <= -9) | (np.abs(values) > 30_000)


def celsius(
    values: np.ndarray, name: str, stated: str, chosen: str | None
) -> tuple[np.ndarray, str]:
    """Temperatures in °C, and the units that they were taken to be in."""
    words = plain(chosen or stated or bracketed(name)) or plain(name).rpartition(" ")[2]
    words = re.sub(r"deg(ree)?s?|its ?90|\bo(?=[cf]$)| ", "", words)
    units = next((u for u, spelt in _TEMPERATURE_UNITS.items() if re.fullmatch(spelt, words)), None)
    if chosen and not units:
        raise CalanusError(f"--temperature-units must be C, K or F, not {chosen!r}.")
    typical = np.nanmedian(values) if np.isfinite(values).any() else 0
    told = units
    if units is None:
        units = "K" if 265 < typical < 320 else "°C"
        told = f"{units}, judged by the values"
    converted = _TO_CELSIUS[units](values)
    if np.isfinite(values).any() and not -2.5 <= _TO_CELSIUS[units](typical) <= 32:
        raise CalanusError(
            f"{name!r} is typically {typical:g}, which is not sea water in {units}. "
            "Give --temperature-units C, K or F, or name another column with --temperature."
        )
    return _within(converted, TEMPERATURE_RANGE), str(told)


def milligrams(
    values: np.ndarray, name: str, stated: str, chosen: str | None
) -> tuple[np.ndarray, str]:
    """Chlorophyll in mg m⁻³, and the units that it was taken to be in."""
    given = chosen or stated or bracketed(name) or name
    text = unicodedata.normalize("NFKC", given).lower().replace("μ", "u").replace("micro", "u")
    text = re.sub(r"milli(?=g)", "m", re.sub(r"(?<=g)ram(me)?s?|(?<=l)it(re|er)s?", "", text))
    text = re.sub(r"[^\x00-\x7f−]g", "ug", text.replace("_", " "))  # µ in a misjudged code page
    mass = r"(?<![a-z])([numk]?g)(?:[ .]*chl[a-z]*(?:[ -]a)?)?"
    found = re.search(mass + r"[ ./·*]*(?:per )?(d?m|ml|l|kg)[ ^*−-]*([123]?)(?![a-z])", text)
    volume = found and found[2] + (found[3] if found[2] in ("m", "dm") else "")
    if found and volume in _CUBIC_METRES and not re.search(r"\b(log|ln)(10)?\b", text):
        scale, told = _MILLIGRAMS[found[1]] / _CUBIC_METRES[volume], f"{found[1]}/{volume}"
    elif chosen:
        raise CalanusError(f"--chlorophyll-units must be like mg/m3 or ug/l, not {chosen!r}.")
    elif found or re.search(
        r"\b(log|ln|log10|rfu|volts?|v|counts|integrated|[num]?mol)\b", f"{text} {plain(name)}"
    ):
        raise CalanusError(
            f"{name!r} does not seem to be a concentration of chlorophyll ({given!r}). Name "
            "another column with --chlorophyll or, if it is one, give --chlorophyll-units."
        )
    else:
        scale, told = 1, "mg/m3, assumed"
    converted = np.where((values * scale < 0) & (values * scale > SENSOR_NOISE), 0, values * scale)
    kept = _within(converted, CHLOROPHYLL_RANGE)
    if np.isfinite(kept).sum() < np.isfinite(values).sum() / 2:
        raise CalanusError(
            f"{name!r} is typically {np.nanmedian(converted):g} mg/m3, which is not chlorophyll in "
            "the sea. Give --chlorophyll-units, or name another column with --chlorophyll."
        )
    return kept, told


def depths(texts: pd.Series) -> pd.Series:
    """Depths such as 5, 1,000, ``5 m`` and ``surface``. A layer, 0-10, is taken at its middle."""
    texts = texts.str.replace(r"(?<=\d) ?m$", "", regex=True)
    thousands = texts[texts.str.contains(",")].str.fullmatch(r"[1-9],\d00").all()
    surface = texts.str.fullmatch(r"(?i)surf\w*\.?").astype(bool)
    layer = texts.str.extract(r"^(\d+) ?[-–] ?(\d+)$").astype(float).mean(axis="columns")
    return to_numbers(texts, decimal_comma=not thousands).fillna(layer).mask(surface, 0)


def is_missing(texts: pd.Series) -> pd.Series:
    """Cells that say, in one of the usual ways, that there is no value."""
    return pd.Series([bool(MISSING.fullmatch(text)) for text in texts], texts.index, bool)


def _within(values: np.ndarray, limits: tuple[float, float]) -> np.ndarray:
    return np.where((values >= limits[0]) & (values <= limits[1]), values, np.nan)
