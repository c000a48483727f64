"""What a page tells a browser's tab and a search engine."""

import re

from bs4 import BeautifulSoup

from ..website import soup


def heads(site):
    for path in [*site.glob("*.html"), *site.glob("chapters/*.html")]:
        if path.name == "404.html":  # It is not for search engines, and loads nothing.
            continue
        head = path.read_text(encoding="utf-8").partition("</head>")[0]
        yield path, BeautifulSoup(head, "html.parser")


def test_every_page_has_the_icon(site, visit):
    icons = {
        (path.parent / link["href"]).resolve() if link else path
        for path, head in heads(site)
        for link in [head.find("link", rel="icon")]
    }
    assert icons == {(site / "_static" / "favicon.svg").resolve()}
    assert visit("search.html").evaluate("""async () => {
        const image = new Image();
        image.src = document.querySelector('link[rel=icon]').href;
        await image.decode();
        return image.naturalWidth;
    }""")


def test_every_page_has_its_own_description(site):
    chapters = []
    for path, head in heads(site):
        [tag] = head.select("meta[name=description]")
        assert re.fullmatch(r"[^\\${}]{20,240}", tag["content"]), path.name
        assert head.find(property="og:description")["content"] == tag["content"]
        assert head.find(property="og:title")["content"]
        if path.parent.name == "chapters":
            chapters.append(tag["content"])
    assert len(set(chapters)) == len(chapters)


def test_the_description_is_the_opening_prose(visit):
    page = visit("chapters/02-two-draws.html")
    described = page.locator("meta[name=description]").get_attribute(
        "content", timeout=1000
    )
    opening = " ".join(page.locator("article p").all_text_contents()[:4])
    words = set(re.findall("[a-z]{4,}", described))
    assert words
    assert words <= set(re.findall("[a-z]+", opening))


def test_only_a_chapters_styles_hold_back_the_first_paint(site):
    """At 1.6 Mbit/s, 200 kB take a second."""
    page = soup(site / "chapters" / "06-first-draw.html")
    eager = "head script[src], link[rel=preload], img:not([loading=lazy])"
    assert page.select(eager) == []
    styles = [x["href"].partition("?")[0] for x in page.head("link", rel="stylesheet")]
    assert sum((site / "chapters" / name).stat().st_size for name in styles) < 400_000
