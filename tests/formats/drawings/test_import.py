import json
import math
import re
import sys
import zipfile

import openpyxl
import pytest

from riskevac_xl import run_workbook
from riskevac_xl.apps.cli.main import main
from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.jobs.demo.example_drawing import example_drawing
from tests.support.books import stored
from tests.support.drawings import DOORS, ROOMS, box, dxf, two_storeys
from tests.support.tables import rows_of, turn_round

ROUND_THE_CORNER = math.hypot(4, 6) + math.hypot(4.5, 3.8) + 0.1


@pytest.fixture
def imported(capsys, tmp_path):
    def run(drawing, *more):
        capsys.readouterr()
        assert main(["import", str(drawing), str(tmp_path / "floor.xlsx"), "--json", *more]) == 0, capsys.readouterr()
        (line,) = capsys.readouterr().out.splitlines()
        found = json.loads(line)
        rooms = {row["name"]: row for row in found["rooms"]}
        return rooms, {(row["from"], row["to"], row["type"]): row for row in found["openings"]}, found["to_review"]

    return run


def listed(review, path, words=""):
    return any(row["input"] == path and words in row["what"] for row in review)


@pytest.mark.parametrize("options", [{}, {"schema": "IFC2X3", "unit": "MILLIMETERS"}])
def test_an_upper_storey_of_a_zipped_model(imported, tmp_path, options):
    text = two_storeys(tmp_path / "a.ifc", **options).read_text("ascii")
    zipped = tmp_path / "図面.ifczip"
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("a.ifc", re.sub(r"(IFCDOOR\('[^']*',[^,]*),\$", r"\1,*", text))
    rooms, openings, review = imported(zipped, "--storey", "２f")
    assert [(name, row["use"], row["area"], row["height"]) for name, row in rooms.items()] == [
        ("Corridor", "corridor", 40, 2.6),
        ("Lounge", None, 16, 3.5),
        ("Office", None, 62, 3.5),
        ("Stair", "stair", 14, 3.5),
    ]
    assert {key: row["width"] for key, row in openings.items()} == {
        ("Office", "Corridor", "door"): 0.9,
        ("Corridor", "Stair", "door"): 1.1,
        ("Lounge", "Corridor", "open"): 4,
        ("Office", "outside", "window"): 3,  # and the door to the balcony
    }
    assert rooms["Office"]["walk"] == pytest.approx(ROUND_THE_CORNER, abs=0.11)
    assert rooms["Corridor"]["walk"] == pytest.approx(20.13, abs=0.11)
    assert listed(review, "openings.D1.type", "balcony") and listed(review, "drawing", "stall")
    height = next(row for row in review if row["input"] == "rooms.Corridor.height")
    sheet, cell = height["cell"].split("!")
    assert openpyxl.load_workbook(tmp_path / "floor.xlsx")[sheet][cell].value == 2.6


def test_on_the_ground_an_outer_door_is_an_exit_and_storeys_are_listed(imported, tmp_path, capsys):
    path = two_storeys(tmp_path / "a.ifc")
    assert main(["import", str(path), str(tmp_path / "floor.xlsx")]) == 1
    assert re.search(r"1F  \(4 spaces\)\s+2F", capsys.readouterr().err)
    _, openings, review = imported(path, "--storey", "1F")
    assert listed(review, f"openings.{openings['Office', 'outside', 'door']['name']}.is_exit", "taken for an exit")
    assert not [key for key in openings if key[:2] == ("Corridor", "outside")]


def test_jw_cads_shift_jis_goes_to_a_verdict_that_warns_until_it_is_reviewed(imported, tmp_path):
    path = tmp_path / "a.dxf"
    path.write_bytes(example_drawing("ja").replace("\n室\r".encode("cp932"), "\n_0-1_室\r".encode("cp932")))
    rooms, openings, review = imported(path, "--height", "2.7", "--lang", "ja")
    assert [rooms[name]["use"] for name in ("事務室A", "会議室", "EVホール", "西階段")] == [
        None,
        "meeting",
        "corridor",
        "stair",
    ]
    assert (rooms["事務室B"]["area"], openings["会議室", "事務室A", "door"]["width"], len(openings)) == (96.04, 0.9, 8)
    assert listed(review, "drawing", "単位を mm")
    book = tmp_path / "floor.xlsx"
    assert stored(book, "passes", "sprinkler", "alpha") == [False, "無し", 0.05]
    assert "会議室" in [row[0] for row in stored(book, "rx_kept_plan_labels")]
    assert "not confirmed" in run_workbook(book)["warnings"]
    confirmed = {f"to_review.{n + 1}.confirmed": "yes" for n in range(len(review))}
    assert "not confirmed" not in run_workbook(book, changes=confirmed)["warnings"]
    assert main(["report", str(book)]) == 0
    assert "図面の輪郭です" in book.with_suffix(".html").read_text("utf-8")
    assert all(row["confirmed"] for row in imported(path, "--height", "2.7")[2])


