"""Lifetime laws with imprecise parameters, their fitting, and stress against strength."""
