"""Timing whole `riskevac` commands, with their memory."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    """`megabytes` is the peak resident size of the largest single process, sampled five times a second."""

    seconds: float
    megabytes: float


def command(*arguments: object, **environment: str) -> Cost:
    started, peak = time.perf_counter(), 0
    call = [sys.executable, "-m", "riskevac_xl", *map(str, arguments)]
    process = psutil.Popen(call, env=os.environ | environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        try:
            peak = max(peak, *(each.memory_info().rss for each in (process, *process.children())))
            status = process.wait(0.2)
            break
        except (psutil.TimeoutExpired, psutil.NoSuchProcess):
            continue
    if status:
        raise RuntimeError(f"riskevac {arguments} failed")
    return Cost(time.perf_counter() - started, peak / 2**20)
