"""An office floor: egress, the verdict and the risk-based choice of design fires (BRI Report No. 154)."""
