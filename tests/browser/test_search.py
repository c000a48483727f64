"""The order and the text of search results, from a server and from disk."""

import re
import runpy
from pathlib import Path

import pytest
from playwright.sync_api import expect

EXTENSIONS = Path(__file__).parents[2] / "chapters" / "_ext"
RAW_TEX = re.compile(r"[\\${}]")
RESULTS = """() => [...document.querySelectorAll('ul.search > li')].map(item => ({
    link: item.querySelector('a').getAttribute('href'),
    title: item.querySelector('a').textContent,
    text: item.querySelector('p')?.textContent ?? '',
}))"""


def results(page):
    expect(page.locator(".search-summary")).not_to_be_empty()
    return page.evaluate(RESULTS)


def in_library(result):
    return result["link"].startswith("chapters/library.html")


@pytest.mark.parametrize("query", ["threshold", "memoryless rule", "value", "sqrt"])
def test_chapters_come_first_and_every_result_has_plain_text(visit, query):
    found = results(visit(f"search.html?q={query}"))
    assert not in_library(found[0])
    assert found == sorted(found, key=in_library)
    assert len({result["link"] for result in found}) == len(found)
    assert [r for r in found if not r["text"]] == []
    assert [r for r in found if RAW_TEX.search(r["title"] + r["text"])] == []


def test_prose_is_quoted_rather_than_code(visit, site):
    # The chapters import this module before their prose mentions it.
    word, checked = "quadrature", 0
    for result in results(visit(f"search.html?q={word}")):
        if "#" in result["link"]:
            continue
        source = (site / result["link"]).read_text(encoding="utf-8")
        if any(word in line for line in re.findall("^<p>.*", source, re.M)):
            checked += 1
            assert word in result["text"].lower()
            assert not re.search(rf"import .*{word}|{word}\.\w+\(", result["text"])
    assert checked


def test_a_search_that_finds_nothing(visit):
    assert results(visit("search.html?q=xyzzy")) == []


def test_nothing_quotable_holds_raw_tex(visit):
    pages = visit("search.html").evaluate("Object.values(SEARCH_TEXT)")
    texts = [text for page in pages for _, text in page["passages"]]
    texts += [place["title"] or "" for p in pages for place in p["places"].values()]
    assert list(filter(RAW_TEX.search, texts)) == []
    assert any("≤" in text for text in texts)


def test_search_from_disk(visit, site, browser):
    served = results(visit("search.html?q=threshold"))
    errors = []
    with browser.new_page() as page:
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(f"{(site / 'search.html').resolve().as_uri()}?q=threshold")
        assert results(page) == served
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
