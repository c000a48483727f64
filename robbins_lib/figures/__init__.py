"""The book's figures. Each function draws one, on ``ax`` if given, and returns the
axes. Keeping is always blue, passing orange, and each region has its own tint.
Every chapter uses them.

They look the same under any matplotlib style, and change none of your settings. Axes of
your own keep their style, and their ``font.size`` sets that of our labels. They get a
white ground if theirs is dark or clear.
"""

# isort: off
from ._costs import diagonal_jump, keep_or_pass, stop_staircase, threshold_cost
from ._five import five_draw_map, five_draw_regions, five_draw_threshold
from ._games import game, rank_shares, stop_shares, two_draw_outcomes
from ._limit import closing_in, improved_threshold, poisson_game, score_strips
from ._limit import score_tails
from ._maps import decision_map, loss_map, regions, strip_map, threshold_close_up
from ._maps import threshold_map, vertical_line
from ._plotted import styled as _styled
from ._precision import convergence, enclosures, grid_errors, sampled_intervals
from ._precision import trapezoids
from ._proofs import blended_costs, counting_bins, limit_thresholds, penalty_and_tokens
from ._proofs import remembering_threshold
from ._simpler import forgetful_threshold, memory_worth, rank_costs, rank_decisions
from ._simpler import scaled_thresholds, values_by_n
from ._standings import bounds, claims_by_n, rank_tails, score_intervals
from ._style import panels
from ._thresholds import third_threshold, three_draw_threshold, threshold_slope

# fmt: off
__all__ = [
    "blended_costs", "bounds", "claims_by_n", "closing_in", "convergence",
    "counting_bins", "decision_map", "diagonal_jump", "enclosures", "five_draw_map",
    "five_draw_regions", "five_draw_threshold", "forgetful_threshold", "game",
    "grid_errors", "improved_threshold", "keep_or_pass", "limit_thresholds", "loss_map",
    "memory_worth", "panels", "penalty_and_tokens", "poisson_game", "rank_costs",
    "rank_decisions", "rank_shares", "rank_tails", "regions", "remembering_threshold",
    "sampled_intervals", "scaled_thresholds", "score_intervals", "score_strips",
    "score_tails", "stop_shares", "stop_staircase", "strip_map", "third_threshold",
    "three_draw_threshold", "threshold_close_up", "threshold_cost", "threshold_map",
    "threshold_slope", "trapezoids", "two_draw_outcomes", "values_by_n",
    "vertical_line",
]
# fmt: on

# In its own module too, which is where pickle looks for a function.
for _name in __all__:
    globals()[_name] = _drawing = _styled(globals()[_name])
    _drawing.__wrapped__.__globals__[_name] = _drawing  # type: ignore[attr-defined]
