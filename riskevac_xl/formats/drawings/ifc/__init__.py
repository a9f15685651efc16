"""Reading one storey of an IFC model."""
