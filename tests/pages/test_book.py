"""What nbval cannot see: unrun cells, missing pages, and numbers in the prose."""

import ast
import re
from base64 import b64decode
from decimal import Decimal
from itertools import pairwise

import nbformat
import pages
import yaml

from .reading import (
    APPENDICES,
    DISPLAYED,
    INLINE,
    NOTEBOOKS,
    PAGES,
    ROOT,
    alt_text,
    cells,
    each,
    output_text,
    prose,
    shown,
)

# Decimals that the book quotes from other texts, and where each is from.
CITED = {
    "1.39155": "v(3) in the paper, truncated",
    "1.49329": "v(4) in the paper, truncated",
    "0.27502": "h1 for four draws in the paper, truncated",
    "2.3268": "the paper's limit for the quadratic thresholds",
    "2.32659": "Bruss and Ferguson's extrapolation of V, as the paper reports it",
    "1.77": "the paper's quadratic thresholds",
    "0.54": "the paper's quadratic thresholds",
    "0.27": "the paper's quadratic thresholds",
    "2.29558": "Assaf and Samuel-Cahn's lower bound on V, as the paper reports it",
    "2.31301": "the bound that the paper attributes to Meier and Sögner (2014)",
    "2.32614": "the abstract of Meier and Sögner (2017), arXiv:1606.03348",
    "2.329": "the upper bound quoted by Wikipedia, whose origin we have not traced",
}

DECIMAL = re.compile(r"(?<![\d.])\d*\.\d+(?!\.?\d)")
# Code is run by other tests. The rest are names that only look like decimals.
NOT_PROSE = re.compile(
    r"```.*?```|`[^`]*`|\]\([^)]*\)|arXiv:[\d.]+|(Python|to) 3\.1\d\b"
    r"|(Figure|Lemma|Theorem|Exercise) \w+\.\d+|\\tag\{.*?\}|\[\(\w+\.\d+\)",
    re.DOTALL,
)


def unsupported(text, computed):
    """The decimals of the text that are neither cited nor a rounding of an output."""
    known = [Decimal(number) for number in DECIMAL.findall(computed)]

    def supported(claim):
        place = claim.as_tuple().exponent
        precise = (number for number in known if number.as_tuple().exponent <= place)
        return any(
            abs(number - claim) <= Decimal(10) ** place / 2 for number in precise
        )

    claims = DECIMAL.findall(NOT_PROSE.sub(" ", text))
    return [c for c in claims if c not in CITED and not supported(Decimal(c))]


def test_the_decimal_check_tells_right_from_wrong():
    text = "Near 1.49, 1.4933 or 2.3268. Not $1.4934$, .5 or 1.4932980, in Python 3.11."
    assert unsupported(text, "v = 1.493298") == ["1.4934", ".5", "1.4932980"]


@each(NOTEBOOKS)
def test_every_decimal_in_the_prose_is_computed_or_cited(path):
    assert unsupported(prose(path), output_text(path)) == []


def contents():
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    listed = [page["file"] for part in toc["parts"] for page in part["chapters"]]
    return [toc["root"], *listed]


def test_the_contents_list_every_page_once():
    found = [
        p.relative_to(ROOT).with_suffix("").as_posix() for p in NOTEBOOKS + APPENDICES
    ]
    assert sorted(contents()) == sorted(found)


def test_each_chapter_leads_to_the_next():
    chapters = [
        ROOT / f"{page}.ipynb" for page in contents() if re.search(r"/\d", page)
    ]
    for chapter, following in pairwise(chapters):
        assert following.name in cells(chapter)[-1].source


@each(NOTEBOOKS)
def test_cells_are_stored_run_once_and_in_order(path):
    counts = [cell.execution_count for cell in cells(path, "code")]
    assert counts == list(range(1, len(counts) + 1)), "run `make notebooks`"


