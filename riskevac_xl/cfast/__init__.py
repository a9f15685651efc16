"""Export to NIST's CFAST, for cross-checks."""
