"""The .xlam. It is built on the user's PC, because it names that PC's Python and holds its xlwings' VBA."""

import io
import re

import xlsxwriter
from pyopenvba import VBAModuleKind

from ..excel.macros import FUNCTIONS_MODULE, SUPPORT_MODULE, opened, our_source, with_settings, xlwings_modules
from ..excel.vba import AUTOMATIC, functions_module
from ..xlsx.file import WorkbookFile
from ..xlsx.package import Package
from .ribbon import ribbon_xml, words_module

RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_LINK = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
_ADDIN = "application/vnd.ms-excel.addin.macroEnabled.main+xml"
_CLASSES = ("Dictionary", "RiskEvacEvents")


def _modules() -> dict[str, str]:
    modules = xlwings_modules()
    # Private, so that its names do not meet those of xlwings' own add-in. A bare Range needs an active sheet.
    private = re.sub(r"\A(Attribute .*\n)*", r"\g<0>Option Private Module\r\n", modules["xlwings"], count=1)
    return modules | {
        "xlwings": private.replace("In Range(sht.", "In sht.Range(sht."),
        SUPPORT_MODULE: our_source(SUPPORT_MODULE),
        FUNCTIONS_MODULE: functions_module(None, [name.lower() for name in AUTOMATIC]),
        "RiskEvacAddin": our_source("RiskEvacAddin"),
        "RiskEvacEvents": our_source("RiskEvacEvents"),
        "RiskEvacWords": words_module(),
    }


def addin_bytes() -> bytes:
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as empty:
        empty.set_properties({"title": "riskevac"})
    with opened(with_settings(stream.getvalue())) as (file, saved):
        file.add_vba_project()
        for name, source in _modules().items():
            kind = VBAModuleKind.other if name in _CLASSES else VBAModuleKind.standard
            file.vba_project().add_module(name, re.sub(r"\r?\n", "\r\n", source), kind=kind)
        file.save(saved)
        content = saved.read_bytes()
    package = Package(content)
    package.set_content_type(WorkbookFile(content).structure.part, _ADDIN)
    package.add("", RIBBON_PART, _RIBBON_LINK, "application/xml", ribbon_xml())
    return package.to_bytes()
