"""The names in a user's VBA project that ours would make ambiguous."""

import re
from collections.abc import Mapping

_PROCEDURE = re.compile(
    r"^[ \t]*(?:(?:Public|Global|Static)\s+)*(?:Declare\s+(?:PtrSafe\s+)?)?(?:Function|Sub|Property\s+[GLS]et)\s+(\w+)"
    r"|^[ \t]*(?:Public|Global)\s+(?:Const\s+)?(\w+)",
    re.IGNORECASE | re.MULTILINE,
)


def public_names(source: str) -> dict[str, str]:
    """The public names of a standard module, by their lower case.

    >>> list(public_names("Function A()\\nPrivate Sub B()\\nPublic Const C = 1").values())
    ['A', 'C']
    """
    found = (procedure or variable for procedure, variable in _PROCEDURE.findall(source))
    return {name.lower(): name for name in found}


def clashes(theirs: Mapping[str, str], ours: Mapping[str, str]) -> list[str]:
    """Their names that are ours too, as Module.Name. Both arguments hold standard modules by name."""
    taken = {name for source in ours.values() for name in public_names(source)}
    found = [module for module in theirs if module.lower() in taken]
    for module, source in theirs.items():
        found += [f"{module}.{name}" for key, name in public_names(source).items() if key in taken]
    return found
