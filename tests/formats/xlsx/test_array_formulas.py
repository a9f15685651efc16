"""Functions that take ranges and arrays: we give LibreOffice's answer, or refuse the formula by name."""

import math
import os
import re

import pytest

from riskevac_xl import WorkbookError, run_workbook
from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.formulas.cells import EngineCells
from riskevac_xl.formats.xlsx.formulas.engine import Engine
from riskevac_xl.formats.xlsx.formulas.syntax import UnsupportedError
from tests.support.array_formulas import ARRAY, BELOW, BESIDE, CALLS, DATA, RANGES, nestings, variants, write
from tests.support.books import edit, stored
from tests.support.libreoffice import convert, needs_libreoffice

STRIDE = 1 if os.environ.get("RISKEVAC_EVERY_FORMULA") else 17  # all of them take a minute
X, Y = DATA["A"], DATA["B"]
# Where LibreOffice 7.4 is plainly at fault, or the formula makes no sense, we keep to Excel.
DEPARTURES = re.compile(
    "|".join(
        (
            r"^SUM.*(CHISQ\.TEST|CHITEST|F\.TEST|T\.TEST)\(",  # it adds the one result once for each row
            r"^(SUM\w*\()?(MAX|MMULT)\(.*<>12\)/",  # it overlooks an error in the array
            r"^SUM\w*\(POWER\(.*(\{1;2\}|\$A\$2)",  # ranges of two sizes: we give #N/A
            r"^SUM\w*\((INDEX|LOOKUP)\(.*(<>MIN|\$L\$1)",  # it cannot add the blank that it looked up
            r"\b(ROWS|COLUMNS|TYPE|GEOMEAN|PERCENTRANK\.EXC)\(.*(\*|IF\(|>3|/|ROW\()",  # cut down to one value
            r"\b(IMSUM|IMPRODUCT|FVSCHEDULE)\(.*(>3|LN)",  # of one logical; the last digit of a text
            r"DGET\(.*\$A\$2|^IFERROR\(.*ROW|^SUM\(_xlfn\.IFS\(.*\{1;2;4",
        )
    )
)


def ours(path):
    """By row and column: the first value of each formula, or the reason for which it is refused."""
    book, engine, found = WorkbookFile(path.read_bytes()), Engine(str), {}
    cells = EngineCells(book)
    for cell, formula in book.formulas().items():
        try:
            found[cell[1:]] = engine.evaluate(cells, cell, formula)[0][0]
        except UnsupportedError as error:
            found[cell[1:]] = error
    return found


def agree(mine, theirs):
    if isinstance(mine, CellError) or isinstance(theirs, CellError):  # the two give different codes
        return isinstance(mine, CellError) and isinstance(theirs, CellError)
    if isinstance(mine, str) or isinstance(theirs, str):
        return (mine or "") == (theirs or "")
    return math.isclose(mine or 0, theirs or 0, rel_tol=1e-6, abs_tol=1e-9)


def written(text):
    return re.sub(r"<(\w+)>", lambda name: RANGES[name[1]], text)


# None of these may be refused, in a plain cell or in an array formula.
EVERYDAY = [
    "LOOKUP(2,1/(<x><=5),<y>)",
    'LOOKUP(2,1/((<x><11)*(Data!D1:D5="a")),<y>*2)',
    "LOOKUP(9E+307,Data!C1:C5)",
    "IFERROR(LOOKUP(2,1/(<x>>99),<y>),7)",
    "SLOPE(LN(<y>),LN(<x>))",
    "EXP(INTERCEPT(LN(<y>),<x>))",
    "EXP(FORECAST(LN(3),LN(<y>),LN(<x>)))",
    "CORREL(LN(<y>),SQRT(<x>))",
    "RSQ(twice_y,<x>^2)",
    "INDEX(LINEST(LN(<y>),<x>),2)",
    "SUM(MMULT(<xy>*2,<m>))",
    "SUMPRODUCT((<x>>1)*(<y><99)*<y>)",
    "SUMPRODUCT(--(<x>>1),<y>)",
    "SUMPRODUCT(N(<x>>1))",
    "SUMPRODUCT(MAX((<x><7)*<y>))",
    "SUMPRODUCT(1/COUNTIF(<y>,<y>))",
    "SUMPRODUCT(LARGE(<y>,ROW(Data!A1:A2)))",
    "SUMPRODUCT(IF(Data!A1=1,<x>,<y>)*<p>)",
    "SUM(SUMIF(<x>,{1,4},<y>))",
    "INDEX(<y>,MATCH(1,INDEX((<x>>1)*(<y>>20),0),0))",
    "INDEX(<y>,MATCH(TRUE,INDEX(<x>>3,0),0))",
    "VLOOKUP(5,<xy>,2)",
    "_xlfn.AGGREGATE(15,6,<y>/(<x>>2),1)",
]
AS_ARRAYS = ["MIN(IF(<x>>2,<y>))", "AVERAGE(IF(<x>>2,<y>))", "COUNT(IF(<x>>99,1))", "SUM(IFERROR(1/(<x>-2),0))"]


