// A sphere of radius 10 in a ball of air, in mm.
SetFactory("OpenCASCADE");
DefineConstant[size = 0.8];  // Of the cells on the sphere

Sphere(1) = {0, 0, 0, 10};
Sphere(2) = {0, 0, 0, 80};
BooleanFragments{Volume{1, 2}; Delete;}{}
Physical Volume("sphere") = {1};
Physical Volume("air") = {2};

Field[1] = MathEval;
Field[1].F = Sprintf("%g * (1 + 0.25 * Abs(Sqrt(x^2 + y^2 + z^2) - 10))", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
