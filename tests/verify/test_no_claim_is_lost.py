"""Every claim that a file or a call makes is checked, as it was meant, whatever the others do."""

import json
import subprocess
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import pardom
from pardom import Conjecture, Reduction

HEAD = "from pardom import *\nimport networkx as nx\ntrue = Conjecture('n > 0', max_n=2)\n"
FALSE = "Conjecture('n < 2', max_n=2)"
WRONG = "Reduction('clique', 'clique', lambda g, k: (g, k + 1), where='n < 3')"
MAIN = "if __name__ == '__main__':\n    "
BOUND = "def bound(s): return Conjecture(s, max_n=2)\nbound('n > 0')\n"
ABOVE = "Conjecture(lambda g: len(g) > %s, max_n=2)\n"


@pytest.fixture
def check(cli):
    def run(lines, *options):
        Path("paper.py").write_text(f"{HEAD}{lines}\n")
        status, output, _ = cli("check", "paper.py", "--budget", "quick", "--json", *options)
        return status, json.loads(output)["claims"]

    return run


@pytest.mark.parametrize(
    "lines",
    [
        f"a = {FALSE}\na = Conjecture('n > 0', max_n=2)",
        "Algorithm(list, max_n=2)",
        "for k in (9, 0): a = Conjecture(f'n > {k}', max_n=2)",
        f"nested = {{'Section 2': [[{WRONG}]]}}",
        f"{WRONG}",
        f"lazy = ({FALSE} for _ in range(2))",
        f"lazy = [map(lambda k: k and {FALSE}, range(2))]",
        f"class Section:\n    lemma = {FALSE}",
        "class Mine(Conjecture): pass\nMine('n < 2', max_n=2)",
        f"import threading\nt = threading.Thread(target=lambda: {FALSE})\nt.start()\nt.join()",
        "def same(**kw): return Reduction('clique', 'clique', lambda *x: x, where='n < 3', **kw)"
        "\nboth = same(lands_in='n > 9').then(same())",
        "for k in (9, 0): Conjecture(lambda graph, k=k: len(graph) > k, max_n=2)",
        "def above(k): return lambda graph: len(graph) > k\n"
        "for k in (9, 0): Conjecture(above(k), max_n=2)",
        "names = {}\nfor k in (0, 1):\n    names['f'] = lambda g, k=k: k\n"
        "    Conjecture('f > 0', define=names, max_n=2)",
        "def grow(g):\n    yield g\n    g.add_edge(0, 1)\n    yield g\n"
        "Conjecture('n > 1', graph=nx.Graph, parameters={'F': grow(nx.path_graph(1))})",
        "g = nx.path_graph(1)\nConjecture('n > 1', source=[g])\ng.add_edge(0, 1)",
        "a = Conjecture('n > 0  # (a)\\r\\n and n < 2  # (b)', max_n=2)",
    ],
)
def test_a_false_claim_is_refuted_however_it_is_held(check, lines):
    status, claims = check(lines)
    assert (status, claims[0]["verdict"]) == (1, "holds")
    saved = [finding["path"] for claim in claims for finding in claim["findings"]]
    assert saved and all(pardom.replay(path).verdict == "refuted" for path in saved)


def test_a_claim_of_another_module_is_checked_whenever_that_was_imported(check):
    Path("section_of_a_paper.py").write_text(f"from pardom import *\nlemma = {FALSE}\n")
    assert [check("import section_of_a_paper")[0] for _ in range(2)] == [1, 1]


