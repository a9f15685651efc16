"""Compiling a kernel to an object file that needs nothing but the C library."""

from collections.abc import Callable, Sequence
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from .jit import OPTIONS
from .loading import SYMBOL, target_machine


def _unpacker(groups: Any) -> Any:
    """Compiled code that makes arguments of these types from the table of a `Frame`."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        def number(index: int) -> Any:
            return builder.load(builder.gep(arguments[0], [context.get_constant(numba.intp, index)]))

        def array(kind: Any, first: int) -> Any:
            made = context.make_array(kind)(context, builder)
            element = context.get_data_type(kind.dtype)
            size = context.get_constant(numba.intp, context.get_abi_sizeof(element))
            shape = [number(first + 1 + axis) for axis in range(kind.ndim)]
            strides = [size] if kind.ndim == 1 else [builder.mul(shape[1], size), size]
            data = builder.inttoptr(number(first), made.data.type)
            populate_array(made, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
            return made._getvalue()

        rows = iter(range(0, 3 * sum(map(len, groups)), 3))
        made = [context.make_tuple(builder, group, [array(kind, next(rows)) for kind in group]) for group in groups]
        return context.make_tuple(builder, groups, made)

    return intrinsic(lambda _context, table: (groups(table), generate))


def object_code(function: Callable[..., bool], groups: Sequence[tuple[Any, ...]]) -> bytes:
    """The object file of `function`, which takes named tuples of arrays with the types of `groups`."""
    unpack = _unpacker(numba.typeof(tuple(groups)))

    def entry(table: Any) -> int:
        return 1 if function(*unpack(table)) else 0

    compiled = numba.njit(numba.int64(numba.types.CPointer(numba.int64)), **OPTIONS)(entry)
    (result,) = compiled.overloads.values()
    module = llvm.parse_assembly(result.library.get_llvm_str())
    for each in (*module.functions, *module.global_variables):
        if each.name == result.fndesc.mangled_name:
            each.name, each.linkage = SYMBOL, "external"
        elif not each.is_declaration and not each.name.startswith("llvm."):
            each.linkage = "internal"
    return bytes(target_machine().emit_object(module))
