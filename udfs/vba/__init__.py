"""Our VBA sources. They must stay ASCII: a VBA project silently loses other characters."""
