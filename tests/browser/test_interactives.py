"""The interactives against the library, by mouse, touch and keyboard."""

import re
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
import sympy as sp
from playwright.sync_api import expect

from robbins_lib import exact, optimal_rule, printed, threshold, value
from robbins_lib.game import rank, stop_cost

FRONT, THREE, FOUR, SECOND = PAGES = [
    f"chapters/{name}.html"
    for name in ("index", "03-three-draws", "04-third-draw", "05-second-draw")
]
DEVICES = {
    "mouse": {},
    "keyboard": {},
    "touch": {"width": 390, "has_touch": True, "is_mobile": True},
}
each_device = pytest.mark.parametrize("device", DEVICES)
THUMB = 16  # The width of a slider's thumb, in pixels.


def numbers(element):
    return [float(number) for number in re.findall(r"\d\.\d+", element.inner_text())]


def shown(*expected, places=3):
    return pytest.approx([float(x) for x in expected], abs=0.51 * 10**-places)


def press(element, device):
    if device == "keyboard":
        element.press("Space")
    else:
        element.tap() if device == "touch" else element.click()


def hold_arrow(page, distance, back, on):
    key = f"Arrow{on if distance > 0 else back}"
    for _ in range(round(100 * abs(distance))):
        page.keyboard.down(key)
    page.keyboard.up(key)


def drag(page, device, start, end):
    path = np.linspace(start, end, 5).tolist()
    if device == "mouse":
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(*end, steps=4)
        page.mouse.up()
        return
    finger = page.context.new_cdp_session(page)
    points = [[{"x": x, "y": y}] for x, y in path]
    kinds = ["touchStart", *["touchMove"] * 4, "touchEnd"]
    for kind, touching in zip(kinds, [*points, []], strict=True):
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touching})


def in_view(element):
    """Its box, once the page has stopped moving."""
    element.page.evaluate(
        "MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)"
    )
    element.evaluate("e => e.scrollIntoView({block: 'center'})")
    return element.bounding_box()


def slide(slider, device, share):
    """Move the thumb to a share of its track, and return the value that results."""
    before, box = float(slider.input_value()), in_view(slider)
    if device == "keyboard":
        slider.focus()
        hold_arrow(slider.page, share - before, "Left", "Right")
    else:
        left, track = box["x"] + THUMB / 2, box["width"] - THUMB
        start, end = (
            (left + at * track, box["y"] + box["height"] / 2) for at in (before, share)
        )
        drag(slider.page, device, start, end)
    return float(slider.input_value())


def drawn(plot, selector):
    """The points of each matching shape, as shares of the plot's width and height."""
    x, y, width, height = (
        float(plot.locator("clipPath rect").get_attribute(name))
        for name in ("x", "y", "width", "height")
    )
    texts = plot.locator(selector).evaluate_all(
        """shapes => shapes.map(shape => shape.getAttribute('points')
            ?? `${shape.getAttribute('cx')},${shape.getAttribute('cy')}`)"""
    )
    shapes = [np.array([p.split(",") for p in text.split()], float) for text in texts]
    return [(points - [x, y + height]) / [width, -height] for points in shapes]


def assert_shows_the_position(page, plot, history, G):
    n = len(history) + 2
    best = threshold(n, history), float(value(n, history))
    assert numbers(page.locator(".play [role=status]")) == shown(*best)
    # The window is one rank high, so a share of it is a difference in rank.
    [[(across, up)]] = drawn(plot, ".minimum")
    assert across == pytest.approx(best[0])
    G = G.subs(zip(["x1", "x2"], history, strict=False))
    pieces = drawn(plot, ".curve")
    assert len(pieces) == len(drawn(plot, ".faint")) == len(history) + 1
    for h, height in np.concatenate([points[::30] for points in pieces]):
        assert height - up + best[1] == pytest.approx(float(G.subs("h", h)))


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_the_exported_formulas_agree_with_the_library(visit, n):
    page, generator = visit(FRONT), np.random.default_rng(n)
    histories = [
        generator.random(passed).round(places).tolist()
        for passed in range(1, n)
        for places in [1, 12] * 40  # One place brings ties, borders and ends.
    ]
    turns = [(history, generator.random()) for history in [[], *histories]]
    answers = page.evaluate(
        """([n, turns]) => turns.map(([history, x]) => {
            const here = Positions.position(n, history);
            return [here.threshold, here.value, here.keep(x)];
        })""",
        [n, turns],
    )
    for (history, x), found in zip(turns, answers, strict=True):
        keep = stop_cost(history, x, n - len(history))
        expected = [threshold(n, history), float(value(n, history)), keep]
        assert found == pytest.approx(expected, abs=1e-11 if n < 5 else 1e-9, rel=0)