def test_what_is_no_claim_is_left_alone(check):
    same = "Reduction('clique', 'clique', lambda g, k: (g, k), where='n < 3')"
    composed = "clique-to-clique-then-clique-to-clique"
    parts = ["clique-to-clique", "clique-to-clique-2"]
    lines = "import csv, itertools\nwith open('paper.py') as file: rows = csv.reader(file)\n"
    lines += f"fresh = itertools.count()\nr = {same}.then({same})"
    status, claims = check(lines)
    assert (status, [claim["id"] for claim in claims]) == (0, ["true", composed, *parts])


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        ("Conjecture('gama <= n')", "line 4: unknown name 'gama'"),
        ("Conjecture('n > 0', maxn=3)", "unexpected keyword argument 'maxn'"),
        ("Algorithm(list, 'gama')", "did you mean gamma"),
        (f"Reduction('clique', 'cliq', print).then({WRONG})", "did you mean clique"),
        ("Reduction('clique', 'clique', print, where='n <')", "cannot read"),
        ("Conjecture('n > 0', source='missing.g6')", "missing.g6"),
        ("Conjecture('n > 0', '1 / k > 0', graph=nx.path_graph, parameters={'k': [0, 1]})", "zero"),
    ],
)
def test_a_claim_that_cannot_be_declared_or_run_hides_no_other(check, broken, cause):
    status, claims = check(f"all_three = [{broken}, {FALSE}]")
    assert status == 1 and [x["verdict"] for x in claims[:3]] == ["holds", "undecided", "refuted"]
    assert cause in claims[1]["doubts"][0]


@pytest.mark.parametrize(
    ("call", "status"),
    [
        ("hunt('n < 2', max_n=2, jobs=1)", 3),
        ("theorem = prove('gamma <= n/3', 'tree')", 3),
        ("print(judge(list, max_n=2))", 3),
        ("assert hunt('n > 0', max_n=2, jobs=1)", 0),
        ("most = hunt(maximise='gamma', max_n=3, jobs=1).best", 0),
    ],
)
def test_a_refutation_that_a_file_ignores_is_no_success(check, call, status):
    ended, claims = check(call)
    assert ended == status
    if status:
        assert "line 4: a call of pardom on this line ended as refuted" in claims[1]["doubts"][0]


@pytest.mark.parametrize(
    ("lines", "status"),
    [
        (f"{MAIN}print(hunt('n < 2', max_n=2))", 3),
        ("def test_bound(): assert prove('gamma <= 1', 'tree')", 3),
        (f"def main(): assert judge(list, max_n=2)\n{MAIN}main()", 3),
        ("try: hunt('gama < 2')\nexcept ValueError: pass", 3),
        (f"{MAIN}print(check(true))", 0),
        (f"def judge(x): return x\njudge(1)\n{MAIN}judge(2)", 0),
    ],
)
def test_a_hunt_that_is_never_run_is_no_success(check, lines, status):
    assert check(lines)[0] == status


@pytest.mark.parametrize(
    ("statement", "where", "verdict"),
    [
        ("gamma >= 2", "t >= 5", "undecided"),
        ("connected_domination >= 2", "t == 5 or t > 8", "undecided"),
        ("gamma >= 3", "t >= 5", "refuted"),
        ("gamma >= 2", "t >= 7", "holds"),
        ("gamma >= 2", "t % 2 == 1", "holds"),
    ],
)
def test_a_family_does_not_start_later_than_its_hypothesis(statement, where, verdict):
    result = pardom.check(Conjecture(statement, where, graph="circulant(t, [1, 3])"), jobs=1)
    assert result.verdict == verdict
    if verdict == "undecided":
        assert "allows t = 5" in result.claims[0].doubts[0] and not result.claims[0].proof


def test_a_named_graph_that_cannot_be_made_says_why():
    result = pardom.check(Conjecture("n > 0", graph="cycle(t)", parameters={"t": [2, 3]}), jobs=1)
    assert "at t = 2, cycle" in result.claims[0].doubts[0]


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("Conjecture('leaves < 9', max_n=2)", 3),
        ("Algorithm(list, ratio=None, where='leaves < 9', max_n=2)", 3),
        ("Reduction('clique', 'clique', lambda *x: x, where='n < 3', lands_in='leaves < 9')", 3),
        ("Conjecture('leaves < 9', max_n=2, define={'leaves': leaves})", 1),
        ("Conjecture(lambda g: leaves(g) == 9, 'gamma > 0', max_n=2)", 0),
        ("def gamma(g): return list(g)\nAlgorithm(gamma, 'gamma', ratio=None, max_n=2)", 0),
    ],
)
def test_a_files_function_is_not_taken_for_the_built_in_name(check, claim, status):
    ended, claims = check(f"def leaves(g): return 9\n{claim}")
    assert ended == status
    if status == 3:
        assert "also a function of this file" in claims[1]["doubts"][0]


