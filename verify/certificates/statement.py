"""What a certificate has to show for each problem. All of it is about cover(k)."""

import math
from typing import Any, NamedTuple

from pardom.core.errors import InputError
from pardom.core.exact import exact_alpha, whole
from pardom.core.graph import Instance
from pardom.core.records import Json, digest, to_json

VERSION = 1


class Fact(NamedTuple):
    """As a witness: some k vertices dominate so many. As a bound: no k dominate more."""

    k: int
    dominated: int


class Statement(NamedTuple):
    says: str
    witnesses: list[Fact]
    bounds: list[Fact]


def _least(says: str, size: int, target: int) -> Statement:
    return Statement(says, [Fact(size, target)], [Fact(size - 1, target - 1)] if size else [])


def statement_of(n: int, problem: Json, value: Any) -> Statement:
    """The facts that together say that `value` is the answer to `problem` on n vertices."""
    name = problem["name"]
    if name == "profile":
        facts = [Fact(k, whole(cover, "a cover", 0, n)) for k, cover in enumerate(value)]
        if [fact.dominated == n for fact in facts] != [False] * (len(facts) - 1) + [True]:
            raise InputError(f"a profile ends when it first reaches n = {n}")
        return Statement(f"the profile, to γ = {len(facts) - 1}", facts, facts[:-1])
    value = whole(value, "the value", 0, n)
    if name == "k-set":
        fact = Fact(whole(problem["k"], "k", 0, n), value)
        return Statement(f"cover({fact.k}) = {value}", [fact], [fact])
    if name == "gamma":
        return _least(f"γ = {value}", value, n)
    if name == "partial":
        alpha = exact_alpha(problem["alpha"])
        return _least(f"γ_α = {value} for α = {problem['alpha']}", value, math.ceil(alpha * n))
    if name == "defect":
        gamma = whole(problem["gamma"], "γ", 0, n)
        r = whole(problem["r"], "r", 0, gamma)
        says, witnesses, bounds = _least(f"defect({r}) = {value}", gamma, n)
        fact = Fact(gamma - r, n - value)
        return Statement(says, [*witnesses, fact], [*bounds, fact])
    raise InputError(f"there is no problem {name!r}")


def fingerprint(instance: Instance) -> Json:
    """Names and the stabbing line change no answer, so they are left out."""
    record = {key: value for key, value in to_json(instance).items() if key != "line"}
    return {"kind": instance.kind, "n": instance.n, "sha256": digest(record)}
