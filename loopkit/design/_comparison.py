"""Several designs, side by side."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from loopkit._util import checks, markdown
from loopkit._util.messages import refusal
from loopkit.design import _report
from loopkit.design._results import ROWS, Band, Design


@dataclass(frozen=True)
class Comparison(_report.Shown):
    """Designs by name. It prints a table for each band, with a column for each design.

    Each remark and each assumption follows once, under the names of the designs that share it.

    Examples
    --------
    >>> from loopkit.design import transmitting_loop
    >>> loop = dict(diameter=1, frequencies=[7.1e6], power=100, capacitor_q=2000, progress=False)
    >>> tube = transmitting_loop(**loop, conductor_diameter=0.022)
    >>> coax = transmitting_loop(**loop, cable="RG213")
    >>> print(Comparison({"Tube": tube, "Coax": coax}))  # doctest: +ELLIPSIS
    | 7.1 MHz                         |  Tube |  Coax |
    ...
    | Radiated (%)                    |   6.8 |   3.3 |
    ...
    """

    designs: Mapping[str, Design]

    def __post_init__(self) -> None:
        if not isinstance(self.designs, Mapping):
            kind = type(self.designs).__name__
            raise TypeError(refusal("designs", "a dictionary of designs by name", f"a {kind}"))
        if not self.designs:
            raise ValueError(refusal("designs", "one design or more", "none"))
        named = {
            name: checks.instance(f"designs[{name!r}]", design, Design)
            for name, design in self.designs.items()
        }
        checks.store(self, designs=named)

    def _by_frequency(self) -> dict[float, dict[str, Band]]:
        found: dict[float, dict[str, Band]] = {}
        for name, design in self.designs.items():
            for band in design.bands:
                found.setdefault(band.frequency, {})[name] = band
        return found

    def _statements(self) -> dict[tuple[str, ...], list[str]]:
        """Return each remark and assumption once, under the names of the designs that it is for."""
        said = {name: [*one._remarks(), *one.assumptions] for name, one in self.designs.items()}
        groups: dict[tuple[str, ...], list[str]] = {}
        for text in dict.fromkeys(text for texts in said.values() for text in texts):
            groups.setdefault(tuple(name for name in said if text in said[name]), []).append(text)
        return dict(sorted(groups.items(), key=lambda group: len(group[0])))

    def _parts(self) -> Iterator[str]:
        for hertz, bands in self._by_frequency().items():
            header = [f"{hertz / 1e6:g} MHz", *map(markdown.text, bands)]
            yield _report.table(header, ROWS, list(bands.values()))
        for names, texts in self._statements().items():
            whom = (
                "all"
                if len(names) == len(self.designs)
                else " and ".join(map(markdown.text, names))
            )
            yield _report.listed(f"For {whom}:", texts)

    def __str__(self) -> str:
        return "\n\n".join(self._parts())
