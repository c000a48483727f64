"""The chance of each way in which a game can end."""

from dataclasses import dataclass

from .estimate import Estimate, supported_digits


@dataclass(frozen=True, repr=False)
class Odds:
    """What the best rule gets. Each chance is an ``Estimate``. It prints as a table."""

    ranks: tuple[Estimate, ...]
    """``ranks[r - 1]`` is the chance of ending with rank r."""
    stops: tuple[Estimate, ...]
    """``stops[k - 1]`` is the chance of keeping draw k."""

    def __repr__(self) -> str:
        rows = [["k", "chance of rank k", "of keeping draw k"]]
        for k, pair in enumerate(zip(self.ranks, self.stops, strict=True), 1):
            rows.append([str(k), *(" ± ".join(written_digits(each)) for each in pair)])
        first, second = (max(len(row[i]) for row in rows) for i in (0, 1))
        lines = [f"{k:>{first}}  {rank:<{second}}  {stop}" for k, rank, stop in rows]
        return "\n".join([*lines, f"({odds_grade(self)})"])


def odds_grade(odds: Odds) -> str:
    is_exact = all(chance.grade == "exact" for chance in odds.ranks)
    return "exact, rounded" if is_exact else "numerical"


def written_digits(chance: Estimate) -> tuple[str, ...]:
    """For a table: the chance, and its error unless it is exact."""
    if chance.grade != "exact":
        return supported_digits(chance)
    # A tiny chance must not print as none at all.
    return (
        f"{chance:.5e}" if 0 < chance < 1e-5 else f"{chance:.10f}" if chance else "0",
    )
