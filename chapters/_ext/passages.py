"""A page as short passages of plain text, fit to be quoted away from it."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from docutils import nodes
from plain_tex import plain

MARKUP = re.compile(r"\S*[\\${}]\S*")
# Not after an initial or an abbreviation such as "i.i.d.".
SENTENCE_END = re.compile(r"(?<=[.?!])(?<!\b[A-Z]\.)(?<!\.[a-z]\.) (?=[A-Z“])")
WHOLE_SENTENCE = re.compile(r"\S+( \S+){2,}[.?!][”)]?")


class Kind(IntEnum):
    """The best to quote comes first."""

    SENTENCE = 0
    FRAGMENT = 1
    TABLE_ROW = 2
    CODE = 3


class Passage(NamedTuple):
    kind: Kind
    text: str
    source: nodes.Element


def _words(node: nodes.Node) -> str:
    if isinstance(node, nodes.math):
        return plain(node.astext())
    if isinstance(node, nodes.raw | nodes.image):
        return ""
    if isinstance(node, nodes.Text):
        return str(node.astext())
    return "".join(map(_words, node.children))


def text_of(node: nodes.Node) -> str:
    return " ".join(MARKUP.sub("…", _words(node)).split())


def passages(node: nodes.Element) -> Iterator[Passage]:
    if isinstance(node, nodes.paragraph):
        for text in filter(None, SENTENCE_END.split(text_of(node))):
            # A displayed formula cuts its sentence into fragments.
            goes_on = text[0].islower() and isinstance(node[0], nodes.Text)
            whole = WHOLE_SENTENCE.fullmatch(text) and not goes_on
            yield Passage(Kind.SENTENCE if whole else Kind.FRAGMENT, text, node)
    elif isinstance(node, nodes.row):
        cells = filter(None, map(text_of, node.children))
        yield Passage(Kind.TABLE_ROW, " | ".join(cells), node)
    elif isinstance(node, nodes.literal_block | nodes.doctest_block):
        for line in node.astext().splitlines():
            if line.strip() and not MARKUP.search(line):
                yield Passage(Kind.CODE, line.strip(), node)
    elif isinstance(node, nodes.Element) and not isinstance(node, nodes.thead):
        for child in node.children:
            yield from passages(child)
