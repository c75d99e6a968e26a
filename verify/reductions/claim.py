"""A reduction as a claim."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from pardom.core.model.serialisation import Json
from pardom.core.prose import listed
from pardom.core.runtime.guard import USUAL_TIMEOUT
from pardom.reductions.gadgets import GadgetMap
from pardom.reductions.reduction import Reduction
from pardom.verify.engine.claims import Run
from pardom.verify.engine.driver import Outcome, Verification
from pardom.verify.engine.results import Presentation, Result
from pardom.verify.engine.staged import Check, StagedClaim
from pardom.verify.engine.stages import BUDGETS
from pardom.verify.engine.verdicts import Coverage
from pardom.verify.hunt.stating import in_words
from pardom.verify.language.hypotheses import Hypothesis
from pardom.verify.language.tree import Statement
from pardom.verify.reductions.property import NO, YES, ReductionCheck
from pardom.verify.reductions.proving import exhibits_of, theorem_of
from pardom.verify.reductions.sources import Sources

REDUCTION = "reduction"
_UNCHECKED = {
    "lift": "a map of solutions back to the source",
    "push": "a map of solutions to the target",
    "size": "a bound on the target’s size",
}


def _condition(hypothesis: Hypothesis | None, opening: str) -> Iterator[str]:
    if hypothesis:
        test = hypothesis.test
        yield from (
            opening,
            *(in_words(test.tree) if isinstance(test, Statement) else [str(hypothesis)]),
            ".",
        )


class ReductionClaim(StagedClaim):
    """One that `is_textbook` is pardom's own, and a replay finds it by its id."""

    def __init__(
        self, reduction: Reduction, id_: str, timeout: float, file: str | None, is_textbook: bool
    ) -> None:
        self.check = ReductionCheck(reduction, timeout=timeout)
        self.file, self.is_textbook = file, is_textbook
        source, target = reduction.problems
        said = f"{source.name} reduces to {target.name}"
        said += f", where {self.check.where}" if self.check.where else ""
        said += f", and lands in {self.check.lands_in}" if self.check.lands_in else ""
        missing = [said for role, said in _UNCHECKED.items() if getattr(reduction, role) is None]
        gadgets = reduction.forward if isinstance(reduction.forward, GadgetMap) else None
        super().__init__(
            id_,
            reduction.statement or f"{said}.",
            notation=[[each.explained] for each in reduction.problems if each.definition],
            branches=(YES, NO),
            cannot_show="That it is right on larger instances, or that it takes polynomial time.",
            notes=(f"The reduction comes without {listed(missing)}.",)
            if missing and not gadgets
            else (),
            prover=partial(theorem_of, reduction) if gadgets else None,
            exhibits=list(exhibits_of(gadgets)) if gadgets else (),
            parts={REDUCTION: Check(self.check, ())},
            problem=source,
            oracle_seconds=max(USUAL_TIMEOUT, 2 * timeout),
        )
        self._lists_its_domain = False

    @property
    def users_code(self) -> Sequence[object]:
        return [] if self.is_textbook else [self.check]

    @property
    def in_a_finding(self) -> Json:
        if self.file:
            defined = {"define": self.define_file} if self.define_file else {}
            return {"claim": self.id, "file": self.file, "namesakes": self.namesakes} | defined
        return {"claim": self.id} | ({} if self.is_textbook else {"typed": False})

    def presentation(self, result: Result) -> Presentation:
        reduction = self.check.reduction
        source, target = (problem.name for problem in reduction.problems)
        statement = [
            f"{reduction.statement} " if reduction.statement else "",
            f"The problem {source} reduces to the problem {target}.",
            *_condition(self.check.where, " Of the source we assume that "),
            *_condition(self.check.lands_in, " Of the target it is claimed that "),
        ]
        return replace(super().presentation(result), statement=statement)

    def verifications(self, run: Run) -> list[Verification]:
        sources = Sources(self.check)
        self.parts[REDUCTION] = Check(self.check, sources.stages())
        self._lists_its_domain = sources.lists_all(BUDGETS[run.budget or "standard"])
        return super().verifications(run)

    def coverage(self, outcomes: Sequence[Outcome]) -> Coverage:
        coverage = super().coverage(outcomes)
        return coverage._replace(
            is_whole_domain=self._lists_its_domain and bool(coverage.exhausted)
        )
