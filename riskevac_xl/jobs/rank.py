"""Ranking a table of tunnels for refurbishment."""

import functools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from riskevac_xl.core.errors import InputError, Notice, Problem, WorkbookError, worded
from riskevac_xl.core.results import Result
from riskevac_xl.core.text import Language, Text, join
from riskevac_xl.formats.tables.cases import CaseRow, read_cases
from riskevac_xl.formats.tables.reader import Source
from riskevac_xl.methods.tunnel.calculation import run_tunnel
from riskevac_xl.methods.tunnel.cautions import cautions
from riskevac_xl.methods.tunnel.form import TUNNEL
from riskevac_xl.methods.tunnel.inputs import EXITS
from riskevac_xl.methods.tunnel.measures import measures
from riskevac_xl.methods.tunnel.method import tunnel_placeholders
from riskevac_xl.methods.tunnel.reader import read_tunnel
from riskevac_xl.methods.tunnel.wording import measure_label, notice

from .base import Base, case_values, placed_warnings, read_base, run_cases
from .outputs.outcome import Outcome
from .outputs.table_writer import outcome_rows, with_one_value
from .workers.parallel import Workers

_OWN_COLUMNS = ("tunnel_length", "daily_traffic")
_BORROWED_EXITS = Text(
    "このトンネルの非常口は、--base の非常口の位置の表のものです。",
    "this tunnel has been given the exits of the base workbook's table of exit positions.",
)
_CHART_INPUTS = {"case_fire_position": None}  # the base tunnel's charted fire may lie beyond a shorter tunnel's end


def _run_tunnel(base: Base, with_measures: bool, language: Language, case: CaseRow) -> Outcome:
    run = run_tunnel(read_tunnel(case_values(base, case, _CHART_INPUTS | case.values)))
    risk = run.risk
    results: dict[str, Result] = {"risk_value": risk, "risk_per_km": 1000 * risk / run.tunnel.length}
    if with_measures and risk > 0:
        best = measures(run, with_removal=False)[0]
        if best.change < 0:
            results["best_measure"] = measure_label(best)(language)
            results["risk_after"] = best.risk
            results["reduction"] = -best.change / risk
    warnings: list[Notice] = list(map(notice, cautions(run.tunnel)))
    if run.tunnel.exit_positions and not any(name.startswith(EXITS.name) for name in case.values):
        warnings.append(Problem("exit_spacing", _BORROWED_EXITS))
    return Outcome(case.name, "tunnel", results, warnings=tuple(map(worded, placed_warnings(base, case, warnings))))


class Portfolio:
    """A table of tunnels.

    What the table leaves out comes from the base workbook. A blank cell is blank: it never borrows a value.
    """

    def __init__(self, table: Source, base: Path | None, language: Language) -> None:
        self._language = language
        self._base = read_base(base) if base else Base("tunnel", TUNNEL.example(language))
        if self._base.kind != "tunnel":
            raise WorkbookError(Text("--base にはトンネルのブックを指定します。", "--base must be a tunnel workbook."))
        self.cases, notes = read_cases(table, TUNNEL, self._base.raw, "tunnel_name")
        self.notes = [*self._base.notes, *notes]
        self._given = self.cases[0].values.keys() if self.cases else ()
        needed = Text("トンネルの表にはこの列が必要です。", "a table of tunnels needs this column.")
        if missing := [Problem(name, needed, cell=table.path.name) for name in _OWN_COLUMNS if name not in self._given]:
            raise InputError(missing)

    @property
    def placeholders(self) -> Text | None:
        """The inputs that every tunnel takes from our example."""
        found = tunnel_placeholders(TUNNEL.check(self._base.raw), self._given)
        return Text("仮の値のままの入力: ", "Still placeholders: ") + join(found, ";  ") if found else None

    def run(self, workers: Workers, with_measures: bool = True) -> Iterator[Outcome]:
        return run_cases(
            functools.partial(_run_tunnel, self._base, with_measures, self._language), self.cases, workers, "tunnel"
        )

    def ranked(self, outcomes: list[Outcome]) -> list[list[Any]]:
        """The riskiest first, and the bad rows last. Risk counts people unable to escape, not deaths."""
        ordered = sorted(
            outcomes, key=lambda outcome: (bool(outcome.error), -float(outcome.results.get("risk_value") or 0))
        )
        heading, *rows = outcome_rows("tunnel", ordered)
        unit = Text("避難不能者 人/年 (死者数ではない)", "people unable to escape a year (not deaths)")
        table = [["rank", *heading, "risk_unit"]]
        for rank, (outcome, row) in enumerate(zip(ordered, rows, strict=True), 1):
            table.append([None if outcome.error else rank, *row, unit])
        return list(with_one_value(table, "placeholders", self.placeholders))
