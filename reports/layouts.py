"""Where a graph's vertices go on the canvas."""

import math
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.model.graph import Graph
from pardom.reports.canvas import WIDTH, Spot

_MARGIN = 34
_SPRING_SIZE = 400  # networkx needs scipy for larger ones


def in_rows(rows: Sequence[Sequence[int]]) -> list[Spot]:
    """Each row of vertices spread evenly, from the top down."""
    spots: dict[int, Spot] = {}
    for height, row in enumerate(rows):
        for place, v in enumerate(row):
            spots[v] = (10 + (WIDTH - 20) * (place + 0.5) / len(row), _MARGIN + 70 * height)
    return [spots[v] for v in range(len(spots))]


def by_component(graph: Graph) -> list[Spot]:
    """Each component in a square of its own, larger ones first, row after row."""
    whole, spots = graph.to_networkx(), {}
    components = sorted(map(sorted, nx.connected_components(whole)), key=len, reverse=True)
    unit = min(75.0, (WIDTH - 2 * _MARGIN) / math.sqrt(max(1, graph.n)))
    x, y, row_height = _MARGIN / 2, _MARGIN / 2, 0.0
    for component in components:
        inner = unit * math.sqrt(len(component)) * (len(component) > 1)
        side = inner + min(_MARGIN, unit)
        if x + side > WIDTH and x > _MARGIN / 2:
            x, y, row_height = _MARGIN / 2, y + row_height, 0.0
        for v, (u, w) in zip(component, _arranged(graph.restricted(component)), strict=True):
            spots[v] = (x + (side + inner * u) / 2, y + (side + inner * w) / 2)
        x, row_height = x + side, max(row_height, side)
    shift = (
        (WIDTH - min(x for x, _ in spots.values()) - max(x for x, _ in spots.values())) / 2
        if spots
        else 0
    )
    return [(spots[v][0] + shift, spots[v][1]) for v in range(graph.n)]


def _arranged(component: Graph) -> list[Spot]:
    """Within the square from −1 to 1."""
    graph = component.to_networkx()
    place: dict[int, Any]
    if component.n > _SPRING_SIZE:
        place = nx.circular_layout(list(nx.dfs_preorder_nodes(graph, 0)))  # type: ignore[arg-type]
    else:
        place = nx.spring_layout(graph, seed=1, iterations=200)
    points = np.array([place[v] for v in range(component.n)], dtype=np.float64)
    points -= (points.max(axis=0) + points.min(axis=0)) / 2
    return [(x, y) for x, y in (points / max(np.abs(points).max(), 1e-9)).tolist()]
