"""Problem sets for a class: `coclib problems` and `coclib mark`.

`commands` runs three stages: `setting`, `returns` and `marks`. The other files are what they share.
"""
