"""The families of laws, each with its formulas and its way to a fit."""
