"""Reductions from 3-SAT to colouring, to subset sum and to Hamiltonian cycles."""

from itertools import cycle, islice, pairwise
from typing import Any

import networkx as nx

from pardom.reductions.reduction import Reduction
from pardom.reductions.textbook.covering import variables_in


def _is_true(literal: int, true: set[int]) -> bool:
    return (abs(literal) in true) == (literal > 0)


def _a_triangle_for_each_clause(clauses: Any, _bound: None) -> Any:
    """A triangle names the colours. Each literal is true or false, being next to "other".

    A clause is a triangle, with a guard between each corner and a literal. One corner must be
    "other". Its guard is then "false", which it can be only beside a true literal.
    """
    graph = nx.cycle_graph(["true", "false", "other"])
    for x in variables_in(clauses):
        nx.add_cycle(graph, [x, -x, "other"])
    for j, clause in enumerate(clauses):
        nx.add_cycle(graph, [("corner", j, i) for i in range(3)])
        for i, literal in enumerate(islice(cycle(dict.fromkeys(clause)), 3)):
            graph.add_edges_from((("guard", j, i), v) for v in (literal, "true", ("corner", j, i)))
    return graph, None


def _colouring_from(clauses: Any, _bound: None, true: set[int]) -> dict[Any, int]:
    colour: dict[Any, int] = {"true": 0, "false": 1, "other": 2}
    for x in variables_in(clauses):
        colour[x], colour[-x] = (0, 1) if x in true else (1, 0)
    for j, clause in enumerate(clauses):
        literals = list(islice(cycle(dict.fromkeys(clause)), 3))
        first = next(i for i, literal in enumerate(literals) if _is_true(literal, true))
        for i in range(3):
            colour["guard", j, i] = 1 if i == first else 2
            colour["corner", j, i] = (2 + i - first) % 3
    return colour


three_sat_to_three_colouring = Reduction(
    "3-sat",
    "3-colouring",
    _a_triangle_for_each_clause,
    lift=lambda clauses, _, colour: {
        x for x in variables_in(clauses) if colour[x] == colour["true"]
    },
    push=_colouring_from,
    size=lambda clauses, _: 3 + 2 * len(variables_in(clauses)) + 6 * len(clauses),
)


def _literals(clauses: Any) -> list[int]:
    return [literal for x in variables_in(clauses) for literal in (x, -x)]


def _a_digit_for_each_variable_and_clause(clauses: Any, _bound: None) -> Any:
    """A variable's digit must be 1. A clause's must be 3, of which two spare numbers give 2."""
    digit = {x: 10**place for place, x in enumerate(variables_in(clauses), len(clauses))}
    numbers = [
        digit[abs(literal)] + sum(10**j for j, clause in enumerate(clauses) if literal in clause)
        for literal in _literals(clauses)
    ]
    spares = [10**j for j in range(len(clauses))]
    return numbers + 2 * spares, None, {"target": sum(digit.values()) + 3 * sum(spares)}


def _numbers_from(clauses: Any, _bound: None, true: set[int]) -> set[int]:
    literals = _literals(clauses)
    chosen = {i for i, literal in enumerate(literals) if _is_true(literal, true)}
    for j, clause in enumerate(clauses):
        lacking = 3 - sum(_is_true(literal, true) for literal in set(clause))
        chosen.update(len(literals) + j + copy * len(clauses) for copy in range(lacking))
    return chosen


three_sat_to_subset_sum = Reduction(
    "3-sat",
    "subset-sum",
    _a_digit_for_each_variable_and_clause,
    lift=lambda clauses, _, chosen: {
        x for i, x in enumerate(_literals(clauses)) if i in chosen and x > 0
    },
    push=_numbers_from,
)


def _a_row_for_each_variable(clauses: Any, _bound: None) -> Any:
    """A tour runs along each row, rightwards for true. It can visit a clause from one of its
    literals' rows, but only if it runs in that literal's direction."""
    digraph: nx.DiGraph[Any] = nx.DiGraph()
    variables = variables_in(clauses)
    for x, following in zip(variables, [*variables[1:], variables[0]], strict=True):
        uses = [
            (j, literal)
            for j, clause in enumerate(clauses)
            for literal in (x, -x)
            if literal in clause
        ]
        row = [(x, place) for place in range(3 * len(uses) + 3)]
        nx.add_path(digraph, [("gate", x), *row, ("gate", following)])
        nx.add_path(digraph, [("gate", x), *reversed(row), ("gate", following)])
        for use, (j, literal) in enumerate(uses):
            left, right = row[3 * use + 2 : 3 * use + 4]
            nx.add_path(
                digraph,
                [left, ("clause", j), right] if literal > 0 else [right, ("clause", j), left],
            )
    return digraph, None


def _rows_taken_rightwards(clauses: Any, _bound: None, tour: list[Any]) -> set[int]:
    steps = set(pairwise([*tour, tour[0]]))
    return {x for x in variables_in(clauses) if (("gate", x), (x, 0)) in steps}


three_sat_to_directed_hamiltonian_cycle = Reduction(
    "3-sat", "directed-hamiltonian-cycle", _a_row_for_each_variable, lift=_rows_taken_rightwards
)


def _a_path_for_each_vertex(digraph: Any, _bound: None) -> Any:
    """The middle of each path makes a tour pass all of them in one direction."""
    graph = nx.Graph((("out", u), ("in", v)) for u, v in digraph.edges)
    for v in digraph:
        nx.add_path(graph, [("in", v), ("middle", v), ("out", v)])
    return graph, None


def _middles_in_order(_digraph: Any, _bound: None, tour: list[Any]) -> list[Any]:
    place = next(i for i, (part, _) in enumerate(tour) if part == "middle")
    forwards = tour if tour[place - 1][0] == "in" else tour[::-1]
    return [v for part, v in forwards if part == "middle"]


directed_to_undirected_hamiltonian_cycle = Reduction(
    "directed-hamiltonian-cycle",
    "hamiltonian-cycle",
    _a_path_for_each_vertex,
    lift=_middles_in_order,
    push=lambda _digraph, _, tour: [(part, v) for v in tour for part in ("in", "middle", "out")],
    size=lambda digraph, _: 3 * len(digraph),
    name="directed-to-undirected-hamiltonian-cycle",
)

three_sat_to_hamiltonian_cycle = three_sat_to_directed_hamiltonian_cycle.then(
    directed_to_undirected_hamiltonian_cycle
)
