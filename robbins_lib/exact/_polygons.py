"""Convex polygons with rational corners, and the signs of polynomials on them."""

from itertools import pairwise

import sympy as sp

Corner = tuple[sp.Rational, sp.Rational]
Polygon = tuple[Corner, ...]


def _edges(polygon: Polygon) -> list[tuple[Corner, Corner]]:
    return list(pairwise([*polygon, polygon[0]]))


def _along(start: Corner, end: Corner, share: sp.Expr) -> Corner:
    (a, b), (c, d) = start, end
    return a + share * (c - a), b + share * (d - b)


def clipped(polygon: Polygon, line: sp.Poly) -> Polygon:
    """The part of a polygon in which a linear polynomial is not negative."""
    corners = []
    for start, end in _edges(polygon):
        here, there = line(*start), line(*end)
        if here >= 0:
            corners.append(start)
        if here * there < 0:
            corners.append(_along(start, end, here / (here - there)))
    return tuple(corners)


def inside(polygon: Polygon) -> Corner:
    """A point inside. Its odd weights keep it off the lines that cut the polygon."""
    weights = sp.Matrix([1009 + i**3 for i in range(len(polygon))])
    across, up = weights.T * sp.Matrix(polygon) / sum(weights)
    return across, up


def extremes(polygon: Polygon, quadratic: sp.Poly) -> tuple[sp.Rational, sp.Rational]:
    """The least and greatest values. Each is at a corner, or where a slope is zero."""
    places = list(polygon)
    for start, end in _edges(polygon):
        first, last = quadratic(*start), quadratic(*end)
        bend = 2 * (first + last - 2 * quadratic(*_along(start, end, sp.S.Half)))
        if bend and 0 < (share := (first - last + bend) / (2 * bend)) < 1:
            places.append(_along(start, end, share))
    a, b = quadratic.gens
    aa, ab, bb, p, q = map(quadratic.coeff_monomial, (a * a, a * b, b * b, a, b))
    if (determinant := 4 * aa * bb - ab**2) > 0:
        u, v = (ab * q - 2 * bb * p) / determinant, (ab * p - 2 * aa * q) / determinant
        turns = [
            (c - e) * (v - f) - (d - f) * (u - e) for (e, f), (c, d) in _edges(polygon)
        ]
        if min(turns) >= 0 or max(turns) <= 0:
            places.append((u, v))
    values = [quadratic(*place) for place in places]
    return min(values), max(values)
