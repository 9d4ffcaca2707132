# @title Run this first. It installs loopkit, if that is missing.
def set_up(site: str) -> None:
    import importlib.metadata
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

    def install() -> str:
        """Return what the reader must do, if anything."""
        has = {
            name: found.version
            for name in ("pip", "numpy")
            for found in list(importlib.metadata.distributions(name=name))[:1]
        }
        python, make_one = sys.version_info[:2], "Make a Python for the book alone."
        if python < (3, 11):
            return "loopkit needs Python 3.11 or later, and this one is older."
        if "pip" not in has:
            return f"This Python has no pip. {make_one}"
        if has.get("numpy", "").startswith("1."):
            return f"loopkit needs numpy 2, which may break your other work. {make_one}"
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--prefer-binary"]
        pip += [f"numpy=={has['numpy']}"] if "numpy" in has else []  # leave it alone
        wheels = sorted(glob("loopkit-*-py3-none-any.whl"), key=os.path.getmtime)
        sources = {wheel: [f"./{wheel}[notebook]"] for wheel in wheels[-1:]}
        if site:
            sources[site] = ["--requirement", f"{site}/loopkit.txt"]
        for place, source in sources.items():
            print(f"Installing loopkit from {place}. This can take a minute or two.")
            done = subprocess.run(pip + source, capture_output=True, errors="replace")
            if done.returncode or "incompatible" in done.stderr:
                print(done.stderr[-2000:])
            if not done.returncode:
                importlib.invalidate_caches()
                return fault() and "Restart the kernel, and run this cell again."
        if wheels:
            return "pip says why above."
        for renamed in glob("loopkit-*-py3*.whl"):
            name = renamed.partition("-py3")[0] + "-py3-none-any.whl"
            return f"Rename {renamed} as {name}, and run this cell again."
        put = "pip says why above. If the site is out of reach, put" if site else "Put"
        return (
            f"{put} the wheel, loopkit's .whl file, beside this notebook (in Colab, "
            "upload it to Files), and run this cell again. The wheel comes with your "
            "assignment, and is in the download menu of the book. Do not install the "
            "bare name: on PyPI, loopkit is somebody else's package."
        )

    site = site.rstrip("/")
    page = f"{site}/chapters/running.html" if site else 'the page "Running the book"'
    if fault():
        if advice := install():
            raise RuntimeError(f"{fault()}.\n{advice}\nFor help, see {page}")
        print("loopkit is ready.")


set_up(site="")  # the address of the published book, if there is one
