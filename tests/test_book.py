"""What nbval cannot see: unrun cells, missing pages, and numbers in the prose."""

import re
from decimal import Decimal
from pathlib import Path

import nbformat
import pytest
import yaml

from robbins_lib import printed

ROOT = Path(__file__).parents[1]
CHAPTERS = ROOT / "chapters"
NOTEBOOKS = sorted(
    p for p in CHAPTERS.rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts
)
APPENDICES = sorted(CHAPTERS.glob("*.md"))
PAGES = [*NOTEBOOKS, *APPENDICES, ROOT / "README.md", ROOT / "CONTRIBUTING.md"]

DECIMAL = re.compile(r"(?<![\d.])\d*\.\d+(?!\.?\d)")
# Code is run by other tests. The rest are names that only look like decimals.
NOT_PROSE = re.compile(
    r"```.*?```|`[^`]*`|\]\([^)]*\)|arXiv:[\d.]+|Python 3\.\d+", re.DOTALL
)


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def cells(path, kind=None):
    return [c for c in nbformat.read(path, 4).cells if kind in (None, c.cell_type)]


def alt_text(cell):
    return cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(
        c.source if c.cell_type == "markdown" else alt_text(c) for c in cells(path)
    )


def output_text(path):
    outputs = [output for cell in cells(path, "code") for output in cell.outputs]
    texts = [output.get("text", "") for output in outputs]
    data = [item for output in outputs for item in output.get("data", {}).items()]
    return "\n".join(texts + [text for kind, text in data if kind.startswith("text/")])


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
    return [c for c in claims if c not in printed.CITED and not supported(Decimal(c))]


def test_the_decimal_check_tells_right_from_wrong():
    text = "Near 1.49, 1.4933 or 2.3268. Not $1.4934$, .5 or 1.4932980, in Python 3.11."
    assert unsupported(text, "v = 1.493298") == ["1.4934", ".5", "1.4932980"]


@each(PAGES)
def test_every_decimal_in_the_prose_is_computed_or_cited(path):
    sources = [path] if path in NOTEBOOKS else NOTEBOOKS
    assert unsupported(prose(path), "\n".join(map(output_text, sources))) == []


def test_the_contents_list_every_page_once():
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    listed = [page["file"] for part in contents["parts"] for page in part["chapters"]]
    found = [
        p.relative_to(ROOT).with_suffix("").as_posix() for p in NOTEBOOKS + APPENDICES
    ]
    assert sorted([contents["root"], *listed]) == sorted(found)


@each(NOTEBOOKS)
def test_cells_are_stored_run_once_and_in_order(path):
    counts = [cell.execution_count for cell in cells(path, "code")]
    assert counts == list(range(1, len(counts) + 1)), "run `make notebooks`"


@each(NOTEBOOKS)
def test_no_cell_escapes_nbval_or_stores_a_complaint(path):
    assert nbformat.read(path, 4).metadata.kernelspec.name == "python3"
    for cell in cells(path, "code"):
        marks = f"{cell.source} {cell.metadata.get('tags')}".lower()
        assert not re.search("nbval|raises-exception|skip-execution", marks)
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"


@each(NOTEBOOKS)
def test_figures_have_alt_text_and_a_caption(path):
    everything = cells(path)
    for position, cell in enumerate(everything):
        if any(
            "image/png" in output.get("data", {}) for output in cell.get("outputs", [])
        ):
            assert alt_text(cell)
            assert everything[position + 1].source.startswith("**Figure.**")


@each([path for path in NOTEBOOKS if path.name[0].isdigit()])
def test_chapters_have_figures_checks_and_folded_solutions(path):
    text = prose(path)
    folded = [c for c in cells(path) if c.metadata.get("jp-MarkdownHeadingCollapsed")]
    assert [c.source for c in folded] == ["#### Solution"] * text.count("### Exercise ")
    assert len(folded) >= 2
    assert "**Figure.**" in text
    assert any("assert " in cell.source for cell in cells(path, "code"))


@each([*PAGES, ROOT / "benchmarks" / "README.md"])
def test_links_to_files_lead_somewhere(path):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose(path))
    assert [target for target in targets if not (path.parent / target).exists()] == []
