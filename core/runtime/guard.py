"""The one guard around users' functions, which may raise, hang or change their input."""

from __future__ import annotations

import copy
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

import numpy as np

from pardom.core.errors import OutOfTime
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline

# Seconds for one call, unless the user says otherwise.
USUAL_TIMEOUT = 10


class Misbehaved(Exception):
    """A user's function or command gave no usable answer.

    `variety` tells apart faults of one kind, and `details` are texts to show with the finding.
    """

    def __init__(
        self,
        kind: Literal["crash", "timeout", "malformed"],
        message: str,
        variety: str = "",
        **details: str,
    ) -> None:
        super().__init__(message)
        self.kind, self.message, self.variety = kind, message, variety
        self.details = {name: text for name, text in details.items() if text}

    def __reduce__(self) -> tuple[Any, ...]:
        return Misbehaved, (self.kind, self.message, self.variety), {"details": self.details}


@dataclass(frozen=True)
class Guarded:
    """A user's function, which messages call `who`. Calling it raises only `Misbehaved`.

    An iterator that it returns is read inside the guard too, up to `most_items`.
    """

    function: Callable[..., Any]
    who: str
    seconds: float | None = None
    may_change_input: bool = True
    most_items: int | None = None

    @classmethod
    def in_role(cls, role: str, function: Callable[..., Any], **options: Any) -> Guarded:
        """Named by the argument as which it was given, and by its own name if that says more."""
        name = getattr(function, "__name__", "<lambda>")
        who = role if name in (role, "<lambda>") else f"{role}, the function {name},"
        return cls(function, who, **options)

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        before = [] if self.may_change_input else list(map(snapshot, arguments))
        if self.seconds is None:
            returned = self._run(arguments, keywords)
        else:
            try:
                with alarm(Deadline.after(self.seconds)):
                    returned = self._run(arguments, keywords)
            except OutOfTime:
                raise self.timed_out() from None
        for old, argument in zip(before, arguments, strict=False):
            # An object that cannot be compared with its own copy cannot be watched.
            if differ(old, snapshot(argument)) and not differ(old, copy.deepcopy(old)):
                raise self.malformed("changed its input: work on a copy")
        return returned

    def _run(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        try:
            returned = self.function(*arguments, **keywords)
            if self.most_items is not None and isinstance(returned, Iterator):
                return list(islice(returned, self.most_items))
        except (Exception, SystemExit) as error:
            raise self._crash(error) from error
        return returned

    def _crash(self, error: BaseException) -> Misbehaved:
        frames = traceback.extract_tb(error.__traceback__)
        line = f" at line {frames[1].lineno}" if len(frames) > 1 else ""
        variety = f"{self.who} {type(error).__name__} {frames[-1].filename}:{frames[-1].lineno}"
        trace = "".join(traceback.format_exception(error, limit=-min(3, len(frames) - 1)))
        return Misbehaved("crash", f"{self.who} raised {error!r:.200}{line}", variety, stderr=trace)

    def timed_out(self) -> Misbehaved:
        return Misbehaved("timeout", f"{self.who} did not return in {self.seconds:g} s", self.who)

    def malformed(self, what_it_did: str) -> Misbehaved:
        return Misbehaved("malformed", f"{self.who} {what_it_did}", self.who)

    def truth(self, /, *arguments: Any, **keywords: Any) -> bool:
        """Call a function that must return True or False."""
        returned = self(*arguments, **keywords)
        if not isinstance(returned, bool | np.bool_):
            raise self.malformed(f"returned {returned!r:.80}, not True or False")
        return bool(returned)


def snapshot(value: Any) -> Any:
    """Something that is equal for equal values, and does not change when the value does."""
    if hasattr(value, "_adj"):  # a networkx graph, whose own == compares identities
        return repr((value._node, value._adj, value.graph, value.is_directed()))
    return copy.copy(value) if isinstance(value, set) else copy.deepcopy(value)


def differ(a: Any, b: Any) -> bool:
    try:
        return bool(a != b)
    except ValueError:  # arrays
        return repr(a) != repr(b)
