"""Imprecise numbers."""
