"""Prints, as JSON, what Gmsh makes of each element of each mesh: its plugin's measures, and those of its statistics."""
import json
import re
import sys

import gmsh


def measure(path):
    gmsh.clear()
    gmsh.open(path)
    for name in ("JacobianDeterminant", "IGEMeasure", "ICNMeasure", "CreateView", "Recompute"):
        gmsh.plugin.setNumber("AnalyseMeshQuality", name, 1)
    gmsh.plugin.run("AnalyseMeshQuality")
    measures = {}
    for name, view in zip(("jacobianRatio", "pluginSige", "pluginIcn"), gmsh.view.getTags()):
        _, tags, values, _, _ = gmsh.view.getModelData(view, 0)
        measures[name] = [float(value[0]) for _, value in sorted(zip(tags, values))]

    # The statistics are only given in a file, with six digits.
    for name, option in (("sicn", "SICN"), ("sige", "SIGE"), ("gamma", "Gamma"), ("scaledJacobian", "Disto")):
        for other in ("Elementary", "Element", "SICN", "SIGE", "Gamma", "Eta", "Disto"):
            gmsh.option.setNumber("Print.Post" + other, other == option)
        gmsh.write(path + ".pos")
        with open(path + ".pos") as listing:
            measures[name] = [float(value) for value in re.findall(r"^S\w+\(.*\)\{([^,]+),", listing.read(), re.M)]
    return measures


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
print(json.dumps([measure(path) for path in sys.argv[1:]]))
