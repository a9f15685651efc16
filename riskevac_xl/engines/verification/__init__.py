"""Design fires, allocation and remedies (BRI Report No. 154, 7.4.2), for anything that gives a verdict at an α."""
