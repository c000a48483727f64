"""Rules as students write them. The box and the library must score each alike."""

import sys

HEAD = "def rule(n, history, x):\n"

ANSWERS = [
    "x < round(1.5 / n, 1)",
    "round(x, 1) in {0.0: 1, 0.1: 1, 0.2: 1}",
    "round(x * 10) % 4 == 0 or round(2.5) > 2",
    "(x - 0.5) % 0.3 < 0.05",
    "int(x * 100) // -7 > -3",
    "f'{x:.1f}' in ('0.0', '0.1') or '%.2f' % x == '0.25'",
    "str(x)[2] in '01'",
    "x < 1 / (n - len(history)) ** 0.75",
    "len(history) >= n // 3 and x < min(history)",
    "x < min(history, default=0.2) <= 0.6",
    "not any(past < x for past in history) and x < 0.4",
    "sorted(history + (x,)).index(x) + 1 <= len(history) // 3",
    "len([p for p in history if p < x]) + 1 + (n - len(history) - 1) * x < 2.2",
    "x < (sum(history) / len(history) if history else 0.5) / 3",
    "(left := n - len(history)) * x < 1.8 or left == 2 and x < 0.5",
    "x < [0.15, 0.17, 0.19, 0.21, 0.24, 0.28, 0.33, 0.4, 0.5][len(history)]",
    "int(x * 2**70) % 3 == 0 and x < 0.5",
    "memoryless_rule(n, history, x * 0.9)",
    "x <= memoryless_thresholds(n - len(history) - 1)[0] * 0.8",
    "len({int(p * 5) for p in history} - {int(x * 5)}) > 2 and x < 0.4",
]

PROGRAMS = [
    """
def rule(n, history, x):
    def beaten():
        return x > min([x for x in history] or [1])
    return not beaten() and x < 0.3
""",
    """
def my_rule(n, history, x):
    m = n - len(history)
    return x < 1 / m
""",
    """
def strategy(N, seen, current):
\tif current < 0.3:
\t\treturn True
\telse:
\t\treturn False
""",
    """
def keep(n, history, x):
    return cost(n, history, x) < 2.4

def cost(n, history, x):
    return 1 + sum(map(lambda p: p < x, history)) + (n - len(history) - 1) * x
""",
    "rule = lambda n, history, x: x < 2 / (n - len(history) + 1)",
    """
import math
def rule(n, history, x):
    if len(history) < math.floor(n / math.e):
        return False
    for past in history:
        if past < x:
            break
    else:
        return True
    return False
""",
    """
import random
random.seed(1)
def rule(n, history, x):
    return x < random.uniform(0, 0.4) or random.choice(range(20)) == 0
""",
    """
from statistics import median
def rule(n, history, x):
    try:
        return x < median(history) / 3
    except Exception:
        return False
""",
    """
from functools import lru_cache
@lru_cache(None)
def worth(m):
    return 0.5 if m == 1 else worth(m - 1) - worth(m - 1) ** 2 / 2
def rule(n: int, history: tuple, x: float) -> bool:
    "Keep what beats the value of going on."
    return x < worth(n - len(history) - 1)
""",
    """
from fractions import Fraction
from decimal import Decimal
def rule(n, history, x):
    return Fraction(x).limit_denominator(8) < Fraction(1, 5) > round(Decimal(x), 1)
""",
    """
bar = 0
def rule(n, history, x):
    global bar
    bar = bar + 0.04 if history else 0.12
    return x < bar
""",
    """
from dataclasses import dataclass
@dataclass
class Player:
    greed: float
    def __call__(self, n, history, x):
        return x < self.greed / (n - len(history))
rule = Player(1.7)
""",
    """
import bisect, heapq, itertools
def rule(n, history, x):
    low = heapq.nsmallest(3, history)
    rises = sum(a < b for a, b in itertools.pairwise(history))
    return bisect.bisect(low, x) < 1 + rises // 3 and x < 0.35
""",
    """
def rule(n, history, x):
    match history:
        case ():
            return x < 0.15
        case (*_, last) if last < 0.3:
            return x < last
    return x < 0.25
""",
    """
from robbins_lib import memoryless_rule as usual
def règle(n, history, x):
    θ = x * 1.1
    return θ < 1 and usual(n, history, θ)
if __name__ == "__main__":
    print(règle(4, (), 0.1))
""",
    """
checks = [lambda x: x < k / 10 for k in range(1, 4)]
def rule(n, history, x, seen=[]):
    seen.append(x)
    del seen[:-3]
    return checks[0](x) and max(seen) > 0.5
""",
]

# Python 3.12 and later fail on this by a bug, which the box steps around.
SHADOWED = """
def rule(n, history, x):
    def beaten():
        low, tenths = [x for x in history if x < 0.5], {x // 0.1 for x in history}
        dict = {x: 1 for x in low}
        return sum(dict[past] for past in low if past < x) + len(tenths) // 4
    return beaten() == 0 and x < 0.3
"""
if sys.version_info < (3, 12):
    PROGRAMS.append(SHADOWED)

#: Each rule's source. Its function is the first of NAMES that it defines.
RULES = [f"{HEAD}    return {answer}" for answer in ANSWERS] + PROGRAMS
NAMES = "rule", "my_rule", "strategy", "keep", "règle", "mindful"
