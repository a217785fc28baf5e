"""Families made from a SciPy distribution or a survival function, and worked out numerically."""
