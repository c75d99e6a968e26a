"""The referee's report, whatever it is written in: what it says, and in which order."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from pardom.core.model.shapes import Shapes
from pardom.core.prose import Prose, listed
from pardom.core.text import counted
from pardom.reports import curves, pictures, wording
from pardom.reports.canvas import Canvas
from pardom.verify.engine.cases import Case
from pardom.verify.engine.exhibits import Exhibit, stored_exhibits
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import CheckResult, Erratum, Result, shown

_DRAWN_FINDINGS, _DRAWN_VERTICES, _WITNESS_VERTICES = 12, 150, 40
_DRAWN_WITNESSES, _FIGURES_A_WITNESS = 30, 2
# What a finding's rows mean, to a reader who has not run pardom.
_ROWS = {
    "case": "The instance is this: {}.",
    "bound": "The bound is {}.",
    "target": "The reduction gives {}.",
    "its bound": "Its bound is {}.",
    "witness": "An answer within the bound is {}.",
    "answer": "The algorithm returns {}.",
    "better": "An optimal answer is {}.",
    "returned": "The algorithm returns {}.",
    "optimal": "An optimal answer is {}.",
}


class Figure(NamedTuple):
    canvas: Canvas
    caption: str


class Illustrator(NamedTuple):
    """`of_case` says what to draw for a claim's case, and `annotated` may add to any picture."""

    of_case: Callable[[Case, str | None], Exhibit]
    annotated: Callable[[Exhibit], Exhibit]

    def figure(self, exhibit: Exhibit, title: str = "") -> Figure:
        caption = f"{title}: {exhibit.caption}" if title else exhibit.caption
        if isinstance(exhibit.instance, Shapes) and exhibit.instance.line:
            caption += (
                ". The solid line crosses every shape; the dashed ones are the strip and its boxes"
            )
        if exhibit.inside:
            caption += ", with the labels inside the vertices"
        return Figure(
            pictures.drawn(self.annotated(exhibit)), f"{caption[:1].upper()}{caption[1:]}."
        )

    def of_finding(self, finding: Finding) -> list[Figure]:
        if finding.n > _DRAWN_VERTICES:
            return []
        exhibits = stored_exhibits(finding)
        if exhibits is None:
            is_the_papers = finding.source["by"] == "check"
            exhibits = [
                self.of_case(finding.case, finding.source["claim"] if is_the_papers else None)
            ]
        return [self.figure(each) for each in exhibits if pictures.can_draw(each.instance)]


class Fault(NamedTuple):
    """A section that can be understood alone. `ending` has a heading and words for each part."""

    anchor: str
    title: str
    opening: tuple[str, Prose]
    figures: list[Figure]
    steps: list[Prose]
    ending: list[tuple[str, Prose]]


class Witness(NamedTuple):
    """A graph that was claimed to exist."""

    words: Prose
    figures: list[Figure]


class Entry(NamedTuple):
    """A claim with its verdict and one line of evidence. The rest is folded away."""

    claim: Result
    evidence: str
    faults: list[Fault]
    counters: list[str]
    figures: list[Figure]
    # These go with the statement.
    exhibits: list[Figure]
    witnesses: list[Witness]
    # Its row in the opening table: the verdict in a referee's words, and how far that reaches.
    verdict: str
    reach: str


class Report(NamedTuple):
    result: CheckResult
    summary: list[str]
    faults: list[Fault]
    entries: list[Entry]
    method: str


def report_on(result: CheckResult, illustrator: Illustrator) -> Report:
    faults: list[Fault] = []
    touching: dict[str, list[Fault]] = {claim.id: [] for claim in result.claims}
    for number, erratum in enumerate(result.errata, 1):
        faults.append(_erratum(number, erratum, result, illustrator))
        for id_ in erratum.claims:
            touching[id_].append(faults[-1])
    for claim in result.claims:
        for finding in wording.distinct_findings(claim):
            if not finding.repair:
                number = 1 + len(faults) - len(result.errata)
                faults.append(_counterexample(number, claim, finding, illustrator))
                touching[claim.id].append(faults[-1])
    entries = [_entry(claim, touching[claim.id], illustrator) for claim in result.claims]
    entries = list(_with_each_argument_once(entries))
    return Report(result, list(_summary(result)), faults, entries, _method(result))


def _with_each_argument_once(entries: list[Entry]) -> Iterator[Entry]:
    """Proofs by one method differ in a sentence or two, so a later one refers to the first."""
    said_for: dict[str, str] = {}
    for entry in entries:
        if theorem := entry.claim and entry.claim.theorem:
            sentences = theorem.argument.removesuffix(".").split(". ")
            if earlier := said_for.get(sentences[-2] if len(sentences) > 1 else ""):
                own = "".join(f"{x}. " for x in sentences if x not in said_for)
                shorter = f"{own}The argument is otherwise as for {earlier}."
                entry = entry._replace(evidence=entry.evidence.replace(theorem.argument, shorter))
            said_for = dict.fromkeys(sentences, entry.claim.presentation.title) | said_for
        yield entry


