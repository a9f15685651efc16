"""Fire risk of a road tunnel (Public Works Research Institute, 2008 to 2010)."""
