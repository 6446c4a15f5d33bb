"""Prints what Gmsh or meshio reads in each file, as JSON. Usage: outside.py gmsh|meshio|remesh FILE..."""
import json
import sys


def by_gmsh(path):
    import gmsh

    gmsh.initialize([], False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
    gmsh.open(path)
    model = gmsh.model
    place = lambda node: model.mesh.getNode(node)[0].tolist()
    views = {}
    for view in gmsh.view.getTags():
        option = f"View[{gmsh.view.getIndex(view)}]"
        views[gmsh.option.getString(option + ".Name")] = [gmsh.option.getNumber(f"{option}.{key}") for key in ("NbTimeStep", "Max")]
    kinds, _, nodes = model.mesh.getElements(model.getDimension()) if model.getEntities() else ([], [], [])
    seen = {
        "cells": {int(kind): [place(node) for node in own] for kind, own in zip(kinds, nodes)},
        "groups": [[dim, tag, model.getPhysicalName(dim, tag)] for dim, tag in model.getPhysicalGroups()],
        "views": views,
    }
    gmsh.finalize()
    return seen


def by_meshio(path):
    import meshio

    mesh = (meshio.gmsh if path.endswith(".msh") else meshio).read(path)
    cells = max(mesh.cells, key=lambda block: block.data.size).data.ravel()
    return {
        "places": mesh.points[cells].tolist(),
        "atNodes": {name: values[cells].ravel().tolist() for name, values in mesh.point_data.items()},
        "onCells": {name: blocks[0].tolist() for name, blocks in mesh.cell_data.items()},
    }


def remesh(path):
    """The width and height of the mean triangle that Gmsh makes in a unit square, with this view as its sizes."""
    import gmsh
    import numpy

    gmsh.initialize([], False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.merge(path)
    gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
    gmsh.model.occ.synchronize()
    fields = gmsh.model.mesh.field
    fields.setNumber(fields.add("PostView", 1), "ViewIndex", 0)
    fields.setAsBackgroundMesh(1)
    gmsh.option.setNumber("Mesh.Algorithm", 7)
    gmsh.model.mesh.generate(2)
    corners = numpy.array([gmsh.model.mesh.getNode(node)[0] for node in gmsh.model.mesh.getElementsByType(2)[1]])
    return numpy.ptp(corners.reshape(-1, 3, 3), axis=1).mean(axis=0)[:2].tolist()


reader = {"gmsh": by_gmsh, "meshio": by_meshio, "remesh": remesh}[sys.argv[1]]
print("\n" + json.dumps([reader(path) for path in sys.argv[2:]]))
