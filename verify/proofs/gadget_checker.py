"""The checker of proofs for reductions by gadgets. It needs the standard library alone.

    python gadget_checker.py PROOF.json

It reads the gadgets as they were typed, and works out their tables of costs by brute force. A proof
shows that opt(B) ≤ opt(A) on every instance: once with the source as A, and once with the target.
docs/gadgets.md gives the format, and the argument for each step below.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

FORMAT, VERSION = "pardom-reduction-proof", 1
MOST_STEPS = 2_000_000


class Rejected(Exception):
    """The certificate does not prove its reduction. The message says why."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Rejected(otherwise)


def exact(text: Any) -> Any:
    require(re.fullmatch(r"-?\d{1,30}(/\d{1,30})?", str(text)), f"{text!r:.40} is no fraction")
    return int(number) if (number := Fraction(text)).denominator == 1 else number


def all_exact(items: Any) -> list[Any]:
    require(isinstance(items, list | tuple), f"{items!r:.40} is no list")
    return list(map(exact, items))


def subsets(items: Sequence[Any]) -> list[tuple[Any, ...]]:
    return [chosen for size in range(len(items) + 1) for chosen in combinations(items, size)]


# A cost is a polynomial in m − 1 ≥ 0, as three coefficients. The source has m links.
Cost = tuple[Any, Any, Any]
ZERO, ONE, M, EPSILON = (0, 0, 0), (1, 0, 0), (1, 1, 0), (Fraction(1, 100), 0, 0)


def plus(a: Cost, b: Cost, factor: Any = 1) -> Cost:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


def times(a: Cost, b: Cost) -> Cost:
    """Both are linear."""
    return a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[1] * b[1]


def at_most(a: Cost, b: Cost) -> bool:
    return bool(a[0] <= b[0] and a[1] <= b[1] and a[2] <= b[2])


class Rule(NamedTuple):
    """Each vertex takes a label, and `holds(own, near)` must be true of it.

    `near[l]` counts its neighbours with the label l, up to `counts_to`. The total cost is least if
    `sense` is 1, and greatest if it is -1. At most so many vertices as the gadgets allow may have
    the `limited` label.
    """

    sense: int
    costs: Sequence[Any]
    holds: Callable[[int, Sequence[int]], Any]
    counts_to: int = 1
    limited: int | None = None


def is_dominated(own: int, near: Sequence[int]) -> bool:
    """The label 1 is chosen. In partial domination, 2 is given up."""
    return own > 0 or near[1] > 0


RULES = {
    "dominating-set": Rule(1, (0, 1), is_dominated),
    "partial-domination": Rule(1, (0, 1, 0), is_dominated, limited=2),
    "k-set": Rule(-1, (1, 1, 0), is_dominated, limited=1),
    "total-dominating-set": Rule(1, (0, 1), lambda own, near: near[1] > 0),
    "independent-domination": Rule(1, (0, 1), lambda own, near: own + near[1] == 1),
    "roman-domination": Rule(1, (0, 1, 2), lambda own, near: own + near[2] > 0),
    "vertex-cover": Rule(1, (0, 1), lambda own, near: own == 1 or near[0] == 0),
    "independent-set": Rule(-1, (0, 1), lambda own, near: own * near[1] == 0),
}
# The kinds of node and of link, and the letters for a link's ends. Any other source is a graph.
SOURCES = {
    "2-sat": ("variable", "clause", "AB"),
    "max-2-sat": ("variable", "clause", "AB"),
    "3-sat": ("variable", "clause", "ABC"),
    "x3c": ("element", "set", "ABC"),
    "set-cover": ("element", "member", ""),
}


