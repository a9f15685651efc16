"""Any single-level plan, from tables of rooms, openings and fans."""
