"""Tidying a storey, so that each square metre is in one named space."""
