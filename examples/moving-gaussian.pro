// A narrow Gaussian that circles in the unit square (Bois et al. 2012, section 5.2):
//   du/dt - div((1 + u) grad u) = f,   with the f whose solution is exp(-1000 |x - centre(t)|^2).
// One run takes `steps` steps of BDF2, each with one Newton step from the extrapolated solution. It goes on from the
// two steps in `state` (see getdp.mjs), or else starts from the exact solution.
DefineConstant[ state = "", start = 0, dt = 0.005, steps = 4 ];
a = 1000;
radius = 3 / 8;

Group {
  Domain = Region[1];
  Wall = Region[2];
}

Function {
  offset[] = XYZ[] - Vector[0.5 + radius * Cos[$1], 0.5 + radius * Sin[$1], 0];
  exact[] = Exp[-a * SquNorm[offset[$1]]];
  // Of the offset and the exact solution.
  source[] = 2 * a * radius * ($1 * Vector[-Sin[$Time], Cos[$Time], 0]) * $2
    - 4 * a * $2 * ((1 + $2) * (a * SquNorm[$1] - 1) + a * SquNorm[$1] * $2);
  If(StrLen[state])
    older[] = ValueFromIndex[]{ListFromFile[StrCat[state, ".u.1"]]};
    old[] = ValueFromIndex[]{ListFromFile[StrCat[state, ".u.0"]]};
  Else
    older[] = exact[start - dt];
    old[] = exact[start];
  EndIf
}

Include "triangles.pro";

Constraint {
  // On the wall the exact solution stays below 2e-7.
  { Name Fixed; Case { { Region Wall; Value 0; } } }
  { Name Start; Case { { Region Domain; Type Init; Value [ older[], old[] ]; } } }
}

FunctionSpace {
  { Name Lagrange; Type Form0;
    BasisFunction { { Name s; NameOfCoef c; Function BF_Node; Support Domain; Entity NodesOf[All]; } }
    Constraint {
      { NameOfCoef c; EntityType NodesOf; NameOfConstraint Fixed; }
      { NameOfCoef c; EntityType NodesOf; NameOfConstraint Start; }
    }
  }
}

Formulation {
  { Name Diffusion; Type FemEquation;
    Quantity { { Name u; Type Local; NameOfSpace Lagrange; } }
    Equation {
      Integral { [ 1.5 / dt * Dof{u}, {u} ]; In Domain; Jacobian Plane; Integration Gauss; }
      Integral { [ (0.5 * {u}[2] - 2 * {u}[1]) / dt - source[offset[$Time], exact[$Time]], {u} ];
        In Domain; Jacobian Plane; Integration Gauss; }
      Integral { [ (1 + 2 * {u}[1] - {u}[2]) * Dof{d u}, {d u} ]; In Domain; Jacobian Plane; Integration Gauss; }
      Integral { [ (2 * {d u}[1] - {d u}[2]) * Dof{u}, {d u} ]; In Domain; Jacobian Plane; Integration Gauss; }
      Integral { [ -(2 * {u}[1] - {u}[2]) * (2 * {d u}[1] - {d u}[2]), {d u} ];
        In Domain; Jacobian Plane; Integration Gauss; }
    }
  }
}

Resolution {
  { Name Solve;
    System { { Name A; NameOfFormulation Diffusion; } }
    Operation {
      InitSolution1[A];
      InitSolution[A];
      TimeLoopTheta[start, start + steps * dt, dt, 1] { Generate[A]; Solve[A]; SaveSolution[A]; }
      PostOperation[Results];
    }
  }
}

PostProcessing {
  { Name Diffusion; NameOfFormulation Diffusion;
    Quantity {
      { Name square; Value { Integral { [ ({u} - exact[$Time])^2 ]; In Domain; Jacobian Plane; Integration Fine; } } }
    }
  }
}

PostOperation {
  { Name Results; NameOfPostProcessing Diffusion; LastTimeStepOnly 1;
    Operation {
      Print[ square[Domain], OnGlobal, Format Table, StoreInVariable $square ];
      Print[ { Sqrt[$square] }, Format "true error = %g" ];
    }
  }
}
