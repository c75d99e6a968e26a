"""Formulas in conjunctive normal form (CNF)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

from pardom.core.errors import InputError
from pardom.core.model.exact import whole


@dataclass(frozen=True)
class Formula:
    """Clauses over x_1 … x_variable_count. As in DIMACS, the literal −i is ¬x_i."""

    kind: ClassVar[str] = "formula"
    variable_count: int
    clauses: tuple[tuple[int, ...], ...]

    @classmethod
    def of(cls, clauses: Iterable[Iterable[int]], variable_count: int | None = None) -> Formula:
        """A checked formula; by default its variables end with the last one used."""
        try:
            read = tuple(tuple(map(_literal, clause)) for clause in clauses)
        except TypeError:
            raise InputError("a formula is a list of clauses, each a list of literals") from None
        last = max((abs(literal) for clause in read for literal in clause), default=0)
        if variable_count is None:
            return cls(last, read)
        return cls(whole(variable_count, "the number of variables", least=last), read)

    def satisfied_by(self, true_literals: Iterable[int]) -> int:
        """How many clauses hold one of `true_literals`."""
        true = set(true_literals)
        return sum(not true.isdisjoint(clause) for clause in self.clauses)


def _literal(value: int) -> int:
    whole(abs(value), "a literal's variable", least=1)
    return int(value)
