"""Checking a certificate against an instance. Nothing in it is taken on trust."""

from pardom.core.errors import InputError
from pardom.core.exact import whole
from pardom.core.graph import Instance
from pardom.core.intervals import Intervals
from pardom.core.records import Json, digest
from pardom.verify.certificates.refutation import Counterclaim
from pardom.verify.certificates.statement import Fact, fingerprint, statement_of
from pardom.verify.certificates.weights import graph_loads, interval_loads, most_dominated


class Rejected(Exception):
    """The certificate does not prove its value. The message says why."""


def check_certificate(instance: Instance, certificate: Json) -> str:
    """What the certificate proves; or `Rejected`."""
    try:
        if certificate["instance"] != fingerprint(instance):
            raise Rejected("it was made for another instance")
        statement = statement_of(instance.n, certificate["problem"], certificate["value"])
        for part, needed in (("witnesses", statement.witnesses), ("bounds", statement.bounds)):
            if len(certificate[part]) != len(needed):
                raise Rejected(f"it has {len(certificate[part])} {part}, not {len(needed)}")
        for fact, witness in zip(statement.witnesses, certificate["witnesses"], strict=True):
            _check_witness(instance, fact, witness["vertices"])
        for fact, bound in zip(statement.bounds, certificate["bounds"], strict=True):
            check_bound(instance, fact, bound)
    except KeyError as error:
        raise Rejected(f"it lacks the key {error}") from None
    except (InputError, TypeError) as error:
        raise Rejected(str(error)) from None
    # An edit can leave a proof valid, by luck. One made without the checksum needs none.
    content = {key: value for key, value in certificate.items() if key != "checksum"}
    if "checksum" in certificate and certificate["checksum"] != digest(content):
        raise Rejected("it was changed after it was written: the checksum differs")
    return statement.says


def _check_witness(instance: Instance, fact: Fact, listed: list[int]) -> None:
    vertices = {whole(v, "a vertex", 1, instance.n) - 1 for v in listed}
    if not len(vertices) == len(listed) == fact.k:
        raise Rejected(f"the witness has {len(vertices)} different vertices, not {fact.k}")
    if (dominated := instance.coverage(list(vertices))) < fact.dominated:
        raise Rejected(f"the witness dominates {dominated} vertices, not {fact.dominated}")


def check_bound(instance: Instance, fact: Fact, bound: Json) -> None:
    claim = f"cover({fact.k}) ≤ {fact.dominated}"
    if "proof" in bound:
        order = [whole(v, "a vertex", 1, instance.n) - 1 for v in bound["order"]]
        if sorted(order) != list(range(instance.n)) or not isinstance(bound["proof"], str):
            raise Rejected("a proof is text, and comes with an order of all the vertices")
        if flaw := Counterclaim(instance.graph, *fact, order).flaw_in(bound["proof"]):
            raise Rejected(f"the DRAT proof of {claim} fails: {flaw}")
    elif (proved := weight_bound(instance, fact.k, bound)) > fact.dominated:
        raise Rejected(f"the weights prove only cover({fact.k}) ≤ {proved}, not {claim}")


def weight_bound(instance: Instance, k: int, bound: Json) -> int:
    weights, denominator = bound["weights"], whole(bound["denominator"], "the denominator", 1)
    if len(weights) != instance.n:
        raise Rejected(f"there are {len(weights)} weights for {instance.n} vertices")
    if not all(type(weight) is int and 0 <= weight <= denominator for weight in weights):
        raise Rejected(f"a weight is not a whole number from 0 to {denominator}")
    if isinstance(instance, Intervals):
        loads = interval_loads(instance.keys[0].tolist(), instance.keys[1].tolist(), weights)
    else:
        loads = graph_loads(instance.graph.edges.tolist(), weights)
    return most_dominated(k, weights, denominator, loads)
