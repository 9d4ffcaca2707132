"""Every page of the built book, in Chromium, on a desktop and on a phone."""

import os
import re
from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import notebooks
import pytest
from playwright.sync_api import expect

from tools import browser

pytestmark = pytest.mark.built

SITE = notebooks.ROOT / "_build/html"
PAGES = ["index", *re.findall(r"file: (\S+)", (notebooks.ROOT / "_toc.yml").read_text("utf-8"))]
WIDTHS = {"desktop": 1400, "phone": 375}

# The words on the page, less the code and the math.
PROSE = """() => {
    const copy = document.querySelector("article").cloneNode(true);
    const others = "pre, code, script, mjx-container, .sig, .slider-plot";
    copy.querySelectorAll(others).forEach(element => element.remove());
    return copy.textContent;
}"""
# The equations that are cut off at their start.
BEHEADED = """() => [...document.querySelectorAll("div.math")].filter(box => {
    const left = element => element.getBoundingClientRect().left;
    return [...box.querySelectorAll("mjx-math")].some(math => left(math) < left(box) - 1);
}).map(box => box.id || box.textContent)"""
RAW_MARKUP = re.compile(r"\$|\\[A-Za-z(\[]|\*\*|`|\]\(|\{\w+\}|<!--|\| ---")


@pytest.fixture(scope="module")
def chromium():
    if not browser.find():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with browser.launch() as running:
        yield running


@pytest.fixture
def visit(chromium):
    """Open a page. The test fails if it asks for anything outside, or missing, or throws."""
    faults, pages = [], []

    def route(request):
        if request.request.url.startswith("file:"):
            request.continue_()
        else:
            faults.append(f"outside request: {request.request.url}")
            request.abort()

    def thrown(error):
        if "THEBE_JS_URL" not in error.message:  # the theme declares it twice, to no effect
            faults.append(error.message)

    def open_page(name, device="desktop"):
        page = chromium.new_page(viewport={"width": WIDTHS[device], "height": 900})
        pages.append(page)
        page.route("**", route)
        page.on("requestfailed", lambda request: faults.append(f"missing: {request.url}"))
        page.on("pageerror", thrown)
        page.goto((SITE / f"{name}.html").as_uri())
        return page

    yield open_page
    found = list(faults)
    for page in pages:
        page.close()
    assert found == []


def broken(link):
    address = urlparse(link)
    target = Path(url2pathname(address.path))
    if address.scheme != "file":
        return False
    if not target.is_file():
        return True
    return bool(address.fragment) and f'id="{unquote(address.fragment)}"' not in target.read_text(
        "utf-8"
    )


@pytest.mark.parametrize("device", WIDTHS)
@pytest.mark.parametrize("name", PAGES)
def test_page(visit, name, device):
    page = visit(name, device)
    browser.unfold_and_settle(page)
    expect(page.locator(".slider-figure .slider-container")).to_have_count(
        page.locator(".slider-figure").count(), timeout=30_000
    )
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator(".math:not(:has(mjx-container))").count() == 0
    assert page.evaluate(BEHEADED) == []
    assert RAW_MARKUP.findall(page.evaluate(PROSE)) == []
    images = page.eval_on_selector_all(
        "article img", "all => all.map(i => [i.alt, i.naturalWidth])"
    )
    assert [alt for alt, width in images if not width or len(alt.split()) < 6] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= WIDTHS[device]
    links = set(page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)"))
    assert [link for link in links if broken(link)] == []


def test_the_phone_menu(visit):
    page = visit("index", "phone")
    link = page.locator(".bd-sidebar-primary a", has_text="The small loop")
    expect(link).not_to_be_in_viewport()
    page.locator("button.primary-toggle:visible").click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("The small loop")


def test_search(visit):
    page = visit("index")
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[name=q]:visible").fill("Brewster")
    page.keyboard.press("Enter")
    expect(page.locator("#search-results")).to_contain_text("Loops over ground")


def test_a_solution_unfolds(visit):
    solution = visit("chapters/01-monopole").locator("details.solution").first
    expect(solution.locator("p").first).to_be_hidden()
    solution.locator("summary").first.click()
    expect(solution.locator("p").first).to_be_visible()


def test_the_sliders_move_and_have_twins_in_print(visit):
    pages = [
        name for name in PAGES if "slider-figure" in (SITE / f"{name}.html").read_text("utf-8")
    ]
    assert len(pages) >= 6
    for name in pages:
        page = visit(name)
        figure = page.locator(".slider-figure").first
        curve = figure.locator("path.js-line").first
        before = curve.get_attribute("d")
        figure.locator(".slider-rail-touch-rect").click(position={"x": 8, "y": 8}, force=True)
        expect(curve).not_to_have_attribute("d", before)
        before = curve.get_attribute("d")
        figure.locator(".slider-plot").press("ArrowRight")
        expect(curve).not_to_have_attribute("d", before)
        expect(figure.locator("img")).to_be_hidden()
        page.emulate_media(media="print")
        expect(figure.locator("img")).to_be_visible()


@pytest.mark.parametrize("path", notebooks.CHAPTERS.values(), ids=lambda path: path.stem)
def test_a_chapter_downloads_with_its_figures(path):
    assert f"_sources/chapters/{path.name}" in (SITE / f"chapters/{path.stem}.html").read_text(
        "utf-8"
    )
    assert "image/png" in (SITE / "_sources/chapters" / path.name).read_text("utf-8")
