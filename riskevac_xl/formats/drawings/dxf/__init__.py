"""Reading a DXF drawing as one storey."""
