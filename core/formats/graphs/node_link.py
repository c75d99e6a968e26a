"""Node-link JSON, as networkx and d3 have it. networkx would add a node for each mistyped end."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from pardom.core.errors import InputError
from pardom.core.formats.graphs.declared import by_attribute
from pardom.core.formats.record import Listing, as_pairs
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.names import names_from
from pardom.core.formats.text.numerals import as_number
from pardom.core.formats.text.source import Source

_ID_KEYS = ("id", "key", "name", "label")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {shown(key)} is repeated in one object")
    return members


def parsed(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=as_number)
    except json.JSONDecodeError as error:
        raise BadLine.at(error.lineno, f"the JSON is malformed: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON's nesting is beyond the limit") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has too many digits") from None


def read(source: Source) -> Iterator[Listing]:
    data = parsed(source.text)
    lists = [data[key] for key in ("links", "edges") if isinstance(data, dict) and key in data]
    if not lists or not all(isinstance(each, list) for each in (data.get("nodes"), *lists)):
        raise InputError('expected an object with the lists "nodes" and "links" or "edges"')
    if all(lists) and lists[0] != lists[-1]:
        raise InputError('there are both "links" and "edges": keep one')
    nodes, links = data["nodes"], max(lists, key=len)
    id_key, ids = _ids(nodes)
    ends = []
    for number, link in enumerate(links, 1):
        for side in ("source", "target"):
            # Once it has run, d3 has put the nodes themselves in the links.
            if (end := _id_of(link.get(side), id_key) if isinstance(link, dict) else None) is None:
                raise InputError(f"link {number} needs a source and a target")
            ends.append(end)
    words = list(map(str, ids))
    if len(set(words)) < len(words):  # 1 beside "1"
        words = [json.dumps(each, ensure_ascii=False) for each in ids]
    if re.search("[\ud800-\udfff]", "".join(words)):
        raise InputError("an escape in an id stands for half of a character")
    attributes = by_attribute([node if isinstance(node, dict) else {} for node in nodes])
    if ids:
        attributes.pop(id_key, None)
    weights = (link.get("weight", link.get("value")) for link in links)
    yield Listing(
        len(nodes),
        as_pairs(_vertices(source, data, ids, ends)),
        names_from(words),
        data.get("directed") is True,
        {place: weight for place, weight in enumerate(weights) if weight is not None},
        attributes,
    )


def _id_of(node: Any, key: str) -> int | str | None:
    """networkx saves a tuple as a list, and pandas 1 as 1.0."""
    value = node.get(key) if isinstance(node, dict) else node
    if isinstance(value, int | str) and not isinstance(value, bool):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return int(value) if value.is_integer() else repr(value)
    return json.dumps(value, ensure_ascii=False, default=str) if isinstance(value, list) else None


def _ids(nodes: list[Any]) -> tuple[str, list[int | str]]:
    """Return the key that identifies the nodes, and its values: none, if only positions do."""
    objects = [node for node in nodes if isinstance(node, dict)]
    key = next((key for key in _ID_KEYS if any(key in node for node in objects)), "")
    ids: dict[int | str, None] = {}
    for number, value in enumerate((_id_of(node, key) for node in nodes), 1):
        if value is not None and value not in ids:
            ids[value] = None
        elif len(objects) == len(nodes) and key != "id":
            return key, []
        else:
            raise InputError(f"the id of node {number} is missing or repeated")
    return key, list(ids)


def _vertices(
    source: Source, data: dict[str, Any], ids: list[int | str], ends: list[int | str]
) -> list[int]:
    """A link names its nodes by id or, in older d3 and networkx, by position from 0."""
    n = len(data["nodes"])
    index: dict[int | str, int] = {str(each): v for v, each in enumerate(ids)}
    index.update(zip(ids, range(n), strict=False))
    by_id = [index.get(end, index.get(str(end), -1)) for end in ends]
    by_place = [end if isinstance(end, int) and 0 <= end < n else -1 for end in ends]
    if -1 in by_id and -1 in by_place:
        at = max(by_id.index(-1), by_place.index(-1))
        raise InputError(f"in link {at // 2 + 1}, no node has the id {shown(str(ends[at]))}")
    if -1 in by_id:
        if any(isinstance(each, int) for each in ids):
            stray = ends[by_id.index(-1)]
            source.doubt(None, f"no node has the id {stray}, so the ends may be positions from 0")
        return by_place
    if -1 in by_place or by_id == by_place:
        return by_id
    # The two graphs differ only in their names. These two habits settle which is meant.
    if "multigraph" not in data or "links" in data:
        if "multigraph" not in data and ids != [*range(1, n + 1)]:
            raise InputError("an end may be an id or a position from 0: write it as a quoted id")
        source.remark("links were read by id, not by position from 0")
    return by_id
