"""The hunter's property: where the condition holds, so does the conjecture."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np

from pardom.core.errors import Inconsistent, InputError, Undecided, Undefined
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.runtime.compiled import Kernel
from pardom.core.runtime.guard import Guarded
from pardom.verify.engine.cases import Case, Fault, Observation, Params, Seen, Skip
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import as_stored
from pardom.verify.hunt.invariants.registry import INVARIANTS, kernel_value
from pardom.verify.hunt.invariants.user_functions import Predicate, called
from pardom.verify.hunt.invariants.values import (
    Asked,
    Invariants,
    PlainInvariants,
)
from pardom.verify.hunt.language.evaluation import (
    Reason,
    Truth,
    in_detail,
    refuse_a_direction_of_edges,
    refuse_absurd_constants,
    truth_of,
)
from pardom.verify.hunt.language.parsing import Statement, parse, sort_of
from pardom.verify.hunt.language.restrictions import CLASS_OF, Restrictions
from pardom.verify.hunt.language.vacuity import mutants_of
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


class Examined(NamedTuple):
    """`conjecture` is None when the condition fails. `tested` are doubts that the case removes."""

    condition: Truth
    conjecture: Truth | None
    invariants: Invariants
    tested: list[str]

    def observations(self) -> Iterator[Observation]:
        if self.conjecture is None:
            raise Skip
        yield from map(Seen, self.tested)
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


def _stored(value: Any) -> bool | int | str:
    if isinstance(value, bool):
        return value
    return str(value) if isinstance(value, Bounds) else as_stored(value)


def _values_in(invariants: Invariants) -> dict[str, Any]:
    truths = {name for name, record in INVARIANTS.items() if record.kind == "statement"}
    known = {
        name: bool(value) if name in truths else value
        for name, value in invariants.known.items()
        if value is not None and name != "degrees"
    }
    known |= {name: x for name, x in invariants.known_of_defined.items() if x is not None}
    is_short = len(known) <= _MOST_VALUES
    return {name: _stored(x) for name, x in known.items() if is_short or name.isidentifier()}


def sides_of(reason: Reason) -> list[tuple[ast.expr, Any]]:
    """Return each side of a comparison with its value. Any other reason has none."""
    if reason.sides is None or not isinstance(part := reason.part, ast.Compare):
        return []
    pairs = zip((part.left, *part.comparators), reason.sides, strict=True)
    return [(side, bool(x) if sort_of(side) == "statement" else x) for side, x in pairs]


def _in_words(reason: Reason, is_alone: bool) -> str:
    sides = ", and ".join(
        f"{ast.unparse(side)} = {value}"
        if ast.unparse(side) != str(value)
        else f"the {hand} side is {value}"
        for hand, (side, value) in zip(("left", "right"), sides_of(reason), strict=False)
    )
    said = f"{ast.unparse(reason.part)} is {str(reason.holds).lower()}"
    if sides:
        said = sides if is_alone and not reason.holds else f"{said}, since {sides}"
    at = "".join(f"{name} = {value!s}, " for name, value in reason.scope.items())
    return (at and f"at {at}") + said


def _fault(truth: Truth, invariants: Invariants) -> Fault:
    is_alone = len(truth.reasons) == 1
    message = "; ".join(_in_words(reason, is_alone) for reason in truth.reasons)
    sides = sides_of(truth.reasons[0]) if is_alone else []
    actual, expected = [_stored(value) for _, value in sides] or (False, True)
    details = {"values": _values_in(invariants)}
    return Fault(
        COUNTEREXAMPLE, message or "the conjecture is false", expected, actual, details=details
    )


def _is_affected(mutant: Statement, invariants: Invariants, parameters: Params) -> bool:
    """Say whether the case needs the part that the mutant lacks, if only to guard another."""
    try:
        return not truth_of(mutant, invariants, parameters).holds
    except (Undefined, InputError):
        return True
    except Undecided:
        return False


@dataclass(frozen=True)
class ConjectureProperty:
    """`untested` has the mutants that no case has yet told from the statement: see `vacuity`."""

    test: Test
    where: Test | None = None
    sizes: range = range(1, MAX_VERTICES + 1)
    defined: Mapping[str, Predicate] = field(default_factory=dict)
    family: str = "graphs"
    untested: dict[str, Statement] = field(default_factory=dict)

    def with_mutants(self) -> ConjectureProperty:
        is_typed = isinstance(self.test, Statement)
        return replace(self, untested=mutants_of(cast(Statement, self.test)) if is_typed else {})

    @property
    def users_code(self) -> list[Predicate]:
        return [x for x in (self.test, self.where, *self.defined.values()) if callable(x)]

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
        if condition.holds and self.family in CLASS_OF:  # a search may stray from it
            condition = Truth(bool(invariants[CLASS_OF[self.family]]))
        if condition.holds and self.where:
            condition = _truth(self.where, invariants, parameters)
        truth = _truth(self.test, invariants, parameters) if condition.holds else None
        if truth and not truth.holds and isinstance(self.test, Statement):
            truth = _in_detail(self.test, invariants, parameters)
        mutants = self.untested if truth and truth.holds else {}
        tested = [
            x for x, mutant in mutants.items() if _is_affected(mutant, invariants, parameters)
        ]
        for doubt in tested:
            del self.untested[doubt]
        return Examined(condition, truth, invariants, tested)

    def is_refuted_by(self, finding: Finding) -> bool:
        """By code that shares nothing with what found it, and with the same values."""
        second, parameters = SecondOpinion(finding.case.instance, self.defined), finding.params

        def holds(test: Test) -> bool:
            if isinstance(test, Statement):
                return second.holds(test, parameters)
            return _truth(test, second.invariants, parameters).holds

        try:
            if self.family in CLASS_OF and not second.invariants[CLASS_OF[self.family]]:
                return False
            if (self.where and not holds(self.where)) or holds(self.test):
                return False
        except Undecided:
            return False
        shown = _values_in(second.invariants)
        return all(shown.get(name, x) == x for name, x in finding.details.get("values", {}).items())

    def __call__(self, case: Case) -> Iterator[Observation]:
        return self.examine(case.instance, parameters=case.params).observations()
