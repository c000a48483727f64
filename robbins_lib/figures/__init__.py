"""The book's figures. Each function draws one, on ``ax`` if given, and returns the
axes. Keeping is always blue, passing orange, and each region has its own tint.
Every chapter uses them.

They look the same under any matplotlib style, and change none of your settings. Axes of
your own keep their style, and their ``font.size`` sets that of our labels. They get a
white ground if theirs is dark or clear.
"""

from ._costs import diagonal_jump as diagonal_jump
from ._costs import keep_or_pass as keep_or_pass
from ._costs import stop_staircase as stop_staircase
from ._costs import threshold_cost as threshold_cost
from ._five import five_draw_map as five_draw_map
from ._five import five_draw_regions as five_draw_regions
from ._five import five_draw_threshold as five_draw_threshold
from ._games import game as game
from ._games import rank_shares as rank_shares
from ._games import stop_shares as stop_shares
from ._games import two_draw_outcomes as two_draw_outcomes
from ._limit import closing_in as closing_in
from ._limit import improved_threshold as improved_threshold
from ._limit import poisson_game as poisson_game
from ._limit import score_strips as score_strips
from ._limit import score_tails as score_tails
from ._maps import decision_map as decision_map
from ._maps import loss_map as loss_map
from ._maps import regions as regions
from ._maps import strip_map as strip_map
from ._maps import threshold_close_up as threshold_close_up
from ._maps import threshold_map as threshold_map
from ._maps import vertical_line as vertical_line
from ._precision import convergence as convergence
from ._precision import enclosures as enclosures
from ._precision import grid_errors as grid_errors
from ._precision import sampled_intervals as sampled_intervals
from ._precision import trapezoids as trapezoids
from ._proofs import blended_costs as blended_costs
from ._proofs import counting_bins as counting_bins
from ._proofs import limit_thresholds as limit_thresholds
from ._proofs import penalty_and_tokens as penalty_and_tokens
from ._proofs import remembering_threshold as remembering_threshold
from ._settings import styled as _styled
from ._simpler import forgetful_threshold as forgetful_threshold
from ._simpler import memory_worth as memory_worth
from ._simpler import rank_costs as rank_costs
from ._simpler import rank_decisions as rank_decisions
from ._simpler import scaled_thresholds as scaled_thresholds
from ._simpler import values_by_n as values_by_n
from ._standings import bounds as bounds
from ._standings import claims_by_n as claims_by_n
from ._standings import rank_tails as rank_tails
from ._standings import score_intervals as score_intervals
from ._style import panels as panels
from ._thresholds import third_threshold as third_threshold
from ._thresholds import three_draw_threshold as three_draw_threshold
from ._thresholds import threshold_slope as threshold_slope

__all__ = [name for name in dir() if not name.startswith("_")]

# In its own module too, which is where pickle looks for a function.
for _name in __all__:
    globals()[_name] = _drawing = _styled(globals()[_name])
    _drawing.__wrapped__.__globals__[_name] = _drawing  # type: ignore[attr-defined]
