"""Print the single-page build to ``_build/loop-antennas.pdf``: the second half of ``make pdf``."""

import sys
from pathlib import Path

from tools import browser

BUILD = Path(__file__).resolve().parents[1] / "_build"
FOOTER = '<div style="font-size: 8pt; margin: auto"><span class="pageNumber"></span></div>'


def main() -> None:
    if not browser.find():
        sys.exit("The PDF needs Chromium or Chrome: put it on the PATH, or name it in CHROMIUM.")
    if "--check" in sys.argv:
        return
    with browser.launch() as chromium:
        page = chromium.new_page()
        page.set_default_timeout(180_000)
        page.goto((BUILD / "singlehtml/index.html").as_uri())
        browser.unfold_and_settle(page)
        page.pdf(
            path=BUILD / "loop-antennas.pdf",
            format="A4",
            scale=0.8,
            margin={"top": "18mm", "bottom": "18mm", "left": "16mm", "right": "16mm"},
            print_background=True,
            display_header_footer=True,
            header_template="<span></span>",
            footer_template=FOOTER,
            outline=True,
            tagged=True,
        )
    print("Open _build/loop-antennas.pdf")


if __name__ == "__main__":
    main()
