import pytest

import pardom
from pardom.core.model.serialisation import to_json
from pardom.generators import formulas, intervals, shapes
from pardom.generators.families import FAMILIES, seeded


@pytest.mark.parametrize("name", FAMILIES)
def test_draws_are_seeded_and_steps_stay_in_the_family(name):
    family = FAMILIES[name]
    for seed in range(20):
        member = family.draw(rng := seeded(seed), 12)
        assert to_json(member) == to_json(family.draw(seeded(seed), 12))
        for _ in range(10 if family.step else 0):
            assert family.contains(member) and member.n == 12
            member = family.step(rng, member)


@pytest.mark.parametrize(
    ("every", "counts"),
    [
        (FAMILIES["graphs"].every, [1, 2, 4, 11, 34, 156, 1044]),
        (FAMILIES["trees"].every, [1, 1, 1, 2, 3, 6, 11, 23]),
        (intervals.every_layout, [1, 3, 15, 105, 945, 10395]),
        (lambda n: intervals.every_layout(n, proper=True), [1, 2, 5, 14, 42]),
        (lambda m: formulas.every_two_cnf(3, m), [21, 231, 1771]),
    ],
)
def test_exhaustive_streams_have_the_known_counts(every, counts):
    assert [
        len({str(to_json(each)) for each in every(n)}) for n in range(1, len(counts) + 1)
    ] == counts


@pytest.mark.parametrize(
    ("family", "direction"),
    [(shapes.unit_disks, (1, 0)), (shapes.squares, (1, 1)), (shapes.squares, (-1, 2))],
)
def test_some_profiles_are_not_concave(family, direction):
    profiles = {pardom.coverage_profile(family(seeded(seed), 7, [direction])) for seed in range(20)}
    assert (0, 4, 5, 7) in profiles


def test_a_structured_graph_exists_at_every_small_size():
    draw = FAMILIES["structured"].draw
    assert all(draw(seeded(seed), n).n == n for n in range(1, 13) for seed in range(12))
