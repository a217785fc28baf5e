"""Stress against strength: the probability, and its estimate from two samples."""
