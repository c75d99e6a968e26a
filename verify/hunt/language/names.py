"""The names of the language besides the invariants, other spellings, and suggestions."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any, Literal, NamedTuple

from pardom.verify.hunt.invariants.registry import INVARIANTS

# What an expression stands for. What a user's own function gives shows only when it is run.
Sort = Literal["number", "statement", "vertex", "set", "number or statement"]


class Function(NamedTuple):
    """`takes` has the sort of each argument, if the checker needs to know no more of it."""

    usage: str
    meaning: str
    takes: tuple[Sort, ...] | None = None
    gives: Sort = "number"


FUNCTIONS = {
    "V": Function("V", "the set of all vertices"),
    "E": Function("E", "the edges, as in (… for u, v in E)"),
    "N": Function("N(v), N[v]", "the neighbours of v, without and with v", ("vertex",), "set"),
    "len": Function("len(S)", "the size of a set, or the length of a sequence"),
    "degree": Function("degree(v)", "the number of neighbours of v", ("vertex",)),
    "eccentricity": Function("eccentricity(v)", "the greatest distance from v", ("vertex",)),
    "distance": Function("distance(u, v)", "the length of a shortest path", ("vertex", "vertex")),
    "induced": Function("induced(S, x)", "the value of x on the subgraph that S induces"),
    "complement": Function("complement(x)", "the value of x on the complement"),
    "square": Function("square(x)", "the value of x on the square, which joins all within 2 steps"),
    "line_graph": Function("line_graph(x)", "the value of x on the line graph"),
    "sqrt": Function("sqrt(x)", "the square root, compared exactly", ("number",)),
    "log": Function("log(x), log(x, base)", "the logarithm, by default the natural one"),
    "ceil": Function("ceil(x)", "x rounded up", ("number",)),
    "floor": Function("floor(x)", "x rounded down", ("number",)),
    "abs": Function("abs(x)", "x without its sign", ("number",)),
    "min": Function("min(…)", "the least of several numbers, or of a sequence"),
    "max": Function("max(…)", "the greatest of several numbers, or of a sequence"),
    "sum": Function("sum(…)", "of a sequence, such as (degree(v) for v in V)"),
    "all": Function("all(…)", "whether each statement of a sequence is true"),
    "any": Function("any(…)", "whether some statement of a sequence is true"),
    "range": Function("range(…)", "whole numbers, as in Python"),
}
OF_A_SEQUENCE = ("all", "any", "sum", "min", "max", "len")
ON_ANOTHER_GRAPH = ("complement", "induced", "square", "line_graph")
# These speak of single vertices, or of a graph that is made from them.
OF_VERTICES = {
    "V",
    "E",
    "N",
    "degree",
    "eccentricity",
    "distance",
    "induced",
    "square",
    "line_graph",
}

SIGNS = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "·": "*"}
SPELLINGS = {
    "gamma": ("γ", "domination", "domination_number"),
    "total_domination": ("gamma_t", "γ_t"),
    "connected_domination": ("gamma_c", "γ_c"),
    "max_degree": ("Delta", "Δ", "maximum_degree"),
    "min_degree": ("delta", "δ", "minimum_degree"),
}
_CANONICAL = {f"{name}_number": name for name in INVARIANTS}
_CANONICAL |= {other: name for name, others in SPELLINGS.items() for other in others}
# Authors differ on what these letters mean, so they are offered and never assumed.
_MAY_MEAN = {
    "independence": "alpha α beta beta_0 stability stable_set",
    "matching": "mu μ nu ν alpha_prime beta beta_1",
    "vertex_cover": "tau τ beta",
    "clique": "omega ω",
    "chromatic": "chi χ colouring coloring",
    "packing": "rho ρ",
    "spectral_radius": "rho ρ lambda_1 λ eigenvalue index",
    "independent_domination": "i gamma_i γ_i",
    "upper_domination": "Gamma Γ",
    "upper_total_domination": "Gamma_t Γ_t",
    "roman_domination": "gamma_R gamma_r γ_R",
    "paired_domination": "gamma_pr γ_pr",
    "edge_domination": "gamma_e γ_e mu_star minimum_maximal_matching",
    "k_domination": "gamma_2 gamma_k γ_2",
    "zero_forcing": "Z",
    "n": "order vertices nodes",
    "m": "size edges",
    "degree": "deg d",
    "distance": "dist d",
    "eccentricity": "ecc",
    "log": "ln log2",
}


def in_latin(name: str) -> str:
    """Spell out the Greek letters of our names: whoever defines `gamma` defines `γ`."""
    return name.replace("γ", "gamma").replace("Δ", "Delta").replace("δ", "delta")


def canonical(name: str) -> str | None:
    """Of one of our own names, in any spelling."""
    return name if name in INVARIANTS or name in FUNCTIONS else _CANONICAL.get(name)


def hint_for(unknown: str, defined: Collection[str]) -> str:
    """By meaning first, and then by spelling."""
    every = [*INVARIANTS, *FUNCTIONS, *defined]
    near = [name for name, letters in _MAY_MEAN.items() if unknown in letters.split()]
    if not near:
        near = get_close_matches(unknown.lower(), every, n=3)
        near += [x for x in every if len(unknown) > 3 and unknown in x and x not in near][:3]
    return f"did you mean {' or '.join(near)}?" if near else "`hunt --list` has them all"


def listing(defined: Mapping[str, Any]) -> dict[str, str]:
    """Every name with its meaning, for `hunt --list` and the manual."""
    ours = {each.usage: each.definition for each in INVARIANTS.values()}
    ours |= {each.usage: each.meaning for each in FUNCTIONS.values()}
    return ours | {
        name: (function.__doc__ or "yours").strip() for name, function in defined.items()
    }