def told_rule(record: Any) -> Rule:
    """It allows a label if `near` lies between the lowest and the highest counts of some entry."""

    def holds(own: int, near: Sequence[int]) -> bool:
        return any(
            own == label and all(a <= x <= b for a, x, b in zip(lows, near, highs, strict=True))
            for label, lows, highs in record["allows"]
        )

    costs, counts_to = all_exact(record["costs"]), record["counts_to"]
    require(
        1 <= counts_to <= 9 and (2 * counts_to + 1) ** len(costs) <= 3_000, "a rule is too large"
    )
    return Rule({"min": 1, "max": -1}[record["goal"]], costs, holds, counts_to)


class Labels:
    """`alike[l]` is the first label that no neighbour can tell from l. Only those are counted.

    A *pattern* is a way for a vertex to be right. For each label it has a count of neighbours,
    and whether that must be met exactly, or may be exceeded.
    """

    def __init__(self, rule: Rule) -> None:
        self.rule, labels, cap = rule, range(len(rule.costs)), rule.counts_to
        cells = list(product(range(cap + 1), repeat=len(labels)))

        def effect(label: int) -> list[bool]:
            after = [[min(cap, x + (i == label)) for i, x in enumerate(near)] for near in cells]
            return [bool(rule.holds(own, near)) for own in labels for near in after]

        effects = list(map(effect, labels))
        self.alike = list(map(effects.index, effects))
        counts = [*((k, False) for k in range(cap + 1)), *((k, True) for k in range(cap))]
        covered = {
            pattern: set(product(*([k] if fixed else range(k, cap + 1) for k, fixed in pattern)))
            for pattern in product(*(counts if self.alike[x] == x else counts[:1] for x in labels))
        }
        self.patterns = []
        for own in labels:
            right = [x for x in covered if all(rule.holds(own, near) for near in covered[x])]
            self.patterns.append(
                [x for x in right if not any(covered[x] < covered[y] for y in right)]
            )


class Piece(NamedTuple):
    """`own` says how many vertices each name stands for. A *port* is an end's place and a name."""

    own: dict[str, Cost]
    edges: set[frozenset[Any]]
    adds: Cost = ZERO
    allows: int = 0


class Link(NamedTuple):
    """`ends` are the kinds of its nodes, which all differ. Each literal is a place and a sign."""

    kind: str
    ends: tuple[str, ...]
    piece: Piece
    literals: tuple[tuple[int, str], ...] = ()


