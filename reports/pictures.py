"""Graphs, intervals and shapes as SVG, with the chosen, dominated and missed vertices."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover, underlying
from pardom.core.model.distances import SiteMap
from pardom.core.model.exact import spelled
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.line import Point
from pardom.core.model.shapes import Shapes
from pardom.reports import layouts, maps
from pardom.reports.canvas import (
    ACCENT,
    FONT_SIZE,
    INK,
    SMALL_FONT_SIZE,
    STYLES,
    WIDTH,
    Canvas,
    Spot,
)
from pardom.verify.engine.exhibits import Exhibit, GuideLine, span_along

MAX_DRAWN = 2_000
_MAX_EDGES = 20_000
_LABELLED = 40
# The least and the usual radius of a vertex with a label, and of one without.
_LEAST_DISC, _DISC, _LEAST_DOT, _DOT = 6, 12, 1.5, 4
_LINE_COLOUR = "#b3261e"


def _seen_as(instance: Instance) -> Instance | SiteMap:
    """A variant of domination is drawn on the graph or the map that it was made from."""
    instance = underlying(instance)
    origin = instance.origin if isinstance(instance, Cover) and instance.demands else None
    return instance if origin is None else origin


def can_draw(instance: Instance) -> bool:
    seen = _seen_as(instance)
    if isinstance(seen, SiteMap):
        return len(seen.sites) + len(seen.demands) <= _MAX_EDGES
    if isinstance(seen, Cover):
        return seen.n + seen.demands <= MAX_DRAWN and seen.edge_count <= _MAX_EDGES
    return seen.n <= MAX_DRAWN and not (isinstance(seen, Graph) and seen.m > _MAX_EDGES)


def require_drawable(instance: Instance) -> None:
    if not can_draw(instance):
        raise InputError(f"a picture holds at most {MAX_DRAWN:,} vertices and {_MAX_EDGES:,} edges")


def svg(exhibit: Exhibit) -> str:
    return drawn(exhibit).svg()


def drawn(exhibit: Exhibit) -> Canvas:
    """Vertices are named as a file would name them, unless the exhibit has labels."""
    given, instance = exhibit.instance, _seen_as(exhibit.instance)
    require_drawable(given)
    names = [str(name) for name in exhibit.labels or map(underlying(given).name_of, range(given.n))]
    if isinstance(instance, SiteMap):
        assert isinstance(given, Cover)
        return maps.drawn(given, instance, exhibit.chosen, names, exhibit.caption or "sites")
    if isinstance(instance, Cover) and not instance.sites_are_demands:
        return _sites_and_demands(instance, names, exhibit)
    if isinstance(instance, Cover):
        arcs = [(u, v) for u, own in enumerate(instance.neighbourhoods) for v in own if u != v]
        instance, exhibit = Graph.simple(instance.n, arcs), exhibit._replace(arcs=arcs)
    states = ["dominated"] * instance.n
    if exhibit.is_about_domination:
        states = _states(given.dominated_by(exhibit.chosen))
    for vertex in exhibit.chosen:
        states[vertex] = "chosen"
    title = exhibit.caption or instance.kind
    if isinstance(instance, Intervals) and instance.n:
        canvas = _intervals(instance, names, states, title)
    elif isinstance(instance, Shapes) and instance.n:
        canvas = _shapes(instance, names, states, title, exhibit.guides)
    else:
        canvas = _graph(instance.graph, names, states, title, exhibit)
    if exhibit.is_about_domination:
        canvas.legend()
    return canvas


def _states(is_dominated: Iterable[bool]) -> list[str]:
    return ["dominated" if is_so else "missed" for is_so in is_dominated]


def _sites_and_demands(cover: Cover, names: list[str], exhibit: Exhibit) -> Canvas:
    """Each site joined to its demands, which are the squares."""
    pairs = [(u, cover.n + d) for u, demands in enumerate(cover.neighbourhoods) for d in demands]
    states = ["chosen" if u in exhibit.chosen else "unchosen" for u in range(cover.n)]
    states += _states(cover.dominated_by(exhibit.chosen))
    canvas = _graph(
        Graph(cover.n + cover.demands, pairs),
        names + [""] * cover.demands,
        states,
        exhibit.caption or cover.kind,
        exhibit._replace(squares_from=cover.n),
    )
    canvas.legend()
    canvas.footer("Circles are sites, and squares are demands.")
    return canvas


def _graph(
    graph: Graph, names: list[str], states: list[str], title: str, exhibit: Exhibit
) -> Canvas:
    spots = layouts.in_rows(exhibit.rows) if exhibit.rows else layouts.by_component(graph)
    room = 0.46 * layouts.least_distance(spots)  # so that no two vertices touch
    disc, dot = min(_DISC, room), min(_DOT, max(_LEAST_DOT, room))
    most_labels = _LABELLED // 2 if exhibit.rows else _LABELLED
    is_labelled = sum(map(bool, names)) <= most_labels and disc >= _LEAST_DISC
    font = FONT_SIZE if disc >= 10 else SMALL_FONT_SIZE
    canvas = Canvas(max((y for _, y in spots), default=0) + 30, title)
    for u, v in graph.edges.tolist():
        canvas.path([spots[u], spots[v]])
    for u, v in exhibit.marked:
        canvas.path([spots[u], spots[v]], stroke=ACCENT, stroke_width=3.5)
    for u, v in exhibit.arcs:
        canvas.arrowhead(spots[u], spots[v])
    for v, (x, y) in enumerate(spots):
        name = names[v]
        radius = max(disc, _LEAST_DISC) if exhibit.inside else disc if is_labelled and name else dot
        if exhibit.squares_from is not None and v >= exhibit.squares_from:
            canvas.add(
                "rect",
                x=x - radius,
                y=y - radius,
                width=2 * radius,
                height=2 * radius,
                **STYLES[states[v]],
            )
        else:
            canvas.add("circle", cx=x, cy=y, r=radius, **STYLES[states[v]])
        ink = "white" if states[v] == "chosen" else INK
        if exhibit.inside:
            canvas.name((x, y), exhibit.inside[v], fill=ink, size=font)
            if is_labelled:
                canvas.name((x + radius, y - radius), name, "start", size=SMALL_FONT_SIZE)
        elif is_labelled and len(name) <= 3:
            canvas.name((x, y), name, fill=ink, size=font)
        elif is_labelled:
            canvas.name((x, y + disc + 8), name, size=font)
    if exhibit.heading:
        canvas.text((WIDTH / 2, 14), exhibit.heading)
    return canvas


def _intervals(intervals: Intervals, names: list[str], states: list[str], title: str) -> Canvas:
    """Each interval in the first row where it fits."""
    low, high = min(intervals.starts), max(intervals.ends)
    is_labelled = intervals.n <= _LABELLED
    row_ends: list[float] = []
    bars = []
    for v in intervals.by_start.vertices.tolist():
        left, right = (
            20 + (WIDTH - 40) * float((end[v] - low) / (high - low or 1))
            for end in (intervals.starts, intervals.ends)
        )
        row = next((i for i, end in enumerate(row_ends) if end < left), len(row_ends))
        label_width = 7 * len(names[v][:14]) if is_labelled else 0
        row_ends[row : row + 1] = [max(right, left + label_width) + 4]
        bars.append((v, left, right, row))
    step = 30 if is_labelled else min(10, 500 / len(row_ends))
    canvas = Canvas(step * len(row_ends) + 24, title)
    for v, left, right, row in bars:
        y = 20 + step * row
        canvas.add(
            "rect",
            x=left - 1,
            y=y,
            width=right - left + 2,
            height=min(9, 0.7 * step),
            **STYLES[states[v]],
        )
        if is_labelled:
            canvas.name((left, y - 9), names[v], "start")
    _add_axis(canvas, sorted({*intervals.starts, *intervals.ends}) if is_labelled else [low, high])
    return canvas


def _add_axis(canvas: Canvas, ends: Sequence[Fraction]) -> None:
    """With a tick at each end that has room for its number."""
    y, taken_to, length = canvas.height - 4, -math.inf, ends[-1] - ends[0] or 1
    canvas.path([(10, y), (WIDTH - 10, y)], stroke=INK)
    for end in ends:
        x, label = 20 + (WIDTH - 40) * float((end - ends[0]) / length), spelled(end)
        half = 3.5 * min(len(label), 14)
        if (middle := min(max(x, half), WIDTH - half)) - half > taken_to:
            canvas.path([(x, y - 3), (x, y + 3)], stroke=INK)
            canvas.name((middle, y + 12), label)
            taken_to = middle + half + 4
    canvas.height += 22


def _shapes(
    shapes: Shapes, names: list[str], states: list[str], title: str, guides: Sequence[GuideLine]
) -> Canvas:
    bounds = [shapes.bounds(i) for i in range(shapes.n)]
    left, right = min(b.x_min for b in bounds), max(b.x_max for b in bounds)
    bottom, top = min(b.y_min for b in bounds), max(b.y_max for b in bounds)
    scale = min((WIDTH - 80) / (right - left or top - bottom), 280 / (top - bottom))
    canvas = Canvas(float((top - bottom) * scale) + 60, title)

    def spot(point: Point) -> Spot:
        x, y = point
        return WIDTH / 2 + float((x - (left + right) / 2) * scale), 30 + float((top - y) * scale)

    for v in sorted(range(shapes.n), key=lambda v: states[v] == "chosen"):
        (x, y), (x_end, y_end) = (spot(corner) for corner in bounds[v].corners[::-2])
        rounding = (x_end - x) / 2 if shapes.is_round else 0
        opacity = 0.3 if shapes.n < 10 else 0.12
        canvas.add(
            "rect",
            x=x,
            y=y,
            width=x_end - x,
            height=y_end - y,
            rx=rounding,
            fill_opacity=opacity,
            **STYLES[states[v]],
        )
    if line := shapes.line:
        ends = [line.at(along, Fraction(0)) for along in span_along(shapes, line)]
        canvas.path(map(spot, ends), stroke=_LINE_COLOUR, stroke_width=1.5)
    for guide in guides:
        canvas.path(map(spot, guide), stroke=_LINE_COLOUR, stroke_dasharray="6 3")
    names_at: dict[Point, list[str]] = {}
    for v in range(shapes.n) if shapes.n <= _LABELLED // 2 else ():
        names_at.setdefault(bounds[v].centre, []).append(names[v])
    for centre, own in names_at.items():
        canvas.name(spot(centre), ", ".join(own))
    canvas.add("rect", y=canvas.height, width=WIDTH, height=30, fill="white")  # under the legend
    return canvas
