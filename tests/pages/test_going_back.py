"""After a whole run, any cell gives its first output again, in any order.

That holds if a name that passes between cells is set once and never changed. Reading
the code shows this in milliseconds, where running it again would take a minute.
"""

import ast
import builtins

import pytest

from .names import Names
from .reading import NOTEBOOKS, cells, each


def faults(sources):
    read = [Names(ast.parse(source).body) for source in sources]
    found = {}
    for name in sorted(set().union(*(cell.needs | cell.changes for cell in read))):
        setters = [i for i, cell in enumerate(read, 1) if name in cell.sets]
        users = [i for i, cell in enumerate(read, 1) if name in cell.needs]
        if len(setters) > 1:
            found[name] = f"is set in cells {setters} and needed in {users}"
        elif hasattr(builtins, name) and setters and min(users) < setters[0]:
            found[name] = f"is Python's own until cell {setters[0]}"
        elif name != "np" and any(name in cell.changes for cell in read):
            found[name] = "is changed outside the cell that sets it"
        elif any(name in cell.streams for cell in read):
            found[name] = "is used up outside the cell that sets it"
    return found


@each(NOTEBOOKS)
def test_no_cell_spoils_what_another_needs(path):
    assert faults(cell.source for cell in cells(path, "code")) == {}


@pytest.mark.parametrize(
    "sources",
    [
        ["a = 1", "a", "a = 2"],
        ["a = 1", "a = a + 1"],
        ["a = 1", "a += 1"],
        ["a = 1", "a", "for a in []: pass"],
        ["a = 1\ndef f(): return a", "f()", "b, a = 2, 3"],
        ["from x import a", "[a for _ in []]", "def a(): pass"],
        ["a = []", "a.append(1)"],
        ["a = {}", "a[0] = 1"],
        ["a = np.random.default_rng(1)", "a.random()"],
        ["a = (b for b in [])", "list(a)"],
        ["max([])", "max = 1"],
    ],
)
def test_each_way_of_spoiling_is_seen(sources):
    assert len(faults(sources)) == 1


def test_a_name_that_stays_in_its_cell_may_be_used_again():
    cell = "rows = []\nfor a in b:\n    rows.append([c for c in a])\nrows"
    assert faults(["b = c = 1", "c", cell, cell, "def f(a): return a"]) == {}