class Scheme:
    """The kinds of node and of link in a reduction, each with its piece of the target.

    A node's edges to other nodes become links of their own, which the source does not have.
    `meets[node]` lists the kinds of link of which each such node is sure to have one.
    """

    def __init__(self, claim: Any) -> None:
        self.source, self.gadgets = claim["source"], claim["gadgets"]
        self.rules = RULES | {f"your {x}": told_rule(rule) for x, rule in claim["rules"].items()}
        self.target = self.rules[claim["target"]]
        node, self.link, letters = SOURCES.get(self.source, ("vertex", "edge", "AB"))
        kinds = [node, "hub", *["set"] * (self.link == "member")]
        require(self.gadgets.keys() <= {*kinds, self.link} - {"member"}, "a gadget has no place")
        self.is_monotone = claim["target"] in ("dominating-set", "partial-domination", "k-set")
        self.nodes, self.links = dict[str, Piece](), dict[str, Link]()
        self.meets: dict[str, list[str]] = {kind: [] for kind in kinds}
        if claim["where"] is not None:
            require((node, claim["where"]) == ("vertex", "min_degree >= 1"), "unknown hypothesis")
            self.meets[node].append("edge")
        for kind in kinds:
            self.add_node(kind, node)
        if self.link == "clause":  # its literals may repeat a variable
            for places, signs in product(
                {
                    tuple(map(list(dict.fromkeys(x)).index, x))
                    for x in product(letters, repeat=len(letters))
                },
                product("+-", repeat=len(letters)),
            ):
                self.add_link(node, letters, tuple(zip(places, signs, strict=True)))
        elif letters:
            self.add_link(node, letters, tuple((place, "") for place in range(len(letters))))
        may_repeat = {"anchor", f"spoke of {node}"} <= self.links.keys()
        require(not may_repeat or self.target.counts_to == 1, "two links may share an edge")
        self.links = dict(sorted(self.links.items()))
        used = {
            (x.ends[v[0]], v[1])
            for x in self.links.values()
            for edge in x.piece.edges
            for v in edge
            if type(v) is tuple
        }
        self.ports = {kind: sorted(name for own, name in used if own == kind) for kind in kinds}
        for kind, name in used:
            require(
                self.nodes[kind].own[name] == ONE and f"{name}'" not in self.nodes[kind].own,
                "a port has twins",
            )

    def piece(self, kind: str, port: Callable[[str, str], Any]) -> Piece:
        """Read a gadget. Of c·m twins, one may help its neighbours, and the rest are all alike."""
        gadget = self.gadgets.get(kind, {"paths": "", "adds": [0, 0], "allows": 0, "twins": {}})
        words = re.sub(r"\s*-\s*", "-", gadget["paths"]).replace(",", " ").split()
        require(
            all(re.fullmatch(r"(\w+\.)?\w+", x) for y in words for x in y.split("-")), "bad name"
        )
        paths = [[port(*x.split(".")) if "." in x else x for x in y.split("-")] for y in words]
        own = {v: ONE for path in paths for v in path if type(v) is str}
        edges = {frozenset(edge) for path in paths for edge in pairwise(path) if len(set(edge)) > 1}
        once, for_each = all_exact(gadget["adds"])
        require(self.link == "clause" or not (for_each or gadget["twins"]), "m may be 0")
        for name, count in gadget["twins"].items():
            require(self.is_monotone, "twins are proved only for targets that are about γ")
            require(type(count) is int and count >= 2, "twins are proved only from 2m on")
            require(
                name in own and not any(x <= gadget["twins"].keys() for x in edges), "bad twins"
            )
            own[f"{name}'"] = (count - 1, count, 0)
            edges |= {edge - {name} | {f"{name}'"} for edge in edges if name in edge}
        require(type(gadget["allows"]) is int and gadget["allows"] >= 0, "allows is no count")
        return Piece(own, edges, (once + for_each, for_each, 0), gadget["allows"])

    def add_node(self, kind: str, node: str) -> None:
        """A is each element of a set; and for the hub, the first node."""
        whole = self.piece(kind, lambda end, name: (end, name))
        self.nodes[kind] = whole._replace(edges={x for x in whole.edges if x <= whole.own.keys()})
        outward = whole.edges - self.nodes[kind].edges
        names = {"hub": f"spoke of {kind}"} if kind != "hub" else {"A": "anchor"}
        for end, name in (names | ({"A": "member"} if kind == "set" else {})).items():
            own = {x for x in outward if any(type(v) is tuple and v[0] == end for v in x)}
            require(all(edge & whole.own.keys() for edge in own), "an edge misses its own gadget")
            edges = {frozenset((0, v) if type(v) is str else (1, v[1]) for v in x) for x in own}
            if edges or name == "member":
                ends, outward = (kind, "hub" if end == "hub" else node), outward - own
                self.links[name] = Link(name, ends, Piece({}, edges))
                self.meets[node if name == "member" else kind].append(name)
        require(not outward, "a gadget names an end that it lacks")

    def add_link(self, node: str, letters: str, literals: tuple[tuple[int, str], ...]) -> None:
        ends = [node] * len({place for place, _ in literals})

        def port(end: str, name: str) -> tuple[int, str]:
            if end == "hub":
                ends.extend(["hub"] * ("hub" not in ends))
                return len(ends) - 1, name
            place, sign = literals[list(letters).index(end)]
            return place, {"+": "pos", "-": "neg"}[sign] if sign and name == "lit" else name

        piece = self.piece(self.link, port)
        for edge in (x for x in piece.edges if not x & piece.own.keys()):
            is_its_own = self.link == "edge" and {place for place, _ in edge} == {0, 1}
            require(is_its_own or self.target.counts_to == 1, "two links may share an edge")
        name = " ".join([self.link, *(f"{place}{sign}" for place, sign in literals if sign)])
        self.links[name] = Link(self.link, tuple(ends), piece, literals)

    def is_bipartite(self) -> bool:
        """Every target maps onto the gadgets, glued once at their ports."""
        edges = [[(kind, v) for v in x] for kind, piece in self.nodes.items() for x in piece.edges]
        for name, (_, ends, piece, _) in self.links.items():
            edges += [
                [(name, v) if type(v) is str else (ends[v[0]], v[1]) for v in x]
                for x in piece.edges
            ]
        side: dict[Any, bool] = {}
        while edges:
            edges.sort(key=lambda edge: any(v in side for v in edge))
            u, v = sorted(edges.pop(), key=lambda v: v not in side)
            if side.setdefault(u, False) == side.setdefault(v, not side[u]):
                return False
        return True


