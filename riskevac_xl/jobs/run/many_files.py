"""Recalculating many workbooks. A cluster is sent their contents, and only this PC reads and writes the files."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from riskevac_xl.core.errors import RiskEvacError, expected
from riskevac_xl.core.text import Language, Text, system_language
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.jobs.outputs.outcome import Outcome
from riskevac_xl.jobs.workers.parallel import KILLED, Workers

from .one_file import FileJob, calculated, failed, loaded, run_file, saved

_FILES_PER_WORKER = 8


class _Parcel(NamedTuple):
    """What a cluster is sent of one workbook.

    `content` is the error, if the file could not be read. Paths stay behind, as a worker's system may differ.
    """

    job: FileJob
    name: str
    content: bytes | RiskEvacError
    language: Language


def _calculate(parcel: _Parcel) -> tuple[bytes, Outcome] | RiskEvacError:
    if isinstance(parcel.content, RiskEvacError):
        return parcel.content
    try:
        book, outcome = calculated(parcel.job, parcel.content, parcel.name, parcel.language)
        return book.to_bytes(), outcome
    except Exception as error:
        return expected(error)


def _on_cluster(jobs: Sequence[FileJob], workers: Workers) -> Iterator[Outcome]:
    sent = deque[Any]()

    def parcel(job: FileJob) -> _Parcel:
        try:
            sent.append(loaded(job))
        except Exception as error:
            sent.append(expected(error))
        nowhere: Any = None
        return _Parcel(replace(job, source=nowhere, target=None), str(job.source), sent[-1], system_language())

    for answer, job in zip(workers.in_order(_calculate, map(parcel, jobs), lambda _: KILLED), jobs, strict=True):
        content = sent.popleft()
        try:
            if isinstance(answer, RiskEvacError):
                raise answer
            outcome = saved(job, content, FileBook(answer[0]), answer[1])
        except Exception as error:
            outcome = failed(job, expected(error))
        yield outcome


def run_files(jobs: Sequence[FileJob], workers: Workers) -> Iterator[Outcome]:
    if workers.scheduler:
        return _on_cluster(jobs, workers)
    return workers.for_jobs(len(jobs), _FILES_PER_WORKER).in_order(run_file, jobs, lambda job: failed(job, KILLED))


def failure_count(failures: int, total: int) -> Text:
    return Text(f"{total} 件中 {failures} 件がエラーです。", f"{failures} of {total} failed.")
