"""A source that a page names is linked to its own entry in References."""

import re

from robbins_lib import __version__, published

from .reading import CHAPTERS, NOTEBOOKS, PAGES, cells, each, prose, shown

BIBLIOGRAPHY = (CHAPTERS / "references.bib").read_text(encoding="utf-8")
AUTHORS = dict(re.findall(r"@\w+\{(\w+),\s+author = \{(.*)\},", BIBLIOGRAPHY))
LINK = re.compile(r"\[([^][]*)\]\((?:chapters/)?references\.md(?:#([^)]*))?\)")


def text_of(path):
    text = "\n".join(map(shown, cells(path))) if path in NOTEBOOKS else prose(path)
    return re.sub("`.*?`", "", text)


def first_author(key):
    return re.split(",| and ", AUTHORS[key])[0].strip("{}")


def faults(text):
    """The links that lead to no entry, though their words do not name the page."""
    return [
        words
        for words, fragment in LINK.findall(text)
        if (
            fragment.startswith("source-") and fragment[len("source-") :] not in AUTHORS
            if fragment
            else "references" not in words.lower()
        )
    ]


def test_a_link_to_the_top_or_to_no_entry_is_seen():
    text = "[A](references.md) [B](references.md#source-nobody) "
    text += "[References](references.md) [C](references.md#source-gnedin2007)"
    assert faults(text) == ["A", "B"]


@each(PAGES)
def test_a_link_to_a_source_leads_to_its_entry(path):
    assert faults(text_of(path)) == []


@each(NOTEBOOKS)
def test_each_first_author_that_a_page_names_is_linked_there(path):
    text = text_of(path)
    keys = re.findall(r"references\.md#source-(\w+)", text)
    named = {name for name in map(first_author, AUTHORS) if name in text}
    assert named - set(map(first_author, keys)) == set()


def test_each_published_claim_links_to_its_own_author():
    for claim in [*published.CLAIMS, *published.SAMPLED_MEANS]:
        [(words, fragment)] = LINK.findall(claim.link)
        assert words.startswith(first_author(fragment.removeprefix("source-")))


def test_every_entry_is_cited_in_references():
    """The site lists only those, so a link to any other would lead nowhere."""
    cited = re.findall(r"\{cite\}`(\w+)`", prose(CHAPTERS / "references.md"))
    assert len(AUTHORS) == BIBLIOGRAPHY.count("\n@") + 1
    assert set(cited) == set(AUTHORS)


def test_both_citations_have_the_librarys_version():
    assert f"version {__version__}}}" in prose(CHAPTERS / "references.md")
    citation = (CHAPTERS.parent / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\nversion: {__version__}\n" in citation
