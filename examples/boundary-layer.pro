// Convection and diffusion with boundary layers along x = 1 and y = 1 (Coulaud et al. 2024, section 5.2):
//   (1, 1) . grad u - epsilon laplace u = g(x) + g(y),   u = 0 on the wall,   whose solution is g(x) g(y).
// The elements have the order of the mesh.
DefineConstant[ epsilon = 0.005 ];

Group {
  Domain = Region[1];
  Wall = Region[2];
}

Function {
  g[] = $1 - (Exp[($1 - 1) / epsilon] - Exp[-1 / epsilon]) / (1 - Exp[-1 / epsilon]);
  exact[] = g[X[]] * g[Y[]];
}

Include "triangles.pro";

Constraint {
  { Name Fixed; Case { { Region Wall; Value 0; } } }
}

FunctionSpace {
  { Name Lagrange; Type Form0;
    BasisFunction { { Name s; NameOfCoef c; Function BF_Node; Support Domain; Entity NodesOf[All]; } }
    Constraint { { NameOfCoef c; EntityType NodesOf; NameOfConstraint Fixed; } }
  }
}

Formulation {
  { Name Layer; Type FemEquation;
    Quantity { { Name u; Type Local; NameOfSpace Lagrange; } }
    Equation {
      Integral { [ epsilon * Dof{d u}, {d u} ]; In Domain; Jacobian Plane; Integration Gauss; }
      Integral { [ Vector[1, 1, 0] * Dof{d u}, {u} ]; In Domain; Jacobian Plane; Integration Gauss; }
      Integral { [ -g[X[]] - g[Y[]], {u} ]; In Domain; Jacobian Plane; Integration Gauss; }
    }
  }
}

Resolution {
  { Name Solve;
    System { { Name A; NameOfFormulation Layer; } }
    Operation { Generate[A]; Solve[A]; SaveSolution[A]; PostOperation[Results]; }
  }
}

PostProcessing {
  { Name Layer; NameOfFormulation Layer;
    Quantity {
      { Name square; Value { Integral { [ ({u} - exact[])^2 ]; In Domain; Jacobian Plane; Integration Fine; } } }
    }
  }
}

PostOperation {
  { Name Results; NameOfPostProcessing Layer;
    Operation {
      Print[ square[Domain], OnGlobal, Format Table, StoreInVariable $square ];
      Print[ { Sqrt[$square] }, Format "true error = %g" ];
    }
  }
}
