"""The two-zone smoke model of BRI Report No. 154, appendix 2."""
