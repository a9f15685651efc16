"""What a sampling does unless it is told otherwise. This loads nothing, so `--help` and the ribbon can read it."""

from pathlib import Path

DEFAULT_RUNS = 1000
DEFAULT_SEED = 0


def usual_target(workbook: Path) -> Path:
    return workbook.with_name(f"{workbook.stem}-samples.xlsx")


def page_beside(target: Path) -> Path:
    """The report that goes with a table of runs."""
    return target.with_suffix(".html")
