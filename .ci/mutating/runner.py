"""Trying mutants. The tests are collected once, and each mutant gets a fork in which its function is swapped."""

import contextlib
import gc
import importlib
import os
import pickle
import resource
import signal
import sys
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

import pytest

from .interpreted import interpret_egress_kernel
from .methods import Method
from .mutants import Mutant

SURVIVED, UNREACHED, STOPPED = "survived", "unreached", "crashed or timed out"
_OPTIONS = "-o addopts= --import-mode=importlib --doctest-modules --assert=plain -p no:cacheprovider -s -qq".split()  # noqa: SIM905
_MOST_MEMORY = 6 << 30
_SLOW_TEST = 1.0  # s


class Baseline(NamedTuple):
    """A test on the unchanged code: its processor time, the lines of rule files that it runs, and what it imports."""

    seconds: float
    lines: set[tuple[str, int]]
    modules: list[str]


def forked(work: Callable[[], Any]) -> Any:
    """What `work` returns in a process of its own, or None if that process dies."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            with os.fdopen(writing, "wb") as pipe:
                pipe.write(pickle.dumps(work()))
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(answer) if answer else None


def _codes(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes(constant)


def _passes(item: pytest.Item, following: pytest.Item | None = None) -> bool:
    """Without pytest's reports, which take longer than most of these tests. A skipped test notices nothing."""
    try:
        item.ihook.pytest_runtest_setup(item=item)
        item.runtest()
    except pytest.skip.Exception:
        pass
    except BaseException:
        return False
    item.ihook.pytest_runtest_teardown(item=item, nextitem=following)
    return True


def _with_tests(paths: list[str], work: Callable[[dict[str, pytest.Item]], Any]) -> Any:
    """What `work` makes of the collected tests, or None if they cannot be collected."""
    answers = [None]

    class Plugin:
        @pytest.hookimpl(tryfirst=True)
        def pytest_runtestloop(self, session: pytest.Session) -> bool:
            if not session.testsfailed:
                answers.append(work({item.nodeid: item for item in session.items}))
            return True

    pytest.main([*_OPTIONS, "-p", "no:logging", "-p", "no:faulthandler", "-W", "ignore", *paths], [Plugin()])
    return answers[-1]


