"""nauty's sparse6. One file may mix it with graph6, so they share a reader."""

from pardom.core.formats.graphs import graph6
from pardom.core.formats.graphs.graph6 import BIAS, order_text, read
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import warn_of_numbering
from pardom.core.model.graph import Graph


def recognises(source: Source) -> bool:
    return source.first_lines[0].startswith((":", ">>sparse6")) and graph6.recognises(source)


def dump(graph: Graph) -> str:
    warn_of_numbering(graph, first=0)
    width = (graph.n - 1).bit_length()
    step = 1 << width
    items, current = [], 0
    for high, low in sorted((v, u) for u, v in graph.sorted_edges()):
        items += [step | high, low] if high > current + 1 else [(high - current) * step | low]
        current = high
    bits = "".join([f"{item:0{width + 1}b}" for item in items])
    spare = -len(bits) % 6
    # Here padding of ones alone would read as a loop at the last vertex.
    if graph.n == step and current == graph.n - 2 and spare > width:
        bits += "0"
    bits += "1" * (-len(bits) % 6)
    body = "".join([chr(BIAS + int(bits[i : i + 6], 2)) for i in range(0, len(bits), 6)])
    return f":{order_text(graph.n)}{body}\n"


FORMAT = Format("sparse6", ("s6", "sparse6"), recognises, read, dump, Holds.GRAPHS)
