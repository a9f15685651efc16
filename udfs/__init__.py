"""What Excel calls through xlwings. Installed as `riskevac_udfs`."""
