"""People moving through spaces and queueing at doors."""
