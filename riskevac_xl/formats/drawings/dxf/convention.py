"""The units and the layers that a DXF may have. This loads nothing, so `--help` can read it."""

UNITS = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}  # in metres
# What a layer can hold, with its name in English and in Japanese.
ROLES = {"room": ("room", "室"), "door": ("door", "扉"), "window": ("window", "窓"), "open": ("open", "開口")}
