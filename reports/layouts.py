"""Where a graph's vertices go on the canvas."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from pardom.core.model.graph import Graph
from pardom.generators.named_graphs import generalized_petersen
from pardom.reports.canvas import WIDTH, Spot

_MARGIN = 34
_ROOM = WIDTH - 2 * _MARGIN
_EDGE = 56.0
_STRESS_SIZE, _STRESS_ROUNDS = 400, 60
_LABELS_SIDE_BY_SIDE = 13

Points: TypeAlias = NDArray[np.float64]


def in_rows(rows: Sequence[Sequence[int]]) -> list[Spot]:
    """Each row of vertices spread evenly, from the top down."""
    spots: dict[int, Spot] = {}
    for height, row in enumerate(rows):
        for place, v in enumerate(row):
            spots[v] = (10 + (WIDTH - 20) * (place + 0.5) / len(row), _MARGIN + 70 * height)
    return [spots[v] for v in range(len(spots))]


def by_component(graph: Graph) -> list[Spot]:
    """Each component laid out by its kind, larger ones first, row after row."""
    components = sorted(map(sorted, nx.connected_components(graph.to_networkx())), key=len)[::-1]
    spots: dict[int, Spot] = {}
    x, y, row_height = 0.0, float(_MARGIN), 0.0
    gap = min(_EDGE, 2 * WIDTH / math.sqrt(1 + len(components)) / 3)
    for component in components:
        points = _arranged(graph.restricted(component).to_networkx())
        points -= points.min(axis=0)
        points *= min(_EDGE, _ROOM / max(1e-9, points.max()))
        width, height = points.max(axis=0).tolist()
        if x and x + width > _ROOM:
            x, y, row_height = 0.0, y + row_height + gap, 0.0
        spots |= {v: (x + u, y + w) for v, (u, w) in zip(component, points.tolist(), strict=True)}
        x, row_height = x + width + gap, max(row_height, height)
    shift = (WIDTH - max((x for x, _ in spots.values()), default=0)) / 2
    return [(spots[v][0] + shift, spots[v][1]) for v in range(graph.n)]


def least_distance(spots: Sequence[Spot]) -> float:
    points = np.array([complex(*spot) for spot in spots])
    distances = np.abs(points[:, None] - points)
    np.fill_diagonal(distances, math.inf)
    return float(distances.min(initial=math.inf))


def _arranged(graph: Any) -> Points:
    """A connected graph on 0 … n − 1, with edges of about unit length."""
    for layout in (_as_a_grid, _as_a_tree, _on_circles):
        if (place := layout(graph)) is not None:
            return np.array([place[v] for v in graph], dtype=np.float64)
    return _by_stress(graph)


def _as_a_grid(graph: Any) -> dict[int, Spot] | None:
    """A path is one too. The distances from two corners give both coordinates."""
    least = min(degree for _, degree in graph.degree)
    corners = [v for v, degree in graph.degree if degree == least]
    if len(corners) not in (1, 2, 4) or least > 2:
        return None
    first = nx.single_source_shortest_path_length(graph, corners[0])
    far = sorted(corners, key=first.__getitem__)[-2 if len(corners) == 4 else -1]
    second = nx.single_source_shortest_path_length(graph, far)
    rows = {v: (first[v] + second[v] - first[far]) / 2 for v in graph}
    place = {v: (first[v] - rows[v], rows[v]) for v in graph}
    steps = {math.dist(place[u], place[v]) for u, v in graph.edges}
    return place if steps <= {1.0} and len(set(place.values())) == len(graph) else None


def _as_a_tree(graph: Any) -> dict[int, Spot] | None:
    """From a centre downwards. Leaves are evenly spaced, and a parent is above its children."""
    if graph.size() != len(graph) - 1:
        return None
    root = nx.center(graph, usebounds=True)[0]
    depth, children = (
        nx.single_source_shortest_path_length(graph, root),
        nx.dfs_successors(graph, root),
    )
    across: dict[int, float] = {}
    leaves = 0
    for v in nx.dfs_postorder_nodes(graph, root):
        if v in children:
            across[v] = (across[children[v][0]] + across[children[v][-1]]) / 2
        else:
            across[v], leaves = 0.8 * leaves, leaves + 1
    step = max(1, leaves / 3 / max(depth.values()))
    return {v: (across[v], step * depth[v]) for v in graph}


def _on_circles(graph: Any) -> dict[int, Spot] | None:
    """Cycles, complete graphs and very large ones on one circle; Petersen's and its kin on two."""
    n, degrees = len(graph), {degree for _, degree in graph.degree}

    def spot(place: int, count: int, radius: float) -> Spot:
        angle = 2 * math.pi * place / count
        return radius * math.sin(angle), -radius * math.cos(angle)

    if degrees in ({2}, {n - 1}) or n > _STRESS_SIZE:
        order = nx.dfs_preorder_nodes(graph, 0)
        return {v: spot(place, n, max(1, n / 6)) for place, v in enumerate(order)}
    half = n // 2
    for step in range(1, (half + 1) // 2) if degrees == {3} and n <= 24 else ():
        if image := nx.vf2pp_isomorphism(graph, generalized_petersen(half, step)):
            return {v: spot(i % half, half, n / (5 if i < half else 10)) for v, i in image.items()}
    return None


def _by_stress(graph: Any) -> Points:
    """Stress majorisation from classical scaling: distances on the page follow the graph's."""
    n = len(graph)
    wanted = nx.floyd_warshall_numpy(graph, weight=None)
    centring = np.eye(n) - 1 / n
    values, vectors = np.linalg.eigh(-centring @ wanted**2 @ centring / 2)
    points = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]))
    points += np.random.default_rng(1).normal(0, 0.1, (n, 2))  # twins must come apart
    weights = 1 / (wanted**2 + np.eye(n)) - np.eye(n)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    for _ in range(_STRESS_ROUNDS):
        distances = np.linalg.norm(points[:, None] - points, axis=2)
        pull = weights * wanted / np.maximum(distances, 1e-9)
        points = inverse @ (np.diag(pull.sum(axis=1)) - pull) @ points
    _, _, axes = np.linalg.svd(points, full_matrices=False)
    turned: Points = 1.3 * points @ axes.T
    return _pushed_apart(turned)


def _pushed_apart(points: Points) -> Points:
    """Stress leaves twins and cliques too close to be told apart, with labels or without."""
    extent = max(np.ptp(points, axis=0).max(), _ROOM / _EDGE)
    wanted = extent / max(_LABELS_SIDE_BY_SIDE, 2 * math.sqrt(len(points)))
    for _ in range(_STRESS_ROUNDS):
        offsets = points[:, None] - points
        distances = np.maximum(np.linalg.norm(offsets, axis=2, keepdims=True), 1e-9)
        points = points + (offsets * np.maximum(wanted / distances - 1, 0)).sum(axis=1) / 3
    return points