def test_a_solver_is_asked_every_k_that_matters_on_a_small_graph():
    def up_to_three(graph, k):
        return pardom.solve("k-domination", graph, k=min(k, 3)).answer

    result = pardom.judge(up_to_three, "k-domination", min_n=4, max_n=4, cases=60, jobs=1)
    assert result.verdict == "refuted" and result.findings[0].params == {"k": 4}


@pytest.mark.parametrize("said", [[False], (False, None), "no", len, np.array([0, 0])])
@pytest.mark.parametrize("role", ["feasible", "valid"])
def test_what_python_takes_for_true_is_no_answer_of_a_problem(role, said):
    roles = {"feasible": lambda graph, chosen: chosen and True, role: lambda *_: said}
    with pytest.raises(pardom.InputError, match="not True or False"):
        pardom.solve(pardom.Problem("mine", "graphs", **roles), nx.path_graph(2))


def test_a_function_gets_the_parameters_that_it_names():
    def verdict(claim):
        return pardom.check(claim, budget="quick", jobs=1).verdict

    paths = {"graph": "path(t)", "parameters": {"t": [1, 2]}}
    assert verdict(Conjecture(lambda g, t=2: t == 2, **paths)) == "refuted"
    assert verdict(Conjecture(lambda g, **all_: all_ == {"t": len(g)}, **paths)) == "holds"
    assert verdict(Conjecture("n > 1", lambda g, t=2: t > 1, **paths)) == "holds"
    orders = pardom.Exists(lambda g, a=1: len(g) == a, "n <= 2", parameters={"a": [1, 3]})
    assert verdict(orders) == "refuted"


@pytest.mark.parametrize("now", [{"t": [2]}, {"k": [1]}])
def test_a_finding_that_the_family_no_longer_has_is_not_replayed(tmp_path, now):
    before = Conjecture("n > 1", graph=nx.path_graph, parameters={"t": [1, 2]})
    (finding,) = pardom.check(before, jobs=1, out=tmp_path).findings
    with pytest.raises(pardom.InputError, match="does not include t = 1"):
        pardom.replay(finding.path, Conjecture("n > 1", graph=nx.path_graph, parameters=now))


def test_outside_a_file_a_bad_claim_is_refused_at_once():
    with pytest.raises(TypeError, match="maxn"):
        Conjecture("n > 0", maxn=3)


@pytest.mark.parametrize("nothing", [[], (), {}, iter([]), [[]]])
def test_an_empty_list_is_not_the_first_paper(nothing):
    with pytest.raises(pardom.InputError, match="no claim to check"):
        pardom.check(nothing)


def test_a_claim_may_have_the_name_of_one_of_ours(tmp_path):
    wrong = Reduction("clique", "clique", lambda g, k: (g, k + 1), where="n < 3", name="remark-2")
    false = Conjecture("n < 2", max_n=2)
    for given, expected in [
        ({"theorem-1": false}, [("theorem-1", "refuted")]),
        ([wrong, "remark-2"], [("remark-2-2", "refuted"), ("remark-2", "holds")]),
        ({"x3c-to-roman-domination": wrong}, [("x3c-to-roman-domination", "refuted")]),
    ]:
        result = pardom.check(given, budget="quick", jobs=1, out=tmp_path)
        assert [(claim.id, claim.verdict) for claim in result.claims] == expected
    with pytest.raises(pardom.InputError, match="give it, or its file"):
        pardom.replay(result.findings[0].path)


def test_a_large_family_keeps_the_time_limit_and_hides_no_other_claim():
    sides = range(1, 200)
    grids = Conjecture("gamma <= n", graph=nx.grid_2d_graph, parameters={"a": sides, "b": sides})
    began = time.monotonic()
    result = pardom.check([grids, Conjecture("n < 2", max_n=2)], time_limit=5)
    assert [claim.verdict for claim in result.claims] == ["undecided", "refuted"]
    assert "time limit" in result.claims[0].doubts[-1] and time.monotonic() - began < 60


