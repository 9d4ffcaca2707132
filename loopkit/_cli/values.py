"""Reading the flags' values that are more than one quantity."""

import re

from loopkit._antenna.parts import Earth, Ground, PerfectGround
from loopkit._cli import units

#: Hertz inside each amateur band. All three ITU regions have them, but for 75m, 4m and 1.25m.
BANDS = {
    "2200m": 137e3,
    "630m": 475e3,
    "160m": 1.83e6,
    "80m": 3.65e6,
    "75m": 3.85e6,
    "60m": 5.357e6,
    "40m": 7.1e6,
    "30m": 10.125e6,
    "20m": 14.2e6,
    "17m": 18.1e6,
    "15m": 21.2e6,
    "12m": 24.94e6,
    "10m": 28.5e6,
    "6m": 50.2e6,
    "4m": 70.2e6,
    "2m": 145e6,
    "1.25m": 223e6,
    "70cm": 435e6,
}
GROUNDS: dict[str, Ground] = {
    "none": None,
    "perfect": PerfectGround(),
    "dry": Earth(4, 0.001),
    "average": Earth(13, 0.005),
    "sea": Earth(80, 5),
}
_SHAPES = {"circle": None, "triangle": 3, "square": 4, "pentagon": 5, "hexagon": 6, "octagon": 8}
_MOST_BANDS = 30


def bands(text: str) -> dict[float, str | None]:
    """Return each frequency once, in the order typed, with its band's name if it had one."""
    found: dict[float, str | None] = {}
    for word in re.findall(r"[^\s,;]+", re.sub(r"(?<=\d)\s+(?=[a-zA-Z])", "", text)):
        if word.lower() in BANDS:
            found[BANDS[word.lower()]] = word.lower()
        elif re.fullmatch(r"[\d.]+", word):
            comma = f"{word}," in text and "." not in word
            raise ValueError(
                f"{word} needs a unit, as in 40m or 7.1MHz"
                + ("; commas part the bands, so mark decimals with a point" if comma else "")
            )
        elif re.fullmatch(r"(?i)[\d.]+c?m", word):
            raise ValueError(f"{word} is not one of {', '.join(BANDS)}; give a frequency instead")
        else:
            found.setdefault(round(units.quantity(word, units.FREQUENCY), 6), None)
    if not 0 < len(found) <= _MOST_BANDS:
        raise ValueError(f"it must list 1 to {_MOST_BANDS} bands, like 40m,20m,21.1MHz")
    return found


def whole(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,5}", text.strip()):
        raise ValueError("it must be a whole number, 1 or more")
    return int(text)


def sides(text: str) -> int | None:
    if (name := text.strip().lower()) in _SHAPES:
        return _SHAPES[name]
    if not re.fullmatch(r"[0-9]{1,6}", name) or int(name) < 3:
        raise ValueError(f"it must be {', '.join(_SHAPES)}, or a number of sides from 3")
    return int(name)


def conductor(text: str) -> float:
    """Read a diameter, or an American wire gauge: 39 equal ratios from No. 36 to No. 0000."""
    if gauge := re.fullmatch(r"([1-4]?[0-9]) ?awg|awg ?([1-4]?[0-9])", text.strip().lower()):
        return float(0.127e-3 * 92 ** ((36 - int(gauge[1] or gauge[2])) / 39))
    return units.quantity(text, units.LENGTH)


def capacitor_range(text: str) -> tuple[float, float]:
    ends = units.pair(text, r"\.{2,3}|-|to|:", units.CAPACITANCE, "10-250pF")
    return min(ends), max(ends)


def ground(text: str) -> Ground:
    if (name := text.strip().lower()) in GROUNDS:
        return GROUNDS[name]
    parts = re.fullmatch(r"([\d.]+) ?[,; ] ?(.+)", text.strip())
    if not parts or parts[2].count(",") > parts[2].startswith("0,"):
        raise ValueError(
            f"it must be {', '.join(GROUNDS)}, or a relative permittivity and a conductivity, "
            "like 13,5mS/m, with points for decimals"
        )
    return Earth(units.number(parts[1], "13"), units.quantity(parts[2], units.SOIL, zero=True))


def duty(text: str) -> float:
    digits, per_cent, rest = text.strip().partition("%")
    share = units.number(digits + rest, "40% or 0.4") / (100 if per_cent else 1)
    if share > 1:
        raise ValueError("it must be at most 100%; write it like 40% or 0.4")
    return share


def word(text: str) -> str:
    return text.strip().lower()
