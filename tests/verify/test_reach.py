"""A verdict says what was reached, and nothing outlasts its deadline."""

import errno
import json
import os
import resource
import threading
import time
from collections import Counter
from itertools import product

import networkx as nx
import pytest
from support import needs_geng

import pardom
from pardom import Problem, Reduction
from pardom.core.runtime import cores, locks
from pardom.generators import structured
from pardom.generators.families import seeded
from pardom.problems.kinds import as_given
from pardom.problems.registry import problem_named
from pardom.publishing import report_of
from pardom.reports import markdown, terminal
from pardom.verify.hunt.search import geng
from pardom.verify.language.restrictions import Restrictions
from pardom.verify.language.statements import as_test
from pardom.verify.reductions.borders import at_the_border

EVERY_VERTEX = "read p ds n m; echo $n; seq $n"


def quickly(reduction, **options):
    return pardom.check(reduction, budget="quick", jobs=1, **options)


def same(instance, bound):
    return instance, bound


def is_a_cover(graph, chosen):
    return all(u in chosen or v in chosen for u, v in graph.edges)


@pytest.mark.parametrize(
    ("too_large", "left_out", "verdict"), [({3}, 4, "holds"), ({3, 5}, 4 + 34, "undecided")]
)
def test_cases_that_are_left_out_are_counted(too_large, left_out, verdict):
    def padded(graph, bound):
        return nx.disjoint_union(graph, nx.empty_graph(17 * (len(graph) in too_large))), bound

    # With a `value` of its own, all of its answers must be tried.
    plain = Problem("plain", "graphs", is_a_cover, lambda graph, chosen: len(chosen))
    result = quickly(Reduction("vertex-cover", plain, padded))
    small, text = (
        result.claims[0].evidence[0],
        terminal.text(result) + markdown.text(report_of(result)),
    )
    assert (result.verdict, small.left_out, small.exhaustive) == (verdict, left_out, False)
    assert "every small" not in text and "exhausted" not in text and "more left out" in text


@needs_geng
def test_a_thin_class_is_listed_until_it_has_enough_members():
    def wrong_on_ten(graph, bound):
        return graph, bound + (len(graph) == 10 and nx.diameter(graph) == 2)

    reduction = Reduction("clique", "clique", wrong_on_ten, where="cubic and connected")
    assert quickly(reduction).findings[0].n == 10


def test_a_few_sources_show_nothing():
    result = quickly(Reduction("clique", "clique", same, where=lambda graph: len(graph) < 3))
    assert result.claims[0].doubts[0].startswith("only 3 different cases met the hypothesis")


@pytest.mark.parametrize("seed", range(10))
def test_the_border_has_a_yes_a_no_and_a_minimal_no(seed):
    def is_satisfiable(clauses):
        ways = product(*([x, -x] for x in range(1, 4)))
        return any(all(set(clause) & set(way) for clause in clauses) for way in ways)

    problem = problem_named("3-sat")
    drawn = next(filter(None, (list(at_the_border(problem, seeded(seed, i), 3)) for i in range(9))))
    before, after, minimal = map(as_given, drawn)
    assert after[:-1] == before and is_satisfiable(before) and not is_satisfiable(after)
    assert not is_satisfiable(minimal)
    assert all(is_satisfiable(minimal[:i] + minimal[i + 1 :]) for i in range(len(minimal)))


@pytest.mark.parametrize("valid", [None, lambda numbers: len(numbers) % 3 == 0])
def test_a_finding_is_an_instance_of_its_problem(valid):
    def triples(rng, size):
        return [rng.randint(1, 9) for _ in range(3 * min(size, 2))]

    problem = Problem("has-a-seven", triples, lambda a, _: 7 in a, goal=None, valid=valid)
    findings = quickly(Reduction(problem, problem, lambda a, _: ([1, 1, 1], None))).findings
    assert [finding.n for finding in findings] == [3]


