"""The manual, installed as `riskevac_docs` for the ribbon to show."""
