"""New workbooks, each drawn once in a process."""

import functools

from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.blank import workbook_bytes


def first_example(kind):
    return next(iter(KINDS[kind].examples))


@functools.cache
def template(kind, language, example):
    return workbook_bytes(KINDS[kind], KINDS[kind].examples[example], language)
