"""Inside one iteration: the map of its subproblems, and the search tree of one of them."""