def test_a_call_that_is_slow_once_is_tried_again():
    calls = []

    def slow_at_first(graph, bound):
        calls.append(None)
        time.sleep(9 * (len(calls) == 1))
        return graph, bound

    assert quickly(Reduction("clique", "clique", slow_at_first, where="n < 4"), timeout=0.5)


def hang(*_):
    time.sleep(600)


def test_a_problems_own_function_that_hangs_is_undecided():
    stuck = Problem("stuck", "graphs", hang)
    (claim,) = quickly(Reduction("clique", stuck, same, where="n == 1"), timeout=0.02).claims
    assert claim.verdict == "undecided" and "stuck hang" in claim.doubts[0]


def test_a_function_is_stopped_outside_the_main_thread_too():
    results, reduction = [], Reduction("clique", "clique", hang, where="n == 1")
    thread = threading.Thread(target=lambda: results.append(quickly(reduction, timeout=0.2)))
    thread.start()
    thread.join(120)
    assert results[0].findings[0].kind == "timeout"


def test_weights_that_would_be_ignored_are_refused():
    def doubled(graph, bound):
        return nx.Graph((u, v, {"weight": 2}) for u, v in graph.edges), 2 * bound

    with pytest.raises(pardom.InputError, match="would ignore their weights"):
        quickly(Reduction("max-cut", "max-cut", doubled))


def test_a_reductions_name_stays_text():
    name = "<b>x</b>\n# [a](b) | \x1b[31m`"
    result = quickly(Reduction("clique", "clique", same, where="n < 3", name=name))
    page = markdown.text(report_of(result))
    assert "\x1b" not in page + terminal.text(result) and "\n# [" not in page
    assert "## \\<b>x\\</b>" in page


def test_a_plain_hunt_says_how_far_it_looked(cli, tmp_path):
    status, output, _ = cli("hunt", "m >= 0", "--time-limit", 3)
    assert status == 0 and output.startswith("holds: m >= 0: no counterexample found among all ")
    status, output, _ = cli("hunt", "m >= 0", "--where", "n >= 20", "--time-limit", 8)
    assert status == 0 and "among 320 random graphs on 20 to 23 vertices" in output
    assert len(list(tmp_path.glob("pardom-out/hunt-*.html"))) == 2


def test_the_samples_that_a_verdict_needs_come_before_the_stock(monkeypatch):
    monkeypatch.delattr("pardom.verify.hunt.planning.quick_look_at_the_stock")
    assert pardom.hunt("m < 0", "n >= 20", jobs=1).verdict == "refuted"


def test_the_judge_says_which_files_of_a_folder_it_left_out(cli, tmp_path):
    (tmp_path / "mine").mkdir()
    for name in ("a.gr", "b.instance"):
        (tmp_path / "mine" / name).write_text("p ds 1 0\n")
    status, _, errors = cli("judge", "--from", "mine", "--", "sh", "-c", EVERY_VERTEX)
    assert status == 0 and "left out 1 file" in errors and "b.instance" in errors


def test_the_judge_counts_failures_and_mentions_the_ratio(cli):
    status, output, errors = cli("judge", "--max-n", 3, "--json", "--", "sh", "-c", EVERY_VERTEX)
    said = json.loads(output)
    assert status == 1 and len(said["findings"]) == 1 < said["failures"] < said["cases"]
    assert "--ratio" in errors


def test_a_stage_that_is_cut_short_is_not_called_every():
    result = pardom.judge(list, ratio=99, cases=50, max_n=9)
    assert [(e.about, e.exhaustive) for e in result.evidence][1] == ("small cases", False)


def test_under_a_time_limit_the_judge_reaches_every_stage():
    def wrong_when_large(graph):
        return pardom.minimum_dominating_set(graph).vertices if len(graph) < 21 else []

    (finding,) = pardom.judge(wrong_when_large, time_limit=300, max_n=33).findings
    assert finding.found_n > 20 and finding.found_at < 600


