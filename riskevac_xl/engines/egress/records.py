"""The working memory of the egress kernel. Each record lists what is given, then what changes during a run."""

from typing import Any, NamedTuple

import numpy as np

from riskevac_xl.engines.native.routine import record

Array = np.ndarray[Any, Any]
Record = Any

STEP = 0.5  # s; every start and every walk is rounded up to it
LONGEST_EGRESS = 1e6  # s
NOBODY = 1e-9

# A choice is made by everybody who has the same exits ahead, at the same distances.
# `first` and `count` are a run of rows: a space's passages in, or a choice's options.
# The last space is safety. Before it come the stairs, which `drain` into it. `coming` are bound for a space's doors.
# From `t_smoke` people avoid a space. A choice `is_clear` if one of its ways enters no such space.
SPACE = record("people capacity drain walk start t_smoke inside coming released t_empty", "choice first count")
PASSAGE = record("rate neck walk queue bound wanted allowed arrived t_last", "source target twin choice steps is_inner")
CHOICE = record("waiting time", "first count is_onward is_clear")
OPTION = record("extra", "passage steps is_shunned is_best")


class Crowd(NamedTuple):
    """The kernel's tables, and the people who are on their way.

    The two rings hold those who are walking, by the step at which they arrive. `weighs` is 1 if queues count.
    """

    spaces: Array
    passages: Array
    choices: Array
    options: Array
    to_choices: Array
    to_queues: Array
    weighs: Array


class Counts(NamedTuple):
    """Output rows: the people in each space, and those queueing for each passage."""

    times: Array
    inside: Array
    queues: Array
