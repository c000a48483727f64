"""Random plans, and the small games of three draws by brute force, with no tables."""

import numpy as np

from robbins_lib.boxes import Plan, Stage


def random_plan(seed, n, points=300):
    """A poor reference, with stages of several draws, and uneven cells and zones."""
    generator = np.random.default_rng(seed)
    lasts = [k for k in range(1, n) if k == n - 1 or generator.random() < 0.5]
    thresholds = np.sort(generator.uniform(0.02, 0.7, len(lasts)))
    stages = []
    for last, a in zip(lasts, thresholds, strict=True):
        edges = np.union1d([0, a, 1], generator.random(generator.integers(60)))
        inner = edges[(edges < a) & (generator.random(len(edges)) < 0.4)]
        zones = np.union1d([0, a], inner)
        stages.append(Stage(last, a, edges, zones, points, 8 * last / 300))
    return Plan(n, stages)


def middles(low, high, count):
    return low + (high - low) * (np.arange(count) + 0.5) / count


def three_draw_values(plan, tolls):
    """Gamma_0(0) as [stage][player, cell], by the midpoint rule in both draws.

    ``tolls[stage][player, cell, zone]`` are those of the first draw. At the second
    there is nothing left to pay for.
    """
    first, second = plan.stages[0], plan.stages[-1]
    a1, a2 = first.threshold, second.threshold
    s = middles(0, 1, 4000)

    def phi(k, value):
        """The chance that the value beats the draw kept, after k draws."""
        if k == 2:
            return 1 - value
        a = (a1, a2)[k]
        return np.maximum(a - value, 0) + (1 - a) * phi(k + 1, value)

    w = {2: 1, 1: np.where(s <= a2, 1 + s, 2 - s).mean()}

    def base(k, x):
        return 1 + (3 - k) * x - w[k] - phi(k, x)

    def charged(by_zone, x):
        zone = np.searchsorted(first.zones, x) - 1
        return np.append(by_zone[: len(first.zones) - 1], 0)[zone]

    credit = sum(each.sum(axis=(0, 1)) for each in tolls)
    found = []
    for before, stage, its_tolls in zip(plan.ends, plan.stages, tolls, strict=False):
        # The weights are whatever makes phi_k a blend of the stage's two.
        early, late = phi(before, 0.9), phi(stage.last, 0.9)
        weight = {k: (phi(k, 0.9) - late) / (early - late) for k in (1, 2)}
        values = np.zeros(its_tolls.shape[:2])
        for player, cell in np.ndindex(values.shape):
            low, high = stage.edges[cell : cell + 2]
            sign, y = (1, low) if low >= stage.threshold else (-1, high)
            x = middles(low, high, 20)
            share = {
                k: (high - low) * (1 - weight[k] if player else weight[k])
                for k in (1, 2)
            }
            if before == 0:
                prize = charged(credit, x) - sign * base(1, x)
                values[player, cell] += share[1] * np.maximum(prize, 0).mean()
            if stage.last == 2:
                X = sign * (phi((before, 2)[player], s) - (s < y))
                won = share[2] * np.maximum(X[:, None] - sign * base(2, x), 0)
                net = won.mean(axis=1) - charged(its_tolls[player, cell], s)
                values[player, cell] += np.maximum(net, 0).mean()
        found.append(values)
    return found
