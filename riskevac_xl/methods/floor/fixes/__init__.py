"""For a floor that fails: what could be changed, the search among those changes, and what is offered."""
