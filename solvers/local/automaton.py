"""A local rule as a minimal automaton, which a vertex runs over the labels of its neighbours."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from pardom.core.model.exact import Bools, Ints
from pardom.problems.local import Rule

DEAD = -1


class Automaton(NamedTuple):
    """A vertex with the label l begins in `starts[l]`, and must end in one that `accepts`.

    A neighbour with the label l leads from s to `steps[e, s, l]`, where e is 1 if the edge pairs
    the two, and else 0. A state from which nothing is accepted is DEAD. The optimum is the least
    sum of `costs`, times the `unit`. `state_of[mates, label, *counts]` is the state of a vertex
    that has so many neighbours with each label.
    """

    starts: Ints
    steps: Ints
    accepts: Bools
    label_of: Ints
    costs: Ints
    unit: Fraction
    state_of: Ints

    def joins(self) -> Ints:
        """List what an edge can do to its ends: both states before, both after, and its kind."""
        states, label = range(len(self.accepts)), self.label_of
        rows = [
            (a, b, step[a, label[b]], step[b, label[a]], kind)
            for (kind, step), a, b in product(enumerate(self.steps), states, states)
        ]
        return np.array([row for row in rows if DEAD not in row], np.int64).reshape(-1, 5)


def _unminimised(rule: Rule) -> tuple[Ints, Bools, Ints]:
    """A state is whether a vertex is paired, its label and its counts. The last state is dead."""
    cells = np.arange((1 + bool(rule.paired)) * rule.table.size).reshape(-1, *rule.table.shape)
    is_paired, own = np.indices(cells.shape)[:2].reshape(2, -1)
    dead, wants_a_mate = cells.size, np.isin(own, rule.paired)
    one_more = np.minimum(np.arange(rule.counts_to + 1) + 1, rule.counts_to)
    counted = [cells.take(one_more, 2 + label).ravel() for label in range(len(rule.labels))]
    steps = [np.column_stack(counted)]
    if rule.paired:
        is_free = wants_a_mate & (is_paired == 0)
        steps.append(np.where(is_free[:, None], steps[0] + rule.table.size, dead))
    accepts = np.tile(rule.table.ravel(), len(cells)) & (is_paired == wants_a_mate)
    with_dead = np.pad(steps, ((0, 0), (0, 1), (0, 0)), constant_values=dead)
    return with_dead, np.append(accepts, False), np.append(own, DEAD)


@lru_cache(256)
def automaton_of(rule: Rule, goal: str | None) -> Automaton:
    """Merge the states that no further neighbours can tell apart, by Moore's algorithm."""
    steps, accepts, own = _unminimised(rule)
    is_alive, before = accepts, -1
    while before < is_alive.sum():
        before, is_alive = is_alive.sum(), is_alive | is_alive[steps].any(axis=(0, 2))
    classes, before = np.where(is_alive, 1 + 2 * own + accepts, 0), -1
    while before < len(np.unique(classes)):
        before = len(np.unique(classes))
        for following in classes[steps].transpose(0, 2, 1).reshape(-1, len(own)):
            pairs = classes * (following.max() + 1) + following
            classes = np.unique(pairs, return_inverse=True)[1]
    state = classes - 1  # the dead states stay in class 0
    members = np.unique(classes, return_index=True)[1][1:]
    starts = state[np.arange(len(rule.labels)) * rule.table[0].size]
    tables = (starts, state[steps[:, members]], accepts[members], own[members])
    return Automaton(*tables, *rule.whole_costs(goal), state[:-1].reshape(-1, *rule.table.shape))
