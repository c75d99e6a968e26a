"""What `check`, `judge`, `hunt` and `replay` return. Their attributes are the keys of `--json`."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, fields, is_dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

from pardom.core.model.exact import spelled
from pardom.core.model.serialisation import Json
from pardom.core.prose import Prose
from pardom.core.text import counted
from pardom.verify.engine.cases import Case, Constant
from pardom.verify.engine.exhibits import Exhibit
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.tally import Tally

Verdict: TypeAlias = Literal["proved", "holds", "repaired", "refuted", "undecided"]
_ONLY_IN_REPORTS = {"is_json": False}


def in_part(about: str) -> str:
    """Rename a stage that was not exhausted, which must not say "every" or "all"."""
    about = re.sub(r"^every (.+?)(?=,| with | of |$)", r"\1s", about)
    return re.sub(r"^all on", "some on", about).replace("a witness for every", "a witness for a")


@dataclass(frozen=True)
class Evidence:
    """One stage of a run: `cases` of them were decided, with n from `min_n` to `max_n`.

    Another `left_out` met the hypothesis, and could not be decided.
    """

    about: str
    exhaustive: bool
    cases: int
    min_n: int
    max_n: int
    left_out: int = 0

    @classmethod
    def of(cls, tally: Tally, exhausted: Iterable[str]) -> list[Evidence]:
        """`exhausted` are the stages that list all of their kind, and were run to the end."""
        whole = set() if tally.undecided else set(exhausted) - tally.left_out.keys()
        evidence = []
        for stage in dict.fromkeys([*tally.sizes, *tally.left_out]):
            sizes, is_whole = tally.sizes.get(stage, Counter()), stage in whole
            smallest, largest = min(sizes, default=0), max(sizes, default=0)
            about = stage if is_whole else in_part(stage)
            evidence.append(
                cls(about, is_whole, sizes.total(), smallest, largest, tally.left_out[stage])
            )
        return evidence


def _plain(value: Any) -> Any:
    if hasattr(value, "to_json"):
        return value.to_json()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else float(value)
    return str(value) if isinstance(value, Path) else value


def _keys_of(record: Any) -> Json:
    names = [each.name for each in fields(record) if each.metadata.get("is_json", True)]
    return {name: _plain(getattr(record, name)) for name in names}


class Theorem(NamedTuple):
    """A claim that the checker has found proved for a `scope`, such as "all trees".

    `argument` tells a reader why the table is a proof, and `rules` are the user's that it rests on.
    """

    certificate: Json
    scope: str
    argument: str
    rules: Sequence[str]


@dataclass(frozen=True)
class Presentation:
    """A claim for a reader who does not know pardom.

    `tried` ends the words "It held on", if the evidence does not say it as well. `steps` work
    through the first finding. `exhibits` are drawn with the statement.
    """

    title: str = ""
    statement: Prose = ()
    notes: Sequence[Prose] = ()
    notation: Sequence[Prose] = ()
    tried: str = ""
    steps: Sequence[Prose] = ()
    exhibits: Sequence[Exhibit] = ()
    # Graphs that were claimed to exist, each after what is true of it.
    witnesses: Sequence[tuple[Prose, Finding]] = ()
    # Whether those graphs are all that is claimed.
    is_an_existence: bool = False


@dataclass(frozen=True)
class Account:
    """An erratum for such a reader: what is printed, a worked counterexample, and the repair."""

    title: str
    printed: Prose
    exhibit: Exhibit
    steps: Sequence[Prose]
    repair: Prose


@dataclass(frozen=True)
class Checked:
    """What `check` says of a claim, besides its verdict.

    `branches` and `oracles` count the cases that took each branch or asked each oracle.
    """

    id: str
    statement: str
    branches: dict[str, int]
    oracles: dict[str, int]
    max_vertices: int
    certified: int
    largest: dict[str, Fraction]
    witnesses: dict[str, Case]
    ruled_out: list[Json]
    curves: dict[str, list[tuple[int, int, int]]]
    notes: list[str]
    cannot_show: str
    proved: list[str]
    constants: list[Constant]
    presentation: Presentation = field(metadata=_ONLY_IN_REPORTS)


@dataclass(frozen=True)
class Judged:
    """`failures` counts the failing cases, of which the findings have one for each distinct fault.

    `worst_ratio` is None when no answer was valid, or one dominated nothing. `skipped` counts
    the cases that did not meet the condition, and `only_values` the answers with no witness.
    """

    problem: str
    family: str
    ratio: Fraction | str | None
    worst_ratio: Fraction | None
    failures: int
    is_on_graphs: bool = field(metadata=_ONLY_IN_REPORTS)
    solver: str = field(metadata=_ONLY_IN_REPORTS)
    skipped: int = field(metadata=_ONLY_IN_REPORTS)
    only_values: int = field(metadata=_ONLY_IN_REPORTS)


@dataclass(frozen=True)
class Hunted:
    """Of the cases that met the condition, `tight` met the conjecture with equality."""

    conjecture: str
    where: str | None
    counterexamples: int
    covered: str
    tight: int
    tight_example: Case | None
    journal: Path | None
    is_plain: bool = field(metadata=_ONLY_IN_REPORTS)
    # The name of its own page. `hunt.html` is a copy of the latest.
    page: str = field(metadata=_ONLY_IN_REPORTS)
    # Whether a table has shown that no counterexample is smaller.
    is_smallest: bool = field(default=False, metadata=_ONLY_IN_REPORTS)
    # Of an inequality that no case broke: the smallest gap between its sides.
    least_slack: Fraction | None = None


@dataclass(frozen=True)
class Extreme(Hunted):
    """What `--maximise` and `--minimise` add to the keys of a hunt."""

    best: Any = None
    graph6: str | None = None


TIGHT_GRAPHS = 3  # how many a proposal shows


@dataclass(frozen=True)
class Proposal:
    """`tight` has graphs that give equality. A formula has its `graph` and `exceptions`."""

    statement: str
    where: str | None
    proved: bool
    tight: list[str]
    graph: str | None = None
    exceptions: list[Json] = field(default_factory=list)

    def __str__(self) -> str:
        said = f"{'proved' if self.proved else 'conjectured'}: {self.statement}\n  "
        if not self.graph:
            return f"{said}equality on: {' '.join(self.tight)}"
        values = (
            f"{'undefined' if value is None else value} at {letter} = {t}"
            for (letter, t), (_, value) in map(dict.items, self.exceptions)
        )
        return f"{said}on {self.graph}" + ", except: " * bool(self.exceptions) + ", ".join(values)


@dataclass(frozen=True)
class Proposals:
    """What `propose` found. The `points` are the `quantities` of the graphs that it tried."""

    proposals: list[Proposal]
    quantities: Sequence[str] = ()
    points: Sequence[Sequence[Any]] = field(default=(), repr=False)

    def __bool__(self) -> bool:
        return bool(self.proposals)

    def __str__(self) -> str:
        return "\n".join(map(str, self.proposals)) or "no linear bound survived"

    def to_json(self) -> Json:
        return {"proposals": list(map(asdict, self.proposals))}


@dataclass(frozen=True)
class Proving(Hunted):
    """What `prove` adds to the keys of a hunt."""

    statement: str = ""
    graph: str | None = None
    certificate: Json | None = None


@dataclass(frozen=True, repr=False)
class _Conclusion:
    verdict: Verdict
    cases: int
    findings: list[Finding]

    def __repr__(self) -> str:
        counts = f"{counted(self.cases, 'case')}, {counted(len(self.findings), 'finding')}"
        name = getattr(self, "id", type(self).__name__)
        return f"<{name}: {self.verdict}, {counts}>"

    def __bool__(self) -> bool:
        """So that `assert pardom.judge(...)` cannot pass by accident."""
        return self.verdict in ("proved", "holds", "repaired")


@dataclass(frozen=True, repr=False)
class Result(_Conclusion):
    """The result of one claim, of any kind.

    `doubts` say why the verdict is `undecided`, and `command` repeats the run. The `summary` has
    the further keys of the command that was run, and those are attributes of the result too.
    `proof` is the certificate, if the claim was proved. If that was tried in vain, `no_proof`
    says why.
    """

    evidence: list[Evidence]
    doubts: list[str]
    command: str = ""
    proof: Json | None = None
    no_proof: str | None = None
    theorem: Theorem | None = field(default=None, metadata=_ONLY_IN_REPORTS)
    summary: Checked | Judged | Hunted | None = field(default=None, metadata=_ONLY_IN_REPORTS)

    @property
    def standing(self) -> Verdict:
        """Its verdict for a reader, to whom a claim that holds by a proof is "proved"."""
        return "proved" if self.proof else self.verdict

    def __getattr__(self, name: str) -> Any:
        keys = vars(vars(self).get("summary") or self)
        if name not in keys:
            raise AttributeError(f"this result has no attribute {name!r}")
        return keys[name]

    def to_json(self) -> Json:
        return _keys_of(self) | (_keys_of(self.summary) if self.summary else {})


@dataclass(frozen=True)
class Erratum:
    """One fault of a printed text: `where` it is, its `repair`, and the `claims` that it touches.

    `alone` counts those of them that have no other fault.
    """

    where: str
    repair: str
    claims: list[str]
    smallest: Finding
    alone: int
    account: Account


@dataclass(frozen=True, repr=False)
class CheckResult(_Conclusion):
    """`beyond_reach` is what neither cases nor proofs of steps can show of these claims."""

    claims: list[Result]
    budget: str
    seed: int
    certified: int
    versions: dict[str, str]
    title: str = field(metadata=_ONLY_IN_REPORTS)
    errata: list[Erratum] = field(metadata=_ONLY_IN_REPORTS)
    beyond_reach: str | None = field(metadata=_ONLY_IN_REPORTS)
    subtitle: str = field(default="", metadata=_ONLY_IN_REPORTS)
    notation: Sequence[Prose] = field(default=(), metadata=_ONLY_IN_REPORTS)

    def to_json(self) -> Json:
        return _keys_of(self)


def shown(value: object) -> str:
    """A value in a message."""
    return spelled(value) if isinstance(value, Fraction) else str(value)


def as_stored(value: Any) -> int | str:
    """An exact number as JSON can hold it."""
    return int(value) if value == math.floor(value) else str(value)
