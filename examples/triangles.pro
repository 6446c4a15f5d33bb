// The geometry and the quadrature of triangles, straight or curved, for the GetDP examples.
Jacobian {
  { Name Plane; Case { { Region All; Jacobian Vol; } } }
}

Integration {
  { Name Gauss;
    Case { { Type Gauss;
      Case { { GeoElement Triangle; NumberOfPoints 7; } { GeoElement Triangle2; NumberOfPoints 7; } }
    } }
  }
  // For errors, which a rule of the usual degree would find too small.
  { Name Fine;
    Case { { Type Gauss;
      Case { { GeoElement Triangle; NumberOfPoints 16; } { GeoElement Triangle2; NumberOfPoints 16; } }
    } }
  }
}
