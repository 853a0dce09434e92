"""Problem sets for a class: `coclib problems` and `coclib mark`."""
