"""Sharing work among local processes or a cluster."""
