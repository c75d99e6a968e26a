"""Proving linear bounds for a whole class of graphs, or finding a smallest counterexample."""

import math
from contextlib import suppress
from typing import NamedTuple

from pardom.core.errors import TooLarge, Undecided
from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import Json
from pardom.verify.language.linear import ONE, Sum
from pardom.verify.language.tree import Node
from pardom.verify.proofs.averaging import averaged
from pardom.verify.proofs.bounds import Bounds, Hypothesis, terms_of
from pardom.verify.proofs.by_size import MOST_SHAPES, Inequality, Search, Table
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.machines import machine_for
from pardom.verify.proofs.operations import CLASSES
from pardom.verify.proofs.parts import part_for
from pardom.verify.proofs.terms import Term

_FEW_SHAPES = 150


class Decision(NamedTuple):
    """The keys of a certificate, or else `suspects`: graphs on which a value is false or undefined.

    The first suspect `is_smallest` if each inequality was decided.
    """

    proof: Json | None
    suspects: list[Graph]
    is_smallest: bool = True


def class_named_in(where: Node | None) -> str | None:
    named = {x.built_in for x in where.conjuncts()} if where else set()
    return next((name for name in CLASSES if name in named), None)


class ClassProver:
    def __init__(self, name: str, statement: Node, where: Node | None, tick: Tick) -> None:
        self.name, self.class_, self.tick = name, CLASSES[name], tick
        self.bounds = Bounds(statement, self.class_)
        self.hypothesis = Hypothesis(list(where.conjuncts()) if where else [], self.class_)

    @property
    def terms(self) -> list[Term]:
        return list(self.bounds.terms)

    def smallest_member(self) -> Graph | None:
        """Return one that meets the conditions that are used: a counterexample to 1 ≤ 0."""
        found = self._decided({}, 1)
        return found if isinstance(found, Graph) else None

    def decide(self) -> Decision:
        """A parameter that no inequality keeps gets a table too, which shows that it is defined."""
        forms: list[Sum] = list(self.bounds.forms)
        kept = {term for form in forms for term in terms_of(form) if form[term] * term.sense > 0}
        forms[:0] = [{x: 0} for x in self.terms if x.sense and x not in kept]  # type: ignore[dict-item]
        tables, suspects, obstacle = list[Json](), list[Graph](), None
        for form in forms:
            try:
                found = self._decided({x: form[x] for x in terms_of(form)}, int(form.get(ONE, 0)))
            except Undecided as error:
                obstacle = obstacle or error
            else:
                if isinstance(found, Graph):
                    suspects.append(found)
                else:
                    tables.append(found)
        if suspects:
            return Decision(None, sorted(suspects, key=lambda graph: graph.n), not obstacle)
        if obstacle:
            raise obstacle
        proof = {"class": self.name, "conditions": self.hypothesis.used, "tables": tables}
        return Decision(proof, [])

    def _decided(self, terms: Sum, constant: int) -> Json | Graph:
        """A term is *kept* if the proof must supply its labelling, and else *guessed*."""
        own = [term for term in terms if term.sense and term.sense * terms[term] >= 0]
        parts = {term: (part_for(term), terms[term]) for term in terms}
        guessed = [parts[term] for term in terms if term not in own]
        guessed += [(part, 0) for part in self.hypothesis.parts()]  # type: ignore[misc]
        kept = machine_for(self.class_, [parts[term] for term in own], lambda _: True, self.tick)
        inequality = Inequality(
            self.class_,
            machine_for(self.class_, guessed, self.hypothesis.holds, self.tick),
            kept.without_dead_states(),
            constant,
        )
        spans = {x: int(abs(terms[x]) * (max(0, *x.costs) - min(0, *x.costs))) for x in terms}
        found = self._searched(
            inequality, 2 * sum(spans[x] for x in own), max([1, *spans.values()])
        )
        if isinstance(found, Graph):
            return found
        coefficients = [[term.name, str(coefficient)] for term, coefficient in terms.items()]
        return {"terms": coefficients, "constant": constant, **_as_json(found, inequality)}

    def _searched(self, inequality: Inequality, cap: int, largest_cost: int) -> Table | Graph:
        """Try the quick methods first. Only the last is sure to end if the bound is false."""
        simulation = inequality.kept.simulation(self.tick)
        for own_cap, shapes in ((cap, MOST_SHAPES), (math.inf, _FEW_SHAPES)):
            with suppress(TooLarge):
                if found := Search(inequality, simulation, own_cap, shapes, self.tick).run():
                    return found
        if table := averaged(inequality, largest_cost, self.tick):
            return table
        try:
            found = Search(inequality, simulation, math.inf, MOST_SHAPES, self.tick).run()
        except TooLarge as error:
            raise TooLarge(f"{error}; a bound on max_degree often makes it small") from None
        assert found
        return found


def _as_json(table: Table, inequality: Inequality) -> Json:
    """In a certificate a terminal has not paid yet, and a dead state has a row with no bound."""
    _, guessed, kept, _ = inequality
    owed = [kept.owes[list(column)].sum() for column in table.columns]
    rows = [(x, vector - owed - table.copies * guessed.owes[x]) for x, vector in table.rows]
    used = [i for i in range(len(owed)) if any(vector[i] < math.inf for _, vector in rows)]
    rows += [
        (x, [math.inf] * len(owed)) for x, is_live in enumerate(guessed.is_live) if not is_live
    ]
    return {
        "copies": table.copies,
        "columns": [sorted(kept.states[x] for x in table.columns[i]) for i in used],
        "rows": [
            [guessed.states[x], [int(vector[i]) if vector[i] < math.inf else None for i in used]]
            for x, vector in rows
        ],
    }
