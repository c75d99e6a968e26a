"""Graphs on which a solver's rules and special paths fire, or nearly: bases, gadgets and joins."""

from collections.abc import Callable
from functools import partial
from random import Random

from pardom.core.model.graph import Graph
from pardom.generators import gadgets
from pardom.generators.bases import (
    BASES,
    Draft,
    add,
    bipartite_core,
    edges_of,
    link,
    low_treewidth,
    regular,
    sparse,
    unlink,
)

_LARGEST_BASE = 40  # beyond, an optimum would take more than milliseconds
_LARGEST_PART = 90


def _decorate(rng: Random, draft: Draft, room: int, everywhere: bool) -> None:
    """One kind of gadget: here and there, or everywhere, or everywhere but once."""
    gadget, size = rng.choice(gadgets.AT_AN_EDGE + gadgets.AT_A_VERTEX), rng.randint(1, 3)
    at_edges = gadget in gadgets.AT_AN_EDGE
    places = edges_of(draft) if at_edges else [(v, v) for v in range(len(draft))]
    count = len(places) - rng.choice([0, 0, 1]) if everywhere else rng.choice([1, 1, 2, 3, 5, 8])
    for u, v in rng.sample(places, max(0, min(count, len(places)))):
        if len(draft) < room:
            gadget(rng, draft, size, u, v)


def _slip(rng: Random, draft: Draft) -> None:
    """A small change, after which a pattern is only nearly there."""
    trick, small = rng.random(), [v for v, near in enumerate(draft) if len(near) <= 2]
    if trick < 0.25 or not small:
        u, v = rng.randrange(len(draft)), rng.randrange(len(draft))
        (unlink if v in draft[u] else link)(draft, u, v)
        return
    if trick < 0.8:
        add(draft, *draft[rng.choice(small)])
    if trick > 0.5:
        for u in list(draft[v := rng.choice(small)]):
            unlink(draft, u, v)


def _piece(rng: Random, room: int) -> Draft:
    base, style = rng.choice(BASES), rng.random()
    share = 0.4 if style < 0.4 else rng.choice([0.6, 0.8, 1])
    size = max(3, min(_LARGEST_BASE, round(room * share)))
    if style < 0.4 and rng.random() < 0.5:
        size = rng.randint(3, min(size, gadgets.TINY_BASE))
    draft = base(rng, size)
    if style < 0.3:
        draft = rng.choice(gadgets.IMAGES)(rng, draft) or draft
    elif style < 0.4:
        _decorate(rng, draft, 2 * room, everywhere=True)
    for _ in range(rng.choice([0, 0, 0, 1] if style < 0.4 else [0, 0, 1, 1, 2, 3])):
        _decorate(rng, draft, room + 4, everywhere=False)
    for _ in range(rng.choice([0, 0, 1, 2] if style < 0.4 else [0, 0, 0, 0, 1])):
        _slip(rng, draft)
    return draft


def _join(rng: Random, draft: Draft, piece: Draft) -> None:
    """At a shared vertex, by a bridge or two, through a small separator, or not at all."""
    old, new = range(len(draft)), range(len(draft), len(draft) + len(piece))
    draft += [{v + new.start for v in near} for near in piece]
    trick = rng.random()
    if trick < 0.25:
        kept, merged = rng.choice(old), rng.choice(new)
        for v in list(draft[merged]):
            unlink(draft, v, merged)
            link(draft, v, kept)
    elif trick < 0.6:
        for _ in range(rng.choice([1, 1, 2, 3])):
            link(draft, rng.choice(old), rng.choice(new))
    elif trick < 0.92:
        for _ in range(rng.choice([1, 1, 2, 3])):
            add(draft, *(v for side in (old, new) for v in rng.choices(side, k=rng.randint(1, 3))))


def _core(degree: int, rng: Random, room: int) -> Draft:
    """One that the rules leave whole, so that it reaches the search; now and then with a gadget."""
    draft = regular(rng, max(4, min(_LARGEST_BASE, room) - rng.randint(0, 4)), degree)
    if rng.random() < 0.15:
        _decorate(rng, draft, len(draft) + 5, everywhere=False)
    return draft


def _image_of_a_core(rng: Random, room: int) -> Draft:
    """So that a special path has a search of its own to do."""
    size, trick = max(4, min(24, room * 3 // 8)), rng.random()
    if trick < 0.35:
        return gadgets.edge_cover(rng, rng.choice([sparse, low_treewidth, regular])(rng, size))
    image = rng.choice([gadgets.vertex_cover, gadgets.hitting_edges])
    return image(rng, bipartite_core(rng, size) if trick < 0.55 else regular(rng, size))


def _on_a_tiny_base(rng: Random, room: int) -> Draft:
    """One gadget everywhere, and nothing else, so that a special path takes the whole graph."""
    draft = rng.choice(BASES)(rng, rng.randint(3, max(3, min(gadgets.TINY_BASE, room // 4))))
    if rng.random() < 0.5:
        return gadgets.vertex_cover(rng, draft)
    _decorate(rng, draft, 2 * room, everywhere=True)
    return draft


def _assembled(rng: Random, n: int, style: float) -> Draft:
    draw: Callable[[Random, int], Draft]
    if style < 0.14:
        draw, count = _image_of_a_core, 1
    elif style > 0.91:
        draw, count = _on_a_tiny_base, 1
    elif style < (0.76 if n >= 34 else 0.4 if n >= 22 else 0):
        draw = partial(_core, rng.choice([3, 4, 4]))
        count = min(n // 11, rng.choice([1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5]))
    else:
        draw, count = _piece, min(n // 7, rng.choice([1, 1, 1, 2, 2, 3, 4, 5]))
    count = max(1, count, n // _LARGEST_PART * 3)
    piece = draw(rng, n // count)
    draft = [set(near) for near in piece]
    for _ in range(count - 1):
        piece = piece if rng.random() < 0.15 else draw(rng, n // count)
        _join(rng, draft, piece)
    return draft


def _numbering(rng: Random, draft: Draft) -> dict[int, int]:
    """Of the vertices that are not isolated, mostly shuffled: a fault may need either order."""
    kept = [v for v, near in enumerate(draft) if near]
    if rng.random() < 0.8:
        rng.shuffle(kept)
    return {v: place for place, v in enumerate(kept)}


def at_most(rng: Random, n: int) -> Graph:
    """Of about n vertices, and no more. Cutting one to size would break its pattern."""
    wanted, style, tries = n, rng.random(), 0
    while n > 3:
        draft = _assembled(rng, wanted, style)
        number = _numbering(rng, draft)
        if 0 < len(number) <= n:
            return Graph.simple(len(number), [(number[u], number[v]) for u, v in edges_of(draft)])
        wanted, tries = max(3, wanted * 9 // 10), tries + 1
        if tries % 50 == 0:  # this style may have nothing so small
            style = rng.random()
    return Graph(n, [(v - 1, v) for v in range(1, n)])


def structured(rng: Random, n: int) -> Graph:
    """Brought to just n vertices by twins."""
    graph = max((at_most(rng, n) for _ in range(3)), key=len)
    draft = [set(closed[1:]) for closed in graph.neighbourhoods]
    while len(draft) < n:
        add(draft, *draft[rng.randrange(len(draft))])
    return Graph(n, edges_of(draft))
