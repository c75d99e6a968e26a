"""Deciding a statement about real numbers with z3, and making sure that it could have failed."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from pardom.core.errors import Undecided
from pardom.verify.engine.cases import Case

Term: TypeAlias = Any  # of z3

_SECONDS = 20
_MOVES = (Fraction(101, 100), Fraction(5, 4), Fraction(2), Fraction(8))


class Implication(NamedTuple):
    """`example` turns a function that gives the terms' values into a case to show."""

    hypotheses: list[Term]
    conclusion: Term
    example: Callable[[Callable[[Term], Fraction]], tuple[Case, str]]


class Z3Proof(NamedTuple):
    """`implications(1)` say the statement. Another argument moves its constant by that factor."""

    statement: str
    implications: Callable[[Fraction], Iterator[Implication]]

    def counterexample(self) -> tuple[Case, str] | None:
        """None if it is proved; `Undecided` if z3 cannot tell, or if the proof would be empty."""
        for hypotheses, conclusion, example in self.implications(Fraction(1)):
            if values := self._solution(hypotheses, conclusion):
                return example(values)
            if not self._solution(hypotheses, False):
                raise Undecided(f"the hypotheses of “{self.statement}” cannot be met")
        twins = (twin for factor in _MOVES for twin in self.implications(factor))
        if not any(self._solution(twin.hypotheses, twin.conclusion) for twin in twins):
            raise Undecided(f"“{self.statement}” stays true with its constant moved")
        return None

    def _solution(
        self, hypotheses: list[Term], conclusion: Term
    ) -> Callable[[Term], Fraction] | None:
        """Values at which the hypotheses are true and the conclusion is false."""
        import z3

        solver = z3.Tactic("qfnra-nlsat").solver()
        solver.set(timeout=1000 * _SECONDS)
        solver.add(z3.simplify(z3.And(*hypotheses, z3.Not(conclusion)), som=True))
        if (outcome := solver.check()) == z3.unknown:
            raise Undecided(f"z3 could not decide “{self.statement}”")
        if outcome == z3.unsat:
            return None
        model = solver.model()

        def value(term: Term) -> Fraction:
            number = model.eval(term + z3.RealVal(0), model_completion=True)
            number = number.approx(12) if z3.is_algebraic_value(number) else number
            return Fraction(number.as_fraction())

        return value
