"""A call of each function that takes a range or an array, and the ways in which people write those arguments."""

import re
from collections.abc import Iterator

import xlsxwriter

DATA = {
    "A": [1, 2, 4, 7, 11],  # x, which rises
    "B": [30, 12, 45, 12, 250],  # y, which does not
    "C": [3, "n/a", None, 8, 5],  # with gaps
    "D": ["a", "b", "a", "c", "b"],
    "E": [0.1, 0.2, 0.3, 0.15, 0.25],  # chances
    "F": [-100, 20, 35, 40, 45],  # payments
    "G": [46000, 46100, 46250, 46400, 46700],  # dates
    "H": [4, 1],  # with the next, a square
    "I": [2, 3],
    "J": ["size", 5, 9, 2, 9],  # a database
    "K": ["size", ">2"],
    "L": [3, None, 6, 8, 9],  # with a blank
}
RANGES = {
    "x": "Data!$A$1:$A$5",
    "y": "Data!$B$1:$B$5",
    "p": "Data!$E$1:$E$5",
    "f": "Data!$F$1:$F$5",
    "d": "Data!$G$1:$G$5",
    "xy": "Data!$A$1:$B$5",
    "m": "Data!$H$1:$I$2",
    "db": "Data!$J$1:$J$5",
    "if": "Data!$K$1:$K$2",
}
_CALLS = {
    "<y>": "SUM SUMSQ PRODUCT COUNT COUNTA COUNTBLANK AVERAGE AVERAGEA MIN MAX MINA MAXA MEDIAN MODE MODE.SNGL "
    "VAR VAR.S VARA VARP VAR.P VARPA STDEV STDEV.S STDEVA STDEVP STDEV.P STDEVPA AVEDEV DEVSQ GEOMEAN HARMEAN KURT "
    "SKEW SKEW.P MODE.MULT CONCAT AND OR XOR SUMPRODUCT ROWS COLUMNS TRANSPOSE GCD LCM ROW COLUMN AREAS "
    "ISREF TYPE N T",
    "<p>": "ABS EXP LN LOG10 SQRT INT SIGN SIN ISERROR ISBLANK NORMSINV",
    "<y>,[3]": "POWER ROUND ROUNDUP ROUNDDOWN MOD LOG CEILING FLOOR",
    "<x>": "MULTINOMIAL IMSUM IMPRODUCT",
    "<y>,<x>": "SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2 CHISQ.TEST CHITEST F.TEST FTEST CORREL PEARSON RSQ SLOPE "
    "INTERCEPT STEYX COVAR COVARIANCE.P COVARIANCE.S FREQUENCY LINEST LOGEST TREND GROWTH SUM MAX MODE",
    "<y>,<x>,[3]": "TREND GROWTH",
    "<y>,<x>,<p>": "TREND GROWTH",
    "<y>,<x>,[1],[0]": "LINEST LOGEST",
    "<y>,[2]": "LARGE SMALL QUARTILE QUARTILE.INC QUARTILE.EXC INDEX Z.TEST ZTEST",
    "<y>,[0.4]": "PERCENTILE PERCENTILE.INC PERCENTILE.EXC TRIMMEAN",
    "<x>,[2]": "PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC COUNTIF COUNTIFS SUMIF AVERAGEIF",
    "[2],<x>": "RANK RANK.EQ RANK.AVG MATCH LOOKUP NPV",
    "[2],<x>,[0]": "MATCH",
    "[2],<x>,<y>": "LOOKUP",
    "[2],<xy>": "LOOKUP",
    "[3],<y>,<x>": "FORECAST",
    "[2],<xy>,[2]": "VLOOKUP HLOOKUP",
    "[2],<xy>,[2],[0]": "VLOOKUP",
    "<xy>,[2],[1]": "INDEX",
    "<x>,[1],[0]": "OFFSET",
    "<x>,0,0,[2],[1]": "OFFSET",
    "<x>,[2],<y>": "SUMIF AVERAGEIF",
    "<y>,<x>,[2]": "SUMIFS AVERAGEIFS MAXIFS MINIFS",
    "<db>,[1],<if>": "DSUM DAVERAGE DCOUNT DCOUNTA DMAX DMIN DPRODUCT DSTDEV DSTDEVP DVAR DVARP DGET",
    '"-",[1],<y>': "TEXTJOIN",
    "[46000],[46500],<d>": "NETWORKDAYS",
    "[46000],[200],<d>": "WORKDAY",
    "[46000],[46500],[1],<d>": "NETWORKDAYS.INTL",
    "[46000],[200],[1],<d>": "WORKDAY.INTL",
    "[2],[1],[1],<y>": "SERIESSUM",
    "<y>,<x>,[1],[2]": "T.TEST TTEST",
    "<x>,<p>,[2],[7]": "PROB",
    "<f>": "IRR",
    "<f>,[0.1],[0.2]": "MIRR",
    "[2],<p>": "FVSCHEDULE",
    "[0.1],<f>,<d>": "XNPV",
    "<f>,<d>": "XIRR",
    "<m>": "MDETERM MINVERSE",
    "<xy>,<m>": "MMULT",
    "[9],<y>": "SUBTOTAL",
    "[9],[6],<y>": "AGGREGATE",
    "[14],[6],<y>,[2]": "AGGREGATE",
    "15,4,<y>,1": "AGGREGATE",
    "<x>-2,<y>,[1]": "IF",
    "<x>,<y>": "IFERROR IFNA",
    "<x>-2,<y>,TRUE,[1]": "IFS",
    "<x>,[2],<y>,[1]": "SWITCH",
    "1,<x>,<y>": "CHOOSE",
    "[1],7,9": "CHOOSE",
}
CALLS = [(name, arguments) for arguments, names in _CALLS.items() for name in names.split()]
_NEWER = re.compile(
    r"\b(?=(?!(?:NETWORKDAYS|WORKDAY)\.)(?:[A-Z]+\.[A-Z]+|CONCAT|XOR|ISFORMULA|M..IFS|TEXTJOIN|AGGREGATE|IFNA|IFS|SWITCH)\()"
)
# @ is the range, and ~ a name for twice the range.
ARRAY_FORMS = (
    "@",
    "@*1",
    "LN(ABS(@)+1)",
    "IF(@>1,@,1)",
    "IF(@<>MIN(@),@)",
    "IF(1,@,0)*1",
    "~",
    "~/2",
    "@/(@<>12)/(@<>4)",
    "IFERROR(@/(@<>12)/(@<>4),1)",
    "CHOOSE(1,@*1,0)",
    "INDEX(@*1,0,0)",
    "@+ROW(@)-MIN(@)",
    "@*SUM(@*1)/SUM(@)",
    "(@>3)",
    "--(@>3)",
    "Data!$C$1:$C$5",
    "Data!$L$1:$L$5",
    "{1;2;4;7;11}",
)
VALUE_FORMS = ("{@;@}*{1;2}", "@*Data!$A$1:$A$2", "@+0*SUM(Data!$A$1:$A$5*1)")
_GIVE_NO_NUMBER = {"AND", "OR", "XOR", "ISREF", "ISERROR", "ISBLANK", "CONCAT", "TEXTJOIN", "T", "IMSUM", "IMPRODUCT"}
_PLACE = re.compile(r"<(x|y|p|f|d|xy|m|db|if)>|\[([\d.]+)\]")


