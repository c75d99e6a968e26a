"""How far from the optimum a solver may be: by a factor that may depend on the instance."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from pardom.core.errors import InputError
from pardom.core.model.exact import as_meant, spelled
from pardom.problems.problem import Problem
from pardom.verify.engine.cases import Case
from pardom.verify.language.hypotheses import Hypothesis

_NONE = "none"


@dataclass(frozen=True)
class Ratio:
    """`given` is a number, an expression, or None if only validity is claimed.

    For an expression, `reaches` says whether it is at least a number.
    """

    given: Fraction | str | None
    reaches: Hypothesis | None = None

    @classmethod
    def of(cls, given: Any, problem: Problem, defined: Mapping[str, Any]) -> "Ratio":
        if given is None or (isinstance(given, str) and given.lower() == _NONE):
            return cls(None)
        try:
            factor = as_meant(given, "the ratio")
        except InputError:
            if not isinstance(given, str) or not problem.kind.has_statements:
                raise
            test = f"_share <= ({given}\n)"
            return cls(given, Hypothesis.of(test, problem, "ratio", 0, defined, ["_share"]))
        if factor < 1:
            raise InputError(f"the ratio must be at least 1, not {spelled(factor)}")
        return cls(factor)

    def __str__(self) -> str:
        return spelled(self.given) if isinstance(self.given, Fraction) else self.given or _NONE

    def allows(self, case: Case, smaller: Any, larger: Any) -> bool:
        """Say whether two different values are near enough."""
        if not self.reaches:
            return self.given is None or bool(larger <= Fraction(self.given) * smaller)
        if smaller <= 0:
            return False
        share = Fraction(larger) / Fraction(smaller)
        return self.reaches.holds(case.subject, {**case.params, "_share": share})
