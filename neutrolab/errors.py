"""The errors raised for bad input. Each is a ValueError."""


class InputError(ValueError):
    """A value, name or file cannot be used; the message says which, and how to mend it."""


class EmptyCutError(InputError):
    """A cut level lies outside the range in which the cut holds any value."""


class NoEstimateError(InputError):
    """The likelihood of the data has no finite maximum."""


class LimitError(InputError):
    """The work asked for is past a stated limit of size or nesting."""
