"""The sheets and the report of the kind `floor`."""