class Tables(NamedTuple):
    """An optimum is the least sum of an entry for each node, and one for each link.

    A node's state is a *view* and some *tokens*, each of which is held by exactly one of its links.
    `link(name, row)` is the cost of a link, given each end's view and held tokens; or None.
    """

    nodes: dict[str, dict[Any, Cost]]
    link: Callable[[str, Any], Cost | None]


def labellings(labels: Labels, piece: Piece, outside: Any, price: Cost | None) -> Iterator[Any]:
    """Yield each one's cost, its labels, and each vertex's count of each label beside it.

    With a `price`, it pays that for going over its allowance. With none, it must keep to it.
    """
    rule = labels.rule
    for chosen in product(range(len(rule.costs)), repeat=len(piece.own)):
        cost, over = plus(ZERO, piece.adds, -rule.sense), (-piece.allows, 0, 0)
        for own, copies in zip(chosen, piece.own.values(), strict=True):
            cost, over = (
                plus(cost, copies, rule.sense * rule.costs[own]),
                plus(over, copies, own == rule.limited),
            )
        if price is not None or at_most(over, ZERO):
            label = outside | dict(zip(piece.own, chosen, strict=True))
            near = {v: [0] * len(rule.costs) for v in label}
            for u, v in piece.edges:
                near[u][labels.alike[label[v]]] += 1
                near[v][labels.alike[label[u]]] += 1
            yield cost if price is None else plus(cost, times(price, over)), label, near


