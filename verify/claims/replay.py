"""`pardom replay`: run a saved finding's case again, on its claim as that is now."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pardom.core import formats
from pardom.core.errors import InputError
from pardom.core.model.network import Network
from pardom.core.model.serialisation import Value
from pardom.core.runtime.deadlines import NEVER
from pardom.problems.definitions import Definitions
from pardom.verify.claims.catalogue import Record, RefusedClaim, claim_named, claims_for
from pardom.verify.engine.claims import Claim
from pardom.verify.engine.driver import Driver, Verification
from pardom.verify.engine.execution import Execution
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import Result
from pardom.verify.engine.shards import Shard, run_cases
from pardom.verify.engine.verdicts import Coverage, result_of
from pardom.verify.hunt.claim import ConjectureClaim
from pardom.verify.hunt.existence import ExistenceClaim
from pardom.verify.judge.claim import AlgorithmClaim, SolverUnderTest
from pardom.verify.reductions.claim import ReductionClaim

_STAGE = "the saved case"
_KINDS: dict[str, Any] = {
    "hunt": ConjectureClaim | ExistenceClaim,
    "judge": AlgorithmClaim,
    "check": ReductionClaim,
}


def _among(claims: list[Claim], name: str | None, finding: Finding) -> Claim:
    for claim in claims:
        is_of_its_kind = isinstance(claim, _KINDS[finding.source["by"]] | RefusedClaim)
        if is_of_its_kind and name in (None, claim.id):
            if name and finding.source.get("namesakes", claim.namesakes) != claim.namesakes:
                raise InputError(
                    f"the claims named like {name!r} were told apart by their order, and there "
                    "are more or fewer now: give each a name, and check the file again"
                )
            return claim
    raise InputError(f"there is no claim {finding.source.get('claim')!r} of this kind to replay")


def _claim_of(finding: Finding, given: Any, define: Definitions) -> Claim:
    """The claim that is given, or that of the finding's file, or what the finding itself holds."""
    source, by = finding.source, finding.source["by"]
    define = define or source.get("define")
    is_a_file = isinstance(given, list) and len(given) == 1 and str(given[0]).endswith(".py")
    if isinstance(given, Record) or ("claim" in source and is_a_file):
        claims, _ = claims_for(given, define=define)
        return _among(claims, source.get("claim") if len(claims) > 1 else None, finding)
    if given and by != "judge":
        raise InputError("only a finding of the judge can be replayed with a solver")
    file, _, name = source.get("file" if by == "check" else "claim_file", "").rpartition(".py:")
    if file and not given and (by == "check" or Path(f"{file}.py").is_file()):
        return _among(claims_for(f"{file}.py", define=define)[0], name, finding)
    if by == "judge":
        return AlgorithmClaim.of_finding(finding, given, define)
    if by == "hunt":
        return ConjectureClaim.of_finding(finding, define)
    if not source.get("typed", True):
        raise InputError("this finding is about a reduction in Python: give it, or its file, too")
    return claim_named(source["claim"])


def _require_unedited(finding: Finding, path: Path) -> None:
    """The case comes from the record, so an edit to the instance's file would go unseen."""
    if isinstance(finding.instance, Value | Network):
        return
    if path != finding.record and path.is_file() and (format_ := formats.format_of(path)):
        parts = getattr(finding.instance, "factors", [finding.instance])
        written = "".join(formats.dumps(each, format_) for each in parts)
        if path.read_bytes().split() != written.encode().split():
            raise InputError(
                f"{path} is not the case in {finding.record}: replay that file instead"
            )


def replay(
    path: Path, solver: SolverUnderTest | Record | None, define: Definitions = None
) -> Result:
    """The verdict is about this one case."""
    saved = Finding.load(path)
    _require_unedited(saved, path)
    try:
        claim = _claim_of(saved, solver, define)
        check, case = claim.replayed(saved)
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is a damaged finding: {error}") from None
    shard = Shard(_STAGE, partial(run_cases, check, _STAGE, partial(iter, [case])))
    driver = Driver(Execution().suited_to(claim.users_code, NEVER))
    (outcome,) = driver.run([Verification(check, [shard], saved.source, shrinks=False)])
    now = [replace(x, path=path, is_minimal=saved.is_minimal) for x in outcome.findings]
    same = [x for x in now if (x.kind, x.repair) == (saved.kind, saved.repair)]
    # A family's function may now give another graph, of which the old details are not true.
    kept = saved.details if case.to_json() == saved.case.to_json() else {}
    outcome.findings = [replace(x, details=kept | x.details) for x in same]
    outcome.findings += [x for x in now if x not in same and not x.repair]
    result = result_of(outcome, Coverage(is_whole_domain=True))
    return replace(result, command=saved.replay or "")
