"""How sure a result is: distributions of inputs, quasi-random samples, and what their runs say. It knows no method."""
