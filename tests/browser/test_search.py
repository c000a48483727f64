"""What the search finds and where its links land, from a server and from disk."""

import gzip
import json
import re
import runpy
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from ..website import PAGES, soup
from .test_pages import TYPESET

EXTENSIONS = Path(__file__).parents[2] / "chapters" / "_ext"
RAW_TEX = re.compile(r"\\[a-z(\[]|[_^]\{")
RESULTS = """() => [...document.querySelectorAll('ul.search > li')].map(item => ({
    link: item.querySelector('a').getAttribute('href'),
    title: item.querySelector('a').textContent,
    text: item.querySelector('p')?.textContent ?? '',
}))"""


def results(page):
    expect(page.locator(".search-summary")).to_contain_text("result")
    return page.evaluate(RESULTS)


def search(visit, query, **device):
    return results(visit(f"search.html?q={quote(query)}", **device))


def in_library(result):
    return result["link"].startswith("chapters/library.html")


@pytest.mark.parametrize(
    ("query", "fitting", "hit"),
    [
        ("2.248", "16-bounding", "2.248"),
        ("1.908", "what-is-known", "1.908"),
        ("7/3", "what-is-known", "7/3"),
        ("v(4)", "06-first-draw", "v(4)"),
        ("h_2", "05-second-draw", "h2"),
        ("sqrt(13)", "03-three-draws", "13"),
        ("Sogner", "references", "Sögner"),
        ("Theorem 16.3", "16-bounding", "Theorem 16.3"),
        ("exercise 9.2", "09-forgetting", "Exercise 9.2"),
        ("(6.8)", "06-first-draw", "v(4)"),
        ("exact_value", "library", "exact_value(n"),
        ("bracket", "library", "bracket(n"),
        ("second_draw()", "library", "second_draw("),
        ("proud player", "08-ranks-only", "proud player"),
    ],
)
def test_a_fitting_page_is_among_three_and_its_link_lands_on_the_hit(
    visit, query, fitting, hit
):
    first = [result["link"] for result in search(visit, query)[:3]]
    link = next(link for link in first if link.startswith(f"chapters/{fitting}"))
    page = visit(link, width=360)
    page.evaluate(TYPESET)
    found = page.locator(".found")
    expect(found).to_contain_text(hit)
    assert 40 < found.bounding_box()["y"] < 600


def test_a_hit_in_folded_code_is_shown_whatever_the_switch_says(visit):
    visit("chapters/02-two-draws.html").get_by_role("radio", name="none").check()
    [result] = [r for r in search(visit, "forgetting G_above") if "03-" in r["link"]]
    found = visit(result["link"]).locator("details.solution pre.found")
    expect(found).to_be_in_viewport()


def test_the_browser_counts_the_passages_as_the_index_does(visit, site):
    page = visit("search.html")
    selector = page.locator("[data-passages]").get_attribute("data-passages")
    count = """([html, selector]) => new DOMParser().parseFromString(html, 'text/html')
        .querySelectorAll(selector).length"""
    for name in PAGES:
        html = (site / name).read_text(encoding="utf-8")
        indexed = len(soup(site / name).select(selector))
        assert page.evaluate(count, [html, selector]) == indexed, name


@pytest.mark.parametrize("query", ["threshold", "memoryless rule", "value"])
def test_for_plain_words_the_chapters_come_first(visit, query):
    found = search(visit, query)
    assert not any(map(in_library, found[:2] + found[3:]))
    assert [r for r in found if not r["text"]] == []


def test_more_results_follow_and_take_the_focus(visit):
    page = visit("search.html?q=threshold")
    first = results(page)
    page.get_by_role("button", name="More results").press("Enter")
    expect(page.locator("ul.search > li > a").nth(len(first))).to_be_focused()
    assert results(page)[: len(first)] == first


@pytest.mark.parametrize("query", ["xyzzy", "constructor", "9.99", "<b>", "()"])
def test_a_search_that_finds_nothing(visit, query):
    assert search(visit, query) == []


def test_the_index_holds_no_raw_tex(site):
    texts = [
        json.loads(gzip.decompress(path.read_bytes()).removeprefix(b"pagefind_dcd"))
        for path in (site / "pagefind" / "fragment").iterdir()
    ]
    # Only sentences, since code may build a formula.
    prose = [a["text"] for t in texts for a in t["anchors"] if a["text"].endswith(".")]
    assert any("≤" in text for text in prose)
    assert list(filter(RAW_TEX.search, prose)) == []


@pytest.mark.parametrize(("query", "finds"), [("Gnedin", True), ("constructor", False)])
def test_search_from_disk(site, browser, query, finds):
    errors = []
    with browser.new_page() as page:
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda m: m.type == "error" and errors.append(m.text))
        page.goto(f"{(site / 'search.html').resolve().as_uri()}?q={query}")
        expect(page.locator(".search-summary")).not_to_be_empty()
        assert bool(page.evaluate(RESULTS)) == finds
    assert errors == []


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"x_{(2)} \le h_3(x_1, x_2)", "x₍₂₎ ≤ h₃(x₁, x₂)"),
        (r"\displaystyle \frac{5 - \sqrt{13}}{4}", "(5 - √13)/4"),
        (r"\tfrac12 x + \frac{1}{2 n}", "1/2 · x + 1/(2 n)"),
        (r"\bigl(\lambda + \Delta\bigr)^{s + 1} 10^{-9}", "(λ + Δ)^(s + 1) 10⁻⁹"),
        (r"\min\{a,\, b\} \text{ if } Z_\tau", "min(a, b) if Z_τ"),
        (r"\begin{cases} 1 \\ 2 \end{cases}", "…"),
        (r"\sqrt[3]{2}", "…"),
    ],
)
def test_formulas_as_plain_text(tex, text):
    assert runpy.run_path(EXTENSIONS / "plain_tex.py")["plain"](tex) == text
