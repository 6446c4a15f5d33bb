// A bracket with no hint of sizes: a thin web with two holes, and a tube that a narrow slit opens.
SetFactory("OpenCASCADE");
Box(1) = {0, -1, 0, 5, 2, 0.3};
Cylinder(2) = {5, 0, 0, 0, 0, 1.6, 1.2};
BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
Cylinder(4) = {5, 0, -1, 0, 0, 3, 0.6};
Cylinder(5) = {0.8, 0, -1, 0, 0, 3, 0.12};
Cylinder(6) = {2.3, 0, -1, 0, 0, 3, 0.45};
Box(7) = {5, -0.08, -1, 2, 0.16, 3};
BooleanDifference(8) = { Volume{3}; Delete; }{ Volume{4:7}; Delete; };
Physical Volume("bracket") = {8};