@pytest.mark.parametrize(
    ("scale", "units", "is_doubtful"), [(1000, 4, False), (1, 6, False), (1000, 6, True), (1, 4, True)]
)
def test_a_header_that_gives_the_wrong_unit(imported, tmp_path, scale, units, is_doubtful):
    rooms, _, review = imported(dxf(tmp_path / "a.dxf", scale=scale, units=units))
    assert (rooms["Office"]["area"], rooms["Office"]["height"], listed(review, "drawing", "unit")) == (
        62,
        2.1,
        is_doubtful,
    )
    assert rooms["Office"]["walk"] == pytest.approx(ROUND_THE_CORNER, abs=0.11)


@pytest.mark.parametrize(("ending", "encoding"), [(" \n", "utf-8"), ("\r\n", "utf-16")])
def test_a_drawing_that_an_editor_has_saved(imported, tmp_path, ending, encoding):
    path = dxf(tmp_path / "a.dxf")
    path.write_bytes(path.read_text("utf-8").replace("\n", ending).encode(encoding))
    assert imported(path)[0]["Office"]["area"] == 62


def test_loose_lines_blocks_inner_rooms_and_names_that_are_trouble(imported, tmp_path):
    def more(space):
        corners = [(11000, 2200), (15000, 2203), (15000, 6000), (11000, 6000)]
        for n, (x, y) in enumerate(corners):
            space.add_line((x + 2, y), corners[n - 1], {"layer": "ROOM"})
        space.add_text("=1+1", dxfattribs={"layer": "ROOM", "insert": (12000, 3000)})
        space.add_text("Lost", dxfattribs={"layer": "ROOM", "insert": (50000, 3000)})
        space.doc.blocks.new("leaf").add_line((0, 0), (800, 0))
        for _ in range(2):
            space.add_blockref("leaf", (12000, 2230), {"layer": "DOOR"})

    rooms, openings, review = imported(dxf(tmp_path / "a.dxf", ROOMS | {"outside": box(7, 8, 9, 10)}, more=more))
    assert (rooms["=1+1"]["area"], rooms["Office"]["area"]) == pytest.approx((15.2, 58), abs=0.05)
    assert [row["width"] for key, row in openings.items() if key[0] == "=1+1"] == [0.8]
    assert listed(review, "rooms.outside (2).name", "No doors lead") and listed(review, "drawing", "Lost")
    assert openpyxl.load_workbook(tmp_path / "floor.xlsx")["1 Rooms"]["A6"].data_type == "s"


def test_a_changed_drawing_keeps_what_was_typed_and_lists_the_rest(imported, tmp_path):
    old = ROOMS | {"Store": box(11, 2.2, 13, 5)}
    imported(dxf(tmp_path / "a.dxf", old, [*DOORS, ((11.5, 2.1), (12.3, 2.1))]), "--height", "2.7")
    typed = {"rooms.Office.occupants": 30, "rooms.Store.height": 2.4, "rooms.Corridor.area": 39, "alpha": 0.02}
    book = tmp_path / "floor.xlsx"
    run_workbook(book, changes=typed | {"openings.D1.type": "closing_door"})
    workbook = openpyxl.load_workbook(book)
    for sheet in ("1 Rooms", "1 Openings", "1 Walks"):
        for cell in (
            cell for row in workbook[sheet].iter_rows(min_row=6) for cell in row[:3] if cell.value == "Office"
        ):
            cell.value = "Sales dept"
    workbook["1 Rooms"]["C7"] = "=2.5+0.5"
    workbook["1 Walks"]["A40"], workbook["1 Walks"]["B40"] = "Sales dept", "My desk"
    workbook["1 Walks"]["C40"], workbook["1 Walks"]["D40"] = "D1", 25
    workbook.save(book)
    new = ROOMS | {"Corridor": box(0, -0.5, 20, 2), "Meeting": box(14, 2.2, 19, 6)}
    doors = [((1, 2.1), (2.6, 2.1)), DOORS[1], ((15, 2.1), (16, 2.1))]
    rooms, openings, review = imported(dxf(tmp_path / "a.dxf", new, doors), "--height", "2.7")
    assert list(rooms) == ["Corridor", "Sales dept", "Stair", "Meeting"]
    assert (rooms["Sales dept"]["occupants"], rooms["Sales dept"]["height"], rooms["Corridor"]["area"]) == (30, 3, 39)
    assert openings["Sales dept", "Corridor", "closing_door"]["width"] == 1.6
    assert listed(review, "rooms.Corridor.area", "40 → 50, but your 39 is kept")
    assert listed(review, "rooms.Store", "You had typed: height = 2.4")
    assert listed(review, "rooms.Meeting.name", "Added") and listed(review, "openings.D1.width", "1 → 1.6")
    workbook = openpyxl.load_workbook(book)
    assert (workbook["1 Rooms"]["C7"].value, workbook["1 Walks"]["B40"].value) == ("=2.5+0.5", "My desk")
    assert stored(book, "alpha", "verdict", "passes") == [0.02, "#N/A", False]
    assert len(run_workbook(book).tables["fires"]) == 2


