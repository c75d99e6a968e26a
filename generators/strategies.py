"""Hypothesis strategies. Each takes `min_n` and `max_n`, and shrinks towards fewer vertices."""

from fractions import Fraction
from itertools import combinations
from typing import Any

import networkx as nx
from hypothesis import strategies as st

from pardom.core.model.exact import whole
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Disks, Rectangles, Squares
from pardom.generators import shapes
from pardom.generators.structured import structured as structured_graph


def _sizes(min_n: int, max_n: int, least: int = 0) -> st.SearchStrategy[int]:
    return st.integers(whole(min_n, "min_n", least), whole(max_n, "max_n", min_n))


def _lists(element: st.SearchStrategy[Any], min_n: int, max_n: int) -> st.SearchStrategy[Any]:
    return st.lists(element, min_size=whole(min_n, "min_n"), max_size=whole(max_n, "max_n", min_n))


class _ShownGraph(nx.Graph):  # type: ignore[type-arg]
    """Hypothesis prints a failing example with `repr`, which for networkx is an address."""

    def __repr__(self) -> str:
        return f"nx.Graph({nx.to_dict_of_lists(self)})"


@st.composite
def graphs(draw: st.DrawFn, min_n: int = 1, max_n: int = 10) -> "nx.Graph[int]":
    """Graphs on the vertices 0 … n − 1.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of networkx graphs

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.graphs(3, 5), lambda _: True))
    3
    """
    n = draw(_sizes(min_n, max_n))
    pairs = list(combinations(range(n), 2))
    edges = draw(st.lists(st.sampled_from(pairs), unique=True)) if pairs else []
    return _ShownGraph(Graph(n, edges).to_networkx())


@st.composite
def structured(draw: st.DrawFn, min_n: int = 10, max_n: int = 40) -> "nx.Graph[int]":
    """Graphs on which reduction rules fire: bases with gadgets, and images of reductions.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of networkx graphs

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.structured(3, 5), lambda _: True))
    3
    """
    n, rng = draw(_sizes(min_n, max_n, least=1)), draw(st.randoms(use_true_random=True))
    return _ShownGraph(structured_graph(rng, n).to_networkx())


@st.composite
def trees(draw: st.DrawFn, min_n: int = 1, max_n: int = 10) -> "nx.Graph[int]":
    """Trees on the vertices 0 … n − 1.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of networkx graphs

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.trees(3, 5), lambda _: True))
    3
    """
    n = draw(_sizes(min_n, max_n, least=1))
    edges = [(draw(st.integers(0, v - 1)), v) for v in range(1, n)]
    return _ShownGraph(Graph(n, edges).to_networkx())


@st.composite
def intervals(draw: st.DrawFn, min_n: int = 1, max_n: int = 10) -> Intervals:
    """Intervals with whole endpoints, close enough together for ties, nesting and duplicates.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of Intervals

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.intervals(3, 5), lambda _: True))
    3
    """
    pairs = draw(_lists(st.tuples(st.integers(0, 2 * max_n), st.integers(0, 8)), min_n, max_n))
    return Intervals([a for a, _ in pairs], [a + length for a, length in pairs])


@st.composite
def unit_intervals(draw: st.DrawFn, min_n: int = 1, max_n: int = 10) -> Intervals:
    """Intervals of length 1, with their endpoints on quarters.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of Intervals

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.unit_intervals(3, 5), lambda _: True))
    3
    """
    quarters = draw(_lists(st.integers(0, 3 * max_n), min_n, max_n))
    return Intervals([a / 4 for a in quarters], [a / 4 + 1 for a in quarters])


def _on_a_line(family: Any, min_n: int, max_n: int) -> st.SearchStrategy[Any]:
    randoms = st.randoms(use_true_random=True)
    on_the_lattice = st.builds(family, randoms, _sizes(min_n, max_n))
    return on_the_lattice | st.builds(shapes.nudged, randoms, on_the_lattice)


def squares(min_n: int = 1, max_n: int = 10) -> st.SearchStrategy[Squares]:
    """Unit squares that their `line` crosses, often tangent to it, touching, or 10⁻¹² apart.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of Squares

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.squares(3, 5), lambda _: True))
    3
    """
    return _on_a_line(shapes.squares, min_n, max_n)


def rectangles(min_n: int = 1, max_n: int = 10) -> st.SearchStrategy[Rectangles]:
    """Rectangles of height 1 and width at least 1 that their `line` crosses.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of Rectangles

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.rectangles(3, 5), lambda _: True))
    3
    """
    return _on_a_line(shapes.rectangles, min_n, max_n)


def unit_disks(min_n: int = 1, max_n: int = 10) -> st.SearchStrategy[Disks]:
    """Disks of diameter 1 that their `line` crosses.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of Disks

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.unit_disks(3, 5), lambda _: True))
    3
    """
    return _on_a_line(shapes.unit_disks, min_n, max_n)


def disks(min_n: int = 1, max_n: int = 10) -> st.SearchStrategy[Disks]:
    """Disks of several diameters that their `line` crosses.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most vertices.

    Returns
    -------
    Hypothesis strategy of Disks

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> len(find(pardom.strategies.disks(3, 5), lambda _: True))
    3
    """
    return _on_a_line(shapes.disks, min_n, max_n)


@st.composite
def formulas(draw: st.DrawFn, min_n: int = 1, max_n: int = 4) -> Formula:
    """2-CNF formulas with at least one clause.

    Parameters
    ----------
    min_n, max_n : int
        The fewest and the most variables.

    Returns
    -------
    Hypothesis strategy of Formula

    Raises
    ------
    InputError
        If `max_n` is below `min_n`.

    Examples
    --------
    >>> find(pardom.strategies.formulas(3, 5), lambda _: True).variable_count
    3
    """
    n = draw(_sizes(min_n, max_n, least=1))
    literal = st.sampled_from([sign * i for i in range(1, n + 1) for sign in (1, -1)])
    return Formula.of(draw(_lists(_lists(literal, 1, 2), 1, 2 * n + 2)), n)


def alphas() -> st.SearchStrategy[Fraction]:
    """Shares α above 0 and at most 1, with denominators up to 100.

    Returns
    -------
    Hypothesis strategy of Fraction

    Examples
    --------
    >>> find(pardom.strategies.alphas(), lambda _: True)
    Fraction(1, 100)
    """
    return st.fractions(Fraction(1, 100), 1, max_denominator=100)
