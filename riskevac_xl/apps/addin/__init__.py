"""The Excel add-in: its ribbon, its file, and its place on the user's PC."""
