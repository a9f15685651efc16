"""Each kind's sheets, and one run on any `Book`."""
