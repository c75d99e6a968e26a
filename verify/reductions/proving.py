"""Proving a reduction by gadgets for all instances, and showing its gadgets to a reader."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from pardom.core.errors import Inconsistent, OutOfTime, Undecided
from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import Json
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.kinds import GRAPHS
from pardom.problems.problem import Problem
from pardom.reductions.gadgets import GadgetMap
from pardom.reductions.reduction import Reduction
from pardom.verify.engine.exhibits import Exhibit
from pardom.verify.engine.results import Theorem
from pardom.verify.language.linear import Reader, Sum, not_linear
from pardom.verify.language.restrictions import may_have
from pardom.verify.language.statements import statement_of
from pardom.verify.language.tree import Node
from pardom.verify.proofs import gadget_checker
from pardom.verify.proofs.certificates import rule_as_json
from pardom.verify.proofs.gadget_checker import FORMAT, RULES, SOURCES, VERSION, Rejected, Scheme

_ARGUMENT = (
    "An optimum is a sum of costs, one for each copy of a gadget, and a copy's cost depends only "
    "on the labels at its ports. The proof says what each such state becomes on the other side, "
    "and what the gadget pays to its neighbours for that. No gadget then costs more "
    "than before, which is finitely many inequalities, and their sum over any instance compares "
    "the two optima. A separate program has checked them, in both directions."
)


class _WithAnIsolatedVertex(Reader):
    def term(self, node: Node) -> Sum:
        if node.built_in not in ("min_degree", "cubic"):
            raise not_linear(node)
        return {}


def _excludes_isolated_vertices(reduction: Reduction) -> bool:
    """That is the one hypothesis that a proof can use."""
    if not isinstance(reduction.where, str) or reduction.problems[0].kind is not GRAPHS:
        return False
    where = statement_of(reduction.where, reduction.names)
    for condition in where.tree.conjuncts():
        if condition.built_in in ("connected", "tree", "unicyclic") and not may_have(where, 1):
            return True
        with suppress(Undecided):
            if not _WithAnIsolatedVertex().truth(condition):
                return True
    return False


def _named(problem: Problem, parameters: Mapping[str, Any], rules: Json) -> str:
    """Return the checker's name for it. If the checker has no definition, add its rule."""
    if problem.is_built_in and problem.name in (*RULES, *SOURCES):
        return problem.name
    is_known = problem.rule and (parameters or not problem.parameter_names)
    rule = problem.rule_for(problem.checked_parameters(parameters)) if is_known else None
    if not (rule and problem.goal) or rule.paired:
        raise Undecided(f"{problem.name} is no labelling by a local rule")
    record, name = rule_as_json(rule, problem.goal), problem.name
    name += "" if rules.get(name, record) == record else " as the target"
    rules[name] = record
    return f"your {name}"


def claim_of(reduction: Reduction) -> Json:
    """Return the keys of a certificate that say what it proves."""
    forward, (source, target), rules = reduction.forward, reduction.problems, dict[str, Any]()
    assert isinstance(forward, GadgetMap)
    gadgets = {
        kind: {"paths": x.paths, "adds": list(map(str, x.added)), "allows": int(x.allows)}
        | {"twins": {name: int(count) for name, count in x.twins.items()}}
        for kind, x in forward.gadgets.items()
    }
    return {
        "format": FORMAT,
        "version": VERSION,
        "source": _named(source, {}, rules),
        "target": _named(target, forward.parameters, rules),
        "where": "min_degree >= 1" if _excludes_isolated_vertices(reduction) else None,
        "lands_in": None,
        "rules": rules,
        "gadgets": gadgets,
    }


def _prices(scheme: Scheme) -> list[list[int]]:
    """What to charge for each vertex beyond the allowance: a constant, or a multiple of m."""
    twins = {count for gadget in scheme.gadgets.values() for count in gadget["twins"].values()}
    if scheme.target.limited is None:
        return [[0, 0]]
    return [*([count, count] for count in sorted(twins)), [1, 0], [2, 0], [3, 0]]


def certificate_of(reduction: Reduction, seconds: float, excess: int | None = None) -> Json:
    """With an `excess`, prove too that no instance misses its bound by more than that."""
    from pardom.verify.proofs.gadget_search import proof_of

    claim, deadline, proofs = claim_of(reduction), Deadline.after(seconds), dict[str, Any]()
    try:
        with alarm(deadline):
            scheme = Scheme(claim)
            wanted: dict[str, list[Any]] = {"complete": [None], "sound": _prices(scheme)}
            for direction, numbers in (wanted | ({"always": [excess]} if excess else {})).items():
                found = (proof_of(scheme, direction, number, deadline) for number in numbers)
                proofs[direction] = next(filter(None, found), None)
                if not proofs[direction]:
                    start = "target" if direction == "sound" else "source"
                    raise Undecided(f"no local change carries every answer of the {start} across")
    except Rejected as reason:
        raise Undecided(str(reason)) from None
    except OutOfTime:
        raise Undecided(f"none was found in {seconds:g} s") from None
    if reduction.lands_in == "bipartite" and "bipartite" not in reduction.names:
        claim["lands_in"] = "bipartite" if scheme.is_bipartite() else None
    return dict(json.loads(json.dumps(claim | {"proofs": proofs})))


def theorem_of(reduction: Reduction, seconds: float, excess: int | None = None) -> Theorem:
    """It is proved only if all that it claims is."""
    certificate = certificate_of(reduction, seconds, excess)
    try:
        gadget_checker.check(certificate)
    except Rejected as reason:
        raise Inconsistent(f"pardom's checker rejects the proof that it found: {reason}") from None
    roles = ["lift", "push", "size", *["lands_in"] * (not certificate["lands_in"])]
    if tested := [role for role in roles if getattr(reduction, role) is not None]:
        said = " and ".join(tested).replace("lands_in", "the class that it lands in")
        raise Undecided(f"{said} can only be tested, though the rest has a proof")
    return Theorem(certificate, gadget_checker.scope_of(certificate), _ARGUMENT, ())


def exhibits_of(forward: GadgetMap) -> Iterator[Exhibit]:
    """The vertices of other gadgets are drawn as squares."""
    for kind, gadget in forward.gadgets.items():
        names = sorted(gadget.names, key=lambda name: "." in name)
        edges = [(names.index(u), names.index(v)) for u, v in gadget.edges]
        once, for_each = gadget.added
        caption = "the hub" if kind == "hub" else f"the gadget of each {kind}"
        if once or for_each:
            caption += f", which adds {once}{f' + {for_each}m' * bool(for_each)} to the bound"
        for name, count in gadget.twins.items():
            caption += f". The vertex {name} stands for {count}m twins"
        own = sum("." not in name for name in names)
        caption += ". Squares are vertices of other gadgets" * (own < len(names))
        if names:
            yield Exhibit(Graph.simple(len(names), edges), (), caption, False, own, names)
