"""What an editor shows of each public call: its keywords, its result and its docstring."""

import ast
import inspect
import re
import sys
import typing
from dataclasses import is_dataclass
from functools import cache, cached_property

import pytest

import neutrolab as nl
from neutrolab import audit, display, workbook

EXPORTED = {
    name: getattr(module, name)
    for module in (nl, audit, display, workbook)
    for name in module.__all__
}
CLASSES = {name: x for name, x in EXPORTED.items() if inspect.isclass(x)}
# A summary says all: two methods that act as operators, and two results that users only display.
SUMMARY_IS_ENOUGH = {"UFunction.series", "UFunction.parallel", "Findings", "Summary"}


def is_ours(item):
    return (getattr(item, "__module__", None) or "").startswith("neutrolab")


def public_functions():
    """Return the functions and the properties, each once, by the name where it is defined."""
    functions = {name: x for name, x in EXPORTED.items() if inspect.isfunction(x)}
    properties = {}
    for kind in CLASSES.values():
        for name, member in inspect.getmembers(kind):
            if name.startswith("_"):
                continue
            if isinstance(member, property | cached_property):
                getter = member.fget if isinstance(member, property) else member.func
                if is_ours(getter):
                    properties[getter.__qualname__] = getter
            elif inspect.isroutine(member) and is_ours(member):
                functions[member.__qualname__] = member
    return functions, properties


FUNCTIONS, PROPERTIES = public_functions()
CALLS = FUNCTIONS | PROPERTIES


def parameters(item):
    names = inspect.signature(item).parameters
    return [name for name in names if name not in ("self", "cls") and not name.startswith("_")]


@cache
def names_in(module):
    """Return a module's names, with those that it imports only for a type checker."""
    names = dict(vars(sys.modules[module]))
    for node in ast.parse(inspect.getsource(sys.modules[module])).body:
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            for line in node.body:
                if isinstance(line, ast.Import | ast.ImportFrom):
                    exec(ast.unparse(line), names)
    return names


def result_type(function):
    annotation = inspect.signature(function).return_annotation
    assert annotation is not inspect.Signature.empty
    if isinstance(annotation, str):
        return eval(annotation, names_in(function.__module__))
    return annotation


def types_in(annotation):
    """Yield a type, and all those that it is made of."""
    yield typing.get_origin(annotation) or annotation
    for argument in typing.get_args(annotation):
        yield from types_in(argument)


def sections(item):
    """Return the text of each numpydoc section."""
    _, *parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(item) or "")
    return dict(zip(parts[::2], parts[1::2], strict=True))


def entries(section):
    """Return the names that a section describes."""
    heads = [line.partition(" :")[0] for line in section.splitlines() if line[:1].strip()]
    return [name.strip(" *") for head in heads for name in head.split(",")]


def test_the_survey_reaches_every_kind_of_call():
    assert {"series", "Measures.sf", "Lifetime.fit", "Ledger.table"} <= FUNCTIONS.keys()
    assert {"Interval.width", "Fit.params"} <= PROPERTIES.keys()


@pytest.mark.parametrize("name", CALLS)
def test_a_result_has_a_type_that_is_exported(name):
    result = result_type(CALLS[name])
    assert result is not typing.Any
    ours = [x for x in types_in(result) if inspect.isclass(x) and is_ours(x)]
    assert [x for x in ours if x not in CLASSES.values()] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_levels_are_visible(name):
    assert "levels" not in parameters(FUNCTIONS[name])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_parameters_and_its_result(name):
    function = FUNCTIONS[name]
    found, taken = sections(function), parameters(function)
    assert inspect.getdoc(function)
    if name in SUMMARY_IS_ENOUGH:
        return
    assert sorted(entries(found.get("Parameters", ""))) == sorted(taken)
    # The summary of a method that takes nothing can say what it returns.
    if (taken or name in EXPORTED) and result_type(function) is not None:
        assert "Returns" in found or "Yields" in found


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_what_it_is_made_from(name):
    """A result that only the package makes may describe its attributes instead."""
    kind = CLASSES[name]
    assert kind.__doc__
    if issubclass(kind, Exception) or name in SUMMARY_IS_ENOUGH:
        return
    taken, found = set(parameters(kind)), sections(kind)
    if "Parameters" in found:
        assert set(entries(found["Parameters"])) == taken
    elif "Attributes" not in found or is_dataclass(kind) or issubclass(kind, tuple):
        # A record's fields are its attributes, and a subclass need not repeat those of its base.
        texts = [
            sections(base).get(heading, "")
            for base in filter(is_ours, kind.__mro__)
            for heading in ("Parameters", "Attributes")
        ]
        assert set(entries("\n".join(texts))) >= taken