@pytest.mark.parametrize(
    ("device", "n"), [("mouse", 4), ("keyboard", 3), ("touch", 2), ("touch", 5)]
)
def test_the_game(visit, device, n):
    page, generator = visit(FRONT, **DEVICES[device]), np.random.default_rng(n)
    games = generator.random((8, n)).tolist()
    keep, go_on, again = (
        page.get_by_role("button", name=name, exact=True)
        for name in ("Keep", "Pass", "Play again")
    )
    press(page.get_by_role("radio", name=f"{n % 3 + 2} draws"), device)
    yours, best = [], []
    for draws in games:
        page.evaluate("draws => { Math.random = () => draws.shift(); }", draws)
        press(again if yours else page.get_by_role("radio", name=f"{n} draws"), device)
        stop = int(generator.integers(n))
        for k in range(min(stop + 1, n - 1)):
            seen = numbers(page.locator(".prompt"))
            assert seen == shown(draws[k])
            assert page.locator(".play svg").first.locator("circle").count() == k + 1
            if device == "touch":  # Or two quick passes would be one double tap.
                page.locator(".play svg").first.tap()
            press(keep if k == stop else go_on, device)
        expect(again).to_be_focused()

        ideal = next(k for k in range(n) if optimal_rule(n, draws[:k], draws[k]))
        yours.append(rank(draws[stop], draws))
        best.append(rank(draws[ideal], draws))
        verdict = (
            "the same draw" if stop == ideal else f"draw {ideal + 1}: rank {best[-1]}"
        )
        expect(page.locator(".prompt")).to_have_text(
            f"You kept draw {stop + 1}: rank {yours[-1]}. "
            f"The best rule keeps {verdict}."
        )
        reasons = page.locator(".reasons li").all()
        assert len(reasons) == max(stop, ideal) + 1
        for k, reason in enumerate(reasons[: n - 1]):
            past, x = draws[:k], draws[k]
            costs = stop_cost(past, x, n - k), value(n, [*past, x])
            assert numbers(reason) == shown(x, threshold(n, past), *costs)
            verb = "keep" if optimal_rule(n, past, x) else "pass"
            assert reason.locator("strong").inner_text() == verb
        averages = numbers(page.locator(".score"))
        assert averages[:2] == shown(np.mean(yours), np.mean(best), places=2)
        assert averages[2:] == shown(value(n))


@each_device
def test_three_draws(visit, device):
    page = visit(THREE, **DEVICES[device])
    slider, plots = page.get_by_role("slider"), page.locator(".play svg")
    for share, case in [(0.5, "stuck"), (0.8, "below"), (0.2, "above")]:
        first = slide(slider, device, share)
        expect(page.locator(".play strong")).to_contain_text(case)
        assert first == pytest.approx(share, abs=0.06)
        assert_shows_the_position(page, plots.first, [first], printed.THREE_G)
    for x, h in np.concatenate(drawn(plots.last, ".curve, .minimum")):
        assert h == pytest.approx(threshold(3, [np.clip(x, 0, 1)]))


@each_device
def test_four_draws(visit, device):
    page, here = visit(FOUR, **DEVICES[device]), np.array([0.25, 0.65])
    regions, plot = page.locator(".play svg").all()
    in_view(regions)
    corners = regions.locator(".diagonal").evaluate(
        """line => [...line.points].map(p => p.matrixTransform(line.getScreenCTM()))
            .map(p => [p.x, p.y])"""
    )
    origin, size = np.array(corners[0]), np.diff(corners, axis=0)[0]
    tour = {
        "B₂": (0.2, 0.9),
        "A₁": (0.6, 0.8),
        "B₁": (0.9, 0.85),
        "A₂": (0.4, 0.3),
        "B₃": (0.1, 0.2),
    }
    for name, there in tour.items():
        if device == "keyboard":
            regions.focus()
            hold_arrow(page, there[0] - here[0], "Left", "Right")
            hold_arrow(page, there[1] - here[1], "Down", "Up")
        else:
            drag(page, device, origin + here * size, origin + there * size)
        expect(page.locator(".play strong")).to_have_text(f"Region {name}.")
        here = np.array(
            [float(s.input_value()) for s in page.get_by_role("slider").all()]
        )
        assert here == pytest.approx(there, abs=0.011)
        assert drawn(regions, ".handle")[0][0] == pytest.approx(here)
        assert_shows_the_position(page, plot, here.tolist(), printed.FOUR_G)


