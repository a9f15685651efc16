"""Any single-level floor, with every room burning in turn. This generalisation of BRI Report No. 154 is ours."""
