"""Where the book is published, and the links that follow from that."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass

SETTING = "LOOPKIT_SITE"
#: Colab and Binder open notebooks only from a repository, so the workflow pushes them to a branch.
BRANCH = "published-notebooks"
# The address goes into Python, HTML and a file for pip, and none of them acts on these characters.
_ADDRESS = re.compile(r"https?://[a-z\d]([a-z\d.-]*[a-z\d])?(:\d+)?(/[\w.~%/-]*)?", re.I | re.A)
_PAGES = re.compile(r"https?://([\w-]+)\.github\.io/(?:([\w.-]+)/)?", re.I)


@dataclass(frozen=True)
class Address:
    #: The front page's folder, with a closing slash. It is empty if the book is not published.
    site: str = ""
    #: ``OWNER/NAME`` on GitHub, if that is known.
    repository: str = ""

    @classmethod
    def read(cls, environment: Mapping[str, str]) -> "Address":
        """Read the setting. An address on github.io names its repository; Actions names any other.

        >>> Address.read({"LOOPKIT_SITE": "https://OWNER.github.io/NAME"})
        Address(site='https://OWNER.github.io/NAME/', repository='OWNER/NAME')
        """
        if not (typed := environment.get(SETTING, "").strip()):
            return cls()
        if not _ADDRESS.fullmatch(typed):
            raise ValueError(
                f"{SETTING} must be the address of the book's front page, such as "
                f"https://OWNER.github.io/NAME/, with no spaces, '?' or '#', got {typed!r}"
            )
        site = typed.removesuffix("/index.html").rstrip("/") + "/"
        if pages := _PAGES.match(site):
            return cls(site, f"{pages[1]}/{pages[2] or f'{pages[1]}.github.io'}")
        given = environment.get("GITHUB_REPOSITORY", "")
        return cls(site, given if re.fullmatch(r"[\w-]+/[\w.-]+", given) else "")

    def launchers(self, notebook: str) -> dict[str, str]:
        """Return the link that opens a notebook, named by its path in the book, on each service."""
        if not self.repository:
            return {}
        colab = f"https://colab.research.google.com/github/{self.repository}/blob/{BRANCH}"
        binder = f"https://mybinder.org/v2/gh/{self.repository}/{BRANCH}?urlpath=lab/tree"
        return {"Colab": f"{colab}/{notebook}", "Binder": f"{binder}/{notebook}"}


def configured() -> Address:
    """Return this build's address, or stop with one line that says what is wrong with it."""
    try:
        return Address.read(os.environ)
    except ValueError as error:
        raise SystemExit(str(error)) from None  # Jupyter Book would bury any other in a traceback
