"""A library of pieces for one linear form, grown size by size."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import networkx as nx
import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.verify.hunt.gluing import library_kernels as kernels
from pardom.verify.hunt.gluing.pieces import MOST_LEGS, GraphClass, Piece, table_of
from pardom.verify.language.linear_forms import LinearForm

_MOST_PIECES, _MOST_WITH_ALL_LEGS, _GRAPHS_A_SIZE = 4096, 120, 4
_USUAL_WIDTH = 64  # a step of the work takes longer with wider tables than this
_NONE = np.iinfo(np.int64).min


class Glued(NamedTuple):
    """A graph with the `values` of the form's terms. Its `pieces` are runs of its vertices."""

    graph: Graph
    values: list[Fraction]
    pieces: list[range]


def _position(digits: tuple[int, ...] | list[int], base: int) -> int:
    return sum(digit * base**place for place, digit in enumerate(digits))


class Library:
    """The form is scaled to whole numbers."""

    def __init__(self, form: LinearForm, wanted: GraphClass) -> None:
        self.form, self.rules = form, [term.rule for term in form.terms]
        weights = [
            term.coefficient * rule.unit for term, rule in zip(form.terms, self.rules, strict=True)
        ]
        fractions = [*weights, form.per_vertex, form.per_edge / 2]
        self._scale = math.lcm(*(x.denominator for x in fractions))
        self.weights = np.array([int(weight * self._scale) for weight in weights])
        threshold = math.ceil(-(form.constant + form.slack) * self._scale)
        self._settings = np.array(
            [wanted.girth, wanted.is_bipartite, threshold, _MOST_WITH_ALL_LEGS, wanted.fewest_legs]
        )
        self._states = np.array([len(rule.partners) for rule in self.rules])
        self._width = int(self._states.max()) ** MOST_LEGS
        self._reordered, self._partnered = self._positions()
        self._seeds: list[tuple[Piece, Ints, Ints]] = []

    def _positions(self) -> tuple[Ints, Ints]:
        """Where a table has each entry if its legs are reordered, or all states are partnered."""
        reordered = np.zeros((len(self.rules), MOST_LEGS + 1, 6, self._width), np.int64)
        partnered = np.zeros((len(self.rules), MOST_LEGS + 1, self._width), np.int64)
        for (i, rule), legs in product(enumerate(self.rules), range(MOST_LEGS + 1)):
            base = len(rule.partners)
            for states in product(range(base), repeat=legs):
                place = _position(states, base)
                partnered[i, legs, place] = _position([rule.partners[x] for x in states], base)
                for number, order in enumerate(kernels.ORDERS[legs]):
                    own = [states[order.index(leg)] for leg in range(legs)]
                    reordered[i, legs, number, place] = _position(own, base)
        return reordered, partnered

    def gain_of(self, n: int, ends: int) -> int:
        """Of so many vertices, and ends of edges."""
        return int((self.form.per_vertex * n + self.form.per_edge * ends / 2) * self._scale)

    def add_seed(self, piece: Piece) -> None:
        graph, legs = piece
        tables = np.zeros((len(self.rules), self._width), np.int64)
        for row, rule in zip(tables, self.rules, strict=True):
            if (table := table_of(piece, rule)) is None:
                return
            row[: len(table)] = table
        facts = np.zeros(kernels.FIELDS, np.int64)
        gain = self.gain_of(graph.n, 2 * graph.m + len(legs))
        facts[: kernels.FIRST + 1] = graph.n, len(legs), gain, len(self._seeds)
        plain = graph.to_networkx()
        for (i, u), (j, v) in product(enumerate(legs), repeat=2):
            facts[kernels.DISTANCES + MOST_LEGS * i + j] = nx.shortest_path_length(plain, u, v)
        self._seeds.append((piece, tables, facts))

    def graphs(self, largest: int, work: float) -> Iterator[Glued]:
        """Smallest first, those that come nearest to breaking the bound, if they may."""
        tables = np.zeros((_MOST_PIECES, len(self.rules), self._width), np.int64)
        self._facts = facts = np.zeros((_MOST_PIECES, kernels.FIELDS), np.int64)
        library = (
            tables,
            facts,
            self.weights,
            self._states,
            self._reordered,
            self._partnered,
            self._settings,
        )
        counters, seen = np.zeros(4, np.int64), np.zeros(1 << 20, np.int64)
        starts = np.zeros(largest + 1, np.int64)
        for n in range(1, largest + 1):
            starts[n] = counters[kernels.OF_THIS_SIZE] = counters[kernels.COUNT]
            for piece, own_tables, own_facts in self._seeds:
                if piece.graph.n == n:
                    tables[-1], facts[-1] = own_tables, own_facts
                    kernels.offer(library, counters, seen)
            margins = np.full(_GRAPHS_A_SIZE, _NONE)
            whole = (tables[:_GRAPHS_A_SIZE].copy(), facts[:_GRAPHS_A_SIZE].copy(), margins)
            kernels.glue_to_size(library, n, starts, counters, seen, whole)
            for row in np.argsort(margins)[::-1]:
                if margins[row] > _NONE:
                    edges, _, pieces = self._built(whole[1][row], 0)
                    values = [
                        int(x) * rule.unit
                        for x, rule in zip(whole[0][row, :, 0], self.rules, strict=True)
                    ]
                    yield Glued(Graph.simple(n, edges), values, pieces)
            if counters[kernels.WORK] * max(1, self._width / _USUAL_WIDTH) > work:
                return

    def _built(self, facts: Ints, first: int) -> tuple[list[list[int]], list[int], list[range]]:
        """Its edges, legs and seeds, with its vertices numbered from `first`."""
        if not (joints := facts[kernels.JOINTS]):
            graph, legs = self._seeds[facts[kernels.FIRST]][0]
            return (
                (graph.edges + first).tolist(),
                [v + first for v in legs],
                [range(first, first + graph.n)],
            )
        edges: list[list[int]] = []
        pieces: list[range] = []
        ends = []
        for part, order in (
            facts[kernels.FIRST : kernels.SECOND],
            facts[kernels.SECOND : kernels.JOINTS],
        ):
            own_edges, own_legs, own_pieces = self._built(self._facts[part], first)
            edges, pieces, first = edges + own_edges, pieces + own_pieces, own_pieces[-1].stop
            ends.append([own_legs[leg] for leg in kernels.ORDERS[len(own_legs)][order]])
        edges += [[u, v] for u, v in zip(ends[0][:joints], ends[1], strict=False)]
        return edges, ends[0][joints:] + ends[1][joints:], pieces
