"""The sheets of the kind `ship`."""
