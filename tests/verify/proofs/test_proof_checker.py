"""The checker stands alone, knows each name as pardom does, and accepts no false statement."""

import json
import shutil
import subprocess
import sys
from collections import Counter
from functools import cache
from pathlib import Path

import forging_proofs
import numpy as np
import pytest

import pardom
from pardom.core.errors import Undecided
from pardom.problems.local import Rule
from pardom.verify.language import names
from pardom.verify.language.quantities import BUILT_IN
from pardom.verify.language.statements import statement_of
from pardom.verify.proofs import checker, terms

ALL_COST_5 = {"goal": "min", "costs": ["5"], "counts_to": 1, "allows": [[0, [0], [1]]]}


@cache
def proof(statement, where=None, graph=None):
    return pardom.prove(statement, where, graph=graph).certificate


def test_it_runs_without_pardom_and_prints_a_users_rule(tmp_path):
    mine = pardom.Problem.labelling("gamma", (0, 1, 2), lambda own, near: own or near[2])
    result = pardom.prove("γ <= 4*n/5", "tree and n >= 3", define={"gamma": mine})
    (tmp_path / "proof.json").write_text(json.dumps(result.certificate))
    shutil.copy(checker.__file__, tmp_path)
    script = "import runpy, sys; sys.modules['pardom'] = None; runpy.run_path('checker.py', None, '__main__')"  # noqa: E501
    run = subprocess.run(
        [sys.executable, "-c", script, "proof.json"], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert run.stdout.splitlines()[0] == (
        "proved: γ <= 4*n/5, for every graph where tree and n >= 3"
    )
    assert run.stdout.splitlines()[2:] == [
        "  the label 0 if near[2] >= 1",
        "  the label 1",
        "  the label 2",
    ]


def test_it_has_each_local_name_under_each_spelling_with_the_same_rule():
    known, compared = checker.Names({}), set()
    for spelling in [*BUILT_IN, *names._CANONICAL]:
        argument = "(3)" * bool(BUILT_IN[names.canonical(spelling)].parameter_names)
        try:
            text = spelling + argument.replace(
                "3", "1/3" if "alpha" in names.canonical(spelling) else "3"
            )
            term = terms.term_of(statement_of(text, sort="number").tree, is_in_a_forest=True)
        except (Undecided, pardom.InputError):
            continue
        if term.is_told:
            continue
        assert known.term(checker.parsed(text)) == term.name
        if term.rule and term.name not in compared:
            compared.add(term.name)
            sense, costs, holds, counts_to, paired = known.rules[term.name]
            assert (sense, list(costs)) == (term.sense, term.costs)
            assert (() if paired is None else (paired,)) == term.rule.paired
            assert np.array_equal(Rule(costs, holds, counts_to).table, term.rule.table), spelling
    assert compared == {*checker.RULES, "k_domination(3)", "k_independence(3)"}


@pytest.mark.parametrize(
    "change",
    [
        {"statement": "total_domination < 2*n/3"},
        {"statement": "total_domination == 2*n/3"},
        {"statement": "total_domination <= 2*n/3 and gamma <= 1"},
        {"statement": "total_domination <= 0.66666666666666666666*n"},
        {"statement": "total_domination <= n/3 # + n/3"},
        {"statement": "paired_domination <= 2*n/3"},
        {"statement": "not total_domination <= 2*n/3"},
        {"where": "tree and n >= 2"},
        {"where": "tree and n <= 3"},
        {"where": "tree or n >= 3"},
        {"where": "not tree and n >= 3"},
        {"where": "forest and n >= 3"},
        {"where": "forest and n >= 3", "class": "forest"},
        {"where": "tree", "conditions": []},
        {"where": "tree", "conditions": [0]},
        {"where": None},
        {"where": "tree and n >= 3 and '\x1b[2K'"},
        {
            "statement": "\uff54otal_domination <= 2*n/3",
            "rules": {"\uff54otal_domination": ALL_COST_5},
        },
        {"graph": "path(t)"},
        {"tables": []},
        {
            "rules": {
                "n": {"goal": "min", "costs": ["0"], "counts_to": 1, "allows": [[0, [0], [1]]]}
            }
        },
    ],
    ids=str,
)
def test_a_proof_for_trees_proves_no_false_statement(change):
    ruling = pardom.certify(proof("total_domination <= 2*n/3", "tree and n >= 3") | change)
    assert (ruling.verdict, ruling.message[:9]) == ("refuted", "rejected:")


def test_a_guessed_parameter_must_be_shown_to_be_defined():
    true = proof("total_domination >= 0", "tree and n >= 2")
    ruling = pardom.certify(true | {"tables": true["tables"][1:]})
    assert "no table shows that total_domination is defined" in ruling.message


@pytest.mark.parametrize(
    "change",
    [
        {"where": "t >= 7"},
        {"where": None},
        {"where": None, "conditions": []},
        {"where": "t < 0"},
        {"graph": "grid(5, gamma)", "statement": "n == 5*gamma", "conditions": []},
        {"statement": "gamma == floor((6*t + 8)/5) and t < 1000000000"},
        {"statement": "gamma == floor((6*t + 8)/5) + (t % 9973 == 9000)"},
        {"statement": "gamma <= 1.19999*t + 2"},
        {"statement": "gamma / (t - 50) >= -999"},
        {"graph": "grid(4, t)"},
        {"graph": "cartesian(cycle(5), path(t))"},
        {"graph": "grid(t, t)"},
        {"graph": "grid(5, 8)"},
        {"statement": "gamma <= 11", "tables": {"gamma": [8, 1]}},
        {"statement": "gamma <= 11", "tables": {"gamma": [8, 0]}},
    ],
    ids=str,
)
def test_a_proof_for_a_family_proves_no_false_statement(change):
    assert not pardom.certify(proof("gamma == floor((6*t + 8)/5)", "t >= 8", "grid(5, t)") | change)


@pytest.mark.parametrize(
    "hint", [{"window": 0}, {"window": 10**11}, {"prices": [1, 1]}, {"upper": [1, 1]}], ids=str
)
def test_bounds_for_partial_domination_must_meet(hint):
    true = proof("gamma_alpha(1/2) == ceil(t/6)", None, "path(t)")
    ((name, hints),) = true["tables"].items()
    assert not pardom.certify(true | {"tables": {name: hints | hint}})


def test_a_table_that_is_linear_only_for_a_while_does_not_repeat():
    """All 1s cost t. Two 0s at the ends, with 2s between them, cost 40 however long the path is."""
    allowed = {(1, 1), (0, 2), (2, 0), (2, 2)}
    late = pardom.Problem.labelling(
        "late",
        (20, 1, 0),
        lambda own, near: (
            all((own, x) in allowed for x in range(3) if near[x]) and (own != 2 or sum(near) >= 2)
        ),
        counts_to=2,
    )
    true = pardom.prove("late == min(t, 40)", graph="path(t)", define={"late": late}).certificate
    for start in (5, 20, 37, 39):
        assert not pardom.certify(
            true | {"statement": "late == t", "tables": {"your late": [start, 1]}}
        )


def test_a_forger_gets_nothing_accepted():
    reasons = sum(map(forging_proofs.forge, range(1020, 1040)), Counter())
    assert reasons.keys() >= {"a row breaks", "the table is", "it is false"}


def test_a_file_that_is_no_proof_is_bad_input(cli):
    certificate = proof("total_domination <= 2*n/3", "tree and n >= 3")
    Path("twice.json").write_text(json.dumps(certificate)[:-1] + ', "where": "tree"}')
    Path("newer.json").write_text(json.dumps(certificate | {"version": 2}))
    assert cli("certify", "twice.json")[0] == cli("certify", "missing.json")[0] == 2
    assert "upgrade pardom" in cli("certify", "newer.json")[2]
