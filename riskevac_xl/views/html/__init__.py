"""A calculation as one HTML file, which needs no network and prints on A4."""
