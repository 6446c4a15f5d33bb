// A cylinder in a channel: the benchmark 2D-1 of Schäfer and Turek (1996).
size = 0.05;
radius = 0.05;

Point(1) = {0, 0, 0, size};
Point(2) = {2.2, 0, 0, size};
Point(3) = {2.2, 0.41, 0, size};
Point(4) = {0, 0.41, 0, size};
Point(5) = {0.2, 0.2, 0};
For i In {0:3}
  Point(6 + i) = {0.2 + radius * Cos(i * Pi / 2), 0.2 + radius * Sin(i * Pi / 2), 0, size};
EndFor
For i In {0:3}
  Line(1 + i) = {1 + i, 1 + (i + 1) % 4};
  Circle(5 + i) = {6 + i, 5, 6 + (i + 1) % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Physical Surface("fluid", 1) = {1};
Physical Curve("inlet", 2) = {4};
Physical Curve("walls", 3) = {1, 3};
Physical Curve("cylinder", 4) = {5:8};
Physical Curve("outlet", 5) = {2};

Mesh.ElementOrder = 2;
Mesh.MshFileVersion = 2.2; // The version that every build of GetDP reads.
