"""What must hold on every page, and the ways between pages."""

import json
import os
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urldefrag

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

CHAPTERS = Path(__file__).parents[2] / "chapters"
NOTEBOOKS = sorted(path.stem for path in CHAPTERS.glob("*.ipynb"))
APPENDICES = sorted(path.stem for path in CHAPTERS.glob("*.md"))
PAGES = [
    *(f"chapters/{name}.html" for name in NOTEBOOKS + APPENDICES),
    "search.html",
]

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


@cache
def soup(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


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


def test_internal_links_lead_somewhere(site):
    pages = {(site / name).resolve(): soup(site / name) for name in PAGES}
    ids = {path: {tag["id"] for tag in page(id=True)} for path, page in pages.items()}
    broken = []
    for path, page in pages.items():
        for link in page("a", href=True):
            if link["href"].startswith(("https://", "http://")):
                continue
            file, fragment = map(unquote, urldefrag(link["href"]))
            target = (path.parent / file).resolve() if file else path
            inside = target.is_relative_to(site.resolve()) and target.is_file()
            if not inside or (fragment and fragment not in ids.get(target, ())):
                broken.append(f"{path.name}: {link['href']}")
    assert broken == []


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


def offered_notebook(site, name):
    [link] = soup(site / f"chapters/{name}.html").select(".btn-download-source-button")
    return json.loads((site / "chapters" / link["href"]).read_bytes())


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_notebook_is_offered_and_says_how_to_install_the_library(site, name):
    offered = offered_notebook(site, name)
    source = json.loads((CHAPTERS / f"{name}.ipynb").read_bytes())
    note, _ = offered["cells"].pop(1), source["cells"].pop(1)
    assert offered == source
    assert "is not on PyPI" in note["source"][0]
    assert "PyPI" not in soup(site / f"chapters/{name}.html").text


def outside_buttons(page):
    links = soup(page).select(".bd-header-article a[href^=http]")
    return {link["href"] for link in links}


@pytest.mark.skipif(bool(os.environ.get("BOOK_REPOSITORY")), reason="it has an address")
def test_no_address_is_invented(site):
    assert outside_buttons(site / "chapters/02-two-draws.html") == set()


def test_a_known_address_brings_source_and_launch_buttons(build):
    repository, notebook = (
        "https://github.com/OWNER/NAME",
        "chapters/02-two-draws.ipynb",
    )
    site = build(
        only="02-two-draws", BOOK_REPOSITORY=f"{repository}.git", BOOK_BRANCH=""
    )
    assert outside_buttons(site / "chapters/02-two-draws.html") == {
        repository,
        f"{repository}/blob/main/{notebook}?plain=1",
        f"https://mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/{notebook}",
    }
    [note] = offered_notebook(site, "02-two-draws")["cells"][1]["source"]
    assert f"`%pip install git+{repository}@main`" in note


def test_a_bad_address_stops_the_build(build):
    with pytest.raises(RuntimeError, match="BOOK_REPOSITORY must look like"):
        build(only="02-two-draws", BOOK_REPOSITORY="OWNER/NAME")
