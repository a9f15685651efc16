"""A storey as the rows of a floor's tables."""
