"""A `Conjecture` as a claim: a hunt, or a run through a family."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial

from pardom.core.errors import InputError
from pardom.core.prose import Math, Prose, typeset
from pardom.core.runtime.guard import Guarded
from pardom.core.text import counted
from pardom.generators.families import instance_family
from pardom.verify.engine.cases import Case, Property
from pardom.verify.engine.driver import Driver, Verification
from pardom.verify.engine.results import ClaimResult, Evidence, Presentation, Result, verdict_of
from pardom.verify.hunt import parametric, planning
from pardom.verify.hunt.conjecture import COUNTEREXAMPLE, ConjectureProperty, Test, label_of
from pardom.verify.hunt.explaining import worked_through
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.language.parsing import Statement, ours
from pardom.verify.hunt.language.typesetting import formula, symbol_of
from pardom.verify.hunt.parametric import ParametricFamily, checked_ranges
from pardom.verify.hunt.run import (
    HuntOptions,
    caveats_of,
    confirmed,
    doubts_about,
    hunt_with,
    property_for,
    source_of,
)
from pardom.verify.user_claims.claim import UserClaim
from pardom.verify.user_claims.records import Conjecture

_PLANNED_SECONDS = {"quick": 2, "standard": planning.SECONDS, "deep": 120}
_MOST_LISTED_VALUES = 12


def _in_words(test: Test) -> Prose:
    if not isinstance(test, Statement):
        return [f"the function {label_of(test)} is true of it"]
    words: list[str] = []
    for part in sorted(test.conjuncts(), key=lambda node: node.col_offset):
        words += [" and "] if words else []
        if isinstance(part, ast.Name) and ours(part):
            words.append(
                f"it is {'a ' * (part.id in ('tree', 'forest'))}{part.id.replace('_', '-')}"
            )
        else:
            words.append(formula(part))
    return words


def _range_of(name: str, values: list[int | Fraction]) -> Math:
    first, last = values[0], values[-1]
    if len(values) == 1:
        return Math(f"{symbol_of(name)} = {first}")
    if len(values) > 2 and values == [first + step for step in range(len(values))]:
        return Math(f"{first} ≤ {symbol_of(name)} ≤ {last}")
    shown = [*values[:3], "…", last] if len(values) > _MOST_LISTED_VALUES else values
    return Math(rf"{symbol_of(name)} ∈ \{{{', '.join(map(str, shown))}\}}")


@dataclass(frozen=True)
class ConjectureClaim(UserClaim):
    record: Conjecture

    @cached_property
    def _property(self) -> ConjectureProperty:
        """Each function of the user's has the check's timeout."""
        record = self.record
        plain = property_for(
            record.conjecture, record.where, record.define, record.parameters or ()
        )

        def timed(test: Test) -> Test:
            return Guarded(test, label_of(test), self.timeout) if callable(test) else test

        defined = {name: Guarded(each, name, self.timeout) for name, each in plain.defined.items()}
        where = plain.where and timed(plain.where)
        return replace(plain, test=timed(plain.test), where=where, defined=defined)

    @cached_property
    def _family(self) -> ParametricFamily | None:
        graph, ranges = self.record.graph, checked_ranges(self.record.parameters or {})
        return graph and ParametricFamily(graph, ranges, self.timeout)

    @property
    def in_plain_words(self) -> str:
        test, where = self._property.test, self._property.where
        said = label_of(test) + (f", where {label_of(where)}" if where else "")
        return self.record.statement or said

    @property
    def presentation(self) -> Presentation:
        own = [self.record.statement, " "] if self.record.statement else []
        return Presentation(self.id, [*own, *self._formally()], notation=list(self._notation()))

    def _formally(self) -> Iterator[str]:
        test, where = self._property.test, self._property.where
        if self._family:
            yield "Take the graph " if not self.record.statement else "It is checked on the graph "
            maker = label_of(self._family.graph).replace("<lambda>", "G")
            yield f"{maker}({', '.join(self._family.ranges)})"
            for place, (name, values) in enumerate(self._family.ranges.items()):
                yield from (" and " if place else " for ", _range_of(name, values))
        else:
            members = instance_family(self.record.family).members
            yield "Take any graph" if members == "graphs" else f"Take any of the {members}"
        yield from (". If ", *_in_words(where), ", then ") if where else (". Then ",)
        yield from (*_in_words(test), ".")

    def _notation(self) -> Iterator[Prose]:
        tests = [x for x in (self._property.test, self._property.where) if isinstance(x, Statement)]
        for name, record in INVARIANTS.items():
            if record.kind != "statement" and any(name in test.invariants for test in tests):
                definition = record.definition.replace(f" {record.symbol}:", ":")
                yield [symbol_of(name, record.parameter), f" is {definition}."]
        if any("complement(" in test.text for test in tests):
            yield typeset(r"$\overline{G}$ is the complement of the graph $G$.")

    def checked(self, budget: str, seed: int, driver: Driver) -> ClaimResult:
        conjecture, options = self._property, self.record.options(seed)
        source = source_of(conjecture, self.record.define) | self.in_a_finding
        if conjecture.names is None or conjecture.defined:
            execution = driver.execution.suited_to(conjecture, driver.deadline)
            driver = replace(driver, execution=execution)
        if self._family:
            members, errors = self._family.members(conjecture)
            verification = Verification(
                conjecture,
                parametric.shards_of(conjecture, members),
                source,
                shrinks=False,
                confirm=partial(confirmed, conjecture),
            )
            run = _through_the_family(driver, verification, errors)
            tried = f"the family’s {counted(run.cases, 'graph')}"
        else:
            is_planned = options == HuntOptions(seed=seed)
            plan = planning.PlainPlan(driver.deadline, _PLANNED_SECONDS[budget])
            run = hunted = hunt_with(
                driver, conjecture, source, options, plan if is_planned else None
            )
            tried = hunted.covered
        first = next((each for each in run.findings if each.kind == COUNTEREXAMPLE), None)
        steps = worked_through(conjecture, first) if first else []
        notes = caveats_of(conjecture, run.findings)
        presentation = replace(
            self.presentation, tried=tried, steps=steps, notes=[[note] for note in notes]
        )
        result = ClaimResult.of(run, self.id, self.in_plain_words, presentation)
        return replace(result, notes=notes)

    def again(self, case: Case) -> tuple[Property, Case]:
        if self._family and self._family.ranges.keys() == case.params.keys():
            return self._property, self._family.member(case.params)
        return self._property, case


def _through_the_family(
    driver: Driver, verification: Verification, errors: list[InputError]
) -> Result:
    (outcome,) = driver.run([verification])
    tally, findings, doubts = outcome.tally, outcome.findings, doubts_about(outcome)
    if tally.left_out and not doubts:  # the report must list every value that fails
        doubts.append(f"{counted(tally.left_out.total(), 'graph')} could not be decided")
    if errors:
        doubts.append(f"{counted(len(errors), 'graph')} could not be made: {errors[0]}")
        tally.left_out[parametric.STAGE] += len(errors)
    evidence = Evidence.of(tally, {parametric.STAGE} - {outcome.stopped_in})
    return Result(verdict_of(findings, doubts), tally.cases, findings, evidence, doubts, "")
