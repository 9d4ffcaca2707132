"""A site on localhost, and a reader who has a new Python with only Jupyter in it."""

import contextlib
import functools
import os
import subprocess
import sys
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat

from tests.support import notebooks


class _Quiet(SimpleHTTPRequestHandler):
    def log_request(self, code="-", size="-"):
        self.server.asked.append((self.path, int(code)))

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def serving(folder):
    """Give a server of a folder, on a free port. Its `asked` lists each path, with the reply."""
    handler = functools.partial(_Quiet, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.asked = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


class Reader:
    def __init__(self, folder, *packages, pinned=True):
        self.folder, self.bin = folder, folder / ".venv/bin"
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
        self.environment["PATH"] = f"{self.bin}{os.pathsep}{os.environ['PATH']}"
        if pinned:  # so that a new release elsewhere cannot fail the test
            self.environment["PIP_CONSTRAINT"] = (notebooks.ROOT / "requirements.txt").as_uri()
        subprocess.run([sys.executable, "-m", "venv", folder / ".venv"], check=True)
        self.pip("install", *packages)

    def command(self, program, *arguments):
        return subprocess.run(
            [self.bin / program, *arguments],
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=900,
            check=False,
        )

    def pip(self, *arguments):
        done = self.command("python", "-m", "pip", *arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def packages(self):
        return dict(line.split("==") for line in self.pip("list", "--format=freeze").split())

    def run(self, path):
        """Run all the cells of a notebook, and return it."""
        done = self.command("jupyter-execute", "--inplace", "--timeout=600", path)
        if done.returncode:
            raise RuntimeError(done.stderr[-3000:])
        return nbformat.read(path, as_version=4)


def said(notebook):
    """What the first cell printed."""
    return "".join(output.text for output in notebook.cells[0].outputs)
