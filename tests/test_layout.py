"""What docs/architecture.md says of the layout, beyond the direction of imports."""

import ast
import re
from collections import Counter
from pathlib import Path
from typing import get_args

import pytest

import riskevac_xl
from riskevac_xl.methods.registry import KIND_LABELS, METHODS, KindName
from riskevac_xl.views.registry import KINDS

PACKAGE = Path(riskevac_xl.__file__).parent
TESTS = Path(__file__).parent


def test_no_class_name_is_used_twice():
    modules = (ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py"))
    counts = Counter(node.name for module in modules for node in module.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in counts.items() if count > 1] == []


def test_each_folder_of_tests_mirrors_a_part_of_the_package():
    folders = {path.parent.relative_to(TESTS) for path in TESTS.rglob("test_*.py")}
    assert [each for each in folders if not (PACKAGE / each).is_dir() and not (PACKAGE / f"{each}.py").exists()] == []


def test_the_kinds_are_those_that_the_python_interface_is_typed_for():
    assert get_args(KindName) == tuple(KIND_LABELS)


@pytest.mark.parametrize("name", KIND_LABELS)
def test_a_kind_is_in_the_folders_of_its_name_and_names_only_its_own_results(name):
    method = METHODS[name]
    assert (method.key, KINDS[name].calculate) == (name, method.calculate)
    measure = method.measure(method.form.check(method.form.example()))
    assert {*method.headlines, *method.verdicts, measure} <= set(method.results)


@pytest.mark.skipif(not (TESTS.parent / "riskevac_xl").exists(), reason="the source is not beside the tests")
def test_each_file_that_the_manual_names_exists():
    root = TESTS.parent
    sources = [path for top in ("riskevac_xl", "udfs", "tests", "benchmarks") for path in (root / top).rglob("*.*")]
    paths = "".join(f"{path.as_posix()}\n" for path in sources)
    pages = [root / "CONTRIBUTING.md", *(root / "docs").glob("*.md")]
    named = {name for page in pages for name in re.findall(r"`([\w/]+\.(?:py|bas))`", page.read_text("utf-8"))}
    assert [name for name in sorted(named) if f"/{name}\n" not in paths] == []


@pytest.mark.parametrize("page", ["floor.md", "risk.md", "route-b.md"])
def test_each_rule_is_where_the_manual_says(page):
    table = (TESTS.parent / "docs" / page).read_text("utf-8").partition("## Where each rule is in the code")[2]
    rows = re.findall(r"^\|.*\| `([\w/.]+\.py)` \|(.*)\|$", table, re.MULTILINE)
    assert len(rows) > 10
    for file, names in rows:
        code = "".join(path.read_text("utf-8") for path in PACKAGE.rglob(file))
        assert code, file
        for name in re.findall(r"`(?:\w+\.)?(\w+)`", names):
            assert re.search(rf"(def|class) {name}\b|^{name} =", code, re.MULTILINE), (file, name)
