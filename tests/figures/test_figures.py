"""The data behind the figures, mostly against quadrature."""

import inspect
import io
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import same_color

from robbins_lib import (
    Enclosure,
    Estimate,
    Score,
    Tally,
    boxes,
    figures,
    improved_rule,
    memoryless_thresholds,
    memoryless_value,
    printed,
    quadrature,
    records,
    remembering,
)
from robbins_lib.figures._style import KEEP, PASS, TINT
from robbins_lib.game import stop_cost
from robbins_lib.published import Claim

NAMES = sorted(set(figures.__all__) - {"panels"})
TALLY = Tally(stops=(1, 3), ranks=(3, 1))
ONE, GAP = Estimate(1, 0, "sampled"), Estimate(0.5, 0.1, "sampled")
CLAIMS = [
    Claim("v(5)", "1.5", None, "proved", "", "A", ""),
    Claim("v(6)", None, "7/4", "sampled", "", "B", ""),
    Claim("v(7)", "1.6", "1.6", "numerical", "", "C", ""),
]
PLAN = boxes.Plan(9, [boxes.Stage(8, 0.1, [0, 0.08, 0.1, 1], [0, 0.1], 2, 1)])
ARGUMENTS = {
    "blended_costs": [{0: 3, 0.5: 2, 1: 2.5}],
    "counting_bins": [
        [0.1, 0.2, 0.3, 0.4, 0.9],
        [3, 7, 7.5, 9, 5.2],
        0.5,
        [5, 6, 8, 16],
    ],
    "counting_raises": [[0.25, 0.5]],
    "remembering_threshold": [remembering.rule(1, cells=30, periods=3), [0.5]],
    "prize_map": [lambda s: s - (s > 0.5), lambda s: (s > 0.5) - s],
    "winnings_and_toll": [lambda s: (s < 0.5) * s**2 / 4, 1 / 3, 1 / 36],
    "box_values": [PLAN, boxes.Solution(1, 2, [np.array([[0, 0, 0], [0, 1, 2]])], [])],
    "lower_bounds": [{10: 1.7, 100: 2.1}, {10: 1.8, 50: 2.1, 100: 2.2}, CLAIMS[:1]],
    "bounds": [CLAIMS],
    "claims_by_n": [CLAIMS],
    "rank_costs": [{0: 15 / 8, 1: 15 / 8, 2: 25 / 12, 3: 5 / 2}],
    "rank_decisions": [4],
    "rank_tails": [{"mine": Tally((1000, 0, 0), (700, 250, 50))}],
    "scaled_thresholds": [{"simple": [2 / 4, 2 / 3, 1]}],
    "score_intervals": [{"a": Score(*[ONE] * 4), "b": Score(ONE, GAP, ONE, ONE)}, 3],
    "values_by_n": [{"W": {1: 1, 2: 1.5}}, {"top": 4}],
    "convergence": [{"mine": {10: -0.1, 20: 0.02}}],
    "enclosures": [{4: Enclosure(1, 2)}, 1.4],
    "memory_worth": [{2: 1.25, 3: 1.39}],
    "trapezoids": [4, [0.5], 4],
    "closing_in": [{2: 1.25}, {20: records.bracket(20)}, records.limit()],
    "poisson_game": [[0.1, 0.5, 0.7], [3, 3.5, 1]],
    "score_strips": [{"mine": [1, 2, 6]}],
    "score_tails": [{"mine": [0, 1, 2, 9]}],
    "decision_map": [0.55],
    "game": [[0.6, 0.2]],
    "grid_errors": [{10: -0.1, 20: 0.02}],
    "keep_or_pass": [3],
    "loss_map": [[0, 1, 1, 1]],
    "rank_shares": [TALLY],
    "sampled_intervals": [{100: Estimate(1.5, 0.1, "sampled")}, 1.4, 3],
    "stop_shares": [TALLY],
    "stop_staircase": [[0.3], 2],
    "third_threshold": [0.3],
    "timeline": [4],
    "two_draw_outcomes": [0.4],
    "vertical_line": [0.06],
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def draw(name, **keywords):
    return getattr(figures, name)(*ARGUMENTS.get(name, []), **keywords)


def lines(ax, label):
    found = [line.get_xydata() for line in ax.lines if line.get_label() == label]
    assert found
    return found


def assert_traces(ax, label, function, error=1e-8):
    for points in lines(ax, label):
        for x, y in points[:: max(1, len(points) // 8)]:
            assert y == pytest.approx(float(function(x)), abs=error)


def struck_labels(ax):
    """The labels whose boxes hold the ink of a line, or part of another label."""
    ax.figure.draw_without_rendering()
    renderer = ax.figure.canvas.get_renderer()
    renderer.clear()
    for line in [*ax.lines, *ax.spines.values()]:
        line.draw(renderer)
    ink = np.asarray(renderer.buffer_rgba())[::-1, :, 3] > 64
    labels = [text for text in ax.texts if ax.viewLim.contains(*text.xy)]
    boxes = [label.get_window_extent().padded(-1) for label in labels]
    struck = []
    for label, box in zip(labels, boxes, strict=True):
        left, bottom, right, top = np.round(box.extents).astype(int)
        if ink[bottom:top, left:right].any() or box.count_overlaps(boxes) > 1:
            struck.append(label.get_text())
    return struck


@pytest.mark.parametrize("name", NAMES)
def test_each_figure_draws_on_the_given_axes_and_labels_them(name):
    [ax] = figures.panels(1)
    assert inspect.signature(getattr(figures, name)).parameters["ax"].default is None
    assert draw(name, ax=ax) is ax
    assert (ax.get_xlabel() and ax.get_ylabel()) or not ax.axison
    assert len(plt.get_fignums()) == 1


@pytest.mark.parametrize("name", NAMES)
def test_no_line_strikes_a_label(name):
    assert struck_labels(draw(name)) == []


@pytest.mark.parametrize(
    ("name", "cases"),
    [
        ("keep_or_pass", [(3, [0.15]), (4, [0.35]), (3, [0.85])]),
        ("threshold_cost", [([0.15],), ([0.5],), ([0.85],)]),
        ("loss_map", [([0, 1, 1, 1],), ([1, 2, 3, 4],), ([1, 4, 9, 16],)]),
        ("vertical_line", [(0.29,), (0.85,)]),
    ],
)
def test_no_line_strikes_a_label_in_a_small_panel(name, cases):
    for ax, case in zip(figures.panels(len(cases)), cases, strict=True):
        getattr(figures, name)(*case, ax=ax)
    assert [struck_labels(each) for each in ax.figure.axes] == [[]] * len(cases)


def test_the_readers_own_thin_line_is_left_whole():
    [ax] = figures.panels(1)
    ax.axvline(0.5, lw=1)
    assert struck_labels(figures.threshold_cost(ax=ax)) == ["minimum"]


@pytest.mark.parametrize("kind", ["pdf", "svg"])
def test_a_figure_with_guides_can_be_pickled_and_saved_as_vectors(kind):
    figure = pickle.loads(pickle.dumps(draw("regions").figure))
    figure.savefig(saved := io.BytesIO(), format=kind)
    assert saved.getvalue()


@pytest.mark.parametrize("loss", [[0, 0, 0, 1], [1, 2, 3, 4]])
def test_the_map_of_a_loss_traces_h2_and_names_each_region_inside_it(loss):
    ax = figures.loss_map(loss)
    assert_traces(ax, "threshold", lambda x: quadrature.threshold(4, [x], loss=loss))
    assert len(ax.texts) >= 2
    for name in ax.texts:
        turn = quadrature.threshold(4, name.xy, loss=loss).value
        kind, place = name.get_text()[1], int(name.get_text()[3])
        assert (turn in name.xy) == (kind == "A")
        assert sum(past < turn for past in name.xy) == place - 1


@pytest.mark.parametrize("name", ["game", "threshold_map", "rank_shares"])
def test_labels_on_the_readers_axes_follow_their_font_size(name):
    usual = [text.get_size() for text in draw(name).texts]
    with plt.rc_context({"font.size": 20}):
        now, later = draw(name, ax=plt.subplots()[1]), plt.subplots()[1]
        assert [text.get_size() for text in draw(name).texts] == usual
    for ax in now, draw(name, ax=later):
        assert [text.get_size() / 2 for text in ax.texts] == pytest.approx(usual)


@pytest.mark.parametrize("name", ["threshold_cost", "grid_errors", "rank_shares"])
def test_a_style_changes_no_pixel_and_is_left_as_it_was(name):
    def pixels():
        draw(name).figure.savefig(saved := io.BytesIO(), format="rgba")
        return np.frombuffer(saved.getvalue(), np.uint8).astype(int)

    usual = pixels()
    fonts = {"font.sans-serif": ["DejaVu Serif"], "mathtext.fontset": "cm"}
    with plt.style.context(["classic", "dark_background", fonts]):
        before = dict(plt.rcParams)
        # The layout's solver differs in its last bit from run to run.
        assert np.abs(pixels() - usual).max() <= 2
        with pytest.raises(ValueError, match="history"):
            figures.threshold_cost([2])
        assert dict(plt.rcParams) == before


def test_the_readers_dark_axes_get_a_ground_and_keep_their_labels():
    with plt.style.context("dark_background"):
        ax = figures.threshold_cost([0.3], ax=plt.subplots()[1])
        [top] = ax.child_axes
        labels = [ax.xaxis.label, *ax.get_yticklabels(), *top.get_xticklabels()]
    assert same_color(ax.get_facecolor(), "white")
    assert all(same_color(label.get_color(), "white") for label in labels)


@pytest.mark.parametrize(
    ("n", "history"), [(2, []), (3, [0.5]), (4, []), (4, [0.7]), (4, [0.8, 0.5])]
)
def test_keep_or_pass(n, history):
    ax = figures.keep_or_pass(n, history, shade=True)
    assert_traces(ax, "pass", lambda x: quadrature.value(n, [*history, x]))
    assert len(lines(ax, "keep")) == len(history) + 1
    for ends in lines(ax, "keep"):
        x, y = ends.mean(axis=0)
        assert y == pytest.approx(stop_cost(history, x, n - len(history)))
    [[(turn, _)]] = lines(ax, "threshold")
    assert turn == pytest.approx(quadrature.threshold(n, history).value)


@pytest.mark.parametrize(
    ("history", "G"), [([0.15], printed.THREE_G), ([0.8, 0.5], printed.FOUR_G)]
)
def test_threshold_cost(history, G):
    ax, G = (
        figures.threshold_cost(history),
        G.subs(zip(["x1", "x2"], history, strict=False)),
    )
    assert_traces(ax, "G", lambda h: G.subs("h", h))
    assert_traces(ax, "minimum", lambda h: G.subs("h", h))
    assert_traces(ax, "minimum", lambda _: quadrature.value(len(history) + 2, history))


@pytest.mark.parametrize(
    ("name", "n", "history"),
    [
        ("three_draw_threshold", 3, []),
        ("forgetful_threshold", 3, []),
        ("threshold_map", 4, []),
        ("threshold_close_up", 4, []),
        ("strip_map", 4, []),
        ("improved_threshold", 4, []),
        ("third_threshold", 4, [0.3]),
    ],
)
def test_threshold_curves(name, n, history):
    assert_traces(
        draw(name), "threshold", lambda x: quadrature.threshold(n, [*history, x])
    )


def test_the_timeline_numbers_h_by_the_draw_and_g_by_the_draws_to_come():
    texts = figures.timeline(4, draw=3).texts
    places = {text.get_text(): text.xy[0] for text in texts}
    for k in range(1, 5):
        assert places[f"$h_{k}$"] == places[f"$x_{k}$"]
        assert sum(places[f"$x_{j}$"] > places[f"$g_{k}$"] for j in range(1, 5)) == k
    picked = {text.get_text() for text in texts if text.get_color() in (KEEP, PASS)}
    assert picked == {"$h_3$", "$g_1$"}
    with pytest.raises(ValueError, match="draw"):
        figures.timeline(4, draw=4)


def test_slopes():
    for points in lines(draw("threshold_slope"), "slope"):
        x, slope = points[40]
        before, after = (quadrature.threshold(4, [x + e]).value for e in (-1e-5, 1e-5))
        assert slope == pytest.approx((after - before) / 2e-5, abs=1e-6)


def test_drawn_borders_are_the_lines_in_the_paper():
    for points in lines(draw("regions"), "border"):
        for x, y in points[[0, -1]]:
            misses = [abs(line.subs("x1", x) - y) for line in printed.FOUR_BORDERS]
            assert min(misses) < 1e-12


def test_regions_and_their_names_are_in_the_right_places():
    ax = draw("regions")

    def region_at(point):
        [name] = {
            c.get_label()
            for c in ax.collections
            if c.get_paths()[0].contains_point(point)
        }
        return name

    for a, b in np.random.default_rng(0).random((100, 2)):
        formula = printed.FOUR_H3[region_at((a, b))].subs({"x1": a, "x2": b})
        assert float(formula) == pytest.approx(quadrature.threshold(4, [a, b]).value)
    assert {region_at(text.xy) for text in ax.texts} == printed.FOUR_H3.keys()
    for text in ax.texts:
        assert text.get_text() == "${}_{}$".format(*region_at(text.xy))


def test_strip_map_has_ten_cuts():
    vertical = {
        line.get_xdata()[0]
        for line in draw("strip_map").lines
        if np.ptp(line.get_xdata()) == 0
    }
    corners = [1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4]
    assert sorted(vertical) == pytest.approx(
        sorted([*corners, *map(float, printed.FOUR_BREAKPOINTS)])
    )


def test_vertical_line_changes_at_the_threshold():
    ax, turn = draw("vertical_line"), quadrature.threshold(4, [0.06]).value
    assert np.allclose(lines(ax, "keep"), [[[0.06, 0], [0.06, turn]]])
    assert np.allclose(lines(ax, "pass"), [[[0.06, turn], [0.06, 1]]])


def test_diagonal_jump():
    ax = draw("diagonal_jump")
    assert_traces(ax, "pass", lambda x: quadrature.value(4, [x, x]))
    for start, points in enumerate(lines(ax, "keep"), start=1):
        assert np.allclose(points[:, 1], start + 2 * points[:, 0])


def test_decision_map_outlines_the_histories_with_that_threshold():
    _, outline = draw("decision_map").collections
    for history in outline.get_paths()[0].vertices[::20]:
        assert quadrature.threshold(4, history).value == pytest.approx(0.55, abs=2e-3)


def test_decision_map_numbers_its_examples():
    examples = [(0.6, 0.7), (0.9, 0.2)]
    ax = figures.decision_map(0.55, examples)
    assert [(text.get_text(), text.xy) for text in ax.texts[-2:]] == [
        ("1", examples[0]),
        ("2", examples[1]),
    ]


def test_game_stops_at_the_first_draw_under_its_threshold():
    ax = figures.game([0.62, 0.47, 0.41, 0.83], best_rule=True)
    dots = [line.get_color() for line in ax.lines if line.get_label() == "draw"]
    assert same_color(dots[:3], [PASS, PASS, KEEP])
    words = " ".join(text.get_text().split()[-1] for text in ax.texts)
    assert words == "pass 3 pass 2 keep 1 4"
    assert [bar.get_height() for bar in ax.patches[2::2]] == pytest.approx(
        [quadrature.threshold(4, [0.62]).value, 0.47]
    )


def test_two_draw_triangles_are_games_with_rank_2():
    kept, passed = (
        p.get_xy()
        for p in draw("two_draw_outcomes").patches
        if p.get_label() == "rank 2"
    )
    assert {*map(tuple, kept)} == {(0, 0), (0.4, 0), (0.4, 0.4)}
    assert {*map(tuple, passed)} == {(0.4, 0.4), (0.4, 1), (1, 1)}


def test_charts_show_the_numbers_given():
    assert [bar.get_height() for bar in draw("stop_shares").patches] == [0.25, 0.75]
    assert [bar.get_height() for bar in draw("rank_shares").patches] == [0.75, 0.25]
    assert np.allclose(lines(draw("grid_errors"), "error"), [[[10, 0.1], [20, 0.02]]])
    [bars] = draw("sampled_intervals").collections
    assert np.allclose(bars.get_segments(), [[[100, 1.2], [100, 1.8]]])


def test_ranks_only_figures_show_the_game_of_four():
    ax = draw("rank_costs")
    assert np.allclose(lines(ax, "pass"), [[[1, 15 / 8], [2, 25 / 12], [3, 5 / 2]]])
    assert np.allclose(lines(ax, "keep")[1], [[2, 10 / 3], [3, 5 / 2]])
    [passed] = lines(draw("rank_decisions"), "pass")
    assert passed.tolist() == [[1, 1], [2, 2], [3, 3]]


def test_memoryless_figures():
    [[(_, level), _]] = lines(draw("forgetful_threshold"), "memoryless")
    assert printed.memoryless_rank([0.3603, level, 1]) == pytest.approx(1.400879)
    scaled = lines(draw("scaled_thresholds"), "simple")
    assert np.allclose(scaled, [[[1 / 3, 2], [2 / 3, 2]]])


def test_comparisons_show_the_numbers_given():
    ax = draw("values_by_n")
    assert np.allclose(lines(ax, "W"), [[[1, 1], [2, 1.5]]])
    assert lines(ax, "limit")[0][0, 1] == 4
    assert np.allclose(lines(draw("rank_tails"), "mine"), [[[1, 1], [2, 0.3]]])
    [bars] = draw("score_intervals").collections
    assert np.allclose(bars.get_segments(), [[[0.2, 0], [0.8, 0]]])


def test_a_rules_name_is_not_typeset():
    name, tally = r"$\unknown$", Tally((1000, 0, 0), (700, 250, 50))
    scores = {name: Score(*[ONE] * 4), f"{name}, too": Score(ONE, GAP, ONE, ONE)}
    for ax in figures.score_intervals(scores, 3), figures.rank_tails({name: tally}):
        ax.figure.canvas.draw()  # As mathematics, the name would raise.
        texts = [ax.get_xlabel(), *(text.get_text() for text in ax.texts)]
        assert any("unknown" in text for text in texts)


def test_each_bound_runs_towards_the_values_that_it_allows():
    ax = draw("bounds")
    left, right = ax.get_xlim()
    assert lines(ax, "proved")[0][:, 0].tolist() == [1.5, right]
    assert lines(ax, "sampled")[0][:, 0].tolist() == [left, 1.75]
    assert lines(ax, "numerical")[0][:, 0].tolist() == [1.6, 1.6]
    assert [line.get_linestyle() for line in ax.lines[::2]] == ["-", ":", ":"]
    marks = [(*m.get_xydata()[0], m.get_marker()) for m in draw("claims_by_n").lines]
    assert marks == [(5, 1.5, "^"), (6, 1.75, "v"), (7, 1.6, "o")]


def test_the_five_draw_map_is_tinted_by_where_the_threshold_lies():
    ax = draw("five_draw_regions")
    for history in np.random.default_rng(0).random((150, 2)):
        [area] = [
            shape
            for shape in ax.collections
            if shape.filled and shape.get_paths()[0].contains_point(history)
        ]
        turn = quadrature.threshold(5, history).value
        kind = "A" if turn in history else "B"
        tint = TINT[f"{kind}{1 + sum(history < turn)}"]
        assert same_color(area.get_facecolor()[0], tint)
    assert len({text.get_text() for text in ax.texts}) == 10


def test_five_draw_threshold():
    ax = draw("five_draw_threshold")
    [points] = lines(ax, "threshold")
    for x, y in points[5::35]:
        assert y == pytest.approx(quadrature.threshold(5, [x]).value, abs=1e-8)
    assert len(lines(ax, "breakpoint")[0]) == 8


def test_grid_figures():
    def cheaper(x):
        return min(stop_cost([0.5], x, 3), quadrature.value(4, [0.5, x]).value)

    ax = draw("trapezoids")
    drawn = np.concatenate(lines(ax, "cheaper"))
    assert [y for _, y in drawn[::9]] == pytest.approx(
        [cheaper(x) for x, _ in drawn[::9]]
    )
    tops = ax.collections[2].get_paths()[0].vertices
    assert tops[:, 1].max() == pytest.approx(max(cheaper(0.25), cheaper(0.5)))
    assert np.allclose(lines(draw("convergence"), "mine"), [[[10, 0.1], [20, 0.02]]])
    assert np.allclose(lines(draw("enclosures"), "enclosure"), [[[4, 1], [4, 2]]])
    assert np.allclose(lines(draw("memory_worth"), "saved"), [[[2, 0], [3, 0.010879]]])


def test_the_improved_threshold_is_where_the_rule_changes_its_mind():
    [points] = lines(draw("improved_threshold"), "improved")
    for first, turn in points[::20]:
        assert improved_rule(4, [first], turn - 1e-9)
        assert not improved_rule(4, [first], turn + 1e-9)


def test_figures_of_long_games():
    assert lines(draw("score_strips"), "mean")[0][:, 0].tolist() == [3, 3]
    assert np.allclose(lines(draw("score_tails"), "mine"), [[[6, 0.25], [3, 0.5]]])
    ax = draw("poisson_game")
    points = [lines(ax, fate)[0].tolist() for fate in ("pass", "keep", "later")]
    assert points == [[[0.1, 3]], [[0.5, 3.5]], [[0.7, 1]]]

    ax, twenty, limit = draw("closing_in"), records.bracket(20), records.limit()
    assert_traces(ax, "V(n)", lambda n: memoryless_value(int(n)))
    assert lines(ax, "bracket")[0].tolist() == [[20, twenty.lower], [20, twenty.upper]]
    [band] = ax.patches
    assert (band.get_y(), band.get_height()) == (limit.lower, limit.width)


def test_the_limit_thresholds_are_those_of_a_long_game():
    ax, a = draw("limit_thresholds"), memoryless_thresholds(100_000)
    t, scaled = lines(ax, "best")[0][::-1].T
    for k in (1000, 30_000, 60_000, 90_000):
        expected = (100_000 - k) * a[k]
        assert np.interp(k / 100_000, t, scaled) == pytest.approx(expected, abs=0.003)
    assert_traces(ax, "quadratic", lambda t: 1.77 + 0.54 * t - 0.27 * t**2)


def test_figures_of_the_proofs():
    assert lines(draw("blended_costs"), "chord")[0].tolist() == [[0, 3], [1, 2.5]]
    written = " ".join(text.get_text() for text in draw("counting_bins").texts)
    assert "$N_1 = 0$ $N_2 = 2$ $N_3 = 1$" in written
    assert r"T \approx 3$" in written
    raised = draw("counting_raises")
    bins = {text.xy: text.get_text() for text in raised.texts if text.xyann == (0, 0)}
    assert bins == {
        (0, 0.375): "first bin",
        (0, 0.75): "second bin",
        (1, 0.75): "first bin",
    }

    rule, _ = ARGUMENTS["remembering_threshold"]
    [points] = lines(draw("remembering_threshold"), "$t = 0.5$")
    assert rule.left[2] < 0.5 < rule.left[1]
    assert points[:, 1].tolist() == rule.thresholds[1, 1 : len(points) + 1].tolist()
    with pytest.raises(ValueError, match="rule must remember 1 point, not 0"):
        figures.remembering_threshold(remembering.rule(0, cells=5, periods=2), [0])


def test_the_figures_of_the_small_games():
    ax = draw("prize_map")
    assert_traces(ax, "threshold", lambda x: quadrature.threshold(3, [x]))
    under, over = (shade.get_paths()[0] for shade in ax.collections)
    assert list(under.contains_points([(0.4, 0.31), (0.4, 0.29)])) == [True, False]
    assert list(over.contains_points([(0.6, 0.69), (0.6, 0.71)])) == [True, False]

    [left] = draw("winnings_and_toll").collections[0].get_paths()
    assert list(left.contains_points([(0.4, 0.01), (0.3, 0.01)])) == [True, False]

    empty, passing, keeping, _ = draw("box_values").patches
    assert (empty.get_facecolor()[3], passing.get_facecolor()[3]) == (0, 1)
    assert same_color(keeping.get_facecolor()[:3], KEEP)
    assert (keeping.get_y(), keeping.get_width()) == (0.1, 8)

    assert lines(draw("lower_bounds"), "ours")[0].tolist() == [[10, 1.7], [100, 2.1]]
