"""The System: what can be asked of any structure."""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.indeterminate import I
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.numbers.trapezoid import LEVELS, Trapezoid
from neutrolab.systems.engine.diagram import FAILS, WORKS
from neutrolab.systems.engine.nesting import walk
from neutrolab.systems.engine.polynomial import expand
from neutrolab.systems.engine.structure import Structure
from neutrolab.systems.measures import degrees, evaluate, importance, maintenance, selection
from neutrolab.systems.measures.dependence import any_dependence
from neutrolab.systems.measures.importance import Measure, Point
from neutrolab.systems.measures.mean_life import mean_life
from neutrolab.systems.measures.parts import Parts, adapted, per_part, refuse_repair
from neutrolab.systems.structures.symbols import symbol

Dependence = Literal["independent", "unknown"]


class System(Structure):
    """A structure of named components, independent by default.

    Build one with series, parallel, k_out_of_n, consecutive or network. They nest freely, and a
    repeated name is one component.

    `parts` maps each name to its probability of working (a number, an array, an Interval, a
    Trapezoid, a MultiValued or a + bI), to a Failure, to a Repairable, or to a lifetime law, which
    needs a time `t`. A Fit or a frozen SciPy distribution serves as a law. Other names in it are
    ignored. `alpha`, `beta` and `gamma` cut every Trapezoid.
    Imprecise parts vary independently, even where they share one law.

    `parts` may also be a Series, or a DataFrame with a column for each component and a row for
    each case. Arrays are matched by position, so Series among them must have one order of labels.
    """

    members: tuple["str | System", ...]
    #: The nodes, if this is a network. Only those that can fail are components.
    _own_nodes: tuple[Hashable, ...] = ()

    def __init__(self, members: Iterable["str | System"]) -> None:
        self.members = tuple(members)
        if not self.members:
            raise InputError("a system needs at least one component")
        for member in self.members:
            if not isinstance(member, str | System):
                raise InputError(
                    f"{member!r:.60} is neither a name nor a system; "
                    "give names as strings, and unpack a list with *"
                )
        nested = [member for member in self.members if isinstance(member, System)]
        self.coherent = all(member.coherent for member in nested)
        #: Values for the components that `parts` may leave out.
        self._defaults: dict[str, Any] = {k: v for x in nested for k, v in x._defaults.items()}

    def reliability(
        self, parts: Parts, t: Any = None, *, dependence: Dependence = "independent", **levels: Real
    ) -> Any:
        """Return the probability that the system works: an Interval if anything is imprecise.

        A coherent system is monotone in each component, so two evaluations give the true
        range. Multi-valued parts give T = R(T), I = 1 − R(1 − I) and F = 1 − R(1 − F) for
        every choice of their values.

        Parts a + bI share one I, a yes or no. The result is right at I = 0 and at I = 1 only,
        so its `.range()` does not bound the reliability for values of I in between: 0.9 − 0.5I
        and 0.4 + 0.5I in series give 0.36 at both, but 0.4225 at I = 0.5. For a sure bound,
        give each part as its own `.range()`.

        With ``dependence="unknown"``, nothing is assumed of how the components fail together.
        The result is then always an Interval: the best possible bounds over every joint law in
        which each component has its own probability, or any in its range. Each end is attained at
        each time, though not always by one joint law at all times. Series, parallel and
        k-out-of-n blocks that repeat no component may be of any size. Any other block needs a
        linear programme, and may have up to 100 parts and 10,000 decision nodes.

        >>> nl.series("a", nl.parallel("b", "c")).reliability(
        ...     {"a": nl.Interval(0.8, 0.9), "b": 0.5, "c": 0.5})
        Interval(0.6, 0.675)
        >>> nl.parallel("a", "b").reliability({"a": 0.5, "b": 0.3}, dependence="unknown")
        Interval(0.5, 0.8)
        """
        chosen = self._select(parts, t=t, **levels)
        return self._probability(chosen, t, levels, WORKS, dependence)

    def unreliability(
        self, parts: Parts, t: Any = None, *, dependence: Dependence = "independent", **levels: Real
    ) -> Any:
        """Return the probability that the system fails, computed directly and not as 1 − R.

        The parameters and the kind of result are those of `reliability`.
        """
        chosen = self._select(parts, t=t, **levels)
        return self._probability(chosen, t, levels, FAILS, dependence)

    def availability(
        self,
        parts: Parts,
        t: ArrayLike | Interval | Trapezoid | None = None,
        *,
        dependence: Dependence = "independent",
        alpha: ArrayLike | None = None,
        beta: ArrayLike | None = None,
        gamma: ArrayLike | None = None,
    ) -> float | Array | Interval:
        """Return the probability that the system is up, whether or not it has been down before.

        Each Repairable part works at t = 0, and never waits for its repair.

        Parameters
        ----------
        parts : mapping
            As for `reliability`, with a Repairable for each part that is repaired. A probability
            is the part's own availability. A lifetime law is never repaired, and needs a time.
        t : float, array_like, Interval or Trapezoid, optional
            The time. With none, the result is that of the steady state.
        dependence : {"independent", "unknown"}
            If unknown, each part keeps its own availability, and the result bounds the system's
            however they go down together. See `reliability`.
        alpha, beta, gamma : float or array_like, optional
            The levels at which every Trapezoid is cut.

        Returns
        -------
        float, ndarray or Interval
            The true range, if anything is imprecise.

        Examples
        --------
        >>> pump = nl.Repairable(failure_rate=0.01, repair_rate=nl.Interval(0.09, 0.19))
        >>> pumps = nl.parallel("a", "b")
        >>> pumps.availability({"a": pump, "b": pump})
        Interval(0.99, 0.9975)
        >>> pumps.availability({"a": pump, "b": nl.Weibull(2, 20)}, t=10)
        Interval(0.986018, 0.990437)
        """
        levels = _given(alpha, beta, gamma)
        chosen = self._select_with_repair(parts, t=t, **levels)
        return self._probability(chosen, t, levels, WORKS, dependence)

    def unavailability(
        self,
        parts: Parts,
        t: ArrayLike | Interval | Trapezoid | None = None,
        *,
        dependence: Dependence = "independent",
        alpha: ArrayLike | None = None,
        beta: ArrayLike | None = None,
        gamma: ArrayLike | None = None,
    ) -> float | Array | Interval:
        """Return the probability that the system is down, computed directly and not as 1 − A.

        The parameters and the kind of result are those of `availability`.

        Examples
        --------
        >>> pump = nl.Repairable(failure_rate=1e-10, repair_rate=1)
        >>> f"{nl.parallel('a', 'b').unavailability({'a': pump, 'b': pump}):.6g}"
        '1e-20'
        """
        levels = _given(alpha, beta, gamma)
        chosen = self._select_with_repair(parts, t=t, **levels)
        return self._probability(chosen, t, levels, FAILS, dependence)

    def mean_life(
        self,
        parts: Parts,
        *,
        alpha: ArrayLike | None = None,
        beta: ArrayLike | None = None,
        gamma: ArrayLike | None = None,
    ) -> float | Array | Interval:
        """Return the mean time to failure, the integral of reliability over all time.

        Parameters
        ----------
        parts : mapping
            Each component's lifetime law, or its constant probability of working.
        alpha, beta, gamma : float or array_like, optional
            The levels at which every Trapezoid is cut.

        Returns
        -------
        float, ndarray or Interval
            In the laws' unit of time, to about eight digits. It is inf if the integral diverges,
            or if parts with a constant probability can keep the system working for ever.

        Notes
        -----
        Imprecise parts give the true range. With an imprecise shape, that is narrower than the
        areas under the two reliability curves suggest, since one shape holds at all times.
        Such parameters are searched jointly. Each end is a mean life that the system can have,
        so any error makes the range too narrow.

        Examples
        --------
        >>> pump = nl.Exponential(nl.Interval(90, 110))
        >>> nl.parallel("a", "b").mean_life({"a": pump, "b": pump})
        Interval(135, 165)
        """
        levels = _given(alpha, beta, gamma)
        return mean_life(self, self._select(parts, **levels), levels)

    def sofr(self, parts: Parts, t: Real, **levels: Real) -> Any:
        """Return the sensitivity of fuzzy reliability, the exact derivative dR/dt.

        Imprecise parts give Slopes: that of the lower curve, then that of the upper, never
        sorted. At a kink this is the slope from the right, and at t = 0 the limit.
        """
        chosen = self._select(parts, t=t, **levels)
        return evaluate.slopes(self._diagram, chosen, t, levels, self.coherent)

    def importance(
        self,
        parts: Parts,
        t: ArrayLike | None = None,
        *,
        measure: Measure = "birnbaum",
        at: Point | None = None,
        alpha: ArrayLike | None = None,
        beta: ArrayLike | None = None,
        gamma: ArrayLike | None = None,
    ) -> dict[str, Any]:
        """Return how much each component matters.

        Parameters
        ----------
        parts : mapping
            As for `reliability`. With Repairable parts, failed means down: at `t`, or else in
            the steady state.
        t : float or array_like, optional
            The time.
        measure : {"birnbaum", "criticality", "fussell-vesely"}
            Birnbaum's is dR/dp: the probability that the component is critical, so that the
            system works if it does and not otherwise. The other two are probabilities given that
            the system has failed, and need a coherent system. Criticality is that of the
            component being both failed and critical: dR/dp · (1 − p)/(1 − R). Fussell–Vesely is
            that of some minimal cut which holds the component having failed. It is exact, not a
            sum over the cuts, and is never below criticality, to which some programs give its name.
        at : {"lower", "middle", "upper"}, optional
            Put every probability at that point of its range, so that the results are precise.
        alpha, beta, gamma : float or array_like, optional
            The levels at which every Trapezoid is cut.

        Returns
        -------
        dict
            For each component a number or an array; or an Interval, the true range, if any part
            is imprecise. Multi-valued parts give a MultiValued ⟨M(T), 1 − M(1 − I), 1 − M(1 − F)⟩
            for the measure M, and `rank` puts these in order. By Birnbaum's measure, that is the
            order of the system's gain in score as a component goes from failed to perfect.

        Notes
        -----
        Series and parallel blocks whose members share no component may hold any number of
        imprecise parts. Any other block, a network included, may hold up to 16.

        Where the system cannot fail, as at t = 0, only Birnbaum's measure has a value. In an array
        of times or cases, the others are NaN there, or [0, 1] in an Interval, with a warning.

        However small an importance is, about ten digits of it are right. With not or xor gates
        it is a gain less a loss, and that holds for each of the two.

        Examples
        --------
        >>> station = nl.series("valve", nl.parallel("a", "b"))
        >>> parts = {"valve": nl.Interval(0.9, 0.99), "a": 0.8, "b": 0.5}
        >>> station.importance(parts)["a"]
        Interval(0.45, 0.495)
        >>> station.importance(parts, measure="criticality")["a"]
        Interval(0.473684, 0.908257)
        >>> station.importance(parts, measure="fussell-vesely")["a"]
        Interval(0.526316, 0.917431)
        """
        levels = _given(alpha, beta, gamma)
        chosen = self._select_with_repair(parts, t=t, **levels)
        values = importance.importances(self, chosen, t, levels, measure, at)
        return dict(zip(self.components, values, strict=True))

    def imprecision(self, parts: Parts, t: Real = None, **levels: Real) -> dict[str, Real]:
        """Return how much the reliability Interval narrows if one component is pinned down.

        The component's probability is fixed at the middle of its range; the rest stay loose.
        """
        self._require_coherent("imprecision")
        chosen = self._select_with_repair(parts, t=t, **levels)
        values = importance.imprecision(self._diagram, chosen, t, levels)
        return dict(zip(self.components, values, strict=True))

    def maintenance_window(self, parts: Parts, target: Real, **levels: Real) -> Any:
        """Return the time at which reliability falls to `target`, or the range of such times.

        An end is 0 if the system starts at or below the target, and inf if it never gets there.
        A start or a floor that differs from the target only by rounding counts as equal to it.

        >>> nl.series("a").maintenance_window({"a": nl.Exponential(nl.Interval(90, 110))}, 0.9)
        Interval(9.48245, 11.5897)
        """
        self._require_coherent("a maintenance window")
        chosen = self._select(parts, target=target, **levels)
        return maintenance.window(self._diagram, chosen, target, levels)

    def score(self, parts: Mapping[str, MultiValued]) -> Any:
        """Return the score of the multi-valued reliability, without listing its values.

        Reliability is multilinear, so only each component's mean degrees are needed.
        """
        return self._of_means(parts).score()

    def accuracy(self, parts: Mapping[str, MultiValued]) -> Any:
        """Return the accuracy of the multi-valued reliability, without listing its values."""
        return self._of_means(parts).accuracy()

    def state(self, states: Parts) -> Any:
        """Return the three-state structure function: 0 (failed), 1 (working) or I.

        >>> nl.parallel("a", "b").state({"a": 0, "b": nl.I})
        I
        """
        self._require_coherent("the three-state function")
        pairs = states if hasattr(states, "keys") else dict(states)
        given = selection.as_dict(pairs, self.components)
        chosen = self._select(dict.fromkeys(self._defaults, I) | given)
        for name, value in chosen.items():
            if np.ndim(value) or value not in (0, 1, I):
                raise InputError(f"component {name!r}: a state is 0, 1 or I, not {value!r:.60}")
        result = self.reliability(chosen)
        return I if result == I else int(result == 1)

    def polynomial(self, symbols: Mapping[str, Any] | None = None) -> Any:
        """Return the reliability as an expanded SymPy polynomial in the components' names.

        `symbols` puts other symbols, expressions or numbers for some or all of the names.
        Each name is the plain `sympy.Symbol(name)`. Unless it is a letter with at most a
        subscript, SymPy typesets it as text from then on, in any expression.

        >>> nl.parallel("a", "b").polynomial()
        -a*b + a + b
        """
        given = {} if symbols is None else selection.as_dict(symbols, self.components)
        chosen = [given[name] if name in given else symbol(name) for name in self.components]
        return expand(self._diagram, chosen)

    def minimal_paths(self) -> list[frozenset[str]]:
        """Return the smallest sets of components whose working keeps the system working."""
        return self._minimal(self._diagram).listed(self.components)

    def minimal_cuts(self) -> list[frozenset[str]]:
        """Return the smallest sets of components whose failure fails the system."""
        return self._minimal(self._diagram.dual()).listed(self.components)

    def count_minimal_paths(self) -> int:
        """Return the number of minimal paths, without listing them."""
        return self._minimal(self._diagram).count

    def count_minimal_cuts(self) -> int:
        """Return the number of minimal cuts, without listing them."""
        return self._minimal(self._diagram.dual()).count

    def _probability(
        self, parts: Parts, t: Any, levels: dict[str, Real], outcome: int, dependence: Dependence
    ) -> Any:
        if dependence not in get_args(Dependence):
            raise InputError(
                f"dependence must be 'independent' or 'unknown', not {dependence!r:.60}"
            )
        if dependence == "unknown":
            return any_dependence(self, parts, t, levels, outcome)
        return evaluate.probability(self._diagram, parts, t, levels, outcome, self.coherent)

    @cached_property
    def _nodes(self) -> list[Hashable]:
        return [node for x in walk(self) if isinstance(x, System) for node in x._own_nodes]

    def _select(self, parts: Parts, /, **others: Any) -> dict[str, Any]:
        chosen = self._select_with_repair(parts, **others)
        per_part(chosen, refuse_repair)
        return chosen

    def _select_with_repair(self, parts: Parts, /, **others: Any) -> dict[str, Any]:
        known = self._defaults | selection.as_dict(parts, self.components)
        chosen = selection.select(known, self.components, others)
        if len(known) > len(chosen):
            selection.query_nodes(known.keys() - chosen.keys(), self._nodes)
        return dict(zip(chosen, per_part(chosen, adapted), strict=True))

    def _of_means(self, parts: Parts) -> MultiValued:
        means = per_part(self._select(parts), lambda part: degrees.as_multivalued(part).mean())
        return self.reliability(dict(zip(self.components, means, strict=True)))

    def _call(self, function: str, arguments: str) -> str:
        """Return the call that builds this system, cut short where it is long or deep."""
        if sum(1 for _ in zip(range(42), walk(self), strict=False)) > 40:
            return f"<{function} system of {len(self.components):,} components>"
        return f"{function}({arguments.format(members=', '.join(map(repr, self.members)))})"


def _given(*levels: ArrayLike | None) -> dict[str, Real]:
    """Return by name those of alpha, beta and gamma that are given."""
    return {name: level for name, level in zip(LEVELS, levels, strict=True) if level is not None}
