"""Losses that are carried forward against later profits."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats
from coclib.valuation.pricing import discount_factors

HORIZON = 30  # years, after which a loss that is still unused counts for nothing


def taxable_profits(profits: Floats, losses: float = 0) -> Floats:
    """Each year's profit, less the earlier losses that have not been used yet.

    So tax is due only on the amount by which the running total passes its highest level so far.
    """
    taxed_so_far = np.maximum.accumulate(np.append(0, profits.cumsum() - losses))
    return np.diff(taxed_so_far)


def tax_loss_value(
    losses: float, profits: ArrayLike, *, tax: float, rate: float, growth: float, elapsed: float = 0
) -> float:
    """The value today of the tax that a firm will save because of its past losses.

        value = sum of tax * used[t] / (1 + rate) ** (t - 0.5)

    Here used[t] is the part of the losses that is set against the profit of year t. They are used
    as early as possible, and tax is saved in the middle of the year. Taught in Lecture 14.

    Parameters
    ----------
    losses
        The past losses, as a positive amount. Many countries limit their use, above all after the
        firm is sold, so give only those that can be used.
    profits
        The profit before tax in the years 1, 2 and so on.
    tax
        The tax rate, as a decimal.
    rate
        The yearly discount rate, as a decimal.
    growth
        The yearly growth of the last profit, as a decimal. It goes on up to the thirtieth year.
    elapsed
        The part of the plan, in years, that has passed by the valuation date.

    Examples
    --------
    >>> saved = tax_loss_value(150, [100, 100], tax=0.25, rate=0.21, growth=0)
    >>> round(saved, 2)  # 25 / 1.1 + 12.5 / 1.331
    32.12
    """
    planned = check.array("profits", *labels.timeline(profits=profits))
    later = np.arange(1, HORIZON - len(planned) + 1)
    every = np.append(planned, planned[-1] * (1 + check.rate("growth", growth)) ** later)
    relief = taxable_profits(every) - taxable_profits(every, check.non_negative("losses", losses))
    factors = discount_factors(
        check.rate("rate", rate),
        len(every),
        mid_year=True,
        elapsed=check.non_negative("elapsed", elapsed),
    )
    return max(check.share("tax", tax) * float(relief @ factors), 0.0)