def graph_tables(rule: Rule, nodes: Any, links: Any, ports: Any, price: Cost | None) -> Tables:
    """With a `price`, an entry is at most the cost of every labelling. Otherwise it is that of one.

    A view has each port's label, and the labels of which its pattern has an exact count. A token
    is a neighbour that a port still needs: the port's name, a label, and a number.
    """
    labels = Labels(rule)

    def least(costs: Sequence[Cost]) -> Any:
        return min(costs) if price is None else tuple(map(min, zip(*costs, strict=True)))

    def are_right(vertices: Iterable[str], label: Any, near: Any) -> bool:
        return all(
            rule.holds(label[v], [min(x, rule.counts_to) for x in near[v]]) for v in vertices
        )

    def needs(port: str, own: int, near: Sequence[int]) -> Iterator[Any]:
        for pattern in labels.patterns[own]:
            exactly = tuple(x for x, (_, is_exact) in enumerate(pattern) if is_exact)
            if all(near[x] <= pattern[x][0] for x in exactly):
                tokens = [
                    (port, x, i) for x, (k, _) in enumerate(pattern) for i in range(k - near[x])
                ]
                yield (labels.alike[own], exactly), tokens

    def is_needless(kind: str, state: Any, table: Any) -> bool:
        """Another state has the same view, no greater cost, and lacks a token that is not exact."""
        (view, tokens), place = state, ports[kind].index
        fewer = [
            (view, tuple(y for y in tokens if y != x))
            for x in tokens
            if x[1] not in view[place(x[0])][1]
        ]
        return any(other in table and at_most(table[other], table[state]) for other in fewer)

    tables = {}
    for kind, piece in nodes.items():
        found: dict[Any, list[Cost]] = {}
        require(len(rule.costs) ** len(piece.own) <= MOST_STEPS / 10, "a gadget is too large")
        for cost, label, near in labellings(labels, piece, {}, price):
            if are_right(piece.own.keys() - set(ports[kind]), label, near):
                for ways in product(*(needs(v, label[v], near[v]) for v in ports[kind])):
                    state = tuple(x for x, _ in ways), tuple(x for _, own in ways for x in own)
                    found.setdefault(state, []).append(cost)
        table = {state: least(found[state]) for state in sorted(found)}
        tables[kind] = {x: cost for x, cost in table.items() if not is_needless(kind, x, table)}

    @cache
    def inside(name: str, outside: Any) -> list[Any]:
        """List the labellings that are right at the link's own vertices."""
        piece = links[name].piece
        require(len(rule.costs) ** len(piece.own) <= MOST_STEPS / 100, "a gadget is too large")
        every = labellings(labels, piece, dict(outside), price)
        return [(cost, near) for cost, label, near in every if are_right(piece.own, label, near)]

    @cache
    def link(name: str, row: Any) -> Cost | None:
        outside, wanted = [], []
        for end, (kind, (view, held)) in enumerate(zip(links[name].ends, row, strict=True)):
            for port, (own, exactly) in zip(ports[kind], view, strict=True):
                outside.append(((end, port), own))
                counted = [x for v, x, _ in held if v == port]
                wanted += [
                    ((end, port), x, counted.count(x), x in exactly) for x in {*counted, *exactly}
                ]
        costs = [
            cost
            for cost, near in inside(name, tuple(outside))
            if all(near[v][x] == k if is_exact else near[v][x] >= k for v, x, k, is_exact in wanted)
        ]
        return least(costs) if costs else None

    return Tables(tables, link)


def source_tables(scheme: Scheme, to_break: Cost | None) -> Tables:
    """A yes-or-no source may pay `to_break` for breaking a link, or all the links at a node."""
    given, needy = (
        {name: x for name, x in scheme.links.items() if x.kind == scheme.link},
        ((), (("in", 0, 0),)),
    )
    if scheme.link == "edge":
        require((rule := scheme.rules[scheme.source]).limited is None, "the source has a limit")
        edge = Link("edge", ("vertex", "vertex"), Piece({}, {frozenset([(0, "x"), (1, "x")])}))
        nodes, of_graphs = graph_tables(
            rule, {"vertex": Piece({"x": ONE}, set())}, {"edge": edge}, {"vertex": ["x"]}, None
        )
    else:
        nodes = {"variable": {("+", ()): ZERO, ("-", ()): ZERO}, "element": {needy: ZERO}}
        nodes["set"] = {("out", ()): ZERO, ("in", ()): ONE}
    is_a_question = scheme.source in ("2-sat", "3-sat", "x3c")
    broken = {("broken", ()): to_break} if is_a_question and to_break else {}

    def cost_of(name: str, row: Any) -> Cost | None:
        if scheme.link == "edge":
            return of_graphs(name, row[:2])
        if scheme.link == "member":
            return ZERO if row[0][0] == "in" or not row[1][1] else None
        if scheme.link == "set":
            return ZERO if row[0][1] == row[1][1] == row[2][1] else None
        is_true = any(row[place][0] == sign for place, sign in given[name].literals)
        return (ZERO if is_true else None) if is_a_question else (-is_true, 0, 0)

    @cache
    def link(name: str, row: Any) -> Cost | None:
        if name not in given:  # or it would serve a token that nothing in the source serves
            return None if any(held for _, held in row) else ZERO
        if any(view == "broken" for view, _ in row):
            return ZERO
        return cost_of(name, row) or (to_break if is_a_question else None)

    return Tables({x: nodes.get(x, {((), ()): ZERO}) | broken for x in scheme.nodes}, link)


