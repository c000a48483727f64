"""The site by keyboard and screen reader, against WCAG 2.2 at level AA."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ..website import PAGES
from .test_pages import TYPESET, UNFOLD

LEVEL_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
# The theme gives wide code its tab stop a moment after the page has changed.
SETTLED = """() => [...document.querySelectorAll('article pre')]
    .every(code => code.scrollWidth <= code.clientWidth || code.tabIndex === 0)"""
UNSEEN_FOCUS = """() => {
    const element = document.activeElement, style = getComputedStyle(element);
    const { x, y, width, height } = element.getClientRects()[0];
    const over = document.elementFromPoint(x + width / 2, y + height / 2);
    const marked = style.outlineStyle !== 'none' || style.boxShadow !== 'none';
    const seen = marked && style.opacity !== '0' && element.contains(over);
    if (element === document.body) return null;
    return seen ? '' : element.outerHTML.slice(0, 99);
}"""
FORMULAS = """[...document.querySelectorAll('mjx-container')]
    .filter(formula => formula.offsetWidth).length"""


def faults(page, rules):
    options = {"runOnly": rules, "preload": False, "resultTypes": ["violations"]}
    found = Axe().run(page, options=options).response["violations"]
    return [(fault["id"], node["html"]) for fault in found for node in fault["nodes"]]


@pytest.mark.parametrize("name", [*PAGES, "search.html?q=rule", "404.html"])
def test_axe_finds_no_fault_in_either_theme(visit, name):
    for width, theme in [(1280, "light"), (360, "dark")]:
        page = visit(name, width=width, color_scheme=theme)
        page.evaluate(TYPESET)
        if "?q=" in name:
            page.wait_for_selector("ul.search")
        page.evaluate(f"{UNFOLD}; dispatchEvent(new Event('resize'))")
        page.wait_for_function(SETTLED)
        assert faults(page, LEVEL_AA) == [], theme


@pytest.mark.parametrize("width", [360, 1280])
def test_every_tab_stop_is_seen_and_none_is_an_inline_formula(visit, width):
    page = visit("chapters/02-two-draws.html", width=width)
    page.evaluate(TYPESET)
    page.add_style_tag(content="* { transition: none !important; }")
    assert page.locator("mjx-container[tabindex='0']").count() == 0
    stops = []
    while None not in stops:
        page.keyboard.press("Tab")
        stops.append(page.evaluate(UNSEEN_FOCUS))
    assert len(stops) > 30
    assert list(filter(None, stops)) == []


def test_the_focus_stays_on_a_copy_button(visit):
    button = visit("chapters/reproducing.html").locator(".copybtn").first
    button.press("Enter")
    expect(button).to_be_focused()


def test_a_code_toggle_is_big_enough_to_tap(visit):
    page = visit("chapters/02-two-draws.html", width=360)
    box = page.locator("details.code > summary").first.bounding_box()
    assert min(box["width"], box["height"]) >= 24


@pytest.mark.parametrize(
    ("setting", "choice"),
    [("explorer", True), ("collapsible", True), ("renderer", "SVG")],
)
def test_no_choice_in_mathjaxs_menu_loses_the_formulas(visit, setting, choice):
    page = visit("chapters/02-two-draws.html")
    page.evaluate(TYPESET)
    count = page.evaluate(FORMULAS)
    page.evaluate(
        """([setting, choice]) => {
            document.querySelector('mjx-container').id = 'before';
            MathJax.startup.document.menu.menu.pool.lookup(setting).setValue(choice);
        }""",
        [setting, choice],
    )
    page.wait_for_function(f"!window.before && {FORMULAS} === {count}", timeout=20_000)
    page.reload()
    page.wait_for_function(f"{FORMULAS} === {count}", timeout=20_000)


def test_from_disk_speech_is_not_offered_and_a_stored_choice_is_harmless(site, browser):
    with browser.new_page() as page:
        page.goto((site / "chapters/02-two-draws.html").resolve().as_uri())
        page.evaluate("""localStorage['MathJax-Menu-Settings'] = '{"explorer":true}'""")
        page.reload()
        page.locator("mjx-container").first.click(button="right", timeout=20_000)
        expect(page.get_by_text("Show Math As")).to_be_visible()
        expect(page.get_by_text("Accessibility")).to_be_hidden()
