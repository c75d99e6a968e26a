"""A statement about a class as inequalities in whole numbers, and its hypothesis as automata."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from pardom.core.errors import TooLarge, Undecided
from pardom.verify.language.linear import (
    ONE,
    Floor,
    NotLinear,
    Reader,
    Sum,
    ThresholdReader,
    added,
    scaled,
    single,
)
from pardom.verify.language.tree import Node
from pardom.verify.proofs.operations import GraphClass
from pardom.verify.proofs.parts import ByDegree, Counter, Diameter, Part, part_for
from pardom.verify.proofs.terms import EXTREMES, Term, not_local, term_of

_SIGNS = {"<": [1], "<=": [1], ">": [-1], ">=": [-1], "==": [1, -1]}
_LARGEST_COST, _LARGEST_THRESHOLD = 10**9, 1_000


def terms_of(form: Sum) -> list[Any]:
    return [term for term in form if term != ONE]


class Bounds(Reader):
    """`forms` must each be at most 0. `terms` are all of the statement's, even if they cancel."""

    def __init__(self, statement: Node, class_: GraphClass) -> None:
        self.class_, self.terms = class_, dict[Term, None]()
        self.forms = [form for link in statement.conjuncts() for form in self._forms_of(link)]

    def term(self, node: Node) -> Sum:
        term = term_of(node, self.class_.is_acyclic)
        if term.share or term.name in EXTREMES:
            raise not_local(node)
        self.terms[term] = None
        return single(term)

    def _forms_of(self, link: Node) -> Iterator[Sum]:
        if link.op not in _SIGNS:
            raise NotLinear(f"{link.text[:80]} is neither a bound nor an equality")
        gap = added(self.number(link.args[0]), self.number(link.args[1]), -1)
        for sign in _SIGNS[link.op]:
            form, is_strict = _without_floors(scaled(gap, sign), link.op in ("<", ">"), link)
            steps = [form[term] * cost for term in terms_of(form) for cost in term.costs]
            scale = math.lcm(*(step.denominator for step in steps))
            factor = Fraction(scale, math.gcd(*(int(step * scale) for step in steps)) or 1)
            constants: list[Fraction] = [*steps, form.get(ONE, Fraction(0))]
            if factor * max(map(abs, constants)) > _LARGEST_COST:
                raise TooLarge(f"the constants of {link.text[:80]} are too large, or too fine")
            yield _with_a_whole_constant(scaled(form, factor), is_strict)


def _with_a_whole_constant(form: Sum, is_strict: bool) -> Sum:
    """Turn "< 0" or "≤ 0" into "≤ 0", for a form whose terms add up to a whole number."""
    constant = form.get(ONE, 0)
    rounded = math.floor(constant) + 1 if is_strict else math.ceil(constant)
    return added(form, single(ONE, rounded - constant))


def _without_floors(form: Sum, is_strict: bool, link: Node) -> tuple[Sum, bool]:
    """For a whole number a, a ≤ ⌊x⌋ says that a ≤ x, and ⌊x⌋ ≤ a that x < a + 1."""
    while floor := next((term for term in form if isinstance(term, Floor)), None):
        form = _with_a_whole_constant(scaled(form, 1 / abs(form[floor])), is_strict)
        sign = form.pop(floor)
        for term in terms_of(form):
            if isinstance(term, Floor) or not _is_whole(term, form[term]):
                raise NotLinear(
                    f"{link.text[:80]} is not linear: it may round one side, if the other is whole"
                )
        is_strict = sign > 0
        form = added(added(form, dict(floor.inner), sign), single(ONE, is_strict), -1)
    return form, is_strict


def _is_whole(term: Term, coefficient: Fraction) -> bool:
    """Our own names are whole, though the ends of a matching's edges cost a half each."""
    return all(coefficient * cost % 1 == 0 for cost in (term.costs if term.is_told else [1]))


class Hypothesis(ThresholdReader):
    """The conditions that an automaton can decide, by questions such as "is n at least 3?".

    `used` has their places among the `conditions`. A proof that ignores the others shows more.
    """

    def __init__(self, conditions: Sequence[Node], class_: GraphClass) -> None:
        self.class_, self.conditions, self.used = class_, conditions, list[int]()
        self._answers: dict[tuple[Term, int], bool] = {}
        for place, condition in enumerate(conditions):
            before = dict(self._answers)
            try:
                if not any(x.op in ("if", "min", "max", "abs") for x in condition.walk()):
                    self.truth(condition)
                    self.used.append(place)
            except Undecided:
                self._answers = before
        self._questions = sorted(self._answers, key=lambda asked: (asked[0].name, asked[1]))

    def term(self, node: Node) -> Sum:
        term = term_of(node)
        is_a_count = not term.sense and min(term.costs) >= 0
        if not is_a_count or (term.name == "diameter" and not self.class_.keeps_distances):
            raise not_local(node)
        return single(term)

    def at_least(self, term: Any, k: int) -> bool:
        if k > _LARGEST_THRESHOLD:
            raise TooLarge("no automaton counts so far")
        return k <= 0 or self._answers.setdefault((term, k), False)

    def parts(self) -> Iterator[Part]:
        """The second half of each one's last state is a count that answers a question."""
        for term, k in self._questions:
            if term.name == "diameter":
                yield Diameter(k)
            elif term.name == "max_degree":
                yield Counter(ByDegree([0] * k + [1]), 1)
            elif term.name == "min_degree":
                yield Counter(ByDegree([1] * k + [0]), 1)
            else:
                yield Counter(part_for(term), k)

    def holds(self, state: Sequence[Any]) -> bool:
        """Decide it from the last state of a product that ends with its parts."""
        own = state[len(state) - len(self._questions) :]
        for (term, k), (_, count) in zip(self._questions, own, strict=True):
            by_degree = {"max_degree": count > 0, "min_degree": count == 0}
            self._answers[term, k] = by_degree.get(term.name, count >= k)
        return all(self.truth(self.conditions[place]) for place in self.used)
