"""Puts small faults into the rule files, one at a time. Exits with 1 if one survives that is not accepted."""

import argparse
import compileall
import itertools
import json
import os
import shutil
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

from .accepted import Accepted
from .methods import METHODS
from .mutants import Mutant, mutants_of
from .runner import STOPPED, SURVIVED, UNREACHED, Runner, forked

HOME = Path(os.environ["MUTATION_HOME"])
_ALIVE = (SURVIVED, UNREACHED)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(".ci/mutation", description=__doc__)
    parser.add_argument("what", nargs="*", help=f"rule files, or methods: {', '.join(METHODS)}. All if none is given")
    parser.add_argument("--survivors", action="store_true", help="skip the mutants that the last run killed")
    parser.add_argument("--accepted", action="store_true", help="show the accepted survivors too")
    return parser.parse_args()


def _chosen_files(what: list[str]) -> dict[str, list[str]]:
    package, chosen, unknown = Path("riskevac_xl"), {}, set(what)
    for name, method in METHODS.items():
        paths = [path for pattern in method.rules.split() for path in sorted(package.glob(pattern))]
        for path in (path for path in paths if path.stem not in method.but.split()):
            file = path.relative_to(package).as_posix()
            names = {name, file, path.as_posix()}
            if not what or names & set(what):
                chosen.setdefault(name, []).append(file)
            unknown -= names
    if unknown:
        sys.exit(f"Neither a method nor a rule file: {', '.join(sorted(unknown))}. See .ci/mutating/methods.py.")
    return chosen


def _enter_copy(copy: Path) -> None:
    kernels = HOME / "kernels"
    kernels.mkdir(parents=True, exist_ok=True)
    os.environ["NUMBA_CACHE_DIR"] = str(kernels)
    for compiled in Path("riskevac_xl").rglob("__pycache__/*.bin"):
        shutil.copy(compiled, kernels)
    for folder in ("riskevac_xl", "tests"):
        shutil.copytree(folder, copy / folder)
    shutil.copy("pyproject.toml", copy)
    os.chdir(copy)
    compileall.compile_dir(copy, quiet=2)
    sys.path.insert(0, str(copy))


def _outcomes(name: str, mutants: list[Mutant], only_survivors: bool) -> dict[str, str]:
    record = HOME / f"{name}.json"
    earlier = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
    due = [each for each in mutants if not only_survivors or earlier.get(each.key, SURVIVED) in _ALIVE]

    def work() -> dict[str, str] | None:
        try:
            return Runner(METHODS[name], due, earlier).run()
        except Exception:
            traceback.print_exc()
            return None
        finally:
            sys.stdout.flush()

    sys.stdout.flush()
    found = forked(work) if due else {}
    if found is None:
        sys.exit(f"{name}: the tests must pass before a mutant can be tried.")
    record.write_text(json.dumps(earlier | found), encoding="utf-8")
    return earlier | found


def _show(survivors: list[Mutant], outcomes: dict[str, str], accepted: Accepted) -> None:
    for (file, function, before), alike in itertools.groupby(survivors, lambda m: (m.file, m.function, m.before)):
        group = list(alike)
        print(f"{file} {function or '-'}, line {group[0].lines[-1]}\n       - {before}")
        for mutant in group:
            note = accepted.kind_of(mutant) or (UNREACHED if outcomes[mutant.key] == UNREACHED else "")
            print(f"{mutant.digest} + {mutant.after}" + (f"  [{note}]" if note else ""))


def _try_method(name: str, files: list[str], arguments: argparse.Namespace) -> tuple[str, int]:
    """Its line of the summary, and how many of its survivors are not accepted."""
    started, accepted = time.monotonic(), Accepted(name)
    mutants = [mutant for file in files for mutant in mutants_of(Path("riskevac_xl"), file)]
    outcomes = _outcomes(name, mutants, arguments.survivors)
    survivors = [mutant for mutant in mutants if outcomes[mutant.key] in _ALIVE]
    survivors.sort(key=lambda mutant: (mutant.file, mutant.lines[-1], mutant.before))
    unaccepted = [mutant for mutant in survivors if not accepted.kind_of(mutant)]
    _show(survivors if arguments.accepted else unaccepted, outcomes, accepted)
    for key in accepted.stale(survivors, files):
        print(f"Accepted, but no survivor: {key}")
    stopped = sum(outcomes[mutant.key] == STOPPED for mutant in mutants)
    kinds = Counter(accepted.kind_of(mutant) or "NOT ACCEPTED" for mutant in survivors)
    left = ", ".join(f"{count} {kind}" for kind, count in kinds.most_common()) or "none"
    counts = f"{len(mutants)} mutants, {len(mutants) - len(survivors)} killed ({stopped} {STOPPED})"
    return f"{name}: {counts}. Survivors: {left}. {time.monotonic() - started:.0f} s", len(unaccepted)


def main() -> int:
    arguments = _arguments()
    chosen = _chosen_files(arguments.what)
    HOME.mkdir(parents=True, exist_ok=True)
    unaccepted = 0
    with tempfile.TemporaryDirectory(dir=HOME) as copy:
        _enter_copy(Path(copy).resolve())
        for name, files in chosen.items():
            summary, count = _try_method(name, files, arguments)
            print(summary, flush=True)
            unaccepted += count
    return 1 if unaccepted else 0


sys.exit(main())
