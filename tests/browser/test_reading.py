"""The book as mathematics: the code switch, the numbers, and formulas on a phone."""

import re

import pytest
from playwright.sync_api import expect

from ..website import NOTEBOOKS
from .test_pages import CUT_OFF, TYPESET, UNFOLD

SMALLEST_TYPE = """() => Math.min(...[...document.querySelectorAll('div.math mjx-math')]
    .map(formula => parseFloat(getComputedStyle(formula).fontSize)))"""
OFF_TARGET = """document.querySelector(':target').getBoundingClientRect().top
    - parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop)"""


@pytest.mark.parametrize("name", [*NOTEBOOKS[:7], "solution", "10-your-own-rule"])
def test_no_formula_or_table_of_the_core_is_cut_off_on_a_phone(visit, name):
    page = visit(f"chapters/{name}.html", width=360 if name[:2] == "10" else 390)
    page.evaluate(TYPESET)
    page.evaluate(UNFOLD)
    # Solutions are fitted a moment after they open.
    page.wait_for_function(f"({CUT_OFF})().length === 0", timeout=10_000)
    assert page.evaluate(SMALLEST_TYPE) >= 11.9


def test_one_switch_closes_or_opens_all_the_code(visit):
    page = visit("chapters/02-two-draws.html")
    page.evaluate("document.querySelectorAll('.solution').forEach(d => d.open = true)")
    code, formulas = (
        page.locator(".cell_input:visible"),
        page.locator("div.math:visible"),
    )
    cells, shown = page.locator(".cell_input").count(), formulas.count()
    usual = "".join(code.all_inner_texts())
    assert "sp.Integral" in usual
    assert not any(word in usual for word in ("import", "plt.", "show."))

    page.get_by_role("radio", name="all", exact=True).check()
    expect(code).to_have_count(cells)
    page.get_by_role("radio", name="all", exact=True).press("ArrowLeft")
    assert "".join(code.all_inner_texts()) == usual
    page.get_by_role("radio", name="none").check()
    expect(code).to_have_count(0)
    expect(formulas).to_have_count(shown)

    visit("chapters/03-three-draws.html")
    expect(page.get_by_role("radio", name="none")).to_be_checked()
    expect(code).to_have_count(0)


def test_one_cell_opens_by_itself(visit):
    cell = visit("chapters/02-two-draws.html").locator("details.code").first
    expect(cell.locator("pre")).to_be_hidden()
    cell.locator("summary").click()
    expect(cell.locator("pre")).to_contain_text("import sympy")


@pytest.mark.parametrize("width", [390, 1280])
@pytest.mark.parametrize(
    ("label", "thing"),
    [
        ("lemma-raising-a-past-value", ".statement:has-text('Raising one past value')"),
        ("equation-g2-of-four", "#equation-g2-of-four + .numbered"),
        ("figure-five-regions", "img[alt*='histories cut into five regions']"),
    ],
)
def test_a_link_lands_on_the_thing_itself(visit, width, label, thing):
    page = visit("chapters/05-second-draw.html", width=width)
    page.locator(f"article a[href$='#{label}']").first.click()
    page.wait_for_url(re.compile("#"))
    page.wait_for_load_state()
    page.evaluate(TYPESET)
    expect(page.locator(thing)).to_be_in_viewport(ratio=0.8)
    page.wait_for_function(f"Math.abs({OFF_TARGET}) < 2", timeout=5000)


def test_a_scroll_is_over_at_once(visit):
    # One still under way would carry the page past a link's target, now and then.
    page = visit("chapters/02-two-draws.html")
    assert page.evaluate("scrollTo(0, 1000), scrollY") == 1000


def test_a_reload_keeps_the_readers_place(visit):
    page = visit("chapters/02-two-draws.html#figure-two-draw-costs")
    page.evaluate(TYPESET)
    page.wait_for_function(f"Math.abs({OFF_TARGET}) < 2", timeout=5000)
    page.evaluate("document.querySelector('details.solution').scrollIntoView()")
    page.reload()
    page.evaluate(TYPESET)
    expect(page.locator("details.solution").first).to_be_in_viewport()


@pytest.mark.parametrize("slow", ["_images|tex-chtml", "formulas.js"])
def test_late_files_leave_the_reader_in_place(visit, address, slow):
    page, waiting = visit("search.html", width=360), []
    late = re.compile(slow)
    page.route(late, lambda route: waiting.append(route))
    page.goto(
        f"{address}chapters/03-three-draws.html#the-two-costs", wait_until="commit"
    )
    page.wait_for_function("typeof keepingPlace === 'function'")
    heading = page.locator("#three-cases > h2")
    expect(page.locator("#the-two-costs > h2")).to_be_in_viewport()
    heading.evaluate("heading => heading.scrollIntoView()")
    before = heading.bounding_box()["y"]
    page.unroute(late)  # This lets the waiting requests go.
    page.wait_for_load_state()
    page.evaluate(TYPESET)
    assert waiting
    assert heading.bounding_box()["y"] == pytest.approx(before, abs=3)


@pytest.mark.parametrize("from_memory", [False, True])
def test_after_back_the_page_and_the_switch_agree(visit, from_memory):
    page = visit("chapters/02-two-draws.html")
    page.get_by_role("radio", name="all", exact=True).check()
    if from_memory:  # Playwright turns that cache off, so act its part.
        page.evaluate(
            "localStorage.code = 'none'; dispatchEvent(new Event('pageshow'))"
        )
    else:
        visit("chapters/03-three-draws.html").get_by_role("radio", name="none").check()
        page.go_back()
    expect(page.get_by_role("radio", name="none")).to_be_checked()
    expect(page.locator(".cell_input:visible")).to_have_count(0)


@pytest.mark.parametrize(("width", "height"), [(360, 640), (1280, 720)])
def test_the_first_screen_leads_to_chapter_1(visit, width, height):
    page = visit("chapters/index.html")
    page.set_viewport_size({"width": width, "height": height})
    page.evaluate(TYPESET)
    start = page.get_by_role("link", name="Start here")
    expect(start).to_be_in_viewport(ratio=1)
    start.click()
    expect(page.locator("article h1")).to_contain_text("1. The game")
