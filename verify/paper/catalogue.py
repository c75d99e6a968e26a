"""The paper's claims by id, in its order."""

from dataclasses import replace

from pardom.core.model.serialisation import Subject
from pardom.core.model.shapes import Shapes
from pardom.generators.shapes import is_on_its_line
from pardom.solvers.paper.repairs import Repair
from pardom.verify.engine.claims import Claim, Publication
from pardom.verify.paper import (
    clause_graph,
    disks,
    equivalences,
    intervals,
    padding,
    rectangles,
    squares,
)

PAPER = Publication(
    title="Partial domination (Dutta, Maheshwari, Nandy and Roy)",
    errata={repair.value: repair.place for repair in Repair},
    beyond_reach="NP-hardness, or an asymptotic bound. We check what they rest on.",
)


def _is_in_the_papers_setting(subject: Subject) -> bool:
    return not isinstance(subject, Shapes) or is_on_its_line(subject)


CLAIMS = {
    claim.id: replace(claim, publication=PAPER, allowed=_is_in_the_papers_setting)
    for section in (padding, equivalences, clause_graph, intervals, squares, rectangles, disks)
    for claim in vars(section).values()
    if isinstance(claim, Claim)
}
