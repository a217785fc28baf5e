import numpy as np
import pytest
import sympy
from structures import enumerate_states, window_works

import neutrolab as nl


def line(k, r, n):
    return nl.consecutive(k, r, [f"c{i}" for i in range(n)])


@pytest.mark.parametrize("n", [1, 2, 5, 9])
def test_every_k_and_r_against_enumeration(n):
    p = {f"c{i}": x for i, x in enumerate(np.random.default_rng(n).random(n))}
    for r in range(1, n + 1):
        for k in range(1, r + 1):
            exact = enumerate_states(
                lambda up, k=k, r=r: window_works(k, r, [x in up for x in p]), p
            )
            assert line(k, r, n).reliability(p) == pytest.approx(exact, abs=1e-14), (k, r)


@pytest.mark.parametrize(("k", "r"), [(1, 3), (2, 7), (4, 7), (5, 7), (7, 7)])
def test_long_lines_against_the_ugf(k, r):
    p = np.random.default_rng(r).uniform(1 - k / r, 1, 60)
    system, last = line(k, r, 60), nl.window_steps(k, r, p)[-1]
    parts = dict(zip(system.components, p, strict=True))
    assert system.reliability(parts) == pytest.approx(last.kept.total(), rel=1e-12, abs=0)
    assert system.unreliability(parts) == pytest.approx(last.failure)


@pytest.mark.parametrize(
    ("n", "p", "expected"),
    [
        (10, 0.5, 285 / 2**10),
        (20, 0.5, 62491 / 2**20),
        (30, 0.5, 13697676 / 2**30),
        (100, 0.9, 0.7935672046650308),
        (1000, 0.9, 0.09408801133174892),
    ],
)
def test_known_values(n, p, expected):
    system = line(3, 4, n)
    assert system.reliability(dict.fromkeys(system.components, p)) == pytest.approx(
        expected, rel=1e-12
    )


@pytest.mark.slow
def test_a_hundred_thousand_components_against_a_matrix_power():
    system, p = line(2, 2, 100_000), 0.997
    exact = np.linalg.matrix_power(np.array([[p, 1 - p], [p, 0]]), 100_000)[0].sum()
    assert system.reliability(dict.fromkeys(system.components, p)) == pytest.approx(exact)


def test_wide_windows():
    with pytest.raises(nl.LimitError, match="50,000 states"):
        line(30, 60, 200)
    system = line(100, 100, 101)
    found = system.unreliability(dict.fromkeys(system.components, 0.5))
    assert found == pytest.approx(3 / 2**101, rel=1e-12, abs=0)


@pytest.mark.filterwarnings("error")
def test_symbolic_u_functions():
    p = sympy.symbols("c0:5")
    assert sympy.expand(nl.window_steps(3, 4, p)[-1].kept.total()) == line(3, 4, 5).polynomial()
    a, b, c = map(nl.UFunction.component, p[:3])
    found = sympy.expand(a.series(b.parallel(c)).terms[1])
    assert found == nl.series("c0", nl.parallel("c1", "c2")).polynomial()


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({0: 0.5, 1: 0.9}, r"add up to 1\.4,"),
        ({0: sympy.Rational(1, 2), 1: sympy.Float(0.9)}, r"add up to 1\.4,"),
        ({0: 0.05, 1: 0.9}, r"add up to 0\.95,"),
        ({0: -0.1, 1: 1.1}, r"probability -0\.1;"),
    ],
)
def test_a_u_function_that_is_no_component(terms, message):
    with pytest.warns(UserWarning, match=message):
        found = nl.UFunction(terms).series(nl.UFunction({1: 1}))
    assert found.terms == terms


@pytest.mark.filterwarnings("error")
def test_u_functions_that_rightly_draw_no_warning():
    three = nl.UFunction({0: 0.1, 1: 0.2, 2: 0.7})
    assert three.parallel(three).terms[2] == pytest.approx(0.91)
    assert nl.UFunction({1: 0.5}).compose(three, max).total() == pytest.approx(0.5)
