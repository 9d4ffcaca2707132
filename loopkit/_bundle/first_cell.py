# @title Run this first. It installs loopkit, if that is missing.
def set_up(site: str) -> None:
    import importlib
    import os
    import subprocess
    import sys
    from glob import glob

    def fault() -> str:
        try:
            importlib.import_module("loopkit.book")
        except ImportError as error:
            for name in [n for n in sys.modules if n.split(".")[0] == "loopkit"]:
                del sys.modules[name]  # it may be PyPI's package of the same name
            return str(error)
        return ""

    if not (why := fault()):
        return
    advice = """Put its wheel, loopkit-...-py3-none-any.whl, beside this notebook
(in Colab, upload it to Files), and run this cell again. The wheel comes with your
assignment, and is in the download menu of the book. Do not install the bare name:
on PyPI, loopkit is somebody else's package."""
    wheels = sorted(glob("loopkit-*-py3-none-any.whl"), key=os.path.getmtime)
    sources = {wheel: [f"./{wheel}[notebook]"] for wheel in wheels[-1:]}
    if site:
        sources[site] = ["--requirement", site.rstrip("/") + "/loopkit.txt"]
    for place, source in sources.items():
        print(f"Installing loopkit from {place}. This can take a minute or two.")
        command = [sys.executable, "-m", "pip", "install", "--quiet", "--prefer-binary"]
        pip = subprocess.run(command + source, capture_output=True, errors="replace")
        importlib.invalidate_caches()
        if not (why := fault()):
            print("loopkit is ready.")
            return
        print(pip.stderr[-2000:])
        if not pip.returncode:
            advice = "Restart the kernel, and run this cell again."
        elif wheels:
            advice = "pip says why above."
    more = 'See "Running the book" for help.'
    raise RuntimeError(f"loopkit could not be loaded ({why}).\n{advice}\n{more}")


set_up(site="")  # the address of the published book, if there is one
