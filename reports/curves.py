"""Charts: a coverage profile, and counted steps against a stated bound."""

import math
from collections.abc import Sequence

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
