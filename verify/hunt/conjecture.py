"""The hunter's property: where the condition holds, so does the conjecture."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np

from pardom.core.errors import Inconsistent, InputError, Undecided
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.runtime.compiled import Kernel
from pardom.core.runtime.guard import Guarded
from pardom.verify.engine.cases import Case, Fault, Observation, Params, Seen, Skip
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import as_stored
from pardom.verify.hunt.invariants.record import Undefined
from pardom.verify.hunt.invariants.registry import INVARIANTS, kernel_value
from pardom.verify.hunt.invariants.user_functions import Predicate, called
from pardom.verify.hunt.invariants.values import (
    Asked,
    Invariants,
    PlainInvariants,
)
from pardom.verify.hunt.language.evaluation import (
    Truth,
    in_detail,
    refuse_a_direction_of_edges,
    refuse_absurd_constants,
    truth_of,
)
from pardom.verify.hunt.language.parsing import Statement, names_in, parse
from pardom.verify.hunt.language.restrictions import Restrictions
from pardom.verify.hunt.numbers.bounds import Bounds
from pardom.verify.hunt.second_opinion import SecondOpinion

Test: TypeAlias = Statement | Predicate

TIGHT = "tight"
COUNTEREXAMPLE = "counterexample"
# Beyond so many, a finding does not list values such as cover(1), cover(2), ….
_MOST_VALUES = 6
_WITHOUT_WAITING = 5  # vertices


def as_test(
    given: str | Predicate, defined: Collection[str] = (), parameters: Collection[str] = ()
) -> Test:
    if callable(given):
        return given
    if not isinstance(given, str):
        raise InputError(f"a conjecture is text or a function, not {given!r}")
    return _parsed(given, tuple(defined), tuple(parameters))


@lru_cache(64)
def _parsed(text: str, defined: tuple[str, ...], parameters: tuple[str, ...]) -> Statement:
    statement = parse(text, defined, parameters)
    refuse_absurd_constants(statement, Invariants(Graph(1)))
    refuse_a_direction_of_edges(statement)
    return statement


def label_of(test: Test) -> str:
    if isinstance(test, Guarded):
        return test.who
    return test.text if isinstance(test, Statement) else getattr(test, "__name__", repr(test))


def _truth(
    test: Test, invariants: Invariants, parameters: Mapping[str, int | Fraction] = {}
) -> Truth:
    if isinstance(test, Statement):
        return truth_of(test, invariants, parameters)
    graph = invariants.graph.to_networkx()
    if not isinstance(invariants.instance, Graph):
        graph.graph["shapes"] = invariants.instance
    graph.graph.update(parameters)
    invariants.asked.append(Asked(None))
    holds = called(label_of(test), test, graph, invariants.graph, ())
    if not isinstance(holds, bool | np.bool_):
        raise InputError(f"{label_of(test)} returned {holds!r:.80}, not True or False")
    return Truth(bool(holds))


def meets(condition: Test, instance: Instance) -> bool:
    """A graph on which the condition is undefined does not."""
    try:
        return _truth(condition, PlainInvariants(instance)).holds
    except Undefined:
        return False


class Examined(NamedTuple):
    """`conjecture` is None when the condition fails."""

    condition: Truth
    conjecture: Truth | None
    invariants: Invariants

    def observations(self) -> Iterator[Observation]:
        if self.conjecture is None:
            raise Skip
        if self.conjecture.is_tight:
            yield Seen(TIGHT, witness=True)
        if not self.conjecture.holds:
            yield _fault(self.conjecture, self.invariants)


def _in_detail(test: Statement, invariants: Invariants, parameters: Params) -> Truth:
    """For the message. What this asks is no part of how the graph was decided."""
    asked = len(invariants.asked)
    truth = in_detail(test, invariants, parameters)
    del invariants.asked[asked:]
    if truth.holds:
        raise Inconsistent(f"compiled code and Python differ on {test.text}")
    return truth


def _stored(value: Any) -> int | str:
    return str(value) if isinstance(value, Bounds) else as_stored(value)


def _values_in(invariants: Invariants) -> dict[str, Any]:
    values = {}
    for name, value in invariants.known.items():
        is_listed = name.isidentifier() or len(invariants.known) <= _MOST_VALUES
        if is_listed and name != "degrees" and value is not None:
            is_ours = name in INVARIANTS and name not in invariants.defined
            is_a_truth = isinstance(value, bool) or (
                is_ours and INVARIANTS[name].kind == "statement"
            )
            values[name] = bool(value) if is_a_truth else _stored(value)
    return values


def _fault(truth: Truth, invariants: Invariants) -> Fault:
    values = _values_in(invariants)
    if truth.sides is None:
        return Fault(
            COUNTEREXAMPLE, "the conjecture is false", True, False, details={"values": values}
        )
    left, right, (actual, expected), scope = truth.sides
    sides = [
        f"{ast.unparse(side)} = {value}"
        if ast.unparse(side) != str(value)
        else f"the {hand} side is {value}"
        for hand, side, value in (("left", left, actual), ("right", right, expected))
    ]
    at = "".join(f"{name} = {value!s}, " for name, value in scope.items())
    message = (at and f"at {at}") + ", and ".join(sides)
    return Fault(
        COUNTEREXAMPLE, message, _stored(expected), _stored(actual), details={"values": values}
    )


@dataclass(frozen=True)
class ConjectureProperty:
    test: Test
    where: Test | None = None
    sizes: range = range(1, MAX_VERTICES + 1)
    defined: Mapping[str, Predicate] = field(default_factory=dict)
    family: str = "graphs"

    @property
    def names(self) -> frozenset[str] | None:
        """The invariants that decide it; None if a Python function has a say."""
        names: frozenset[str] = frozenset()
        for test in filter(None, (self.test, self.where)):
            if not isinstance(test, Statement):
                return None
            names |= test.names
        return names

    def restrictions(self, n: int) -> Restrictions:
        return Restrictions.of(self.where, n, self.family)

    def may_have(self, n: int) -> bool:
        """False, if a part of the condition that is about n alone rules so many vertices out."""
        where, invariants = self.where, PlainInvariants(Graph(n))
        if not isinstance(where, Statement):
            return True
        on_n = (Statement(where.text, x) for x in where.conjuncts() if names_in(x) == {"n"})
        with suppress(Undecided):
            return all(truth_of(part, invariants).holds for part in on_n)
        return True

    def invariants_of(self, instance: Instance) -> Invariants:
        """The smallest graphs do not wait for the kernels, which another worker compiles."""
        if instance.n <= _WITHOUT_WAITING and not cast(Kernel, kernel_value).is_compiled:
            return PlainInvariants(instance, self.defined)
        return Invariants(instance, self.defined)

    def examine(
        self,
        instance: Instance,
        invariants: Invariants | None = None,
        parameters: Mapping[str, int | Fraction] = {},
    ) -> Examined:
        invariants = invariants or self.invariants_of(instance)
        condition = Truth(instance.n in self.sizes)
        if condition.holds and not instance.n:
            raise Undefined("a graph has no vertices, and so no invariants: add --min-n 1")
        if condition.holds and self.where:
            condition = _truth(self.where, invariants, parameters)
        truth = _truth(self.test, invariants, parameters) if condition.holds else None
        if truth and not truth.holds and isinstance(self.test, Statement):
            truth = _in_detail(self.test, invariants, parameters)
        return Examined(condition, truth, invariants)

    def is_refuted_by(self, finding: Finding) -> bool:
        """By code that shares nothing with what found it, and with the same values."""
        second, parameters = SecondOpinion(finding.case.instance, self.defined), finding.params

        def holds(test: Test) -> bool:
            if isinstance(test, Statement):
                return second.holds(test, parameters)
            return _truth(test, second.invariants, parameters).holds

        try:
            if (self.where and not holds(self.where)) or holds(self.test):
                return False
        except Undecided:
            return False
        shown = _values_in(second.invariants)
        return all(shown.get(name, x) == x for name, x in finding.details.get("values", {}).items())

    def __call__(self, case: Case) -> Iterator[Observation]:
        return self.examine(case.instance, parameters=case.params).observations()
