"""Cases, and what a property can say about one.

A property is a generator. It passes a case by yielding no `Fault`, raises `Skip` when the
hypothesis is not met, and raises `Undecided` when it cannot tell.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from pardom.core.errors import Inconsistent
from pardom.core.exact import exact, spelled
from pardom.core.formula import Formula
from pardom.core.graph import Instance
from pardom.core.records import Json, Subject, from_json, to_json

Params: TypeAlias = Mapping[str, int | Fraction]


@dataclass(frozen=True)
class Case:
    """An instance with its parameters. `known` is an optimal set, if one comes with it."""

    subject: Subject
    params: Params = field(default_factory=dict)
    oracles: tuple[str, ...] = ()
    known: tuple[int, ...] | None = None

    @property
    def n(self) -> int:
        subject = self.subject
        return subject.variable_count if isinstance(subject, Formula) else subject.n

    @property
    def instance(self) -> Instance:
        assert isinstance(self.subject, Instance)
        return self.subject

    def with_params(self, params: Params) -> Case:
        return replace(self, params={**self.params, **params})

    def to_json(self) -> Json:
        params = {
            name: spelled(value) if isinstance(value, Fraction) else value
            for name, value in self.params.items()
        }
        known = {} if self.known is None else {"known": [v + 1 for v in self.known]}
        return {
            "instance": to_json(self.subject),
            "params": params,
            "oracles": [*self.oracles],
        } | known

    @classmethod
    def from_json(cls, record: Json) -> Case:
        params: Params = {
            name: value if isinstance(value, int) else exact(value, name)
            for name, value in record["params"].items()
        }
        known = tuple(v - 1 for v in record["known"]) if "known" in record else None
        return cls(from_json(record["instance"]), params, tuple(record["oracles"]), known)


class Skip(Exception):
    """The case does not meet the hypothesis."""


@dataclass(frozen=True)
class Fault:
    """Why a case fails. With a `repair`, only the paper's printed form does.

    `params` narrows a case that was tried for every k. `variety` tells faults of one kind apart.
    `details` go into the finding: there `better` and `answer` are sets of vertices from 1.
    """

    kind: str
    message: str
    expected: Any = None
    actual: Any = None
    repair: str | None = None
    variety: str = ""
    shrinks: bool = True
    params: Params = field(default_factory=dict)
    details: Json = field(default_factory=dict)

    @property
    def key(self) -> str:
        return f"{self.kind}: {self.repair or self.variety}"


class Seen(NamedTuple):
    """A branch was taken. The first case in which a `witness` is seen is kept."""

    branch: str
    witness: bool = False


class Measure(NamedTuple):
    """The largest value of each name is kept, with its case."""

    name: str
    value: int | Fraction


class Curve(NamedTuple):
    """Points (n, what was counted, the stated bound)."""

    name: str
    points: list[tuple[int, int, int]]


Observation: TypeAlias = Fault | Seen | Measure | Curve | None
Property: TypeAlias = Callable[[Case], Iterable[Observation]]


def observe(check: Property, case: Case) -> list[Observation]:
    """All that `check` says. Oracles that contradict each other are a fault, never a vote."""
    try:
        return list(check(case))
    except Inconsistent as error:
        return [Fault("oracle", f"pardom's own solvers disagree: {error}")]
