"""What can be seen in the built site with no browser."""

import json
import os
import re
from urllib.parse import unquote, urldefrag

import pytest

from ..website import CHAPTERS, NOTEBOOKS, PAGES, build, copy_book, soup

pytestmark = pytest.mark.very_slow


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


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_site_shows_every_number_of_the_notebook(site, name):
    page = soup(site / f"chapters/{name}.html")
    source = (site / f"_sources/chapters/{name}.ipynb").read_text(encoding="utf-8")
    numbers = [link.text.strip("()") for link in page.select("a.equation-number")]
    assert numbers == re.findall(r"\\tag\{(.*?)\}", source)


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


def test_a_known_address_brings_source_and_launch_buttons(tmp_path):
    repository, notebook = (
        "https://github.com/OWNER/NAME",
        "chapters/02-two-draws.ipynb",
    )
    site = build(
        copy_book(tmp_path, only="02-two-draws"),
        BOOK_REPOSITORY=f"{repository}.git",
        BOOK_BRANCH="",
    )
    assert outside_buttons(site / "chapters/02-two-draws.html") == {
        repository,
        f"{repository}/blob/main/{notebook}?plain=1",
        f"https://mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/{notebook}",
    }
    [note] = offered_notebook(site, "02-two-draws")["cells"][1]["source"]
    assert f"`%pip install git+{repository}@main`" in note


def test_a_bad_address_stops_the_build(tmp_path):
    with pytest.raises(RuntimeError, match="BOOK_REPOSITORY must look like"):
        build(copy_book(tmp_path, only="02-two-draws"), BOOK_REPOSITORY="OWNER/NAME")


@pytest.mark.very_slow
def test_the_reference_gives_each_calls_type_and_no_private_name(site):
    page = soup(site / "chapters" / "library.html")
    calls = {dt["id"]: dt.get_text() for dt in page.select("dl.py.function > dt")}
    assert calls["robbins_lib.compare"].endswith("→ dict[str, Score]#")
    assert [text for text in calls.values() if "→" not in text or "=_" in text] == []
    everyday = page.select("#everyday-calls tbody a")
    assert len(everyday) == 12
    for link in everyday:
        entry = page.find(id=link["href"][1:]).parent
        assert entry.select_one(".doctest"), link