def _written(place, form="@"):
    return form.replace("~", f"twice_{place[1]}").replace("@", RANGES.get(place[1], place[2]))


def variants(name, arguments) -> Iterator[str]:
    """The call with each of its arguments in turn written in each way."""
    for varied in _PLACE.finditer(arguments):
        for form in ARRAY_FORMS if varied[1] else VALUE_FORMS:
            before, after = (
                _PLACE.sub(_written, part) for part in (arguments[: varied.start()], arguments[varied.end() :])
            )
            yield _NEWER.sub("_xlfn.", f"{name}({before}{_written(varied, form)}{after})")


def nestings(name, call):
    """The call alone, in an argument that takes a range, and in one that takes an array."""
    summed = f"LEN({call})" if name in ("CONCAT", "TEXTJOIN", "T") else f"{call}*1" if name in _GIVE_NO_NUMBER else call
    return call, f"SUM({summed})", f"SUMPRODUCT({summed})"


# The row of each way to enter a formula. A plain formula cuts a range down to its own row, which only the first has.
BESIDE, BELOW, ARRAY = 2, 9, 11


def write(path, formulas):
    """Each formula has a column, and is entered in each way. None has a stored value."""
    with xlsxwriter.Workbook(path) as workbook:
        sheet, data = workbook.add_worksheet("S"), workbook.add_worksheet("Data")
        for column, values in DATA.items():
            data.write_column(f"{column}1", values)
        for name, cells in RANGES.items():
            workbook.define_name(f"twice_{name}", f"={cells}*2")
        for column, text in enumerate(formulas):
            sheet.write_formula(BESIDE - 1, column, text, None, "")
            sheet.write_formula(BELOW - 1, column, text, None, "")
            sheet.write_array_formula(ARRAY - 1, column, ARRAY - 1, column, text, None, "")
    return path
