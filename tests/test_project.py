"""The rules of the layout, and the truth of the documents."""

import ast
import inspect
import re
import subprocess
import sys
import tomllib

import networkx as nx
import pytest
import yaml
from packaging.requirements import Requirement

import neutrolab
from neutrolab import audit, display, workbook
from neutrolab.workbook.chapter import stored_ledgers

PUBLIC = {
    name: getattr(x, name) for x in (neutrolab, audit, display, workbook) for name in x.__all__
}
MAY_USE = {
    "numbers": set(),
    "lifetimes": {"numbers"},
    "systems": {"numbers", "lifetimes"},
    "audit": {"numbers"},
    "files": {"numbers", "lifetimes", "systems", "audit"},
    "display": {"numbers", "lifetimes", "systems"},
    "workbook": {"audit", "files", "display"},
}


@pytest.mark.parametrize("layer", MAY_USE)
@pytest.mark.slow
def test_imports_run_one_way(root, layer):
    nodes = [
        x
        for path in (root / "neutrolab" / layer).rglob("*.py")
        for x in ast.walk(ast.parse(path.read_bytes()))
    ]
    modules = [x.module.split(".") for x in nodes if isinstance(x, ast.ImportFrom)]
    used = {parts[1] for parts in modules if parts[0] == "neutrolab" and parts[1:]}
    assert layer in used
    assert used <= MAY_USE[layer] | {layer, "errors", "output", "progress"}


@pytest.mark.slow
def test_no_modules_import_each_other_in_a_circle(root):
    """Imports inside functions count, and so do those for type checking."""
    paths = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (root / "neutrolab").rglob("*.py")
    }
    imports = nx.DiGraph()
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module in paths:
                for alias in node.names:
                    inner = f"{node.module}.{alias.name}"
                    imports.add_edge(module, inner if inner in paths else node.module)
    assert imports.number_of_edges() > len(paths)
    assert next(nx.simple_cycles(imports), None) is None


@pytest.mark.slow
def test_importing_loads_nothing_heavy():
    code = "import sys, neutrolab; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True
    ).stdout.split()
    assert "neutrolab" in loaded
    assert not {"matplotlib", "ipywidgets", "pandas", "sympy", "scipy.stats", "oxidd"} & set(loaded)


def test_the_package_knows_no_paper(root):
    text = " ".join(path.read_text(encoding="utf-8") for path in (root / "neutrolab").rglob("*.py"))
    assert not re.findall(r"Alhasan|Kumar\b|Mitra|Odat|Supriya|Eq\. \(", text)


def test_the_environment_and_the_lock_follow_the_project(root):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *conda, pip = yaml.safe_load((root / "environment.yml").read_text())["dependencies"]
    extras = [f"python{project['requires-python']}", "pip", "--editable ."]
    assert sorted(conda + pip["pip"]) == sorted(project["dependencies"] + extras)
    pins = re.findall(r"(?m)^([\w-]+)==(\S+)", (root / "requirements.lock").read_text())
    for wanted in map(
        Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]
    ):
        versions = [version for name, version in pins if name == wanted.name]
        assert versions, wanted
        assert all(version in wanted.specifier for version in versions), wanted


def test_public_calls_are_documented(root):
    reference = (root / "docs/reference.md").read_text(encoding="utf-8")
    for name, item in PUBLIC.items():
        assert re.search(rf"\b{name}\b", reference), name
        assert inspect.getdoc(item), name
        for key, member in vars(item).items() if inspect.isclass(item) else ():
            if not key.startswith("_") and (
                callable(member) or isinstance(member, property | classmethod)
            ):
                assert inspect.getdoc(getattr(item, key)), (name, key)


@pytest.mark.parametrize(
    ("summarise", "link"),
    [
        (audit.overview, r"notebooks/\d\d-(\w+)\.ipynb"),
        (audit.scorecard, r"data/ledgers/(\w+)\.csv"),
    ],
)
def test_the_readme_scorecard_is_true(root, summarise, link):
    readme = (root / "README.md").read_text(encoding="utf-8")
    rows = re.findall(rf"(?m)^\| \[.*?\]\({link}\) .*?\|((?: \d+ \|)+)$", readme)
    scores = summarise(stored_ledgers(root))
    found = {name: [int(x) for x in re.findall(r"\d+", row)] for name, row in rows}
    assert found == scores.T.to_dict("list")
    assert f"| {' | '.join(scores.columns)} |" in readme


def test_the_examples_in_the_documents_print_what_they_say(root, capsys):
    for path in [root / "README.md", *root.glob("docs/*.md")]:
        for code in re.findall(r"```python\n(.*?)```", path.read_text(encoding="utf-8"), re.DOTALL):
            exec(code, {})
            assert capsys.readouterr().out.splitlines() == re.findall(
                r"(?m)^print.*# (.*)$", code
            ), path


def test_links_lead_somewhere(root):
    for path in [root / "README.md", *root.glob("d*/*.md"), *root.glob("notebooks/*.ipynb")]:
        text = path.read_text(encoding="utf-8")
        assert not re.search(r"pip install neutrolab\b(?!-)", text)
        for target in re.findall(r"\]\(([\w./-]+\.(?:md|png|ipynb))", text):
            assert (path.parent / target).exists(), (path, target)
