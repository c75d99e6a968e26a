"""Findings, and their two files: the instance as solvers read it, and a versioned JSON record."""

from __future__ import annotations

import json
import re
import shlex
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from pardom.core import formats
from pardom.core.errors import InputError
from pardom.core.formats.graphs import graph6
from pardom.core.model.cover import Cover
from pardom.core.model.graph import Instance
from pardom.core.model.network import Network
from pardom.core.model.pair import Pair
from pardom.core.model.serialisation import Json, Subject, Value, digest, header, load
from pardom.core.runtime.files import or_a_warning, write_whole
from pardom.verify.engine.cases import Case, Params
from pardom.verify.engine.tally import Failure

VERSION = 1
SUFFIX = ".json"


@dataclass(frozen=True, repr=False)
class Finding:
    """A case that fails, and the `source` that says which property it fails.

    It was the `found_at`-th case run, and had `found_n` vertices before it was shrunk.
    """

    kind: str
    message: str
    expected: Any
    actual: Any
    case: Case
    source: Json
    repair: str | None = None
    details: Json = field(default_factory=dict)
    is_minimal: bool = False
    found_at: int = 0
    found_n: int = 0
    path: Path | None = None

    @classmethod
    def of(cls, found: Failure, shrunk: Failure, is_minimal: bool, source: Json) -> Finding:
        fault = shrunk.fault
        return cls(
            kind=fault.kind,
            message=fault.message,
            expected=fault.expected,
            actual=fault.actual,
            case=shrunk.case,
            source=source,
            repair=fault.repair,
            details=fault.details,
            is_minimal=is_minimal,
            found_at=found.place,
            found_n=found.case.n,
        )

    def __repr__(self) -> str:
        return f"<Finding: {self.kind}, n = {self.n}: {self.message}>"

    def to_networkx(self) -> Any:
        """The case as a networkx graph on 0 … n − 1. A file and a message count from 1.

        For a statement about two graphs, it is a tuple of both.
        """
        subject = self.instance
        if isinstance(subject, Pair):
            return tuple(each.to_networkx() for each in subject.factors)
        if isinstance(subject, Network):
            return subject.to_networkx()
        if not isinstance(subject, Instance) or isinstance(subject, Cover):
            raise InputError("this finding's case is not a graph: see its `instance`")
        return subject.graph.to_networkx()

    @property
    def n(self) -> int:
        return self.case.n

    @property
    def instance(self) -> Subject:
        return self.case.subject

    @property
    def params(self) -> Params:
        return self.case.params

    @property
    def oracles(self) -> tuple[str, ...]:
        return self.case.oracles

    @property
    def record(self) -> Path | None:
        return self.path and self.path.with_suffix(SUFFIX)

    @property
    def replay(self) -> str | None:
        return f"pardom replay {shlex.quote(str(self.path))}" if self.path else None

    @cached_property
    def name(self) -> str:
        """Equal faults get equal names, so saving one twice leaves one file."""
        record = self.case.to_json()
        about = {
            key: value
            for key, value in self.source.items()
            if key not in ("settings", "file", "claim_file")
        }
        identity = [self.kind, self.repair, about, record["instance"], record["params"]]
        title = self.source.get("claim") or self.source.get("problem") or self.source["by"]
        return re.sub(r"[^\w-]", "", f"{title:.100}-{self.kind}-n{self.n}-{digest(identity)[:8]}")

    def _record(self) -> Json:
        names = [each.name for each in fields(self) if each.name not in ("case", "path")]
        own = {name: getattr(self, name) for name in names}
        return {"kind": self.kind, "n": self.n} | self.case.to_json() | own

    def to_json(self) -> Json:
        path = self.path and str(self.path)
        record = self.record and str(self.record)
        return self._record() | {"path": path, "record": record, "replay": self.replay}

    def saved(self, folder: Path, as_graph: bool = False) -> Finding:
        """Write both files. The record comes last, so one that exists is complete."""
        subject = self.instance
        if isinstance(subject, Value):
            path, text = folder / f"{self.name}.txt", f"{subject.literal}\n"
        elif isinstance(subject, Pair):
            path = folder / f"{self.name}.g6"
            text = "".join(f"{graph6.encode(each)}\n" for each in subject.factors)
        else:
            if as_graph and isinstance(subject, Instance) and not isinstance(subject, Cover):
                subject = subject.graph
            format_ = formats.natural_format(subject)
            path = folder / f"{self.name}{formats.extension(format_)}"
            text = formats.dumps(subject, format_)
        record = header("finding", VERSION) | self._record()
        with or_a_warning():
            write_whole(path, text)
            write_whole(path.with_suffix(SUFFIX), json.dumps(record, ensure_ascii=False) + "\n")
            return replace(self, path=path)
        return self

    @classmethod
    def load(cls, path: Path) -> Finding:
        """From either of its two files."""
        record_path = path.with_suffix(SUFFIX) if path.name else path
        if path != record_path and path.is_file() and not record_path.exists():
            raise InputError(f"{path} is not a finding: there is no {record_path.name} beside it")
        record = load(record_path, "finding", VERSION)
        try:
            own = {name: record[name] for name in cls.__annotations__.keys() - {"case", "path"}}
            finding = cls(case=Case.from_json(record), path=path, **own)
            if not isinstance(finding.source["by"], str):
                raise TypeError("its source")
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise InputError(f"{record_path} is a damaged finding: {error}") from None
        return finding