@needs_libreoffice
def test_each_argument_matches_libreoffice_or_is_refused_by_name(tmp_path):
    generated = [text for name, given in CALLS for call in variants(name, given) for text in nestings(name, call)]
    formulas = [*map(written, EVERYDAY + AS_ARRAYS), *generated[::STRIDE]]
    path = write(tmp_path / "arrays.xlsx", formulas)
    (saved,) = convert([path], "xlsx", tmp_path / "out")
    theirs, differing, compared = WorkbookFile(saved.read_bytes()), [], 0
    for (row, column), mine in ours(path).items():
        text = formulas[column - 1]
        is_everyday = column <= len(EVERYDAY) + (len(AS_ARRAYS) if row == ARRAY else 0)
        if isinstance(mine, UnsupportedError):
            assert not is_everyday, text
            assert any(name in mine.reason.en for name in re.findall(r"([A-Z][A-Z0-9.]*)\(", text)), text
        elif is_everyday or not DEPARTURES.search(text):
            compared += 1
            if not agree(mine, theirs.value(("S", row, column))):
                differing.append((text, row, mine, theirs.value(("S", row, column))))
    assert not differing, "\n".join(map(str, differing))
    assert compared > 0.6 * 3 * len(formulas)


def slope(xs, ys):
    mean_x, mean_y = sum(xs) / len(xs), sum(ys) / len(ys)
    return sum((x - mean_x) * (y - mean_y) for x, y in zip(xs, ys, strict=True)) / sum((x - mean_x) ** 2 for x in xs)


def test_arrays_in_plain_cells_against_closed_forms(tmp_path):
    expected = {
        "LOOKUP(2,1/(<x><=5),<y>)": 45,
        "SLOPE(LN(<y>),<x>)": slope(X, list(map(math.log, Y))),
        "_xlfn.FORECAST.LINEAR(20,3*<x>+1,<x>)": 61,
        "CORREL(LN(<x>),-2*LN(<x>))": -1,
        "_xlfn.XLOOKUP(1,(<x>>1)*(<y>>20),<y>*2)": 90,
        "_xlfn.XMATCH(TRUE,<x>>5)": 4,
        "SUM(_xlfn._xlws.FILTER(<y>,<x>>5))": 262,
        "MODE(<y>*2)": 24,
    }
    found = ours(write(tmp_path / "own.xlsx", list(map(written, expected))))
    for row in (BESIDE, BELOW, ARRAY):
        assert [found[row, column + 1] for column in range(len(expected))] == pytest.approx(list(expected.values()))


def test_what_spreadsheets_disagree_on_is_refused_by_name(tmp_path):
    plain = {
        "SUMPRODUCT(IF(<x>>2,<y>,0))": "SUMPRODUCT > IF",
        "LOOKUP(2,IFERROR(1/(<x>>2),0),<y>)": "LOOKUP > IFERROR",
        "MATCH(TRUE,<x>>2,0)": "MATCH",
        "MAX(INDEX(<y>*2,0))": "INDEX",
        "TREND(LN(<y>),<x>,3)": "TREND",
        "SUM(twice_y)": "twice_y",
        "SUM(ROW(<x>))": "ROW",
        "SUMPRODUCT(VLOOKUP(<x>,<xy>,2,0))": "VLOOKUP",
    }
    always = {
        "SUM(_xlfn.IFS({1,4}>2,5,TRUE,0))": "IFS",
        "SUMPRODUCT(<x>>2)": "SUMPRODUCT is given an array of TRUE",
        "SUMPRODUCT(<x>*Data!B1:B4)": "same size",
        "SUMPRODUCT(SUBTOTAL(9,OFFSET(Data!A1,ROW(<x>)-1,0)))": "OFFSET",
        "SUMPRODUCT(N(<x>))": "N takes",
        "MATCH(20,<y>)": "MATCH searches values that are not sorted",
        "LOOKUP(11,<x>,Data!B1:B2)": "LOOKUP has two ranges",
        "MODE({5,5,2,2})": "MODE has several",
        "COUNTIF(<x>,1/0)": "COUNTIF has an error",
        "COUNTIF(twice_x,2)": "COUNTIF",
        "DSUM(<db>,1,Data!D1:D2)": "DSUM has a criterion",
        "PERCENTRANK({1,2,3,4},3)": "PERCENTRANK has a last digit",
        "SERIESSUM(2,1,1,Data!L1:L5)": "SERIESSUM",
    }
    found = ours(write(tmp_path / "own.xlsx", list(map(written, plain | always))))
    for column, (text, named) in enumerate((plain | always).items(), 1):
        assert isinstance(found[BELOW, column], UnsupportedError), text
        assert named in found[BELOW, column].reason.en, text
        assert isinstance(found[ARRAY, column], UnsupportedError) == (text in always), text


def test_the_last_row_that_fits_gives_the_exhaust(new):
    """The fire room has 500 m², so the fan is that of the second row."""
    fans = {"A2": 100, "B2": 10, "A3": 400, "B3": 30, "A4": 900, "B4": 250}
    path = edit(new(), fans | {"D2": "=LOOKUP(2,1/(A2:A4<=fire_room_area),B2:B4)"}, exhaust_corridor="=Mine!D2")
    assert (run_workbook(path)["verdict"], stored(path, "exhaust_corridor")) == ("NG", 30)
    path = edit(new(), fans | {"D2": "=SUMPRODUCT(IF(A2:A4<=400,B2:B4,0))"}, exhaust_corridor="=Mine!D2")
    with pytest.raises(WorkbookError, match=r"Mine!D2 .* SUMPRODUCT > IF .* Ctrl\+Shift\+Enter"):
        run_workbook(path)
