"""Tables of rooms, openings and fans on one level, which the kinds `plan`, `ship` and `floor` share."""
