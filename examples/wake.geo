// A channel round a cylinder. wake.msh is its mesh, with a temperature that has a thin wake.
size = 0.075;
radius = 0.16;

Point(1) = {-0.5, -0.6, 0, size};
Point(2) = {1.9, -0.6, 0, size};
Point(3) = {1.9, 0.6, 0, size};
Point(4) = {-0.5, 0.6, 0, size};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};

Point(5) = {0, 0, 0};
For i In {0:3}
  Point(6 + i) = {radius * Cos(i * Pi / 2), radius * Sin(i * Pi / 2), 0, size / 2};
EndFor
For i In {0:3}
  Circle(5 + i) = {6 + i, 5, 6 + (i + 1) % 4};
EndFor

Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Physical Curve("inlet", 1) = {4};
Physical Curve("outlet", 2) = {2};
Physical Curve("walls", 3) = {1, 3};
Physical Curve("cylinder", 4) = {5:8};
Physical Surface("fluid", 5) = {1};

Mesh.ElementOrder = 2;
