"""The first phase of a hunt: a proof, or the counterexample at which the search for one stops."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

from pardom.core.errors import Inconsistent, Undecided, Undefined
from pardom.core.model.graph import Graph
from pardom.core.prose import listed
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline
from pardom.generators import graphs
from pardom.problems.invariants import INVARIANTS
from pardom.verify.engine.cases import Case, Fault, Observation, Property
from pardom.verify.engine.driver import Outcome, Phase
from pardom.verify.engine.execution import Progress
from pardom.verify.engine.results import Theorem
from pardom.verify.engine.shards import Shard, has_failed, run_cases
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.parametric import spelled_out
from pardom.verify.language.second_opinion import SecondOpinion
from pardom.verify.language.statements import statement_of
from pardom.verify.language.tree import Node, Statement
from pardom.verify.language.values import Values
from pardom.verify.proofs import arguments
from pardom.verify.proofs.certificates import certificate_for, checked
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.classes import ClassProver, class_named_in
from pardom.verify.proofs.families import FamilyProver
from pardom.verify.proofs.operations import CLASSES
from pardom.verify.proofs.slices import slices_of

FROM_A_TABLE, SMALL_MEMBERS = "what a table gives", "the smallest members, by the oracles"
_MEMBERS_OF_A_FAMILY, _SMALL_ORDER, _LARGEST_BUILT = 8, 40, 100_000
_PROGRESS_SECONDS = 0.2


class _Found(NamedTuple):
    """A `theorem` with small cases to hold it against, or cases that should refute the claim.

    `optima` are what a family's tables say of the case of each order.
    """

    cases: list[Case]
    theorem: Theorem | None = None
    optima: Mapping[int, Mapping[Any, Any]] = {}


class _Unconfirmable(Undecided):
    """The claim may well be false, so no number of cases can make it hold."""


class ProofAttempt:
    """`scope` is what it was about. Afterwards it knows if its counterexample `is_smallest`."""

    def __init__(self, conjecture: ConjectureProperty, limit: Deadline, progress: Progress) -> None:
        self.conjecture, self.limit, self.progress = conjecture, limit, progress
        self.where = _whole_hypothesis(conjecture)
        self.class_ = class_named_in(self.where.tree if self.where else None)
        self.scope, self.is_smallest = "", False
        # The conditions that the prover cannot read.
        self._ignored: list[str] = []

    @property
    def can_prove(self) -> bool:
        """Otherwise it can only look for a counterexample among the trees."""
        return bool(self.class_ or self.conjecture.named_family)

    def phases(self, outcome: Outcome, deadline: Deadline) -> Iterator[Phase]:
        """The `deadline` is for the tables. Nothing is left in the outcome of a mere failure."""
        try:
            with alarm(deadline):
                found = self._found(self._tick(deadline))
        except (Inconsistent, _Unconfirmable) as reason:
            outcome.cut_short = str(reason)
            return
        except Undecided as reason:
            outcome.no_proof = str(reason) if self.can_prove else None
            return
        stage, check = FROM_A_TABLE, partial(_as_a_suspect, self.conjecture)
        if found.theorem:
            stage, check = SMALL_MEMBERS, partial(_by_the_oracles, self.conjecture, found.optima)
        yield self._phase(check, stage, found.cases)
        is_of_a_family = bool(found.optima and not self._ignored)  # its prover has met a member
        if found.theorem and (outcome.tally.cases or is_of_a_family):
            outcome.theorem = found.theorem
        elif found.theorem:
            outcome.no_proof = "no graph was found that meets the whole hypothesis"
        elif self.can_prove and not is_settled(outcome):
            ignored = listed(self._ignored) or "its hypothesis"
            outcome.no_proof = f"the prover cannot use {ignored}, and without that it is false"
        failures = outcome.tally.failures
        self.is_smallest &= bool(failures and failures[0].case.n == found.cases[0].n)

    def _phase(self, check: Property, stage: str, cases: Sequence[Case]) -> Phase:
        run = partial(run_cases, check, stage, partial(iter, cases), has_failed)
        return Phase([Shard(stage, run)], self.limit)

    def _tick(self, deadline: Deadline) -> Tick:
        due = 0.0

        def tick() -> None:
            nonlocal due
            deadline.enforce()
            if time.monotonic() >= due:
                self.progress("tables", 0, None)
                due = time.monotonic() + _PROGRESS_SECONDS

        return tick

    def _found(self, tick: Tick) -> _Found:
        test, where = self.conjecture.test, self.conjecture.where
        if not isinstance(test, Statement) or (callable(where) and not self.class_):
            raise Undecided("it is a Python function, which has no local rule")
        if self.conjecture.named_family:
            return self._in_the_family(test, self.conjecture.named_family, tick)
        return self._in_the_class(test, tick)

    def _texts(self, conditions: Sequence[Node], used: list[int], class_: str = "") -> list[str]:
        """Return the conditions that are used, and note the others."""
        texts = [f"({x.text})" if x.op in ("or", "if") else x.text for x in conditions]
        others = (i for i, x in enumerate(conditions) if i not in used and x.built_in != class_)
        self._ignored = [texts[i] for i in others]
        return [texts[i] for i in used]

    def _in_the_class(self, test: Statement, tick: Tick) -> _Found:
        name, where = self.class_ or "tree", self.where
        prover = ClassProver(name, test.tree, where.tree if where else None, tick)
        used = self._texts(prover.hypothesis.conditions, prover.hypothesis.used, name)
        self.scope = f"all {CLASSES[name].members}" + " with " * bool(used) + " and ".join(used)
        if (member := prover.smallest_member()) is None:
            raise Undecided(f"none of the {CLASSES[name].members} meets the hypothesis")
        decision = prover.decide()
        if decision.proof is None:
            self.is_smallest = decision.is_smallest and self.can_prove
            return _Found(list(map(Case, decision.suspects)))
        if not (where and self.class_):
            raise Undecided("no tree refutes it")
        certificate = certificate_for(test.typed, where.typed, None, prover.terms, decision.proof)
        rules, argument = checked(certificate, tick), arguments.for_a_class(certificate)
        members = _small_members(name) + [member] * (member.n > graphs.ATLAS_SIZE)
        return _Found(list(map(Case, members)), Theorem(certificate, self.scope, argument, rules))

    def _in_the_family(self, test: Statement, family: tuple[str, str], tick: Tick) -> _Found:
        (graph, letter), where = family, self.where
        prover = FamilyProver(slices := slices_of(graph), tick)
        t = prover.first_failure(test.tree, where.tree if where else None)
        used = self._texts(prover.conditions, prover.used)
        first = [f"{letter} >= {slices.least}"] * (slices.least > 1 or not used)
        self.scope = f"all graphs {graph} with {' and '.join(dict.fromkeys(first + used))}"
        if t is not None:
            if t * slices.width > _LARGEST_BUILT:
                said = f"the tables say that it fails at {letter} = {t}"
                raise _Unconfirmable(f"{said}, and that graph is too large to be confirmed")
            self.is_smallest = True
            return _Found([self.conjecture.member(t)])
        typed = (test.typed, where.typed if where else None, graph)
        certificate = certificate_for(*typed, prover.sequences, prover.proof)
        rules, argument = checked(certificate, tick), arguments.for_a_family(prover, letter)
        last = max(slices.least, _SMALL_ORDER // slices.width)
        lengths = range(slices.least, last + 1)[:_MEMBERS_OF_A_FAMILY]
        optima = {t * slices.width: prover.optima_at(t) for t in lengths}
        cases = list(map(self.conjecture.member, lengths))
        return _Found(cases, Theorem(certificate, self.scope, argument, rules), optima)


def is_settled(outcome: Outcome) -> bool:
    """Say whether a hunt that went on could no longer hold, or need not."""
    tally = outcome.tally
    return bool(outcome.theorem or outcome.cut_short or tally.failures or tally.undecided)


def _whole_hypothesis(conjecture: ConjectureProperty) -> Statement | None:
    """Return its `where` with what the options add to it, and without a function."""
    where = conjecture.where if isinstance(conjecture.where, Statement) else None
    added = ["tree"] * (conjecture.family == "trees")
    added += [f"n >= {conjecture.sizes.start}"] * (conjecture.sizes.start > 1)
    if not added:
        return where
    defined = {each.name: each.own for each in conjecture.quantities if each.is_users}
    return statement_of(" and ".join([*added, f"({where.text})"] if where else added), defined)


@cache
def _small_members(class_: str) -> list[Graph]:
    """They are picked from all graphs by the plain definition, and not built by our operations."""
    belongs = INVARIANTS[class_].reference
    assert belongs
    every = (x for n in range(1, graphs.ATLAS_SIZE + 1) for x in graphs.every_graph(n))
    return [graph for graph in every if belongs(graph.to_networkx())]


def _as_a_suspect(conjecture: ConjectureProperty, case: Case) -> Iterator[Observation]:
    """No member of its class is smaller, and one that is large would be slow to shrink."""
    try:
        faults = [x for x in conjecture(case) if isinstance(x, Fault)]
    except Undefined as reason:
        raise Undefined(f"at {spelled_out(case.params or {'n': case.n})}, {reason}") from None
    if not faults:
        raise Inconsistent("a table calls this a counterexample, and it is none")
    yield from (replace(fault, shrinks=False) for fault in faults)


def _by_the_oracles(
    conjecture: ConjectureProperty, optima: Mapping[int, Mapping[Any, Any]], case: Case
) -> Iterator[Observation]:
    """The optima of a family's member are compared even if it misses the hypothesis."""
    second, values = SecondOpinion(case.instance), Values(case.instance, is_compiled=False)
    for term, tabled in optima.get(case.n, {}).items():
        if (found := second.value_or_none(*term.key)) != tabled:
            raise Inconsistent(f"{term.node.text} is {found}, and a table says {tabled}")
    test, where = conjecture.test, conjecture.where
    assert isinstance(test, Statement)
    is_assumed = not isinstance(where, Statement) or second.holds(where.tree, case.params)
    if is_assumed and case.n in conjecture.sizes and not second.holds(test.tree, case.params):
        raise Inconsistent("the statement has a proof, and this is a counterexample")
    values.known |= second.known
    yield from conjecture.examine(case.instance, values, case.params).observations()
