"""Returns: from what a class handed in to answer sheets, each with its owner."""
