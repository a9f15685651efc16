"""Small drawings, built with the libraries' own writers. Coordinates are given in metres."""

import ezdxf
import ifcopenshell.api as api
import numpy as np


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


ROOMS = {
    "Office": [(0, 2.2), (10, 2.2), (10, 12), (6, 12), (6, 6), (0, 6)],
    "Corridor": box(0, 0, 20, 2),
    "Stair": box(20.2, 0, 23, 5),
}
DOORS = [((1, 2.1), (2, 2.1)), ((20.1, 0.5), (20.1, 1.7))]


def dxf(path, rooms=ROOMS, doors=DOORS, scale=1000, units=4, more=None):
    drawing = ezdxf.new()
    drawing.units, space = units, drawing.modelspace()
    for name, corners in rooms.items():
        space.add_lwpolyline(np.array(corners) * scale, close=True, dxfattribs={"layer": "A-Room"})
        space.add_mtext(name, {"layer": "A-Room", "insert": (np.array(corners[0]) + 0.5) * scale})
    for ends in doors:
        space.add_line(*np.array(ends) * scale, {"layer": "DOOR"})
    if more:
        more(space)
    drawing.saveas(path)
    return path


class Model:
    """An IFC model that is built up piece by piece. What is added goes on the storey that was made last."""

    def __init__(self, schema="IFC4", unit="METERS"):
        self.file = api.run("project.create_file", version=schema)
        if schema == "IFC2X3":
            person, firm = self.run("owner.add_person"), self.run("owner.add_organisation")
            self.run("owner.add_person_and_organisation", person=person, organisation=firm)
            self.run("owner.add_application")
        self.project = self.run("root.create_entity", ifc_class="IfcProject")
        self.run("unit.assign_unit", length={"is_metric": True, "raw": unit})
        self.scale = 1000 if unit == "MILLIMETERS" else 1
        model = self.run("context.add_context", context_type="Model")
        self.body = self.run("context.add_context", context_type="Model", context_identifier="Body", parent=model)

    def run(self, command, **arguments):
        return api.run(command, self.file, **arguments)

    def storey(self, name, level):
        self.level = level
        self.current = self.run("root.create_entity", ifc_class="IfcBuildingStorey", name=name)
        self.current.Elevation = float(level * self.scale)
        self.run("aggregate.assign_object", products=[self.current], relating_object=self.project)

    def solid(self, corners, height, bottom=0):
        file = self.file
        points = [file.createIfcCartesianPoint((float(x * self.scale), float(y * self.scale))) for x, y in corners]
        profile = file.createIfcArbitraryClosedProfileDef("AREA", None, file.createIfcPolyline([*points, points[0]]))
        origin = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, float(bottom * self.scale))))
        up = file.createIfcDirection((0.0, 0.0, 1.0))
        return file.createIfcExtrudedAreaSolid(profile, origin, up, float(height * self.scale))

    def add(self, kind, corners, height, name=None, bottom=0, **attributes):
        made = self.run("root.create_entity", ifc_class=kind, name=name)
        solid = self.solid(corners, height)
        shape = self.file.createIfcShapeRepresentation(self.body, "Body", "SweptSolid", [solid])
        self.run("geometry.assign_representation", product=made, representation=shape)
        if kind == "IfcSpace":
            self.run("aggregate.assign_object", products=[made], relating_object=self.current)
        elif kind != "IfcOpeningElement":
            self.run("spatial.assign_container", products=[made], relating_structure=self.current)
        matrix = np.eye(4)
        matrix[2, 3] = self.level + bottom
        self.run("geometry.edit_object_placement", product=made, matrix=matrix)
        for attribute, value in attributes.items():
            setattr(made, attribute, float(value * self.scale))
        return made

    def part_of(self, whole, *parts):
        self.run("aggregate.assign_object", products=list(parts), relating_object=whole)
        return whole

    def group(self, kind, *parts, name=None):
        """A product that has no shape but its parts'."""
        whole = self.run("root.create_entity", ifc_class=kind, name=name)
        self.run("spatial.assign_container", products=[whole], relating_structure=self.current)
        return self.part_of(whole, *parts)

    def stair(self, x, y, width, leads, rise=4.0, name=None):
        """A straight flight of ten treads of 0.3 m, which leaves this floor at (x, y) and runs north."""
        step, treads = rise / 10, []
        for n in range(10):
            top = (n + 1) * step if leads == "up" else -n * step
            treads.append(self.solid(box(x, y + 0.3 * n, x + width, y + 0.3 * (n + 1)), step, top - step))
        flight = self.add("IfcStairFlight", box(0, 0, 1, 1), 1)
        flight.Representation.Representations[0].Items = treads
        return self.group("IfcStair", flight, name=name)

    def say(self, product, **properties):
        self.run("pset.edit_pset", pset=self.run("pset.add_pset", product=product, name="Said"), properties=properties)

    def save(self, path):
        self.file.write(str(path))
        return path

    def hole(self, wall, corners, height):
        self.run("feature.add_feature", feature=self.add("IfcOpeningElement", corners, height), element=wall)


def two_storeys(path, **options):
    """A corridor with a stair, an open lounge, and an office that has a door in its outer wall too."""
    model = Model(**options)
    for name, level in (("1F", 0), ("2F", 4)):
        model.storey(name, level)
        for room, corners in (ROOMS | {"Lounge": box(12, 2, 16, 6)}).items():
            model.add("IfcSpace", corners, 3.5, room)
        model.add("IfcCovering", box(0, 0, 20, 2), 0.05, bottom=2.6)
        model.hole(model.add("IfcWall", box(0, 2, 12, 2.2), 4), box(7, 2, 8, 2.1), 2)  # a niche
        model.add("IfcWall", box(20, 0, 20.2, 5), 4)
        model.hole(model.add("IfcWall", box(0, -0.2, 20, 0), 4), box(5, -0.3, 9, 0.1), 3)  # for glazing
        model.add("IfcDoor", box(1, 2.05, 2, 2.15), 2.1, OverallWidth=2.27)
        model.add("IfcDoor", box(20.05, 0.5, 20.15, 1.7), 2.1, OverallWidth=1.2)
        model.add("IfcDoor", box(7, 12.05, 8, 12.15), 2.1)
        model.add("IfcDoor", box(3, 4, 3.7, 4.05), 1.9)  # a stall's
        model.add("IfcWindow", box(10.05, 7, 10.15, 10), 1.5, bottom=1)
    return model.save(path)
