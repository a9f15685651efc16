"""How people leave a floor: their walks, what doors and stairs can pass, and the ways out in each fire."""
