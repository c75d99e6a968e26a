"""Writing a SAT solver's argument in the checker's numbering, as counters and hinted lemmas."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from pardom.core.errors import Undecided
from pardom.core.model.exact import Ints
from pardom.core.model.serialisation import Json
from pardom.solvers.fast.totalizers import Counters, Sum
from pardom.verify.certificates.provers import proof_hints

KNOWN = 0  # in place of a clause's number: the checker knows this unit without a hint


class DoesNotFollow(Undecided):
    """A lemma of the solver's proof does not follow by unit propagation."""


def as_numbers(clauses: Iterable[Sequence[int]]) -> Ints:
    return np.fromiter(chain.from_iterable((*clause, 0) for clause in clauses), np.int32)


class Argument:
    """Takes one formula after another, each with variables of its own."""

    def __init__(self, sites: int, demands: int) -> None:
        self.variables, self.numbered = sites + demands, demands
        self.counters: list[Any] = []
        self.lemmas: list[Any] = []

    def record(self) -> Json:
        return {"counters": self.counters, "lemmas": self.lemmas}

    def add(
        self,
        names: Sequence[int],
        premises: Sequence[tuple[int, Sequence[int]]],
        counters: Counters,
        budgets: Iterable[str],
        proof: Ints,
    ) -> None:
        """The formula is `premises`, each with its number, and `counters`, each with its budget.

        Its variable x is the checker's `names[x - 1]`, unless a counter made it.
        """
        renamed = np.zeros(2 * counters.variables + 1, np.int64)
        renamed[1 : len(names) + 1] = names
        firsts: dict[Sum, int] = {}
        for root, budget in zip(counters.roots, budgets, strict=False):
            self.counters.append([budget, renamed[list(root.inputs)].tolist()])
            self._number(root, renamed, firsts)
        renamed[: counters.variables : -1] = -renamed[1 : counters.variables + 1]
        numbers = [number for number, _ in premises] + [
            firsts[node] + i * (len(node.halves[1].inputs) + 1) + j - 1
            for node, i, j in counters.origins
        ]
        clauses = as_numbers(chain((clause for _, clause in premises), counters.clauses))
        self._replay(np.concatenate((clauses, proof)), numbers, renamed)

    def _number(self, node: Sum, renamed: Ints, firsts: dict[Sum, int]) -> None:
        if node.halves:
            for half in node.halves:
                self._number(half, renamed, firsts)
            left, right = (len(half.inputs) for half in node.halves)
            renamed[node.outputs] = self.variables + 1 + np.arange(len(node.outputs))
            firsts[node] = self.numbered + 1
            self.variables += left + right
            self.numbered += (left + 1) * (right + 1) - 1

    def _replay(self, text: Ints, given: list[int], renamed: Ints) -> None:
        literals, starts, deaths = proof_hints.clauses_of(text)
        steps, hints, follows = proof_hints.replay(
            literals, starts, deaths, len(given), len(renamed) // 2
        )
        if not follows:
            raise DoesNotFollow("no certificate: a step of the SAT solver's proof does not follow")
        numbers = np.zeros(len(starts), np.int64)
        numbers[: len(given)] = given
        for step in proof_hints.needed_steps(steps, hints, len(starts)).tolist():
            clause, unit, end = steps[step].tolist()
            used = numbers[hints[steps[step - 1, 2] : end]][::-1].tolist()
            if clause >= 0:
                lemma = renamed[literals[starts[clause] : starts[clause + 1]]].tolist()
                numbers[clause] = -len(self.lemmas) - 1
                self.lemmas.append([lemma, used])
            elif used != [KNOWN]:
                self.lemmas.append([[int(renamed[unit])] if unit else [], used])
