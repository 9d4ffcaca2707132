"""What ``loopkit design`` and ``loopkit measure`` do."""

import argparse
import contextlib
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import loopkit as lk
from loopkit._cli import console, files, flags, messages

_CAPACITOR_Q = 2000  # the table lists it among its assumptions
_SIZE: dict[str, tuple[str, ...]] = {
    "--diameter (or --perimeter)": ("diameter", "perimeter"),
    "--conductor (or --strap)": ("conductor_diameter", "strap_width"),
}
Rows = list[Sequence[object]]


def design(options: argparse.Namespace) -> None:
    arguments = flags.read(options, (*flags.LOOP, *flags.DESIGN))
    arguments.setdefault("capacitor_q", _CAPACITOR_Q)
    _require(
        arguments,
        _SIZE | {"--bands": ("frequencies",), "--power": ("power",)},
        "as in: loopkit design --diameter 1m --conductor 22mm --bands 40m,20m --power 100W",
    )
    outputs = _outputs(options)
    bands = arguments.pop("frequencies")
    with _in_flags(options):
        result = lk.design.transmitting_loop(
            **arguments, frequencies=list(bands), progress=sys.stderr.isatty()
        )

    def rows() -> Rows:
        table: Rows = [["Frequency (MHz)", *(band.frequency / 1e6 for band in result.bands)]]
        table += [["Band", *bands.values()]] if any(bands.values()) else []
        table += [[label, *cells] for label, cells in result._rows()]
        table += [["Feed loop (cm across)", *[100 * result.feed_diameter] * len(bands)]]
        table += [
            ["Inductance (µH)", *[result.inductance and 1e6 * result.inductance] * len(bands)]
        ]
        table += [["Note", *(band.problem for band in result.bands)]]
        return table + [["Assumption", text] for text in result.assumptions]

    def picture(form: str) -> bytes:
        from loopkit._cli import plots

        return plots.of_design(result, list(bands.values()), form)

    named = ", ".join(f"{name} at {hertz / 1e6:g} MHz" for hertz, name in bands.items() if name)
    heading = f"Bands: {named}.\n\n" if named else ""
    _deliver(f"{heading}{result}", outputs, rows, picture)


def measure(options: argparse.Namespace) -> None:
    about_sweep, loop = flags.read(options, flags.SWEEP), flags.read(options, flags.MEASURED_LOOP)
    if loop:
        _require(loop, _SIZE, "to find the efficiency; or describe no loop, for the fit alone")
    outputs, found = _outputs(options), None
    with _in_flags(options):
        unit = about_sweep.get("frequency_unit")
        sweep = lk.measure.read_sweep(options.sweep, frequency_unit=unit)
        fit = lk.measure.fit_resonance(sweep, near=about_sweep.get("near"))
        try:
            if loop:
                found = lk.design.from_q(
                    **loop,
                    frequency=fit.frequency,
                    unloaded_q=fit.unloaded_q,
                    coupling=fit.coupling,
                )
        except ValueError:
            console.say(str(fit))  # which stands, whatever is wrong with the loop's description
            raise
    name = os.path.basename(options.sweep)

    def rows() -> Rows:
        table: Rows = [["Quantity", "Value", "Standard deviation"], ["Sweep", name]]
        table += [row[:2] if row.deviation is None else row[:3] for row in fit._rows()]
        if found:
            table += [[label, *cells] for label, cells in found._rows()]
            table += [["Assumption", text] for text in found.assumptions]
        return table

    def picture(form: str) -> bytes:
        from loopkit._cli import plots

        return plots.of_fit(sweep, fit, name, form)

    hint = "For the loop's efficiency, add its size: --diameter and --conductor."
    _deliver(f"{fit}\n\n{found or hint}", outputs, rows, picture)


def _require(arguments: dict[str, Any], needs: dict[str, tuple[str, ...]], why: str) -> None:
    if arguments.keys() >= {"metal", "conductivity"}:
        raise ValueError("give --metal or --conductivity, not both")
    if missing := [flag for flag, names in needs.items() if not arguments.keys() & names]:
        raise ValueError(f"add {' and '.join(missing)}, {why}")


@contextlib.contextmanager
def _in_flags(options: argparse.Namespace) -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError) as error:
        raise ValueError(messages.worded(error, options)) from None


def _outputs(options: argparse.Namespace) -> list[files.Output]:
    names = {"--csv": options.csv, "--plot": options.plot}
    outputs = [
        files.Output(f, name, options.force) for f, name in names.items() if name is not None
    ]
    for output in outputs:
        output.check(getattr(options, "sweep", None))
    if len(outputs) == 2 and outputs[0].is_same(outputs[1].path):
        raise ValueError("--csv and --plot name the same file; give each its own")
    return outputs


def _deliver(
    text: str,
    outputs: list[files.Output],
    rows: Callable[[], Rows],
    picture: Callable[[str], bytes],
) -> None:
    """Print the result and save its files. They are saved even if nobody reads what is printed."""
    closed = None
    try:
        console.say(text)
    except BrokenPipeError as error:
        closed = error
    for output in outputs:
        output.save(files.as_csv(rows()) if output.flag == "--csv" else picture(output.format))
        console.say(f"Saved {output.name}", sys.stderr)
    if closed:
        raise closed
