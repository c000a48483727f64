"""Error against time and peak memory, for the solvers and for a plain Python baseline.

Every row runs in a process of its own, so that its peak memory is its own.
"""

import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from typing import Any

BASELINE_CELLS = (16, 32, 64, 100)
TOLERANCES = {5: 1e-10, 6: 1e-8, 7: 1e-7, 8: 1e-5, 9: 1e-4, 10: 1e-4}
WIDTHS = {5: 1e-6, 6: 1e-4, 7: 2e-3}


def equal_cells(n: int, d: int, sees_order: bool) -> float:
    """The baseline: the best cost for a player who sees only each draw's cell.

    With ``sees_order``, the player also sees the order of the draws within a cell.
    """

    @cache
    def best(past: tuple[int, ...]) -> float:
        m, total = n - len(past), 0.0
        for cell in range(d):
            later = (*past, cell)
            if m == 2:
                go_on = 1 + len(later) * (1 - 0.5 / d) - sum(later) / d
            else:
                go_on = best(tuple(sorted(later)))
            below, ties = sum(other < cell for other in past), past.count(cell)
            places = range(ties + 1) if sees_order else [ties / 2]
            for place in places:
                x = (cell + (place + 1) / (ties + 2)) / d
                total += min(1 + below + place + (m - 1) * x, go_on) / len(places)
        return total / d

    return best(())


def _timed(call: Callable[[], Any]) -> tuple[Any, float, float]:
    times: list[float] = []
    while len(times) < 5 and sum(times) < 5:
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return result, statistics.median(times), megabytes


def _library(name: str, n: int, tol: float) -> tuple[Any, float, float]:
    import robbins_lib

    def call(n: int, tol: float) -> tuple[float, float]:
        if name == "enclose":
            bounds = robbins_lib.enclose(n, tol)
            return float(bounds.lower + bounds.width / 2), float(bounds.width)
        found = robbins_lib.value(n, tol=tol)
        return found.value, found.error

    call(5, 0.1)  # Loading the kernels is timed by cold_start.py.
    return _timed(partial(call, n, tol))


def _five_draws() -> float:
    from robbins_lib import five_draws

    return float(five_draws.first_draw()[1])


def alone(function: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1) as process:
        return process.submit(function, *arguments).result()


def row(name: str, error: float, seconds: float, megabytes: float) -> None:
    print(f"{name:38}{error:9.1e}{seconds:11.4f}{megabytes:7.0f}", flush=True)


if __name__ == "__main__":
    truth = alone(_five_draws)
    print(f"{'v(5), against its twenty digits':38}    error    seconds     MB")
    for sees_order in (False, True):
        for d in BASELINE_CELLS:
            found, slow, peak = alone(_timed, partial(equal_cells, 5, d, sees_order))
            best = abs(found - truth)
            row(f"baseline, {d} cells{', with order' * sees_order}", best, slow, peak)
        (found, _), fast, peak = alone(_library, "value", 5, best)
        row(
            f"value, tol={best:.1e}: {slow / fast:,.0f} times",
            abs(found - truth),
            fast,
            peak,
        )
    print(f"\n{'with the error or width returned':38}    error    seconds     MB")
    for name, targets in (("value", TOLERANCES), ("enclose", WIDTHS)):
        for n, tol in targets.items():
            (_, error), seconds, peak = alone(_library, name, n, tol)
            row(f"{name}({n})", error, seconds, peak)
