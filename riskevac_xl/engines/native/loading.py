"""Loading an object file into this process."""

import ctypes
import functools
import hashlib
import sys
from collections.abc import Callable
from typing import Any

import llvmlite
import llvmlite.binding as llvm

SYMBOL = "riskevac_entry"
_FROM_THE_C_LIBRARY = ("pow", "exp2", "ceil", "floor", "fmod", "ldexp", "memcpy", "memmove", "memset")
# Numba's own convention: a status, from a place for the result, a place for an exception, and the argument.
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)
_engines: list[Any] = []  # code lives as long as its engine


@functools.cache
def _processor() -> tuple[str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        return "generic", ""


def machine_digest() -> str:
    """A short name for this machine: code for one processor may not run on another that shares the folder."""
    described = (*_processor(), llvm.get_process_triple(), llvmlite.__version__)
    return hashlib.sha256(repr(described).encode()).hexdigest()[:8]


def target_machine() -> Any:
    cpu, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    placing = "static" if target.name.startswith("x86") else "default"  # as LLVM's loader needs
    return target.create_target_machine(cpu, features, opt=3, reloc=placing, codemodel="jitdefault", jit=True)


def load(code: bytes) -> Callable[[int], bool]:
    """The entry point, which takes the address of a `Frame`'s table. Other threads run while it does."""
    if sys.platform == "win32":  # elsewhere the process has only one C library to find them in
        library = ctypes.CDLL("ucrtbase")
        for name in _FROM_THE_C_LIBRARY:
            llvm.add_symbol(name, ctypes.cast(getattr(library, name), ctypes.c_void_p).value)
    machine = target_machine()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    _engines.append(engine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    entry = _ENTRY(engine.get_function_address(SYMBOL))

    def call(table: int) -> bool:
        places = (ctypes.c_int64 * 2)()
        return entry(places, ctypes.addressof(places) + 8, table) == 0 and places[0] == 1

    return call
