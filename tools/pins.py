"""Check that pip finds a wheel for every pin, on each supported system: ``make test-pins``.

Nothing is installed. pip's ``--platform`` chooses wheels for another system, but it still reads
markers for the system that it runs on, so they are applied here.
"""

import argparse
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[1]
_PATCH = ".9"  # since some pins refuse a Python's first few releases


@dataclass(frozen=True)
class System:
    #: ``platform.system()``, ``sys.platform``, ``os.name`` and ``platform.machine()`` there.
    name: str
    sys_platform: str
    os_name: str
    machine: str
    #: The wheels that it can use. pip adds those for an older macOS, but not for an older glibc.
    tags: tuple[str, ...]


def _linux(machine: str) -> System:
    tags = ["manylinux2014", *(f"manylinux_2_{minor}" for minor in range(5, 35))]
    return System("Linux", "linux", "posix", machine, tuple(f"{tag}_{machine}" for tag in tags))


SYSTEMS = [
    _linux("x86_64"),
    _linux("aarch64"),
    System("Darwin", "darwin", "posix", "arm64", ("macosx_14_0_arm64",)),
    System("Darwin", "darwin", "posix", "x86_64", ("macosx_14_0_x86_64",)),
    System("Windows", "win32", "nt", "AMD64", ("win_amd64",)),
]


def pythons() -> list[str]:
    """Return the versions of Python that the package claims."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [line.rpartition(" ")[2] for line in project["classifiers"] if "Python :: 3." in line]


def pins_for(pins: str, system: System, python: str) -> list[str]:
    """Return those lines of a requirements file that apply there, without their markers."""
    there = {
        "platform_system": system.name,
        "sys_platform": system.sys_platform,
        "os_name": system.os_name,
        "platform_machine": system.machine,
        "python_version": python,
        "python_full_version": python + _PATCH,
    }
    lines = (line.partition("#")[0].strip() for line in pins.splitlines())
    wanted = map(Requirement, filter(None, lines))
    return [f"{r.name}{r.specifier}" for r in wanted if not r.marker or r.marker.evaluate(there)]


def fault(pins: str, system: System, python: str) -> str:
    """Return why pip could not install the pins from wheels there, or nothing."""
    wanted = pins_for(pins, system, python)
    with tempfile.TemporaryDirectory() as unused:
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--quiet", "--no-deps"]
        command += ["--target", unused, "--only-binary", ":all:"]
        command += ["--python-version", python + _PATCH]
        command += [f"--platform={tag}" for tag in system.tags]
        done = subprocess.run([*command, *wanted], capture_output=True, text=True, check=False)
    why = done.stderr.strip().rpartition("\n")[2] if done.returncode else ""
    print(f"Python {python}, {system.name} {system.machine}: {why or f'{len(wanted)} wheels'}")
    return why


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pins", nargs="?", type=Path, default=ROOT / "requirements.txt")
    pins = parser.parse_args().pins.read_text("utf-8")
    with ThreadPoolExecutor(3) as pool:
        faults = list(pool.map(lambda case: fault(pins, *case), product(SYSTEMS, pythons())))
    if any(faults):
        sys.exit(f"{sum(map(bool, faults))} of {len(faults)} systems lack a wheel.")


if __name__ == "__main__":
    main()
