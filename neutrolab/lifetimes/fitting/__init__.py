"""Failure records, maximum likelihood and confidence limits, for any family."""
