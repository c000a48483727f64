"""Prove bounds on the memoryless limit V from a trial pace, as in chapter 14.

Usage: python verify/memoryless_limit.py CERTIFICATE

Theorem 14.2 puts R* between R(p) - integral of (sqrt(alpha) - sqrt(beta))^2 and R(p),
and Theorem 14.3 says that V = R*. The pace p is constant on equal steps of r. All the
arithmetic is on mpmath's intervals, which always hold the true result.
"""

import json
import math
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from mpmath import iv
from mpmath.libmp import to_rational

PLACES = 11


def trial_pace(certificate: object) -> list[float]:
    """The certificate's pace, once it has met the conditions in the README."""
    if not isinstance(certificate, dict):
        raise ValueError("the certificate must be a JSON object")
    if "pace" not in certificate:
        raise ValueError("the field 'pace' is missing")
    for field in certificate:
        if field != "pace":
            raise ValueError(f"the field {field!r} is unknown")
    pace = certificate["pace"]
    if not isinstance(pace, list) or not pace:
        raise ValueError("pace must be a list of one or more numbers")
    for k, p in enumerate(pace):
        if isinstance(p, bool) or not isinstance(p, int | float):
            raise ValueError(f"pace[{k}] must be a number, not {p!r}")
        if not 0 < p <= sys.float_info.max:  # a NaN fails every comparison
            raise ValueError(f"pace[{k}] must be positive and finite, not {p!r}")
    return [float(p) for p in pace]


def ends(interval: Any) -> tuple[Fraction, Fraction]:
    """An interval's two ends, exactly."""
    lower, upper = (Fraction(*map(int, to_rational(end))) for end in interval._mpi_)
    return lower, upper


def check(certificate: dict[str, Any]) -> tuple[Fraction, Fraction]:
    """A lower and an upper bound on V."""
    trial = [iv.mpf(p) for p in trial_pace(certificate)]
    steps = len(trial)
    time = sum(trial) / steps
    pace = [p / time for p in trial]  # rescaled to take the time 1
    mu = sum(2 / p for p in pace) / steps  # (14.4)
    edges = [iv.mpf(k) / steps for k in range(steps + 1)]

    # The integrals in J1 and J2 over the whole steps before and after step k.
    before = [iv.mpf(0)] * steps  # of r^2 p, from 0 to edges[k]
    after = [iv.mpf(0)] * steps  # of 1/(r^2 p), from edges[k + 1] to 1
    for k in range(steps - 1):
        before[k + 1] = before[k] + pace[k] * (edges[k + 1] ** 3 - edges[k] ** 3) / 3
    for k in range(steps - 1, 0, -1):
        after[k - 1] = after[k] + (1 / edges[k] - 1 / edges[k + 1]) / pace[k]

    cost = mu  # R(p) is mu plus the integral of J2, by (14.3)
    doubt = iv.mpf(0)  # the integral of (sqrt(alpha) - sqrt(beta))^2
    try:
        for k, p in enumerate(pace):
            if k % 100 == 0 or k == steps - 1:
                print(f"\rstep {k + 1} of {steps}", end="", file=sys.stderr, flush=True)
            a, b = edges[k], edges[k + 1]
            r = iv.mpf([a.a, b.b])  # every r of the step at once
            # J1 = 2 (before + p (r^3 - a^3)/3) / (r^2 p) = 2r/3 + c1/r^2.
            # On the first step, where r reaches 0, c1 is exactly 0.
            c1 = 2 * (before[k] / p - a**3 / 3)
            j1 = 2 * r / 3 + (c1 / r**2 if k > 0 else 0)
            # J2 = 2 r^2 p (after + (1/r - 1/b)/p) = 2r + c2 r^2.
            c2 = 2 * (p * after[k] - 1 / b)
            j2 = r * (2 + c2 * r)  # factored, which gives a narrower interval
            cost += b**2 - a**2 + c2 * (b**3 - a**3) / 3

            alpha, beta = 2 / p - j2, mu * p - j1  # (14.4)
            for name, side in [("alpha", alpha), ("beta", beta)]:
                if not side.a > 0:  # .a is the lower end
                    raise ValueError(
                        f"pace must make {name} positive, "
                        f"which cannot be shown on the step of pace[{k}]"
                    )
            doubt += (iv.sqrt(alpha) - iv.sqrt(beta)) ** 2 / steps
    finally:
        print(file=sys.stderr)  # a refusal, too, starts on a line of its own
    return ends(cost - doubt)[0], ends(cost)[1]  # Theorem 14.2


def read(arguments: list[str]) -> Any:
    if len(arguments) != 1:
        raise ValueError("give one argument, CERTIFICATE, the path of a JSON file")
    path = arguments[0]
    try:
        return json.loads(Path(path).read_bytes())
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is cut short, or is not JSON: {error}") from None


def main(arguments: list[str]) -> int:
    try:
        lower, upper = check(read(arguments))
    except ValueError as reason:
        print(f"refused: {reason}", file=sys.stderr)
        return 1
    down = Decimal(f"{math.floor(lower * 10**PLACES)}e-{PLACES}")
    up = Decimal(f"{math.ceil(upper * 10**PLACES)}e-{PLACES}")
    print(f"{down:f} <= V <= {up:f}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
