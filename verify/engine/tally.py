"""What a run of cases added up to. Tallies merge in order, so cores never change a result."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from pardom.core.errors import OutOfTime, TooLarge, Undecided, Undefined
from pardom.core.model.serialisation import Json
from pardom.verify.engine.cases import (
    Case,
    Constant,
    Curve,
    Fault,
    Measure,
    Observation,
    OracleUse,
    Property,
    Seen,
    Skip,
    observe,
)

# Fewer different cases than this show too little, unless they are a whole finite domain.
FEWEST_CASES = 8
_STORED_AS_THEY_ARE = (
    "keep",
    "sizes",
    "skipped",
    "undecided",
    "why_undecided",
    "seen",
    "curves",
    "faults",
)


class Failure(NamedTuple):
    """`place` is how many cases had been run, this one included."""

    case: Case
    fault: Fault
    place: int


@dataclass
class Tally:
    """`sizes[stage][n]` counts the decided cases that met the hypothesis.

    `left_out[stage]` counts those that could not be decided, of which `undecided` were not merely
    too large. All faults are counted, but only the first `keep` of each key are kept.
    `different` has the fingerprints of decided cases, until there are enough.
    """

    keep: int = 1
    sizes: dict[str, Counter[int]] = field(default_factory=dict)
    skipped: int = 0
    undecided: int = 0
    why_undecided: str | None = None
    seen: Counter[str] = field(default_factory=Counter)
    witnesses: dict[str, Case] = field(default_factory=dict)
    largest: dict[str, tuple[Fraction, Case]] = field(default_factory=dict)
    curves: dict[str, list[tuple[int, int, int]]] = field(default_factory=dict)
    faults: Counter[str] = field(default_factory=Counter)
    failures: list[Failure] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    why_left_out: str | None = None
    # No journal holds the rest.
    different: set[str] = field(default_factory=set)
    # How many of the undecided cases were `Undefined`, and so cost no time.
    undefined: int = 0
    constants: dict[tuple[str, int], Constant] = field(default_factory=dict)
    oracles: Counter[str] = field(default_factory=Counter)
    max_vertices: int = 0
    certified: int = 0
    # For each search, how long each of its shards took.
    seconds: dict[str, list[float]] = field(default_factory=dict)

    @property
    def cases(self) -> int:
        return sum(sizes.total() for sizes in self.sizes.values())

    def run(self, check: Property, case: Case, stage: str) -> list[Observation]:
        try:
            observations = observe(check, case)
        except Skip:
            self.skipped += 1
            return []
        except OutOfTime:
            raise
        except Undecided as reason:
            self.leave_out(stage, reason)
            return []
        self.count(case, stage, observations)
        return observations

    def leave_out(self, stage: str, reason: Undecided) -> None:
        self.left_out[stage] += 1
        if isinstance(reason, TooLarge):
            self.why_left_out = self.why_left_out or str(reason)
        else:
            self.undecided += 1
            self.undefined += isinstance(reason, Undefined)
            self.why_undecided = self.why_undecided or str(reason)

    def forget_doubts(self) -> None:
        """A search claims nothing of the cases that it could not decide."""
        self.undecided, self.undefined, self.why_undecided = 0, 0, None

    def count(self, case: Case, stage: str, observations: list[Observation]) -> None:
        self.sizes.setdefault(stage, Counter())[case.n] += 1
        if len(self.different) < FEWEST_CASES:
            self.different.add(case.fingerprint)
        faults: dict[str, Fault] = {}
        for observation in observations:
            match observation:
                case Fault():
                    faults.setdefault(observation.key, observation)
                case Seen(branch, True):
                    self.witnesses.setdefault(branch, case)
                case Measure(name, value):
                    self._measured(name, Fraction(value), case)
                case Curve(name, points):
                    self.curves.setdefault(name, points)
                case Constant():
                    self._needed(observation)
                case OracleUse(names, size, is_certified):
                    self.oracles.update(names)
                    self.max_vertices = max(self.max_vertices, size)
                    self.certified += is_certified
        for branch in {seen.branch for seen in observations if isinstance(seen, Seen)}:
            self.seen[branch] += 1
        for key, fault in faults.items():
            if self.faults[key] < self.keep:
                found = case.with_params(fault.params)
                self.failures.append(Failure(found, replace(fault, params={}), self.cases))
            self.faults[key] += 1

    def _needed(self, constant: Constant) -> None:
        key = constant.name, constant.stated
        self.constants[key] = max(constant, self.constants.get(key, constant))

    def _measured(self, name: str, value: Fraction, case: Case) -> None:
        if name not in self.largest or value > self.largest[name][0]:
            self.largest[name] = value, case

    def add(self, later: Tally, times: int = 1) -> None:
        """Each of its cases may stand for so many that the property cannot tell apart."""

        def scaled(counts: Counter[Any]) -> dict[Any, int]:
            return {key: count * times for key, count in counts.items()}

        self.keep = later.keep
        kept = Counter(failure.fault.key for failure in self.failures)
        for failure in later.failures:
            if kept[failure.fault.key] < self.keep:
                kept[failure.fault.key] += 1
                self.failures.append(failure._replace(place=self.cases + failure.place))
        for stage, sizes in later.sizes.items():
            self.sizes.setdefault(stage, Counter()).update(scaled(sizes))
        self.skipped += times * later.skipped
        self.undecided += times * later.undecided
        self.undefined += times * later.undefined
        if len(self.different) < FEWEST_CASES:
            self.different |= later.different
        self.why_undecided = self.why_undecided or later.why_undecided
        self.left_out.update(scaled(later.left_out))
        self.why_left_out = self.why_left_out or later.why_left_out
        self.seen.update(scaled(later.seen))
        self.faults.update(scaled(later.faults))
        self.witnesses = later.witnesses | self.witnesses
        self.curves = later.curves | self.curves
        for name, (value, case) in later.largest.items():
            self._measured(name, value, case)
        for constant in later.constants.values():
            self._needed(constant)
        self.oracles.update(later.oracles)
        self.max_vertices = max(self.max_vertices, later.max_vertices)
        self.certified += later.certified
        for search, seconds in later.seconds.items():
            self.seconds.setdefault(search, []).extend(seconds)

    def to_json(self) -> Json:
        names = _STORED_AS_THEY_ARE + (("left_out", "why_left_out") if self.left_out else ())
        return {name: getattr(self, name) for name in names} | {
            "witnesses": {name: case.to_json() for name, case in self.witnesses.items()},
            "largest": {name: [str(v), case.to_json()] for name, (v, case) in self.largest.items()},
            "failures": [[f.case.to_json(), asdict(f.fault), f.place] for f in self.failures],
        }

    @classmethod
    def from_json(cls, record: Json) -> Tally:
        tally = cls(**record)
        tally.sizes = {
            stage: Counter({int(n): count for n, count in sizes.items()})
            for stage, sizes in record["sizes"].items()
        }
        tally.seen, tally.faults = Counter(record["seen"]), Counter(record["faults"])
        tally.left_out = Counter(tally.left_out)
        tally.witnesses = {name: Case.from_json(c) for name, c in record["witnesses"].items()}
        tally.largest = {
            name: (Fraction(v), Case.from_json(c)) for name, (v, c) in record["largest"].items()
        }
        tally.failures = [
            Failure(Case.from_json(case), Fault(**fault), place)
            for case, fault, place in record["failures"]
        ]
        return tally
