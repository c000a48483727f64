"""Many games at once, one to a row: dealing them, playing them, and ranking."""

from collections.abc import Callable, Generator, Iterable, Sequence
from functools import partial
from itertools import groupby

import numpy as np
from numpy.typing import NDArray
from sympy.logic.boolalg import BooleanAtom

from .. import duality
from .._answers import threshold
from .._base.checks import Floats, described, unwrapped, whole_number
from .._base.limits import DRAWS_IN_MEMORY
from .._base.loss import Losses, checked_loss
from .._base.progress import progress_bar
from .._ranks_only import ranks_only_thresholds
from ..exact import _closed_forms as forms
from ..game import stop_line, stop_loss
from ..memoryless import memoryless_thresholds
from ..quadrature._recursion import measured_from, passing
from . import rules

Counts = NDArray[np.intp]
Player = Callable[[Floats], Counts]
"""Gives, for each game, the index of the draw that is kept."""

# numpy is slow along a short row, so games up to this long are stored by column.
_SHORT_GAME = 64
_BOOLEANS = bool, np.bool_, BooleanAtom


def stream(seed: int) -> np.random.Generator:
    """Not ``default_rng(seed)``, nor a child of it, which may be a rule's own coins."""
    branch = np.random.SeedSequence(seed, spawn_key=tuple(b"games"))
    return np.random.default_rng(branch)


def batches(
    n: int, games: int, seed: int, played: Iterable[rules.StoppingRule]
) -> Generator[Floats, None, None]:
    """The games of a seed, a batch at a time.

    Its progress bar allows for the rules to be ``played``. If you stop early, close it.
    """
    generator = stream(whole_number("seed", seed, 0))
    batch, pace = max(1, DRAWS_IN_MEMORY // n), sum(map(_nanoseconds_a_draw, played))
    with progress_bar(n * games * pace) as bar:
        for start in range(0, games, batch):
            draws = generator.random((min(batch, games - start), n))
            yield np.asfortranarray(draws) if n <= _SHORT_GAME else draws
            bar.update(draws.size * pace)


def _nanoseconds_a_draw(rule: rules.StoppingRule) -> int:
    is_ours = getattr(rule, "__module__", "") == rules.__name__
    return 8 if is_ours and rule is not rules.improved_rule else 100


def kept_draws(draws: Floats, positions: Counts) -> tuple[Floats, Counts]:
    """The value that each game keeps, and how many draws beat it."""
    kept = draws[np.arange(len(draws)), positions]
    return kept, _count_below(draws, kept).astype(np.intp)


def player(rule: rules.StoppingRule, n: int) -> Player:
    """Whole-array play for a built-in rule, and a loop for any other."""
    if not callable(rule):
        raise TypeError(
            f"rule must be a function such as optimal_rule, not {described(rule)}"
        )
    match rule:
        case rules.optimal_rule if n > forms.LONGEST_RULE:
            raise ValueError(
                f"n must be from 1 to {forms.LONGEST_RULE} for optimal_rule, not {n}: "
                "improved_rule is nearly as good, and plays longer games"
            )
        case rules.optimal_rule:
            return _by_formula(n)
        case rules.OptimalRuleFor() if plan := rule.plan(n):
            return plan.play
        case rules.OptimalRuleFor(loss=loss):
            return _by_regret(threshold(n, loss=loss), checked_loss(loss, n))
        case rules.memoryless_rule:
            return _by_value(memoryless_thresholds(n))
        case rules.improved_rule:
            return lambda draws: duality.play(draws).stops
        case rules.smallest_value_rule:
            return _by_value(rules.smallest_value_thresholds(n))
        case rules.ranks_only_rule:
            return _by_rank(ranks_only_thresholds(n))
        case rules.secretary_rule:
            return _by_rank(rules.secretary_thresholds(n))
    return lambda draws: np.array([_ask(rule, tuple(game)) for game in draws.tolist()])


def _ask(rule: rules.StoppingRule, game: tuple[float, ...]) -> int:
    n = len(game)
    for position in range(n - 1):
        keep = rule(n, game[:position], game[position])
        if keep is not False and not isinstance(unwrapped(keep), _BOOLEANS):
            raise TypeError(f"rule must return True or False, not {_wrong(keep)}")
        if keep:
            return position
    return n - 1


def _wrong(answer: object) -> str:
    if answer is None:
        return "None: it ended with no answer, so give it a last line `return False`"
    return described(answer)


def _by_formula(n: int) -> Player:
    def keeps(past: Floats, x: Floats) -> NDArray[np.bool_]:
        if forms.has_closed_form(n, len(past)):
            return np.asarray(x <= forms.compiled_threshold(n, len(past) + 1)(*past))
        if len(past) == 0:
            return x <= threshold(n)
        keep = stop_line((past < x).sum(axis=0), x, n - len(past))
        return np.asarray(keep <= forms.compiled_cost(n, len(past) + 1)(*past, x))

    return partial(_in_turn, keeps)


def _by_regret(first: float, losses: Losses) -> Player:
    relative = measured_from(0, losses)

    def keeps(past: Floats, x: Floats) -> NDArray[np.bool_]:
        if (m := len(losses) - len(past)) == 1 or len(past) == 0:
            return x <= (1 if m == 1 else first)
        keep = stop_loss(relative, (past < x).sum(axis=0), x, m)
        return np.asarray(keep <= passing(past.T, x, m, relative))

    return partial(_in_turn, keeps)


def _in_turn(keeps: Callable[..., NDArray[np.bool_]], draws: Floats) -> Counts:
    return _first(np.transpose([keeps(draws.T[:k], x) for k, x in enumerate(draws.T)]))


def _by_value(thresholds: Sequence[float]) -> Player:
    row = np.array(thresholds)
    return lambda draws: _first(draws <= row)


def _by_rank(thresholds: Sequence[int]) -> Player:
    n = len(thresholds)
    runs = [list(run) for _, run in groupby(range(n - 1), thresholds.__getitem__)]

    def play_short(draws: Floats) -> Counts:
        keeps = np.zeros_like(draws, dtype=bool)
        for k, most in enumerate(thresholds):
            if most:
                keeps[:, k] = _count_below(draws[:, :k], draws[:, k]) < most
        return _first(keeps)

    def play_long(draws: Floats) -> Counts:
        positions, playing = np.full(len(draws), n - 1), np.arange(len(draws))
        for run in runs:
            start, end, most = run[0], run[-1] + 1, thresholds[run[0]]
            if most and playing.size:
                # While the threshold stays at `most`, every passed draw is above the
                # most-th smallest so far, so that bar does not move.
                past = draws[playing, :start]
                past.partition(most - 1, axis=1)
                keeps = draws[playing, start:end] <= past[:, [most - 1]]
                stops = keeps.any(axis=1)
                positions[playing[stops]] = start + keeps[stops].argmax(axis=1)
                playing = playing[~stops]
        return positions

    return play_short if n <= _SHORT_GAME else play_long


def _count_below(draws: Floats, bars: Floats) -> NDArray[np.integer]:
    narrowest = np.min_scalar_type(draws.shape[1])
    return np.asarray((draws < bars[:, None]).sum(axis=1, dtype=narrowest))


def _first(keeps: NDArray[np.bool_]) -> Counts:
    """The index of the first True in each row."""
    if (n := keeps.shape[1]) > _SHORT_GAME:
        return np.asarray(keeps.argmax(axis=1))
    # argmax would first copy the array into rows.
    countdown = np.arange(n, 0, -1, dtype=np.uint8)
    return np.asarray(n - (keeps * countdown).max(axis=1), dtype=np.intp)
