"""What must hold on every page, and the ways between pages."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ..website import APPENDICES, PAGES, soup

TYPESET = (
    "window.MathJax?.startup.promise.then(() => document.fonts.ready).then(() => 0)"
)
UNFOLD = "document.querySelectorAll('article details').forEach(d => d.open = true)"
NOT_TYPESET = """() => [
    ...document.querySelectorAll('.math:not(:has(mjx-container))'),
    ...document.querySelectorAll('mjx-merror, [mathcolor=red]'),
    ...[...document.querySelectorAll('article :is(p, td, th)')].filter(element =>
        [...element.childNodes].some(n => n.nodeType === 3 && n.data.includes('$'))),
].map(element => element.textContent)"""
# A formula or a table is cut off if it reaches past any box that hides its overflow.
CUT_OFF = """() => [
    ...document.querySelectorAll('mjx-math, article table'),
].filter(item => {
    const { left, right } = item.getBoundingClientRect();
    for (let box = item.parentElement; box; box = box.parentElement) {
        if (getComputedStyle(box).overflowX === 'visible' && !box.matches('article'))
            continue;
        const edges = box.getBoundingClientRect();
        if (right > edges.right + 1 || left < edges.left - 1) return true;
    }
    return item.matches('table') && item.scrollWidth > item.clientWidth + 1;
}).map(item => item.parentElement.textContent.slice(0, 80))"""
WITHOUT_ALT_TEXT = """() => [...document.querySelectorAll('article img')]
    .filter(image => image.alt.split(' ').length < 5).map(image => image.src)"""
SIDEWAYS = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.mark.parametrize("name", PAGES)
def test_page(visit, name):
    page = visit(name)
    page.evaluate(TYPESET)
    page.evaluate(UNFOLD)
    assert page.evaluate(NOT_TYPESET) == []
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate(WITHOUT_ALT_TEXT) == []
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function(f"{SIDEWAYS} === 0", timeout=5000)


def test_the_root_leads_to_the_front_page(visit):
    expect(visit("").locator("article h1")).to_contain_text("step by step")


@pytest.mark.parametrize("width", [390, 1280])
def test_the_menu(visit, width):
    page = visit("chapters/index.html", width=width)
    link = page.locator(".bd-sidebar-primary").get_by_role("link", name="Ranks only")
    if width == 390:
        expect(link).not_to_be_in_viewport()
        page.locator(".primary-toggle:visible").first.click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("Ranks only")


@pytest.mark.parametrize("width", [390, 1280])
def test_search(visit, width):
    page = visit("chapters/01-the-game.html", width=width)
    page.locator(":is(.search-button, .search-button__button):visible").first.click()
    page.locator("input[type=search]:visible").fill("secretary")
    page.keyboard.press("Enter")
    page.locator("#search-results").get_by_role("link", name="Chapter 10").first.click()
    expect(page.locator("article h1")).to_contain_text("Your own rule")


def test_the_contents_drawer_closes_on_the_chosen_section(visit):
    page = visit("chapters/03-three-draws.html", width=360)
    drawer = page.locator(".bd-sidebar-secondary")
    page.locator(".secondary-toggle").click()
    drawer.get_by_role("link", name="Three cases").click()
    expect(drawer).not_to_be_in_viewport()
    expect(page.locator("#three-cases > h2")).to_be_in_viewport()


@pytest.mark.parametrize("missing", ["absent.html", "chapters/absent/page.html?a=b/c"])
def test_a_missing_page_finds_the_book_with_no_address_given(
    visit, site_with_no_address, address, missing
):
    page, not_found = visit("search.html"), site_with_no_address / "404.html"
    page.route("**/absent**", lambda r: r.fulfill(path=not_found), times=1)
    page.goto(address + missing)
    page.get_by_role("link", name="front page").click()
    expect(page.locator("article h1")).to_contain_text("Two draws")


def test_the_theme_switch(visit):
    page = visit("chapters/index.html", color_scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.locator(".theme-switch-button:visible").click()
    expect(page.locator("html")).to_have_attribute("data-theme", "light")


@pytest.mark.parametrize("name", ["02-two-draws.ipynb", "notation.md"])
@pytest.mark.parametrize("from_disk", [False, True])
def test_the_download_button_saves_the_source(tab, address, site, name, from_disk):
    page, start = tab(), f"{site.as_uri()}/" if from_disk else address
    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto(f"{start}chapters/{Path(name).stem}.html")
    page.get_by_role("button", name="Download this page").hover()
    with page.expect_download() as started:
        page.locator(".btn-download-source-button").click()
    assert started.value.suggested_filename == name
    offered = site / "_sources" / "chapters" / name
    assert started.value.path().read_bytes() == offered.read_bytes()
    assert page.context.pages == [page]
    page.mouse.move(0, 0)


@pytest.mark.parametrize("name", APPENDICES)
def test_a_page_offered_as_markdown_holds_what_the_page_shows(site, name):
    page = soup(site / f"chapters/{name}.html")
    shown = set(re.findall("[a-z]{4,}", page.article.get_text(" ")))
    for link in page.select(".btn-download-source-button"):
        offered = (site / "chapters" / link["href"]).read_text(encoding="utf-8")
        assert {word for word in shown if word not in offered} == set()


def test_the_exercises_are_offered_as_markdown(site):
    assert soup(site / "chapters/exercises.html").select(".btn-download-source-button")
