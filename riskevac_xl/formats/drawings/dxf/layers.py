"""Which layers of a drawing hold its rooms, doors, windows and openings."""

import re
from collections.abc import Collection, Mapping, Sequence

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import listed

from .convention import ROLES

_LIKE_OURS = {
    "room": "room|space|室|部屋",
    "door": "door|扉|ドア|建具",
    "window": "window|窓",
    "open": "open|開口",
}
_PREFIX = re.compile(r"^_?[0-9a-f]-[0-9a-f]_|^.*(\$\d+\$|\|)")  # Jw_cad's, or that of a bound reference
_GONE = re.compile(r"demo|remov|delet|(?<![a-z])(old|out|not?)(?![a-z])|撤去|解体|旧")


def _is_exactly(layer: str, role: str) -> bool:
    return _PREFIX.sub("", name_key(layer)) in ROLES[role]


def _ends_in(layer: str, role: str) -> bool:
    """Whether a layer's name ends in the role, as a word of its own: A-DOOR does, and L-OUTDOOR does not."""
    english, japanese = ROLES[role]
    name = name_key(layer)
    return bool(re.search(rf"((?<![a-z]){english}|{japanese})$", name)) and not _GONE.search(name)


def role_like(layer: str) -> str:
    """The role that its name hints at, or "". The last word tells most: "room doors" are doors."""
    name = name_key(layer)
    hints = [(hit.end(), role) for role, words in _LIKE_OURS.items() for hit in re.finditer(words, name)]
    return max(hints, default=(0, ""))[1]


def _named(role: str, name: str, layers: Collection[str]) -> list[str]:
    found = [layer for layer in layers if name_key(name) in (name_key(layer), _PREFIX.sub("", name_key(layer)))]
    if not found:
        raise WorkbookError(
            Text(
                f"--layer {role}={name}: 図形のあるレイヤに、この名前はありません。あるのは: ",
                f"--layer {role}={name}: no layer of this name holds anything. These do: ",
            )
            + listed(sorted(layers, key=lambda layer: (not role_like(layer), layer)))
        )
    return found


def _typed_roles(layers: Collection[str], typed: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The role of each layer that the user has named."""
    roles: dict[str, str] = {}
    for role, names in typed.items():
        named = (layer for name in names for layer in _named(role, name, layers))
        for layer in named:
            if roles.get(layer, role) != role:
                raise WorkbookError(
                    Text(
                        f"レイヤ「{layer}」に 2 つの役割が指定されています。",
                        f'The layer "{layer}" is given two roles.',
                    )
                )
            roles[layer] = role
    return roles


def choose_layers(
    shown: Collection[str], others: Collection[str], typed: Mapping[str, Sequence[str]]
) -> dict[str, str]:
    """The role of each layer to read. `shown` hold lines that can be seen, and `others` only text or what is hidden.

    Named layers win. Otherwise those whose names end in ours are read. But beside DOOR or OPEN itself, another such
    layer is the architect's own, whose lines would be more ways out.
    """
    layers = sorted({*shown, *others})
    roles = _typed_roles(layers, typed)
    for role in ROLES:
        if typed.get(role):
            continue
        free = [layer for layer in layers if layer not in roles]
        ours = [layer for layer in free if _is_exactly(layer, role)]
        if role in ("room", "window") or not any(layer in shown for layer in ours):
            ours += [layer for layer in free if _ends_in(layer, role)]
        roles |= dict.fromkeys(ours, role)
    return roles


def is_a_guess(layer: str, role: str, typed: Mapping[str, Sequence[str]]) -> bool:
    return not typed.get(role) and not _is_exactly(layer, role)
