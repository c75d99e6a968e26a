"""JSON within the limits, and the line on which a value of it stands."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from pardom.core.formats.text.faults import MAX_NESTING, BadLine, shown
from pardom.core.model.limits import MAX_DIGITS

_STRING = r'"(?:[^"\\]++|\\.?)*+"?'
_BRACKET = re.compile(rf'(?:[^"\[\]{{}}]++|{_STRING})*+([\[\]{{}}]|\Z)', re.DOTALL)
_UP_TO_LONG_NUMBER = re.compile(
    rf'(?:[^"0-9]++|{_STRING}|[0-9]{{1,{MAX_DIGITS}}}+(?![0-9]))*+', re.DOTALL
)
_GAP = re.compile(r"[\s,:]*+")
_SURROGATE = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]|(\\u[dD][89a-fA-F])|\\.")


class _RepeatedKey(Exception):
    pass


def parsed(text: str, parse_float: Callable[[str], Any] = float) -> Any:
    """Stricter than `json.loads`, which keeps the last of two equal keys."""
    _require_limits(text)
    try:
        return json.loads(text, object_pairs_hook=_object, parse_float=parse_float)
    except json.JSONDecodeError as error:
        raise BadLine.at(error.lineno, f"the JSON is malformed: {error.msg}") from None
    except _RepeatedKey as error:
        key = error.args[0]
        raise _fault(text, _first_repeat(text), f"the key {shown(key)} is repeated") from None


def line_of(text: str, *path: str | int) -> int:
    """Where the value at these keys and positions starts, in a text that `parsed` took."""
    at = len(text) - len(text.lstrip())
    for step in path:
        at = next(start for key, start in _members(text, at) if key == step)
    return text.count("\n", 0, at) + 1


def _members(text: str, start: int) -> Iterator[tuple[str | int, int]]:
    """The key or position of each member of the object or list at `start`, and its offset."""
    decode = json.JSONDecoder().raw_decode
    at, place = _after_gap(text, start + 1), 0
    while text[at] not in "]}":
        key, at = decode(text, at) if text[start] == "{" else (place, at)
        yield key, (at := _after_gap(text, at))
        at, place = _after_gap(text, decode(text, at)[1]), place + 1


def _after_gap(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    return gap.end() if gap else at


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise _RepeatedKey(Counter(key for key, _ in pairs).most_common(1)[0][0])
    return members


def _first_repeat(text: str) -> int:
    """Where the first object to close with a repeated key starts."""
    unclosed = []
    for bracket in _BRACKET.finditer(text):
        if bracket[1] in ("[", "{"):
            unclosed.append(bracket.start(1))
        else:
            start = unclosed.pop()
            keys = [key for key, _ in _members(text, start)]
            if len(set(keys)) < len(keys):
                break
    return start


def _require_limits(text: str) -> None:
    depth = 0
    for bracket in _BRACKET.finditer(text):
        depth += 1 if bracket[1] in ("[", "{") else -1
        if depth > MAX_NESTING:
            raise _fault(text, bracket.start(1), f"nesting is beyond the limit of {MAX_NESTING}")
    if (short := _UP_TO_LONG_NUMBER.match(text)) and short.end() < len(text):
        raise _fault(text, short.end(), f"a number is beyond the limit of {MAX_DIGITS:,} digits")
    for escape in _SURROGATE.finditer(text):
        if escape[1]:  # no name with it could be printed
            raise _fault(text, escape.start(), "an escape stands for half of a character")


def _fault(text: str, offset: int, cause: str) -> BadLine:
    return BadLine.at(text.count("\n", 0, offset) + 1, cause)
