"""The ring-current type."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from loopkit._fields.current import Current, Kind
from loopkit._fields.elements import Elements
from loopkit._fields.ring import far, near
from loopkit._fields.ring.modes import Modes
from loopkit._geometry import orientation
from loopkit._geometry.circle import Circle
from loopkit._geometry.orientation import Vector
from loopkit._util import checks, chunks, free_space, slips
from loopkit._util.checks import Complexes, Floats, Phasor
from loopkit._util.free_space import SI, Constants

_BLOCK = 2**16  # points at a time, which bounds the memory used
_THINNEST = 1e-9  # of the radius: any nearer to a filament counts as on it


@dataclass(frozen=True)
class RingCurrent(Current):
    """A current I(ψ) = Σ I_n exp(jnψ) on a circle in free space, at one frequency.

    The angle ψ runs anticlockwise about `axis`, from the projection of +x on the ring's plane
    (from +y when the axis lies along x). Positive current flows toward increasing ψ.

    The error of a near field is below 1e-8 of its length, unless the current's elements cancel
    there to better than a part in a million.

    Parameters
    ----------
    radius
        Radius of the ring, in metres.
    frequency
        In hertz.
    modes
        The peak current I_n, in amperes, for each mode number n. ``{0: 1}`` is a uniform
        current, and ``{-1: 1}`` a wave that travels toward increasing ψ.
    wire_radius
        In metres; None for a filament. It only marks the points that lie inside the wire.
    center, axis
        Where the ring is and which way it faces. The axis is stored with unit length.

    Examples
    --------
    >>> ring = RingCurrent(radius=0.5, frequency=15e6, modes={0: 10})
    >>> print(f"{ring.radiated_power():.2f} W, directivity {ring.directivity(np.pi / 2, 0):.3f}")
    5.99 W, directivity 1.498
    >>> abs(RingCurrent(0.5, 1e3, {0: 1}).h_field((0, 0, 0))).round(6).tolist()
    [0.0, 0.0, 1.0]
    """

    radius: float
    frequency: float
    modes: Mapping[int, complex]
    _: KW_ONLY
    wire_radius: float | None = None
    center: Vector = (0.0, 0.0, 0.0)
    axis: Vector = (0.0, 0.0, 1.0)
    constants: Constants = SI

    def __post_init__(self) -> None:
        checks.store(
            self,
            radius=checks.positive_number("radius", self.radius),
            frequency=checks.positive_number("frequency", self.frequency),
            modes=Modes.checked(self.modes),
            center=checks.vector("center", self.center),
            axis=orientation.unit_axis(self.axis),
            constants=free_space.checked(self.constants),
        )
        if self.wire_radius is not None:
            checked = checks.wire_radius(self.wire_radius, self.radius)
            checks.store(self, wire_radius=checks.single("wire_radius", checked))
        slips.megahertz(self.frequency, 2 * np.pi * self.radius)

    @property
    def _modes(self) -> Modes:
        assert isinstance(self.modes, Modes)
        return self.modes

    @property
    def _shape(self) -> Circle:
        return Circle(self.radius, np.array(self.center), orientation.frame(self.axis))

    def current(self, angle: ArrayLike) -> Phasor:
        """Return the current I(ψ), in peak amperes."""
        return self._series(self._modes.currents, angle)

    def charge(self, angle: ArrayLike) -> Phasor:
        """Return the charge per metre of wire, −(dI/dψ)/(jωb), in peak C/m."""
        omega_b = 2 * np.pi * self.frequency * self.radius
        return self._series(-self._modes.orders * self._modes.currents / omega_b, angle)

    def _series(self, coefficients: Complexes, angle: ArrayLike) -> Phasor:
        psi = slips.angle("angle", angle)
        blocks = chunks.slices(coefficients.size, _BLOCK // max(psi.size, 1))
        orders = self._modes.orders
        return sum(np.exp(1j * psi[..., None] * orders[n]) @ coefficients[n] for n in blocks)

    def _source(self, tolerance: float) -> near.Source:
        modes, eta = self._modes, self.constants.eta
        return near.Source(self.radius, self._k, eta, modes.orders, modes.currents, tolerance)

    def _seen_from(self, clearance: float, tolerance: float) -> Elements:
        alpha, source = min(np.log1p(clearance / self.radius), 3), self._source(tolerance / 30)
        for_e, for_h = near.felt_modes("E", source, alpha), near.felt_modes("H", source, alpha)
        keep, count = for_e[0] | for_h[0], max(for_e[1], for_h[1])
        angles, (current, slope) = near.sampled(source.orders[keep], source.currents[keep], count)
        points, tangents = self._shape.on_wire(angles)
        return Elements(points, current[:, None] * tangents, slope)

    def _field(self, kind: Kind, points: Floats, tolerance: float = 1e-12) -> Complexes:
        source, frame = self._source(tolerance), orientation.frame(self.axis)
        # A point on the surface is outside, even if round-off has moved it a little way in.
        surface = max(self.wire_radius or 0, _THINNEST * self.radius) * (1 - 1e-6)
        flat = points.reshape(-1, 3)
        result = np.full(flat.shape, np.nan, dtype=complex)
        for some in chunks.slices(len(flat), _BLOCK):
            local = (flat[some] - self.center) @ frame.T
            outside = np.flatnonzero(near.distance_to_wire(self.radius, local) >= surface)
            result[some][outside] = near.field(kind, source, local[outside]) @ frame
        return result.reshape(points.shape)

    def far_field(self, theta: ArrayLike, phi: ArrayLike) -> tuple[Phasor, Phasor]:
        """Return (E_θ, E_φ) without their factor exp(−jkr)/r, in peak volts.

        θ is measured from +z, φ from +x, and r from the origin, wherever the ring is.
        """
        outward, along_theta, along_phi = orientation.spherical_basis(theta, phi)
        slips.degrees(theta=theta, phi=phi)
        frame, kb = orientation.frame(self.axis), self._k * self.radius
        local = far.radiation_vector(*self._modes.radiating(kb), kb, outward @ frame.T)
        scale = -0.5j * self.constants.eta * kb * np.exp(1j * self._k * (outward @ self.center))
        field = local @ frame
        return scale * np.vecdot(along_theta, field), scale * np.vecdot(along_phi, field)

    def radiated_power(self) -> float:
        """Return the total radiated power, in watts. The modes' powers simply add."""
        kb = self._k * self.radius
        orders, currents = self._modes.radiating(kb)
        return float(self.constants.eta * far.mode_resistance(orders, kb) @ abs(currents) ** 2 / 2)