class Runner:
    """For one method, in a copy of the checkout that is the working directory."""

    def __init__(self, method: Method, mutants: list[Mutant], earlier: dict[str, str]) -> None:
        self._method, self._mutants, self._earlier = method, mutants, earlier
        self._paths = {each.file: Path("riskevac_xl", each.file).resolve() for each in mutants}
        self._sources = {file: path.read_text(encoding="utf-8") for file, path in self._paths.items()}
        tests = [Path("tests", name) for name in method.tests.split()]
        self._test_paths = [str(path) for path in (*tests, *self._paths.values()) if path.exists()]
        self._baselines: dict[str, Baseline] = {}
        self._functions: dict[tuple[str, str], list[FunctionType]] = defaultdict(list)
        self._kills: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)

    def run(self) -> dict[str, str] | None:
        """By each mutant's key: the test that killed it, or what else became of it. None if the tests fail as it is."""
        self._load_kernels()
        return _with_tests(self._test_paths, self._try_all)

    def _load_kernels(self) -> None:
        if self._method.interprets_kernel:
            interpret_egress_kernel()
        importlib.import_module("riskevac_xl.engines.kernels").compile_kernels()

    def _baseline(self, item: pytest.Item) -> Baseline | None:
        files, lines = {str(path): file for file, path in self._paths.items()}, set()

        def trace(frame: FrameType, _event: str, _argument: Any) -> Any:
            if (file := files.get(frame.f_code.co_filename)) is None:
                return None
            lines.add((file, frame.f_lineno))
            return trace

        known, started = set(sys.modules), time.process_time()
        sys.settrace(trace)
        threading.settrace(trace)
        if not _passes(item):
            return None
        return Baseline(time.process_time() - started, lines, [name for name in sys.modules if name not in known])

    def _take_baselines(self, items: dict[str, pytest.Item]) -> bool:
        for name, item in items.items():
            if any(part in name for part in self._method.slow):
                continue
            baseline = forked(lambda item=item: self._baseline(item))
            if baseline is None:
                print(f"{name} fails with no mutant.")
                return False
            if baseline.seconds > _SLOW_TEST:
                print(f"Slow ({baseline.seconds:.1f} s): {name}", flush=True)
            for module in baseline.modules:
                with contextlib.suppress(ImportError):
                    importlib.import_module(module)
            self._baselines[name] = baseline
        return True

    def _try_all(self, items: dict[str, pytest.Item]) -> dict[str, str] | None:
        if not self._take_baselines(items):
            return None
        gc.unfreeze()  # tests/conftest.py freezes what it has imported, and frozen objects are not listed
        for function in gc.get_objects():
            if type(function) is FunctionType:
                self._functions[function.__code__.co_filename, function.__code__.co_qualname].append(function)
        gc.freeze()
        if not self._harmless_change_survives():
            print("The tests fail with a mutant that changes nothing. They may depend on their order.")
            return None
        outcomes = {}
        for mutant in self._mutants:
            tests = self._tests_for(mutant)
            if not tests:
                outcome = UNREACHED
            elif mutant.function:
                outcome = forked(lambda mutant=mutant, tests=tests: self._swapped(mutant, tests, items))
            else:
                outcome = self._imported_anew(mutant, tests)
            outcomes[mutant.key] = outcome or STOPPED
            self._kills[mutant.file, mutant.function][outcome] += 1
        return outcomes

    def _harmless_change_survives(self) -> bool:
        """Otherwise a kill would mean nothing."""
        harmless = self._mutants[0]._replace(function="", span=(0, 0), replacement="")
        return self._imported_anew(harmless, self._tests_for(harmless)) == SURVIVED

    def _tests_for(self, mutant: Mutant) -> list[str]:
        """Those that reach it, the likeliest to kill it for their time first."""
        lines, kills = {(mutant.file, line) for line in mutant.lines}, self._kills[mutant.file, mutant.function]
        reaching = [name for name, baseline in self._baselines.items() if not mutant.function or baseline.lines & lines]

        def cost(name: str) -> tuple[bool, float]:
            return name != self._earlier.get(mutant.key), self._baselines[name].seconds / (1 + 3 * kills[name])

        return sorted(reaching, key=cost)

    def _first_failure(self, tests: list[str], items: dict[str, pytest.Item]) -> str:
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
        for name, following in zip(tests, [*tests[1:], None], strict=True):
            # Processor time, so that a busy machine kills no mutant.
            signal.setitimer(signal.ITIMER_PROF, 0.5 + 4 * self._baselines[name].seconds)
            if name not in items or not _passes(items[name], items.get(following)):
                return name
        return SURVIVED

    def _swapped(self, mutant: Mutant, tests: list[str], items: dict[str, pytest.Item]) -> str:
        _silence()
        path = str(self._paths[mutant.file])
        module = compile(mutant.applied(self._sources[mutant.file]), path, "exec", dont_inherit=True)
        changed = {code.co_firstlineno: code for code in _codes(module) if code.co_qualname == mutant.function}
        for function in self._functions[path, mutant.function]:
            function.__code__ = changed.get(function.__code__.co_firstlineno, function.__code__)
        return self._first_failure(tests, items)

    def _imported_anew(self, mutant: Mutant, tests: list[str]) -> str | None:
        """A constant or a default may have been copied anywhere, so the whole package is imported again."""
        path, source = self._paths[mutant.file], self._sources[mutant.file]

        def work() -> str | None:
            _silence()
            sys.dont_write_bytecode = True
            for name in [name for name in sys.modules if name.partition(".")[0] in ("riskevac_xl", "tests")]:
                del sys.modules[name]
            if self._method.interprets_kernel:
                interpret_egress_kernel()
            return _with_tests(self._test_paths, lambda items: self._first_failure(tests, items))

        original = path.stat()
        path.write_text(mutant.applied(source), encoding="utf-8")
        os.utime(path, (0, 0))  # so that its bytecode is seen to be stale
        try:
            return forked(work)
        finally:
            path.write_text(source, encoding="utf-8")
            os.utime(path, ns=(original.st_atime_ns, original.st_mtime_ns))


def _silence() -> None:
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
