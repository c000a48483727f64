"""The figures: vector drawings, which can be saved, read on a phone, and enlarged."""

import re

import pytest
from playwright.sync_api import expect

from ..website import build, copy_book, soup
from .test_pages import TYPESET

# Matplotlib measures an SVG in points, a browser's natural size is in pixels, and the
# smallest label is 9 points.
LABEL_PIXELS = """image => image.decode()
    .then(() => 9 * 4 / 3 * image.width / image.naturalWidth)"""


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    """Only a build that runs its notebooks has the drawings."""
    book = copy_book(tmp_path_factory.mktemp("drawn"), only="03-three-draws", run=True)
    return build(book) / "chapters" / "03-three-draws.html"


def test_every_figure_can_be_saved_as_a_drawing_with_no_pixels(drawn):
    page = soup(drawn)
    links = page.select(".figure-tools a[download]")
    assert len(links) == 2 * len(page.select("article img")) > 0
    for link in links:
        content = (drawn.parent / link["href"]).read_bytes()
        assert re.match(rb"%PDF|<\?xml", content)
        assert not re.search(rb"<image|/Subtype /Image", content)


@pytest.mark.parametrize(("width", "is_stacked"), [(360, True), (1280, False)])
def test_panels_stack_on_a_phone_and_stay_legible(tab, drawn, width, is_stacked):
    page = tab()
    page.set_viewport_size({"width": width, "height": 900})
    page.goto(drawn.as_uri())
    image = page.locator("article picture img").first
    room = image.bounding_box()
    image.scroll_into_view_if_needed()
    assert image.evaluate(LABEL_PIXELS) > 10
    assert image.evaluate("image => image.currentSrc").endswith(".svg")
    shape = image.evaluate("image => image.naturalWidth / image.naturalHeight")
    assert room["width"] / room["height"] == pytest.approx(shape, rel=0.02)
    assert (shape < 1) == is_stacked


def test_a_figure_opens_large_on_a_tap(visit):
    page = visit("chapters/02-two-draws.html", width=360, has_touch=True)
    page.evaluate(TYPESET)
    page.locator("article picture").first.tap()
    place, dialog = page.evaluate("scrollY"), page.get_by_role("dialog")
    assert dialog.get_by_role("img").bounding_box()["width"] > 500
    dialog.get_by_role("button", name="Close").tap()
    expect(dialog).to_be_hidden()
    assert page.evaluate("scrollY") == place


def test_an_enlarged_figure_holds_the_focus_and_gives_it_back(visit):
    page = visit("chapters/02-two-draws.html")
    opener = page.get_by_role("button", name="enlarge").nth(1)
    opener.press("Enter")
    alt_text = page.locator("article img").nth(1).get_attribute("alt")
    expect(page.get_by_role("dialog").get_by_alt_text(alt_text)).to_be_visible()
    for key in ["ArrowRight", *["Tab"] * 5, *["Shift+Tab"] * 5]:
        page.keyboard.press(key)
        # Between its last stop and its first, the focus visits the browser's own bar.
        assert page.evaluate("document.activeElement.matches('body, dialog *')")
    page.keyboard.press("Escape")
    expect(opener).to_be_focused()
