"""The public interface as text, and the ways in which one version of it can break another.

Run as a script, this prints the interface of whichever neutrolab is imported. That is how
released.txt was made, from commit 21a3e59. A heading there is a Python expression, and each line
below it is a promise about that value. `...` stands for a default that is no literal.
"""

import argparse
import ast
import contextlib
import inspect
from inspect import Parameter
from pathlib import Path
from unittest import mock

from matplotlib.figure import Figure

import neutrolab as nl
from neutrolab import audit, cli, display, workbook

MODULES = {"nl": nl, "audit": audit, "display": display, "workbook": workbook}
COMMAND = "the command line"
OPERATORS = ["add", "radd", "sub", "rsub", "mul", "rmul", "neg", "pow", "contains", "iter", "len"]
LEVELS = ("alpha", "beta", "gamma")

# A value of every public class, and of every class that a public call returns.
SAMPLES = """
nl.InputError()
nl.EmptyCutError()
nl.NoEstimateError()
nl.LimitError()
nl.Interval(1, 2)
nl.Pair(1, 2)
nl.Slopes(1, 2)
nl.Trapezoid(1, 2, 3, 4)
nl.Trapezoid(1, 2, 3, 4).membership(2)
nl.MultiValued(0.5, 0.2, 0.1)
nl.I
nl.Weibull(2, 10)
nl.Exponential(10)
nl.Rayleigh(10)
nl.Lomax(2, 10)
nl.Pareto(2, 10)
nl.Lognormal(0, 1)
nl.Kumaraswamy(2, 3)
nl.LifeData([1, 2])
nl.Weibull.fit([2, 3, 5, 9])
nl.Pareto.fit([2, 3, 5, 9])
nl.Weibull.fit_many([[2, 3, 5], [1, 4, 9]])
nl.estimate_stress_strength([0.1, 0.2, 0.4], [0.3, 0.5, 0.8])
nl.simulate_stress_strength(*[nl.Kumaraswamy(2, 3)] * 2, 5, shape=2, replicates=9, seed=0)
nl.simulate_stress_strength(*[nl.Kumaraswamy(2, 3)] * 2, 5, shape=2, replicates=9, seed=0).bias
nl.Failure(0.1)
nl.series("a", "b")
nl.parallel("a", "b")
nl.k_out_of_n(2, "a", "b", "c")
nl.consecutive(2, 2, ["a", "b", "c"])
nl.network({"a": (1, 2)}, 1, 2)
nl.eliminate_nodes(nl.network({"a": (1, 2), "b": (2, 3)}, 1, 3), [2])[0]
nl.FaultTree(nl.series("a"), {"a": 0.1})
nl.UFunction.component(0.9)
nl.window_steps(1, 1, [0.9])[0]
audit.Ledger()
audit.Ledger().number("T", "x", "1", 1)
audit.Ledger().number("T", "x", "1", 1).entries[0]
audit.Ledger().table("T", nl.read_printed("t,R\\n1,0.5"), [0.5])
audit.Simulated(0.5, 0.1)
audit.Unknown("the seed")
audit.carried(abs, "1.0")
audit.Described("T", nl.read_printed("t,R\\n1,0.5"))
audit.screen()
audit.screen(audit.Described("T", nl.read_printed("t,R\\n1,2"), holds="probability"))[0]
display.Slider("x", 0, 1, 1)
display.Choice("x", ["a"])
display.Panel(repr)
display.Picture(Figure((1, 1)))
workbook.Chapter("weibull")
""".strip().splitlines()


def value_of(subject):
    with contextlib.chdir(Path(__file__).parent):  # A Chapter needs a workbook around it.
        return eval(subject, MODULES | {"Figure": Figure})


def describe(subject):
    """Return the promises about a module, a value or the command line, one to a line."""
    if subject == COMMAND:
        return list(_flags(_parser()))
    value = value_of(subject)
    if inspect.ismodule(value):
        return [line for name in value.__all__ for line in _public(name, getattr(value, name))]
    lines = [f"is a {name}" for name, kind in _classes().items() if isinstance(value, kind)]
    if isinstance(value, tuple):
        lines.append(f"unpacks to {', '.join(value._fields)}")
    elif not isinstance(value, list):
        lines += [f"has __{name}__" for name in OPERATORS if hasattr(value, f"__{name}__")]
    inherited = {*dir(Exception), *(dir(list) if isinstance(value, list | tuple) else ())}
    names = (name for name in dir(value) if name[0] != "_" and name not in inherited)
    members = {name: inspect.getattr_static(value, name) for name in names}
    return lines + [
        name + _signature(getattr(value, name)) if inspect.isfunction(member) else name
        for name, member in members.items()
    ]


