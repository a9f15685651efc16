"""The example tables and drawing that `riskevac demo` writes."""