def _titles(result: CheckResult, ids: list[str]) -> str:
    titles = [claim.presentation.title for claim in result.claims if claim.id in ids]
    return listed([title.replace("The rec", "the rec") for title in titles])


def _summary(result: CheckResult) -> Iterator[str]:
    ids = {
        verdict: [c.id for c in result.claims if c.standing == verdict]
        for verdict in wording.MEANINGS
    }
    statements, cases = counted(len(result.claims), "statement"), counted(result.cases, "case")
    said = [f"We checked {statements} by computer, on {cases}."]
    if (sound := len(ids["holds"] + ids["proved"])) == len(result.claims):
        said.append("We found no fault.")
    elif sound:
        said.append(f"We found no fault in {sound} of them.")
    if ids["proved"]:
        said.append(f"We proved {_titles(result, ids['proved'])}.")
    if false := ids["refuted"]:
        said.append(f"We refuted {_titles(result, false)}.")
    if count := len(ids["repaired"]):
        said.append(
            f"As printed, {count} {'fails' if count == 1 else 'fail'}, because of "
            f"{counted(len(result.errata), 'fault')} that a local repair mends. As repaired, "
            f"{'it' if count == 1 else 'they'} held on every case that was decided."
        )
        said += [] if false or ids["undecided"] else ["No result is overturned."]
    if ids["undecided"]:
        said.append(f"We could not settle {_titles(result, ids['undecided'])}.")
    if count := wording.left_out(result):
        said.append(f"Another {counted(count, 'case')} could not be decided.")
    yield " ".join(said)

    limits = "A counterexample settles a statement, but finding none does not."
    if ids["proved"]:
        limits += " “Proved” says that a program has checked a proof for all graphs in question."
    if proved := {statement for claim in result.claims for statement in claim.proved}:
        limits += (
            f" Beyond that, {counted(len(proved), 'geometric step')} were proved for all instances."
        )
    if result.beyond_reach:
        limits += f" Neither cases nor such proofs can show {result.beyond_reach}"
    yield limits


def _method(result: CheckResult) -> str:
    said = f"We used pardom, with the budget “{result.budget}” and the seed {result.seed}."
    if result.versions:
        said += f" Optima came from these solvers: {wording.versions(result)}."
    if result.certified:
        said += f" It also checked certificates for {counted(result.certified, 'answer')}."
    return said


def _erratum(number: int, erratum: Erratum, result: CheckResult, illustrator: Illustrator) -> Fault:
    account = erratum.account
    return Fault(
        anchor=f"erratum-{number}",
        title=f"Erratum {number}. {account.title}",
        opening=("What is printed", account.printed),
        figures=[illustrator.figure(account.exhibit)],
        steps=list(account.steps),
        ending=[
            ("Repair", account.repair),
            ("It concerns", [f"{_titles(result, erratum.claims)}."]),
        ],
    )


def _counterexample(
    number: int, claim: Result, finding: Finding, illustrator: Illustrator
) -> Fault:
    steps = list(claim.presentation.steps) if finding.kind == "counterexample" else []
    rows = dict(wording.finding_rows(finding))
    for key in ("answer", "better") & finding.details.keys():
        rows[key] = f"the set {{{', '.join(map(str, finding.details[key]))}}}"
    if steps and "pieces" in rows:
        steps.insert(1, [f"It is glued from pieces, which are {rows['pieces']}."])
    if steps and "graph6" in rows:
        steps.append([_in_graph6(rows["graph6"])])
    elif not steps:
        steps = [[sentence.format(rows[row])] for row, sentence in _ROWS.items() if row in rows]
        steps.append(
            [_as_a_sentence(finding.message.removeprefix(f"{finding.details.get('direction')}: "))]
        )
    ending: list[tuple[str, Prose]] = []
    if failing := wording.failing_values(claim):
        ending.append(
            (f"It fails for {len(failing)} of the {claim.cases:,} graphs", _each(failing))
        )
    kind = {"oracle": "Solvers that disagree"}.get(finding.kind, "Counterexample")
    return Fault(
        anchor=f"counterexample-{number}",
        title=f"{kind} {number}. {claim.presentation.title}",
        opening=("What is claimed", claim.presentation.statement),
        figures=illustrator.of_finding(finding) if number <= _DRAWN_FINDINGS else [],
        steps=steps,
        ending=ending,
    )


def _each(failing: list[Case]) -> Prose:
    names = ", ".join(failing[0].params)
    values = [", ".join(map(shown, case.params.values())) for case in failing]
    if len(failing[0].params) > 1:
        names, values = f"({names})", [f"({each})" for each in values]
    return [f"{names} = {listed(values)}."]


