"""Mutation testing of the rule files: mutmut makes the faults, and each is tried in a forked process."""
