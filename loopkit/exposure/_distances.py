"""Which fields a distance is judged by, and the distances themselves."""

import reprlib
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from loopkit._fields.current import Current
from loopkit._fields.together import Fields
from loopkit._geometry import orientation
from loopkit._solver.solution import Solution
from loopkit._util import checks, chunks, free_space, slips
from loopkit._util.checks import Floats, Real
from loopkit._util.free_space import SI, Constants
from loopkit.exposure import _search
from loopkit.exposure._limits import limits_rms
from loopkit.exposure._rulers import Ruler, Sphere, Wires
from loopkit.exposure._site import Site

_GROUND_REFLECTION = 1.6
_SPARE = 1.005  # on a clearance: along a wire, a peak may hide another that is very little higher
# A solution's fields cost as much to prepare as to search, so they last as long as it does.
_KNOWN: WeakKeyDictionary[Solution, Fields] = WeakKeyDictionary()


def _reflection(ground_reflection: object) -> float:
    if not isinstance(ground_reflection, bool | np.bool_):
        raise TypeError(f"ground_reflection must be True or False, got {ground_reflection!r}")
    return _GROUND_REFLECTION if ground_reflection else 1.0


def far_field_distance(
    power: ArrayLike,
    frequency: ArrayLike,
    gain: ArrayLike,
    *,
    standard: str = "fcc",
    environment: str = "public",
    duty_factor: ArrayLike = 1,
    ground_reflection: bool = False,
    constants: Constants = SI,
) -> Real:
    """Return the distance, in metres, that a far-field calculator would give.

    It takes the power density as PG/4πr² at every distance. For a small loop that is **too
    short**; it is here to be compared with `compliance_distance`.

    >>> print(f"{far_field_distance(power=100, frequency=14.1e6, gain=0.35):.2f} m")
    0.55 m
    """
    eta = free_space.checked(constants).eta
    e, h = limits_rms(
        frequency, standard=standard, environment=environment, duty_factor=duty_factor
    )
    radiated = checks.positive("power", power) * checks.non_negative("gain", gain)
    return (
        _reflection(ground_reflection)
        * np.sqrt(eta * radiated / (4 * np.pi))
        / np.minimum(e, eta * h)
    )


def _fields(currents: object) -> Fields:
    if isinstance(currents, Solution):
        if (count := np.size(currents.frequency)) > 1:
            raise ValueError(
                f"a Solution given as currents must be at one frequency, got {count}; "
                "solve each by itself"
            )
        if currents not in _KNOWN:
            _KNOWN[currents] = currents._fields(0)
        return _KNOWN[currents]
    listed = currents if isinstance(currents, Sequence) and currents else [currents]
    rings = [ring for ring in listed if isinstance(ring, Current)]
    if len(rings) < len(listed):
        raise TypeError(
            "currents must be a loopkit.RingCurrent, a list of them, or a Solution, "
            f"got {reprlib.repr(currents)}"
        )
    frequencies = sorted({ring.frequency for ring in rings})
    if len(frequencies) > 1:
        raise ValueError(f"currents must share one frequency, got {reprlib.repr(frequencies)}")
    return Fields(rings)


def _drive(currents: object, power: object) -> float:
    """Return the factor by which the currents must grow, for the feeds to deliver `power`."""
    if power is None:
        return 1.0
    watts = checks.positive_number("power", power)
    if not isinstance(currents, Solution):
        raise TypeError(
            "power needs a Solution, since currents alone do not say what power they take; "
            "give the Solution itself, or leave power out"
        )
    accepted = float(np.sum(currents.input_power))
    checks.require("the Solution's input_power", accepted, accepted > 0, "positive to be scaled")
    return float(np.sqrt(watts / accepted))


def _sites(
    currents: object,
    power: object,
    standard: str,
    environment: str,
    duty_factor: float,
    ground_reflection: bool,
) -> list[Site]:
    """Return each estimate of the fields that must comply."""
    fields, allowance = _fields(currents), _reflection(ground_reflection)
    duty = checks.positive_number("duty_factor", duty_factor)
    rms = limits_rms(fields.frequency, standard=standard, environment=environment, duty_factor=duty)
    peak = np.sqrt(2) * np.array(rms) / _drive(currents, power)
    free, reflected = Site(fields, peak / allowance), Site(fields, peak, grounded=True)
    if not fields.grounded:
        return [free]
    return [free, reflected] if allowance > 1 else [reflected]


def _farthest(sites: list[Site], ruler: Ruler, distance: float) -> float:
    """Return how far out, by this ruler, any site fails; and at least `distance`."""
    for site in sites:
        distance = _search.farthest(site, ruler, distance)
    return distance


def _distance(sites: list[Site]) -> float:
    fields = sites[0].fields
    return fields.core + _farthest(sites, Sphere(fields), fields.reach - fields.core)


