"""How `pardom solve` prints an answer: as text, as JSON, or as a PACE solution."""

from collections.abc import Sequence
from typing import Any

from pardom.cli import common
from pardom.core.errors import InputError
from pardom.core.model.cover import Cover
from pardom.core.model.exact import spelled
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import GRAPHS
from pardom.solvers.any_problem import ProblemSolution
from pardom.solvers.incumbent import Solution


def _value_line(title: str, best: Solution[int] | ProblemSolution) -> str:
    low, high = map(spelled, sorted((best.value, best.bound)))
    value = f"= {low}" if low == high else f"is from {low} to {high}"
    return f"{title} {value} ({best.status}, by {best.solver})"


def _print_pace(positions: Sequence[int], best: Solution[int] | ProblemSolution) -> None:
    common.emit("\n".join(map(str, [len(positions), *(v + 1 for v in positions)])))
    if best.status != "optimal":
        common.say(f"not proved optimal: the bound is {best.bound}")


def print_solution(
    cover: Cover, title: str, best: Solution[int], sets: list[tuple[int, ...]] | None, style: str
) -> None:
    """`sets` are all the optimal ones, if they were asked for."""

    def names(vertices: Sequence[int]) -> list[Any]:
        return [cover.name_of(v) for v in vertices]

    if style == "pace":
        _print_pace(best.vertices, best)
    elif style == "json":
        record = {"n": cover.n, **vars(best), "vertices": names(best.vertices)}
        record["missed"] = list(map(cover.demand_name, cover.missed_by(best.vertices)))
        if sets is not None:
            record["optimal_sets"] = list(map(names, sets))
        common.emit_json(record)
    else:
        lines = [_value_line(title, best), f"dominated: {best.dominated} of {cover.demands}"]
        if sets is not None:
            lines.append(f"optimal sets: {len(sets)}")
        for vertices in [best.vertices] if sets is None else sets:
            lines.append(" ".join(["vertices:", *map(common.word, names(vertices))]))
        common.emit("\n".join(lines))


def print_answer(given: ProblemInstance, best: ProblemSolution, style: str) -> None:
    problem = given.problem
    if best.answer is None:
        positions, answer = [], None
    else:
        positions = [i for i, item in enumerate(given.items) if item in best.answer]
        answer = [given.items[i] for i in positions]
    if style == "json":
        record = {"n": problem.kind.size(given.instance), **vars(best), "answer": answer}
        common.emit_json(record | {"vertices": answer} if problem.kind is GRAPHS else record)
    elif answer is None:
        said = "no answer is feasible" if best.status == "infeasible" else "no answer was found"
        (common.emit if style == "text" else common.say)(f"{problem.name}: {said} ({best.status})")
    elif style == "pace":
        if problem.kind is not GRAPHS:
            raise InputError(f"--pace prints vertices, which {problem.name} does not have")
        _print_pace(positions, best)
    else:
        is_a_question = problem.goal is None
        common.emit(f"{problem.name}: yes" if is_a_question else _value_line(problem.name, best))
        common.emit(" ".join(["answer:", *map(common.word, answer)]))
