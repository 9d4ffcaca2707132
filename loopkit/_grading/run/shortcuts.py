"""Sparing nbgrader work that it would do again for every notebook. No result depends on these.

It has no settings for them, so a worker replaces four of the names that it uses.
"""

import functools
import sys
from pathlib import Path
from typing import Any

import jinja2
import jsonschema  # type: ignore[import-untyped]
from jinja2.bccache import Bucket
from jupyter_client.manager import AsyncKernelManager
from nbconvert.exporters import templateexporter
from nbgrader import api
from nbgrader.nbgraderformat import common
from nbgrader.preprocessors import execute


def take() -> None:
    execute.AsyncKernelManager = _Kernels
    caching = functools.partial(jinja2.Environment, bytecode_cache=_Compiled())
    templateexporter.Environment = caching  # type: ignore[attr-defined, assignment]
    common.jsonschema = _Schemas()
    api.create_engine = functools.lru_cache(2)(api.create_engine)  # it keeps its compiled queries


class _Kernels(AsyncKernelManager):
    """Starts `kernel.py` in place of this Python's usual kernel, and any other kind as it is."""

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        command = super().format_kernel_cmd(extra_arguments)
        if command[:3] == [sys.executable, "-m", "ipykernel_launcher"]:
            command[1:3] = [str(Path(__file__).with_name("kernel.py"))]
        return command


class _Compiled(jinja2.BytecodeCache):
    """The feedback's templates, each compiled once."""

    def __init__(self) -> None:
        self._code: dict[tuple[str, str], Any] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key, bucket.checksum] = bucket.code


class _Schemas:
    """Validates a cell's metadata, without validating nbgrader's own schema each time too."""

    @staticmethod
    def validate(metadata: Any, schema: Any) -> None:
        if not jsonschema.validators.validator_for(schema)(schema).is_valid(metadata):
            jsonschema.validate(metadata, schema)
