"""Other spellings of the built-in names, suggestions for an unknown one, and the list of all."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any

from pardom.problems.kinds import GRAPHS
from pardom.problems.problem import Problem
from pardom.problems.registry import names_of
from pardom.verify.language.operators import FUNCTIONS
from pardom.verify.language.quantities import BUILT_IN, Quantity

SIGNS = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "·": "*"}
SPELLINGS = {
    "gamma": ("γ", "domination_number"),
    "total_domination": ("gamma_t", "γ_t"),
    "connected_domination": ("gamma_c", "γ_c"),
    "max_degree": ("Delta", "Δ", "maximum_degree"),
    "min_degree": ("delta", "δ", "minimum_degree"),
}
_CANONICAL = {f"{name}_number": name for name in BUILT_IN}
_CANONICAL |= {
    other.replace("-", "_"): name
    for name, declared in BUILT_IN.items()
    for other in (names_of(declared) if isinstance(declared, Problem) else ())
}
_CANONICAL |= {other: name for name, others in SPELLINGS.items() for other in others}
# Authors differ on what these letters mean, so they are offered and never assumed.
_MAY_MEAN = {
    "independence": "alpha α beta beta_0 stability stable_set",
    "matching": "mu μ nu ν alpha_prime beta beta_1",
    "vertex_cover": "tau τ beta",
    "clique": "omega ω",
    "chromatic": "chi χ",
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
    return name if name in BUILT_IN or name in FUNCTIONS else _CANONICAL.get(name)


def hint_for(unknown: str, defined: Collection[str]) -> str:
    """By meaning first, and then by spelling."""
    every = [*BUILT_IN, *FUNCTIONS, *defined]
    near = [name for name, letters in _MAY_MEAN.items() if unknown in letters.split()]
    if not near:
        near = get_close_matches(unknown.lower(), every, n=3)
        near += [x for x in every if len(unknown) > 3 and unknown in x and x not in near][:3]
    return f"did you mean {' or '.join(near)}?" if near else "`hunt --list` has them all"


def listing(defined: Mapping[str, Any]) -> dict[str, str]:
    """Every name with its meaning, for `hunt --list` and the manual."""
    quantities = [*map(Quantity, BUILT_IN), *(Quantity(x, True, defined[x]) for x in defined)]
    listed = {}
    for each in quantities:
        if each.is_a_function or getattr(each.own, "kind", each.is_users or GRAPHS) is GRAPHS:
            has_one = "whether it has an answer: " * bool(each.problem and each.kind == "statement")
            listed[each.applied_to(each.parameter_names)] = has_one + (each.definition or "yours")
    return listed | {each.usage: each.meaning for each in FUNCTIONS.values()}
