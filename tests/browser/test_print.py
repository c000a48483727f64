"""A printed page is whole, and black on white."""

import re

from .test_pages import TYPESET

HOST = "chapters/04-third-draw.html"
# A4 less margins of 15 mm, in pixels.
PAPER = 680
TERMS = " + ".join(f"x_{{{i}}}" for i in range(30))
TOO_WIDE = rf"""
<details class="solution"><summary>Solution</summary>
<div class="math">\[{TERMS}\]</div>
<p><span class="math">\({TERMS}\)</span></p>
<table class="table"><tr>{"<td>0.123456789</td>" * 12}</tr></table>
<div class="highlight"><pre>{"0123456789" * 20}</pre></div>
</details>"""
# Left out for speed: short formulas in prose, and the colours of code. HOST has both.
SHORT_FORMULA = re.compile(r'(?<= )<span class="math[^>]*>[^<]{,40}</span>')
TOKEN = re.compile(r'<span class="\w\w?">([^<]*)</span>')

CLIPPED = """() => {
    const text = document.createRange();
    return [
        ...document.querySelectorAll('article :is(table, mjx-math, pre, img, p, dt)'),
    ].filter(item => item.checkVisibility()).filter(item => {
        text.selectNodeContents(item);
        const drawn = item.matches('pre') ? text : item;
        const { left, right } = drawn.getBoundingClientRect();
        for (let box = item; box; box = box.parentElement) {
            if (getComputedStyle(box).overflowX === 'visible' && !box.matches('html'))
                continue;
            const edges = box.getBoundingClientRect();
            if (right > edges.right + 1 || left < edges.left - 1) return true;
        }
        return item.matches('table') && item.scrollWidth > item.clientWidth + 1;
    }).map(item => item.parentElement.textContent.slice(0, 80));
}"""
NOT_BLACK_ON_WHITE = """() => [...new Set(
    [...document.querySelectorAll('html, body, body *')].filter(item => {
        if (!item.checkVisibility()) return false;
        const { color, backgroundColor, filter, colorScheme } = getComputedStyle(item);
        return color !== 'rgb(0, 0, 0)' || filter !== 'none' || colorScheme === 'dark'
            || !['rgba(0, 0, 0, 0)', 'rgb(255, 255, 255)'].includes(backgroundColor);
    }).map(item => `${item.localName}.${item.className}`))]"""
# Columns break by the same rules as pages do, and a script can see where.
PARTED = """() => {
    const article = document.querySelector('article');
    const parts = [...article.querySelectorAll(
        'h2, h3, .solution > summary, p, pre, tr, div.math, picture'
    )].filter(part => part.checkVisibility());
    const pairs = parts.slice(1).map((next, k) => [parts[k], next]).filter(
        ([part, next]) => part.matches('h2, h3, summary')
            || next.matches('.figure-caption-text'));
    const sheet = part => Math.floor(
        (part.getClientRects()[0].left - article.getClientRects()[0].left) / innerWidth
    );
    // Every height of paper puts the breaks in other places.
    return [900, 940, 980, 1020].flatMap(height => {
        article.style = `columns: 1; column-fill: auto; height: ${height}px;
            column-gap: ${innerWidth - article.clientWidth}px`;
        return pairs.filter(([part, next]) => sheet(part) !== sheet(next))
            .map(pair => pair.map(part => part.textContent.slice(0, 30)).join(' / '));
    });
}"""
FOLDED = "[...document.querySelectorAll('details.solution')].map(d => !d.open)"
# The theme sets the tab stops of code on a timer of its own.
STATE = """() => [
    document.querySelector('article').outerHTML.replace(/ tabindex="(0|-1)"/g, ''),
    { ...document.documentElement.dataset },
    getComputedStyle(document.body).color,
    scrollY,
]"""


def whole_book(site):
    """Every article on one page, which loads in a fraction of the time of them all."""
    others = "".join(
        re.search("<article[^>]*>(.*)</article>", path.read_text("utf-8"), re.S)[1]
        for path in sorted(site.glob("chapters/*.html"))
        if path != site / HOST
    )
    added = TOKEN.sub(r"\1", SHORT_FORMULA.sub("x", others)) + TOO_WIDE
    return (site / HOST).read_text("utf-8").replace("</article>", f"{added}</article>")


def test_every_page_on_a4(visit, site, address):
    page = visit("search.html", color_scheme="dark")
    book = whole_book(site)
    page.route(
        address + HOST,
        lambda r: r.fulfill(body=book, content_type="text/html"),
        times=1,
    )
    # Typesetting the whole book can outlast the usual wait on a busy machine.
    page.goto(address + HOST, timeout=300_000)
    page.evaluate(TYPESET)
    # The steps of printing, stopped where the paper can be measured.
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PAPER, "height": 900})
    faults = {
        "clipped": page.evaluate(CLIPPED),
        "coloured": page.evaluate(NOT_BLACK_ON_WHITE),
        "folded": sum(page.evaluate(FOLDED)),
        "parted": page.evaluate(PARTED),
    }
    assert faults == {"clipped": [], "coloured": [], "folded": 0, "parted": []}


def test_printing_unfolds_only_solutions_and_leaves_no_trace(visit):
    page = visit(HOST, color_scheme="dark")
    page.evaluate(TYPESET)
    page.evaluate(f"""() => {{
        document.querySelector('details.solution').open = true;
        document.querySelector('article').insertAdjacentHTML(
            'beforeend', '<details id="other"><summary>Code</summary>1</details>');
        other.scrollIntoView();
        addEventListener('beforeprint', () => window.seen = [{FOLDED}, other.open]);
    }}""")
    before = page.evaluate(STATE)
    assert any(page.evaluate(FOLDED))
    page.emulate_media(media="null")
    page.pdf(format="A4", page_ranges="1")
    folded, other_is_open = page.evaluate("seen")
    assert not any(folded)
    assert not other_is_open
    assert page.evaluate(STATE) == before
