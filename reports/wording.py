"""The sentences that every kind of report shares."""

from collections import Counter
from typing import Any

from pardom.core.formats import printed
from pardom.core.text import counted
from pardom.verify.engine.cases import Case
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import CheckResult, Erratum, Evidence, Result, shown

MEANINGS = {
    "proved": "true of every graph that it speaks of",
    "holds": "no case broke it",
    "repaired": "fails as printed, holds as repaired",
    "refuted": "a counterexample stands",
    "undecided": "the cases settle nothing",
}
_LISTED_VERTICES = 40


def extent(evidence: Evidence) -> str:
    low, high = evidence.min_n, evidence.max_n
    parts = [counted(evidence.cases, "case")]
    if evidence.cases:
        parts.append(f"n = {low}" if low == high else f"n = {low} to {high}")
    if evidence.left_out:
        parts.append(f"{evidence.left_out:,} more left out")
    return ", ".join(parts)


def left_out(result: CheckResult) -> int:
    return sum(evidence.left_out for claim in result.claims for evidence in claim.evidence)


def evidence_line(evidence: Evidence) -> str:
    how = "exhausted" if evidence.exhaustive else "sampled"
    return f"{how}: {evidence.about} ({extent(evidence)})"


def counts(counter: dict[str, int]) -> str:
    return "; ".join(f"{name}: {count:,}" for name, count in counter.items())


def facts(claim: Result) -> list[str]:
    lines = [f"branches taken: {counts(claim.branches)}"] if claim.branches else []
    if claim.oracles:
        asked = counts(claim.oracles)
        lines.append(f"oracles asked, on instances of size up to {claim.max_vertices:,}: {asked}")
    if claim.certified:
        lines.append(f"{counted(claim.certified, 'answer')} also proved by a certificate")
    lines += [f"{c.name}: {c.stated} stated, {c.needed} needed" for c in claim.constants]
    return lines + [f"most {name}: {shown(value)}" for name, value in claim.largest.items()]


def case_line(case: Case) -> str:
    """The case in full while it is small; vertices count from 1, as in its file."""
    parameters = (f"; {name} = {shown(value)}" for name, value in case.params.items())
    return printed.one_line(case.subject) + "".join(parameters)


def size_of(instance: Any) -> str:
    graphs = getattr(instance, "factors", [instance.graph])
    sizes = (f"{counted(x.n, 'vertex', 'vertices')} and {counted(x.m, 'edge')}" for x in graphs)
    return " in G, and ".join(sizes) + " in H" * (len(graphs) > 1)


def in_symbols(typed: str) -> str:
    """Print the comparisons of a typed hypothesis as a paper would."""
    for sign, symbol in {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}.items():
        typed = typed.replace(sign, symbol)
    return typed


def _vertex_list(vertices: list[int]) -> str:
    listed = " ".join(map(str, vertices[:_LISTED_VERTICES])) or "no vertex"
    return f"{listed} …" if len(vertices) > _LISTED_VERTICES else listed


def finding_rows(finding: Finding) -> list[tuple[str, str]]:
    details = finding.details
    rows = {"case": case_line(finding.case), "repair": finding.repair}
    if finding.source.get("part") == "reduction" or "direction" in details:
        rows |= {key: details.get(key) for key in ("bound", "target", "its bound", "witness")}
    if finding.is_minimal and finding.found_n > finding.n:
        rows["shrunk from"] = f"n = {finding.found_n}"
    elif finding.source["by"] == "judge" and not finding.is_minimal and finding.found_n > 1:
        rows["note"] = "this case may not be the smallest"
    for key in ("answer", "better"):
        if key in details:
            rows[key] = _vertex_list(details[key])
    rows |= {key: details.get(key) for key in ("returned", "optimal")}
    rows["values"] = ", ".join(
        f"{name} = {value}" for name, value in details.get("values", {}).items()
    )
    if pieces := details.get("pieces"):
        runs = (str(first) if first == last else f"{first} to {last}" for first, last in pieces)
        rows["pieces"] = f"the vertices {', '.join(runs)}"
    rows["graph6"] = details.get("graph6")
    if details.get("found_as") != details.get("graph6"):
        rows["found as"] = details.get("found_as")
    rows |= {stream: details.get(stream, "").strip() for stream in ("stdout", "stderr")}
    rows["replay"] = finding.replay
    return [(name, text) for name, text in rows.items() if text]


def _of_the_family(claim: Result) -> list[Finding]:
    return [
        finding
        for finding in claim.findings
        if finding.source["by"] == "hunt" and finding.params and finding.kind != "oracle"
    ]


def failing_values(claim: Result) -> list[Case]:
    """Of a family with finitely many members, smallest first."""
    return [each.case for each in _of_the_family(claim) if "graph" not in each.source]


def distinct_findings(claim: Result) -> list[Finding]:
    """Of a family's counterexamples, only the smallest."""
    later = set(map(id, _of_the_family(claim)[1:]))
    return [finding for finding in claim.findings if id(finding) not in later]


def touched(erratum: Erratum) -> str:
    said = ", ".join(erratum.claims)
    return f"{said} ({erratum.alone} have no other fault)" if erratum.alone > 1 else said


