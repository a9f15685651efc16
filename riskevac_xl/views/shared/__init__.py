"""The parts of sheets and reports that more than one kind has."""
