"""What must hold on every page, and the ways between pages."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from ..website import PAGES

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
    if page.locator(".math").count():
        page.wait_for_function("window.MathJax?.startup?.promise")
        page.evaluate(
            "MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)"
        )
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
    page.locator("#search-results").get_by_role(
        "link", name="Your own rule"
    ).first.click()
    expect(page.locator("article h1")).to_contain_text("Your own rule")


def test_the_theme_switch(visit):
    page = visit("chapters/index.html", color_scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.locator(".theme-switch-button:visible").click()
    expect(page.locator("html")).to_have_attribute("data-theme", "light")


@pytest.mark.parametrize("name", ["02-two-draws.ipynb", "references.md"])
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