def test_a_workbook_with_moved_columns_and_notes_is_updated_by_its_headings(imported, tmp_path):
    imported(dxf(tmp_path / "a.dxf", ROOMS, DOORS), "--height", "2.7")
    path = tmp_path / "floor.xlsx"
    book = FileBook(path.read_bytes())
    turn_round(book)
    note = book.area("rooms").part(len(ROOMS) + 1, 0)
    book.write(note, [["※ gross areas"]])
    path.write_bytes(book.to_bytes())
    new, doors = ROOMS | {"Meeting": box(14, 2.2, 19, 6)}, [*DOORS, ((15, 2.1), (16, 2.1))]
    imported(dxf(tmp_path / "a.dxf", new, doors), "--height", "2.7")
    book = FileBook(path.read_bytes())
    assert ["Meeting", 19, 2.7] in [row[:3] for row in rows_of(book)["rooms"]]
    assert book.read(note) == [["※ gross areas"]]


def test_a_model_exported_again_with_new_ids_changes_nothing(imported, tmp_path):
    first = imported(two_storeys(tmp_path / "a.ifc"), "--storey", "2F")
    assert imported(two_storeys(tmp_path / "a.ifc"), "--storey", "2F") == first


def test_bad_files_get_a_clear_error_and_harm_nothing(new, tmp_path, capsys, monkeypatch):
    model, drawing = two_storeys(tmp_path / "a.ifc").read_bytes(), dxf(tmp_path / "a.dxf").read_bytes()
    cases = {
        "cut.ifc": (model[: len(model) // 2], "cut short"),
        "noise.ifczip": (bytes(range(256)), "damaged"),
        "bare.ifc": (model.replace(b"IFCSPACE(", b"IFCSLAB("), "No spaces"),
        "cut.dxf": (drawing[:3000], "damaged"),
        "empty.dxf": (b"", "damaged"),
        "layers.dxf": (drawing.replace(b"A-Room", b"A-Wall"), "ends in ROOM"),
        "huge.dxf": (drawing + b" " * 10**6, "The limit is 1 MB"),
        "a.dwg": (b"AC1032", "as DXF"),
    }
    monkeypatch.setattr("riskevac_xl.formats.drawings.dxf.file.LARGEST_DXF", 1)
    book = new("floor")
    before = book.read_bytes()
    for name, (content, words) in cases.items():
        (tmp_path / name).write_bytes(content)
        assert main(["import", str(tmp_path / name), str(book)]) == 1
        assert words in capsys.readouterr().err, name
    assert main(["import", str(tmp_path / "a.dxf"), str(book), "--unit", "m"]) == 1
    assert main(["import", str(tmp_path / "a.dxf"), str(new("tunnel"))]) == 1
    for module in [name for name in sys.modules if name.startswith("riskevac_xl.formats.drawings.ifc.")]:
        monkeypatch.delitem(sys.modules, module)
    monkeypatch.setitem(sys.modules, "ifcopenshell.util.element", None)
    assert main(["import", str(tmp_path / "a.ifc"), str(book)]) == 1
    assert 'pip install ".[drawings]"' in capsys.readouterr().err
    assert book.read_bytes() == before


def test_a_floor_with_no_stair_has_one_error_and_a_named_stair_is_remembered(imported, tmp_path):
    drawing = dxf(tmp_path / "a.dxf", {name.replace("Stair", "SC 1"): corners for name, corners in ROOMS.items()})
    assert "--stair NAME" in imported(drawing)[2][0]["what"]
    book = tmp_path / "floor.xlsx"
    with pytest.raises(WorkbookError) as caught:
        run_workbook(book)
    assert str(caught.value).count("no way out") == 1 and "--stair NAME" in str(caught.value)
    imported(drawing, "--stair", "SC")
    assert imported(drawing)[0]["SC 1"]["use"] == "stair"
    assert run_workbook(book)["verdict"] in ("OK", "NG")


def test_json_lists_the_layers_and_what_was_skipped_and_grave_rows_lead(tmp_path, capsys):
    def more(space):
        for x in (3000, 6000):
            space.add_line((x, -100), (x + 900, -100), {"layer": "L-OUTDOOR"})

    command = ["import", str(dxf(tmp_path / "a.dxf", more=more)), str(tmp_path / "floor.xlsx"), "--json"]
    assert main([*command, "--layer", "Doors=door", "--unit", "MM"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [(each["what"], each["count"]) for each in found["skipped"]] == [("layer L-OUTDOOR: LINE", 2)]
    assert found["layers"] == {"room": ["A-Room"], "door": ["DOOR"], "window": [], "open": []}
    marks = [row["what"].startswith("! ") for row in found["to_review"]]
    assert marks == sorted(marks, reverse=True) and len(set(marks)) == 2
    with pytest.raises(SystemExit):
        main([*command, "--layer", "wall=A"])
    assert "ROLE is room, door" in capsys.readouterr().err
