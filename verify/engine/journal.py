"""A hunt's journal: a header line, then a line for each shard that is finished or begun."""

from __future__ import annotations

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.model.serialisation import Json, digest, header, require_header
from pardom.core.runtime.files import or_a_warning
from pardom.core.runtime.locks import exclusively
from pardom.verify.engine.tally import Tally

VERSION = 1
_UP_TO = " up to "
_FINISHED = b'{"finished": true}\n'


class Checkpoint(NamedTuple):
    """A shard's tally up to a position in it, or with None up to its end."""

    tally: Tally
    position: int | None


class Journal:
    """Reading stops at the first line that is torn or changed.

    Writing goes on from there, so no case is lost or counted twice. A finished hunt starts afresh.
    """

    def __init__(self, folder: Path, hunt: Json) -> None:
        self.path = folder / f"journal-{digest(hunt)[:12]}.jsonl"
        self._stored: dict[str, Json] = {}
        self._is_full = False
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self.path.touch()
            self._file = self.path.open("r+b")
        except OSError as error:
            raise InputError(f"cannot write {self.path}: {error.strerror}") from None
        try:
            self._open(hunt)
        except BaseException:
            self.close()
            raise

    def _open(self, hunt: Json) -> None:
        if not exclusively(self._file):
            raise InputError(f"the same hunt is already running, with {self.path}")
        self._file.seek(max(0, self.path.stat().st_size - len(_FINISHED)))
        finished = self._file.read() == _FINISHED
        self._file.seek(0)
        if (first := self._next_record()) is not None:
            require_header(first, "journal", VERSION, self.path)
        if first is None or finished:
            self._file.seek(0)
            self._write(header("journal", VERSION) | {"hunt": hunt})
        end = self._file.tell()
        while (record := self._next_record() or {}).get("sha256") == digest(record.get("tally")):
            self._stored[str(record.get("shard")).partition(_UP_TO)[0]] = record
            end = self._file.tell()
        self._file.seek(end)

    def _next_record(self) -> Json | None:
        line = self._file.readline()
        try:
            record = json.loads(line)
        except ValueError:
            return None
        return record if line.endswith(b"\n") and isinstance(record, dict) else None

    def _write(self, record: Json) -> None:
        try:
            self._file.write(json.dumps(record).encode() + b"\n")
            self._file.truncate()
            self._file.flush()
        except OSError as error:
            raise InputError(f"cannot write {self.path}: {error.strerror}") from None

    @property
    def shards(self) -> frozenset[str]:
        """The keys of those that an earlier run has begun."""
        return frozenset(self._stored)

    def recall(self, shard: str) -> Checkpoint | None:
        if (record := self._stored.get(shard)) is None:
            return None
        position = record["shard"].partition(_UP_TO)[2]
        return Checkpoint(Tally.from_json(record["tally"]), int(position) if position else None)

    def append(self, shard: str, tally: Tally, position: int | None = None) -> None:
        record = json.loads(json.dumps(tally.to_json()))
        key = shard if position is None else f"{shard}{_UP_TO}{position}"
        self._add({"shard": key, "tally": record, "sha256": digest(record)})

    def finish(self) -> None:
        self._add(json.loads(_FINISHED))

    def _add(self, record: Json) -> None:
        """On a full disk the hunt goes on, and the journal stays as it was."""
        if not self._is_full:
            with or_a_warning():
                self._is_full = True
                self._write(record)
                self._is_full = False

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()
