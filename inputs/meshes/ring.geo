// A ring of radius 40, of wire of radius 5, in a ball of air, in mm.
SetFactory("OpenCASCADE");
DefineConstant[size = 1.6];  // Of the cells in the ring

Torus(1) = {0, 0, 0, 40, 5};
Sphere(2) = {0, 0, 0, 300};
BooleanFragments{Volume{1, 2}; Delete;}{}
Physical Volume("ring") = {1};
Physical Volume("air") = {2};

Field[1] = MathEval;
Field[1].F = Sprintf("%g * (1 + 0.16 * Abs(Sqrt((Sqrt(x^2 + y^2) - 40)^2 + z^2) - 5))", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
