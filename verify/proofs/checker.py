"""The checker of proofs for classes and families. It needs numpy, and nothing of pardom.

    python checker.py PROOF.json

It reads the statement, the hypothesis and the family as they were typed, and it has its own
definition of each name. docs/proofs.md gives the format, and the argument for each step below.
Costs are whole numbers, which floats hold exactly at the sizes that are allowed here.
"""

from __future__ import annotations

import ast
import json
import math
import operator
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import combinations, combinations_with_replacement, product
from typing import Any, NamedTuple

import numpy as np

FORMAT, VERSION = "pardom-proof", 1
LARGEST, MOST_MOVES = 2**40, 50_000_000
# It is called often, so that the caller can show progress, or end the check.
Tick = Callable[[], object]


class Rejected(Exception):
    """The certificate does not prove its statement. The message says why."""


class Undefined(Rejected):
    """An expression has no value."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Rejected(otherwise)


def whole(value: Any, least: int, most: int = LARGEST) -> int:
    require(type(value) is int and least <= value <= most, f"{value!r:.40} is out of range")
    return int(value)


# Definitions


class Rule(NamedTuple):
    """Each vertex takes a label, and `holds(own, near)` must be true of it.

    `near[l]` counts its neighbours with the label l, up to `counts_to`. The vertices with the
    label `paired` must have a perfect matching. The value is the least total cost if `sense` is 1,
    and the greatest if it is -1. If it is 0, every graph has exactly one labelling.
    """

    sense: int
    costs: Sequence[Any]
    holds: Callable[[int, Sequence[int]], Any]
    counts_to: int = 1
    paired: int | None = None


def upper_rule(own: int, near: Sequence[int]) -> bool:
    """1 is chosen, 2 has one chosen neighbour, and 0 has more. A 1 needs a private neighbour."""
    return near[1] == 0 or near[2] > 0 if own == 1 else near[1] == (1 if own == 2 else 2)


def upper_total_rule(own: int, near: Sequence[int]) -> bool:
    """1 and 3 are chosen. 2 and 3 have one chosen neighbour, and 0 and 1 have more."""
    is_counted_right = min(2, near[1] + near[3]) == (2 if own < 2 else 1)
    return is_counted_right and (own in (0, 2) or near[2] + near[3] > 0)


def locating_rule(own: int, near: Sequence[int]) -> bool:
    """With the labels of `upper_rule`. In a forest, only traces of one vertex can be equal."""
    return near[2] < 2 if own == 1 else near[1] == (1 if own == 2 else 2)


def support_rule(own: int, near: Sequence[int]) -> bool:
    """1 is a leaf, 2 is next to a leaf, and 3 is both."""
    return own == (sum(near) == 1) + 2 * (near[1] + near[3] > 0)


SET, WEIGHTS, HALVES = (0, 1), (0, 1, 2), (0, Fraction(1, 2))
RULES = {
    "gamma": Rule(1, SET, lambda own, near: own + near[1] > 0),
    "total_domination": Rule(1, SET, lambda own, near: near[1] > 0),
    "independent_domination": Rule(1, SET, lambda own, near: own + near[1] == 1),
    "paired_domination": Rule(1, SET, lambda own, near: own + near[1] > 0, paired=1),
    "double_domination": Rule(1, SET, lambda own, near: own + near[1] > 1, 2),
    "restrained_domination": Rule(1, SET, lambda own, near: own == 1 or min(near) > 0),
    "upper_domination": Rule(-1, (0, 1, 0), upper_rule, 2),
    "upper_irredundance": Rule(
        -1, (0, 1, 0), lambda own, near: own == 0 or upper_rule(own, near), 2
    ),
    "upper_total_domination": Rule(-1, (0, 1, 0, 1), upper_total_rule, 2),
    "locating_domination": Rule(1, (0, 1, 0), locating_rule, 2),
    "roman_domination": Rule(1, WEIGHTS, lambda own, near: own + near[2] > 0),
    "total_roman_domination": Rule(1, WEIGHTS, lambda own, near: near[2] + own * near[1] > 0),
    "double_roman_domination": Rule(
        1, (0, 1, 2, 3), lambda own, near: own + near[2] + 2 * near[3] > 1, 2
    ),
    "italian_domination": Rule(1, WEIGHTS, lambda own, near: 2 * (own + near[2]) + near[1] > 1, 2),
    "rainbow_domination": Rule(
        1, (0, 1, 1, 2), lambda own, near: own + near[3] + near[1] * near[2] > 0
    ),
    # The least maximal matching, which is as small as any edge dominating set.
    "edge_domination": Rule(1, HALVES, lambda own, near: own == 1 or near[0] == 0, paired=1),
    "matching": Rule(-1, HALVES, lambda own, near: True, paired=1),
    "vertex_cover": Rule(1, SET, lambda own, near: own == 1 or near[0] == 0),
    "independence": Rule(-1, SET, lambda own, near: own * near[1] == 0),
    "packing": Rule(-1, SET, lambda own, near: own + near[1] < 2, 2),
    "induced_bipartite": Rule(-1, (0, 1, 1), lambda own, near: own * near[own] == 0),
    "supports": Rule(0, (0, 0, 1, 1), support_rule, 2),
}
# For partial domination: 1 is chosen, 0 is dominated, and 2 is given up.
PARTIAL = Rule(1, (0, 1, 0), lambda own, near: own + near[1] > 0)
# What a vertex of degree 0, 1, … adds. The last entry is for all higher degrees too.
BY_DEGREE = {"n": (1,), "leaves": (0, 1, 0)}
SPELLINGS = {
    "gamma": "γ domination dominating_set",
    "gamma_alpha": "partial partial_domination",
    "total_domination": "gamma_t γ_t total_dominating_set",
    "independent_domination": "independent_dominating_set",
    "paired_domination": "paired_dominating_set",
    "edge_domination": "edge_dominating_set",
    "independence": "independent_set",
    "max_degree": "Delta Δ maximum_degree",
    "min_degree": "delta δ minimum_degree",
}


def users_rule(record: Any) -> Rule:
    """It allows a label if `near` lies between the lowest and the highest counts of some entry."""
    costs, counts_to = [Fraction(cost) for cost in record["costs"]], whole(record["counts_to"], 1)
    require(0 < len(costs) * (counts_to + 1) ** len(costs) <= 2_000_000, "a rule is too large")

    def holds(own: int, near: Sequence[int]) -> bool:
        return any(
            own == label and all(a <= x <= b for a, x, b in zip(lows, near, highs, strict=True))
            for label, lows, highs in record["allows"]
        )

    return Rule({"min": 1, "max": -1}[record["goal"]], costs, holds, counts_to)


def rule_in_words(name: str, record: Any) -> Iterator[str]:
    rule = users_rule(record)
    yield (
        f"{name} is the {'least' if rule.sense > 0 else 'greatest'} total cost of the labels "
        f"0 to {len(rule.costs) - 1}, which cost {', '.join(map(str, rule.costs))}. A vertex, of "
        "whose neighbours near[l] have the label l, may have"
    )
    for own, lows, highs in record["allows"]:
        needs = []
        for label, (low, high) in enumerate(zip(lows, highs, strict=True)):
            low, high = whole(low, 0, rule.counts_to), whole(high, 0, rule.counts_to)
            needs += [f"near[{label}] >= {low}"] * (low > 0)
            needs += [f"near[{label}] <= {high}"] * (high < rule.counts_to)
        yield f"  the label {whole(own, 0)}{' if ' * bool(needs)}{' and '.join(needs)}"


class Automaton:
    """A vertex's state is its label, its number of mates, and its count of each label.

    States that no further neighbours can tell apart are merged, by Moore's algorithm, and go by
    the least of them. `named` has only the states from which a vertex can still be accepted.
    """

    def __init__(self, rule: Rule) -> None:
        self.rule, labels = rule, range(len(rule.costs))
        self.kinds = range(1 + (rule.paired is not None))  # an edge of kind 1 pairs its ends
        self.neighbours = [
            [(e, *(int(x == y) for y in labels)) for x in labels] for e in self.kinds
        ]
        every = list(product(labels, self.kinds, *[range(rule.counts_to + 1)] * len(labels)))
        after = {s: [self.plus(s, x) for own in self.neighbours for x in own] for s in every}
        self.accepted = {
            s for s in every if s[1] == (s[0] == rule.paired) and rule.holds(s[0], s[2:])
        }
        named: dict[Any, Any] = {}
        for state in reversed(every):  # a neighbour never leads to an earlier state
            if state in self.accepted or any(x in named for x in after[state]):
                named[state] = (state[0], state in self.accepted)
        self.named: dict[Any, Any] = {}
        while named != self.named:
            self.named, least = named, dict[Any, Any]()
            named = {
                s: least.setdefault((named[s], *map(named.get, after[s])), s) for s in sorted(named)
            }
        fresh = [(own, 0, *[0] * len(labels)) for own in labels]
        self.starts = [state for state in fresh if state in named]

    def plus(self, state: Any, more: Sequence[int]) -> tuple[int, ...]:
        counts = (min(a + b, self.rule.counts_to) for a, b in zip(state[2:], more[1:], strict=True))
        return (state[0], state[1] + more[0], *counts)

    def merged(self, a: Any, b: Any) -> list[Any]:
        """Return the state of a vertex that has the neighbours of both, if there is one."""
        both = self.plus(a, b[1:])
        return [self.named[both]] if a[0] == b[0] and both in self.named else []

    def joined(self, a: Any, b: Any) -> list[Any]:
        """Return the states that two vertices can have after an edge has joined them."""
        pairs = [(self.plus(a, own[b[0]]), self.plus(b, own[a[0]])) for own in self.neighbours]
        return [(self.named[x], self.named[y]) for x, y in pairs if {x, y} <= self.named.keys()]


# Reading

# A sum has a coefficient for each of its terms, and its constant under ONE.
Sum = dict[Any, Any]
ONE = "1"
COMPARISONS = {
    **{ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge},
    **{ast.Eq: operator.eq, ast.NotEq: operator.ne},
}


def parsed(typed: str) -> Any:
    """Return its syntax tree, in which each decimal has the exact value that was typed."""
    text = " ".join(line.partition("#")[0] for line in typed.splitlines())
    signs = str.maketrans({"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "·": "*"})
    text = " ".join(text.translate(signs).split())
    require(text.isprintable(), "its text has a control character")
    tree: Any = ast.parse(text, mode="eval").body
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and type(node.value) is float:
            digits = str(ast.get_source_segment(text, node))
            require(not re.search(r"[eE][-+]?[\d_]{4}", digits), f"{digits:.40} is out of range")
            node.value = Fraction(digits)  # type: ignore[assignment]
    tree.text = text
    return tree


def conjuncts(node: Any) -> Iterator[Any]:
    """Yield the operands of an `and`, and the links of a chain such as a < b < c."""
    if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
        for operand in node.values:
            yield from conjuncts(operand)
    elif isinstance(node, ast.Compare):
        sides = [node.left, *node.comparators]
        yield from (ast.Compare(sides[i], [op], [sides[i + 1]]) for i, op in enumerate(node.ops))
    else:
        yield node


def written(condition: Any) -> str:
    return (
        f"({ast.unparse(condition)})"
        if isinstance(condition, ast.BoolOp | ast.IfExp)
        else ast.unparse(condition)
    )


def added(first: Sum, second: Sum, factor: Any = 1) -> Sum:
    total = {x: first.get(x, 0) + factor * Fraction(second.get(x, 0)) for x in first | second}
    return {x: coefficient for x, coefficient in total.items() if coefficient}


def constant(total: Sum) -> Fraction:
    require(total.keys() <= {ONE}, "a term is not linear")
    return Fraction(total.get(ONE, 0))


class Names:
    """What the names of one certificate mean. The user's own win, and go by "your …"."""

    def __init__(self, rules: Any) -> None:
        self.rules = RULES | {f"your {name}": users_rule(rules[name]) for name in rules}
        self.by_degree: dict[str, Sequence[int]] = dict(BY_DEGREE)
        self.shares: dict[str, Fraction] = {}
        self.own, self.unused = list(rules), set(rules)

    def of(self, node: Any) -> str:
        """Return the name that it is, or "" if it is none."""
        if not isinstance(node, ast.Name):
            return ""
        latin = str.maketrans({"γ": "gamma", "Δ": "Delta", "δ": "delta"})
        if alike := [x for x in self.own if x.translate(latin) == node.id.translate(latin)]:
            self.unused.discard(name := node.id if node.id in alike else alike[0])
            return f"your {name}"
        plain = node.id.removesuffix("_number")
        return next((name for name, others in SPELLINGS.items() if plain in others.split()), plain)

    def term(self, node: Any) -> str:
        """Return the name of a term, and define it if it has an argument."""
        match node:
            case ast.Call(name, [k], []) if self.of(name) in ("k_domination", "k_independence"):
                count = constant(Reader(self).number(k))
                require(count in range(101), "k is out of range")
                most = max(1, int(count))
                rule = Rule(1, SET, lambda own, near: own or near[1] >= count, most)
                if self.of(name) == "k_independence":
                    rule = Rule(-1, SET, lambda own, near: not own or near[1] < count, most)
                self.rules[term := f"{self.of(name)}({count})"] = rule
            case ast.Call(name, [alpha], []) if self.of(name) == "gamma_alpha":
                share = constant(Reader(self).number(alpha))
                require(0 < share <= 1, "the share is out of range")
                self.shares[term := f"gamma_alpha({share})"] = share
            case ast.Call(name, [loop], []) if self.of(name) in ("len", "sum"):
                weights = self.weights(self.of(name), loop)
                self.by_degree[term := f"by degree {list(weights)}"] = weights
            case _:
                require(term := self.of(node), f"{ast.unparse(node):.80} is not linear")
        return term

    def weights(self, fold: str, loop: Any) -> Sequence[int]:
        """Read a count of vertices by their degrees, such as sum(degree(v) == 2 for v in V)."""
        (clause,) = loop.generators
        require(self.of(clause.iter) == "V", "a loop is not over the vertices")
        if fold == "len":
            require(loop.elt.id == clause.target.id, "something other than vertices is counted")
        require(fold == "len" or not isinstance(loop, ast.SetComp), "a set is added up")
        reader, weights = DegreeReader(self, clause.target.id), list[int]()
        while len(weights) <= reader.highest:
            reader.degree = whole(len(weights), 0, 100)
            weight = Fraction(all(map(reader.truth, clause.ifs)))
            weight *= constant(reader.number(loop.elt)) if weight and fold == "sum" else 1
            require(weight.denominator == 1, "a count is not whole")
            weights.append(int(weight))
        return weights