def _classes():
    named = {
        f"{short}.{x}": getattr(module, x)
        for short, module in MODULES.items()
        for x in module.__all__
    }
    public = {name: item for name, item in named.items() if inspect.isclass(item)}
    return public | {kind.__name__: kind for kind in (ValueError, tuple, list)}


def _public(name, item):
    is_error = inspect.isclass(item) and issubclass(item, Exception)
    yield name + _signature(item) if callable(item) and not is_error else name
    if inspect.isclass(item):
        for key, method in inspect.getmembers(item, inspect.ismethod):
            if key[0] != "_":
                yield f"{name}.{key}{_signature(method)}"


def _signature(function):
    def bare(parameter):
        default = parameter.default
        if default is not Parameter.empty:
            try:
                ast.literal_eval(repr(default))
            except (SyntaxError, ValueError):
                default = ...
        return parameter.replace(annotation=Parameter.empty, default=default)

    parameters = inspect.signature(function).parameters.values()
    public = [bare(parameter) for parameter in parameters if parameter.name[0] != "_"]
    return str(inspect.Signature(public)).replace("Ellipsis", "...")


def _parser():
    stop = {"autospec": True, "side_effect": SystemExit}
    with mock.patch.object(argparse.ArgumentParser, "parse_known_args", **stop) as parse:
        with contextlib.suppress(SystemExit):
            cli.main([])
        return parse.call_args.args[0]


def _flags(parser, command="neutrolab"):
    positions = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from _flags(inner, f"{command} {name}")
            continue
        takes = {None: "one value", "?": "one value or none", 0: "no value"}.get(action.nargs)
        for name in action.option_strings or [f"{action.dest} at {positions.index(action) + 1}"]:
            yield f"{command} {name}: takes {takes}" + ", and is required" * action.required


def breaks(released, current):
    """Return how the `current` promises about a subject fall short of the `released` ones."""
    now = {line.partition("(")[0]: line for line in current}
    found = []
    for line in released:
        name = line.partition("(")[0]
        if name not in now:
            found.append(f"{line}: gone")
        elif "(" in line and "(" not in now[name]:
            found.append(f"{line}: no longer a call")
        elif "(" in line:
            found += [f"{line}: {x}" for x in _rebound(_parameters(line), _parameters(now[name]))]
        elif "(" in now[name]:
            found.append(f"{line}: now a call")
    return found


def _parameters(line):
    arguments = line.partition("(")[2].removesuffix(")")
    return list(inspect.signature(eval(f"lambda {arguments}: None")).parameters.values())


def _rebound(old, new):
    """Yield each way in which a call that fitted `old` fails, or binds otherwise, under `new`."""
    by_position = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
    by_name = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
    positions = [x for x in new if x.kind in by_position]
    names = {x.name: x for x in new if x.kind in by_name}
    kinds, matched = {x.kind for x in new}, []
    for i, was in enumerate(old):
        if was.kind == Parameter.VAR_POSITIONAL:
            if was.kind not in kinds or len(positions) != i:
                yield f"*{was.name} no longer takes the same arguments"
        elif was.kind == Parameter.VAR_KEYWORD:
            if was.kind not in kinds and not (was.name == "levels" and names.keys() >= {*LEVELS}):
                yield f"**{was.name} is gone"
        elif was.kind in by_name and was.name not in names:
            yield f"{was.name} cannot be given by name"
        elif was.kind in by_position and i >= len(positions):
            yield f"{was.name} cannot be given by position"
        else:
            now = names[was.name] if was.kind in by_name else positions[i]
            matched.append(now)
            if was.kind in by_position and now is not positions[i]:
                yield f"{was.name} has moved"
            if was.default is not Parameter.empty and now.default != was.default:
                yield f"the default of {was.name} has changed"
    for x in new:
        if x.kind in (*by_position, *by_name) and x.default is Parameter.empty and x not in matched:
            yield f"{x.name} is required"


def read(path):
    """Return a record's promises by subject."""
    sections = (section.splitlines() for section in path.read_text("utf-8").split("\n\n"))
    return {heading: [line.strip() for line in lines] for heading, *lines in sections}


if __name__ == "__main__":
    subjects = [*MODULES, *SAMPLES, COMMAND]
    print("\n\n".join("\n    ".join([subject, *describe(subject)]) for subject in subjects))
