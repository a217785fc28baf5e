"""System structures, and the one engine that evaluates them all."""
