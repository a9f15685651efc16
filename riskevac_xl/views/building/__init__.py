"""The sheets and the report of the kind `building`."""