def test_the_judge_can_go_on_after_a_timeout():
    def stuck_on_two(graph):
        return hang() if len(graph) == 2 else list(graph)

    options = {"max_n": 3, "ratio": 9, "timeout": 0.05, "cases": 20}
    stopped, whole = (pardom.judge(stuck_on_two, keep_going=x, **options) for x in (False, True))
    assert (stopped.failures, whole.cases) == (1, 20) and whole.failures > 1


def test_an_ignored_sigterm_is_named():
    command = ["sh", "-c", "trap '' TERM; sleep 60"]
    result = pardom.judge(command, max_n=1, cases=5, stop_after=0.2, timeout=0.2, jobs=1)
    assert "ignored SIGTERM" in result.findings[0].message


def test_tiny_bases_with_different_numbers_of_ears_are_common():
    def has_uneven_ears(graph):
        closed = graph.neighbourhoods
        ears = Counter(frozenset(near[1:]) for near in closed if len(near) == 3)
        base = set().union(*ears)
        is_whole = len(base) + ears.total() == graph.n and graph.m == len(ears) + 2 * ears.total()
        return is_whole and len(base) <= 9 and len(set(ears.values())) > 1

    rng = seeded(0)
    assert sum(has_uneven_ears(structured.at_most(rng, 50)) for _ in range(1000)) >= 20


@pytest.mark.parametrize(
    ("where", "n", "least", "most"),
    [("min_degree == 4 and regular", 12, 1, 8), ("connected", 10, 16, 64), ("connected", 8, 1, 1)],
)
def test_geng_is_split_by_the_size_of_the_class(where, n, least, most):
    known = Restrictions.of(as_test(where), n)
    assert least <= geng.part_count(n, known, known.degrees) <= most


@needs_geng
def test_geng_is_read_above_descriptor_1023():
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 2048)), hard))
    held = [os.open(os.devnull, os.O_RDONLY) for _ in range(1030)]
    try:
        assert b"".join(geng.blocks(["-q", "4"])).count(b"\n") == 11
    finally:
        for descriptor in held:
            os.close(descriptor)


def test_a_containers_quota_limits_the_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(cores, "_MEMORY_LIMITS", [tmp_path / "memory.max"])
    monkeypatch.setattr("loky.cpu_count", lambda: 64)
    for limit, workers in (("max", 64), (str(400 << 20), 1)):
        (tmp_path / "memory.max").write_text(limit)
        assert cores.available_cores() == workers


def test_a_file_system_without_locks(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "no locks")

    monkeypatch.setattr(locks.fcntl, "flock", refuse)
    assert pardom.hunt("m >= 0", max_n=3, jobs=1, out=tmp_path)
    assert pardom.judge(list, max_n=1)


@pytest.mark.slow
def test_each_constant_meets_its_known_worst_case():
    claims = pardom.check(["result-1", "lemma-3", "theorem-7"], budget="quick", jobs=1).claims
    needed = [{(c.name, c.stated): c.needed for c in claim.constants} for claim in claims]
    assert needed[0]["shapes needed for a box", 4] == 4
    assert needed[1]["choices in a box", 11] == 4
    assert needed[2]["choices in a box", 11] == needed[2]["shapes needed for a box", 4] == 3


def test_a_fault_at_one_bound_stands_though_another_is_too_large():
    def padded(graph, bound):
        return nx.disjoint_union(graph, nx.empty_graph(17 * (bound > 1))), bound + 1

    result = quickly(
        Reduction("vertex-cover", Problem("plain", "graphs", is_a_cover), padded, where="n >= 3")
    )
    assert result.verdict == "refuted"


def test_a_bound_that_is_no_number_is_malformed():
    result = quickly(Reduction("clique", "clique", lambda graph, _: (graph, float("nan"))))
    assert result.findings[0].kind == "malformed"
