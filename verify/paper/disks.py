"""Section 7: disks that one line crosses."""

from pardom.generators import shapes
from pardom.verify.engine.staged import StagedClaim
from pardom.verify.paper import box_checks, proofs
from pardom.verify.paper.shape_stages import BEYOND_STEPS, RECURRENCE_BRANCHES, Setting

_BRANCHES = (*RECURRENCE_BRANCHES, box_checks.OVER_THE_CAP, box_checks.NEEDS_SEVERAL)

theorem_7 = StagedClaim(
    "theorem-7",
    "For $n$ unit disks on a line, the box recurrence with boxes of side 1 and a cap of 11 gives"
    " $cover(k)$ in $O(kn³⁴)$ time.",
    _BRANCHES,
    BEYOND_STEPS,
    proofs=proofs.UNIT_DISKS.proofs(*proofs.OF_THE_CAP),
)
theorem_8 = StagedClaim(
    "theorem-8",
    "For disks on a line with diameters from $δ$ to $D$, the box recurrence with boxes of side "
    "$D$ and a cap of $3P − 1$ gives $cover(k)$ in $O(kn^{3(3P − 1) + 1})$ time, where "
    "$P = ⌈√2 D/δ⌉²$.",
    _BRANCHES,
    BEYOND_STEPS,
    proofs=proofs.DISKS.proofs(*proofs.OF_THE_CAP),
)

_UNIT = Setting("unit disks", shapes.unit_disks, shapes.ANY)
_UNIT.check_exponent(theorem_7, 34)
for claim, setting in (
    (theorem_7, _UNIT),
    (theorem_8, Setting("disks", shapes.disks, shapes.ANY)),
):
    setting.check_recurrence(claim, with_cap=True)
    claim.checks(*setting.dense_stages(", by box"))(box_checks.few_dominate_those_centred)
