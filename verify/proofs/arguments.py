"""Why a certificate is a proof, in a few sentences that an editor can follow."""

import math

from pardom.core.model.serialisation import Json
from pardom.core.text import counted
from pardom.verify.proofs.families import FamilyProver
from pardom.verify.proofs.operations import CLASSES

_CHECKED = (
    "A separate program, with its own definitions, has checked each of these steps, and "
    "independent solvers agree on the smallest members."
)


def for_a_class(certificate: Json) -> str:
    class_, tables = CLASSES[certificate["class"]], certificate["tables"]
    rows = counted(sum(len(table["rows"]) for table in tables), "row")
    return (
        f"All {class_.members} are built {class_.construction}. What a piece adds to each side of "
        "the statement depends only on the labels and the neighbours of the vertices at which it "
        f"is joined. The proof is a table of {rows}, each of which bounds these amounts. Every "
        "starting piece lies under a row, and whatever is built from pieces under two rows lies "
        "under a row again. So by induction every member lies under a row, and no row breaks the "
        f"statement. {_CHECKED}"
    )


def for_a_family(prover: FamilyProver, letter: str) -> str:
    shape, width = "ring" if prover.slices.is_a_ring else "row", prover.slices.width
    size = counted(width, "vertex", "vertices")
    said = [
        f"Each member is a {shape} of {letter} equal slices of {size}. "
        "A table holds the least cost of a labelling for each state of the vertices that await a "
        "neighbour, and each further slice changes it by the same rule. So once each entry gains "
        "the same in every period, and cannot be reached from one that gains less, it goes on so."
    ]
    for term, (sequence, _) in prover.sequences.items():
        if term.share:
            said.append(
                f"For {term.node.text}, one such table gives sets and another gives a lower bound, "
                "which meet."
            )
        start, period = sequence.start, sequence.period
        slopes = sorted({sequence.slope(t) for t in range(period)} - {math.inf})
        if term.sense and slopes:
            gains = " or ".join(str(slope * period) for slope in slopes)
            said.append(
                f"From {letter} = {start} on, {term.node.text} grows by {gains}"
                f"{', by the residue,' * (len(slopes) > 1)} whenever {letter} grows by {period}."
            )
    said.append(
        f"That leaves finitely many values and residue classes of {letter}, on each of which the "
        f"statement is linear and true. {_CHECKED}"
    )
    return " ".join(said)