def test_a_member_on_which_a_function_fails_hides_no_other():
    own = {"mine": lambda graph: 1 // (len(graph) - 2)}
    paths = Conjecture("mine != 0", define=own, graph=nx.path_graph, parameters={"k": range(1, 5)})
    assert [finding.params for finding in pardom.check(paths, jobs=1).findings] == [{"k": 4}]


def test_a_slow_name_keeps_to_the_budget():
    def slow(graph):
        time.sleep(0.1)
        return len(graph)

    (claim,) = pardom.check(Conjecture("slow > 0", define={"slow": slow}), budget="quick").claims
    assert claim.verdict == "undecided" and "larger budget" in claim.doubts[0]
    assert claim.cases < 208  # the graphs of up to 6 vertices would take 10 s on two cores


@pytest.mark.parametrize(
    "lines",
    [
        "leave()",
        "from os import _exit\n_exit(0)",
        "p = Problem('p', leave, max, goal=None)\nr = Reduction(p, p, lambda *x: x)",
    ],
)
def test_a_file_that_calls_exit_in_c_is_an_error(lines, tmp_path):
    leave = "import ctypes\ndef leave(*_): ctypes.CDLL(None).exit(0)\n"
    (tmp_path / "paper.py").write_text(f"{HEAD}{leave}{lines}\n")
    run = subprocess.run(["pardom", "check", "paper.py"], cwd=tmp_path, capture_output=True)
    assert run.returncode == 2 and b"ended the process" in run.stderr


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (f"def section():\n    yield {FALSE}", "line 5: it was not made"),
        (f"{MAIN}check({FALSE})", "nothing under `if __name__ == '__main__'`"),
        (f"{BOUND}{MAIN}bound('n < 2')", "line 7: it was not made"),
        (f"{BOUND}def section(): return bound('n < 2')", "line 6: it was not made"),
        (f"{BOUND}again = lambda s: bound(s)\nagain('n > 0')\n{MAIN}again('n < 2')", "line 9"),
        (f"{BOUND}def main(): return list(map(bound, ['n < 2']))\n{MAIN}main()", "line 8"),
        (f"{BOUND}def main():\n    for f in [bound]: f('n < 2')\n{MAIN}main()", "line 9"),
        (f"{BOUND}PARTS = (bound,)\n{MAIN}[f('n < 2') for f in PARTS]", "line 8"),
        ("KINDS = {'b': Conjecture}\ndef section(): KINDS['b']('n < 2')", "not made"),
        ("C = Conjecture\ndef section(): return C('n < 2')", "not made"),
        ("from pardom import Conjecture as C\ndef section(): return C('n < 2')", "not made"),
        (
            f"from functools import *\nC = partial(Conjecture, max_n=2)\n{MAIN}C('n < 2')",
            "not made",
        ),
        (f"class Mine(Conjecture): pass\n{MAIN}Mine('n < 2')", "not made"),
        (
            f"def f(s): yield Conjecture(s, max_n=2)\nx = f('n > 0')\n{MAIN}f('n < 2')",
            "line 7",
        ),
        (f"try:\n    import not_installed\n    {FALSE}\nexcept ImportError: pass", "line 6"),
        (f"open('other.py', 'w').write({HEAD!r})\n{MAIN}import other", "other.py was not run"),
        ("k = 9\nConjecture(lambda g: len(g) > k, max_n=2)\nk = 0", "reads k"),
        (f"def f(): return 9\n{ABOVE % 'f()'}def f(): return 0", "reads f"),
        (f"def f(): return k\nfor k in (9, 0): {ABOVE % 'f()'}", "reads k"),
        (
            f"from functools import *\n@cache\ndef f(): return k\nk = 9\n{ABOVE % 'f()'}k = 0",
            "reads k",
        ),
        (f"ks = [9]\n{ABOVE % 'ks[-1]'}ks.append(0)", "reads ks"),
        (f"ks = {{}}\n{ABOVE % 'ks.get(1, 9)'}ks[1] = 0", "reads ks"),
        (f"H = nx.path_graph(9)\n{ABOVE % 'len(H)'}H.clear()", "reads H"),
        (f"H = nx.Graph(k=9)\n{ABOVE % 'max(H.graph.values())'}H.graph['k'] = 0", "reads H"),
        (f"H = nx.path_graph(2)\n{ABOVE % 'H.nodes[0].get(1, 9)'}H.nodes[0][1] = 0", "reads H"),
        (f"H = nx.path_graph(2)\n{ABOVE % 'H[0][1].get(1, 9)'}H[0][1][1] = 0", "reads H"),
        (f"H = nx.path_graph(9)\nV = H.nodes\n{ABOVE % 'len(V)'}H.clear()", "reads V"),
        (f"d = {{1: 9}}\nks = d.values()\n{ABOVE % 'sum(ks)'}d[1] = 0", "reads ks"),
        (f"d = {{1: 9}}\nget = d.get\n{ABOVE % 'get(1)'}d[1] = 0", "reads get"),
        (f"d = {{1: 9}}\nks = type(int.__dict__)(d)\n{ABOVE % 'ks[1]'}d[1] = 0", "reads ks"),
        (f"class C: __slots__ = ['k']\nc = C()\nc.k = 9\n{ABOVE % 'c.k'}c.k = 0", "reads k"),
        *(
            (f"import numpy\nk = 9\nf = numpy.{wrapped}\n{ABOVE % 'int(f(1))'}k = 0", "reads k")
            for wrapped in ("vectorize(lambda x: k)", "frompyfunc(lambda x: k, 1, 1)")
        ),
        *(
            (
                f"import functools\nk = 9\nclass C: f = {wrapper}(lambda _: k)\n{ABOVE % use}k = 0",
                "reads k",
            )
            for wrapper, use in [
                ("property", "C().f"),
                ("functools.cached_property", "C().f"),
                ("classmethod", "C.f()"),
            ]
        ),
        (f"import numpy\nks = numpy.array([9])\n{ABOVE % 'int(ks[0])'}ks[0] = 0", "reads ks"),
        (f"import argparse\nns = argparse.Namespace(k=9)\n{ABOVE % 'ns.k'}ns.k = 0", "reads ns"),
        (f"import pandas\nks = pandas.Series([9])\n{ABOVE % 'ks[0]'}ks[0] = 0", "reads ks"),
        (f"ks = map(int, '9')\n{ABOVE % 'sum(ks)'}", "make it a list"),
        (f"class C: k = 9\n{ABOVE % 'C.k'}C.k = 0", "reads k"),
        (
            "class Above:\n    def __call__(self, g): return len(g) > self.least()\n"
            "    def least(self): return self.k\n"
            "test = Above()\nfor test.k in (9, 0): Conjecture(test, max_n=2)",
            "reads k",
        ),
        (
            "inner = list\nAlgorithm(lambda g: inner(g), ratio=9, max_n=2)\ninner = set",
            "reads inner",
        ),
        (
            "k = 1\nReduction('clique', 'clique', lambda g, b: (g, b + k), where='n < 3')\nk = 0",
            "reads k",
        ),
        ("for k in (9, 0): Conjecture(lambda g: len(g) > k, max_n=2)", "reads k"),
        ("[Conjecture(lambda g: all(v < k for v in g), max_n=2) for k in (0, 9)]", "reads k"),
        ("for k in (0, 1): Conjecture('f > 0', define={'f': lambda g: k}, max_n=2)", "reads k"),
    ],
)
def test_a_claim_that_python_would_lose_is_undecided(check, lines, cause):
    status, claims = check(lines)
    assert status == 3 and any(cause in doubt for claim in claims for doubt in claim["doubts"])


