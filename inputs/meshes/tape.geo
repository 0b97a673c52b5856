// A slice of a long tape, 12 wide and 0.001 thick, in mm. It runs along x, and its faces look along z.
DefineConstant[cells = 200];  // Across the tape, and finest at its edges
w = 6; d = 0.0005; far = 120;

Point(1) = {0, -w, -d}; Point(2) = {0, w, -d}; Point(3) = {0, w, d}; Point(4) = {0, -w, d};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1, 3} = cells + 1 Using Bump 0.03;
Transfinite Curve{2, 4} = 2;
Transfinite Surface{1};
Recombine Surface{1};

Point(5) = {0, 0, 0}; Point(6) = {0, far, 0}; Point(7) = {0, 0, far}; Point(8) = {0, -far, 0}; Point(9) = {0, 0, -far};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 8}; Circle(7) = {8, 5, 9}; Circle(8) = {9, 5, 6};
Curve Loop(2) = {5:8};
Plane Surface(2) = {2, 1};

Field[1] = MathEval;
Field[1].F = Sprintf("Min(%g + 0.15 * Sqrt((Abs(y) - 6)^2 + z^2), %g + 0.2 * Sqrt(Max(Abs(y) - 6, 0)^2 + z^2))",
                     0.8 / cells, 24 / cells);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

// One layer of cells makes the field two-dimensional.
tape[] = Extrude{1, 0, 0}{Surface{1}; Layers{1}; Recombine;};
air[] = Extrude{1, 0, 0}{Surface{2}; Layers{1}; Recombine;};
Physical Volume("tape") = {tape[1]};
Physical Volume("air") = {air[1]};
Physical Surface("front") = {1};
Physical Surface("back") = {tape[0]};
