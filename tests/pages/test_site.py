"""What can be seen in the built site with no browser."""

import json
import re
import subprocess
from urllib.parse import unquote, urldefrag

import pytest

from robbins_lib import __version__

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
    assert "%pip install" in note["source"][0]
    assert "%pip install" not in soup(site / f"chapters/{name}.html").text


def outside_buttons(page):
    links = soup(page).select(".bd-header-article a[href^=http]")
    return {link["href"] for link in links}


def test_no_address_is_invented(site_with_no_address):
    assert outside_buttons(site_with_no_address / "chapters/02-two-draws.html") == set()


def test_a_known_address_brings_source_and_launch_buttons(tmp_path):
    repository, notebook = (
        "https://github.com/OWNER/NAME",
        "chapters/02-two-draws.ipynb",
    )
    site = build(
        copy_book(tmp_path, only="02-two-draws"),
        BOOK_REPOSITORY=f"{repository}.git",
        BOOK_BRANCH="",
        BOOK_URL="https://example.org/book",
    )
    page = soup(site / "chapters/02-two-draws.html")
    picture = page.find(property="og:image")["content"]
    assert (site / picture.removeprefix("https://example.org/book/")).is_file()
    assert soup(site / "404.html").a["href"].startswith("https://example.org/book/chap")
    assert outside_buttons(site / "chapters/02-two-draws.html") == {
        repository,
        f"{repository}/blob/main/{notebook}?plain=1",
        f"https://mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/{notebook}",
    }
    [note] = offered_notebook(site, "02-two-draws")["cells"][1]["source"]
    assert f"`%pip install git+{repository}@main`" in note


@pytest.mark.parametrize("variable", ["BOOK_REPOSITORY", "BOOK_URL"])
def test_a_bad_address_stops_the_build(tmp_path, variable):
    with pytest.raises(RuntimeError, match=f"{variable} must look like"):
        build(copy_book(tmp_path, only="02-two-draws"), **{variable: "OWNER/NAME"})


def test_the_page_of_exercises_has_each_whole_and_no_solution(site):
    sheet = soup(site / "chapters/exercises.html").article
    links = [link["href"] for link in sheet.select("strong > a")]
    words, found = " ".join(sheet.get_text().split()), []
    contents = soup(site / "chapters/exercises.html").select(
        ".bd-docs-nav .toctree-l1 a"
    )
    for name in (link["href"] for link in contents if link["href"][0].isdigit()):
        for exercise in soup(site / "chapters" / name).select("section[id^=exercise-]"):
            found.append(f"{name}#{exercise['id']}")
            for paragraph in exercise("p", recursive=False):
                assert " ".join(paragraph.get_text().split()) in words
            answer = max(
                exercise.select("details.solution p"), key=lambda p: len(p.text)
            )
            assert " ".join(answer.get_text().split()) not in words
    assert links == found != []


def test_the_footer_has_the_version_and_a_known_commit(site, tmp_path):
    footer = soup(site / "chapters/index.html").select_one(".extra_footer")
    assert f"Version {__version__}" in footer.text
    book = copy_book(tmp_path, only="02-two-draws")
    git = ["git", "-C", book, "-c", "user.name=a", "-c", "user.email=a@example.org"]
    subprocess.run([*git, "init", "--quiet"], check=True)
    subprocess.run(
        [*git, "commit", "--no-gpg-sign", "--allow-empty", "-qma"], check=True
    )
    commit = subprocess.check_output([*git, "rev-parse", "--short", "HEAD"], text=True)
    # As in a container, where the checkout belongs to another user.
    built = build(book, GIT_TEST_ASSUME_DIFFERENT_OWNER="1")
    footer = soup(built / "chapters/02-two-draws.html").select_one(".extra_footer p")
    assert footer.text == f"Version {__version__}, commit {commit.strip()}"


# For each file of the site that is not ours, how its path begins, and whose it is.
MAKERS = {
    "_static/mathjax/": "MathJax",
    "_static/play/pyodide/": "Pyodide",
    "_static/vendor/fontawesome/": "Font Awesome",
    "_static/(scripts|styles)/bootstrap": "Bootstrap",
    "_static/((scripts|styles)/(pydata|theme)|webpack)": "pydata-sphinx-theme",
    "_static/((scripts|styles)/sphinx-book|sbt-|locales/|images/)": "sphinx-book-theme",
    "_static/(basic|doc|file|language|minus|plus|searchtools|sphinx_high)": "Sphinx",
    "_static/(copy|check-solid)": "sphinx-copybutton",
    "_static/(sphinx-thebe|play-solid)": "sphinx-thebe",
    "_static/(sphinx-design|design-tabs)": "sphinx-design",
    "_static/togglebutton": "sphinx-togglebutton",
    "_static/clipboard": "clipboard.js",
    "_static/mystnb": "myst-nb",
    "_static/pygments": "Pygments",
}


def test_all_that_the_site_carries_has_its_licence(site):
    page = soup(site / "notices.html").article
    licences = {name.text: name.find_next("pre").text for name in page("h2")}
    assert {*MAKERS.values(), "Python"} <= licences.keys()
    assert [name for name, text in licences.items() if len(text) < 1000] == []
    files = site.glob("_static/**/*.*")
    paths = [file.relative_to(site).as_posix() for file in files if file.is_file()]
    others = [path for path in paths if not (CHAPTERS / path).exists()]
    unclaimed = [path for path in others if not re.match("|".join(MAKERS), path)]
    assert unclaimed == ["_static/play/formulas.js"]
    assert soup(site / "chapters/index.html").select(
        ".extra_footer [href$='notices.html']"
    )


@pytest.mark.very_slow
def test_the_reference_gives_each_calls_type_and_no_private_name(site):
    page = soup(site / "chapters" / "library.html")
    calls = {dt["id"]: dt.get_text() for dt in page.select("dl.py.function > dt")}
    assert calls["robbins_lib.compare"].endswith("→ dict[str, Score]#")
    assert [text for text in calls.values() if "→" not in text or "=_" in text] == []
    everyday = page.select("#everyday-calls tbody a")
    assert everyday
    for link in everyday:
        entry = page.find(id=link["href"][1:]).parent
        assert entry.select_one(".doctest"), link
