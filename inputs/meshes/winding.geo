// A pancake between two copper rings, on a former, in mm. Its cells are plain rings that know nothing of the spiral.
DefineConstant[sectors = 32, size = 1.2];  // The size is that of the air's cells at the coil
radii[] = {32, 37, 40, 47.35, 50.35};
layers[] = {2, 1, 6, 1};

For k In {0:4}
  Point(1 + k) = {radii[k], 0, -2};
  Point(11 + k) = {radii[k], 0, 2};
  Line(1 + k) = {1 + k, 11 + k};
  Transfinite Curve{1 + k} = 4;
EndFor
For k In {0:3}
  Line(11 + k) = {1 + k, 2 + k};
  Line(21 + k) = {11 + k, 12 + k};
  Transfinite Curve{11 + k, 21 + k} = layers[k] + 1;
  Curve Loop(1 + k) = {11 + k, 2 + k, -(21 + k), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
  Transfinite Surface{1 + k};
  Recombine Surface{1 + k};
EndFor

Point(21) = {0, 0, -400}; Point(22) = {400, 0, -400}; Point(23) = {400, 0, 400}; Point(24) = {0, 0, 400};
Line(31) = {21, 22}; Line(32) = {22, 23}; Line(33) = {23, 24}; Line(34) = {24, 21};
Curve Loop(5) = {31:34};
Curve Loop(6) = {11:14, 5, -24, -23, -22, -21, -1};
Plane Surface(5) = {5, 6};

// A quarter turn at a time. Each gives its far face, its volume, and then its bottom, outer, top and inner faces.
volumes[] = {}; outsides[] = {}; tops[] = {};
For k In {0:4}
  face = 1 + k;
  For quarter In {0:3}
    made[] = Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 2}{Surface{face}; Layers{sectors / 4}; Recombine;};
    face = made[0];
    volumes[] += made[1]; outsides[] += made[3]; tops[] += made[4];
  EndFor
EndFor

Physical Volume("former") = {volumes[{0:3}]};
Physical Volume("rings") = {volumes[{4:7}], volumes[{12:15}]};
Physical Volume("coil") = {volumes[{8:11}]};
Physical Volume("air") = {volumes[{16:19}]};
Physical Surface("inner_top") = {tops[{4:7}]};
Physical Surface("outer_top") = {tops[{12:15}]};
Physical Surface("joints") = {outsides[{4:11}]};
Physical Surface("rim") = {outsides[{12:15}]};

Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.3 * Max(Sqrt((Sqrt(x^2 + y^2) - 43.7)^2 + z^2) - 4, 0)", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
