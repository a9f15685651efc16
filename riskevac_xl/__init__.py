"""Fire evacuation risk in Excel."""
