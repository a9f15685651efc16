"""The manual's pages of inputs and functions, made from their declarations."""

from collections.abc import Iterable, Iterator

from riskevac_xl.core.inputs.fields import Field
from riskevac_xl.core.inputs.form import in_language
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.building.method import RESULTS as FLOOR_RESULTS
from riskevac_xl.methods.floor.opening_types import OPENING_TYPES
from riskevac_xl.methods.floor.uses import SPACE_USES
from riskevac_xl.methods.functions.declaration import Argument
from riskevac_xl.methods.functions.registry import FUNCTIONS, WHY
from riskevac_xl.methods.registry import METHODS
from riskevac_xl.methods.shared.uses import USE_CHOICES

_MADE = "<!-- Written by `python -m workbook.regenerate` from the declarations. Do not edit. -->\n"
_INPUTS = """# Inputs and results

Each name is a workbook-level defined name, the same in both languages. Use it in formulas, with `--set`, as a column
of a table of cases, and in Python. One cell of a table is `table.row.column`, where the row is its first cell or its
number: `facilities.Phones.spacing`.

An input with nothing under "Blank means" is required, unless the thing that it describes is absent.

| Standing | The automatic value, or else the example, is |
|---|---|
| published | stated in the method's publication |
| read | our reading of a passage that is garbled, misprinted or silent |
| derived | computed by us from published figures |
| assumed | our placeholder, for you to supply or confirm |

Times among the results, and the margin, are in seconds. A result that is never reached or does not apply is `#N/A` in
its cell and `null` in JSON. After a failed run, verdicts are `ERROR` and other results `#N/A`. Names that start with
`rx_` are internal. Every workbook also has these:

| Name | Is |
|---|---|
| `results_current` | TRUE only while the results belong to the inputs |
| `passes` | With a verdict: TRUE while they do and `overall_verdict`, or else `risk_verdict` or `verdict`, is OK |
| `warning_count`, `warnings` | The number of warnings, and their text |
"""
_WORDS = """## Everyday words

These are read besides the choices in the drop-downs, in any letter case or width. The lists are model-labelled. A word
whose meaning is not plain, such as ホール, 待合室, 和室, 開口部 or シャッター, is an error that lists the choices.

- A room that staff only visit, such as 更衣室 or 給湯室, counts as an office, with an office's crowd. 厨房 counts as a
  restaurant. Type the occupants where you know them.
- A door closes itself only where the word says that it stands shut, as 常閉 does. 防火戸 and 随時閉鎖 are plain doors.
  No word sets Route B's fire door class.
"""
_FUNCTIONS = """# Worksheet functions

They work in Excel for Windows, in a workbook with the macros, and under `riskevac run` in any workbook.

- Choices may be Japanese or English, and numbers may be text such as `"500㎡"`.
- An argument in brackets may be left out. A blank cell is not the same as leaving it out: it is an error.
- A bad argument gives `#VALUE!`, and a time never reached gives `#N/A`. `RB_WHY` says why.
- A bare verdict hides its warnings: ask `RB_FLOOR` or `RB_TUNNEL_RESULT` for `"warning_count"` and `"warnings"`.
- A table spills, with a row of headings first.
- `inputs` is a two-column range of names and values with every required input, or `"example"`. Our workbooks offer
  their own as `floor_inputs` and `tunnel_inputs`. `changes` is another such range, and overrides it. A table is one
  text of its headings and cells, as `TEXTJOIN("|",FALSE,table)` gives; that needs Excel 2019 or later.
- The defaults of `c0_h`, `mu` and `sigma` are [not published values](risk.md#values-that-we-supply).
"""


def _table(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [list(headings), *(["" if cell is None else str(cell).replace("|", "\\|") for cell in row] for row in rows)]
    lines.insert(1, ["---"] * len(lines[0]))
    return "".join("| " + " | ".join(line) + " |\n" for line in lines)


def _fields(fields: Iterable[Field]) -> str:
    rows = (
        [
            f"`{f.name}`",
            f.label.en + (f". {f.note.en}" if f.note else ""),
            f.label.ja,
            ", ".join(f"`{choice.key}`" for choice in f.choices) or ("text" if f.kind == "text" else f.allowed.en),
            f"{f.example:.0%}" if f.unit == "%" else in_language(f.example, "en"),
            f.automatic and f.automatic.en,
            f.standing and f.standing.value.en,
        ]
        for f in fields
    )
    return _table(("Name", "Input", "入力", "Allowed", "Example", "Blank means", "Standing"), rows)


def _kind_sections() -> Iterator[str]:
    for key, kind in METHODS.items():
        known = {*BUILDING.by_name, *FLOOR_RESULTS} if key == "risk" else set()
        yield f"## {key}\n" + "\nEverything of `building`, and:\n" * bool(known)
        yield _fields(field for field in kind.form.fields if field.name not in known)
        for table in (table for table in kind.form.tables if table.name not in known):
            yield f"### `{table.name}`: {table.label.en}\n"
            yield f"{table.least} to {table.most:,} rows." + (f" {table.note.en}\n" if table.note else "\n")
            yield _fields(table.columns)
        yield f"### Results of {key}\n"
        yield _table(
            ("Name", "Result", "結果"), ((f"`{n}`", t.en, t.ja) for n, t in kind.results.items() if n not in known)
        )


def _word_sections() -> Iterator[str]:
    yield _WORDS
    for title, choices in (
        ("The use of a building or a floor", USE_CHOICES),
        ("The use of a room", tuple(use.choice for use in SPACE_USES.values())),
        ("The type of an opening", OPENING_TYPES),
    ):
        yield f"### {title}\n"
        yield _table(("Read as", "選択肢", "Also"), ((f"`{c.key}`", c.label.ja, ", ".join(c.aliases)) for c in choices))


def inputs_page() -> str:
    return "\n".join((_MADE, _INPUTS, *_kind_sections(), *_word_sections()))


def _default(argument: Argument) -> object:
    return argument.default if argument.is_optional and argument.default != {} else None


def functions_page() -> str:
    sections = [_MADE, _FUNCTIONS]
    for f in FUNCTIONS.values():
        signature = ", ".join(f"[{a.name}]" if a.is_optional else a.name for a in f.arguments)
        sections.append(f"## {f.name}\n\n`{f.name}({signature})`\n\n{f.summary.en}. Example: `{f.example_formula}`\n")
        sections.append(
            _table(("Argument", "Meaning", "Default"), ((f"`{a.name}`", a.help.en, _default(a)) for a in f.arguments))
        )
    return "\n".join((*sections, f"## {WHY.name}\n\n`{WHY.name}(cell)`\n\n{WHY.summary.en} in that cell.\n"))


PAGES = {"inputs.md": inputs_page, "functions.md": functions_page}
