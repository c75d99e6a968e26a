"""Charts: a coverage profile, counted steps against a stated bound, and a convex hull."""

import math
from collections.abc import Sequence
from typing import Any

from pardom.reports.canvas import ACCENT, INK, WIDTH, Canvas, Spot

_LEFT, _RIGHT, _TOP, _BOTTOM = 70, WIDTH - 30, 30, 210
_MOST_POINTS = 500


def _frame(title: str, x_name: str) -> Canvas:
    canvas = Canvas(_BOTTOM + 40, title)
    canvas.path([(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)], stroke=INK)
    canvas.text((WIDTH / 2, 12), title)
    canvas.text(((_LEFT + _RIGHT) / 2, _BOTTOM + 28), x_name)
    return canvas


def _spot(across: float, up: float) -> Spot:
    return _LEFT + across * (_RIGHT - _LEFT), _BOTTOM - up * (_BOTTOM - _TOP)


def _series(canvas: Canvas, spots: list[Spot]) -> None:
    canvas.path(spots, stroke=ACCENT, stroke_width=2)
    for x, y in spots if len(spots) <= 40 else ():
        canvas.add("circle", cx=x, cy=y, r=3, fill=ACCENT)


def profile(covers: Sequence[int]) -> Canvas:
    canvas, gamma, n = _frame("cover(k)", "k"), len(covers) - 1, covers[-1]
    ks = [*range(0, gamma, 1 + gamma // _MOST_POINTS), gamma]
    _series(canvas, [_spot(k / (gamma or 1), covers[k] / (n or 1)) for k in ks])
    for k in sorted({0, gamma // 2, gamma}):
        x, y = _spot(k / (gamma or 1), covers[k] / (n or 1))
        canvas.text((x, _BOTTOM + 12), f"{k:,}")
        canvas.text((_LEFT - 6, y), f"{covers[k]:,}", "end")
    return canvas


def growth(name: str, points: Sequence[Sequence[int]]) -> Canvas:
    """Both axes are logarithmic, and the bound is scaled to meet the first count."""
    canvas = _frame(name, "n   (solid: counted; dashed: the bound, scaled to the first count)")
    sizes, counts, bounds = zip(*points, strict=True)
    scaled = [bound * counts[0] / bounds[0] for bound in bounds]
    low, high = min(counts), max(*counts, *scaled)

    def spots(values: Sequence[float]) -> list[Spot]:
        return [
            _spot(math.log(n / sizes[0], sizes[-1] / sizes[0]), math.log(value / low, high / low))
            for n, value in zip(sizes, values, strict=True)
        ]

    canvas.path(spots(scaled), stroke=INK, stroke_dasharray="5 4")
    _series(canvas, spots(counts))
    for n, count, (x, y) in zip(sizes, counts, spots(counts), strict=True):
        canvas.text((x, _BOTTOM + 12), n)
        canvas.text((_LEFT - 6, y), f"{count:,}", "end")
    return canvas


def hull(names: Sequence[str], points: Sequence[Sequence[Any]]) -> Canvas:
    """Plot the first quantity against the second, with the convex hull of the points."""
    canvas = _frame(names[0], names[1])
    ups, acrosses = zip(*points, strict=True)

    def spot(up: Any, across: Any) -> Spot:
        shares = (
            float((x - min(xs)) / (max(xs) - min(xs) or 1))
            for x, xs in ((across, acrosses), (up, ups))
        )
        return _spot(*shares)

    spots = sorted(spot(*point) for point in points)
    for ordered in (spots, spots[::-1]):  # Andrew's monotone chain
        chain: list[Spot] = []
        for x, y in ordered:
            while len(chain) > 1 and (chain[-1][0] - chain[-2][0]) * (y - chain[-2][1]) <= (
                chain[-1][1] - chain[-2][1]
            ) * (x - chain[-2][0]):
                chain.pop()
            chain.append((x, y))
        canvas.path(chain, stroke=ACCENT, stroke_width=1.5)
    for x, y in spots:
        canvas.add("circle", cx=x, cy=y, r=2, fill=INK)
    for end in (min, max):
        x, y = spot(end(ups), end(acrosses))
        canvas.text((x, _BOTTOM + 12), end(acrosses))
        canvas.text((_LEFT - 6, y), end(ups), "end")
    return canvas
