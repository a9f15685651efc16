"""Tables that people keep in .xlsx or CSV: cases, tunnels and distributions."""
