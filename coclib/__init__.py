"""The cost of capital of private firms.

Rates are decimals throughout. The public names are those in the ``__all__`` of this package and
of its sub-packages; the modules inside them may be rearranged.
"""

from coclib._checks import InputError, RangeWarning

__all__ = ["InputError", "RangeWarning"]
