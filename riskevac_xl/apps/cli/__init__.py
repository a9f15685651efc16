"""The `riskevac` command."""
