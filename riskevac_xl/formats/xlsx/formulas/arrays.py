"""Which arguments a function works out whole, even in a formula that was not entered as an array.

In such a plain formula, `LN(A1:A9)` is the logarithm of the one cell in the formula's own row. As an argument of
`SLOPE` it is nine logarithms. Excel and LibreOffice each have their own list of these arguments.
"""

from dataclasses import replace

from pyopenvba.formula._calc import functions, registry  # importing `functions` fills the registry

__all__ = ["ADD_INS", "DATABASE", "FUNCTIONS", "by_function", "functions", "is_whole_in_libreoffice"]

_EVERY = tuple(range(registry.MAX_ARGUMENTS))
_PAIRED = "CORREL COVAR COVARIANCE.P COVARIANCE.S FREQUENCY FTEST INTERCEPT LINEST LOGEST MMULT PEARSON PROB RSQ SLOPE"
DATABASE = (
    "DAVERAGE",
    "DCOUNT",
    "DCOUNTA",
    "DGET",
    "DMAX",
    "DMIN",
    "DPRODUCT",
    "DSUM",
    "DSTDEV",
    "DSTDEVP",
    "DVAR",
    "DVARP",
)


def by_function(places: dict[tuple[int, ...], str]) -> dict[str, tuple[int, ...]]:
    """The positions of arguments, from 0, for each of the functions that are listed under them."""
    return {name: positions for positions, names in places.items() for name in names.split()}


_IN_BOTH = by_function(
    {
        (0,): "MDETERM MINVERSE",
        (0, 1): f"{_PAIRED} STEYX TTEST",
        (1, 2): "FORECAST FORECAST.LINEAR LOOKUP XLOOKUP",
        (1,): "XMATCH",
        _EVERY: "MODE MODE.SNGL MODE.MULT",
    }
)
# With those above, what pyOpenVBA measured in Excel for its `Formula2`, and its engine does not apply.
_IN_EXCEL = _IN_BOTH | by_function(
    {(0,): "IRR MIRR", (0, 1): "CHISQ.TEST CHITEST F.TEST T.TEST", (0, 1, 2): "GROWTH TREND"}
)
# Measured in LibreOffice 7.4. Of the functions that it lacks, we follow Excel.
_IN_LIBREOFFICE = _IN_BOTH | by_function(
    {
        (0,): "TRANSPOSE",
        (1,): "MATCH VLOOKUP HLOOKUP",
        (): "CHISQ.TEST CHITEST F.TEST T.TEST GROWTH TREND IRR MIRR INDEX ROWS COLUMNS",
    }
)
# LibreOffice keeps these in an add-in, whose arguments are cut down even inside SUMPRODUCT.
ADD_INS = {"FVSCHEDULE", "IMPRODUCT", "IMSUM", "MULTINOMIAL", "SERIESSUM", "WORKDAY", "XIRR", "XNPV"}


def _as_in_excel(entry: registry.Function) -> registry.Function:
    whole = _IN_EXCEL.get(entry.name)
    if whole is None:
        return entry
    return replace(entry, kinds=tuple(registry.A if place in whole else kind for place, kind in enumerate(entry.kinds)))


FUNCTIONS = {name: _as_in_excel(entry) for name, entry in registry.FUNCTIONS.items()}


def is_whole_in_libreoffice(function: str, place: int) -> bool:
    if function in _IN_LIBREOFFICE:
        return place in _IN_LIBREOFFICE[function]
    return FUNCTIONS[function].kind(place) is registry.A
