// Steady Navier-Stokes flow round the cylinder of cylinder.geo at a Reynolds number of 20, by Newton's method.
// Velocity (u, v) and pressure p have the order of the mesh, and a small pressure diffusion makes that pair stable
// (Brezzi and Pitkäranta 1984).
stabilisation = 1e-5;
viscosity = 1e-3;
height = 0.41;
diameter = 0.1;
meanSpeed = 0.2;

Group {
  Fluid = Region[1];
  Inlet = Region[2];
  Cylinder = Region[4];
  Solid = Region[{3, 4}];
}

Function {
  ex[] = Vector[1, 0, 0];
  ey[] = Vector[0, 1, 0];
  coefficient[] = -2 * $1 / (meanSpeed^2 * diameter);
}

Include "triangles.pro";

Constraint {
  { Name Fixed_1; Case {
    { Region Solid; Value 0; }
    { Region Inlet; Value 6 * meanSpeed * Y[] * (height - Y[]) / height^2; }
  } }
  { Name Fixed_2; Case { { Region Region[{Solid, Inlet}]; Value 0; } } }
  { Name Fixed_3; }
  { Name One; Case { { Region Cylinder; Value 1; } } }
}

FunctionSpace {
  For i In {1:3}
    { Name Lagrange~{i}; Type Form0;
      BasisFunction { { Name s; NameOfCoef c; Function BF_Node; Support Fluid; Entity NodesOf[All]; } }
      Constraint { { NameOfCoef c; EntityType NodesOf; NameOfConstraint Fixed~{i}; } }
    }
  EndFor
  // The force on the cylinder is the residual of the momentum equation, tested with this.
  { Name OnCylinder; Type Form0;
    BasisFunction { { Name s; NameOfCoef c; Function BF_Node; Support Fluid; Entity NodesOf[Cylinder]; } }
    Constraint { { NameOfCoef c; EntityType NodesOf; NameOfConstraint One; } }
  }
}

Formulation {
  { Name Flow; Type FemEquation;
    Quantity {
      { Name u; Type Local; NameOfSpace Lagrange_1; }
      { Name v; Type Local; NameOfSpace Lagrange_2; }
      { Name p; Type Local; NameOfSpace Lagrange_3; }
      { Name one; Type Local; NameOfSpace OnCylinder; }
    }
    Equation {
      Integral { [ viscosity * Dof{d u}, {d u} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ -ex[] * Dof{p}, {d u} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ Vector[{u}, {v}, 0] * Dof{d u}, {u} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ CompX[{d u}] * Dof{u}, {u} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ CompY[{d u}] * Dof{v}, {u} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ -Vector[{u}, {v}, 0] * {d u}, {u} ]; In Fluid; Jacobian Plane; Integration Gauss; }

      Integral { [ viscosity * Dof{d v}, {d v} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ -ey[] * Dof{p}, {d v} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ Vector[{u}, {v}, 0] * Dof{d v}, {v} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ CompX[{d v}] * Dof{u}, {v} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ CompY[{d v}] * Dof{v}, {v} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ -Vector[{u}, {v}, 0] * {d v}, {v} ]; In Fluid; Jacobian Plane; Integration Gauss; }

      Integral { [ ex[] * Dof{d u}, {p} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ ey[] * Dof{d v}, {p} ]; In Fluid; Jacobian Plane; Integration Gauss; }
      Integral { [ stabilisation * Dof{d p}, {d p} ]; In Fluid; Jacobian Plane; Integration Gauss; }

      Integral { [ 0 * Dof{one}, {one} ]; In Fluid; Jacobian Plane; Integration Gauss; }
    }
  }
}

Resolution {
  { Name Solve;
    System { { Name A; NameOfFormulation Flow; } }
    Operation {
      InitSolution[A];
      Generate[A];
      GetResidual[A, $first];
      Evaluate[ $residual = $first, $step = 0 ];
      While[ $residual > 1e-8 * $first && $step < 20 ] {
        Solve[A];
        Generate[A];
        GetResidual[A, $residual];
        Evaluate[ $step = $step + 1 ];
      }
      SaveSolution[A];
      PostOperation[Results];
    }
  }
}

PostProcessing {
  { Name Flow; NameOfFormulation Flow;
    Quantity {
      { Name forceX; Value { Integral {
        [ (viscosity * {d u} - {p} * ex[]) * {d one} + Vector[{u}, {v}, 0] * {d u} * {one} ];
        In Fluid; Jacobian Plane; Integration Gauss; } } }
      { Name forceY; Value { Integral {
        [ (viscosity * {d v} - {p} * ey[]) * {d one} + Vector[{u}, {v}, 0] * {d v} * {one} ];
        In Fluid; Jacobian Plane; Integration Gauss; } } }
    }
  }
}

PostOperation {
  { Name Results; NameOfPostProcessing Flow;
    Operation {
      Print[ forceX[Fluid], OnGlobal, Format Table, StoreInVariable $x ];
      Print[ forceY[Fluid], OnGlobal, Format Table, StoreInVariable $y ];
      Print[ { coefficient[$x], coefficient[$y] }, Format "drag = %.8g, lift = %.8g" ];
    }
  }
}