@each(NOTEBOOKS)
def test_no_cell_escapes_nbval_or_stores_a_complaint(path):
    assert nbformat.read(path, 4).metadata.kernelspec == pages.KERNEL
    for cell in cells(path, "code"):
        marks = f"{cell.source} {cell.metadata.get('tags')}".lower()
        assert not re.search("nbval|raises-exception|skip-execution", marks)
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"


@each(NOTEBOOKS)
def test_figures_have_alt_text_a_caption_and_stored_data(path):
    everything = cells(path)
    for position, cell in enumerate(everything):
        if any(
            "image/png" in output.get("data", {}) for output in cell.get("outputs", [])
        ):
            assert alt_text(cell)
            assert everything[position + 1].source.startswith("**Figure ")
            [picture] = cell.outputs
            assert len(picture.metadata["plotted"]) > 1


@each([path for path in NOTEBOOKS if path.name[0].isdigit()])
def test_chapters_have_figures_checks_and_folded_solutions(path):
    text = prose(path)
    folded = [c for c in cells(path) if c.metadata.get("jp-MarkdownHeadingCollapsed")]
    solutions = [c.source for c in folded if "Solution" in c.source]
    assert solutions == ["#### Solution"] * text.count("### Exercise ")
    assert len(folded) >= 2
    # Run All ends on the last cell, and would open a solution that held it.
    assert cells(path)[-1].source.startswith("## Next")
    assert "**Figure " in text
    assert any("assert " in cell.source for cell in cells(path, "code"))


@each(NOTEBOOKS[1:6])
def test_a_reader_who_edits_a_derivation_is_told_what_it_assumes(path):
    code = ast.parse("\n".join(cell.source for cell in cells(path, "code")))
    asserts = [node for node in ast.walk(code) if isinstance(node, ast.Assert)]
    assert [ast.unparse(node) for node in asserts if not node.msg] == []


@each([*PAGES, ROOT / "benchmarks" / "README.md"])
def test_links_to_files_lead_somewhere(path):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", re.sub("`.*?`", "", prose(path)))
    assert [target for target in targets if not (path.parent / target).exists()] == []


@each(NOTEBOOKS)
def test_every_output_is_a_picture_an_equation_a_table_or_a_sentence(path):
    for output in (output for cell in cells(path, "code") for output in cell.outputs):
        data = output.get("data", {})
        assert (
            "image/png" in data
            or re.search(r"=|\\approx", data.get("text/latex", ""))
            or len(data.get("text/markdown", "").split()) >= 3
        ), output


@each(NOTEBOOKS)
def test_the_note_on_installing_is_there_for_downloads_and_not_for_the_site(path):
    note = cells(path)[1]
    assert "%pip install" in note.source
    assert note.metadata.get("tags") == ["remove-cell"]


@each(NOTEBOOKS[1:6])
def test_the_note_on_editing_is_in_the_notebook_only(path):
    [note] = [c for c in cells(path, "markdown") if "with-your-own-loss" in c.source]
    assert note.metadata.get("tags") == ["remove-cell"]


def test_the_readme_shows_chapter_4s_map():
    [name] = re.findall(r'<img src="(.*?)"', prose(ROOT / "README.md"))
    [figure] = [c for c in cells(NOTEBOOKS[3]) if c.id == "figure-five-regions"]
    assert (ROOT / name).read_bytes() == b64decode(figure.outputs[0].data["image/png"])


def test_the_front_page_shows_no_code():
    code = cells(ROOT / "chapters" / "index.ipynb", "code")
    assert all("hide-input" in cell.metadata.get("tags", []) for cell in code)


@each(NOTEBOOKS)
def test_no_inline_formula_touches_a_word(path):
    """VS Code would show it as raw TeX."""
    text = DISPLAYED.sub("", "\n".join(map(shown, cells(path))))
    marked = INLINE.sub("$", re.sub("`.*?`", "", text))
    assert re.findall(r".{,20}(?:\w\$|\$[\w$]).{,20}", marked) == []
