"""From one storey of an IFC model or a DXF drawing to a floor's tables. It needs the extra `drawings`."""
