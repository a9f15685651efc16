"""What all three methods share: event trees, distributions and risk curves."""