@pytest.mark.parametrize(("name", "passed"), [(THREE, 1), (FOUR, 2)])
def test_every_position_of_the_sliders_is_in_the_librarys_case(visit, name, passed):
    cases = exact.last_choice(passed)
    tests = [sp.Poly(c.margin, *exact.ordered_symbols(passed)) for c in cases]
    steps = list(product(range(101), repeat=passed))

    @cache
    def case_at(*past):
        history = [Fraction(step, 100) for step in past]
        met = (c for c, test in zip(cases, tests, strict=True) if test(*history) >= 0)
        return next(met).name

    named = visit(name).evaluate(
        "all => all.map(steps => Positions.caseName(steps.map(step => step / 100)))",
        steps,
    )
    found = zip(steps, named, strict=True)
    assert [at for at, case in found if case != case_at(*sorted(at))] == []


def test_the_regions_are_tinted_by_their_threshold(visit):
    regions = visit(FOUR).locator(".play svg").first
    tints = regions.locator(".region").evaluate_all(
        "all => all.map(r => r.style.color)"
    )
    area = 0
    for tint, outline in zip(tints, drawn(regions, ".region"), strict=True):
        x, y = outline.T
        area += (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2
        formula = printed.FOUR_H3[re.search(r"[AB]\d", tint)[0]]
        for a, b in outline.clip(0, 1):
            height = formula.subs({"x1": a, "x2": b})
            assert float(height) == pytest.approx(threshold(4, [a, b]), abs=1e-9)
    assert area == pytest.approx(1)


def assert_shows_the_two_costs(plot, first, h):
    def in_ranks(selector):
        return [[0, 0.9] + points * [1, 3.3] for points in drawn(plot, selector)]

    def passing(second):
        return float(value(4, [first, np.clip(second, 0, 1)]))

    def unbeaten(*seconds):
        return pytest.approx(np.array([[x, stop_cost([], x, 3)] for x in seconds]))

    below, above = in_ranks(".curve.keep")
    assert below == unbeaten(0, first)
    assert above - [0, 1] == unbeaten(first, 1)
    assert in_ranks(".jump")[0] == pytest.approx(np.array([below[1], above[0]]))
    [curve] = in_ranks(".curve.pass")
    assert curve[[0, -1], 0] == pytest.approx([0, 1])
    for second, cost in curve[::6]:
        assert cost == pytest.approx(passing(second))
    assert in_ranks(".threshold")[0][0] == pytest.approx([h, passing(h)])


@each_device
def test_the_second_draw(visit, device):
    page = visit(SECOND, **DEVICES[device])
    costs, regions = page.locator(".play svg").all()
    pieces = list(pairwise([0, *map(float, printed.FOUR_BREAKPOINTS), 1]))
    names = list(pairwise(["0", "β₁", "β₂", "β₃", "β₄", "β₅", "1"]))
    places = ["A₂, above", "B₃, above", None, "A₂, below", "B₂, below", "A₁, below"]
    middles = [(k, np.mean(pieces[k])) for k in (2, 0, 3, 1, 5, 4)]
    if device == "keyboard":  # Each step of the way is a key press.
        middles.sort()
    # In long strides, because a finger that moves only a little is taken for a tap.
    for k, share in [*middles, (5, 1), (0, 0)]:
        first = slide(page.get_by_role("slider"), device, share)
        assert first == pytest.approx(share, abs=0.02 if 0 < share < 1 else 0)
        h = threshold(4, [first])
        verdict = (
            f"The costs cross in {places[k]} the diagonal"
            if places[k]
            else "The threshold sticks to x₁, at the jump"
        )
        expect(page.locator(".play [role=status]")).to_have_text(
            f"Piece {k + 1} of 6, from {' to '.join(names[k])}. "
            f"{verdict}: h₂ = {h:.3f}."
        )
        assert_shows_the_two_costs(costs, first, h)
        for selector, points in {
            ".column.keep": [(first, 0), (first, h)],
            ".column.pass": [(first, h), (first, 1)],
            ".threshold": [(first, h)],
        }.items():
            assert drawn(regions, selector)[0] == pytest.approx(np.array(points))
        assert drawn(regions, ".current")[0][[0, -1], 0] == pytest.approx(pieces[k])


def test_the_second_threshold_is_drawn_with_its_breakpoints(visit):
    regions = visit(SECOND).locator(".play .map")
    betas = pytest.approx([float(beta) for beta in printed.FOUR_BREAKPOINTS])
    for selector in (".guide", ".breakpoint"):
        assert [points[0, 0] for points in drawn(regions, selector)] == betas
    assert len(drawn(regions, ".curve")) == len(printed.FOUR_H2)
    for x, h in np.concatenate(drawn(regions, ".curve, .breakpoint")):
        assert h == pytest.approx(threshold(4, [np.clip(x, 0, 1)]))


@pytest.mark.parametrize(("width", "theme"), [(390, "dark"), (1280, "light")])
def test_the_second_draw_fits_and_its_labels_never_overlap(visit, width, theme):
    panel = visit(SECOND, width=width, color_scheme=theme).locator(".play")
    assert in_view(panel)["height"] < 720
    clashes = panel.evaluate(
        """panel => Array.from({ length: 101 }, (_, step) => {
            const slider = panel.querySelector('input');
            slider.value = step / 100;
            slider.dispatchEvent(new Event('input'));
            const labels = [...panel.querySelectorAll('text')]
                .map(label => [label.textContent, label.getBoundingClientRect()]);
            return labels.flatMap(([name, a], k) => labels.slice(0, k)
                .filter(([, b]) => a.left < b.right && b.left < a.right
                    && a.top < b.bottom && b.top < a.bottom)
                .map(([other]) => `${name} and ${other} at ${slider.value}`));
        }).flat()"""
    )
    assert clashes == []


@pytest.mark.parametrize("name", PAGES)
def test_a_still_picture_stands_in_for_print_and_without_scripts(visit, name):
    page, still = visit(name), "[class*=tag_play-] img"
    expect(page.locator(".play")).to_be_visible()
    expect(page.locator(still)).to_be_hidden()
    page.emulate_media(media="print")
    expect(page.locator(".play")).to_be_hidden()
    expect(page.locator(still)).to_be_visible()
    expect(visit(name, java_script_enabled=False).locator(still)).to_be_visible()


@pytest.mark.parametrize("width", [320, 360, 560, 1280])
@pytest.mark.parametrize("name", PAGES[1:])
def test_a_panel_keeps_its_height_and_its_sliders_are_wide(visit, name, width):
    panel = visit(name, width=width).locator(".play")
    heights = panel.evaluate(
        """panel => Array.from({ length: 121 }, (_, step) => {
            panel.querySelectorAll('input').forEach((slider, k) => {
                slider.value = k ? Math.floor(step / 11) / 10 : (step % 11) / 10;
                slider.dispatchEvent(new Event('input'));
            });
            return panel.offsetHeight;
        })"""
    )
    assert len(set(heights)) == 1
    assert panel.get_by_role("slider").first.bounding_box()["width"] > 200


@pytest.mark.parametrize("name", PAGES[1:])
def test_on_a_small_phone_each_control_fits_on_the_screen_with_its_answer(visit, name):
    page = visit(name, width=360)
    room = 640 - page.locator(".bd-header-article").bounding_box()["height"]

    def span(*parts):
        boxes = [part.bounding_box() for part in parts]
        return max(b["y"] + b["height"] for b in boxes) - min(b["y"] for b in boxes)

    report, plots = page.locator(".report"), page.locator(".play svg:not(.draggable)")
    for control in page.locator(".play :is(.slider, .draggable)").all():
        assert min(span(control, report, plot) for plot in plots.all()) <= room


def test_a_swipe_over_the_map_scrolls_and_a_tap_moves_the_point(visit):
    page = visit(FOUR, **DEVICES["touch"])
    box, region = in_view(page.locator(".map")), page.locator(".play strong")
    x, y = box["x"] + 0.9 * box["width"], box["y"] + 0.15 * box["height"]
    page.touchscreen.tap(x, y)
    expect(region).to_have_text("Region B₁.")
    place = page.evaluate("scrollY")
    drag(page, "touch", (x - 150, y + 180), (x - 150, y))
    page.wait_for_function(f"scrollY > {place} + 50")
    expect(region).to_have_text("Region B₁.")


def test_the_game_tells_a_close_call_apart_and_can_be_reset(visit):
    page = visit(FRONT)
    page.evaluate("h => { Math.random = () => h + 0.00002; }", threshold(4))
    reset = page.get_by_role("button", name="Reset the score")
    reset.click()
    page.get_by_role("button", name="Keep", exact=True).click()
    draw, limit, keeping, passing = numbers(page.locator(".reasons li").first)
    assert draw > limit
    assert keeping > passing
    expect(page.locator(".score")).to_contain_text("After 1 game ")
    reset.click()
    expect(page.locator(".score")).not_to_contain_text("After")


def test_a_double_click_passes_one_draw(visit):
    page = visit(FRONT)
    page.get_by_role("button", name="Pass", exact=True).dblclick()
    expect(page.locator(".prompt")).to_contain_text("Draw 2 of")


def test_a_held_enter_plays_one_move(visit):
    page = visit(FRONT)
    page.get_by_role("button", name="Keep", exact=True).focus()
    for _ in range(6):
        page.keyboard.down("Enter")
    page.keyboard.up("Enter")
    expect(page.locator(".score")).to_contain_text("After 1 game ")