def _as_a_sentence(phrase: str) -> str:
    return f"{phrase[:1].upper()}{phrase[1:]}."


def _verdict(claim: Result) -> str:
    if claim.standing == "holds":
        return "witnessed" if claim.presentation.is_an_existence else "no counterexample"
    return claim.standing


def _reach(claim: Result, faults: list[Fault]) -> str:
    if faults:
        return f"see {listed([fault.title.partition('.')[0] for fault in faults])}"
    if claim.ruled_out:
        return "a graph that it asks for cannot exist"
    if claim and claim.presentation.is_an_existence:
        return f"{counted(len(claim.witnesses), 'graph')} found"
    if not (claim.theorem or claim.cases):
        return "no case was decided"
    is_sharp = "; sharp" * bool(claim and claim.presentation.witnesses)
    if claim.theorem:
        return f"for {wording.in_symbols(claim.theorem.scope)}{is_sharp}"
    largest = max(stage.max_n for stage in claim.evidence)
    said = f"{counted(claim.cases, 'case')} of size up to {largest:,}"
    if sizes := [x.max_n for x in claim.evidence if x.about.startswith("all on")]:
        said += f", among them all of size {min(sizes)}" + f" to {max(sizes)}" * (len(sizes) > 1)
    return said + is_sharp


def _in_graph6(text: str) -> str:
    quoted = " and ".join(f"“{each}”" for each in text.split())
    return f"In graph6 notation, {'the graphs are' if ' ' in text else 'the graph is'} {quoted}."


def _witness(words: Prose, finding: Finding, illustrator: Illustrator, is_drawn: bool) -> Witness:
    graph6 = finding.details.get("graph6")
    size = wording.size_of(finding.instance)
    said = [f"In this witness, with {size}, ", *words, "."]
    said += [f" {_in_graph6(graph6)}"] if graph6 else []
    return Witness(said, illustrator.of_finding(finding)[:_FIGURES_A_WITNESS] if is_drawn else [])


def _cases_tried(claim: Result) -> str:
    largest = max(stage.max_n for stage in claim.evidence)
    tried = f"{counted(claim.cases, 'case')} of size up to {largest:,}"
    if whole := next((stage for stage in claim.evidence if stage.exhaustive), None):
        tried += f", among them {whole.about} (sizes up to {whole.max_n})"
    return tried


def _evidence(claim: Result) -> str:
    if claim.verdict == "refuted":
        return " ".join(
            [
                "It is false.",
                *(_as_a_sentence(wording.in_symbols(x["message"])) for x in claim.ruled_out),
            ]
        )
    if claim and claim.presentation.is_an_existence:
        return "It is true. Each graph below was confirmed by a second computation."
    if claim.verdict == "undecided":
        return f"It is not settled: {'; '.join(claim.doubts) or 'our own solvers disagree'}."
    if claim.theorem:
        return (
            f"It is proved for {wording.in_symbols(claim.theorem.scope)}. {claim.theorem.argument}"
        )
    tried = claim.presentation.tried or _cases_tried(claim)
    said = (
        f"It held on {tried}." if claim.verdict == "holds" else f"As repaired, it held on {tried}."
    )
    if count := sum(evidence.left_out for evidence in claim.evidence):
        said += f" Another {count:,} were too hard to decide."
    if claim.no_proof:
        said += f" We have no proof, since {claim.no_proof}."
    if claim.proved:
        said += (
            f" Its geometry is proved for all instances, in {counted(len(claim.proved), 'step')}."
        )
    return said


def _entry(claim: Result, faults: list[Fault], illustrator: Illustrator) -> Entry:
    counters = [f"proved: {statement}" for statement in claim.proved]
    counters += wording.proof_lines(claim)
    counters += [*map(wording.evidence_line, claim.evidence), *wording.facts(claim)]
    if claim.cannot_show:
        counters.append(f"what cases cannot show: {claim.cannot_show}")
    for finding in wording.distinct_findings(claim):
        counters.append(f"{finding.kind}: {finding.message}, on {wording.case_line(finding.case)}")
    figures = [
        illustrator.figure(illustrator.of_case(case, claim.id), name)
        for name, case in claim.witnesses.items()
        if case.n <= _WITNESS_VERTICES and not claim.presentation.witnesses
    ]
    for finding in claim.findings:
        figures += illustrator.of_finding(finding) if finding.repair else []
    figures += [Figure(curves.growth(name, points), "") for name, points in claim.curves.items()]
    exhibits = list(map(illustrator.figure, claim.presentation.exhibits))
    witnesses = [
        _witness(words, finding, illustrator, place < _DRAWN_WITNESSES)
        for place, (words, finding) in enumerate(claim.presentation.witnesses)
    ]
    row = _verdict(claim), _reach(claim, faults)
    return Entry(claim, _evidence(claim), faults, counters, figures, exhibits, witnesses, *row)
