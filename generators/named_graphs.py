"""Graphs by name, such as `cartesian(cycle(5), petersen)`, or by a graph6 string."""

import ast
import math
from collections.abc import Callable, Mapping
from itertools import combinations
from typing import Any, NamedTuple

import networkx as nx

from pardom.core.errors import InputError, suggestion
from pardom.core.formats.graphs import graph6
from pardom.core.model.graph import Graph

_MOST_VERTICES, _MOST_EDGES, _LONGEST = 250_000, 2_000_000, 500


class Named(NamedTuple):
    """`least` has the least value of each number, and `size` bounds the work before it is done."""

    usage: str
    make: Callable[..., Any]
    least: tuple[int, ...]
    size: Callable[..., int]


def _queen(n: int) -> Any:
    board = nx.empty_graph(nx.grid_2d_graph(n, n))
    for (a, b), (c, d) in combinations(list(board), 2):
        if a == c or b == d or abs(a - c) == abs(b - d):
            board.add_edge((a, b), (c, d))
    return board


def _subsets(n: int, k: int) -> int:
    """Their number; or n, if that is large already."""
    return math.comb(n, k) if n < 10**4 else n


def _kneser(n: int, k: int) -> Any:
    if k > n:
        raise InputError("kneser(n, k) needs k ≤ n")
    graph = nx.empty_graph(combinations(range(n), k))
    graph.add_edges_from((a, b) for a, b in combinations(list(graph), 2) if set(a).isdisjoint(b))
    return graph


def generalized_petersen(n: int, k: int) -> Any:
    """The vertices below n are the outer cycle, and n + i is the inner neighbour of i."""
    if 2 * k >= n:
        raise InputError("generalized_petersen(n, k) needs k < n/2")
    graph = nx.cycle_graph(n)
    graph.add_edges_from((n + i, j) for i in range(n) for j in (i, n + (i + k) % n))
    return graph


def _circulant(n: int, *jumps: int) -> Any:
    if not jumps or 2 * max(jumps) >= n:
        raise InputError("circulant(n, [a, b, …]) needs each jump below n/2")
    return nx.circulant_graph(n, list(jumps))


_ALL = [
    Named("petersen", nx.petersen_graph, (), lambda: 15),
    Named("path(n)", nx.path_graph, (1,), lambda n: n),
    Named("cycle(n)", nx.cycle_graph, (3,), lambda n: n),
    Named("complete(n)", nx.complete_graph, (1,), lambda n: n * n // 2),
    Named("star(n)", nx.star_graph, (0,), lambda n: n),
    Named("grid(m, n)", nx.grid_2d_graph, (1, 1), lambda m, n: 2 * m * n),
    Named("torus(m, n)", lambda m, n: nx.grid_2d_graph(m, n, True), (3, 3), lambda m, n: 2 * m * n),
    Named("hypercube(d)", nx.hypercube_graph, (1,), lambda d: d << min(d, 64)),
    Named("queen(n)", _queen, (1,), lambda n: n**4 // 2),
    Named("kneser(n, k)", _kneser, (1, 1), lambda n, k: n + _subsets(n, k) ** 2 // 2),
    Named("generalized_petersen(n, k)", generalized_petersen, (3, 1), lambda n, _: 3 * n),
    Named("circulant(n, [a, b, …])", _circulant, (3, 1), lambda n, *jumps: n * len(jumps)),
]
NAMED = {each.usage.partition("(")[0]: each for each in _ALL}
PRODUCTS: dict[str, Callable[[Any, Any], Any]] = {
    "cartesian": nx.cartesian_product,
    "strong": nx.strong_product,
    "tensor": nx.tensor_product,
}


def _syntax(text: str) -> ast.expr | None:
    """Return None for a graph6 string."""
    if text not in NAMED and text not in PRODUCTS and "(" not in text:
        return None
    try:
        return ast.parse(text if len(text) <= _LONGEST else "(", mode="eval").body
    except (SyntaxError, ValueError):
        raise InputError(f"{text!r:.60} is not a graph such as grid(4, 5)") from None


def letters_in(text: str) -> list[str]:
    """Return the names that stand for numbers, as t does in grid(5, t)."""
    syntax = _syntax(text.strip())
    calls = [x for x in ast.walk(syntax) if isinstance(x, ast.Call)] if syntax else []
    numbers = [x for call in calls if ast.unparse(call.func) not in PRODUCTS for x in call.args]
    names = (x for number in numbers for x in ast.walk(number) if isinstance(x, ast.Name))
    return list(dict.fromkeys(x.id for x in names if x.id not in NAMED))


def graph_named(text: str, letters: Mapping[str, Any] = {}) -> Graph:
    """Vertices are numbered in lexicographic order, so those of a grid go row by row."""
    text = text.strip().removeprefix(">>graph6<<")
    if syntax := _syntax(text):
        graph = _built(syntax, letters)
        return Graph.simple(len(graph), list(graph.edges))
    try:
        graph = graph6.decode(text.strip("'\"").encode())
        return Graph(graph.n, graph.edges)
    except ValueError:
        hint = suggestion(text, [*NAMED, *PRODUCTS])
        raise InputError(f"{text!r:.60} is neither a name nor graph6{hint}") from None


def _built(node: ast.expr, letters: Mapping[str, Any]) -> Any:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return graph_named(node.value).to_networkx()
    is_a_call = isinstance(node, ast.Call) and not node.keywords
    name = ast.unparse(node.func if isinstance(node, ast.Call) and is_a_call else node)
    arguments = getattr(node, "args", [])
    if name in PRODUCTS:
        graph = _product(name, [_built(each, letters) for each in arguments])
    elif name in NAMED:
        graph = _member(NAMED[name], arguments, letters)
    else:
        raise InputError(f"there is no graph {name!r:.60}{suggestion(name, [*NAMED, *PRODUCTS])}")
    return nx.convert_node_labels_to_integers(graph, ordering="sorted")


def _member(named: Named, arguments: list[Any], letters: Mapping[str, Any]) -> Any:
    """If its usage ends with a list, the last of `least` is for each number in that."""
    given, least = list(arguments), list(named.least)
    if named.usage.endswith("])"):
        listed = getattr(given.pop(), "elts", [None]) if given else []
        given, least = given + listed, least[:-1] + least[-1:] * len(listed)
    numbers = [
        letters.get(x.id) if isinstance(x, ast.Name) else getattr(x, "value", None) for x in given
    ]
    if len(numbers) != len(least) or any(type(x) is not int for x in numbers):
        raise InputError(f"write {named.usage}{', with whole numbers' * bool(named.least)}")
    if any(x < low for x, low in zip(numbers, least, strict=True)):  # type: ignore[operator]
        raise InputError(f"{named.usage} needs at least {', '.join(map(str, named.least))}")
    if named.size(*numbers) > _MOST_EDGES:
        raise InputError(f"this {named.usage} is too large to be named: give it as a file")
    return named.make(*numbers)


def _product(name: str, factors: list[Any]) -> Any:
    if len(factors) < 2:
        raise InputError(f"write {name}(G, H), with two graphs or more")
    graph = factors[0]
    for other in factors[1:]:
        straight = len(graph) * other.size() + len(other) * graph.size()
        diagonal = 2 * graph.size() * other.size() * (name != "cartesian")
        if len(graph) * len(other) > _MOST_VERTICES or straight + diagonal > _MOST_EDGES:
            raise InputError("this product is too large to be named: give it as a file")
        graph = PRODUCTS[name](graph, other)
    return graph
