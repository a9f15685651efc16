"""The sheets of the kind `plan`."""
