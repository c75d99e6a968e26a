"""The hunter's property: where the condition holds, so does the conjecture."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import Inconsistent, InputError, Undecided, Undefined
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.labelled import Labelled, as_the_user_knows_it, inheriting
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.model.pair import Pair
from pardom.generators.named_graphs import graph_named
from pardom.solvers.kernels.bitsets import MAX_SIZE
from pardom.solvers.kernels.counting import COUNTERS
from pardom.verify.engine.cases import Case, Fault, Measure, Observation, Params, Seen, Skip
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import as_stored
from pardom.verify.language.bounds import Bounds, fraction_or_float
from pardom.verify.language.evaluation import Reason, Truth, in_detail, truth_of
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.restrictions import CLASS_OF, Restrictions
from pardom.verify.language.second_opinion import SecondOpinion
from pardom.verify.language.statements import Test, label_of
from pardom.verify.language.tree import Node, Statement
from pardom.verify.language.user_functions import Predicate, called, graph_of, named_by
from pardom.verify.language.vacuity import mutants_of
from pardom.verify.language.values import Asked, Values, has_a_kernel, values_for
from pardom.verify.proofs.certificates import replayed_optima
from pardom.verify.proofs.families import FamilyProver
from pardom.verify.proofs.slices import slices_of

# The largest measure is kept, so the slack is measured below 0.
TIGHT, SLACK, ROUGH = "tight", "slack", "rough slack"
_WIDEST_BOUNDS = Fraction(1, 10**7)
COUNTEREXAMPLE = "counterexample"
# Beyond so many, a finding does not list values such as cover(1), cover(2), ….
_MOST_VALUES = 6


def as_given(parameter: Any) -> Any:
    """A user's function gets a parameter that is a graph as networkx has it."""
    return as_the_user_knows_it(graph_of(parameter)) if isinstance(parameter, str) else parameter


def _by_predicate(test: Predicate, instance: Instance, graph: Graph, parameters: Params) -> bool:
    given = as_the_user_knows_it(graph, instance)
    given.graph.update(values := {name: as_given(value) for name, value in parameters.items()})
    holds = called(label_of(test), test, given, graph, **named_by(test, values))
    if not isinstance(holds, bool | np.bool_):
        raise InputError(f"{label_of(test)} returned {holds!r:.80}, not True or False")
    return bool(holds)


def _truth(test: Test, values: Values, parameters: Params) -> Truth:
    if isinstance(test, Statement):
        return truth_of(test.tree, values, parameters)
    values.asked.append(Asked())
    return Truth(_by_predicate(test, values.instance, values.graph, parameters))


class Examined(NamedTuple):
    """`conjecture` is None when the condition fails. `tested` are doubts that the case removes."""

    condition: Truth
    conjecture: Truth | None
    values: Values
    tested: list[str]

    def observations(self) -> Iterator[Observation]:
        if self.conjecture is None:
            raise Skip
        yield from map(Seen, self.tested)
        if self.conjecture.is_tight:
            yield Seen(TIGHT, witness=True)
        elif self.conjecture.holds and self.conjecture.reasons and self.conjecture.reasons[0].sides:
            yield _slack(self.conjecture)
        if not self.conjecture.holds:
            yield _fault(self.conjecture, self.values)


def _slack(truth: Truth) -> Observation:
    """Coarse bounds on a side can settle a comparison, but do not measure it."""
    sides = truth.reasons[0].sides
    if any(isinstance(x, Bounds) and x.high - x.low > _WIDEST_BOUNDS for x in sides):
        return Seen(ROUGH)
    return Measure(SLACK, -Fraction(fraction_or_float(truth.gap)))


def _in_detail(test: Statement, values: Values, parameters: Params) -> Truth:
    """For the message. What this asks is no part of how the graph was decided."""
    asked = len(values.asked)
    truth = in_detail(test.tree, values, parameters)
    del values.asked[asked:]
    if truth.holds:
        raise Inconsistent(f"compiled code and Python differ on {test.text}")
    return truth