def tables_for(scheme: Scheme, direction: str, number: Any) -> tuple[Tables, Tables]:
    """Return A and B. The number is the price for "sound", and the excess for "always"."""
    nodes, price = dict(scheme.nodes), None
    if direction == "sound":
        price = (exact(number[0]), exact(number[1]), 0)
        require(at_most(ZERO, price), "the price is negative")
    if direction == "always":
        nodes["hub"] = nodes["hub"]._replace(
            adds=plus(nodes["hub"].adds, ONE, exact(number) * scheme.target.sense)
        )
    target = graph_tables(scheme.target, nodes, scheme.links, scheme.ports, price)
    source = source_tables(scheme, {"complete": None, "sound": EPSILON, "always": ZERO}[direction])
    return (target, source) if direction == "sound" else (source, target)


# A node may be *asked* to change by some of its links. One of those then holds this token.
ASKED = ("asked",)


class Move(NamedTuple):
    """What a node's state in A becomes in B. Each token of the `image` `follows` one of its own.

    It pays for each token to the link that holds it, and a `toll` to each link of the source.
    """

    image: Any
    follows: dict[Any, Any]
    pays: dict[Any, Any]
    toll: Any


def tokens_of(scheme: Scheme, kind: str, state: Any, is_asked: int) -> tuple[Any, ...]:
    """A link that is sure to exist holds a token for that."""
    return (*state[1], *(("meets", link) for link in scheme.meets[kind]), *[ASKED] * is_asked)


def rows_of(scheme: Scheme, a: Tables) -> list[tuple[str, Any, Cost]]:
    """List each way in which a solution of A can look at one link, with its cost there."""
    rows, steps = [], 0
    for name, link in scheme.links.items():
        halves = [
            [
                (state, held)
                for state in a.nodes[kind]
                for held in subsets(
                    [*state[1], *[("meets", link.kind)] * (link.kind in scheme.meets[kind])]
                )
            ]
            for kind in link.ends
        ]
        for row in product(*halves):
            require((steps := steps + 1) <= MOST_STEPS, "the gadgets have too many states")
            seen = tuple((state[0], tuple(x for x in held if x in state[1])) for state, held in row)
            if (cost := a.link(name, seen)) is not None:
                rows.append((name, row, cost))
    return rows


def most_tolls(scheme: Scheme, kind: str) -> Cost:
    """A node is an end of each link of the source at most once."""
    return (
        M if any(x.kind == scheme.link and kind in x.ends for x in scheme.links.values()) else ZERO
    )


def faults(scheme: Scheme, a: Tables, b: Tables, rows: Any, moves: Any, asks: Any) -> Iterator[Any]:
    """Yield the inequalities that fail. If none does, their sum says that opt(B) ≤ opt(A)."""
    askable = {scheme.links[name].ends[end] for name, _, end in asks}
    for kind, table in a.nodes.items():
        for state, is_asked in product(table, range(1 + (kind in askable))):
            image, follows, pays, toll = moves[kind, state, is_asked]
            own = tokens_of(scheme, kind, state, is_asked)
            cost = plus(
                plus(b.nodes[kind][image], ONE, sum(pays[x] for x in own)),
                most_tolls(scheme, kind),
                toll,
            )
            require(toll >= 0 and all(follows[x] in own for x in image[1]), "a move is not allowed")
            require(at_most(cost, table[state]), "a node pays more than it saves")

    @cache
    def half(key: Any, held: Any, is_the_sources: bool) -> Any:
        image, follows, pays, toll = moves[key]
        seen = image[0], tuple(x for x in image[1] if follows[x] in held)
        return key, held, seen, sum(pays[x] for x in held) + toll * is_the_sources

    for name, row, cost in rows:
        link, options = scheme.links[name], []
        for end, (kind, (state, held)) in enumerate(zip(link.ends, row, strict=True)):
            ways = [(is_asked, held) for is_asked in range(1 + (kind in askable))]
            if asks and (name, row, end) in asks:
                ways = [(1, held), (1, (*held, ASKED))]
            options.append(
                [half((kind, state, x), has, link.kind == scheme.link) for x, has in ways]
            )
        for halves in product(*options):
            new = b.link(name, tuple(seen for _, _, seen, _ in halves))
            if new is None or not at_most(new, plus(cost, ONE, sum(paid for *_, paid in halves))):
                yield name, row, cost, halves, new


