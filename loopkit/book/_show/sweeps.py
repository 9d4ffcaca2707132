"""The sweeps of real loops that come with the book."""

from pathlib import Path

from loopkit._util import checks

_FOLDER = Path(__file__).parents[1] / "sweeps"


def sweep_file(name: str) -> Path:
    """Return the path of a Touchstone file of a real loop, for `loopkit.measure.read_sweep`.

    `name` is ``"hb9bpo_14MHz"``, ``"hb9bpo_21MHz"`` or ``"baby_7MHz"``. Each holds about 30 rows,
    transcribed from a sweep of 20 000 points that was calibrated at the feed. They come from
    github.com/petermaerki/magloop_field, © Hans Märki, under the MIT licence that lies beside them.
    """
    names = sorted(path.stem for path in _FOLDER.glob("*.s1p"))
    return _FOLDER / f"{checks.choice('name', name, names)}.s1p"
