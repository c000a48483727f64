"""The reader keeps their place: after Back or a reload, and around the menus.

Playwright turns the back/forward cache off, so Back loads the page again.
"""

import pytest
from playwright.sync_api import expect

from .test_interactives import FRONT, PAGES, numbers
from .test_pages import TYPESET

CHAPTER, ELSEWHERE = "chapters/04-third-draw.html", "chapters/references.html"
OPEN_FOLDS = "[...document.querySelectorAll('article details')].map(fold => fold.open)"
NEXT_FRAME = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


@pytest.fixture(params=["back", "reload"])
def come_back(request, address):
    def leave_and_return(page):
        if request.param == "back":
            page.goto(address + ELSEWHERE)
            page.go_back()
        else:
            page.reload()
        page.evaluate(TYPESET)

    return leave_and_return


def height_on_screen(element):
    element.page.evaluate(NEXT_FRAME)
    return element.bounding_box()["y"]


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


@pytest.mark.parametrize("name", [CHAPTER, f"{CHAPTER}#five-cases", "notices.html"])
def test_the_folds_and_the_place_are_as_they_were_left(visit, come_back, name):
    page = visit(name, width=360)
    page.evaluate(TYPESET)
    folds = page.locator("article details")
    folds.evaluate_all("all => all.forEach((fold, k) => fold.open = k % 3 > 0)")
    reading = page.locator("article details:not(.code)").nth(1)
    reading.evaluate("fold => { fold.open = true; fold.scrollIntoView(); }")
    left_at, left_open = height_on_screen(reading), page.evaluate(OPEN_FOLDS)
    come_back(page)
    assert page.evaluate(OPEN_FOLDS) == left_open
    assert height_on_screen(reading) == pytest.approx(left_at, abs=3)


def test_a_new_visit_finds_the_solutions_folded(visit):
    visit(CHAPTER).locator(".solution > summary").first.click()
    visit(ELSEWHERE)
    expect(visit(CHAPTER).locator(".solution[open]")).to_have_count(0)


def test_a_later_choice_of_code_leaves_the_solutions_open(visit):
    visit(CHAPTER).locator(".solution > summary").first.click()
    page = visit("chapters/02-two-draws.html")
    page.get_by_role("radio", name="all", exact=True).check()
    page.go_back()
    expect(page.locator(".solution[open]")).to_have_count(1)
    expect(page.locator("details.code:not([open])")).to_have_count(0)


@pytest.mark.parametrize("moves", [["Keep"], ["Keep", "Play again", "Pass"]])
def test_the_game_goes_on_with_its_score(visit, come_back, moves):
    page = visit(FRONT)
    page.get_by_role("radio", name="5 draws").check()
    for move in moves:
        button(page, move).click()
    left = page.locator(".play").aria_snapshot()
    come_back(page)
    assert page.locator(".play").aria_snapshot() == left


def test_a_game_from_the_browsers_memory_has_the_latest_score(visit):
    page = visit(FRONT)
    button(page, "Keep").click()
    later = page.evaluate("({ ...sessionStorage })")
    button(page, "Reset the score").click()
    # Act the cache's part: the page returns as it was, after games on another visit.
    page.evaluate("later => { Object.assign(sessionStorage, later); }", later)
    page.evaluate("dispatchEvent(new Event('pageshow'))")
    expect(page.locator(".score")).to_contain_text("After 1 game ")


@pytest.mark.parametrize("name", PAGES[1:])
def test_the_sliders_and_their_answer_stay(visit, come_back, name):
    page = visit(name)
    for slider, to in zip(page.get_by_role("slider").all(), "97", strict=False):
        slider.fill(f"0.{to}")
    left = page.locator(".play").aria_snapshot()
    come_back(page)
    assert page.locator(".play").aria_snapshot() == left
    assert numbers(page.locator(".slider").first) == [0.9]


@pytest.mark.parametrize("closing", ["tap", "Escape"])
@pytest.mark.parametrize("side", ["primary", "secondary"])
def test_a_menu_opens_and_closes_without_moving_the_page(visit, side, closing):
    page = visit(CHAPTER, width=360)
    page.evaluate(TYPESET)
    page.evaluate("scrollTo(0, 3000)")
    toggle, menu = page.locator(f".{side}-toggle"), page.locator(f".bd-sidebar-{side}")
    toggle.dispatch_event("click")  # Playwright's own click would scroll to it.
    expect(menu).to_be_in_viewport(ratio=0.9)
    menu.get_by_role("link").first.focus()
    if closing == "tap":
        page.mouse.click(355 if side == "primary" else 5, 400)
    else:
        page.keyboard.press("Escape")
    expect(menu).not_to_be_in_viewport()
    assert page.evaluate("scrollY") == 3000


@pytest.mark.parametrize("width", [360, 1280])
def test_the_focus_on_a_button_of_the_header_does_not_move_the_page(visit, width):
    page = visit(CHAPTER, width=width)
    page.evaluate(TYPESET)
    page.evaluate("scrollTo(0, 3000)")
    for control in page.locator(".bd-header-article :is(a, button):visible").all():
        control.focus()
        assert page.evaluate("scrollY") == 3000


def test_a_link_to_an_interactive_lands_on_its_top(visit):
    page = visit("chapters/04-third-draw.html#figure-try-the-map", width=360)
    page.evaluate(TYPESET)
    expect(page.locator(".play .map")).to_be_in_viewport(ratio=1)