@pytest.mark.parametrize(
    "lines",
    [
        f"{ABOVE % 'least()'}def least(): return 0",
        f"k = 0\n{ABOVE % 'k'}k = 1 - 1",
        f"H = nx.Graph([(0, 1)])\nE = H.edges\n{ABOVE % '-len(E) * len(H)'}H.degree, H.adj",
        f"import numpy\nf = numpy.vectorize(lambda x: 0)\n{ABOVE % 'int(f(1))'}f([1, 2])",
        f"import functools\nf = functools.cache(lambda k: lambda: k)\n{ABOVE % 'f(0)()'}f(1)",
        "Conjecture(lambda g: len(g.nodes) > 0, max_n=2)\nfor nodes in (1, 2): pass",
        "def all_of(s): yield Conjecture(s, max_n=2)\nx = all_of('n > 0')",
        f"{BOUND}def section(): return (bound(s) for s in ['n > 0'])\nx = section()",
        f"{MAIN}print(check([true]))",
        "class Paper:\n    claims = []\n    def holds(self, g): return len(g) > 0\n"
        "    def add(self): self.claims.append(Conjecture(self.holds, max_n=2))\nPaper().add()",
    ],
)
def test_ordinary_python_leaves_no_doubt(check, lines):
    assert check(lines)[0] == 0


