"""The links that Excel saves from a workbook to the add-in."""

import openpyxl
import pytest
import xlsxwriter
from lxml import etree

from riskevac_xl import run_workbook
from riskevac_xl.apps.cli.main import main
from riskevac_xl.formats.vba.links import addin_path
from riskevac_xl.formats.xlsx.package import Package, serialise
from tests.support.books import parts

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
SPECIAL = "http://schemas.microsoft.com/office/2006/relationships/xlExternalLinkPath"
WHOLE_PATH = f"{OFFICE}/externalLinkPath"
COLLEAGUES = (WHOLE_PATH, "file:///C:\\Users\\b\\RISKEVAC.xlam")
ANOTHER = (WHOLE_PATH, "file:///C:\\Users\\b\\not-riskevac.xlam")
HRR = "RB_HRR(100,0.05,3000)"


@pytest.fixture
def addin(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path / "山田 太郎"))
    addin_path().parent.mkdir(parents=True)
    addin_path().touch()
    return addin_path()


def links_part(number):
    return f"xl/externalLinks/_rels/externalLink{number}.xml.rels"


def linked(path, formulas, *links):
    """Each link is a type and a target."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for row, formula in enumerate(formulas):
            sheet.write_formula(row, 0, formula)
    package = Package(path.read_bytes())
    root = package.xml("xl/workbook.xml")
    root.find("{*}sheets").addnext(listed := etree.Element(f"{{{MAIN}}}externalReferences"))
    for number, (kind, target) in enumerate(links, 1):
        content = f'<externalLink xmlns="{MAIN}" xmlns:r="{OFFICE}"><externalBook r:id="rId1"/></externalLink>'
        content_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
        part = f"xl/externalLinks/externalLink{number}.xml"
        identifier = package.add("xl/workbook.xml", part, "externalLink", content_type, content.encode())
        etree.SubElement(listed, f"{{{MAIN}}}externalReference", {f"{{{OFFICE}}}id": identifier})
        link = f'<Relationship Id="rId1" Type="{kind}" Target="{target}" TargetMode="External"/>'
        links_namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
        package.replace(links_part(number), f'<Relationships xmlns="{links_namespace}">{link}</Relationships>'.encode())
    package.replace("xl/workbook.xml", serialise(root))
    path.write_bytes(package.to_bytes())
    return path


@pytest.mark.parametrize("link", [COLLEAGUES, (f"{SPECIAL}/xlPathMissing", "riskevac.xlam")])
def test_a_headless_run_mends_a_colleagues_link_and_no_other(link, addin, tmp_path):
    before = parts(path := linked(tmp_path / "theirs.xlsx", [f"=[1]!{HRR}"], link, ANOTHER))
    run_workbook(path)
    (mended,) = etree.fromstring(parts(path)[links_part(1)])
    assert (mended.get("Type"), mended.get("Target")) == (WHOLE_PATH, "file:///" + str(addin).replace(" ", "%20"))
    assert parts(path)[links_part(2)] == before[links_part(2)]
    assert openpyxl.load_workbook(path, data_only=True).active["A1"].value == 500


def test_a_link_to_the_startup_folder_is_left_without_the_users_name(addin, tmp_path):
    before = parts(path := linked(tmp_path / "a.xlsx", [f"=[1]!{HRR}"], (f"{SPECIAL}/xlStartup", "riskevac.xlam")))
    run_workbook(path)
    assert parts(path)[links_part(1)] == before[links_part(1)]


def test_link_makes_the_formulas_call_the_workbooks_own_macros(tmp_path):
    formulas = [
        f"=[1]!{HRR}+[1]!{HRR.lower()}",
        f"='C:\\it''s\\riskevac.xlam'!{HRR}",
        f'="x!{HRR}"&riskevac.xlam!{HRR}',
    ]
    assert main(["link", str(linked(tmp_path / "a.xlsx", formulas, COLLEAGUES))]) == 0
    found = [cell.value for cell in openpyxl.load_workbook(tmp_path / "a.xlsm").active["A"]]
    assert found == [f"={HRR}+{HRR.lower()}", f"={HRR}", f'="x!{HRR}"&{HRR}']
    assert not [part for part, content in parts(tmp_path / "a.xlsm").items() if b"externalLink" in content]
    assert b"externalReference" not in parts(tmp_path / "a.xlsm")["xl/workbook.xml"]


@pytest.mark.parametrize(
    ("formula", "links", "kept"),
    [
        ("=[1]!Other()", [ANOTHER, COLLEAGUES], 1),
        ("=[2]!Other()", [COLLEAGUES, ANOTHER], 2),
        ("=[1]!X", [COLLEAGUES], 1),
    ],
)
def test_link_keeps_the_links_and_the_numbers_that_are_in_use(formula, links, kept, tmp_path):
    assert main(["link", str(linked(tmp_path / "a.xlsx", [formula], *links))]) == 0
    after = parts(tmp_path / "a.xlsm")
    assert after["xl/workbook.xml"].count(b"<externalReference ") == kept
    assert all(links_part(number + 1) in after for number in range(kept))
    assert openpyxl.load_workbook(tmp_path / "a.xlsm").active["A1"].value == formula
