"""The library's messages, in terms of flags and of what was typed."""

import argparse
import difflib
import re
from collections.abc import Callable

from loopkit._cli import flags

_FLAGS = {flag.argument: flag.name for flag in (*flags.LOOP, *flags.DESIGN, *flags.SWEEP)}
_ANY = "|".join(sorted(_FLAGS, key=len, reverse=True))
_LIST = rf"(?:{_ANY})(?:(?:,| and| or| times) (?:{_ANY}))*"
# "height" and "power" are plain words too, so they count only where a message uses them as names.
_AS_ARGUMENT = re.compile(
    rf"(?<![\w/\\.'-])(?:(?<=give ){_LIST}\b|^{_LIST}(?= must| needs)|(?<=needs ){_LIST}(?= to)"
    rf"|(?:{'|'.join(name for name in _FLAGS if '_' in name)})\b)"
)
# The library asks for bare SI numbers. Here each has its unit, so that advice would mislead.
_REWRITES: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"with near, as in near=([\d.]+)e6": r"with --near, as in --near \1MHz",
    r"of near,": "of --near,",
    r"\. For \S+ \w+, write \S+$": "",
    r"^frequency must": "the sweep's resonance must",
    r"^unloaded_q (must .*), got (\d+)\S*": r"the sweep's unloaded Q, \2, \1; check its size",
    r" \([\d.]+ \w+ is [\d.e-]+\)": "",
    r"must be in metres, and (a loop .*), got": r"\1, got",
    r"must be in \w+(, as every length is)?, got": "fits no real loop; check its unit, got",
    r"must be in volts, (at least \d+)": r"must be \1 V",
    r"must be in S/m, so (above \S+)(.*) \(copper's is 58e6\)": r"must be \1 S/m\2",
    r"must be in (metres|hertz),? and ": "must be ",
    r"^[\w' ]+ is in \S+, and (.*); [\d.]+ \S+ is [\d.e-]+$": r"\1; check its unit",
    r"; frequencies are in hertz, and lengths in metres": "; check the units",
    r"(together), got .*|(not both); got .*": r"\1\2",
    r"one of \[(.*?)\]": lambda found: "one of " + found[1].replace("'", ""),
}


def reworded(message: str, options: argparse.Namespace) -> str:
    """Put a message on one line and in terms of flags. A file's name at its start is left alone."""
    start = f"{getattr(options, 'sweep', '')}: "
    start = start if message.startswith(start) else ""
    text = " ".join(message.removeprefix(start).split())
    for pattern, replacement in _REWRITES.items():
        text = re.sub(pattern, replacement, text)
    if about := re.fullmatch(rf"({_ANY}) (must .*|fits .*|a loop .*), got \S+", text):
        name, rule = about.groups()
        if (typed := flags.typed(options, name)) is not None:
            subject = "" if rule.startswith("a ") else "it "
            text = f"{_FLAGS[name]} {typed[:60]}: {subject}{rule}"
    return start + _AS_ARGUMENT.sub(lambda found: re.sub(_ANY, _flag, found[0]), text)


def _flag(argument: re.Match[str]) -> str:
    return _FLAGS.get(argument[0], argument[0])


def in_table(text: str) -> str:
    """Put flags in place of any arguments that a table's notes name."""
    return re.sub(r"\b[a-z]+(?:_[a-z]+)+\b", _flag, text)


def not_understood(words: list[str], command: str) -> str:
    if not words[0].startswith("-"):
        return f"{words[0]} follows no flag; put quotes round a value or a name that has spaces"
    own = flags.DESIGN if command == "design" else (*flags.MEASURED_LOOP, *flags.SWEEP)
    names = [*(flag.name for flag in (*flags.LOOP, *own)), "--plot", "--csv", "--force"]
    close = difflib.get_close_matches(flag := words[0].partition("=")[0], names, n=1, cutoff=0.7)
    hint = f"did you mean {close[0]}?" if close else f"see loopkit {command} --help"
    return f"loopkit {command} has no flag {flag}; {hint}"
