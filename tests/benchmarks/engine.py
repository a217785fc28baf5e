"""The structure engine beside relibmss and RePyability."""

import statistics
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import relibmss
import repyability
from timing import best, isolated, peak_megabytes, report

import neutrolab as nl

TREES = Path(__file__).parents[3] / "shared/reference/fault-trees"


def parse(path):
    """Return a flat tree's gates and events, in the form that RePyability takes."""
    root, gates = ElementTree.parse(path), {}
    for gate in root.iter("define-gate"):
        formula = gate[-1]
        inputs = [child.attrib["name"] for child in formula]
        vote = formula.tag == "atleast"
        gates[gate.get("name")] = (
            ("vote", int(formula.get("min")), inputs) if vote else (formula.tag, inputs)
        )
    return gates, {
        x.get("name"): float(x[-1].get("value")) for x in root.iter("define-basic-event")
    }


def many_vectors():
    path, bss, made = TREES / "aralia/edfpa15r.xml", relibmss.BSS(), {}
    tree, (gates, events) = nl.read_fault_tree(path), parse(path)

    def expression(name):
        if name not in made and name in gates:
            join = {"and": bss.And, "or": bss.Or}[gates[name][0]]
            made[name] = join([expression(x) for x in gates[name][1]])
        return made[name] if name in gates else bss.defvar(name)

    formula, system = expression(tree.name), tree.system
    # The peer gets our order of the variables, which it lists from the bottom up as we do. Its
    # default order gives a diagram 25 times as large.
    bss.set_varorder([system.components[i] for i in system._diagram.variables])
    top = bss.getbdd(formula)
    vectors = np.random.default_rng(0).uniform(0.001, 0.02, (1000, len(events)))
    given = dict(zip(events, vectors.T, strict=True))
    ours, found = best(lambda: tree.top_probability(given))
    theirs, expected = best(
        lambda: [top.prob(dict(zip(events, x, strict=True))) for x in vectors.tolist()], 1
    )
    np.testing.assert_allclose(found, expected, rtol=1e-9)
    report("edfpa15r at 1,000 probability vectors", ours, "relibmss", theirs, 10)


def each_tree():
    table, rows = pd.read_csv(TREES / "expected.csv"), {}
    nl.series("a", "a").reliability({"a": 1})  # Both sides are timed with their imports done.
    for row in table[table.files.str.startswith("aralia")].itertuples():
        path = TREES / row.files
        ours = isolated(lambda path=path: nl.read_fault_tree(path).top_probability(), 120)
        theirs = isolated(
            lambda path=path: repyability.FaultTree(*parse(path)).top_event_probability(), 20
        )
        for found in filter(None, (ours, theirs)):
            np.testing.assert_allclose(found[1], row.top_probability, rtol=1e-5)
        rows[path.stem] = [found[0] if found else np.inf for found in (ours, theirs)]
        memory = f"{ours[2]:.0f} MB" if ours else "refused"
        print(
            "  {:<10}{:>8} {:>8.3f} s   RePyability {:.3f} s".format(
                path.stem, memory, *rows[path.stem]
            )
        )
    both = [pair for pair in rows.values() if max(pair) < np.inf]
    for pairs, which in (
        (rows.values(), "trees, a failure being slowest"),
        (both, "that both finish"),
    ):
        ours, theirs = map(statistics.median, zip(*pairs, strict=True))
        report(f"median of the {len(pairs)} {which}", ours, "RePyability", theirs, 1)


def window():
    names, times = [f"c{i}" for i in range(1000)], np.linspace(0.1, 30, 1000)
    parts = {name: nl.Weibull(1.5, 80 + i / 25) for i, name in enumerate(names)}

    def peer():
        bss = relibmss.BSS()
        works = [bss.defvar(name) for name in names]
        top = bss.getbdd(bss.And([bss.kofn(2, works[i : i + 4]) for i in range(997)]))
        p = np.exp(-((times[:, None] / (80 + np.arange(1000) / 25)) ** 1.5))
        return lambda: [top.prob(dict(zip(names, row, strict=True))) for row in p.tolist()]

    system = nl.consecutive(3, 4, names)
    ours, found = best(lambda: system.reliability(parts, times))
    theirs, expected = best(peer(), 1)  # Both sides are timed on a structure already built.
    np.testing.assert_allclose(found, expected, rtol=1e-9)
    report("3-out-of-4-from-1,000 at 1,000 times", ours, "relibmss", theirs, 10)


def run():
    if TREES.is_dir():
        each_tree()
        many_vectors()
    else:
        print("The reference trees are not at ../shared/reference, so they are left out.")
    window()
    print(f"Peak memory so far, peers included: {peak_megabytes():.0f} MB")
