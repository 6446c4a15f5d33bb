// The unit square in n by n boxes, each of two quadratic triangles.
DefineConstant[ n = 16 ];

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 1, 0};
Point(4) = {0, 1, 0};
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1:4} = n + 1;
Transfinite Surface{1};

Physical Surface("domain", 1) = {1};
Physical Curve("wall", 2) = {1:4};

Mesh.ElementOrder = 2;
Mesh.MshFileVersion = 2.2; // The version that every build of GetDP reads.