def test_a_problem_whose_rule_has_changed_is_refused(cli):
    rounds = (
        "[Problem.labelling(f'p{k}', (0, 1), lambda own, near: own or near[1] >= k, counts_to=2)"
    )
    Path("mine.py").write_text(f"from pardom import *\nboth = {rounds} for k in (1, 2)]")
    status, _, errors = cli("solve", "--graph", "path(3)", "--define", "mine.py", "--problem", "p1")
    assert status == 2 and "the problem p1 reads k" in errors
    scope = {"Problem": pardom.Problem, "__name__": "__main__"}
    first, second = eval(f"{rounds} for k in (1, 2)]", scope)
    assert pardom.solve(second, nx.path_graph(3)).value == 2
    with pytest.raises(pardom.InputError, match="reads k"):
        pardom.solve(first, nx.path_graph(3))
    with pytest.raises(pardom.InputError, match="reads k"):
        pardom.hunt("p1 >= 1", define={"p1": first}, max_n=3)


@pytest.mark.parametrize("option", ["--where", "--define", "--family"])
def test_an_option_does_not_replace_its_first_value(cli, option):
    status, _, errors = cli("hunt", "n > 0", option, "tree", f"{option}=cubic")
    assert status == 2 and f"{option} is given twice" in errors


def test_each_file_gets_its_own_modules_as_they_are_now(tmp_path):
    def paper(folder, bound):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "helper.py").write_text(f"def small(g): return len(g) < {bound}\n")
        path = tmp_path / folder / "paper.py"
        path.write_text(
            "import helper, pardom\nc = pardom.Conjecture(lambda g: helper.small(g), max_n=3)\n"
        )
        return path

    def verdicts(*papers):
        return [claim.verdict for claim in pardom.check(papers, jobs=1).claims]

    assert verdicts(paper("a", 9), paper("b", 2)) == ["holds", "refuted"]
    assert verdicts(paper("a", 2)) == ["refuted"]


def test_a_name_of_the_users_wins_though_it_is_imported_or_written_in_greek(cli):
    Path("mine.py").write_text("from functools import cache\n@cache\ndef gamma(g): return 0\n")
    Path("names.py").write_text("from math import *\nfrom mine import gamma\n")
    for statement in ("gamma >= sqrt(1)", "γ >= 1"):
        status, _, errors = cli("hunt", statement, "--define", "names.py", "--max-n", "3")
        assert status == 1 and "one core" not in errors


def test_a_hunt_is_not_resumed_after_an_edit_of_an_imported_module(cli):
    Path("names.py").write_text("from mine import f\n")
    for value in (1, 2):
        Path("mine.py").write_text(f"def f(g): return {value}\n")
        assert cli("hunt", "f > 0", "--define", "names.py", "--max-n", "3")[0] == 0
    assert len(list(Path("pardom-out").rglob("journal-*"))) == 2


