"""The survivors that are accepted, each under its reason. These judgements are model-labelled.

In accepted/METHOD.txt a line `kind: why` starts a group. Each indented line under it has a file, a function (`-` for
none), and the digests of its mutants, or `*` for all of them.
"""

from pathlib import Path

from .mutants import Mutant

KINDS = ("equivalent", "boundary", "harsher", "no verdict", "speed")


class Accepted:
    def __init__(self, method: str) -> None:
        self._kinds: dict[str, str] = {}
        path, kind = Path(__file__).with_name("accepted") / f"{method}.txt", ""
        for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else ():
            if not line.strip() or line.startswith("#"):
                continue
            if not line.startswith(" "):
                kind = line.partition(":")[0]
            if kind not in KINDS:
                raise SystemExit(f"{path.name}: a group starts with one of {', '.join(KINDS)}, not {line!r}.")
            if line.startswith(" "):
                file, function, *digests = line.split()
                self._kinds |= {f"{file} {function} {digest}": kind for digest in digests}

    def kind_of(self, mutant: Mutant) -> str | None:
        whole_function = mutant._replace(digest="*")
        return self._kinds.get(mutant.key) or self._kinds.get(whole_function.key)

    def stale(self, survivors: list[Mutant], files: list[str]) -> list[str]:
        """The entries of these files that no survivor needs."""
        needed = {key for each in survivors for key in (each.key, each._replace(digest="*").key)}
        return [key for key in self._kinds if key.split()[0] in files and key not in needed]
