"""A user's code, as a type checker and as Jupyter's completer see it."""

import os
import re
import subprocess
import sys

import jedi
import pytest

pytestmark = pytest.mark.slow

ORDINARY = """
import math
from typing import assert_type

import matplotlib.pyplot as plt
import numpy as np
import scipy.stats

import neutrolab as nl

t = np.linspace(0, 200)
law = nl.Weibull(shape=nl.Interval(1.5, 2.5), scale=nl.Triangle(80, 100, 120))
band = law.sf(t, alpha=0.3)
plt.fill_between(t, band.lower, band.upper)
print((1 - band).width.max(), law.cut(0.3).scale.lower, nl.centroid(law.mean))

precise = nl.Exponential(rate=0.01)
assert_type(precise, nl.Exponential)
mean: float = precise.mean()
plt.plot(t, precise.sf(t))
print(round(precise.var(), 3), math.log(precise.cdf(3)), (precise.sf(t) > 0.5).all())

fit = nl.Weibull.fit([1, nl.Interval(2, 3), 5])
assert_type(fit.law, nl.Weibull)
assert_type(fit.confidence_intervals()["shape"], nl.Interval)
print(2 * fit.law.shape, nl.Weibull(**fit.params).sf(3))

Gamma = nl.family(scipy.stats.gamma)
print(Gamma(a=nl.Interval(2, 3), scale=100).mean().upper)
assert_type((2 + nl.I) * (1 - 3 * nl.I), nl.Indeterminate)
print(nl.MultiValued([0.1, 0.2], 0.3, []).score() > 0)
"""
MISTAKES = [
    "nl.Weibull(2, 10).sf(3, alhpa=1)",
    "nl.Weibull(shap=2, scale=10)",
    "nl.Weibull(None, 10)",
    "nl.Weibull.fit([1, 2]).parms",
    "nl.Weibull.fit([1, 2]).law.sigma",
    "nl.Interval(1, 2) + nl.Interval(3, 4)",
]


def test_a_checker_passes_ordinary_code_and_finds_mistakes(root, tmp_path):
    pytest.importorskip("mypy")
    codes = {"ordinary": ORDINARY, "mistakes": "\n".join(["import neutrolab as nl", *MISTAKES])}
    for page in [root / "README.md", *root.glob("docs/*.md")]:
        examples = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
        codes |= {f"page_{page.stem}_{i}": code for i, code in enumerate(examples)}
    for name, code in codes.items():
        (tmp_path / f"{name}.py").write_text(code, encoding="utf-8")
    command = [sys.executable, "-m", "mypy", f"--cache-dir={os.devnull}", str(tmp_path)]
    said = subprocess.run(command, cwd=root, capture_output=True, text=True).stdout
    refused = set(re.findall(r"(\w+)\.py:(\d+): error", said))
    assert refused == {("mistakes", str(i + 2)) for i in range(len(MISTAKES))}, said


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("nl.Weibull(2, 10).sf(1).", "lower"),
        ("nl.Weibull(2, 10).sf(1, al", "alpha="),
        ("nl.Exponential(rate=1).mean().", "width"),
        ("nl.Weibull.fit([1, 2]).law.", "hazard"),
        ("nl.series('a').reliability({'a': 1}, t=1).", "upper"),
    ],
)
def test_the_completer_knows_a_result(root, typed, offered):
    script = jedi.Script(f"import neutrolab as nl\n{typed}", project=jedi.Project(root))
    assert offered in [found.name for found in script.complete()]
