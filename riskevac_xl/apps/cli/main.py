"""The entry point. Exit status: 0 if all was calculated, whatever the verdict; 1 on a failure; 2 for a wrong call."""

import atexit
import gc
import importlib
import keyword
import os
from argparse import Namespace
from collections.abc import Sequence

from riskevac_xl.core import log
from riskevac_xl.core.errors import RiskEvacError, expected
from riskevac_xl.core.files import failure
from riskevac_xl.core.progress import listening
from riskevac_xl.core.stopping import stoppable
from riskevac_xl.core.text import Text

from . import console
from .parser import build_parser

# Each command is a function of its own name. Its module is imported only when it is called.
_MODULES = {
    "demo": "demo",
    "new": "workbooks",
    "link": "workbooks",
    "cfast": "exports",
    "report": "exports",
    "import": "drawings",
    "doctor": "workbooks",
    "addin": "addin",
    "run": "run",
    "upgrade": "upgrade",
    "study": "tables",
    "rank": "tables",
    "sample": "sample",
}
_INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # the usual 700 has a fifth of a run spent looking for garbage


def _status(options: Namespace) -> int:
    try:
        with stoppable(), listening(console.show_progress, 3.0):
            module = importlib.import_module(f"{__package__}.{_MODULES[options.command]}")
            function = f"{options.command}_" if keyword.iskeyword(options.command) else options.command
            return 0 if getattr(module, function)(options) else 1
    except RiskEvacError as error:
        console.complain(error.text)
        return 2 if isinstance(error, console.UsageError) else 1
    except OSError as error:
        console.complain(f"{error.filename or ''}: " + failure(error))
        return 1
    except Exception as error:
        console.complain(expected(error).text)
        return 1
    except KeyboardInterrupt:
        console.complain(
            Text(
                "中断しました。各ファイルは元のままか、計算済みのどちらかです。",
                "Interrupted. Each file is either as it was, or finished.",
            )
        )
        return _INTERRUPTED


def main(arguments: Sequence[str] | None = None) -> int:
    console.prepare()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # and none is looked for on the way out
    options = build_parser().parse_args(arguments)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here gains from more, and workers would compete
    if "debug" in options:
        os.environ[log.DEBUG] = "1"
    status = _status(options)
    was_all_printed = console.finish()
    return status or (0 if was_all_printed else 1)
