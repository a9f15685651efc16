"""The sheets of the kind `tunnel`."""
