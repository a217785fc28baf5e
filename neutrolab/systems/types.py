"""The types in which a system's calls are written, beside those of `neutrolab.numbers.types`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.interval import Slopes
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.numbers.types import Floats, Result

if TYPE_CHECKING:
    import pandas as pd

#: Each component's value by its name. `System` lists the kinds of value.
PartsLike: TypeAlias = "Mapping[str, Any] | pd.Series | pd.DataFrame"
Dependence: TypeAlias = Literal["independent", "unknown"]

# Overloads cannot choose among these kinds, since parts that come from a table may be of any.
if TYPE_CHECKING:

    class Probability(Result, MultiValued, Indeterminate):
        """A number of the parts' own kind: a Result, a MultiValued, or a + bI."""

        def mean(self, *args: Any, **kwargs: Any) -> Any:
            """That of an array, or that of a MultiValued."""

    class Slope(Floats):
        """A float or an array if every part is precise, and otherwise Slopes."""

        of_lower: Floats
        of_upper: Floats

else:
    Probability = Result | MultiValued | Indeterminate
    Slope = Floats | Slopes
