"""A conjecture as a claim: about a class of graphs, or about a family with parameters."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from pardom.core.errors import InputError
from pardom.core.formats.graphs import graph6
from pardom.core.model.labelled import Labelled
from pardom.core.model.limits import MAX_VERTICES
from pardom.core.model.pair import Pair
from pardom.core.model.serialisation import Json, to_json
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.guard import USUAL_TIMEOUT, Guarded
from pardom.core.text import counted
from pardom.generators.families import instance_family
from pardom.generators.graphs import ATLAS_SIZE
from pardom.problems.definitions import Definitions, definitions_in
from pardom.verify.engine.cases import Case, Property
from pardom.verify.engine.claims import Claim, Run
from pardom.verify.engine.driver import Outcome, Phase, Verification
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import Presentation, Result
from pardom.verify.engine.tally import Failure
from pardom.verify.engine.verdicts import SEARCH, Coverage
from pardom.verify.hunt import pairs, planning, summary
from pardom.verify.hunt.cases import SAMPLED, SearchSpace
from pardom.verify.hunt.conjecture import COUNTEREXAMPLE, ConjectureProperty
from pardom.verify.hunt.explaining import drawings_of, worked_through
from pardom.verify.hunt.options import HuntOptions
from pardom.verify.hunt.parametric import ParametricFamily, the_one
from pardom.verify.hunt.proving import FROM_A_TABLE, SMALL_MEMBERS, ProofAttempt, is_settled
from pardom.verify.hunt.stating import formally, notation_of
from pardom.verify.language.parsing import require_of_a_pair
from pardom.verify.language.statements import as_test, label_of
from pardom.verify.language.tree import Statement
from pardom.verify.language.user_functions import Predicate
from pardom.verify.proofs.operations import CLASSES

_PLANNED_SECONDS = {"quick": 2, "standard": planning.SECONDS, "deep": 120}
PROVING_SECONDS, _SECONDS_FOR_SMALL_CASES = 120, 5
_GRAPH6_SIZE = 500


def _timed(test: Any, timeout: float | None, name: str = "") -> Any:
    return Guarded(test, name or label_of(test), timeout) if callable(test) and timeout else test


def with_timeouts(defined: Mapping[str, Any], timeout: float | None) -> dict[str, Any]:
    return {name: _timed(each, timeout, name) for name, each in defined.items()}


def property_for(
    test: str | Predicate,
    where: str | Predicate | None,
    defined: Mapping[str, Any],
    parameters: Collection[str] = (),
    timeout: float | None = None,
) -> ConjectureProperty:
    """With a `timeout`, a function of the user's that takes longer is a mistake in the claim."""
    defined = with_timeouts(defined, timeout)
    conjecture = ConjectureProperty(
        _timed(as_test(test, defined, parameters), timeout),
        None if where is None else _timed(as_test(where, defined, parameters), timeout),
    )
    if conjecture.is_about_a_pair:
        for each in filter(None, (conjecture.test, conjecture.where)):
            if not isinstance(each, Statement):
                raise InputError(
                    "with two graphs, a function needs a name from `define`, as in G(f)"
                )
            require_of_a_pair(each.tree)
    return conjecture


