"""`riskevac sample`."""

import sys
from argparse import Namespace

from riskevac_xl.core.text import Text
from riskevac_xl.engines.sampling.summary import FAILED
from riskevac_xl.formats.tables.reader import Source
from riskevac_xl.jobs.sample.sampling import Sampling
from riskevac_xl.jobs.workers.parallel import Workers

from . import console
from .run import check_table_target

_SHOWN = 5


def sample(options: Namespace) -> bool:
    """Failed runs are part of the answer, unless there is no other."""
    if options.out:
        check_table_target(options.out, [options.workbook, *filter(None, [options.table])])
    table = (
        Source(options.table or options.workbook, options.sheet, options.encoding)
        if options.table or options.sheet
        else None
    )
    sampling = Sampling(options.workbook, table, options.runs, options.seed, options.out)
    summary = sampling.run(Workers(options.jobs, options.scheduler))
    warnings = [Text("  警告: ", "  warning: ") + text for text in (*summary.warnings(), *sampling.notes)]
    ranked: list[Text | str] = [f"  {index:.3f}  {path}" for path, index in summary.influence[:_SHOWN]]
    if ranked:
        ranked.insert(
            0, Text(f"{summary.measure} のばらつきへの影響:", f"Influence on the spread of {summary.measure}:")
        )
    lines: list[Text | str] = [summary.headline(), *summary.findings(), *ranked, *warnings]
    lines += [str(sampling.target), str(sampling.page)]
    for line in lines:
        console.say(line, sys.stderr if options.json else None)
    if options.json:
        console.say_json(summary.as_json())
    return summary.verdicts[FAILED] < summary.runs
