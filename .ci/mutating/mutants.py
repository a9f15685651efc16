"""The mutants of a file: mutmut's, and a few more for the faults that safety rules tend to have."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import libcst as cst
import libcst.matchers as m
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

_REDUNDANT = ("string.lower", "string.upper")  # a string is already changed once
_PAIRS = [("min", "max"), ("any", "all"), ("ceil", "floor"), ("minimum", "maximum"), ("argmin", "argmax")]
_OPPOSITES = dict(_PAIRS) | {second: first for first, second in _PAIRS} | {"sum": "max"}
_REVERSED = {
    cst.LessThan: cst.GreaterThan,
    cst.LessThanEqual: cst.GreaterThanEqual,
    cst.GreaterThan: cst.LessThan,
    cst.GreaterThanEqual: cst.LessThanEqual,
}
_STRICT = m.Arg(keyword=m.Name("strict"))
_NO_RULE = (
    _STRICT
    | m.Annotation()
    | m.Decorator()
    | m.Assert()
    | m.Subscript(value=m.Name("Literal"))
    | m.Call(func=m.Name("Text") | m.Name("TypeVar") | m.Name("Choice"))
)


class Mutant(NamedTuple):
    """One change to a file. `function` is the outermost one around it, and empty for code that runs on import."""

    file: str
    function: str
    digest: str
    lines: range
    span: tuple[int, int]
    replacement: str
    before: str
    after: str

    @property
    def key(self) -> str:
        """It holds for as long as the changed lines read the same, wherever they move."""
        return f"{self.file} {self.function or '-'} {self.digest}"

    def applied(self, source: str) -> str:
        return source[: self.span[0]] + self.replacement + source[self.span[1] :]


def _bracketed(node: cst.BaseExpression) -> cst.BaseExpression:
    return node.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()])


def _changed_calls(call: cst.Call) -> Iterator[cst.CSTNode]:
    """The least for the most, a bound left out, and the worst of several taken from one of them."""
    name = call.func.attr if isinstance(call.func, cst.Attribute) else call.func
    if not isinstance(name, cst.Name):
        return
    if name.value in _OPPOSITES:
        yield call.with_deep_changes(name, value=_OPPOSITES[name.value])
    is_plain_pair = len(call.args) == 2 and not any(arg.keyword or arg.star for arg in call.args)
    if name.value in ("min", "max", "minimum", "maximum") and is_plain_pair:
        yield from (_bracketed(arg.value) for arg in call.args)
    if name.value == "worst":
        members = cst.Module([]).code_for_node(_bracketed(call.args[0].value))
        yield from (cst.parse_expression(f"worst(list({members})[{part}])") for part in (":1", "-1:"))


def _changes_only_strictness(node: cst.CSTNode, changed: cst.CSTNode) -> bool:
    """The `strict` of a zip is an assertion, and no rule."""
    if not (isinstance(node, cst.Call) and isinstance(changed, cst.Call) and node.func is changed.func):
        return False
    before, after = ([arg for arg in call.args if not m.matches(arg, _STRICT)] for call in (node, changed))
    return before == after


def _changes(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    for kind, name, operator in mutation_operators:
        if isinstance(node, kind) and name not in _REDUNDANT:
            yield from (changed for changed in operator(node) if not _changes_only_strictness(node, changed))
    if isinstance(node, cst.Call):
        yield from _changed_calls(node)
    elif isinstance(node, cst.BooleanOperation):
        yield from (_bracketed(node.left), _bracketed(node.right))
    elif isinstance(node, cst.ComparisonTarget) and type(node.operator) in _REVERSED:
        yield node.with_changes(operator=_REVERSED[type(node.operator)]())


def _sites(
    node: cst.CSTNode, statement: cst.CSTNode, classes: str = "", function: str = ""
) -> Iterator[tuple[cst.CSTNode, cst.CSTNode, cst.CSTNode, str]]:
    """Each node with a change to it, its statement and its function."""
    if m.matches(node, _NO_RULE):
        return
    if isinstance(node, cst.BaseSmallStatement | cst.BaseCompoundStatement):
        statement = node
    is_declaration = not function and isinstance(node, cst.Assign | cst.AnnAssign)
    if not is_declaration:
        yield from ((node, changed, statement, function) for changed in _changes(node))
    if isinstance(node, cst.If | cst.CompIf):
        yield node.test, cst.Name("False" if isinstance(node, cst.If) else "True"), statement, function
    if isinstance(node, cst.ClassDef):
        classes += f"{node.name.value}."
    for child in node.children:
        is_body = isinstance(node, cst.FunctionDef) and child is node.body
        yield from _sites(
            child, statement, classes, classes + node.name.value if is_body and not function else function
        )


def mutants_of(package: Path, file: str) -> Iterator[Mutant]:
    source = (package / file).read_text(encoding="utf-8")
    wrapper = MetadataWrapper(cst.parse_module(source))
    module, places = wrapper.module, wrapper.resolve(WhitespaceInclusivePositionProvider)
    line_starts = [0, *accumulate(len(line) + 1 for line in source.split("\n"))]
    seen: Counter[str] = Counter()
    made = {source}
    for node, changed, statement, function in _sites(module, module):
        first, last = places[node].start, places[node].end
        start, end = line_starts[first.line - 1] + first.column, line_starts[last.line - 1] + last.column
        replacement = module.code_for_node(changed)
        whole = source[:start] + replacement + source[end:]
        if whole in made:
            continue
        made.add(whole)
        left, right = source[line_starts[first.line - 1] : start], source[end : line_starts[last.line]]
        before, after = (" ".join((left + text + right).split()) for text in (source[start:end], replacement))
        change = f"{function}\n{before}\n{after}"
        seen[change] += 1
        digest = hashlib.sha256(f"{change}\n{seen[change]}".encode()).hexdigest()[:6]
        lines = range(places[statement].start.line, last.line + 1)
        yield Mutant(file, function, digest, lines, (start, end), replacement, before, after)