def _stored(value: Any) -> bool | int | str:
    if isinstance(value, bool):
        return value
    return str(value) if isinstance(value, Bounds) else as_stored(value)


def _by_name(known: Mapping[tuple[Quantity, Any], Any], kinds: tuple[str, ...]) -> dict[str, Any]:
    """Leave out these kinds of quantity. Of two with one name, keep the user's."""
    return {
        quantity.applied_to(arguments): _stored(bool(x) if quantity.kind == "statement" else x)
        for (quantity, arguments), x in sorted(known.items(), key=lambda each: each[0][0].is_users)
        if x is not None and quantity.kind not in kinds
    }


def sides_of(reason: Reason) -> list[tuple[Node, Any]]:
    """Return each side of a comparison with its value. Any other reason has none."""
    pairs = zip(reason.part.args, reason.sides, strict=False)
    return [(side, bool(x) if side.sort == "statement" else x) for side, x in pairs]


def _in_words(reason: Reason, is_alone: bool) -> str:
    sides = ", and ".join(
        f"{side.text} = {value}" if side.text != str(value) else f"the {hand} side is {value}"
        for hand, (side, value) in zip(("left", "right"), sides_of(reason), strict=False)
    )
    said = f"{reason.part.text} is {str(reason.holds).lower()}"
    if sides:
        said = sides if is_alone and not reason.holds else f"{said}, since {sides}"
    at = "".join(f"{name} = {value!s}, " for name, value in reason.scope.items())
    return (at and f"at {at}") + said


def _fault(truth: Truth, values: Values) -> Fault:
    is_alone = len(truth.reasons) == 1
    message = "; ".join(_in_words(reason, is_alone) for reason in truth.reasons)
    sides = sides_of(truth.reasons[0]) if is_alone else []
    actual, expected = [_stored(value) for _, value in sides] or (False, True)
    known = _by_name(values.known, ("sequence",))
    shown = {x: known[x] for x in known if len(known) <= _MOST_VALUES or x.isidentifier()}
    message = message or "the conjecture is false"
    return Fault(COUNTEREXAMPLE, message, expected, actual, details={"values": shown})


def _is_affected(mutant: Node, values: Values, parameters: Params) -> bool:
    """Say whether the case needs the part that the mutant lacks, if only to guard another."""
    try:
        return not truth_of(mutant, values, parameters).holds
    except (Undefined, InputError):
        return True
    except Undecided:
        return False


