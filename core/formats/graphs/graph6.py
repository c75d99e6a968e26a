"""nauty's graph6 and sparse6: one graph a line, six bits a character.

networkx has readers, but they accept invalid strings and build a graph of any announced size.
"""

import re
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import InputError
from pardom.core.formats.record import Listing
from pardom.core.formats.text.faults import at_line
from pardom.core.formats.text.source import MAX_LINE_BYTES, Location, Source, opened
from pardom.core.model.exact import Ints, whole
from pardom.core.model.graph import Graph
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES, require_within

Bits: TypeAlias = NDArray[np.uint8]

_BIAS = 63
_ALPHABET = bytes(range(_BIAS, _BIAS + 64))
_HEADER = re.compile(rb">>(?:graph|sparse)6<<")
_MOST_BLOCK_BYTES = 16 << 20


def encode(graph: Graph) -> str:
    """The graph6 line, without its newline."""
    pair_count = graph.n * (graph.n - 1) // 2
    if pair_count > 6 * MAX_LINE_BYTES:
        raise InputError(f"{graph.n:,} vertices are too many for graph6: use sparse6")
    low, high = np.sort(graph.edges, axis=1).T
    characters, bits = np.divmod(high * (high - 1) // 2 + low, 6)
    sixes = np.zeros(-(-pair_count // 6), dtype=np.uint8)
    np.bitwise_or.at(sixes, characters, (32 >> bits).astype(np.uint8))
    return _order_text(graph.n) + (sixes + _BIAS).tobytes().decode()


def decode(line: bytes) -> Graph:
    """The graph of a graph6 or sparse6 line, without any loops. Its names are 0 … n − 1."""
    n, pairs = _listed_pairs(line.rstrip(b"\r\n"))
    return Graph.simple(n, pairs, range(n))


def blocks(source: Location, lines_per_block: int) -> Iterator[tuple[int, bytes]]:
    """Runs of at most that many lines, each with its first line's number, in bounded memory.

    Every line ends in \\n, and none is blank or has a header. They are not yet validated.
    """
    whole(lines_per_block, "the number of lines in a block", least=1)
    with opened(source) as file:
        yield from _blocks(file.stream(), lines_per_block)


def read(source: Source) -> Iterator[Listing]:
    number = 0
    for first, block in _blocks(source.stream(), 1024):
        for number, line in enumerate(block[:-1].split(b"\n"), first):
            with at_line(number):
                n, pairs = _listed_pairs(line)
            yield Listing(n, pairs, range(n))
    if not number:
        raise InputError("the file holds no graph")


def _order_text(n: int) -> str:
    mark, length = ("", 1) if n < 63 else ("~", 3) if n < 63 << 12 else ("~~", 6)
    return mark + "".join(chr(_BIAS + (n >> 6 * i & 63)) for i in reversed(range(length)))


def _listed_pairs(line: bytes) -> tuple[int, Ints]:
    if line.startswith((b"&", b";", b">>digraph6<<")):
        raise InputError("digraph6 and incremental sparse6 are not read: convert to graph6")
    data = line.removeprefix(b":")
    if strange := data.translate(None, _ALPHABET):
        raise InputError(f"{chr(strange[0])!a} cannot occur in graph6 or sparse6")
    start, end = (2, 8) if data.startswith(b"~~") else (1, 4) if data.startswith(b"~") else (0, 1)
    if len(data) < end:
        raise InputError("the line ends within its number of vertices")
    n = sum((byte - _BIAS) << 6 * i for i, byte in enumerate(reversed(data[start:end])))
    require_within(n, MAX_VERTICES, "vertices")
    return n, (_sparse_pairs if line.startswith(b":") else _dense_pairs)(n, data[end:])


def _bits(body: bytes) -> Bits:
    sixes = np.frombuffer(body, dtype=np.uint8) - np.uint8(_BIAS)
    return np.unpackbits(sixes).reshape(-1, 8)[:, 2:].ravel()


def _dense_pairs(n: int, body: bytes) -> Ints:
    pair_count = n * (n - 1) // 2
    if len(body) != (needed := -(-pair_count // 6)):
        raise InputError(
            f"graph6 of {n:,} vertices has {needed:,} characters of edges, not {len(body):,}"
        )
    bits = _bits(body)
    require_within(int(np.count_nonzero(bits)), MAX_EDGES, "edges")
    places = np.flatnonzero(bits)
    if len(places) and places[-1] >= pair_count:
        raise InputError("the padding at the end of this graph6 line is not zero")
    column_starts = np.arange(-1, n - 1) * np.arange(n) // 2
    high = np.searchsorted(column_starts, places, side="right") - 1
    return np.column_stack((places - column_starts[high], high))


def _sparse_pairs(n: int, body: bytes) -> Ints:
    """An item (b, x) adds b to the current vertex v. Then x > v moves v, or xv is an edge."""
    width = 1 + max(n - 1, 0).bit_length()
    count = 6 * len(body) // width
    require_within(count, MAX_EDGES, "edges")
    items = _bits(body)[: count * width].reshape(count, width)
    steps = np.cumsum(items[:, 0], dtype=np.int64)
    others = np.zeros(count, dtype=np.int64)
    for bit in items.T[1:]:
        others = 2 * others + bit
    jumped = np.maximum.accumulate(np.concatenate(([0], others - steps)))
    current = steps + jumped[1:]
    used = int(np.searchsorted(current, n))
    # What is left is padding. nauty takes any number of ones for that.
    spare = _bits(body)[used * width :]
    if len(spare) >= 6 and not spare.all():
        raise InputError(f"this sparse6 line is cut short, or goes beyond its {n:,} vertices")
    is_edge = jumped[1:] == jumped[:-1]
    pairs: Ints = np.column_stack((others, current))[:used][is_edge[:used]]
    return pairs


def _blocks(chunks: Iterable[bytes], size: int) -> Iterator[tuple[int, bytes]]:
    number = 1
    for block in _cut(chunks, size):
        if any(byte in block for byte in b"> \t"):
            block = b"\n".join(map(bytes.strip, _HEADER.sub(b"", block).split(b"\n")))
        # Blank lines split a block, so that counting from its first line stays right.
        has_blanks = block.startswith(b"\n") or b"\n\n" in block
        for run in re.findall(rb"\n+|(?:[^\n]+\n)++", block) if has_blanks else [block]:
            if not run.startswith(b"\n"):
                yield number, run
            number += run.count(b"\n")


def _cut(chunks: Iterable[bytes], size: int) -> Iterator[bytes]:
    """The same lines, `size` at a time, or fewer where they are very long."""
    held, held_lines = bytearray(), 0
    for chunk in chunks:
        ends = np.flatnonzero(np.frombuffer(chunk, dtype=np.uint8) == ord("\n")) + 1
        start = 0
        for end in ends[size - held_lines - 1 :: size].tolist():
            yield bytes(held) + chunk[start:end]
            held.clear()
            start = end
        held += chunk[start:]
        held_lines = (held_lines + len(ends)) % size
        if len(held) > _MOST_BLOCK_BYTES:
            yield bytes(held)
            held, held_lines = bytearray(), 0
    if held:
        yield bytes(held)
