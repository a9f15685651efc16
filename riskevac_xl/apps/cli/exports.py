"""`riskevac report` and `riskevac cfast`."""

from argparse import Namespace

from riskevac_xl.core.text import Text
from riskevac_xl.jobs.exports import write_cfast, write_report

from . import console


def report(options: Namespace) -> bool:
    target, document = write_report(options.workbook, options.out, options.lang)
    console.say(f"{target}: {document.verdict}")
    for warning in document.warnings:
        console.warn(warning)
    return True


def cfast(options: Namespace) -> bool:
    target, notes = write_cfast(options.workbook, options.out)
    for note in notes:
        console.warn(note)
    assumed = Text(
        "CFAST 用に仮定した値は、ファイルの先頭にあります。", "what is assumed for CFAST is listed at its top."
    )
    console.say(f"{target}: " + assumed)
    return True