@dataclass
class ConjectureClaim(Claim):
    """It is about the `family` if it has one, and else about what its `options` name.

    If they name no reach and it `may_plan`, a `PlainPlan` chooses one. If it `must_be_proved`,
    cases can only refute it.
    """

    conjecture: ConjectureProperty
    options: HuntOptions
    define: Definitions = None
    family: ParametricFamily | None = None
    may_plan: bool = True
    id: str = ""
    file: str | None = None
    statement: str | None = None
    must_be_proved: bool = False
    may_shrink: bool = True

    def __post_init__(self) -> None:
        self.plan: planning.PlainPlan | None = None
        self.attempt: ProofAttempt | None = None
        self.is_about_a_pair = self.conjecture.is_about_a_pair
        others = replace(self.options, min_n=None, max_n=None, seed=0)
        if self.is_about_a_pair and (self.family or self.must_be_proved or others != HuntOptions()):
            raise InputError(
                "a statement about two graphs can only be hunted, between min_n and max_n: "
                "name a class in `where`, as in G(tree) and H(tree)"
            )
        if self.family and self.family.text and self.family.is_endless:
            named = (self.family.text, *self.family.ranges)
            self.conjecture = replace(self.conjecture, named_family=named)  # type: ignore[arg-type]
        if self.family:
            return
        self.conjecture = self.options.applied_to(self.conjecture)
        if self.is_plain:
            sizes = range(self.conjecture.sizes.start, MAX_VERTICES + 1)
            self.conjecture = replace(self.conjecture, sizes=sizes)
        elif not self.is_about_a_pair:  # bad options are refused before anything runs
            self.options.shards(self.conjecture, frozenset())

    @classmethod
    def of_finding(cls, finding: Finding, define: Definitions) -> ConjectureClaim:
        source = finding.source
        if not (source["typed"] or define):
            raise InputError("this finding is about Python code, which a file cannot hold")
        if source.get("labelled"):
            raise InputError("a finding stores no names or attributes: replay it with its claim")
        defined = definitions_in(define := define or source.get("file"))
        ranges = {name: [value] for name, value in finding.params.items()}
        conjecture = property_for(source["conjecture"], source["where"], defined, ranges)
        family = "graph" in source and ParametricFamily.named(source["graph"], {}, USUAL_TIMEOUT)
        return cls(conjecture, HuntOptions(), define, family or None)

    @property
    def is_plain(self) -> bool:
        return self.may_plan and not (self.family or self.options.names_a_reach)

    @property
    def is_finite(self) -> bool:
        """Whether it speaks of finitely many graphs, all of which its options take in."""
        if self.family:
            return not self.family.is_endless
        largest = self.conjecture.restrictions(1).largest_order
        return self.options.source is None and largest <= (self.options.max_n or MAX_VERTICES)

    @property
    def _reads_labels(self) -> bool:
        """Then a finding needs the graphs that were given, since it stores no names."""
        are_made = bool(self.family and not self.family.text)
        are_listed = any(isinstance(each, Labelled) for each in self.options.graphs or ())
        return (are_made or are_listed) and self.conjecture.may_read_labels

    @property
    def users_code(self) -> Sequence[object]:
        return [*self.conjecture.users_code, *filter(None, [self.family])]

    @property
    def ignores_the_budget(self) -> bool:
        return self.family is not None

    @property
    def source(self) -> Json:
        """It is `typed` if a file can hold all that is needed to run it again."""
        test, where = self.conjecture.test, self.conjecture.where
        is_a_file = isinstance(self.define, str | os.PathLike)
        has_names = any(each.is_users for each in self.conjecture.quantities)
        return {
            "by": "hunt",
            "conjecture": label_of(test),
            "where": where and label_of(where),
            "typed": not self.conjecture.predicates and (is_a_file or not has_names),
            **({"file": str(self.define)} if is_a_file else {}),
            **({"graph": named[0]} if (named := self.conjecture.named_family) else {}),
            **({"labelled": True} if self._reads_labels else {}),
            **self.in_a_finding,
        }

    @property
    def in_plain_words(self) -> str:
        test, where = self.conjecture.test, self.conjecture.where
        return self.statement or label_of(test) + (f", where {label_of(where)}" if where else "")

    def verifications(self, run: Run) -> list[Verification]:
        conjecture, options = self.conjecture.with_mutants(), replace(self.options, seed=run.seed)
        members, journal = instance_family(options.family), run.driver.journal
        begun = journal.shards if journal else frozenset()
        verification = Verification(
            self.conjecture,
            (),
            self.source,
            shrinks=self.may_shrink and not (options.all or self.family or self._reads_labels),
            allowed=members.contains,
            confirm=partial(_confirmed, self.conjecture),
        )
        limit = run.driver.deadline
        self.attempt = ProofAttempt(self.conjecture, limit, run.driver.execution.progress)
        if self.family or self.must_be_proved:
            return [replace(verification, cases=partial(self._phases, self.attempt, conjecture))]
        seconds = _PLANNED_SECONDS[run.budget] if run.budget else None
        if self.is_about_a_pair:
            largest = None if self.is_plain else conjecture.sizes[-1]
            seconds = seconds or (None if limit.has_limit else planning.SECONDS)
            phases = partial(pairs.Pairs(conjecture, largest, run.seed).phases, limit, seconds)
            return [replace(verification, cases=phases, seconds_to_shrink=planning.SECONDS)]
        if not self.is_plain:
            return [replace(verification, cases=options.shards(conjecture, begun))]
        space = SearchSpace(conjecture, members, 1, run.seed, begun)
        plan = self.plan = planning.PlainPlan(space, options.sampled, limit, seconds, self.attempt)
        return [replace(verification, cases=plan.phases, seconds_to_shrink=plan.seconds_to_shrink)]

    def _phases(
        self, attempt: ProofAttempt, conjecture: ConjectureProperty, outcome: Outcome
    ) -> Iterator[Phase]:
        """Try a proof, and then the members of a family, or the smallest graphs."""
        limit = attempt.limit
        if self.must_be_proved or conjecture.named_family:
            for_tables = limit.share(0.9) if limit.has_limit else limit.within(PROVING_SECONDS)
            yield from attempt.phases(outcome, for_tables)
        if not is_settled(outcome):
            yield from self._without_a_proof(conjecture, limit, outcome)
        if self.family and self.family.is_endless and not outcome.tally.failures:
            outcome.cut_short = outcome.cut_short or self.family.gap_below(conjecture)

    def _without_a_proof(
        self, conjecture: ConjectureProperty, limit: Deadline, outcome: Outcome
    ) -> Iterator[Phase]:
        if self.must_be_proved:
            limit = limit.within(_SECONDS_FOR_SMALL_CASES)
        if self.family:
            yield from self.family.phases(conjecture, limit, outcome)
        else:
            smallest = replace(conjecture, sizes=range(1, ATLAS_SIZE + 1))
            yield Phase(self.options.shards(smallest, frozenset()), limit)
        if self.must_be_proved and not outcome.tally.failures:
            outcome.cut_short = outcome.no_proof or (
                f"a proof needs a family in --graph, or a class in --where: {', '.join(CLASSES)}"
            )

    def coverage(self, outcomes: Sequence[Outcome]) -> Coverage:
        (outcome,) = outcomes
        stages = outcome.tally.sizes.keys()
        is_listed = outcome.stopped_in is None and stages.isdisjoint({SAMPLED, SEARCH})
        if self.is_about_a_pair:
            is_whole_domain = is_listed and not self.is_plain
        elif self.family or self.options.source is not None:
            is_whole_domain = is_listed and not self.conjecture.named_family
        else:
            named = self.options.max_n or MAX_VERTICES
            largest = min(named, self.conjecture.restrictions(1).largest_order)
            listed_to = self.conjecture.sizes[-1] if is_listed else 0
            if self.plan:
                listed_to = 0 if SAMPLED in stages else self.plan.exhausted_to
            is_whole_domain = largest <= listed_to
        doubts = self.conjecture.with_mutants().untested
        exhausted = stages - {SAMPLED, SEARCH, FROM_A_TABLE, SMALL_MEMBERS, outcome.stopped_in}
        branches = {doubt: doubt for doubt in doubts}
        return Coverage(exhausted, is_whole_domain, branches, bool(outcome.theorem))

    def covered(self, result: Result, is_for_a_report: bool = False) -> str:
        if self.attempt and (result.proof or self.attempt.is_smallest):
            if is_for_a_report and not result.proof:
                return f"a table of {self.attempt.scope}, which gave the smallest counterexample"
            return self.attempt.scope
        if self.family and self.family.is_endless:
            ((letter, values),) = self.family.ranges.items()
            start = f", which starts at {letter} = {values[0]}" if values else ""
            return f"{counted(result.cases, 'small member')} of the family{start}"
        if self.family:
            return f"the family’s {counted(result.cases, 'graph')}"
        where = self.conjecture.where
        if self.is_about_a_pair:
            return pairs.covered(
                result.evidence, label_of(where) if where else None, is_for_a_report
            )
        return summary.covered(
            result.evidence,
            instance_family(self.options.family),
            label_of(where) if where else None,
            self.conjecture.sizes,
            is_from_file=self.options.source is not None,
            is_finished=not (
                self.plan
                or self.must_be_proved
                or result.doubts
                or (result.findings and not self.options.all)
            ),
            exhausted_to=self.plan.exhausted_to if self.plan else 0,
            is_for_a_report=is_for_a_report,
        )

    def presentation(self, result: Result) -> Presentation:
        found = [each for each in result.findings if each.kind == COUNTEREXAMPLE]
        return Presentation(
            self.id,
            list(formally(self.conjecture, self.family, self.statement)),
            notation=list(notation_of(self.conjecture)),
            tried=self.covered(result, is_for_a_report=True),
            steps=worked_through(self.conjecture, found[0]) if found else [],
        )

    def replayed(self, finding: Finding) -> tuple[Property, Case]:
        if isinstance(finding.instance, Pair) != self.is_about_a_pair:
            raise InputError("the finding and the claim are not both about one graph, or about two")
        conjecture = replace(self.conjecture, sizes=range(1, MAX_VERTICES + 1))
        if self.family:
            parameters = self.family.as_listed(finding.params)
            return conjecture, conjecture.case_of(self.family.member(parameters), parameters)
        if self._reads_labels:
            stored = to_json(finding.instance)
            alike = [x for x in self.options.graphs or () if to_json(x) == stored]
            return conjecture, conjecture.case_of(the_one(alike))
        return conjecture, finding.case


def _graph6_of(case: Case) -> str | None:
    graphs = getattr(case.instance, "factors", [case.instance.graph])
    return " ".join(map(graph6.encode, graphs)) if case.n <= _GRAPH6_SIZE else None


def _confirmed(conjecture: ConjectureProperty, failure: Failure, finding: Finding) -> Finding:
    details = finding.details | {
        "graph6": _graph6_of(finding.case),
        "found_as": _graph6_of(failure.case),
    }
    if not conjecture.is_refuted_by(finding):
        message = f"an independent oracle did not confirm this: {finding.message}"
        return replace(finding, kind="oracle", message=message, details=details)
    if drawn := drawings_of(finding, conjecture):
        details["drawings"] = drawn
    return replace(finding, details=details)
