"""Reliability of systems whose component data are imprecise.

The names listed in `__all__` here, and in `neutrolab.audit`, `neutrolab.display` and
`neutrolab.workbook`, are the public interface. Plotting, widget, pandas and symbolic code is
loaded on first use.
"""

from neutrolab import address_space  # noqa: F401  # First, since it must act before NumPy loads.
from neutrolab.errors import EmptyCutError, InputError, LimitError, NoEstimateError
from neutrolab.files.components import Components, read_components
from neutrolab.files.edges import EdgeTable, read_network
from neutrolab.files.ledgers import read_ledger
from neutrolab.files.openpsa.reader import read_fault_tree
from neutrolab.files.printed import read_printed
from neutrolab.files.reading import Reading
from neutrolab.files.records.reader import Records, read_lifetimes
from neutrolab.lifetimes.fitting.batch import ManyFits
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.fitting.fit_range import FitRange
from neutrolab.lifetimes.laws.custom.family import family
from neutrolab.lifetimes.laws.fixed_shape import Exponential, Rayleigh
from neutrolab.lifetimes.laws.kumaraswamy import Kumaraswamy
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.laws.lognormal import Lognormal
from neutrolab.lifetimes.laws.lomax import Lomax
from neutrolab.lifetimes.laws.pareto import Pareto
from neutrolab.lifetimes.laws.weibull import Weibull
from neutrolab.lifetimes.stress.probability import stress_strength
from neutrolab.lifetimes.stress.simulation import MonteCarlo, Simulation, simulate_stress_strength
from neutrolab.lifetimes.stress.two_samples import StressStrengthEstimate, estimate_stress_strength
from neutrolab.numbers.bounds import Bounds, bounds
from neutrolab.numbers.fuzzy import centroid
from neutrolab.numbers.indeterminate import I, Indeterminate
from neutrolab.numbers.interval import Interval, Pair, Slopes
from neutrolab.numbers.multivalued import MultiValued, rank
from neutrolab.numbers.trapezoid import Membership, Trapezoid, Triangle
from neutrolab.systems.measures.parts import Failure
from neutrolab.systems.measures.repair import Repairable
from neutrolab.systems.structures.blocks import k_out_of_n, parallel, series
from neutrolab.systems.structures.elimination import Reduction, eliminate_nodes
from neutrolab.systems.structures.faulttree import FaultTree
from neutrolab.systems.structures.networks import Network, network
from neutrolab.systems.structures.system import System
from neutrolab.systems.structures.ugf import UFunction, WindowStep, window_steps
from neutrolab.systems.structures.window import consecutive

__all__ = [
    "Bounds",
    "Components",
    "EdgeTable",
    "EmptyCutError",
    "Exponential",
    "Failure",
    "FaultTree",
    "Fit",
    "FitRange",
    "I",
    "Indeterminate",
    "InputError",
    "Interval",
    "Kumaraswamy",
    "LifeData",
    "Lifetime",
    "LimitError",
    "Lognormal",
    "Lomax",
    "ManyFits",
    "Membership",
    "MonteCarlo",
    "MultiValued",
    "Network",
    "NoEstimateError",
    "Pair",
    "Pareto",
    "Rayleigh",
    "Reading",
    "Records",
    "Reduction",
    "Repairable",
    "Simulation",
    "Slopes",
    "StressStrengthEstimate",
    "System",
    "Trapezoid",
    "Triangle",
    "UFunction",
    "Weibull",
    "WindowStep",
    "bounds",
    "centroid",
    "consecutive",
    "eliminate_nodes",
    "estimate_stress_strength",
    "family",
    "k_out_of_n",
    "network",
    "parallel",
    "rank",
    "read_components",
    "read_fault_tree",
    "read_ledger",
    "read_lifetimes",
    "read_network",
    "read_printed",
    "series",
    "simulate_stress_strength",
    "stress_strength",
    "window_steps",
]
