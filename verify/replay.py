"""`pardom replay`: run a saved finding's case again."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from pardom.core import formats
from pardom.core.errors import InputError
from pardom.core.model.network import Network
from pardom.core.model.serialisation import Json, Value
from pardom.reductions.textbook import CATALOGUE
from pardom.verify.catalogue import Record, claim_named, claims_for
from pardom.verify.engine.cases import Case, Property
from pardom.verify.engine.claims import Claim
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import Evidence, Result, doubts_of, verdict_of
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.run import conjecture_from
from pardom.verify.judge.run import Judging, SolverUnderTest
from pardom.verify.reductions.cases import REDUCTION
from pardom.verify.user_claims.algorithms import AlgorithmClaim
from pardom.verify.user_claims.claim import UserClaim
from pardom.verify.user_claims.conjectures import ConjectureClaim


def _claim_for(source: Json, given: object) -> Claim | UserClaim:
    """The one that is given, or that of the finding's file, or the textbook's."""
    stored = source.get("claim_file") or source.get("file")
    if given is not None:
        claims, _ = claims_for(given if isinstance(given, list) else [given])
    elif stored:
        file, _, name = stored.rpartition(".py:")
        claims = [claim for claim in claims_for([f"{file}.py"])[0] if claim.id == name]
    elif source["claim"] in CATALOGUE:
        claims = [claim_named(source["claim"])]
    else:
        raise InputError("this finding is about a reduction in Python: give it, or its file, too")
    kind = {"hunt": ConjectureClaim, "judge": AlgorithmClaim}.get(source["by"], Claim)
    for claim in claims:
        if isinstance(claim, kind) and (len(claims) == 1 or claim.id == source["claim"]):
            return claim
    raise InputError(f"there is no claim {source['claim']!r} of this kind to replay")


def _is_about_a_record(source: Json, given: object) -> bool:
    """A solver may stand in for an `Algorithm`, and a typed conjecture needs no file."""
    if source.get("part") == REDUCTION:
        return True
    if "claim" not in source or source["by"] == "check":
        return False
    if given is None:
        return Path(source.get("claim_file", "").rpartition(".py:")[0] + ".py").is_file()
    is_a_file = isinstance(given, list) and len(given) == 1 and str(given[0]).endswith(".py")
    return isinstance(given, Record) or is_a_file


def _property_and_case(finding: Finding, solver: Any) -> tuple[Property, Case]:
    source, case = finding.source, finding.case
    if _is_about_a_record(source, solver):
        claim = _claim_for(source, solver)
        return (
            claim.again(case)
            if isinstance(claim, UserClaim)
            else (claim.property_of(REDUCTION), case)
        )
    if solver and source["by"] != "judge":
        raise InputError("only a finding of the judge can be replayed with a solver")
    try:
        if source["by"] == "judge":
            return Judging.from_source(source, solver).property, case
        if source["by"] == "check":
            return claim_named(source["claim"]).property_of(source["part"]), case
        return conjecture_from(source, case.params), case
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{finding.path} is a damaged finding: {error}") from None


def _require_unedited(finding: Finding, path: Path) -> None:
    """The case comes from the record, so an edit to the instance's file would go unseen."""
    if isinstance(finding.instance, Value | Network):
        return
    if path != finding.record and path.is_file() and (format_ := formats.format_of(path)):
        written = formats.dumps(finding.instance, format_)
        if path.read_bytes().split() != written.encode().split():
            raise InputError(
                f"{path} is not the case in {finding.record}: replay that file instead"
            )


def replay(path: Path, solver: SolverUnderTest | Record | None) -> Result:
    """The verdict is about this one case, as things stand now."""
    saved, tally = Finding.load(path), Tally()
    _require_unedited(saved, path)
    tally.run(*_property_and_case(saved, solver), "the saved case")
    now = [
        Finding.of(failure, failure, saved.is_minimal, saved.source) for failure in tally.failures
    ]
    same = [found for found in now if (found.kind, found.repair) == (saved.kind, saved.repair)]
    shown = same + [found for found in now if found not in same and not found.repair]
    findings = [
        replace(f, path=path, details=saved.details | f.details if f in same else f.details)
        for f in shown
    ]
    doubts = doubts_of(tally)
    evidence = Evidence.of(tally, [])
    return Result(
        verdict_of(findings, doubts), tally.cases, findings, evidence, doubts, saved.replay or ""
    )
