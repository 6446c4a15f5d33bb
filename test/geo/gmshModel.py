"""Prints, for each .geo file named, one line of JSON with the model that Gmsh builds from it."""
import json
import os
import sys

import gmsh

model = gmsh.model


def along(tag, share):
    (low,), (high,) = model.getParametrizationBounds(1, tag)
    return list(model.getValue(1, tag, [low + share * (high - low)]))


def describe(path):
    gmsh.open(path)
    tags = [[tag for _, tag in model.getEntities(dim)] for dim in range(4)]
    members = lambda dim, tag: sorted(set(map(int, model.getEntitiesForPhysicalGroup(dim, tag))))
    return {
        "tags": tags,
        "points": [list(model.getValue(0, tag, [])) for tag in tags[0]],
        "curves": [along(tag, 0.3) for tag in tags[1]],
        "groups": [[*group, model.getPhysicalName(*group), members(*group)] for group in model.getPhysicalGroups()],
    }


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
for path in sys.argv[1:]:
    # A script's options would outlive it, so each has a process of its own.
    if os.fork() == 0:
        try:
            print(json.dumps(describe(path)), flush=True)
            os._exit(0)
        finally:
            os._exit(1)
    if os.wait()[1]:
        print(json.dumps({"error": True}), flush=True)
