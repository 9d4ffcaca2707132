"""The impedance between the functions on two wires of any shape, or on one such wire and itself.

It is the integral of `round_coupling`, taken over panels. With G = Σ (−jk)ᵐ Rᵐ⁻¹/m!, the integral
of each power of R holds for a whole sweep. The first three always get a term of their own:

- 1/R is singular, and comes from `static`.
- The constant gives the electric dipoles' resistance, which is exactly zero for a uniform current.
  Left in, its round-off would swamp a tiny loop's.
- R has a kink where a wire meets itself, and all but one where it runs close to another.

The rest is either more of that series, or is summed afresh at each frequency.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np
from scipy import special

from loopkit._basis.basis import Basis
from loopkit._geometry.shape import Shape, nodes_on
from loopkit._solver.ring import self_terms
from loopkit._solver.wire import static
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices

_LONGEST_SERIES = 12  # kR, past which its terms cancel too much
_VALUES = 2**15  # at a time
_TOLERANCE = 1e-9  # of the resistance


class Panelled:
    """A wire's basis, at Gauss nodes on its panels."""

    def __init__(self, shape: Shape, basis: Basis, k: float) -> None:
        self.grid = static.Grid(shape.panels(basis, k), basis.order)
        self.nodes = nodes_on(self.grid.panels, basis, basis.order)
        self.centre = shape.centre
        self.dipoles: Floats = self.nodes.values @ self.nodes.tangents
        self.dipoles[0] = 0


class BentPair:
    """Two wires, or with `tube` one wire twice, at wavenumbers up to `k`.

    The series is used if it needs no more than `most_terms`.
    """

    def __init__(
        self, first: Panelled, second: Panelled, tube: static.Tube | None, k: float, most_terms: int
    ) -> None:
        # Far from the origin, round-off would merge a wire's closest nodes.
        rows, columns = (
            static.Grid(x.grid.panels.moved(-first.centre), x.grid.order) for x in (first, second)
        )
        self._grids, self._nodes = (rows, columns), [first.nodes, second.nodes]
        distance, alignment = self._geometry()
        self._farthest = float(distance.max())
        last = _last_term(k * self._farthest)
        self._afresh = k * self._farthest > _LONGEST_SERIES or last > most_terms
        kernel, kinks = (
            static.own(rows, distance, tube) if tube else static.mutual(rows, columns, distance)
        )
        dipoles = first.dipoles @ second.dipoles.T
        terms = [self._integrals(kernel, alignment), np.array([dipoles, 0 * dipoles])]

        kernel[...] = 0 if self._afresh else distance
        kinks.add_to(kernel)
        terms.append(self._integrals(kernel, alignment))
        kernel[...] = distance
        distance /= self._farthest  # so that its powers stay in range, at any scale
        for _ in range(0 if self._afresh else last - 2):
            kernel *= distance
            terms.append(self._integrals(kernel, alignment))
        self._terms = np.array(terms)

    def _geometry(self) -> tuple[Floats, Floats]:
        """Return R and t·t′ between all the nodes."""
        rows, columns = self._nodes
        return static.distances(*self._grids), rows.tangents @ columns.tangents.T

    def _integrals(self, kernel: Floats, alignment: Floats) -> Floats:
        """Return a kernel's integrals against the currents and against the charges."""
        rows, columns = self._nodes
        currents = columns.values @ (rows.values @ (kernel * alignment)).T
        return np.array([currents.T, (columns.slopes @ (rows.slopes @ kernel).T).T])

    def restrict(self, *mixtures: Floats | None) -> None:
        """Keep only these mixtures of each wire's functions; None keeps them all."""
        for side, own in enumerate(mixtures):
            if own is not None:
                nodes = self._nodes[side]
                self._nodes[side] = replace(
                    nodes, values=own @ nodes.values, slopes=own @ nodes.slopes
                )
                self._terms = self._terms @ own.T if side else own @ self._terms

    def block(self, k: Floats) -> Complexes:
        """Return Z_pq/η, with shape (wavenumbers, p, q)."""
        m = np.arange(len(self._terms))
        signs = np.array([1, 1, -1, -1])[m % 4]  # j(−j)ᵐ is j, 1, −j, −1, …
        powers = k[:, None] ** np.minimum(m, 2) * (k[:, None] * self._farthest) ** (m - 2).clip(0)
        factors = signs * powers / special.factorial(m)
        factors = factors[..., None] * np.c_[k, -1 / k][:, None] / (4 * np.pi)
        result = np.empty((k.size, *self._terms.shape[2:]), dtype=complex)
        for part, parity in ((result.real, 1), (result.imag, 0)):
            part[...] = np.tensordot(factors * (m % 2 == parity)[:, None], self._terms)
        if self._afresh:
            for at, rest in enumerate(self._rest(k)):
                result[at] += rest
        return result

    def _rest(self, k: Floats) -> Iterator[Complexes]:
        """Yield what G adds, at each wavenumber, to 1/R − jk."""
        distance, alignment = self._geometry()
        wave = np.empty_like(distance)
        for wavenumber in k:
            parts, factors = [], np.array([wavenumber, -1 / wavenumber]) / (4 * np.pi)
            for function in (self_terms.x_minus_sine, _one_minus_cosine):
                for some in slices(len(wave), _VALUES // wave.shape[1]):
                    apart = np.maximum(distance[some], 1e-300)
                    wave[some] = -function(wavenumber * apart) / apart
                parts.append(np.tensordot(factors, self._integrals(wave, alignment), 1))
            yield parts[0] + 1j * parts[1]


def _one_minus_cosine(x: Floats) -> Floats:
    return np.asarray(2 * np.sin(x / 2) ** 2)


def _last_term(phase: float) -> int:
    """Return the last m that matters when kR is at most `phase`, up to the longest series."""
    phase = min(phase, _LONGEST_SERIES)
    term = max(phase, 1) ** 3  # each term over the third, or over 1 if that is less
    for m in count(4):
        term *= phase / m
        if term < _TOLERANCE:
            break
    return m
