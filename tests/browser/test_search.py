"""What the search finds and where its links land, from a server and from disk."""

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
        ("2.294", "16-bounding", "2.294"),
        ("1.908", "what-is-known", "1.908"),
        ("7/3", "what-is-known", "7/3"),
        ("v(4)", "06-first-draw", "v(4)"),
        ("h_2", "05-second-draw", "h2"),
        ("sqrt(13)", "03-three-draws", "13"),
        ("Sogner", "references", "Sögner"),
        ("Theorem 16.4", "16-bounding", "Theorem 16.4"),
        ("exercise 9.2", "09-forgetting", "Exercise 9.2"),
        ("(6.8)", "06-first-draw", "v(4)"),
        ("exact_value", "library", "exact_value(n"),
        ("bracket", "library", "bracket(n"),
        ("second_draw()", "library", "second_draw("),
        ("proud player", "08-ranks-only", "proud player"),
        ("robbins_lib.exact_value", "library", "exact_value(n"),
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


@pytest.mark.parametrize(
    ("query", "chapter", "words"),
    [
        ("martingale", "13-the-limit", "is called a martingale"),
        ("regret", "01-the-game", "define the regret"),
        ("walls", "05-second-draw", "A wall is a line"),
        ("dynamic programming", "01-the-game", "dynamic programming"),
        ("house selling", "01-the-game", "house-selling problem"),
        ("v(10)", "12-more-draws", "1.7913"),
        ("v(8)", "12-more-draws", "1.72437"),
        ("v(4)", "06-first-draw", "v(4) ≈ 1.493"),
        ("Figure 7.1", "07-checking", "Figure 7.1."),
    ],
)
def test_a_term_leads_first_to_where_it_is_explained(visit, query, chapter, words):
    first = search(visit, query)[0]
    assert first["link"].startswith(f"chapters/{chapter}")
    assert words in first["text"]


@pytest.mark.slow
def test_each_standard_term_leads_first_to_where_notation_says(visit, site):
    rows = soup(site / "chapters" / "notation.html").select("#words tbody tr")
    assert rows
    for row in rows:
        page = row.a["href"].partition("#")[0]
        for term in row("td")[1].get_text().split(","):
            assert search(visit, term)[0]["link"].startswith(f"chapters/{page}"), term


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("treshold", "threshold"),
        ("Robins problem", "robbins problem"),
        ("lower buond", "lower bound"),
        ("profet", "prophet"),
        ("martingail", "martingale"),
        ("semiconc", "semiconcave"),
        ("closedform", "closed form"),
        ("memory-less", "memoryless"),
        ("break points", "breakpoints"),
    ],
)
def test_a_slip_is_mended_and_the_page_says_so(visit, typed, meant):
    expected = search(visit, meant)
    page = visit(f"search.html?q={quote(typed)}")
    assert results(page) == expected != []
    summary = f"for “{meant}”, the nearest in the book to “{typed}”."
    expect(page.locator(".search-summary")).to_contain_text(summary)


@pytest.mark.parametrize(
    ("clean", "ways"),
    [
        (
            "closed form",
            ["closed-form", "closed\N{EN DASH}form", "“Closed  FORM”", "closed—form?"],
        ),
        ("martingale", ["What is a martingale?", "'martingales'", "martingale."]),
        (
            "Robbins problem",
            ["Robbins' problem", "Robbins\u2019s problem", "Robbin's problem"],
        ),
        ("Gröbner", ["grobner", "Gro\N{COMBINING DIAERESIS}bner"]),
        ("v(10)", ["V (10)", "v( 10 )", "v10", "$v_{10}$"]),
        ("geometric programme", ["geometric program"]),
        ("minimise", ["minimize"]),
        ("neighbours", ["neighbors"]),
        ("1,000", ["1000"]),
        ("centre", ["center"]),
    ],
)
def test_a_query_as_typed_finds_what_a_clean_one_does(visit, clean, ways):
    expected = search(visit, clean)
    assert expected
    for typed in ways:
        page = visit(f"search.html?q={quote(typed)}")
        assert results(page) == expected, typed
        expect(page.locator(".search-summary")).not_to_contain_text("nearest")


def test_only_whole_words_of_the_query_are_marked(visit):
    page = visit("search.html?q=R Robins' problem")
    results(page)
    marked = {word.lower() for word in page.locator("mark").all_text_contents()}
    assert {"robbins", "problem"} <= marked <= {"robbins", "problem", "problems"}


def test_the_query_stays_text(visit):
    query = "<i>treshold</i>"
    page = visit(f"search.html?q={quote(query)}")
    expect(page.locator(".search-summary")).to_contain_text(f"“{query}”")
    expect(page.locator("#search-results i")).to_have_count(0)
    expect(page.locator(".bd-search-container input")).to_have_value(query)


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


@pytest.mark.parametrize(
    "query", ["xyzzy", "asdfgh", "banana", "rule qwerty", "9.99", "R", "<b>", "()"]
)
def test_a_search_that_finds_nothing(visit, query):
    assert search(visit, query) == []


def test_the_index_holds_no_raw_tex(site):
    script = (site / "search-entries.js").read_text(encoding="utf-8")
    entries = json.loads(script.removeprefix("const ENTRIES = ").removesuffix(";\n"))
    texts = [passage["text"] for entry in entries for passage in entry["passages"]]
    # Only sentences, since code may build a formula.
    prose = [text for text in texts if text.endswith(".")]
    assert any("≤" in text for text in prose)
    assert list(filter(RAW_TEX.search, prose)) == []


@pytest.mark.parametrize("query", ["treshold", "2.294"])
def test_from_disk_the_search_finds_the_same(visit, site, browser, query):
    with browser.new_page() as page:
        page.goto(f"{(site / 'search.html').resolve().as_uri()}?q={query}")
        assert results(page) == search(visit, query) != []


def test_the_page_says_when_the_index_does_not_load(browser, address):
    with browser.new_page() as page:
        page.route("**/search-entries.js", lambda route: route.abort())
        page.goto(f"{address}search.html?q=rule")
        expect(page.locator(".search-summary")).to_contain_text("could not load")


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
