"""What the copy buttons put on the clipboard."""

import builtins
import re
from code import InteractiveConsole
from doctest import DocTestParser
from html import escape
from itertools import compress
from symtable import symtable

import pytest

# Presses every button, and notes the text that the browser is given to copy.
COPY_ALL = """() => {
    let copied;
    document.addEventListener('copy', event => copied = event.target.value);
    return [...document.querySelectorAll('article .copybtn')].map(button => {
        copied = null;
        button.click();
        return [button.parentElement.querySelector('pre').textContent, copied];
    });
}"""
SESSION = """\
>>> def double(x):
...     return 2 * x
...
>>> for x in (1, 2):
...     print(double(x))
...
2
4
>>> "done"
'done'
"""
CODE = """\
def double(x):
    return 2 * x

for x in (1, 2):
    print(double(x))

"done\""""
CELL = 'def rule(x):\n    """\n    >>> rule(1)\n    """\n    ...\n\nprint("$ 1")'


def undefined_names(code):
    symbols = symtable(code, "copied", "exec").get_symbols()
    return {s.get_name() for s in symbols if not s.is_local()} - set(dir(builtins))


class Prompt(InteractiveConsole):
    """Reads line by line as Python 3.11's prompt does, and runs nothing."""

    def runcode(self, code):
        pass

    def showsyntaxerror(self, *_, **__):
        raise


@pytest.mark.parametrize("name", ["library", "technical-notes"])
def test_every_library_example_can_be_pasted_at_the_prompt(visit, name):
    page = visit(f"chapters/{name}.html")
    is_python = "block => !!block.closest('.doctest, [class*=highlight-py]')"
    kinds = [b.evaluate(is_python) for b in page.locator("article .copybtn").all()]
    assert any(kinds)
    for _, copied in compress(page.evaluate(COPY_ALL), kinds):
        prompt = Prompt()
        for line in [*copied.splitlines(), ""]:
            prompt.push(line)


def test_the_library_examples_are_copied_ready_to_run(visit):
    blocks = visit("chapters/library.html").evaluate(COPY_ALL)
    examples = [(shown, copied) for shown, copied in blocks if shown.startswith(">>> ")]
    assert examples
    for shown, copied in examples:
        sources = [example.source for example in DocTestParser().get_examples(shown)]
        assert copied.split() == "".join(sources).split()
        # The doctests run the rest, which takes too long to repeat here.
        assert undefined_names(copied) == set(), copied
        exec("\n".join(re.findall(r"^(?:from|import) .*[^(\n]$", copied, re.M)), {})


@pytest.mark.parametrize(
    ("shown", "copied"),
    [
        (SESSION, CODE),
        ("$ robbins 7 \\\n    0.3\nrank: 1.8\n", "robbins 7 \\\n    0.3"),
        (CELL + "\n", CELL),
    ],
    ids=["python", "console", "cell"],
)
def test_a_press_of_the_button(visit, shown, copied):
    page = visit("chapters/reproducing.html", permissions=("clipboard-read",))
    block = page.locator("article div.highlight").first
    block.locator("pre").evaluate("(pre, html) => pre.innerHTML = html", escape(shown))
    block.hover()
    block.locator(".copybtn").click()
    assert page.evaluate("navigator.clipboard.readText()") == copied


def test_a_chapters_cells_are_copied_whole(visit):
    blocks = visit("chapters/10-your-own-rule.html").evaluate(COPY_ALL)
    assert blocks
    assert [b for b in blocks if b[0].removesuffix("\n") != b[1]] == []
