"""The box in which a reader writes a rule."""

import pytest
from playwright.sync_api import expect

import robbins_lib
from robbins_lib import compare, memoryless_rule, records, show, simulate

PAGE = "chapters/10-your-own-rule.html"
HEAD = "def rule(n, history, x):\n"
SOON = {"timeout": 20_000}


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


@pytest.mark.parametrize(
    ("start", "n"), [("a target rank", 10), ("first attempt", 2), ("mindful", 6)]
)
def test_it_agrees_with_the_library_on_the_same_draws(visit, start, n):
    page = visit(PAGE)
    page.get_by_label("Start from").select_option(start)
    page.get_by_label("Draws, n").select_option(str(n))
    press(page, "Run")
    rank, best, behind, games = scores(page)
    names = {"memoryless_thresholds": robbins_lib.memoryless_thresholds}
    exec(page.locator(".play textarea").input_value(), names)
    rules = {"first": memoryless_rule, "mine": names["rule"]}
    mine = compare(rules, n, int(games.replace(",", "")), seed=1)["mine"]
    for shown, found in (rank, mine.rank), (behind, mine.behind):
        assert shown.split() == show.estimate(found).split()
    assert best == f"{records.value(n) if n > 4 else robbins_lib.value(n):.4f}"


def test_everyday_python_means_what_it_does_in_the_notebook(visit):
    source = f"""from math import exp
from fractions import Fraction
{HEAD}    low = sorted(history)[:2]
    if x > 1:
        raise ValueError(x)
    return x < exp(-1) * Fraction(2, 3) + sum(low) / 9 and not any(s < x for s in low)
"""
    run(page := visit(PAGE), source)
    rank, *_, games = scores(page)
    exec(source, names := {})
    found = simulate(names["rule"], 10, int(games.replace(",", "")), seed=1)
    assert rank.split() == show.estimate(found).split()


def test_python_loads_on_run_and_the_games_go_on_until_stop(visit):
    page, asked = visit("chapters/references.html"), []
    page.context.on("request", note := lambda request: asked.append(request.url))
    page.goto(page.url.replace("chapters/references.html", PAGE + "?text=1#text=1"))
    assert not [url for url in asked if "brython" in url or "worker" in url]
    page.get_by_label("Your rule, in Python").press("Control+Enter")
    games = page.locator(".play dd").last
    expect(games).not_to_have_text(games.inner_text(**SOON))
    stopped = scores(page)
    page.wait_for_timeout(600)
    assert scores(page) == stopped
    page.context.remove_listener("request", note)
    assert {url.split("/")[-1] for url in asked if "brython" in url} == {"brython.js"}


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (HEAD + "    return x <", "Line 2: SyntaxError"),
        (HEAD + "    y = 1\n    return history[0] < x", "Line 3: IndexError"),
        (HEAD + "    return rule(n, history, x)", "Line 2: "),
        (HEAD + "    raise SystemExit('<b>1</b>')", "Line 2: SystemExit: <b>1</b>"),
        (HEAD + "    x < 0.5", "must return True or False, not None"),
        ("import numpy", "Line 1: ModuleNotFoundError"),
        ("", "must define a function rule"),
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
    imports = "import math, random\nfrom robbins_lib import memoryless_rule as m\n"
    run(
        page,
        imports + HEAD + "    return m(n, history, x + math.floor(random.random()))",
    )
    assert scores(page)[2] == "0 ± 0"


def test_an_edit_survives_a_reload_and_a_look_at_another_rule(visit):
    page = visit(PAGE, width=360)
    box, start = page.locator(".play textarea"), page.get_by_label("Start from")
    box.fill("# mine")
    page.reload()
    expect(box).to_have_value("# mine")
    start.select_option("mindful")
    assert box.input_value().startswith(HEAD + "    best_so_far")
    start.select_option("your last edit")
    expect(box).to_have_value("# mine")
    box.press("Tab")
    expect(page.get_by_role("button", name="Run", exact=True)).to_be_focused()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_from_disk_it_says_how_to_serve_the_site(browser, site):
    page = browser.new_page()
    page.goto((site / PAGE).resolve().as_uri())
    expect(run(page, "")).to_contain_text("make serve")
    page.close()


def test_without_scripts_the_cell_stands_in_its_place(visit):
    page = visit(PAGE, java_script_enabled=False)
    expect(page.locator(".tag_play-own-rule").first).to_contain_text("def rule")
    expect(page.locator(".tag_play-own-rule").first).to_be_visible()