def standing(result: CheckResult) -> list[tuple[str, str]]:
    """What is proved, what is only tested, and what neither can show."""
    proved = {statement for claim in result.claims for statement in claim.proved}
    rest = [claim.id for claim in result.claims if not (claim.proved or claim.proof)]
    theorems = ", ".join(claim.id for claim in result.claims if claim.proof)
    users = [claim.id for claim in result.claims if claim.proved]
    caveat = "" if result.beyond_reach else " Cases prove nothing of larger instances."
    said = {
        "Proved": theorems and f"{theorems}.",
        "Proved for all instances": f"{counted(len(proved), 'geometric step')}, by z3, behind "
        f"{', '.join(users)}. The counting and the recurrences that rest on them are tested."
        if proved
        else "",
        "Only tested": f"{', '.join(rest)}.{caveat}" if rest else "",
        "Neither can show": result.beyond_reach,
    }
    return [(title, text) for title, text in said.items() if text]


def check_headline(result: CheckResult) -> str:
    tally: Counter[str] = Counter(claim.standing for claim in result.claims)
    verdicts = ", ".join(f"{tally[verdict]} {verdict}" for verdict in MEANINGS if verdict in tally)
    if tally["holds"] > 1:
        verdicts = verdicts.replace("holds", "hold")
    cases = counted(result.cases, "case")
    if left_out(result):
        cases += f", {left_out(result):,} more left out"
    if result.certified:
        cases += f", {counted(result.certified, 'answer')} certified"
    return f"{counted(len(result.claims), 'claim')}: {verdicts}. {cases}."


def weight(result: CheckResult) -> str:
    """How much the faults matter."""
    ids = {verdict: [c.id for c in result.claims if c.verdict == verdict] for verdict in MEANINGS}
    said = [
        f"{verdict.capitalize()}: {', '.join(ids[verdict])}."
        for verdict in ("refuted", "undecided")
        if ids[verdict]
    ]
    if faults := result.errata:
        said.append(
            f"The printed text has {counted(len(faults), 'fault')} that a local repair mends."
        )
        if not ids["refuted"] and not ids["undecided"]:
            cases = "the cases that were decided" if left_out(result) else "every case"
            said.append(f"No result is overturned: as repaired, every statement held on {cases}.")
    return " ".join(said) or "No fault was found."


def versions(result: CheckResult) -> str:
    return ", ".join(f"{name} ({version})" for name, version in result.versions.items()) or "none"


def judge_headline(result: Result) -> str:
    faults = counted(len(result.findings), "fault") if result.findings else "no fault"
    said = f"{faults} in {counted(result.cases, 'case')} of {result.problem}"
    if result.is_on_graphs:
        said += f" on {result.family}"
    if result.skipped:
        said += f"; {result.skipped:,} more did not meet the condition, or have no answer"
    if result.failures:
        said += f"; {counted(result.failures, 'case')} failed"
    if result.only_values:
        said += f"; {result.only_values:,} answered with a value alone"
    if result.worst_ratio is None:
        return said
    return f"{said}; worst ratio {round(float(result.worst_ratio), 3):g}"


def hunt_headline(result: Result) -> str:
    if result.theorem:
        return f"proved for {result.theorem.scope}"
    if result.is_smallest and result.counterexamples:
        size = counted(result.findings[0].n, "vertex", "vertices")
        return f"the smallest counterexample among {result.covered} has {size}"
    found = "no counterexample found" if result.is_plain else "no counterexample"
    if result.counterexamples:
        found = counted(result.counterexamples, "counterexample")
    elif result.findings:
        found = "no confirmed counterexample"
    said = f"{found} among {result.covered}" if result.cases else "no case was decided"
    count = sum(evidence.left_out for evidence in result.evidence)
    return f"{said}; {count:,} more left out" if count else said


def judge_advice(result: Result, suggests_full_run: bool = False) -> str | None:
    kinds = {finding.kind for finding in result.findings}
    if kinds == {"crash"} and len(result.findings) == 1 and result.failures == result.cases:
        return "the solver crashed on every case in the same way, so its command may be wrong"
    if kinds == {"suboptimal"} and result.ratio == 1:
        return "every answer was valid: if the solver is a heuristic, allow it a --ratio"
    if any(finding.kind == "timeout" and finding.found_n > 12 for finding in result.findings):
        return "if the solver is only slow, lower --max-n, raise --timeout, or use --keep-going"
    if result and suggests_full_run:
        return "a rare fault may need more cases: without --cases, the full run is made"
    return None


def proof_lines(result: Result) -> list[str]:
    """The user's rules that a proof rests on, or why there is none."""
    if result.theorem:
        return [line.strip() for line in result.theorem.rules]
    return [f"no proof: {result.no_proof}"] if result.no_proof else []


def tightness(result: Result) -> str:
    said = f"tight in {counted(result.tight, 'case')}"
    if slack := result.least_slack:
        is_exact = slack.denominator <= 1000  # an irrational side is known only roughly
        said += f"; the least slack is {slack if is_exact else f'about {float(slack):.2g}'}"
    return f"{said}, such as {case_line(result.tight_example)}" if result.tight_example else said