class Reader:
    """Reads a number as a `Sum`, and a statement as true or false.

    A subclass says what becomes of a term, and of a floor or a comparison that is not constant.
    """

    def __init__(self, names: Names) -> None:
        self.names = names

    def term(self, node: Any) -> Sum:
        raise Rejected(f"{ast.unparse(node):.80} is no constant")

    def floor(self, inner: Sum) -> Sum:
        return {frozenset(inner.items()): 1}

    def compare(self, gap: Sum, relation: Any) -> bool:
        raise Rejected("a term is not linear")

    def number(self, node: Any) -> Sum:
        match node:
            case ast.Constant(int() | Fraction()):
                return added({}, {ONE: node.value})
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, x):
                return added({}, self.number(x), -1 if isinstance(sign, ast.USub) else 1)
            case ast.BinOp(left, op, right):
                return self.arithmetic(type(op), self.number(left), self.number(right))
            case ast.IfExp(test, body, other):
                return self.number(body if self.truth(test) else other)
            case ast.Compare() | ast.BoolOp() | ast.UnaryOp(ast.Not()):
                return added({}, {ONE: self.truth(node)})
            case ast.Call(name, [x], []) if self.names.of(name) in ("floor", "ceil"):
                return self.rounded(self.number(x), 1 if self.names.of(name) == "floor" else -1)
            case ast.Call(name, [x], []) if self.names.of(name) == "abs":
                return self.extreme([self.number(x), added({}, self.number(x), -1)], operator.ge)
            case ast.Call(name, [_, _, *_], []) if self.names.of(name) in ("min", "max"):
                relation = operator.le if self.names.of(name) == "min" else operator.ge
                return self.extreme(list(map(self.number, node.args)), relation)
        return self.term(node)

    def arithmetic(self, op: type, a: Sum, b: Sum) -> Sum:
        if op in (ast.Add, ast.Sub):
            return added(a, b, 1 if op is ast.Add else -1)
        if op is ast.Mult:
            return added({}, b, constant(a)) if a.keys() <= {ONE} else added({}, a, constant(b))
        if op is ast.Pow:
            require(constant(b) in range(100) and abs(constant(a)) < LARGEST, "a power is too high")
            return added({}, {ONE: constant(a) ** int(constant(b))})
        require(op in (ast.Div, ast.FloorDiv, ast.Mod), "a term is not linear")
        if not constant(b):
            raise Undefined("it divides by 0")
        quotient = added({}, a, 1 / constant(b))
        quotient = quotient if op is ast.Div else self.rounded(quotient, 1)
        return added(a, quotient, -constant(b)) if op is ast.Mod else quotient

    def rounded(self, x: Sum, sign: int) -> Sum:
        """Return sign · ⌊sign · x⌋, which is the floor or the ceiling."""
        x = added({}, x, sign)
        return added({}, self.floor(x) if x.keys() - {ONE} else {ONE: constant(x) // 1}, sign)

    def extreme(self, numbers: list[Sum], relation: Any) -> Sum:
        return reduce(lambda a, b: a if self.relates(a, relation, b) else b, numbers)

    def relates(self, a: Sum, relation: Any, b: Sum) -> bool:
        gap = added(a, b, -1)
        return self.compare(gap, relation) if gap.keys() - {ONE} else relation(constant(gap), 0)

    def truth(self, node: Any) -> bool:
        match node:
            case ast.Compare(left, [op], [right]):
                return self.relates(self.number(left), COMPARISONS[type(op)], self.number(right))
            case ast.Compare() | ast.BoolOp(ast.And()):
                return self.decided(False, conjuncts(node))
            case ast.BoolOp(ast.Or(), operands):
                return self.decided(True, operands)
            case ast.UnaryOp(ast.Not(), x):
                return not self.truth(x)
        return bool(constant(self.number(node)))

    def decided(self, decisive: bool, operands: Iterable[Any]) -> bool:
        """An undefined operand matters only if no other decides."""
        truths, undefined = [], None
        for operand in operands:
            try:
                truths.append(self.truth(operand))
            except Undefined as error:
                undefined = error
        if undefined and decisive not in truths:
            raise undefined
        return decisive if decisive in truths else not decisive


class ThresholdReader(Reader):
    """Turns each comparison of a whole number with a constant into questions to `at_least`."""

    def at_least(self, name: str, k: int) -> bool:
        raise NotImplementedError

    def compare(self, gap: Sum, relation: Any) -> bool:
        (name,) = gap.keys() - {ONE}
        root = -gap.get(ONE, 0) / gap[name]
        below, at, above = (relation(gap[name] * side, 0) for side in (-1, 0, 1))
        reaches = below != at and self.at_least(name, math.ceil(root))
        exceeds = at != above and self.at_least(name, math.floor(root) + 1)
        return bool(below ^ reaches ^ exceeds)  # the truth changes at one of these, or at both


class DegreeReader(ThresholdReader):
    """Reads an expression in degree(v). From `highest` on, all degrees have been alike to it."""

    def __init__(self, names: Names, vertex: str) -> None:
        self.names, self.vertex, self.degree, self.highest = names, vertex, 0, 0

    def term(self, node: Any) -> Sum:
        is_a_degree = self.names.of(node.func) == "degree" and not node.keywords
        require(is_a_degree and [x.id for x in node.args] == [self.vertex], "it is not by degree")
        return {"degree": 1}

    def at_least(self, name: str, k: int) -> bool:
        require(name == "degree", "a degree is rounded")
        self.highest = max(self.highest, k)
        return self.degree >= k


# Classes


class Operation(NamedTuple):
    """It makes a piece of some `sort`, which has `terminals`: the vertices that may get more edges.

    Each letter is a vertex. It takes some pieces, each given by its sort and its terminals, and
    merges terminals that have the same letter. Then it adds `edges`.
    """

    sort: str
    terminals: str
    operands: Sequence[tuple[str, str]] = ()
    edges: Sequence[str] = ()


WHOLE = "whole"
ROOTED = [
    Operation("rooted", "a"),
    Operation("rooted", "a", [("rooted", "a"), ("rooted", "b")], ["ab"]),
]
CLASSES = {
    "tree": [*ROOTED, Operation(WHOLE, "", [("rooted", "a")])],
    "forest": [
        *ROOTED,
        Operation("rooted", "a", [("rooted", "a"), ("rooted", "b")]),
        Operation(WHOLE, "", [("rooted", "a")]),
    ],
    "unicyclic": [
        *ROOTED,
        Operation("path", "ab", [("rooted", "a"), ("rooted", "b")], ["ab"]),
        Operation("path", "ac", [("path", "ab"), ("rooted", "c")], ["bc"]),
        Operation("cycle", "", [("path", "ab"), ("rooted", "c")], ["bc", "ca"]),
        Operation(WHOLE, "", [("cycle", "")]),
    ],
    "maximal_outerplanar": [
        Operation("vertex", "a"),
        Operation("polygon", "ab", [], ["ab"]),
        Operation("polygon", "ab", [("polygon", "ac"), ("polygon", "cb")], ["ab"]),
        Operation(WHOLE, "", [("vertex", "a")]),
        Operation(WHOLE, "", [("polygon", "ab")]),
    ],
}
# From an operation and the states of its operands, a part gives each state of the result, with a
# cost. A vertex pays when it ceases to be a terminal.
Part = Callable[[Operation, Sequence[Any]], Iterable[tuple[Any, Any]]]


def at_each_vertex(operation: Operation, pieces: Sequence[Any]) -> dict[str, list[Any]]:
    states: dict[str, list[Any]] = {v: [] for v in operation.terminals}
    for (_, terminals), piece in zip(operation.operands, pieces, strict=True):
        for v, state in zip(terminals, piece, strict=True):
            states.setdefault(v, []).append(state)
    return states


def labelled(automaton: Automaton, operation: Operation, pieces: Sequence[Any]) -> Iterator[Any]:
    given = at_each_vertex(operation, pieces)
    options = [
        automaton.merged(*x) if len(x) > 1 else x or automaton.starts for x in given.values()
    ]
    ways = [dict(zip(given, states, strict=True)) for states in product(*options)]
    for u, v in operation.edges:  # type: ignore[str-unpack]
        ways = [way | {u: a, v: b} for way in ways for a, b in automaton.joined(way[u], way[v])]
    for way in ways:
        closed = [way[v] for v in way if v not in operation.terminals]
        if automaton.accepted.issuperset(closed):
            cost = sum(automaton.rule.costs[state[0]] for state in closed)
            yield tuple(way[v] for v in operation.terminals), cost


def by_degree(weights: Sequence[int], operation: Operation, pieces: Sequence[Any]) -> Iterator[Any]:
    degree = {
        v: min(sum(earlier) + "".join(operation.edges).count(v), len(weights) - 1)
        for v, earlier in at_each_vertex(operation, pieces).items()
    }
    cost = sum(weights[degree[v]] for v in degree if v not in operation.terminals)
    yield tuple(degree[v] for v in operation.terminals), cost


def counted_to(k: int, part: Part, operation: Operation, pieces: Sequence[Any]) -> Iterator[Any]:
    """Its state is that of the part, and the part's cost so far, up to k."""
    for state, cost in part(operation, [piece[0] for piece in pieces]):
        yield (state, min(k, cost + sum(piece[1] for piece in pieces))), 0


def diameter_to(k: int, operation: Operation, pieces: Sequence[Any]) -> Iterator[Any]:
    """Its state has each vertex's distances to the terminals; or k, once two are so far apart.

    This is right only where the vertices of each operation are a clique.
    """
    vertices = list(dict.fromkeys("".join(x for _, x in operation.operands) + operation.terminals))
    groups = [[{u: int(u != v) for u in vertices}] for v in vertices if not pieces]
    for (_, terminals), (known, _) in zip(operation.operands, pieces, strict=True):
        to_each = [list(zip(terminals, distances, strict=True)) for distances in known]
        groups.append([{u: min(d + (u != v) for v, d in x) for u in vertices} for x in to_each])
    apart = [
        min(x[u] + y[u] for u in vertices)
        for first, second in combinations(groups, 2)
        for x, y in product(first, second)
    ]
    if max([0, *apart, *(far for _, far in pieces)]) >= k:
        yield ((), k), 0
    else:
        known = {tuple(x[u] for u in operation.terminals) for group in groups for x in group}
        yield (tuple(sorted(known)), 0), 0


class Hypothesis(ThresholdReader):
    """Its `questions` are each whether a number is at least k. A part's last state answers one."""

    def __init__(self, names: Names, class_: str, conditions: Sequence[Any]) -> None:
        self.names, self.class_, self.conditions = names, class_, conditions
        self.answers: dict[Any, bool] | None = None
        self.asked: set[Any] = set()
        for condition in conditions:
            self.truth(condition)
        self.questions = sorted(self.asked)

    def term(self, node: Any) -> Sum:
        return {self.names.term(node): 1}

    def at_least(self, name: str, k: int) -> bool:
        if k > 0:
            self.asked.add((name, k))
        return k <= 0 or (self.answers is not None and self.answers[name, k])

    def parts(self) -> Iterator[Part]:
        for name, k in self.questions:
            if name == "diameter":
                require(self.class_ in ("tree", "maximal_outerplanar"), "the diameter is not local")
                yield partial(diameter_to, k)
            elif name in ("max_degree", "min_degree"):  # is there a vertex that shows it, or not?
                weights = [int((d >= k) == (name == "max_degree")) for d in range(k + 1)]
                yield partial(counted_to, 1, partial(by_degree, weights))
            else:
                is_a_count = sense_of(self.names, name) == 0 <= min(costs_of(self.names, name))
                require(is_a_count, f"{name} is no count")
                yield partial(counted_to, k, part_for(self.names, name))

    def holds(self, states: Sequence[Any]) -> bool:
        self.answers = {
            (name, k): (count > 0) != (name == "min_degree")
            if name in ("max_degree", "min_degree")
            else count >= k
            for (name, k), (_, count) in zip(self.questions, states, strict=True)
        }
        return all(map(self.truth, self.conditions))


def sense_of(names: Names, term: str) -> int:
    return names.rules[term].sense if term in names.rules else 0


def costs_of(names: Names, term: str) -> Sequence[Any]:
    require(term in ("m", *names.rules, *names.by_degree), f"{term} has no local rule")
    return names.rules[term].costs if term in names.rules else names.by_degree.get(term, [1])


def part_for(names: Names, term: str) -> Part:
    if term == "m":
        return lambda operation, _: [((), len(operation.edges))]
    if term in names.by_degree:
        return partial(by_degree, names.by_degree[term])
    return partial(labelled, Automaton(names.rules[term]))


class StatementReader(Reader):
    """Reads a statement as inequalities, and notes each term, even if it cancels."""

    def __init__(self, names: Names) -> None:
        self.names, self.terms = names, set[str]()

    def term(self, node: Any) -> Sum:
        self.terms.add(name := self.names.term(node))
        return {name: 1}

    def inequalities(self, statement: Any) -> Iterator[Sum]:
        """Yield sums that must be at most 0."""
        for link in conjuncts(statement):
            require(isinstance(link, ast.Compare), "the statement is no bound")
            relation = COMPARISONS[type(link.ops[0])]
            require(relation is not operator.ne, "the statement is no bound")
            gap = added(self.number(link.left), self.number(link.comparators[0]), -1)
            for sign in (1, -1):
                if not relation(sign, 0):
                    yield self.in_whole_numbers(added({}, gap, sign), not relation(0, 0))

    def in_whole_numbers(self, form: Sum, is_strict: bool) -> Sum:
        """For a whole number a, a ≤ ⌊x⌋ says that a ≤ x, and ⌊x⌋ ≤ a that x < a + 1."""
        while floors := [x for x in form if isinstance(x, frozenset)]:
            (floor,) = floors
            form = at_most_0(added({}, form, 1 / abs(form[floor])), is_strict)
            sign = form.pop(floor)
            for term in form.keys() - {ONE}:  # a built-in name is whole, whatever its labels cost
                costs = [1] if term in RULES else costs_of(self.names, term)
                require(all(form[term] * x % 1 == 0 for x in costs), "a floor is not a whole side")
            is_strict = sign > 0
            form = added(added(form, dict(floor), sign), {ONE: is_strict}, -1)
        steps = [form[term] * x for term in form.keys() - {ONE} for x in costs_of(self.names, term)]
        scale = math.lcm(*(step.denominator for step in steps))
        factor = Fraction(scale, math.gcd(*(int(step * scale) for step in steps)) or 1)
        return at_most_0(added({}, form, factor), is_strict)


def at_most_0(form: Sum, is_strict: bool) -> Sum:
    """Make the constant whole, in a form whose other terms add up to a whole number."""
    rest = form.get(ONE, 0)
    return added({}, form | {ONE: math.floor(rest) + 1 if is_strict else math.ceil(rest)})


class Product:
    """Several parts side by side. A state is the sort of a piece, and the state of each part."""

    def __init__(self, operations: Sequence[Operation], parts: Sequence[tuple[Part, Any]]) -> None:
        @cache
        def of_one(number: int, place: int, pieces: Any) -> list[Any]:
            part, factor = parts[place]
            moves = part(operations[number], pieces)
            return [(state, whole(int(factor * cost), -LARGEST)) for state, cost in moves]

        self.operations, self.of_one, self.places = operations, of_one, range(len(parts))

    def moves(self, number: int, states: Iterable[Any]) -> Iterator[tuple[Any, list[Any]]]:
        """Yield each choice of operands for an operation, with its results and their costs."""
        operation = self.operations[number]
        fitting = [[x for x in states if x[0] == sort] for sort, _ in operation.operands]
        for operands in product(*fitting):
            each = [self.of_one(number, i, tuple(x[1 + i] for x in operands)) for i in self.places]
            results = [
                ((operation.sort, *(state for state, _ in way)), sum(cost for _, cost in way))
                for way in product(*each)
            ]
            yield operands, results


def moves_of_copies(kept: Product, number: int, columns: Sequence[Any], copies: int) -> Any:
    """List the moves of several labellings at once: a column for each piece, and the cost.

    A column stands for a sorted tuple of states. The one after the last is for a whole graph.
    """
    place = {states: i for i, states in enumerate(columns)}
    operation = kept.operations[number]
    single = [
        ((*operands, result), cost)
        for operands, results in kept.moves(number, {x for states in columns for x in states})
        for result, cost in results
    ]
    require(math.comb(len(single) + copies, copies) <= MOST_MOVES, "the table is too large")
    moves = []
    for together in combinations_with_replacement(single, copies):
        pieces = zip(*(states for states, _ in together), strict=True)
        move = [place.get(tuple(sorted(states))) for states in pieces]
        move[-1] = len(columns) if operation.sort == WHOLE else move[-1]
        if None not in move:  # leaving a move out can only raise an entry
            moves.append([*move, sum(cost for _, cost in together)])
    return np.array(moves, np.int64).reshape(-1, len(operation.operands) + 2).T


def check_table(table: Any, names: Names, hypothesis: Hypothesis, tick: Tick) -> list[str]:
    """Check that the table is closed, and that no row breaks its inequality.

    Return the terms for which the table has thereby shown that every member has a labelling.
    """
    terms = {term: Fraction(coefficient) for term, coefficient in table["terms"]}
    own = [x for x in terms if sense_of(names, x) and sense_of(names, x) * terms[x] >= 0]
    others = [x for x in terms if x not in own]
    operations, copies = CLASSES[hypothesis.class_], whole(table["copies"], 1, 16)
    kept = Product(operations, [(part_for(names, x), terms[x]) for x in own])
    parts = [(part_for(names, x), terms[x]) for x in others] + [(x, 0) for x in hypothesis.parts()]
    guessed, width = Product(operations, parts), len(table["columns"])
    listed: dict[Any, list[Any]] = {}
    for state, entries in table["rows"]:
        row = [math.inf if x is None else whole(x, -LARGEST) for x in entries]
        require(len(row) == width, "a row does not fit the columns")
        listed.setdefault(state, []).append(row)
    rows = {state: np.array(own_rows, float) for state, own_rows in listed.items()}
    unbounded = {state for state in rows if np.isinf(rows[state]).all(axis=1).any()}
    limit = copies * (1 - whole(table["constant"], -LARGEST))
    for number, operation in enumerate(operations):
        *sources, targets, costs = moves_of_copies(kept, number, table["columns"], copies)
        order = np.argsort(targets)
        reached, cuts = np.unique(targets[order], return_index=True)
        for operands, results in guessed.moves(number, rows):
            if operation.sort == WHOLE:
                results = [x for x in results if hypothesis.holds(x[0][1 + len(others) :])]
            else:
                results = [x for x in results if x[0] not in unbounded]
            if not results:
                continue
            blocks = [rows[state][:, x[order]] for state, x in zip(operands, sources, strict=True)]
            last = blocks.pop() if blocks else np.zeros((1, len(costs)))
            for first in product(*blocks):
                tick()
                best = np.full((len(last), width + 1), math.inf)
                best[:, reached] = np.minimum.reduceat(last + sum(first) + costs[order], cuts, 1)
                for state, cost in results:
                    entries = best + copies * cost
                    if operation.sort == WHOLE:
                        require((entries[:, -1] < limit).all(), "a row breaks the statement")
                    else:
                        fits = state in rows and (entries[:, None, :-1] <= rows[state]).all(axis=2)
                        require(np.any(fits, axis=-1).all(), "the table is not closed")
    return own


def check_class(certificate: Any, names: Names, tick: Tick) -> str:
    """The proof may use only some of the conditions, since it then shows more."""
    statement, where = parsed(certificate["statement"]), parsed(certificate["where"])
    conditions, class_ = list(conjuncts(where)), certificate["class"]
    require(class_ in CLASSES and class_ in map(names.of, conditions), "it is for another class")
    used = [conditions[i] for i in certificate["conditions"]]
    hypothesis = Hypothesis(names, class_, used)
    reader = StatementReader(names)
    unproved, defined = list(reader.inequalities(statement)), set[str]()
    is_acyclic = class_ in ("tree", "forest")
    require(is_acyclic or "locating_domination" not in reader.terms, "a rule is only for forests")
    for table in certificate["tables"]:
        terms = {term: Fraction(coefficient) for term, coefficient in table["terms"]}
        steps = [terms[term] * cost for term in terms for cost in costs_of(names, term)]
        require(all(step.denominator == 1 for step in steps), "a cost is not whole")
        defined.update(check_table(table, names, hypothesis, tick))
        unproved = [x for x in unproved if x != added(terms, {ONE: table["constant"]})]
    require(not unproved, "no table is for one of the inequalities of the statement")
    for term in reader.terms - defined:
        is_defined = costs_of(names, term) and not sense_of(names, term)
        require(is_defined, f"no table shows that {term} is defined")
    return f"{statement.text}, for every graph where {' and '.join([class_, *map(written, used)])}"


# Families


class Slices(NamedTuple):
    """Each slice has `width` vertices. The arc (i, j, d) joins i to the j that is d slices later.

    Each edge has both of its arcs. A family starts with `least` slices, and a fixed graph has 0.
    """

    width: int
    arcs: frozenset[tuple[int, int, int]]
    is_a_ring: bool = False
    least: int = 0


def both_ways(width: int, arcs: Iterable[Any], is_a_ring: bool = False, least: int = 0) -> Slices:
    both = frozenset(x for i, j, d in arcs for x in ((i, j, d), (j, i, -d)))
    return Slices(width, both, is_a_ring, least)


def fixed(vertices: Iterable[Any], is_an_edge: Callable[[Any, Any], Any]) -> Slices:
    listed = list(vertices)
    pairs = combinations(enumerate(listed), 2)
    return both_ways(len(listed), [(i, j, 0) for (i, u), (j, v) in pairs if is_an_edge(u, v)])


def ring(t: int | None, width: int, arcs: Sequence[Any]) -> Slices:
    """With fewer slices than `least`, it would have loops or double edges."""
    least = 2 * max(d for _, _, d in arcs) + 1
    require(all(i < j or d > 0 for i, j, d in arcs) and (t is None or t >= least), "it has a loop")
    if t is None:
        return both_ways(width, arcs, True, least)
    edges = [(s * width + i, (s + d) % t * width + j, 0) for s in range(t) for i, j, d in arcs]
    return both_ways(t * width, edges)


def path(t: int | None) -> Slices:
    if t is None:
        return both_ways(1, [(0, 0, 1)], False, 1)
    return fixed(range(t), lambda u, v: v == u + 1)


def graph_product(has_straight: bool, has_diagonal: bool, *factors: Slices) -> Slices:
    g, h = sorted(factors[:2], key=lambda factor: factor.least)
    require(not g.least and g.width * h.width <= 1_000, "the product is too wide")
    of_g, of_h = ([(v, v, 0) for v in range(x.width)] for x in (g, h))
    pairs = [*product(g.arcs, of_h), *product(of_g, h.arcs)] * has_straight
    pairs += list(product(g.arcs, h.arcs)) * has_diagonal
    arcs = [(i * h.width + k, j * h.width + l, d) for (i, j, _), (k, l, d) in pairs]
    made = both_ways(g.width * h.width, arcs, h.is_a_ring, h.least)
    return graph_product(has_straight, has_diagonal, made, *factors[2:]) if factors[2:] else made


def from_graph6(text: str) -> Slices:
    n, *rest = (whole(ord(character) - 63, 0, 63) for character in text)
    bits = "".join(f"{x:06b}" for x in rest)
    return fixed(range(whole(n, 1, 62)), lambda u, v: bits[v * (v - 1) // 2 + u] == "1")


def queens_attack(u: Any, v: Any) -> bool:
    return bool(u[0] == v[0] or u[1] == v[1] or abs(u[0] - v[0]) == abs(u[1] - v[1]))


# The letter of a family is passed to these as None.
GRAPHS: dict[str, Callable[..., Slices]] = {
    "path": path,
    "cycle": lambda t: ring(t, 1, [(0, 0, 1)]),
    "circulant": lambda t, jumps: ring(t, 1, [(0, 0, d) for d in jumps]),
    "generalized_petersen": lambda t, k: ring(t, 2, [(0, 1, 0), (0, 0, 1), (1, 1, k)]),
    "petersen": lambda: GRAPHS["generalized_petersen"](5, 2),
    "grid": lambda a, b: graph_product(True, False, path(a), path(b)),
    "torus": lambda a, b: graph_product(True, False, GRAPHS["cycle"](a), GRAPHS["cycle"](b)),
    "complete": lambda n: fixed(range(n), operator.ne),
    "star": lambda n: fixed(range(n + 1), lambda u, _: u == 0),
    "hypercube": lambda d: fixed(range(2 ** whole(d, 1, 9)), lambda u, v: (u ^ v).bit_count() == 1),
    "queen": lambda n: fixed(product(range(whole(n, 1, 31)), repeat=2), queens_attack),
    "kneser": lambda n, k: fixed(map(set, combinations(range(whole(n, 1, 12)), k)), set.isdisjoint),
    "cartesian": partial(graph_product, True, False),
    "strong": partial(graph_product, True, True),
    "tensor": partial(graph_product, False, True),
}


def graph_of(node: Any, letters: set[str]) -> Any:
    """Return a graph, or one of its arguments. Its free letter is added to `letters`."""
    match node:
        case ast.Constant(str(text)):
            return from_graph6(text)
        case ast.Constant(number):
            return whole(number, 0, 1_000)
        case ast.List(items) | ast.Tuple(items):
            return [graph_of(item, letters) for item in items]
        case ast.Call(ast.Name(name), arguments, []):
            return GRAPHS[name](*(graph_of(each, letters) for each in arguments))
    return GRAPHS[node.id]() if node.id in GRAPHS else letters.add(node.id)


class Periodic(NamedTuple):
    """`values[t]` is the value for t slices, or None, up to two periods after the `start`.

    From there on, it is linear on each residue class modulo the `period`.
    """

    values: Sequence[Any]
    start: int
    period: int

    def at(self, t: int) -> Fraction:
        rounds = max(0, t - self.start) // self.period
        if (value := self.values[t := t - rounds * self.period]) is None:
            raise Undefined("a value is undefined")
        return Fraction(
            value + rounds * (self.values[t + self.period] - value) if rounds else value
        )


class Transfer:
    """The moves that add a slice, vertex by vertex.

    A state packs the states of the latest vertices into a number, the newest in the lowest bits.
    The digit 0 is for a vertex that is absent, or has all of its neighbours.
    """

    def __init__(self, slices: Slices, rule: Rule, tick: Tick) -> None:
        self.slices, self.tick, automaton = slices, tick, Automaton(rule)
        states = [None, *sorted(set(automaton.named.values()))]
        digit, width = {state: i for i, state in enumerate(states)}, slices.width
        self.bits = len(states[1:]).bit_length()
        self.starts = [(digit[state], state[0]) for state in automaton.starts]
        self.accepts = np.array([not state or state in automaton.accepted for state in states])
        self.joined = np.full((len(automaton.kinds), len(states), len(states), 2), -1)
        self.joined[0, :, 0] = [(new, 0) for new in range(len(states))]
        for a, b in product(states[1:], repeat=2):
            for way, ends in enumerate(automaton.joined(a, b)):
                self.joined[way, digit[a], digit[b]] = digit[ends[0]], digit[ends[1]]
        # How many places later each vertex has its neighbours.
        self.gaps = [[d * width + j - i for i, j, d in slices.arcs if i == v] for v in range(width)]
        self.waits = [max([0, *gaps]) for gaps in self.gaps]
        require(self.bits * (max(self.waits) + 1) < 64, "the family is too wide")
        self.ages = [age for age in range(max(self.waits)) if self.waits[(-1 - age) % width] > age]
        self.keys = self.states_between_slices(len(states))
        self.may_end = np.ones(len(self.keys), bool)
        for age in self.ages:
            self.may_end &= self.accepts[self.digits(self.keys, age)]
        self.steps, keys = [], self.keys
        for v in range(width):
            sources, following, labels = self.add_vertex(keys, v)
            keys = self.keys if v == width - 1 else distinct(following)
            self.steps.append((sources, np.searchsorted(keys, following), labels, len(keys)))

    def digits(self, keys: Any, age: int) -> Any:
        return keys >> self.bits * age & (1 << self.bits) - 1

    def add_vertex(self, keys: Any, v: int) -> tuple[Any, Any, Any]:
        """Return the moves: each one's place in `keys`, its next state, and its label."""
        self.tick()
        digits, labels = np.array(self.starts, np.int64).reshape(-1, 2).T
        require(len(keys) * len(digits) * len(self.gaps) <= 4 * MOST_MOVES, "it is too wide")
        count, keys = len(keys), (digits[:, None] | keys << self.bits).ravel()
        origins = np.arange(len(keys))
        for age in (-gap for gap in self.gaps[v] if gap < 0):
            new, old = self.digits(keys, 0), self.digits(keys, age)
            change = np.arange(len(self.accepts))
            change = self.joined - np.dstack(np.meshgrid(change, change, indexing="ij"))
            way, at = np.nonzero((self.joined[..., 0] >= 0)[:, new, old])
            change = change[..., 0] + (change[..., 1] << self.bits * age)
            keys, origins = keys[at] + change[way, new[at], old[at]], origins[at]
        for age in range(max(self.waits) + 1):
            if self.waits[(v - age) % len(self.waits)] == age:
                last = self.digits(keys, age)
                is_fine = self.accepts[last]
                keys, origins = (keys - (last << self.bits * age))[is_fine], origins[is_fine]
        return origins % max(1, count), keys, labels[origins // max(1, count)]

    def after_a_slice(self, keys: Any) -> Any:
        for v in range(self.slices.width):
            keys = distinct(self.add_vertex(keys, v)[1])
        return keys

    def states_between_slices(self, digits: int) -> Any:
        """An open strip starts with no vertex. A ring may start in any state that has a past."""
        keys = new = np.zeros(1, np.int64)
        if self.slices.is_a_ring:
            require((digits - 1) ** len(self.ages) <= MOST_MOVES, "the family is too wide")
            for age in self.ages:
                keys = np.add.outer(np.arange(1, digits) << self.bits * age, keys).ravel()
            while len(fewer := self.after_a_slice(keys)) < len(keys):
                keys = fewer
            return fewer
        while len(new := np.setdiff1d(self.after_a_slice(new), keys, assume_unique=True)):
            keys = np.sort(np.concatenate([keys, new]))
        return keys

    def layers(self, costs: Any, credits: Sequence[int], window: int) -> Iterator[Any]:
        """Yield for each vertex its moves, in layers that have no target twice.

        A state gains a balance. A label adds its credit to it, and it is cut off at +window, and
        may not fall below −window.
        """
        balances = np.arange(whole(2 * window + 1, 1, MOST_MOVES))
        count = sum(len(step[0]) for step in self.steps) * len(balances)
        require(count <= MOST_MOVES, "the family is too wide")
        for sources, targets, labels, size in self.steps:
            after = np.minimum(np.array(credits)[labels][:, None] + balances, 2 * window)
            move, before = np.nonzero(after >= 0)
            targets = targets[move] * len(balances) + after[move, before]
            order = np.argsort(targets, kind="stable")
            sources, targets = (sources[move] * len(balances) + before)[order], targets[order]
            rank, paid = (
                np.arange(len(order)) - np.searchsorted(targets, targets),
                labels[move[order]],
            )
            layers = [np.flatnonzero(rank == k) for k in range(rank.max(initial=-1) + 1)]
            yield (
                size * len(balances),
                [(sources[x], targets[x], costs[paid[x], None]) for x in layers],
            )

    def replayed(self, steps: Any, table: Any, firsts: Any, count: int) -> tuple[Any, Any]:
        """Add so many slices. Return the least cost after each, and the last table.

        The table has a column for each of the first states, and a balance must end at 0 or more.
        """
        least, columns = np.zeros(count), np.arange(len(firsts))
        for t in range(count):
            self.tick()
            for size, layers in steps:
                table = stepped(table, size, layers)
            ends = table.reshape(len(self.keys), -1, len(firsts))
            ends = ends[:, ends.shape[1] // 2 :]
            ends = ends[firsts, :, columns] if self.slices.is_a_ring else ends[self.may_end]
            least[t] = ends.min(initial=math.inf)
        return least, table

    def least_costs(
        self, costs: Sequence[int], repeat: Any, credits: Sequence[int] = (), window: int = 0
    ) -> Periodic:
        """Require that each entry gains the same in every period from the start on.

        After k periods, an entry or a value is the least of some lines in k. It is one line for
        all k if the same is least at k = 0, and at a k that is `far` beyond all their crossings.
        """
        start, period = whole(repeat[0], 1), whole(repeat[1], 0)
        far = 1 + 2 * whole(max(map(abs, costs)) * self.slices.width * (start + period), 0, 2**24)
        steps = list(self.layers(np.array(costs, np.float32), credits or [0] * len(costs), window))
        firsts = np.arange(len(self.keys) if self.slices.is_a_ring else 1)
        near_values, far_values = np.full(start + period, math.inf), np.full(period, math.inf)
        height = len(self.keys) * (2 * window + 1)
        block = max(8, 2**17 // max(1, height))  # so many columns fit the processor's cache
        for own in (firsts[i : i + block] for i in range(0, len(firsts), block)):
            table = np.full((height, len(own)), math.inf, np.float32)
            table[own * (2 * window + 1) + window, np.arange(len(own))] = 0
            early, before = self.replayed(steps, table, own, start)
            late, after = self.replayed(steps, before, own, period)
            near_values = np.minimum(near_values, np.append(early, late))
            is_finite = np.isfinite(before)
            require((is_finite == np.isfinite(after)).all(), "the table does not repeat")
            leaps = far * np.subtract(
                after, before, out=np.zeros(after.shape), where=is_finite, dtype=float
            )
            if len(alike := np.unique(leaps[is_finite])) > 1:
                late, beyond = self.replayed(steps, before + leaps, own, period)
                require(np.array_equal(beyond, after + leaps), "the table does not repeat")
            else:  # adding a constant to a table adds it to all later ones
                late = late + alike.sum()
            far_values = np.minimum(far_values, late)
        values = [None if x == math.inf else int(x) for x in [math.inf, *near_values]]
        for value, far_value in zip(values[start + 1 :], far_values, strict=True):
            require(value is None or (int(far_value) - value) % far == 0, "it is not linear yet")
            values.append(None if value is None else value + (int(far_value) - value) // far)
        return Periodic(values, start + 1, period)


def distinct(keys: Any) -> Any:
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]


def stepped(table: Any, size: int, layers: Sequence[Any]) -> Any:
    """Multiply by a sparse matrix, with min for the sum and + for the product."""
    new = None
    for sources, targets, costs in layers:
        entries = table.take(sources, axis=0)
        entries += costs
        if new is None and len(targets) == size:
            new = entries
        else:
            new = np.full((size, table.shape[1]), math.inf, table.dtype) if new is None else new
            new[targets] = np.minimum(new.take(targets, axis=0), entries, out=entries)
    return np.full((size, table.shape[1]), math.inf, table.dtype) if new is None else new


def partial_domination(slices: Slices, share: Fraction, hint: Any, tick: Tick) -> Periodic:
    """From some length on, sets with a bounded balance must meet a Lagrangian lower bound.

    A dominated vertex earns q − p and any other pays p, so the share p/q is a balance of 0.
    """
    transfer, (p, q) = Transfer(slices, PARTIAL, tick), share.as_integer_ratio()
    credits, (chosen, missed) = (q - p, q - p, -p), (whole(x, 1) for x in hint["prices"])
    upper = transfer.least_costs(PARTIAL.costs, hint["upper"], credits, whole(hint["window"], 0))
    priced = transfer.least_costs((0, chosen, missed), hint["lower"])

    def may_miss(t: int) -> int:
        return (q - p) * slices.width * t // q

    def lower(t: int) -> Fraction:
        return (priced.at(t) - missed * may_miss(t)) / chosen

    first = whole(hint["from"], slices.least)
    start, period = max(first, upper.start, priced.start), math.lcm(upper.period, priced.period, q)
    for t in range(first, start + period):
        tick()
        require(upper.at(t) == math.ceil(lower(t)), "the bounds do not meet")
        is_parallel = upper.at(t + period) - upper.at(t) == lower(t + period) - lower(t)
        require(t < start or is_parallel, "the bounds drift apart")
    # Before that, the window is so wide that it never matters.
    exact = transfer.least_costs(PARTIAL.costs, (first, 0), credits, p * may_miss(first))
    values = [*exact.values[:first], *map(upper.at, range(first, start + 2 * period))]
    return Periodic(values, start, period)


def counted_directly(slices: Slices, names: Names, term: str) -> Periodic:
    """These depend on what is within two edges of a vertex, so they are soon linear in t."""
    start, values = slices.least + 4, list[Any]([None] * slices.least)
    for t in range(slices.least, start + 2):
        near: dict[Any, list[Any]] = {v: [] for v in product(range(t), range(slices.width))}
        for s, (i, j, d) in product(range(t), slices.arcs):
            if slices.is_a_ring or 0 <= s + d < t:
                near[s, i].append(((s + d) % t, j))
        degrees, weights = list(map(len, near.values())), names.by_degree.get(term, [0])
        known = {
            "m": sum(degrees) // 2,
            "min_degree": min(degrees),
            "max_degree": max(degrees),
            "supports": len({own[0] for own in near.values() if len(own) == 1}),
        }
        require(term in known or term in names.by_degree, f"{term} has no local rule")
        values.append(known.get(term, sum(weights[min(d, len(weights) - 1)] for d in degrees)))
    return Periodic(values, start, 1)


class Split(Exception):
    """The values of t are not all alike. Its arguments are ranges into which to split them."""


class Family(Reader):
    """Reads an expression for t = first + step · j below `stop`, as a sum in j."""

    def __init__(self, certificate: Any, names: Names, tick: Tick) -> None:
        letters: set[str] = set()
        self.graph = parsed(certificate["graph"])
        self.slices = graph_of(self.graph, letters)
        require(len(letters) == 1 and self.slices.least, "the graph is no family in one letter")
        self.names, self.hints, self.tick = names, dict(certificate["tables"]), tick
        self.letter, self.known = letters.pop(), dict[str, Periodic]()
        taken = (*names.rules, *names.by_degree, "m", "min_degree", "max_degree")
        require(names.of(ast.Name(self.letter)) not in taken, "the letter has another meaning")
        self.first, self.step, self.stop = self.slices.least, 1, math.inf

    def sequence(self, term: str) -> Periodic:
        if term not in self.known:
            self.known[term] = self.worked_out(term)
        return self.known[term]

    def worked_out(self, term: str) -> Periodic:
        if term in self.names.shares:
            share = self.names.shares[term]
            return partial_domination(self.slices, share, self.hints[term], self.tick)
        if not sense_of(self.names, term):
            return counted_directly(self.slices, self.names, term)
        require(term != "locating_domination", "a rule is only for forests")
        rule = self.names.rules[term]
        unit = Fraction(rule.sense, math.lcm(*(Fraction(x).denominator for x in rule.costs)))
        transfer = Transfer(self.slices, rule, self.tick)
        found = transfer.least_costs([int(x / unit) for x in rule.costs], self.hints[term])
        return found._replace(values=[None if x is None else x * unit for x in found.values])

    def split_at(self, j: int) -> None:
        if (cut := self.first + j * self.step) < self.stop:
            raise Split((self.first, self.step, cut), (cut, self.step, self.stop))

    def split_by_residue(self, modulus: int) -> None:
        firsts = (self.first + i * self.step for i in range(whole(modulus, 1, 1_000_000)))
        if modulus > 1:
            raise Split(*((x, modulus * self.step, self.stop) for x in firsts if x < self.stop))

    def term(self, node: Any) -> Sum:
        is_the_letter = isinstance(node, ast.Name) and node.id == self.letter
        own = Periodic([0, 1], 0, 1) if is_the_letter else self.sequence(self.names.term(node))
        if self.first + self.step >= self.stop:
            return added({}, {ONE: own.at(self.first)})
        if self.first < own.start:
            self.split_at(1)
        self.split_by_residue(own.period // math.gcd(own.period, self.step))
        value = own.at(self.first)
        return added({}, {ONE: value, "j": own.at(self.first + self.step) - value})

    def floor(self, inner: Sum) -> Sum:
        self.split_by_residue(inner["j"].denominator)
        return inner | {ONE: math.floor(inner.get(ONE, 0))}

    def compare(self, gap: Sum, relation: Any) -> bool:
        slope, at_first = gap["j"], gap.get(ONE, 0)
        if slope * at_first <= 0:
            self.split_at(max(1, math.ceil(-at_first / slope)))
        return bool(relation(at_first, 0))


def check_family(certificate: Any, names: Names, tick: Tick) -> str:
    family, statement = Family(certificate, names, tick), parsed(certificate["statement"])
    conditions = list(conjuncts(parsed(certificate["where"] or "True")))
    used = [conditions[i] for i in certificate["conditions"]]
    ranges, has_a_member = [(family.slices.least, 1, math.inf)], False
    while ranges:
        tick()
        family.first, family.step, family.stop = ranges.pop()
        try:
            if family.decided(False, used):
                require(family.truth(statement), f"it is false at {family.letter} = {family.first}")
                has_a_member = True
        except Split as split:
            ranges += split.args
    require(has_a_member, "no member meets the hypothesis")
    where = " and ".join([f"{family.letter} >= {family.slices.least}", *map(written, used)])
    return f"{statement.text}, for every graph {family.graph.text} where {where}"


def frozen(value: Any) -> Any:
    """States serve as keys, so JSON's lists become tuples."""
    if isinstance(value, dict):
        return {key: frozen(item) for key, item in value.items()}
    require(not isinstance(value, float), "a number is not whole")
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value


def check(certificate: Any, tick: Tick = lambda: None) -> list[str]:
    """Return what the certificate proves, and the user's rules that this rests on, as lines."""
    try:
        certificate = frozen(certificate)
        header = certificate["format"], certificate["version"]
        require(header == (FORMAT, VERSION), f"it is no proof of version {VERSION}")
        rules = certificate["rules"]
        require(all(map(str.isidentifier, rules)), "a rule has no name")
        words = [line for name in rules for line in rule_in_words(name, rules[name])]
        checked = check_family if certificate["graph"] else check_class
        proved = checked(certificate, names := Names(rules), tick)
        require(not names.unused, "a rule is for a name that the statement does not have")
        return [proved, *words]
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
        raise Rejected(f"it is malformed: {error!r:.120}") from None
    except (SyntaxError, RecursionError, MemoryError):
        raise Rejected("it is too large, or its statement cannot be read") from None


def read_certificate(text: bytes) -> Any:
    """Return its JSON, or raise `ValueError`. A key that stood twice could mislead a reader."""

    def unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("a key stands twice")
        return dict(pairs)

    try:
        certificate = json.loads(text, object_pairs_hook=unambiguous)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    if type(certificate) is not dict or "format" not in certificate:
        raise ValueError('it has no "format"')
    return certificate


def main(arguments: list[str]) -> int:
    """Exit with 0 for proved, 1 for rejected, and 2 for a file that cannot be read."""
    try:
        (name,) = arguments
        with open(name, "rb") as file:
            certificate = read_certificate(file.read())
    except (OSError, ValueError) as error:
        print(f"usage: python checker.py PROOF.json ({error})", file=sys.stderr)
        return 2
    try:
        verdict = "proved: " + "\n".join(check(certificate))
    except Rejected as reason:
        verdict = f"rejected: {reason!s:.200}"
    sys.stdout.buffer.write(f"{verdict}\n".encode(errors="replace"))
    return 0 if verdict.startswith("proved") else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
