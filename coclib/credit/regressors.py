"""The checks and the scaling that every regression here starts with."""

import numpy as np
import pandas as pd

from coclib._checks import Floats, InputError


def standardised(name: str, frame: pd.DataFrame) -> tuple[Floats, Floats, Floats]:
    """Check a regression's columns, and scale each to a mean of 0 and a standard deviation of 1.

    Returns the scaled columns, and the means and standard deviations that they had before.
    """
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{name}: expected a DataFrame with a column for each variable.")
    try:
        x = frame.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError):
        text = frame.select_dtypes(exclude=["number", "bool"]).columns
        raise InputError(
            f"{name}: {', '.join(map(str, text))} must hold numbers. Code a category as 0 and 1."
        ) from None
    if not np.isfinite(x).all():
        row, column = np.argwhere(~np.isfinite(x))[0]
        raise InputError(
            f"{name}: {frame.columns[column]} is missing or infinite in row {frame.index[row]}."
        )
    if len(x) < x.shape[1] + 3:
        raise InputError(f"{name} has {len(x)} rows: too few for {x.shape[1]} variables.")
    centre, scale = x.mean(axis=0), x.std(axis=0)
    z = (x - centre) / np.where(scale > 1e-12 * np.abs(centre), scale, np.inf)
    if (spent := np.abs(np.diag(np.linalg.qr(z, mode="r"))) < 1e-7 * len(z) ** 0.5).any():
        raise InputError(
            f"{name}: {frame.columns[spent.argmax()]} is collinear: it is constant, or a "
            "combination of the columns before it. Leave it out; a constant is added for you."
        )
    return z, centre, scale
