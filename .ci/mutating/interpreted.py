"""The egress kernel as plain Python, so that a mutant of it needs no compiling. It suits small networks only."""

from types import SimpleNamespace
from typing import Any


def _unpacked(array: Any) -> Any:
    names = array.dtype.names
    return [SimpleNamespace(**{name: row[name] for name in names}) for row in array] if names else array


def interpret_egress_kernel() -> None:
    from riskevac_xl.engines.native import jit, routine

    decorators = jit.kernel, jit.routine
    jit.kernel = jit.routine = lambda function: function
    from riskevac_xl.engines.egress import kernel

    jit.kernel, jit.routine = decorators
    compiled = routine.Routine.__call__

    def call(self: Any, frame: Any) -> bool:
        if self._module != kernel.__name__:
            return compiled(self, frame)
        groups = [group._make(map(_unpacked, group)) for group in frame.groups]
        result = getattr(kernel, self._function)(*groups)
        for given, used in zip(frame.groups, groups, strict=True):
            for array, rows in zip(given, used, strict=True):
                for name in array.dtype.names or ():
                    array[name] = [getattr(row, name) for row in rows]
        return bool(result)

    routine.Routine.__call__ = call