@dataclass(frozen=True)
class ConjectureProperty:
    """`untested` has the mutants that no case has yet told from the statement: see `vacuity`.

    If it is about every member of a `named_family`, that is its text and its letter.
    """

    test: Test
    where: Test | None = None
    sizes: range = range(1, MAX_VERTICES + 1)
    family: str = "graphs"
    untested: dict[str, Node] = field(default_factory=dict)
    named_family: tuple[str, str] | None = None

    def with_mutants(self) -> ConjectureProperty:
        test = self.test
        return replace(self, untested=mutants_of(test.tree) if isinstance(test, Statement) else {})

    @property
    def predicates(self) -> list[Predicate]:
        return [x for x in (self.test, self.where) if callable(x)]

    @cached_property
    def quantities(self) -> list[Quantity]:
        statements = [x for x in (self.test, self.where) if isinstance(x, Statement)]
        return list(dict.fromkeys(x for each in statements for x in each.tree.quantities))

    @property
    def is_about_a_pair(self) -> bool:
        tests = (self.test, self.where)
        return any(isinstance(x, Statement) and x.tree.is_about_a_pair for x in tests)

    @property
    def has_functions(self) -> bool:
        return bool(self.predicates) or any(x.is_a_function for x in self.quantities)

    @property
    def users_code(self) -> list[Any]:
        return [*self.predicates, *(x.own for x in self.quantities if x.is_users)]

    @property
    def is_slow(self) -> bool:
        """Whether each graph needs a call of Python, or of a solver."""
        trees = [x.tree for x in (self.test, self.where) if isinstance(x, Statement)]
        counted = [x.args[0] for tree in trees for x in tree.walk() if x.op == "count"]
        is_compiled = all(map(has_a_kernel, self.quantities))
        return (
            bool(self.predicates)
            or not is_compiled
            or any(x.built_in not in COUNTERS for x in counted)
        )

    def restrictions(self, n: int) -> Restrictions:
        return Restrictions.of(self.where, n, self.family)

    @property
    def may_read_labels(self) -> bool:
        """A local rule sees no more than the plain graph."""
        has_code = any(x.is_users and not has_a_kernel(x) for x in self.quantities)
        return bool(self.predicates) or has_code

    def case_of(self, given: Instance, parameters: Mapping[str, Any] = {}) -> Case:
        """Names and attributes are kept only for code that may read them."""
        is_kept = isinstance(given, Labelled) and self.may_read_labels
        return Case(given if is_kept else given.restricted(range(given.n)), parameters)

    def member(self, t: int) -> Case:
        assert self.named_family
        text, letter = self.named_family
        return Case(graph_named(text, {letter: t}), {letter: t})

    def _tabled(
        self, n: int, parameters: Mapping[str, Any], by_the_checker: bool = False
    ) -> dict[Any, Any]:
        """Return the optima of a family's member that is too long for a general solver."""
        if not self.named_family or n <= MAX_SIZE:
            return {}
        text, letter = self.named_family
        prover, t = FamilyProver(slices_of(text)), int(parameters[letter])
        prover.tabulate(x.tree for x in (self.test, self.where) if isinstance(x, Statement))
        optima = replayed_optima(text, prover, t) if by_the_checker else prover.optima_at(t)
        return {term.key: value for term, value in optima.items()}

    def values_of(self, instance: Instance, parameters: Mapping[str, Any] = {}) -> Values:
        values = values_for(instance, self.quantities)
        values.known |= self._tabled(instance.n, parameters)
        return values

    def examine(
        self, instance: Instance, values: Values | None = None, parameters: Mapping[str, Any] = {}
    ) -> Examined:
        values = values or self.values_of(instance, parameters)
        graphs = instance.factors if isinstance(instance, Pair) else [instance]
        condition = Truth(all(each.n in self.sizes for each in graphs))
        if condition.holds and not instance.n:
            raise Undefined("a graph has no vertices, and so no invariants: add --min-n 1")
        if condition.holds and self.family in CLASS_OF:  # a search may stray from it
            condition = Truth(bool(values.named(CLASS_OF[self.family])))
        if condition.holds and self.where:
            condition = _truth(self.where, values, parameters)
        truth = _truth(self.test, values, parameters) if condition.holds else None
        if truth and not truth.holds and isinstance(self.test, Statement):
            truth = _in_detail(self.test, values, parameters)
        mutants = self.untested if truth and truth.holds else {}
        tested = [x for x, mutant in mutants.items() if _is_affected(mutant, values, parameters)]
        for doubt in tested:
            del self.untested[doubt]
        return Examined(condition, truth, values, tested)

    def is_refuted_by(self, finding: Finding) -> bool:
        """By code that shares nothing with what found it, and with the same values."""
        instance, parameters = finding.case.instance, finding.params
        second = SecondOpinion(instance)

        def holds(test: Test) -> bool:
            if isinstance(test, Statement):
                return second.holds(test.tree, parameters)
            graph = inheriting(instance, Graph.from_networkx(second.graph), range(instance.n))
            return _by_predicate(test, instance, graph, parameters)

        try:
            second.known |= self._tabled(instance.n, parameters, by_the_checker=True)
            if self.family in CLASS_OF and not second.named(second.graph, CLASS_OF[self.family]):
                return False
            if (self.where and not holds(self.where)) or holds(self.test):
                return False
        except Undecided:
            return False
        shown = _by_name(second.known, ("sequence", "real"))
        return all(shown.get(name, x) == x for name, x in finding.details.get("values", {}).items())

    def __call__(self, case: Case) -> Iterator[Observation]:
        return self.examine(case.instance, parameters=case.params).observations()