def compliance_distance(
    currents: Current | Sequence[Current] | Solution,
    power: float | None = None,
    *,
    standard: str = "fcc",
    environment: str = "public",
    duty_factor: float = 1,
    ground_reflection: bool = False,
) -> float:
    """Return the distance, in metres, beyond which both E and H comply in every direction.

    It is measured from the centre of the (first) loop, and is never less than the radius of the
    sphere that holds the antenna. Over a ground there may be places nearer in that comply too.

    >>> from loopkit import Feed, Loop, PerfectGround, RingCurrent, solve
    >>> ring = RingCurrent(radius=0.5, frequency=14e6, modes={0: 20})
    >>> print(f"{compliance_distance(ring):.2f} m")
    2.35 m
    >>> loop = Loop(0.5, 0.011, center=(0, 0, 1.5), axis=(0, 1, 0), gaps=[Feed()])
    >>> print(f"{compliance_distance(solve(loop, 14e6, PerfectGround()), power=100):.1f} m")
    3.4 m
    """
    return _distance(_sites(currents, power, standard, environment, duty_factor, ground_reflection))


def clearance(
    currents: Current | Sequence[Current] | Solution,
    power: float | None = None,
    *,
    standard: str = "fcc",
    environment: str = "public",
    duty_factor: float = 1,
    ground_reflection: bool = False,
) -> float:
    """Return the distance, in metres, from the nearest wire beyond which both E and H comply.

    It is measured from the wire's surface, and suits a loop so large that people may stand inside
    it. It is rounded up by 0.5 %, and is never less than the thinnest wire's radius.

    A result under 0.2 m is no licence to come so near: there the absorption rate (SAR) governs,
    and a touch can burn. The field of each gap is counted, but not that of a real capacitor's
    plates or leads, nor of a feed line.

    >>> from loopkit import Feed, Polygon, solve
    >>> square = solve(Polygon.regular(4, 84, 0.001, conductivity=58e6, gaps=[Feed()]), 3.65e6)
    >>> print(f"{compliance_distance(square, 1500):.1f} m, {clearance(square, 1500):.1f} m")
    15.5 m, 1.1 m

    """
    sites = _sites(currents, power, standard, environment, duty_factor, ground_reflection)
    fields = sites[0].fields
    return _farthest(sites, Wires(fields), float(fields.radii.min())) * _SPARE


def boundary(
    currents: Current | Sequence[Current] | Solution,
    theta: ArrayLike,
    phi: ArrayLike,
    power: float | None = None,
    *,
    standard: str = "fcc",
    environment: str = "public",
    duty_factor: float = 1,
    ground_reflection: bool = False,
) -> Real:
    """Return the distance from the (first) loop's centre, toward (θ, φ), beyond which all complies.

    It is zero along a ray that complies all the way in. A ray ends where it meets a ground. Rays
    are searched in steps of 1/40 of the compliance distance, and where they pass closest to the
    first loop's wire. Over a ground the steps are also under a twelfth of a wavelength.

    >>> from loopkit import RingCurrent
    >>> ring = RingCurrent(radius=0.5, frequency=14e6, modes={0: 20})
    >>> boundary(ring, theta=[0, np.pi / 2], phi=0).round(2).tolist()
    [2.35, 1.78]
    """
    sites = _sites(currents, power, standard, environment, duty_factor, ground_reflection)
    fields, rays = sites[0].fields, orientation.spherical_basis(theta, phi)[0]
    slips.degrees(theta=theta, phi=phi)
    distance, steps, end, wires = _distance(sites), 40, np.inf, Wires(fields)
    if fields.grounded:
        steps = max(steps, int(2 * fields.k * distance) + 1)
        end = fields.centre[2] / np.maximum(-rays[..., 2], 1e-12)

    def exceeds(along: Floats) -> Real:
        points = fields.centre + np.minimum(along, end)[..., None] * rays
        inside = wires.distance(points.reshape(-1, 3)).reshape(points.shape[:-1]) < 0
        return inside | np.any([site.excess(points) > 1 for site in sites], axis=(0, -1))

    step, inner = distance / steps, np.full(rays.shape[:-1], -1.0)
    scan = np.broadcast_arrays(*fields.shapes[0].passing(rays), *(step * np.arange(steps + 1)))
    for some in chunks.slices(len(scan), 2**18 // max(inner.size, 1)):
        along = np.stack(scan[some])
        inner = np.maximum(inner, np.max(along, axis=0, where=exceeds(along), initial=-1.0))
    found, inner = inner >= 0, np.maximum(inner, 0)
    for _ in range(18):  # bisection
        step /= 2
        inner = np.where(exceeds(inner + step), inner + step, inner)
    return (np.minimum(inner + step, end) * found)[()]
