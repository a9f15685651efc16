"""`riskevac study` and `riskevac rank`: a table of cases in, a table of results out."""

from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from riskevac_xl.core.errors import RiskEvacError
from riskevac_xl.core.text import Text, join, system_language
from riskevac_xl.formats.tables.cases import CaseRow
from riskevac_xl.formats.tables.reader import Source
from riskevac_xl.jobs.outputs.outcome import NOT_REACHED, Outcome
from riskevac_xl.jobs.outputs.table_writer import outcome_rows, with_one_value, write_results
from riskevac_xl.jobs.rank import Portfolio
from riskevac_xl.jobs.study import Study
from riskevac_xl.jobs.workers.parallel import Workers

from . import console
from .run import check_table_target

_RANKS_SHOWN = _WARNINGS_SHOWN = 10
_CASES_NAMED = 5  # with each warning


def _target(options: Namespace, *others: Path | None) -> Path:
    target: Path = options.out or options.table.with_name(f"{options.table.stem}-results.xlsx")
    check_table_target(target, [options.table, *filter(None, others)])
    return target


@contextmanager
def _collected(outcomes: Iterable[Outcome], cases: Sequence[CaseRow]) -> Iterator[list[Outcome]]:
    """If the job is interrupted, the block still has the rows that were finished, and the others as errors."""
    kept = []
    try:
        for outcome in console.with_progress(outcomes, len(cases)):
            kept.append(outcome)
            if outcome.error:
                console.show_failure(outcome)
    except (KeyboardInterrupt, RiskEvacError) as stop:
        if not kept:
            raise
        yield kept + [Outcome.failed(case.name, NOT_REACHED) for case in cases[len(kept) :]]
        raise stop
    yield kept


def _workers(options: Namespace) -> Workers:
    return Workers(options.jobs, getattr(options, "scheduler", None))


def _source(options: Namespace) -> Source:
    return Source(options.table, getattr(options, "sheet", None), getattr(options, "encoding", None))


def _first_of(names: list[str]) -> Text:
    first = join(names[:_CASES_NAMED])
    return first + " …" if len(names) > _CASES_NAMED else first


def _finish(target: Path, rows: list[list[Any]], outcomes: list[Outcome], notes: list[Text]) -> bool:
    """`notes` are of the whole table, and stand in its first row."""
    if notes:
        rows = list(with_one_value(rows, "notes", join(notes, " / ")))
    for note in write_results(target, rows, system_language()):
        console.say(note)
    cases: dict[Text, list[str]] = {}
    for outcome in outcomes:
        for warning in outcome.warnings:
            cases.setdefault(warning, []).append(outcome.name)
    warnings = [_first_of(names) + ": " + text for text, names in cases.items()]
    for warning in (*notes, *warnings[:_WARNINGS_SHOWN]):
        console.warn(warning)
    more = len(warnings) - _WARNINGS_SHOWN
    if more > 0:
        console.warn(Text(f"ほか {more} 件は結果の表にあります。", f"{more} more are in the table of results."))
    failures = sum(bool(outcome.error) for outcome in outcomes)
    console.say(
        f"{target}: "
        + Text(f"{len(outcomes)} 行、うちエラー {failures} 行", f"{len(outcomes)} rows, {failures} of them failed")
    )
    return not failures


def study(options: Namespace) -> bool:
    target = _target(options, options.workbook)
    cases = Study(options.workbook, _source(options))
    with _collected(cases.run(_workers(options)), cases.cases) as outcomes:
        return _finish(target, outcome_rows("case", outcomes, cases.used()), outcomes, cases.notes)


def rank(options: Namespace) -> bool:
    target = _target(options, options.base)
    tunnels = Portfolio(_source(options), options.base, system_language())
    with _collected(tunnels.run(_workers(options), not options.no_measures), tunnels.cases) as outcomes:
        return _ranked(target, tunnels, outcomes)


def _ranked(target: Path, tunnels: Portfolio, outcomes: list[Outcome]) -> bool:
    rows = tunnels.ranked(outcomes)
    console.say(Text("リスク値 (避難不能者 人/年) の大きい順:", "By risk, in people unable to escape a year:"))
    for row in (dict(zip(rows[0], row, strict=True)) for row in rows[1 : _RANKS_SHOWN + 1] if row[0]):
        console.say(f"{row['rank']:3}  {row['risk_value']:.3e}  {row['tunnel']}  {row.get('best_measure') or ''}")
    if tunnels.placeholders:
        console.say(tunnels.placeholders)
    return _finish(target, rows, outcomes, tunnels.notes)
