"""An `Algorithm` as a claim, which the judge runs."""

import os
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from pardom.verify.engine.cases import Case, Property
from pardom.verify.engine.driver import Driver
from pardom.verify.engine.results import ClaimResult, Presentation, shown
from pardom.verify.hunt.conjecture import label_of
from pardom.verify.judge.run import Judging, judge
from pardom.verify.user_claims.claim import UserClaim
from pardom.verify.user_claims.records import Algorithm

# None is the judge's usual number.
_CASES = {"quick": 300, "standard": None, "deep": 50_000}


@dataclass(frozen=True)
class AlgorithmClaim(UserClaim):
    record: Algorithm

    @cached_property
    def _judging(self) -> Judging:
        return replace(self.record.judging(self.timeout), claim=self.in_a_finding)

    @property
    def _formally(self) -> str:
        judging, check = self._judging, self._judging.property
        how = "exactly" if check.ratio == 1 else f"within a factor of {shown(check.ratio)}"
        said = f"The algorithm {judging.solver_name()} solves {check.problem.name} {how}"
        if judging.family.name != "graphs":
            said += f" on {judging.family.members}"
        return f"{said}, where {label_of(check.where)}." if check.where else f"{said}."

    @property
    def in_plain_words(self) -> str:
        return self.record.statement or self._formally

    @property
    def presentation(self) -> Presentation:
        problem = self._judging.property.problem
        statement = " ".join(dict.fromkeys([self.in_plain_words, self._formally]))
        notation = [[problem.explained]] if problem.definition else []
        return Presentation(self.id, [statement], notation=notation)

    def checked(self, budget: str, seed: int, driver: Driver) -> ClaimResult:
        record, given = self.record, self.record.source
        files = list(map(Path, [given] if isinstance(given, str | os.PathLike) else given))
        cases = _CASES[budget] if record.cases is None and not files else record.cases
        run = judge(self._judging, driver, cases, record.max_n, seed, None, files, False)
        return ClaimResult.of(run, self.id, self.in_plain_words, self.presentation)

    def again(self, case: Case) -> tuple[Property, Case]:
        return self._judging.property, case
