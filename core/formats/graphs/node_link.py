"""Node-link JSON, as networkx and d3 have it: a list of nodes, and links between them."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from pardom.core.formats.graphs.edges import as_pairs, simple_graph
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.json_text import line_of, parsed
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import are_integers, names_from, written_labels
from pardom.core.formats.values.numerals import as_number
from pardom.core.model.graph import Graph

_OPENING = re.compile(r'\s*+\{\s*+"(?:[^"\\]|\\.)*+"\s*+:')
_ID_KEYS = ("id", "key", "name", "label")
_EXPECTED = 'expected an object with the lists "nodes" and "links" or "edges"'


def recognises(source: Source) -> bool:
    return _OPENING.match(source.head) is not None


def read(source: Source) -> Iterator[Graph]:
    data = parsed(source.text, as_number)
    keys = [key for key in ("links", "edges") if isinstance(data, dict) and key in data]
    if not keys or not all(isinstance(data.get(key), list) for key in ("nodes", *keys)):
        raise BadLine.at(line_of(source.text), _EXPECTED)
    if len(keys) == 2 and data["links"] and data["edges"] and data["links"] != data["edges"]:
        raise BadLine.at(line_of(source.text, "edges"), 'both "links" and "edges": keep one')
    key = max(keys, key=lambda key: len(data[key]))
    id_key, ids = _ids(source, data["nodes"])
    ends = _ends(source, key, data[key], id_key)
    pairs = as_pairs(_vertices(source, data, key, ids, ends))
    if data.get("directed") is True:
        source.has_arcs()
    for place, link in enumerate(data[key]):
        if "weight" in link or "value" in link:
            source.weigh_edge(place, link.get("weight", link.get("value")))
    for vertex, node in enumerate(data["nodes"]):
        for attribute, value in node.items() if isinstance(node, dict) else ():
            if attribute != id_key or not ids:
                source.data.set(attribute, vertex, value)
    words = list(map(str, ids))
    if len(set(words)) < len(words):  # 1 beside "1"
        words = [json.dumps(each, ensure_ascii=False) for each in ids]
    yield simple_graph(source, len(words) or len(data["nodes"]), pairs, names_from(words, source))


def _as_id(value: Any) -> int | str | None:
    """networkx saves a tuple as a list, and pandas 1 as 1.0."""
    if isinstance(value, int | str) and not isinstance(value, bool):
        return value
    if isinstance(value, float) and np.isfinite(value):
        return int(value) if value.is_integer() else repr(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list) else None


def _ids(source: Source, nodes: list[Any]) -> tuple[str, list[int | str]]:
    """The key that identifies the nodes, and its values. There are none if only positions do."""
    objects = [node for node in nodes if isinstance(node, dict)]
    key = next((key for key in _ID_KEYS if any(key in node for node in objects)), "id")
    ids: dict[int | str, None] = {}
    for place, node in enumerate(nodes):
        value = _as_id(node.get(key) if isinstance(node, dict) else node)
        if value is not None and value not in ids:
            ids[value] = None
        elif len(objects) == len(nodes) and (key != "id" or not any(key in x for x in objects)):
            return key, []
        else:
            cause = (
                "a node has no id" if value is None else f"the id {shown(str(value))} is repeated"
            )
            raise BadLine.at(line_of(source.text, "nodes", place), cause)
    return key, list(ids)


def _ends(source: Source, key: str, links: list[Any], id_key: str) -> list[int | str]:
    ends = []
    for place, link in enumerate(links):
        for side in ("source", "target"):
            end = link.get(side) if isinstance(link, dict) else None
            # Once it has run, d3 has put the nodes themselves in the links.
            value = _as_id(end.get(id_key) if isinstance(end, dict) else end)
            if value is None:
                cause = "a link needs a source and a target"
                raise BadLine.at(line_of(source.text, key, place), cause)
            ends.append(value)
    return ends


def _vertices(
    source: Source, data: dict[str, Any], key: str, ids: list[int | str], ends: list[int | str]
) -> list[int]:
    """A link names its nodes by id or, in older d3 and networkx, by position from 0."""
    n = len(data["nodes"])
    index: dict[int | str, int] = {str(each): v for v, each in enumerate(ids)}
    index.update(zip(ids, range(n), strict=False))
    by_id = [index[end] if end in index else index.get(str(end), -1) for end in ends]
    by_place = [end if isinstance(end, int) and 0 <= end < n else -1 for end in ends]
    if -1 in by_id and -1 in by_place:
        at = max(by_id.index(-1), by_place.index(-1))
        cause = f"no node has the id or position {shown(str(ends[at]))}"
        raise BadLine.at(line_of(source.text, key, at // 2), cause)
    if -1 in by_id:
        if any(isinstance(each, int) for each in ids):
            source.remark("links were read by position from 0, as not all of them fit an id")
        return by_place
    if -1 in by_place or by_id == by_place or _edge_set(by_id) == _edge_set(by_place):
        return by_id
    # The two graphs differ only in their names. These two habits settle which is meant.
    if ("multigraph" in data and all(end in index for end in ends)) or ids == [*range(1, n + 1)]:
        if key == "links" or "multigraph" not in data:
            source.remark("links were read by id, not by position from 0")
        return by_id
    at = next(i for i, (u, v) in enumerate(zip(by_id, by_place, strict=True)) if u != v)
    cause = f"{ends[at]} may be an id or a position from 0: write the links' ends as quoted ids"
    raise BadLine.at(line_of(source.text, key, at // 2), cause)


def _edge_set(ends: list[int]) -> set[frozenset[int]]:
    return set(map(frozenset, zip(ends[::2], ends[1::2], strict=True)))


def dump(graph: Graph) -> str:
    labels = written_labels(graph, str.isprintable)
    ids = labels if are_integers(labels) else [json.dumps(x, ensure_ascii=False) for x in labels]
    nodes = ",".join(f'\n  {{"id": {each}}}' for each in ids)
    links = ",".join(
        f'\n  {{"source": {ids[u]}, "target": {ids[v]}}}' for u, v in graph.sorted_edges()
    )
    kind = '"directed": false, "multigraph": false, "graph": {}'
    return f'{{{kind},\n"nodes": [{nodes}\n],\n"edges": [{links}\n]}}\n'


FORMAT = Format("json", ("json",), recognises, read, dump, Holds.GRAPH, has_banner=True)
