"""How often 95% limits hold the truth: the tables of docs/fitting.md. Every draw is seeded."""

from designs import (
    complete,
    coverage,
    field,
    inspected,
    late_entry,
    stopped_at_failure,
    stopped_at_time,
)

import neutrolab as nl

WEIBULL, LOGNORMAL, EXPONENTIAL = nl.Weibull(1.5, 100), nl.Lognormal(4, 0.8), nl.Exponential(100)
EXACT = {
    "5 failures": complete(5),
    "10 failures": complete(10),
    "200 units, stopped at the 3rd failure": stopped_at_failure(200, 3),
    "203 units, stopped at a time, 3 failures expected": stopped_at_time(203, 3),
    "10 units, stopped at a time, 8 expected": stopped_at_time(10, 8),
    "10,000 units, stopped at the 201st failure": stopped_at_failure(10_000, 201),
}
FIELD = {
    "200 units of many ages, 3 failures expected": field(200, 3),
    "20 units of many ages, 6 expected": field(20, 6),
}
ROUGH = {
    "5 inspections, 5 failures expected": inspected(10),
    "5 inspections, 20 expected": inspected(40),
    "late entry, 5 expected": late_entry(7),
    "late entry, 20 expected": late_entry(26),
}


def stopped(*counts):
    """Return complete samples, and tests of 200 units, with these numbers of failures."""
    return {f"{n} failures": complete(n) for n in counts} | {
        f"200 units, stopped at failure {n}": stopped_at_failure(200, n) for n in counts
    }


def table(designs, laws, samples, method=None):
    print(f"\n{method or 'default'} method, {samples:,} samples\n")
    print(f"| design | {' | '.join(type(law).__name__ for law in laws)} |")
    print(f"|---{'|--:' * len(laws)}|")
    for name, design in designs.items():
        shares = (coverage(law, design, samples, method) for law in laws)
        cells = (", ".join(f"{100 * x:.0f}" for x in share) for share in shares)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def pivots():
    table(EXACT, [WEIBULL, LOGNORMAL, EXPONENTIAL], 2000)
    table(FIELD, [WEIBULL, LOGNORMAL, EXPONENTIAL], 500)
    table(stopped(3, 15, 50), [WEIBULL, EXPONENTIAL], 2000, "wald")


def likelihood_ratios():
    table(stopped(3, 15), [WEIBULL], 500, "likelihood")
    table(ROUGH, [WEIBULL, EXPONENTIAL], 400)
    others = [nl.Lomax(1.5, 100), nl.Pareto(2, 100), nl.Kumaraswamy(2, 3)]
    table({f"{n} failures": complete(n) for n in (5, 15)}, others, 300)


def run():
    pivots()
    likelihood_ratios()
