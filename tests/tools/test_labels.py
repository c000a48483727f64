"""What ``make notebooks`` works out from an author's labels."""

from copy import deepcopy

import pages
import pytest
from labels import LabelError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

PICTURE = "plt.show()"
MAP = "**Figure ?.** The map.\n\n<!-- label: figure-map -->"
COSTS = "**Figure ?.** The costs.\n\n<!-- label: figure-costs -->"


def notebook(*sources):
    """A source with a bracket and no capital letter is code."""
    is_code = ("(" in text and text.islower() and "](" not in text for text in sources)
    makers = (new_code_cell if code else new_markdown_cell for code in is_code)
    return new_notebook(cells=[f(x) for f, x in zip(makers, sources, strict=True)])


@pytest.fixture
def tidied(tmp_path):
    """Store some pages of a small book, and tidy all of it."""
    (tmp_path / "chapters").mkdir()

    def tidy(**changed):
        for name, page in changed.items():
            path = tmp_path / "chapters" / f"{name}.ipynb"
            path.touch()
            pages.store(path, page)
        book = pages.tidied(tmp_path)
        for path, page in book.items():
            pages.store(path, page)
        return {path.stem: page.cells for path, page in book.items()}

    return tidy


def test_an_inserted_figure_moves_the_numbers_and_the_links_follow(tidied, tmp_path):
    (tmp_path / "README.md").write_bytes(b"[](#figure-map), not `[](#figure-map)`")
    links = "[](#figure-map), [in Figure 9.9](#figure-map), [the map](#figure-map)"
    four = tidied(four=notebook("# 4. A", PICTURE, MAP), five=notebook(links))["four"]
    assert four[2].source.startswith("**Figure 4.1.** The map")

    four[1:1] = notebook(PICTURE, COSTS).cells
    book = tidied(four=new_notebook(cells=four))
    assert [cell.id for cell in book["four"][1::2]] == ["figure-costs", "figure-map"]
    assert book["four"][4].source.startswith("**Figure 4.2.** The map")
    to = "four.ipynb#cell-id=figure-map"
    assert book["five"][0].source == (
        f"[Figure 4.2]({to}), [in Figure 4.2]({to}), [the map]({to})"
    )
    assert book["README"][0].source == (
        f"[Figure 4.2](chapters/{to}), not `[](#figure-map)`"
    )
    assert tidied() == book


def test_each_kind_has_its_count_and_statements_share_one(tidied):
    written = {
        "lemma-a": ("**Lemma {}.** So.", "B.1"),
        "equation-b": ("$$X \\tag{{{}}}$$", "B.1"),
        "theorem-c": ("**Theorem {} (named).** So.", "B.2"),
        "exercise-d": ("### Exercise {}: try", "B.1"),
    }
    sources = [
        f"{t.format('?')}\n\n<!-- label: {k} -->" for k, (t, _) in written.items()
    ]
    code = '# label: equation-e\nshow.steps(x, number="7.7")'
    _, *cells, last = tidied(b=notebook("# B. A", *sources, code))["b"]
    assert {cell.id: cell.source.split("\n")[0] for cell in cells} == {
        label: text.format(number) for label, (text, number) in written.items()
    }
    assert (last.id, last.source) == ("equation-e", code.replace("7.7", "B.2"))


def test_a_cell_gives_up_its_id_when_its_heading_or_label_moves_on(tidied):
    cells = tidied(a=notebook("# 1. A", "## Two costs", PICTURE, MAP))["a"]
    assert cells[1].id == "two-costs"
    cells[1].source = "Words."
    cells[3:3] = notebook("## Two costs", PICTURE).cells
    ids = [cell.id for cell in tidied(a=new_notebook(cells=cells))["a"]]
    assert ids[3:5] == ["two-costs", "figure-map"]
    assert len(set(ids)) == len(ids)


@pytest.mark.parametrize(
    ("sources", "message"),
    [
        (["**Lemma 1.1.** So."], "needs one line like <!-- label: lemma-what-it-is"),
        (['show.steps(number="?")'], "needs one line like # label: equation-what"),
        (["**Lemma ?.**\n\n<!-- label: figure-map -->"], "needs one line like"),
        (["**Lemma ?.**\n\n<!-- label: lemma-1-1 -->"], "needs one line like"),
        (["<!-- label: lemma-none -->"], "needs one numbered thing, not 0"),
        ([PICTURE, MAP, PICTURE, MAP], "Figure 1.1 and Figure 1.2 share the label"),
        ([MAP], "a caption must follow the cell that draws its figure"),
        (["See [](#figure-gone)."], "nothing has the label figure-gone"),
    ],
)
def test_a_mistake_is_named_with_its_page(tidied, sources, message):
    with pytest.raises(LabelError, match=f"^a.ipynb.*{message}"):
        tidied(a=notebook("# 1. A", *sources))


def test_what_is_folded_on_the_site_and_in_jupyterlab():
    code = ["keep(1)", "keep(2)", "keep(3)", "import math; math.exp(1)"]
    page = notebook(*code, "### Try it", PICTURE, "## On", PICTURE, "#### Solution")
    page.cells[1].outputs = [new_output("stream", text="2")]
    page.cells[2].metadata.tags = ["hide-input"]
    pages.fold(page)
    on_site = {"tags": ["hide-input"]}
    both = on_site | {"jupyter": {"source_hidden": True}}
    solution = {"jp-MarkdownHeadingCollapsed": True}
    flags = [cell.metadata for cell in page.cells]
    assert flags == [{}, both, both, both, {}, on_site, {}, both, solution]
    pages.fold(again := deepcopy(page))
    assert again == page
