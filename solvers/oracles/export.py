"""The oracles' textbook models as files for other solvers."""

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover
from pardom.problems.goals import Goal
from pardom.problems.instance import ProblemInstance
from pardom.solvers.integer_program import Program
from pardom.solvers.oracles.integer import textbook_program
from pardom.solvers.oracles.models import program_of, suits_scip

_TERMS_A_LINE = 12  # some readers limit a line's length


def lp_text(cover: Cover, goal: Goal) -> str:
    """CPLEX LP format. Variable xV chooses vertex V, counted from 1, and zV dominates it."""
    program, vertices = textbook_program(cover, goal), {"x": cover.n, "z": cover.demands}
    names = [f"{x}{v + 1}" for x, count in vertices.items() for v in range(count)]
    return _as_lp(program, names[: program.size])


def lp_text_of(given: ProblemInstance) -> str:
    """Write a problem's own model. Comments say what each variable and the optimum stand for."""
    if not (given.problem.constraints and suits_scip(model := given.model)):
        raise InputError(f"{given.problem.name} has no linear constraints that can be written")
    if not all(row.terms for row in model.rows):
        raise InputError(f"this instance of {given.problem.name} has no answer")
    comments = [f"the optimum is {model.offset} + {model.unit} * value"]
    comments += [f"x{i} is {key!a:.200}" for i, key in enumerate(given.variables, 1)]
    names = [f"x{i + 1}" for i in range(model.size)]
    return "".join(f"\\ {line}\n" for line in comments) + _as_lp(program_of(model), names)


def _as_lp(program: Program, names: list[str]) -> str:
    def total(terms: dict[int, int]) -> str:
        words = [f"{coefficient:+} {names[variable]}" for variable, coefficient in terms.items()]
        lines = (words[i : i + _TERMS_A_LINE] for i in range(0, len(words), _TERMS_A_LINE))
        return "\n   ".join(map(" ".join, lines))

    lines = ["Maximize" if program.maximise else "Minimize", f" value: {total(program.objective)}"]
    lines.append("Subject To")
    lines += [f" c{i}: {total(row.terms)} >= {row.least}" for i, row in enumerate(program.rows, 1)]
    return "\n".join([*lines, "Binaries", *(f" {name}" for name in names), "End", ""])


def wcnf_text(cover: Cover, goal: Goal) -> str:
    """The 2022 MaxSAT format. Variable V chooses vertex V, counted from 1."""
    from pardom.solvers.oracles.clauses import textbook_wcnf

    model = textbook_wcnf(cover, goal)
    cost = "vertices missed" if goal.maximises else "vertices chosen"
    lines = [f"c variables 1 to {cover.n} choose the vertices; the cost is the number of {cost}"]
    for weight, clauses in (("h", model.hard), ("1", model.soft)):
        lines += [" ".join([weight, *map(str, clause), "0"]) for clause in clauses]
    return "\n".join([*lines, ""])