def check_direction(scheme: Scheme, direction: str, proof: Any) -> None:
    a, b = tables_for(scheme, direction, proof["number"])
    moves = {
        key: Move(image, dict(follows), {x: exact(pay) for x, pay in pays}, exact(toll))
        for key, image, follows, pays, toll in proof["moves"]
    }
    fault = next(faults(scheme, a, b, rows_of(scheme, a), moves, set(proof["asks"])), None)
    require(fault is None, f"a link costs more than it is paid, in the direction {direction}")


def frozen(value: Any) -> Any:
    """States serve as keys, so JSON's lists become tuples."""
    if isinstance(value, dict):
        return {key: frozen(item) for key, item in value.items()}
    require(not isinstance(value, float), "a number is not exact")
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value


def named(problem: str) -> str:
    """A user's name is quoted, so that it cannot pass for our words."""
    return f"your {problem[5:]!a}" if problem.startswith("your ") else problem


def scope_of(claim: Any) -> str:
    if claim["source"] in ("2-sat", "max-2-sat", "3-sat"):
        return "all non-empty instances with no empty clause"
    return "all non-empty instances" + (f" with {claim['where']}" if claim["where"] else "")


def check(certificate: Any) -> list[str]:
    """Return what the certificate proves, its gadgets, and any rule that it told, as lines."""
    try:
        claim = frozen(certificate)
        require((claim["format"], claim["version"]) == (FORMAT, VERSION), "it has another format")
        scheme, proofs = Scheme(claim), claim["proofs"]
        for direction in {"complete", "sound", *proofs}:
            check_direction(scheme, direction, proofs[direction])
        said = f"{named(claim['source'])} reduces to {named(claim['target'])} on {scope_of(claim)}"
        if claim["lands_in"] is not None:
            require(
                claim["lands_in"] == "bipartite" and scheme.is_bipartite(), "it may land outside"
            )
            said += ", and the target is bipartite"
        if "always" in proofs:
            require(scheme.source in ("2-sat", "3-sat", "x3c"), "the source is no question")
            said += f", and a NO misses its bound by at most {exact(proofs['always']['number'])}"
        gadgets = [f"the gadget {x}: {json.dumps(own)}" for x, own in claim["gadgets"].items()]
        rules = [f"your {x!a}: {json.dumps(own)}" for x, own in claim["rules"].items()]
        return [said, *gadgets, *rules]
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
        raise Rejected(f"it is malformed: {error!r:.120}") from None


def main(arguments: list[str]) -> int:
    """Exit with 0 for proved, 1 for rejected, and 2 for a file that cannot be read."""
    try:
        (name,) = arguments
        with open(name, "rb") as file:
            certificate = json.load(file)
    except (OSError, ValueError, RecursionError) as error:
        print(f"usage: python gadget_checker.py PROOF.json ({error})", file=sys.stderr)
        return 2
    try:
        verdict = "proved: " + "\n".join(check(certificate))
    except Rejected as reason:
        verdict = f"rejected: {reason!s:.200}"
    sys.stdout.buffer.write(f"{verdict}\n".encode(errors="replace"))
    return 0 if verdict.startswith("proved") else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
