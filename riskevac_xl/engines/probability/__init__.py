"""Event trees, the lognormal distribution and risk curves, for every method."""
