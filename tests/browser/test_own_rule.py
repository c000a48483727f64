"""The box in which a reader writes a rule."""

import json

import pytest
from playwright.sync_api import expect

import robbins_lib
from robbins_lib import compare, memoryless_rule, memoryless_thresholds, records, show

from .student_rules import HEAD, NAMES, RULES

PAGE = "chapters/10-your-own-rule.html"
SOON = {"timeout": 60_000}
# The shown digits could hide a small difference, so note the whole sums too.
NOTE_SUMS = """() => window.Worker = class extends Worker {
    set onmessage(hear) {
        super.onmessage = hear && (event => {
            if (event.data.games) window.sums = event.data;
            hear(event);
        });
    }
}"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def run(page, source):
    page.get_by_label("Your rule, in Python").fill(source)
    press(page, "Run")
    return page.locator(".play [role=status]")


def scores(page):
    expect(page.locator(".play dd")).to_have_count(4, **SOON)
    press(page, "Stop")
    return page.locator(".play dd").all_inner_texts()


def assert_agrees_with_the_library(page, n):
    page.evaluate(NOTE_SUMS)
    press(page, "Run")
    rank, best, behind, _ = scores(page)
    sums = page.evaluate("window.sums")
    names = {"memoryless_thresholds": memoryless_thresholds}
    names |= {"memoryless_rule": memoryless_rule, "__name__": "__main__"}
    exec(page.locator(".play textarea").input_value(), names)
    rule = next(names[name] for name in NAMES if name in names)
    rules = {"first": memoryless_rule, "mine": rule}
    mine = compare(rules, n, sums["games"], seed=1)["mine"]
    for field, shown in ("rank", rank), ("behind", behind):
        found = getattr(mine, field)
        assert sums[field][0] == round(found * sums["games"])
        # At an exact half, Python and JavaScript may round the last digit apart.
        assert shown.split()[-1] == show.estimate(found).split()[-1]
        assert abs(float(shown.split()[0]) - found) <= found.error / 1.99
    assert best == f"{records.value(n) if n > 4 else robbins_lib.value(n):.4f}"


@pytest.mark.parametrize(
    ("start", "n"), [("a target rank", 10), ("first attempt", 2), ("mindful", 6)]
)
def test_the_starters_agree_with_the_library(visit, start, n):
    page = visit(PAGE)
    page.get_by_label("Start from").select_option(start)
    page.get_by_label("Draws, n").select_option(str(n))
    assert_agrees_with_the_library(page, n)


@pytest.mark.parametrize("source", RULES, ids=range(len(RULES)))
def test_a_students_rule_means_what_it_does_in_the_notebook(visit, source):
    page = visit(PAGE)
    page.get_by_label("Your rule, in Python").fill(source)
    assert_agrees_with_the_library(page, 10)


def test_python_loads_on_run_and_the_games_go_on_until_stop(visit):
    page, asked = visit("chapters/references.html"), []
    page.context.on("request", note := lambda request: asked.append(request.url))
    page.goto(page.url.replace("chapters/references.html", PAGE + "?text=1#text=1"))
    assert not [url for url in asked if "pyodide" in url or "worker" in url]
    page.get_by_label("Your rule, in Python").press("Control+Enter")
    games = page.locator(".play dd").last
    expect(games).not_to_have_text(games.inner_text(**SOON))
    stopped = scores(page)
    page.wait_for_timeout(600)
    assert scores(page) == stopped
    page.context.remove_listener("request", note)
    assert [url for url in asked if url.endswith(".wasm")]


@pytest.mark.parametrize("lost", ["pyodide.mjs", "*.wasm", "python_stdlib.zip"])
def test_a_download_that_fails_is_reported(browser, address, lost):
    with browser.new_context() as context:
        context.route(f"**/{lost}", lambda route: route.abort())
        page = context.new_page()
        page.goto(address + PAGE)
        expect(run(page, RULES[0])).to_contain_text("Check the connection", **SOON)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (HEAD + "    return x <", "Line 2: SyntaxError"),
        (HEAD + "    y = 1\n    return history[0] < x", "Line 3: IndexError"),
        (HEAD + "    pass\n    return [y for y in x]", "Line 3: TypeError"),
        (HEAD + "    return rule(n, history, x)", "Line 2: RecursionError"),
        (HEAD + "    raise SystemExit('<b>1</b>')", "Line 2: SystemExit: <b>1</b>"),
        (HEAD + "    if x < 0.3: return True", "return False"),
        (HEAD + "    return 1", "True or False, not 1"),
        ("import numpy", "Line 1: ModuleNotFoundError"),
        ("input()", "Line 1: EOFError"),
        (RULES[0] + "\nsimulate(rule, 4, 100, seed=1)", "plays the games itself"),
        ("def a(n, h, x): pass\ndef b(n, h, x): pass", "several rules here: a, b"),
        ("def rule(x): pass", "must define a function"),
    ],
)
def test_a_mistake_is_shown_as_text(visit, source, message):
    expect(run(visit(PAGE), source)).to_contain_text(message, **SOON)


def test_stop_ends_an_endless_loop_and_the_next_rule_runs(visit):
    page = visit(PAGE)
    status = run(page, HEAD + "    print('in')\n    while True: pass")
    expect(page.locator(".play pre")).to_have_text("in", **SOON)
    press(page, "Stop")
    expect(status).to_contain_text("Stopped before any score")
    run(page, "rule = memoryless_rule")
    assert float(scores(page)[2].split()[0]) == 0


@pytest.mark.parametrize(
    "change",
    [
        lambda page: page.get_by_label("Draws, n").select_option("3"),
        lambda page: page.get_by_label("Start from").select_option("mindful"),
        lambda page: page.locator(".play textarea").press("#"),
    ],
    ids=["n", "starter", "code"],
)
@pytest.mark.parametrize("stopped", [False, True])
def test_a_change_takes_the_old_score_away(visit, change, stopped):
    press(page := visit(PAGE), "Run")
    expect(page.locator(".play dd")).to_have_count(4, **SOON)
    if stopped:
        press(page, "Stop")
    change(page)
    page.wait_for_timeout(600)
    expect(page.locator(".play dd")).to_have_count(0)


def texts_on_offer(page):
    start, texts = page.get_by_label("Start from"), []
    for name in start.locator("option").all_inner_texts():
        start.select_option(name)
        texts.append(page.locator(".play textarea").input_value())
    return texts


def test_an_edit_survives_a_reload_and_an_edit_of_a_starter(visit):
    page = visit(PAGE, width=360)
    box, starters = page.locator(".play textarea"), texts_on_offer(page)
    box.fill("# min")
    box.press("e")
    page.reload()
    expect(box).to_have_value("# mine")
    page.get_by_label("Start from").select_option("mindful")
    box.press("#")
    edited = box.input_value()
    page.reload()
    assert texts_on_offer(page) == [*starters, "# mine", edited]
    box.press("Tab")
    expect(page.get_by_role("button", name="Run", exact=True)).to_be_focused()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_two_tabs_do_not_overwrite_each_other(visit):
    page = visit(PAGE)
    page.locator(".play textarea").fill("# first")
    with page.context.new_page() as other:
        other.goto(page.url)
        other.locator(".play textarea").fill("# from the other tab")
    page.locator(".play textarea").fill("# from this tab")
    page.reload()
    assert texts_on_offer(page)[3:] == ["# from the other tab", "# from this tab"]


def test_a_rule_that_version_1_stored_is_still_there(visit):
    page, stored = visit(PAGE), {"start": "your last edit", "n": "4", "text": "# old"}
    put = "text => localStorage.setItem('robbins-own-rule', text)"
    page.evaluate(put, json.dumps(stored))
    page.reload()
    expect(page.locator(".play textarea")).to_have_value("# old")
    expect(page.get_by_label("Draws, n")).to_have_value("4")
    page.get_by_label("Start from").select_option("mindful")
    page.locator(".play textarea").press("#")
    page.reload()
    assert "# old" in texts_on_offer(page)


def test_enter_indents_and_backspace_goes_back(visit):
    box = visit(PAGE).locator(".play textarea")
    box.fill("")
    box.press_sequentially("def f(n, h, x):\nif x < 0.3:  # small\nreturn True\n")
    box.press("Backspace")
    box.press_sequentially("return False")
    expect(box).to_have_value(
        "def f(n, h, x):\n    if x < 0.3:  # small\n        return True\n"
        "    return False"
    )


def test_from_disk_it_says_how_to_serve_the_site(browser, site):
    page = browser.new_page()
    page.goto((site / PAGE).resolve().as_uri())
    expect(run(page, "")).to_contain_text("make serve")
    page.close()


def test_without_scripts_the_cell_stands_in_its_place(visit):
    page = visit(PAGE, java_script_enabled=False)
    expect(page.locator(".tag_play-own-rule").first).to_contain_text("def rule")
    expect(page.locator(".tag_play-own-rule").first).to_be_visible()
