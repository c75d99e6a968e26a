"""A solver's answer: a PACE solution, the output of `pardom solve --json`, or a list of names."""

import json
import re
from collections.abc import Container
from fractions import Fraction
from typing import Any

from pardom.core.errors import InputError
from pardom.core.formats.graphs.node_link import parsed
from pardom.core.formats.text.faults import BadLine, integer, shown
from pardom.core.formats.text.source import Location, content_lines, opened
from pardom.core.model.exact import as_meant, exact, whole
from pardom.core.model.graph import Graph, Names

_WORD = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s,]+')


def read_solution(source: Location, graph: Graph) -> list[int]:
    """A set of the graph's vertices, from 0. The file numbers them from 1."""
    with opened(source) as file:
        is_json = file.text.lstrip().startswith("{")
        listed, said = _parse_json(file.text) if is_json else (parse_solution(file.text), {})
        vertices = [whole(v, "a vertex", 1, graph.n) - 1 for v in listed]
        if len(set(vertices)) < len(vertices):
            raise InputError("a vertex is listed twice")
        for key, counted in (("n", graph.n), ("dominated", graph.coverage(vertices))):
            if said.get(key, counted) != counted:
                raise InputError(
                    f"it has {key} = {said[key]}, and the reduced graph gives {counted}: "
                    "solve that graph, with its vertices numbered from 1"
                )
        return vertices


def read_answer(source: Location, names: Names) -> tuple[str, list[int | str]]:
    """How the file was read, and its vertices from 0. A word that names none stays a word."""
    named: dict[str, list[int]] = {}
    for v, name in enumerate(names):
        named.setdefault(str(name), []).append(v)
    with opened(source) as file:
        text, reading = file.text.strip(), "a list of names"
        if text.startswith(("{", "[")) and text.split()[0] not in named:
            listed, said = _json_list(text)
            if said.get("n", len(names)) != len(names):
                raise InputError(f"it has n = {said['n']!r:.20}, and the instance {len(names)}")
            words, reading = list(map(str, listed)), "JSON"
        else:
            words = [word for line in text.splitlines() for word in _words(line.strip(), named)]
            try:
                numbers = parse_solution(file.text)
            except InputError:
                if not words or ("c" in words and "c" not in named):
                    raise
            else:
                if all(0 < v <= len(names) for v in numbers) or set(words[1:]) - named.keys():
                    return "a PACE solution", [
                        v - 1 if 0 < v <= len(names) else str(v) for v in numbers
                    ]
                raise InputError(
                    "it starts with a count, as a PACE solution does, but lists names and not "
                    "places from 1: put the names alone on one line"
                )
        if shared := [word for word in words if len(named.get(word, ())) > 1]:
            raise InputError(f"{shown(shared[0])} names several vertices: give a PACE solution")
        return reading, [named[word][0] if word in named else word for word in words]


def _words(line: str, named: Container[str]) -> list[str]:
    words = [parsed(word) if word[0] == '"' else word for word in _WORD.findall(line)]
    if line not in named or words == [line]:
        return words
    if all(word in named for word in words):
        raise InputError(f"{shown(line)} is one name, and also a list of names: use a JSON list")
    return [line]


def parse_solution(text: str) -> list[int]:
    """The vertices of a PACE solution: `c` comments, the size, then one vertex a line."""
    lines = content_lines(text, "c")
    size_line, word = next(lines, (0, ""))
    if not word:
        raise InputError("the solution is empty: it must start with its size")
    size = integer(word, size_line, "the solution's size")
    vertices = [integer(line, number, "a vertex") for number, line in lines]
    if len(vertices) != size:
        cause = f"the size is {size}, but the number of vertices listed is {len(vertices)}"
        raise BadLine.at(size_line, cause)
    return vertices


def parse_value(text: str) -> Fraction | bool:
    """A lone number, or yes or no, among `c` comments."""
    words = [line for _, line in content_lines(text, "c")]
    if len(words) != 1:
        raise InputError(f"the answer must be one value on one line, and has {len(words)} lines")
    truth = {"yes": True, "true": True, "no": False, "false": False}.get(words[0].lower())
    return exact(words[0], "the answer") if truth is None else truth


def parse_labelling(text: str) -> tuple[Fraction, dict[int, str]]:
    """The total cost, and then a line `vertex label` for some vertices, among `c` comments."""
    lines, labels = content_lines(text, "c"), {}
    if not (total := next(lines, (0, ""))[1]):
        raise InputError("the labelling is empty: it must start with its total cost")
    for number, line in lines:
        if len(words := line.split(maxsplit=1)) != 2:
            raise BadLine.at(number, f"{shown(line)} is not a vertex and its label")
        if (vertex := integer(words[0], number, "a vertex")) in labels:
            raise BadLine.at(number, f"vertex {vertex} is listed twice")
        labels[vertex] = words[1]
    return as_meant(total, "the total cost"), labels


def _json_list(text: str) -> tuple[list[Any], dict[str, Any]]:
    if isinstance(record := parsed(text), list):
        return record, {}
    if not isinstance(vertices := record.get("vertices"), list):
        raise InputError("the JSON has no list of 'vertices'")
    return vertices, record


def _parse_json(text: str) -> tuple[list[int], dict[str, object]]:
    vertices, record = _json_list(text)
    for vertex in vertices:
        if type(vertex) is not int:
            raise InputError(f"a vertex must be a whole number, not {shown(json.dumps(vertex))}")
    return vertices, record
