"""A hunt's journal: a header line, then one line for each finished shard, in order."""

from __future__ import annotations

import fcntl
import json
from pathlib import Path

from pardom.core.errors import InputError
from pardom.core.records import Json, digest, header, require_header
from pardom.verify.tally import Tally

VERSION = 1
_FINISHED = b'{"finished": true}\n'


class Journal:
    """Reading stops at the first line that is torn, changed or about another shard.

    Writing goes on from there, so no case is lost or counted twice. A finished hunt starts afresh.
    """

    def __init__(self, folder: Path, hunt: Json) -> None:
        self.path = folder / f"journal-{digest(hunt)[:12]}.jsonl"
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
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"the same hunt is already running, with {self.path}") from None
        self._file.seek(max(0, self.path.stat().st_size - len(_FINISHED)))
        finished = self._file.read() == _FINISHED
        self._file.seek(0)
        if (first := self._next_record()) is not None:
            require_header(first, "journal", VERSION, self.path)
        if first is None or finished:
            self._file.seek(0)
            self._write(header("journal", VERSION) | {"hunt": hunt})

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

    def recall(self, shard: str) -> Tally | None:
        """The next stored tally, if it is this shard's."""
        start, record = self._file.tell(), self._next_record() or {}
        if record.get("shard") == shard and record.get("sha256") == digest(record.get("tally")):
            return Tally.from_json(record["tally"])
        self._file.seek(start)
        return None

    def append(self, shard: str, tally: Tally) -> None:
        record = json.loads(json.dumps(tally.to_json()))
        self._write({"shard": shard, "tally": record, "sha256": digest(record)})

    def finish(self) -> None:
        self._write(json.loads(_FINISHED))

    def close(self) -> None:
        self._file.close()
