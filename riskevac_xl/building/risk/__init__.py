"""Risk-based verification of a floor (BRI Report No. 154, chapter 7)."""
