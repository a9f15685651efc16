"""A file as a `Book`: reading it, patching it, and calculating its formulas."""
