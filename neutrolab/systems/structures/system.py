"""The System: what can be asked of any structure."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from neutrolab.errors import InputError
from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.types import Floats, Level, Result, Time, given_levels
from neutrolab.systems.engine.diagram import FAILS, WORKS
from neutrolab.systems.engine.polynomial import expand
from neutrolab.systems.engine.structure import Structure
from neutrolab.systems.measures import evaluate, importance, maintenance, outcomes, selection
from neutrolab.systems.measures.importance import Measure, Point
from neutrolab.systems.measures.mean_life import mean_life
from neutrolab.systems.structures.symbols import symbol
from neutrolab.systems.types import Dependence, PartsLike, Probability, Slope

if TYPE_CHECKING:
    import sympy


class System(Structure):
    """A structure of named components, independent by default.

    Build one with series, parallel, k_out_of_n, consecutive or network. They nest freely, and a
    repeated name is one component.

    Attributes
    ----------
    components : tuple of str
        The components' names, in order of first appearance.
    members : tuple of str or System
        The names and the systems directly inside this one.
    coherent : bool
        False if it holds a fault tree's not or xor gate.

    Notes
    -----
    `parts` maps each name to its probability of working (a number, an array, an Interval, a
    Trapezoid, a MultiValued or a + bI), to a Failure, to a Repairable, or to a lifetime law, which
    needs a time `t`. A Fit or a frozen SciPy distribution serves as a law. Other names in it are
    ignored. Imprecise parts vary independently, even where they share one law.

    `parts` may also be a Series, or a DataFrame with a column for each component and a row for
    each case. Arrays are matched by position, so Series among them must have one order of labels.

    Examples
    --------
    >>> pump = nl.Weibull(shape=2, scale=nl.Interval(90, 110))
    >>> station = nl.series("valve", nl.parallel("a", "b"))
    >>> station.reliability({"valve": 0.99, "a": pump, "b": pump}, t=50)
    Interval(0.920185, 0.955505)
    """

    members: tuple[str | System, ...]

    def __init__(self, members: Iterable[str | System]) -> None:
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
        self._defaults = {name: x for member in nested for name, x in member._defaults.items()}

    def reliability(
        self,
        parts: PartsLike,
        t: Time | None = None,
        *,
        dependence: Dependence = "independent",
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Probability:
        """Return the probability that the system works.

        Parameters
        ----------
        parts : mapping, Series or DataFrame
            For each component's name: its probability of working (a number, an array, an
            Interval, a Trapezoid, a MultiValued or a + bI), a Failure, or a lifetime law.
        t : float, array_like, Interval or Trapezoid, optional
            The time. It is needed if any part is a lifetime law.
        dependence : {"independent", "unknown"}
            If unknown, nothing is assumed of how the components fail together.
        alpha, beta, gamma : float or array_like, optional
            The levels at which every Trapezoid is cut.

        Returns
        -------
        float, ndarray, Interval, MultiValued or Indeterminate
            An Interval, the true range, if anything is imprecise or the dependence is unknown.
            Multi-valued parts give T = R(T), I = 1 − R(1 − I) and F = 1 − R(1 − F) for every
            choice of their values. Parts a + bI give a + bI.

        Raises
        ------
        InputError
            If a component has no value, or is a Repairable: for those, use `availability`.
        LimitError
            If the structure is too large to evaluate exactly.

        Notes
        -----
        Parts a + bI share one I, a yes or no. The result is right at I = 0 and at I = 1 only,
        so its `.range()` does not bound the reliability for values of I in between: 0.9 − 0.5I
        and 0.4 + 0.5I in series give 0.36 at both, but 0.4225 at I = 0.5. For a sure bound,
        give each part as its own `.range()`.

        Unknown dependence gives the best possible bounds over every joint law in which each
        component has its own probability, or any in its range. Each end is attained at each
        time, though not always by one joint law at all times. Series, parallel and k-out-of-n
        blocks that repeat no component may be of any size. Any other block needs a linear
        programme, and may have up to 100 parts and 10,000 decision nodes.

        Examples
        --------
        >>> station = nl.series("a", nl.parallel("b", "c"))
        >>> station.reliability({"a": nl.Interval(0.8, 0.9), "b": 0.5, "c": 0.5})
        Interval(0.6, 0.675)
        >>> nl.parallel("a", "b").reliability({"a": 0.5, "b": 0.3}, dependence="unknown")
        Interval(0.5, 0.8)
        """
        levels = given_levels(alpha, beta, gamma)
        chosen = selection.without_repair(self, parts, t=t, **levels)
        return outcomes.probability(self, chosen, t, levels, WORKS, dependence)

    def unreliability(
        self,
        parts: PartsLike,
        t: Time | None = None,
        *,
        dependence: Dependence = "independent",
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Probability:
        """Return the probability that the system fails, computed directly and not as 1 − R.

        Parameters
        ----------
        parts, t, dependence, alpha, beta, gamma
            As for `reliability`.

        Returns
        -------
        float, ndarray, Interval, MultiValued or Indeterminate
            Of the same kind as the reliability.

        Examples
        --------
        >>> part = nl.Failure(nl.Interval(1e-10, 2e-10))
        >>> nl.parallel("a", "b").unreliability({"a": part, "b": part})
        Interval(1e-20, 4e-20)
        """
        levels = given_levels(alpha, beta, gamma)
        chosen = selection.without_repair(self, parts, t=t, **levels)
        return outcomes.probability(self, chosen, t, levels, FAILS, dependence)

    def availability(
        self,
        parts: PartsLike,
        t: Time | None = None,
        *,
        dependence: Dependence = "independent",
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Result:
        """Return the probability that the system is up, whether or not it has been down before.

        Each Repairable part works at t = 0, and never waits for its repair.

        Parameters
        ----------
        parts : mapping, Series or DataFrame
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
        levels = given_levels(alpha, beta, gamma)
        chosen = selection.with_repair(self, parts, t=t, **levels)
        return outcomes.probability(self, chosen, t, levels, WORKS, dependence)

    def unavailability(
        self,
        parts: PartsLike,
        t: Time | None = None,
        *,
        dependence: Dependence = "independent",
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Result:
        """Return the probability that the system is down, computed directly and not as 1 − A.

        Parameters
        ----------
        parts, t, dependence, alpha, beta, gamma
            As for `availability`.

        Returns
        -------
        float, ndarray or Interval
            The true range, if anything is imprecise.

        Examples
        --------
        >>> pump = nl.Repairable(failure_rate=1e-10, repair_rate=1)
        >>> f"{nl.parallel('a', 'b').unavailability({'a': pump, 'b': pump}):.6g}"
        '1e-20'
        """
        levels = given_levels(alpha, beta, gamma)
        chosen = selection.with_repair(self, parts, t=t, **levels)
        return outcomes.probability(self, chosen, t, levels, FAILS, dependence)

    def mean_life(
        self,
        parts: PartsLike,
        *,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Result:
        """Return the mean time to failure, the integral of reliability over all time.

        Parameters
        ----------
        parts : mapping, Series or DataFrame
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
        levels = given_levels(alpha, beta, gamma)
        return mean_life(self, selection.without_repair(self, parts, **levels), levels)

    def sofr(
        self,
        parts: PartsLike,
        t: ArrayLike,
        *,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Slope:
        """Return the sensitivity of fuzzy reliability, the exact derivative dR/dt.

        Parameters
        ----------
        parts : mapping, Series or DataFrame
            Each component's lifetime law, or its constant probability of working.
        t : float or array_like
            The time. At a kink the slope is that from the right, and at t = 0 the limit.
        alpha, beta, gamma : float or array_like, optional
            The levels at which every Trapezoid is cut.

        Returns
        -------
        float, ndarray or Slopes
            Imprecise parts give Slopes: that of the lower curve, then that of the upper, never
            sorted.

        Examples
        --------
        >>> pump = nl.Exponential(nl.Interval(50, 100))
        >>> slopes = nl.series("pump").sofr({"pump": pump}, t=0)
        >>> round(slopes.of_lower, 6), round(slopes.of_upper, 6)
        (-0.02, -0.01)
        """
        levels = given_levels(alpha, beta, gamma)
        chosen = selection.without_repair(self, parts, t=t, **levels)
        return evaluate.slopes(self._diagram, chosen, t, levels, self.coherent)

    def importance(
        self,
        parts: PartsLike,
        t: ArrayLike | None = None,
        *,
        measure: Measure = "birnbaum",
        at: Point | None = None,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> dict[str, Probability]:
        """Return how much each component matters.

        Parameters
        ----------
        parts : mapping, Series or DataFrame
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
        levels = given_levels(alpha, beta, gamma)
        chosen = selection.with_repair(self, parts, t=t, **levels)
        values = importance.importances(self, chosen, t, levels, measure, at)
        return dict(zip(self.components, values, strict=True))

    def imprecision(
        self,
        parts: PartsLike,
        t: ArrayLike | None = None,
        *,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> dict[str, Floats]:
        """Return how much the reliability Interval narrows if one component is pinned down.

        Parameters
        ----------
        parts, t, alpha, beta, gamma
            As for `importance`, but with no multi-valued parts.

        Returns
        -------
        dict
            For each component, the width that is lost when its probability is fixed at the
            middle of its range while the rest stay loose: a number or an array.

        Examples
        --------
        >>> nl.series("a", "b").imprecision({"a": nl.Interval(0.5, 1), "b": 0.5})
        {'a': 0.25, 'b': 0.0}
        """
        self._require_coherent("imprecision")
        levels = given_levels(alpha, beta, gamma)
        chosen = selection.with_repair(self, parts, t=t, **levels)
        values = importance.imprecision(self._diagram, chosen, t, levels)
        return dict(zip(self.components, values, strict=True))

    def maintenance_window(
        self,
        parts: PartsLike,
        target: ArrayLike,
        *,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Result:
        """Return the time at which reliability falls to `target`, or the range of such times.

        Parameters
        ----------
        parts : mapping, Series or DataFrame
            Each component's lifetime law, or its constant probability of working.
        target : float or array_like
            A reliability strictly between 0 and 1.
        alpha, beta, gamma : float or array_like, optional
            The levels at which every Trapezoid is cut.

        Returns
        -------
        float, ndarray or Interval
            An end is 0 if the system starts at or below the target, and inf if it never gets
            there. A start or a floor that differs from the target only by rounding counts as
            equal to it.

        Examples
        --------
        >>> nl.series("a").maintenance_window({"a": nl.Exponential(nl.Interval(90, 110))}, 0.9)
        Interval(9.48245, 11.5897)
        """
        self._require_coherent("a maintenance window")
        levels = given_levels(alpha, beta, gamma)
        chosen = selection.without_repair(self, parts, target=target, **levels)
        return maintenance.window(self._diagram, chosen, target, levels)

    def score(self, parts: PartsLike) -> Result:
        """Return the score of the multi-valued reliability, without listing its values.

        Reliability is multilinear, so only each component's mean degrees are needed.

        Parameters
        ----------
        parts : mapping or Series
            A MultiValued for each component.

        Returns
        -------
        float or Interval
            The same as ``reliability(parts).score()``.

        Examples
        --------
        >>> part = nl.MultiValued([0.25, 0.75], 0.5, 0.5)
        >>> nl.parallel("a", "b").score({"a": part, "b": part})
        0.25
        """
        return outcomes.mean_degrees(self, parts).score()

    def accuracy(self, parts: PartsLike) -> Result:
        """Return the accuracy of the multi-valued reliability, without listing its values.

        Parameters
        ----------
        parts : mapping or Series
            A MultiValued for each component.

        Returns
        -------
        float or Interval
            The same as ``reliability(parts).accuracy()``.

        Examples
        --------
        >>> part = nl.MultiValued([0.25, 0.75], 0.5, 0.5)
        >>> nl.parallel("a", "b").accuracy({"a": part, "b": part})
        0.5
        """
        return outcomes.mean_degrees(self, parts).accuracy()

    def state(self, states: PartsLike) -> int | Indeterminate:
        """Return the three-state structure function.

        Parameters
        ----------
        states : mapping or Series
            Each component's state: 0 (failed), 1 (working) or I. A network's indeterminate
            edges and nodes are I if they are left out.

        Returns
        -------
        int or Indeterminate
            0 or 1; or I, if the system's state hangs on the components whose state is I.

        Examples
        --------
        >>> nl.parallel("a", "b").state({"a": 0, "b": nl.I})
        I
        """
        return outcomes.state(self, states)

    def polynomial(self, symbols: Mapping[str, Any] | None = None) -> sympy.Expr:
        """Return the reliability as a polynomial in the components' probabilities of working.

        Parameters
        ----------
        symbols : mapping, optional
            Other SymPy symbols, expressions or numbers, for some or all of the names.

        Returns
        -------
        sympy.Expr
            Expanded. Each name is the plain ``sympy.Symbol(name)``. Unless it is a letter with
            at most a subscript, SymPy typesets it as text from then on, in any expression.

        Raises
        ------
        LimitError
            Past 20,000 terms.

        Examples
        --------
        >>> nl.parallel("a", "b").polynomial()
        -a*b + a + b
        """
        given = {} if symbols is None else selection.as_dict(symbols, self.components)
        chosen = [given[name] if name in given else symbol(name) for name in self.components]
        return expand(self._diagram, chosen)

    def minimal_paths(self) -> list[frozenset[str]]:
        """Return the smallest sets of components whose working keeps the system working.

        Returns
        -------
        list of frozenset of str
            Smallest first.

        Raises
        ------
        LimitError
            Past 100,000 paths. `count_minimal_paths` needs no list.

        Examples
        --------
        >>> [sorted(path) for path in nl.series("a", nl.parallel("b", "c")).minimal_paths()]
        [['a', 'b'], ['a', 'c']]
        """
        return self._minimal(self._diagram).listed(self.components)

    def minimal_cuts(self) -> list[frozenset[str]]:
        """Return the smallest sets of components whose failure fails the system.

        Returns
        -------
        list of frozenset of str
            Smallest first.

        Raises
        ------
        LimitError
            Past 100,000 cuts. `count_minimal_cuts` needs no list.

        Examples
        --------
        >>> [sorted(cut) for cut in nl.series("a", nl.parallel("b", "c")).minimal_cuts()]
        [['a'], ['b', 'c']]
        """
        return self._minimal(self._diagram.dual()).listed(self.components)

    def count_minimal_paths(self) -> int:
        """Return the number of minimal paths, without listing them.

        Examples
        --------
        >>> nl.k_out_of_n(2, "a", "b", "c", "d").count_minimal_paths()
        6
        """
        return self._minimal(self._diagram).count

    def count_minimal_cuts(self) -> int:
        """Return the number of minimal cuts, without listing them.

        Examples
        --------
        >>> nl.k_out_of_n(2, "a", "b", "c", "d").count_minimal_cuts()
        4
        """
        return self._minimal(self._diagram.dual()).count
