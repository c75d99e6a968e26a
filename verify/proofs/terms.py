"""The terms that a proof can have, under the names that a certificate gives them."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from pardom.core.model.exact import plainest
from pardom.problems.local import Rule
from pardom.verify.language.linear import (
    NotLinear,
    Reader,
    Sum,
    ThresholdReader,
    not_linear,
    single,
)
from pardom.verify.language.tree import Node
from pardom.verify.proofs.checker import RULES

_HIGHEST_DEGREE, _TOLD = 100, "your "
_BY_DEGREE = {"n": (1,), "leaves": (0, 1, 0)}
# These are not sums over the vertices. A hypothesis on a class may bound them.
EXTREMES = ("min_degree", "max_degree", "diameter")
# The labels 1 and 3 are for leaves, and 2 and 3 for their neighbours. Just one labelling is right.
_SUPPORTS = Rule(
    (0, 0, 1, 1), lambda own, near: divmod(own, 2) == (any(near[1::2]), sum(near) == 1), 2
)
# Without a 4-cycle, two traces are equal only if they are one vertex. The label 1 is chosen, and
# 2 has such a trace.
_LOCATING_IN_A_FOREST = Rule(
    (0, 1, 0), lambda own, near: (near[1] >= 2, near[2] <= 1, near[1] == 1)[own], 2
)


@dataclass(frozen=True)
class Term:
    """It has a `rule`, or `weights`, or the `share` of partial domination, or goes by its name.

    `sense` is 1 for a minimum and -1 for a maximum. It is 0 for a count, such as that in which a
    vertex of degree d has the weight `weights[d]`, or the last weight if d is higher.
    """

    name: str
    node: Node = field(compare=False)
    sense: int = 0
    rule: Rule | None = field(default=None, compare=False)
    weights: tuple[int, ...] = ()
    share: Fraction | None = None

    @property
    def costs(self) -> list[Any]:
        """What one vertex or edge can add to it."""
        return self.rule.exact_costs if self.rule else list(self.weights) or [1]

    @property
    def key(self) -> tuple[Any, tuple[Any, ...]]:
        """The quantity and the arguments, under which an evaluator knows an optimum."""
        return self.node.value, tuple(plainest(Reader().constant(x)) for x in self.node.args)

    @property
    def is_told(self) -> bool:
        """Whether a certificate must hold its rule, since the checker has no definition of it."""
        return self.name.startswith(_TOLD)


def not_local(node: Node) -> NotLinear:
    return NotLinear(f"{node.text[:80]} has no local rule")


def term_of(node: Node, is_in_a_forest: bool = False) -> Term:
    if node.op in ("len", "sum"):
        weights = _weights_by_degree(node)
        return Term(f"by degree {list(weights)}", node, weights=weights)
    if node.op != "quantity":
        raise not_linear(node)
    name, quantity = node.built_in, node.value
    if name in _BY_DEGREE:
        return Term(name, node, weights=_BY_DEGREE[name])
    if name in ("m", "supports", *EXTREMES):
        return Term(name, node, rule=_SUPPORTS if name == "supports" else None)
    if name == "locating_domination" and is_in_a_forest:
        return Term(name, node, 1, _LOCATING_IN_A_FOREST)
    arguments = [Reader().constant(each) for each in node.args]
    if name == "gamma_alpha":
        quantity.parameters(arguments, 0)
        return Term(quantity.applied_to(arguments), node, 1, share=arguments[0])
    if not (rule := quantity.rule(arguments)) or not quantity.problem.goal:
        raise not_local(node)
    sense = 1 if quantity.problem.goal == "min" else -1
    is_told = quantity.is_users or not (arguments or name in RULES)
    return Term(_TOLD * is_told + quantity.applied_to(arguments), node, sense, rule)


class _AtADegree(ThresholdReader):
    """Reads an expression in degree(v). From `highest` on, all degrees have been alike to it."""

    degree = highest = 0

    def term(self, node: Node) -> Sum:
        if node.op != "degree" or node.args[0].op != "variable":
            raise not_linear(node)
        return single("degree")

    def at_least(self, term: Any, k: int) -> bool:
        self.highest = max(self.highest, k)
        return self.degree >= k


def _weights_by_degree(fold: Node) -> tuple[int, ...]:
    """Read a count such as len([v for v in V if degree(v) == 2])."""
    no_count = NotLinear(f"{fold.text[:80]} is no count of vertices by their degrees")
    loop = fold.args[0].args[0] if fold.args[0].op == "set" else fold.args[0]
    if loop.op != "for" or loop.args[0].op != "V":
        raise no_count
    body, conditions = loop.args[1], []
    while body.op == "filter":
        condition, body = body.args
        conditions.append(condition)
    if body.op != "list" or (fold.op == "len" and body.args[0].op != "variable"):
        raise no_count
    reader, weights = _AtADegree(), list[Fraction]()
    try:
        while len(weights) <= min(reader.highest, _HIGHEST_DEGREE):
            reader.degree = len(weights)
            weight = Fraction(all(map(reader.truth, conditions)))
            weights.append(reader.constant(body.args[0]) if weight and fold.op == "sum" else weight)
    except NotLinear:
        raise no_count from None
    if reader.highest > _HIGHEST_DEGREE or any(x.denominator > 1 for x in weights):
        raise no_count
    return tuple(map(int, weights))
