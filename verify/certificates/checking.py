"""Handing an instance and a certificate of any version to the checker."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Literal

from pardom.core.errors import InputError
from pardom.core.model.exact import Number, exact_alpha, spelled
from pardom.core.model.graph import Instance
from pardom.core.model.serialisation import Json, require_header
from pardom.problems.registry import domination_problem
from pardom.verify.certificates import checker
from pardom.verify.certificates.models import model_of


@dataclass(frozen=True)
class Ruling:
    """On a certificate or an answer. It is true only when the checker has proved the claim."""

    verdict: Literal["holds", "refuted", "undecided"]
    message: str

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def to_json(self) -> Json:
        return asdict(self)


def problem_of(k: int | None, alpha: Number | None, defect: int | None, size: int) -> Json:
    """The problem as a certificate names it. `size` is that of an optimal set."""
    if defect is not None:
        return {"name": "defect", "r": int(defect), "gamma": size + int(defect)}
    problem: Json = {"name": domination_problem(k, alpha).short_name}
    if k is not None:
        problem["k"] = int(k)
    elif alpha is not None:
        share = exact_alpha(alpha)
        problem["alpha"] = spelled(share) if len(spelled(share)) < 100 else str(share)
    return problem


def load(path: Path) -> Json:
    try:
        certificate: Json = checker.read_certificate(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{path} is not a pardom certificate: {error}") from None
    return certificate


def check_certificate(instance: Instance, certificate: Json) -> str:
    """What the certificate proves; or `checker.Rejected`."""
    if certificate.get("version") == 1:
        from pardom.verify.certificates.version_1 import converted

        certificate = converted(instance, certificate)
    require_header(certificate, "certificate", checker.VERSION, "the input")
    model, about = model_of(instance), certificate.get("instance")
    # Listing the pairs of intervals is costly, so another instance's certificate does not get it.
    if isinstance(model, checker.Spans) and _needs_pairs(certificate.get("bounds")):
        is_ours = isinstance(about, dict) and about.get("signature") == model.signature()
        model = model_of(instance, lists_pairs=is_ours)
    return checker.check(model, certificate)


def _needs_pairs(bounds: Any) -> bool:
    """Rules and lemmas come from a graph, even if it is given here as intervals."""
    return isinstance(bounds, list) and any(
        isinstance(bound, dict) and (bound.get("rules") or "lemmas" in bound) for bound in bounds
    )


def ruling_on(instance: Instance, certificate: Json) -> Ruling:
    try:
        return Ruling("holds", f"proved: {check_certificate(instance, certificate)}")
    except checker.Rejected as reason:
        return Ruling("refuted", f"rejected: {reason!s:.200}")
