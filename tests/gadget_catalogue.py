"""Standard reductions by gadgets, and wrong ones that are close to them."""

from dataclasses import replace

import pardom
from pardom import Gadget

reduction = pardom.Reduction.from_gadgets
DS, TOTAL, ROMAN, VC = "dominating-set", "total-dominating-set", "roman-domination", "vertex-cover"
NOTHING = pardom.Problem.labelling("nothing", (0, 0), lambda own, near: True)
X, SAME_EDGE, CORONA = Gadget("x"), Gadget("A.x - B.x"), Gadget("x - leaf", 1)
TRIANGLE, HEXAGON = "pos - neg - g - pos", "pos - a - neg - b - c - d - pos"
CLAUSE, TRIPLE = Gadget("A.lit - c - B.lit, c - C.lit"), Gadget("A.x - s - B.x, C.x - s - hub.h")
NO_ISOLATED, BIPARTITE = {"where": "min_degree >= 1"}, {"lands_in": "bipartite"}


def subdivided(problem, times, adds):
    inner = " - ".join("abcd"[:times])
    return reduction(problem, problem, vertex=X, edge=Gadget(f"A.x - {inner} - B.x", adds))


def from_3_sat(target, variable, adds, **more):
    return reduction("3-sat", target, variable=Gadget(variable, adds), clause=CLAUSE, **more)


def from_x3c(target, share, hub, adds):
    gadgets = {"element": Gadget("x", share), "set": TRIPLE, "hub": Gadget(hub, adds)}
    return reduction("x3c", target, **gadgets, **BIPARTITE)


def clause_graph(source, target, variable, hub):
    clause = Gadget("A.lit - c - B.lit, c - hub.d")
    return reduction(source, target, variable=variable, clause=clause, hub=hub)


def padded(padding, allows):
    vertex = Gadget(f"x, {padding}", allows=allows)
    return reduction(DS, "partial-domination", vertex=vertex, edge=SAME_EDGE)


GUARDED, HUB = Gadget(TRIANGLE, 1, twins={"g": 2}), Gadget("A.pos - d - A.neg")
SETS_AND_A_HUB = {"element": X, "set": Gadget("A.x - s - hub.h"), "hub": Gadget("h - a", 1)}
PROVED = {
    "triangles": reduction(VC, DS, vertex=X, edge=Gadget("A.x-e-B.x-A.x"), **NO_ISOLATED),
    "domination, subdivided": subdivided(DS, 3, 1),
    "independence, subdivided": subdivided("independent-set", 2, 1),
    "total domination, subdivided": subdivided(TOTAL, 4, 2),
    "3-sat": from_3_sat(DS, TRIANGLE, 1),
    "3-sat, independent": from_3_sat("independent-domination", TRIANGLE, 1),
    "3-sat, bipartite": from_3_sat(DS, HEXAGON, 2, **BIPARTITE),
    "3-sat, total": from_3_sat(TOTAL, "pos - g - neg, g - leaf", 2, **BIPARTITE),
    "3-sat, Roman": from_3_sat(ROMAN, HEXAGON, 4, **BIPARTITE),
    "3-sat, vertex cover": reduction(
        "3-sat",
        VC,
        variable=Gadget("pos - neg", 1),
        clause=Gadget("a - b - c - a, a - A.lit, b - B.lit, c - C.lit", 2),
    ),
    "x3c, Roman": from_x3c(ROMAN, "2/3", "a - h - b, h - c", 2),
    "x3c, total": from_x3c(TOTAL, 1 / 3, "h - a - b", 2),
    "set cover": reduction("set-cover", DS, **SETS_AND_A_HUB, **BIPARTITE),
    "bipartite double": reduction(
        DS,
        DS,
        vertex=Gadget("y - x - hub.h"),
        edge=Gadget("A.x - B.y, A.y - B.x"),
        hub=Gadget("h - a", 1),
        **BIPARTITE,
    ),
    "corona": reduction(NOTHING, DS, vertex=CORONA, edge=SAME_EDGE),
    "corona, total": reduction(NOTHING, TOTAL, vertex=CORONA, edge=SAME_EDGE, **NO_ISOLATED),
    "corona, Roman": reduction(DS, ROMAN, vertex=CORONA, edge=SAME_EDGE),
    "padding": padded("p", 1),
    "G_C": clause_graph("2-sat", DS, GUARDED, HUB),
    "G_C, k-set": clause_graph(
        "max-2-sat", "k-set", replace(GUARDED, adds=(2, 2), allows=1), replace(HUB, adds=1)
    ),
}
WRONG = {
    "isolated vertices": replace(PROVED["triangles"], where=None),
    "the edge is dropped": reduction(VC, DS, vertex=X, edge=Gadget("A.x-e-B.x"), **NO_ISOLATED),
    "subdivided twice": subdivided(DS, 2, 1),
    "subdivided four times": subdivided(DS, 4, 1),
    "no guard": from_3_sat(DS, "pos - neg", 1),
    "no leaf": from_3_sat(TOTAL, "pos - g - neg", 2),
    "K_2,3": reduction(
        "2-sat",
        ROMAN,
        variable=Gadget("pos - a - neg - b - pos - c - neg", 3),
        clause=Gadget("A.lit - c - B.lit"),
    ),
    "max-2-sat": reduction(
        "max-2-sat", VC, variable=Gadget("pos - neg", 1), clause=Gadget("A.lit - a - b - B.lit", 2)
    ),
    "apex": reduction(DS, DS, vertex=Gadget("x - hub.h"), edge=SAME_EDGE, hub=Gadget("h - a", 1)),
    "padding by edges": padded("p - q", 2),
    "half an anchor": clause_graph("2-sat", DS, GUARDED, Gadget("A.pos - d")),
    "one guard": clause_graph(
        "max-2-sat", "k-set", Gadget(TRIANGLE, 3, allows=1), replace(HUB, adds=1)
    ),
}
