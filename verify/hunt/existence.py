"""The claim that some graph exists. Such a *witness* is a counterexample to the negation."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.model.serialisation import Json
from pardom.core.prose import Prose
from pardom.core.text import counted
from pardom.verify.engine.cases import Case, Params, Property
from pardom.verify.engine.claims import Claim, Run
from pardom.verify.engine.driver import Outcome, Phase, Verification
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import Evidence, Presentation, Result, as_stored
from pardom.verify.engine.verdicts import Coverage, result_of, verdict_of
from pardom.verify.hunt.claim import ConjectureClaim
from pardom.verify.hunt.conjecture import COUNTEREXAMPLE, ConjectureProperty
from pardom.verify.hunt.parametric import may_fit, spelled_out
from pardom.verify.hunt.proving import ProofAttempt
from pardom.verify.hunt.stating import as_existence, in_words, notation_of
from pardom.verify.language.parsing import with_values
from pardom.verify.language.statements import Test, label_of, statement_of
from pardom.verify.language.tree import Statement
from pardom.verify.language.user_functions import named_by

_MOST_CHOICES, _SECONDS_TO_PROVE = 1_000, 8
_OPPOSITES = {"<": [">="], "<=": [">"], ">": ["<="], ">=": ["<"], "==": ["<", ">"], "!=": ["=="]}


class Wanted(NamedTuple):
    """One witness: its `label`, the values that it is for, and the hunt for it."""

    label: str
    parameters: Params
    negation: ConjectureClaim


@dataclass(frozen=True)
class _WithValues:
    """A predicate, which gets the parameters that it names, and all in the dict `graph.graph`."""

    predicate: Callable[..., Any]
    parameters: Params
    is_negated: bool

    def __repr__(self) -> str:
        return label_of(self.predicate)

    def __call__(self, graph: Any) -> Any:
        graph.graph.update(self.parameters)
        answer = self.predicate(graph, **named_by(self.predicate, self.parameters))
        return not answer if self.is_negated and isinstance(answer, bool | np.bool_) else answer


def _for_values(test: Test, parameters: Params, defined: Mapping[str, Any], negate: bool) -> Test:
    if not isinstance(test, Statement):
        return _WithValues(test, parameters, negate)
    text = with_values(test.text, parameters)
    return statement_of(f"not ({text})" if negate else text, defined)


def for_each_choice(
    claim: ConjectureClaim, ranges: Mapping[str, list[Any]], defined: Mapping[str, Any]
) -> list[Wanted]:
    """`claim` has the condition as it was typed, with the parameters in it."""
    typed, wanted = claim.conjecture, []
    for values in product(*ranges.values()):
        if may_fit(typed, choice := dict(zip(ranges, values, strict=True))):
            test = _for_values(typed.test, choice, defined, True)
            where = typed.where and _for_values(typed.where, choice, defined, False)
            negation = replace(claim, conjecture=ConjectureProperty(test, where))
            wanted.append(Wanted(spelled_out(choice) or "witness", choice, negation))
        if len(wanted) > _MOST_CHOICES:
            raise InputError(f"it needs a hunt for each of more than {_MOST_CHOICES:,} choices")
    if not wanted:
        raise InputError("no choice of the parameters meets `where`")
    return wanted


def for_equality(bound: ConjectureClaim, defined: Mapping[str, Any]) -> list[Wanted]:
    """A chain, or an `and` of bounds, is sharp if each of its inequalities is."""
    test, wanted = bound.conjecture.test, []
    parts = list(test.tree.conjuncts()) if isinstance(test, Statement) else []
    if not parts or any(part.op not in ("<=", ">=") for part in parts):
        raise InputError("only a bound with <= or >= can be sharp: for any other, use Exists")
    for left, right in (part.args for part in parts):
        equality = with_values(f"({left.text}) == ({right.text})", {})
        ranges = bound.family.ranges if bound.family else ()
        negation = statement_of(f"not ({equality})", defined, ranges)
        conjecture = ConjectureProperty(negation, bound.conjecture.where)
        wanted.append(Wanted(equality, {}, replace(bound, conjecture=conjecture)))
    return wanted


def _sufficient_bounds(negation: Test) -> Iterator[Statement]:
    """Yield inequalities, as the prover takes them, each of which implies the negation."""
    parts = negation.tree.args[0].conjuncts() if isinstance(negation, Statement) else ()
    for part in parts:
        for sign in _OPPOSITES.get(part.op, ()):
            text = with_values(f"({part.args[0].text}) {sign} ({part.args[1].text})", {})
            yield statement_of(text, {x.name: x.own for x in part.quantities if x.is_users})


def _found_or_ruled_out(negation: ConjectureClaim, outcome: Outcome) -> Iterator[Phase]:
    assert negation.plan and negation.attempt
    yield from negation.plan.phases(outcome)
    first = negation.attempt
    for bound in _sufficient_bounds(negation.conjecture.test) if first.can_prove else ():
        if outcome.tally.failures or outcome.theorem:
            return
        before = outcome.stopped_in, outcome.cut_short
        attempt = ProofAttempt(replace(first.conjecture, test=bound), first.limit, first.progress)
        yield from attempt.phases(outcome, first.limit.within(_SECONDS_TO_PROVE))
        if outcome.tally.failures or outcome.cut_short:  # what refutes the bound is no witness
            outcome.theorem, outcome.tally.failures = None, []
        outcome.stopped_in, outcome.cut_short = before


@dataclass
class ExistenceClaim(Claim):
    """Each of the `wanted` graphs exists. If it `is_a_bound`, the claim that is `typed` holds too.

    Afterwards it has the witnesses that it `found`.
    """

    typed: ConjectureClaim
    wanted: list[Wanted]
    ranges: Mapping[str, list[Any]]
    is_a_bound: bool = False

    def __post_init__(self) -> None:
        self.id, self.file = self.typed.id, self.typed.file
        self.found: dict[str, Finding] = {}

    @property
    def users_code(self) -> Sequence[object]:
        return self.typed.users_code

    @property
    def in_plain_words(self) -> str:
        said = self.typed.in_plain_words
        if self.typed.statement:
            return said
        return f"{said}; and this is sharp" if self.is_a_bound else f"some graph has {said}"

    def verifications(self, run: Run) -> list[Verification]:
        self.typed.namesakes, self.typed.define_file = self.namesakes, self.define_file
        verifications = self.typed.verifications(run) if self.is_a_bound else []
        for wanted in self.wanted:
            (hunt,) = wanted.negation.verifications(run)
            if wanted.negation.plan:
                hunt = replace(hunt, cases=partial(_found_or_ruled_out, wanted.negation))
            verifications.append(replace(hunt, saves_findings=False))
        return verifications

    def coverage(self, outcomes: Sequence[Outcome]) -> Coverage:
        return self.typed.coverage(outcomes[:1])

    def result(self, whole: Outcome, parts: Sequence[Outcome]) -> Result:
        result = Result("holds", whole.tally.cases, [], Evidence.of(whole.tally, ()), [])
        if self.is_a_bound:
            result = result_of(parts[0], self.coverage(parts))
        self.found, self.witnesses, self.ruled_out = {}, {}, []
        findings, doubts = list(result.findings), list(result.doubts)
        for wanted, outcome in zip(self.wanted, parts[self.is_a_bound :], strict=True):
            witnesses = [each for each in outcome.findings if each.kind == COUNTEREXAMPLE]
            findings += [each for each in outcome.findings if each not in witnesses]
            if witnesses:
                self.found[wanted.label] = witnesses[0]
                self.witnesses[wanted.label] = witnesses[0].case.with_params(wanted.parameters)
            elif result.verdict != "refuted":
                doubts += self._without_a_witness(wanted, outcome)
        verdict = "refuted" if self.ruled_out else verdict_of(findings, doubts)
        proof = result.proof if verdict == "holds" else None
        return replace(result, verdict=verdict, findings=findings, doubts=doubts, proof=proof)

    def _without_a_witness(self, wanted: Wanted, outcome: Outcome) -> Iterator[str]:
        """Note that there is none, or else yield the doubt."""
        negation, tally = wanted.negation, outcome.tally
        result = result_of(outcome, coverage := negation.coverage([outcome]))
        is_complete = not (outcome.cut_short or outcome.findings or outcome.unconfirmed)
        is_complete &= coverage.is_whole_domain and negation.is_finite and not tally.left_out
        which = f" for {wanted.label}" if wanted.parameters or self.is_a_bound else ""
        if result.theorem or is_complete:
            why = "every graph in question was tried"
            if result.theorem:
                proved = result.theorem.certificate["statement"]
                why = f"{proved} is proved for {result.theorem.scope}"
            stored: Json = {name: as_stored(x) for name, x in wanted.parameters.items()}
            said = f"there is no witness{which}: {why}"
            self.ruled_out.append({"params": stored, "message": said, "proof": result.proof})
            return
        reason = outcome.cut_short or tally.why_undecided
        among = f" among {negation.covered(result, is_for_a_report=True)}" if result.cases else ""
        yield f"no witness was found{which}{among}" + (f": {reason}" if reason else "")

    def presentation(self, result: Result) -> Presentation:
        typed = self.typed
        captions: dict[str, Prose] = {each.label: self._caption(each) for each in self.wanted}
        witnesses = [(captions[label], finding) for label, finding in self.found.items()]
        if self.is_a_bound:
            shown = typed.presentation(result)
            statement = [*shown.statement, " This is sharp."]
            return replace(shown, statement=statement, witnesses=witnesses)
        statement = list(as_existence(typed.conjecture, self.ranges, typed.statement))
        notation = list(notation_of(typed.conjecture))
        return Presentation(
            self.id,
            statement,
            notation=notation,
            tried=counted(result.cases, "case"),
            is_an_existence=True,
            witnesses=witnesses,
        )

    def _caption(self, wanted: Wanted) -> Prose:
        test = wanted.negation.conjecture.test
        if isinstance(test, Statement):
            return in_words(test.tree.args[0])
        return [
            wanted.label if wanted.parameters else f"{label_of(self.typed.conjecture.test)} is true"
        ]

    def replayed(self, finding: Finding) -> tuple[Property, Case]:
        if not self.is_a_bound:
            raise InputError("one graph cannot refute the claim that some graph exists")
        return self.typed.replayed(finding)
