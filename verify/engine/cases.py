"""Cases, and what a property can say about one.

A property is a generator. It passes a case by yielding no `Fault`, raises `Skip` when the
hypothesis is not met, and raises `Undecided` when it cannot tell. A few cases that are `TooLarge`
do not spoil a verdict, but any other `Undecided` does. A counterexample stands once it is yielded.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pardom.core.errors import Inconsistent, OutOfTime, Undecided
from pardom.core.model.exact import exact, spelled
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.serialisation import Json, Subject, digest, from_json, to_json
from pardom.core.runtime.guard import Misbehaved
from pardom.core.runtime.locks import readers_writer_lock

# A value is an int or a Fraction. In a family, it may also be a graph, as graph6.
Params: TypeAlias = Mapping[str, Any]

_LARGEST_SPECTRUM = 100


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

    @property
    def fingerprint(self) -> str:
        """Isomorphic graphs have the same spectrum, so a relabelled graph gets the same one."""
        subject = self.subject
        if not isinstance(subject, Graph):
            return digest([to_json(subject), repr(self.params)])
        spectrum = []
        if subject.n <= _LARGEST_SPECTRUM:
            adjacency = np.zeros((subject.n, subject.n))
            adjacency[tuple(subject.edges.T)] = 1
            spectrum = (np.linalg.eigvalsh(adjacency + adjacency.T).round(6) + 0.0).tolist()
        return digest([subject.n, subject.m, spectrum, repr(self.params)])

    def with_params(self, params: Params) -> Case:
        return replace(self, params={**self.params, **params})

    def to_json(self) -> Json:
        params = {
            name: spelled(value) if isinstance(value, Fraction) else value
            for name, value in self.params.items()
        }
        record: Json = {
            "instance": to_json(self.subject),
            "params": params,
            "oracles": [*self.oracles],
        }
        if self.known is not None:
            record["known"] = [v + 1 for v in self.known]
        return record

    @classmethod
    def from_json(cls, record: Json) -> Case:
        params: Params = {
            name: value if isinstance(value, int) or _is_graph6(value) else exact(value, name)
            for name, value in record["params"].items()
        }
        known = tuple(v - 1 for v in record["known"]) if "known" in record else None
        return cls(from_json(record["instance"]), params, tuple(record["oracles"]), known)


def _is_graph6(value: Any) -> bool:
    return isinstance(value, str) and value >= "?"  # a number starts with a digit or a sign


class Skip(Exception):
    """The case does not meet the hypothesis."""


@dataclass(frozen=True)
class Fault:
    """Why a case fails. With a `repair`, only a claim's printed form does.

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

    @classmethod
    def of(cls, error: Misbehaved) -> Fault:
        return cls(error.kind, error.message, variety=error.variety, details=dict(error.details))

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


@dataclass(frozen=True, order=True)
class Constant:
    """What a claim allows, and the most that any case took."""

    name: str
    stated: int
    needed: int


class OracleUse(NamedTuple):
    """Which oracles a case asked, about how large an instance, and whether it was certified."""

    names: frozenset[str]
    size: int
    is_certified: bool = False


Observation: TypeAlias = Fault | Seen | Measure | Curve | Constant | OracleUse | None
Property: TypeAlias = Callable[[Case], Iterable[Observation]]


def _collected(check: Property, case: Case) -> list[Observation]:
    """A later doubt cannot undo a counterexample. It does leave an erratum's repair unconfirmed."""
    observations: list[Observation] = []
    try:
        for observation in check(case):
            observations.append(observation)
    except (OutOfTime, Inconsistent):
        raise
    except Undecided:
        if not any(isinstance(each, Fault) and not each.repair for each in observations):
            raise
    return observations


def observe(check: Property, case: Case) -> list[Observation]:
    """All that `check` says. Oracles that contradict each other are a fault, never a vote."""
    try:
        return _collected(check, case)
    except Misbehaved as error:
        return [Fault.of(error)]
    except Inconsistent as error:
        return [Fault("oracle", f"pardom's own solvers disagree: {error}")]


@dataclass(frozen=True)
class RetriedAlone:
    """A timeout may be that of a busy machine. So it is tried again, while other workers wait."""

    check: Property
    lock_folder: Path

    def __call__(self, case: Case) -> list[Observation]:
        try:
            with readers_writer_lock(self.lock_folder, is_writer=False):
                return _collected(self.check, case)
        except Misbehaved as error:
            if error.kind != "timeout":
                raise
        with readers_writer_lock(self.lock_folder, is_writer=True):
            return _collected(self.check, case)
