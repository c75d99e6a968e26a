"""Planarity, as Demoucron, Malgrange and Pertuiset test it: draw one path at a time.

A face is kept both as a ring of vertices in order, and as a set of them.
"""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import (
    MAX_SIZE,
    TOO_HARD,
    ZERO,
    component,
    degree_range,
    everyone,
    neighbours,
    toggle,
)
from pardom.solvers.kernels.calls import accelerator


@accelerator("planar")
def is_planar(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return _is_planar(adjacent, n)


@accelerator("outerplanar")
def outerplanar(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return _stays_planar_with_an_apex(adjacent, n)


@accelerator("maximal_outerplanar")
def maximal_outerplanar(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    has_the_size = degree_range(adjacent, n)[2] == max(0, 2 * n - 3)
    return _stays_planar_with_an_apex(adjacent, n) if has_the_size else 0


@compiled
def _stays_planar_with_an_apex(adjacent: Ints, n: int) -> int:
    if n == MAX_SIZE:
        return TOO_HARD
    return int(_is_planar(np.append(adjacent[:n] | 1 << n, everyone(n)), n + 1))


@compiled
def _is_planar(adjacent: Ints, n: int) -> bool:
    """What hangs from at most one drawn vertex is a problem of its own, and waits its turn."""
    m = degree_range(adjacent, n)[2]
    if m < 9 or m > 3 * n - 6:
        return m < 9
    waiting = np.empty(2 * n, np.int64)
    waiting[0], count = everyone(n), ZERO + 1
    while count > 0:
        count = _draw(adjacent, n, waiting, count - 1)
    return bool(count == 0)


@compiled
def _path(adjacent: Ints, start: int, through: int, ends: int, path: Ints) -> int:
    """From `start`, by at least one vertex of `through`, to one of `ends`. Its length, or 0."""
    layers, depth = np.empty(len(path), np.int64), 0
    seen = layers[0] = adjacent[start] & through
    while layers[depth] and not neighbours(adjacent, layers[depth]) & ends:
        layers[depth + 1] = neighbours(adjacent, layers[depth]) & through & ~seen
        depth += 1
        seen |= layers[depth]
    if not layers[depth]:
        return 0
    path[0], path[depth + 2] = start, lowest(neighbours(adjacent, layers[depth]) & ends)
    for i in range(depth, -1, -1):
        path[i + 1] = lowest(adjacent[path[i + 2]] & layers[i])
    return depth + 3


@compiled
def _first_cycle(undrawn: Ints, part: int, path: Ints) -> tuple[int, int]:
    """The length of a cycle in `path`, or 0; and the part less the vertices that are on none."""
    while popcount(part) >= 5:
        v = lowest(part)
        near = undrawn[v] & part
        if not near:
            part &= part - 1
            continue
        u = lowest(near)
        length = _path(undrawn, v, part & ~(1 << v | 1 << u), 1 << u, path)
        if length:
            return length, part
        toggle(undrawn, v, u)  # a bridge
    return 0, part


@compiled
def _admissible_faces(faces: Ints, attachments: int) -> tuple[int, int]:
    """How many faces hold all the attachments of a fragment, and the last that does."""
    count, last = 0, 0
    for face in range(len(faces)):
        if not attachments & ~faces[face]:
            count, last = count + 1, face
    return count, last


@compiled
def _tightest_fragment(
    undrawn: Ints, part: int, drawn: int, faces: Ints
) -> tuple[int, int, int, int]:
    """The fragment that fits the fewest faces: a component of what is not drawn, or a chord.

    Gives the number of those faces, one of them, the fragment's inner vertices, its attachments.
    """
    fewest, face, inside, attachments = len(faces) + 1, 0, 0, 0
    unseen = part & ~drawn
    while unseen and fewest > 1:
        own = component(undrawn, unseen & -unseen, part & ~drawn)
        unseen &= ~own
        touched = neighbours(undrawn, own) & drawn
        if popcount(touched) < 2:
            return 1, 0, own, touched
        fits, last = _admissible_faces(faces, touched)
        if fits < fewest:
            fewest, face, inside, attachments = fits, last, own, touched
    rest = drawn
    while rest and fewest > 1:
        v = lowest(rest)
        rest &= rest - 1
        chords = undrawn[v] & rest
        while chords and fewest > 1:
            touched = 1 << v | chords & -chords
            chords &= chords - 1
            fits, last = _admissible_faces(faces, touched)
            if fits < fewest:
                fewest, face, inside, attachments = fits, last, 0, touched
    return fewest, face, inside, attachments


@compiled
def _split_face(rings: Ints, sizes: Ints, faces: Ints, old: int, new: int, path: Ints) -> None:
    """Each half is the path, and then the old ring from its end to its start, one way round."""
    ring, size, end = rings[old].copy(), sizes[old], 0
    while ring[end] != path[-1]:
        end += 1
    for face, way in ((old, 1), (new, -1)):
        length = len(path)
        for i in range(length):
            rings[face, i] = path[i]
        at = (end + way) % size
        while ring[at] != path[0]:
            rings[face, length] = ring[at]
            length += 1
            at = (at + way) % size
        sizes[face], faces[face] = length, 0
        for i in range(length):
            faces[face] |= 1 << rings[face, i]


@compiled
def _draw(adjacent: Ints, n: int, waiting: Ints, count: int) -> int:
    """Draw the part `waiting[count]`. Gives how many wait then, or −1 if it cannot be drawn."""
    undrawn, path = adjacent[:n].copy(), np.empty(n + 3, np.int64)
    length, part = _first_cycle(undrawn, waiting[count], path)
    if not length:
        return count
    rings = np.empty((2 * n, n + 1), np.int64)
    sizes, faces = np.zeros(2 * n, np.int64), np.zeros(2 * n, np.int64)
    drawn, face_count = ZERO, ZERO + 2
    for i in range(length):
        rings[0, i] = rings[1, i] = path[i]
        drawn |= 1 << path[i]
        toggle(undrawn, path[i], path[(i + 1) % length])
    sizes[0] = sizes[1] = length
    faces[0] = faces[1] = drawn
    while True:
        fits, face, inside, ends = _tightest_fragment(undrawn, part, drawn, faces[:face_count])
        if not fits:
            return -1
        if not (inside or ends):
            return count
        if popcount(ends) < 2:
            part &= ~inside
            waiting[count] = inside | ends
            count += 1
            continue
        path[0], path[1], length = lowest(ends), lowest(ends & (ends - 1)), 2
        if inside:
            length = _path(undrawn, path[0], inside, ends & (ends - 1), path)
        for i in range(length - 1):
            toggle(undrawn, path[i], path[i + 1])
            drawn |= 1 << path[i]
        _split_face(rings, sizes, faces, face, face_count, path[:length])
        face_count += 1
