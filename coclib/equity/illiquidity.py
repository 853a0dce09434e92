"""The discount for shares that cannot be sold quickly, by the two regressions that Damodaran uses."""

import math

from coclib import _checks as check
from coclib._checks import InputError


def silber_discount(
    revenue: float,
    *,
    profitable: bool,
    block: float = 1.0,
    customer: bool = False,
    base: float | None = 0.25,
) -> float:
    """The discount for shares that are hard to sell, from restricted stock (Silber 1991).

        ln(100 * (1 - d)) = 4.33 + 0.036 * ln(revenue / 1e6) - 0.142 * ln(100 * block)
                            + 0.174 * profitable + 0.332 * customer
        discount          = base + d - d of the base firm,  and at least 0

    True counts as 1, and False as 0. A whole firm lies far outside Silber's sample, so we use his
    equation only for the difference from a base firm, as Damodaran does. That firm is profitable,
    has revenue of 10 million dollars, and sells the same block to a buyer who is not a customer.
    Taught in Lecture 16.

    Parameters
    ----------
    revenue
        The firm's yearly revenue, in whole dollars.
    profitable
        Whether the firm makes a profit.
    block
        The part of the firm that is sold, as a decimal.
    customer
        Whether the buyer is a customer of the firm.
    base
        The base firm's discount, as a decimal. With ``base=None``, the result is d itself.

    Examples
    --------
    >>> round(silber_discount(5e6, profitable=True), 4)
    0.2626
    """
    sold = check.share("block", check.positive("block", block))

    def regression(millions: float, has_profit: bool, is_customer: bool) -> float:
        size = 0.036 * math.log(millions) - 0.142 * math.log(100 * sold)
        return 1 - math.exp(4.33 + size + 0.174 * has_profit + 0.332 * is_customer) / 100

    millions = check.dollars("revenue", revenue) / 1e6
    discount = regression(
        millions, check.flag("profitable", profitable), check.flag("customer", customer)
    )
    if base is not None:
        discount += check.share("base", base) - regression(10, True, False)
    if discount >= 1:
        raise InputError(
            f"base={base:g} gives a discount of {discount:.0%}. It is usually near 0.25."
        )
    return max(discount, 0.0)


def bid_ask_discount(
    revenue: float, *, profitable: bool, cash_to_value: float = 0.0, turnover: float = 0.0
) -> float:
    """The discount for shares that are hard to sell, from the bid-ask spreads of listed firms.

        discount = 0.145 - 0.0022 * ln(revenue / 1e6) - 0.015 * profitable
                   - 0.016 * cash_to_value - 0.11 * turnover,  and at least 0

    The bid-ask spread is the gap between a dealer's buying and selling prices. Damodaran's
    regression gives the spread that a listed firm like this one would have. Taught in Lecture 16.

    Parameters
    ----------
    revenue
        The firm's yearly revenue, in whole dollars.
    profitable
        Whether the firm makes a profit. True counts as 1, and False as 0.
    cash_to_value
        Cash over the value of the firm.
    turnover
        A month's trading in the shares, over the value of the firm. It is 0 for a private firm.

    Examples
    --------
    >>> round(bid_ask_discount(1.2e6, profitable=True, cash_to_value=0.05), 4)
    0.1288
    """
    size = 0.0022 * math.log(check.dollars("revenue", revenue) / 1e6)
    cash = 0.016 * check.share("cash_to_value", cash_to_value)
    trading = 0.11 * check.share("turnover", turnover)
    profit = 0.015 * check.flag("profitable", profitable)
    return max(0.145 - size - profit - cash - trading, 0.0)
