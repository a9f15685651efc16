"""`riskevac run`. As in every command here, True means success."""

import itertools
import os
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.files import check_replaceable
from riskevac_xl.core.text import Text, system_language
from riskevac_xl.jobs.outputs.outcome import NOT_REACHED, Outcome
from riskevac_xl.jobs.outputs.ownership import check_ours
from riskevac_xl.jobs.outputs.table_writer import write_summary
from riskevac_xl.jobs.run.comparing import DEFAULT_TOLERANCE
from riskevac_xl.jobs.run.finding import Found, find_workbooks
from riskevac_xl.jobs.run.many_files import failure_count, run_files
from riskevac_xl.jobs.run.one_file import FileJob
from riskevac_xl.jobs.workers.parallel import Workers

from . import console
from .console import UsageError

NONE_FOUND = WorkbookError(Text("ブックが見つかりません。", "No workbook was found here."))


def check_table_target(target: Path, sources: list[Path]) -> None:
    """A table of results may replace an untouched earlier one, and nothing else."""
    if any(os.path.realpath(source) == os.path.realpath(target) for source in sources):
        raise UsageError(
            Text(
                f"{target} は入力のファイルです。別の名前を指定してください。",
                f"{target} is an input. Choose another name.",
            )
        )
    try:
        check_ours(target, "table")
    except WorkbookError as error:
        raise UsageError(error.text) from error
    check_replaceable(target)


def _targets(found: list[Found], out: Path | None) -> list[Path | None]:
    if out is None:
        return [None] * len(found)
    taken = {os.path.realpath(item.path).casefold(): item.path for item in found}
    for item in found:
        key = os.path.realpath(out / item.relative).casefold()
        if key in taken:
            raise UsageError(
                Text(
                    f"--out に書き出す {item.path} が {taken[key]} と重なります。"
                    "別の --out か、共通の親フォルダーを指定してください。",
                    f"In --out, {item.path} would take the place of {taken[key]}. "
                    "Choose another --out, or name a folder that holds both.",
                )
            )
        taken[key] = item.path
    return [out / item.relative for item in found]


def run(options: Namespace) -> bool:
    if options.check and options.out:
        raise UsageError(
            Text(
                "--check は何も書き込まないので、--out とは併用できません。",
                "--check writes nothing, so it cannot go with --out.",
            )
        )
    found, empty = find_workbooks(options.paths, [path for path in (options.out, options.summary) if path])
    targets = _targets(found, options.out)
    if options.summary:
        check_table_target(options.summary, [item.path for item in found] + [path for path in targets if path])
    tolerance = DEFAULT_TOLERANCE if options.tolerance is None else options.tolerance
    jobs = [
        FileJob(item.path, target, dict(options.set), options.check, tolerance, item.was_found)
        for item, target in zip(found, targets, strict=True)
    ]
    calculated = run_files(jobs, Workers(options.jobs, options.scheduler))
    missing = (Outcome.failed(argument, NONE_FOUND) for argument in empty)
    kept, failures, total = [], 0, len(jobs) + len(empty)
    try:
        for outcome in console.with_progress(itertools.chain(missing, calculated), total):
            failures += bool(outcome.error)
            if options.summary:
                kept.append(replace(outcome, details={}))
            console.show(outcome, options.json)
    finally:  # an interrupted job keeps its rows, and says which files it did not reach
        if kept:
            rest = (Outcome.failed(str(job.source), NOT_REACHED) for job in jobs[max(len(kept) - len(empty), 0) :])
            for note in write_summary(options.summary, [*kept, *rest], system_language()):
                console.say(note, sys.stderr)
    if total > 1:
        console.say(failure_count(failures, total), sys.stderr)
    return not failures