def test_a_replay_does_not_take_a_namesake_for_its_claim(check):
    line = "for k in {}: Conjecture(lambda g, k=k: len(g) > k, max_n=2)"
    _, claims = check(line.format((9, 0)))
    Path("paper.py").write_text(HEAD + line.format((0, 9, 0)))
    with pytest.raises(pardom.InputError, match="give each a name"):
        pardom.replay(claims[1]["findings"][0]["path"])


def test_a_worker_sees_a_setting_of_the_users_module(tmp_path, monkeypatch):
    (tmp_path / "my_settings.py").write_text("MOST = 9\n")
    monkeypatch.syspath_prepend(tmp_path)
    import my_settings

    my_settings.MOST = 3
    assert pardom.hunt(lambda g: len(g) <= my_settings.MOST, max_n=4).verdict == "refuted"


def by_smaller_parents(tree):
    """It is right only if each vertex has a larger number than its parent."""
    chosen = set()
    for v in sorted(tree, reverse=True):
        if chosen.isdisjoint([v, *tree[v]]):
            chosen.add(min([v, *tree[v]]))
    return len(chosen)


@pytest.mark.parametrize("reach", [{"max_n": 8}, {"max_n": 4, "all": True}, {}])
def test_a_function_is_tried_on_other_numberings(reach):
    result = pardom.hunt("f == gamma", define={"f": by_smaller_parents}, family="trees", **reach)
    assert result.verdict == "refuted"
    graph = result.findings[0].instance.to_networkx(range(result.findings[0].instance.n))
    assert by_smaller_parents(graph) > pardom.solve("gamma", graph).value


def test_every_numbering_of_a_tiny_graph_is_tried_and_counted_once():
    for path in ([0, 1, 2, 3], [2, 0, 3, 1], [1, 3, 2, 0]):
        edges = set(map(frozenset, nx.path_graph(path).edges))
        result = pardom.hunt(lambda g, e=edges: set(map(frozenset, g.edges)) != e, max_n=4, jobs=1)
        assert result.verdict == "refuted"
    assert pardom.hunt(lambda g: len(g) < 5, max_n=4).cases == 1 + 2 + 4 + 11
    assert len(pardom.hunt(lambda g: g.size() != 1, max_n=4, all=True).findings) == 3


def centre_is_not_third(graph):
    return graph.degree[2] < len(graph) - 1


@pytest.mark.parametrize(
    ("family", "n"), [("graphs", 7), ("graphs", 9), ("trees", 12), ("intervals", 4)]
)
def test_the_few_graphs_of_a_hypothesis_are_renumbered_at_any_size(family, n):
    stars = {"where": "tree and max_degree == n - 1", "family": family, "min_n": n, "max_n": n}
    assert pardom.hunt(lambda g: len(g) == n, **stars, jobs=1).verdict == "holds"
    result = pardom.hunt(centre_is_not_third, **stars, jobs=1)
    assert result.verdict == "refuted"
    assert result.findings[0].instance.graph.degrees[2] == n - 1


def test_a_hypothesis_may_be_met_only_in_another_numbering():
    where = "m == 0 or (tree and not plain)"
    define = {"plain": centre_is_not_third}
    result = pardom.hunt("m == 0", where, define=define, min_n=7, max_n=7, jobs=1)
    assert result.verdict == "refuted"


def test_each_graph_of_a_pair_is_renumbered():
    for side in "GH":
        where = f"{side}(tree and n == 4)"
        result = pardom.hunt(
            f"{side}(f)", where, define={"f": centre_is_not_third}, max_n=4, jobs=1
        )
        assert result.verdict == "refuted"


def test_a_graph_that_was_given_keeps_its_numbering():
    assert pardom.hunt(centre_is_not_third, source=[nx.star_graph(4)], jobs=1).verdict == "holds"


def test_a_dict_is_not_read_as_its_keys():
    result = pardom.judge(lambda graph: dict.fromkeys(graph, False), ratio=9, max_n=3, jobs=1)
    assert [finding.kind for finding in result.findings] == ["malformed"]


def test_a_predicate_that_returns_nothing_is_named(check):
    status, claims = check("def small(g): pass\nExists(small, 'n <= 4')")
    assert status == 3 and ": small returned None" in claims[1]["doubts"][0]
