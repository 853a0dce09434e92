"""What a lender expects to lose, what it may lose in a bad year, and what it charges for both.

Beltrame, Cappelletto and Toniolo (2014) argue from these ideas. The formulas are those of the Basel
Committee's rules for banks, and not the book's own.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from coclib import _checks as check
from coclib._display import ShowsWorking, Table, steps
from coclib.credit.structural import risk_neutral_rate

UNSECURED = {"senior": 0.40, "subordinated": 0.75}  # Basel III's foundation approach, for firms
COLLATERAL = {  # the haircut on its value, and the loss on the part that it then covers
    "cash": (0.0, 0.0),
    "receivables": (0.4, 0.20),
    "property": (0.4, 0.20),
    "other": (0.4, 0.25),
}


@dataclass(frozen=True, repr=False)
class CreditLoss(ShowsWorking):
    """The result of `credit_loss`. Losses are for one year, in the units of the exposure.

    Attributes
    ----------
    expected
        The average loss.
    value_at_risk
        The loss in a bad year.
    unexpected
        The value at risk less the expected loss. The lender's capital must cover it.
    confidence
        The share of years in which the loss is no greater than the value at risk.
    """

    expected: float
    value_at_risk: float
    unexpected: float
    confidence: float

    def _working(self) -> Table:
        spec = ".2%" if self.value_at_risk <= 1 else ",.0f"
        lines = [
            ("Expected loss", self.expected, spec, "exposure × probability of default × loss rate"),
            (
                "Value at risk",
                self.value_at_risk,
                spec,
                f"not exceeded in {self.confidence:.1%} of years",
            ),
            ("Unexpected loss", self.unexpected, spec, "the difference, which capital must cover"),
        ]
        return steps("", lines)


def credit_loss(
    *,
    default_probability: float,
    loss_rate: float,
    exposure: float = 1.0,
    confidence: float = 0.999,
    correlation: float | None = None,
) -> CreditLoss:
    """What a lender expects to lose on a loan in a year, and what it may lose in a bad year.

        expected      = exposure * loss_rate * default_probability
        value_at_risk = exposure * loss_rate * bad_year
        unexpected    = value_at_risk - expected
        bad_year      = N((G(default_probability) + correlation ** 0.5 * G(confidence))
                          / (1 - correlation) ** 0.5)

    N is the cumulative normal distribution, and G is its inverse. The loan is one of many small
    ones whose borrowers share one economy, and bad_year is the share of them that default in a bad
    year (Vasicek 2002). Taught in Lecture 09.

    Parameters
    ----------
    default_probability
        The chance of default within a year, as a decimal.
    loss_rate
        The share of the loan that is lost in a default. See `loss_given_default`.
    exposure
        The amount lent. With the default of 1, the results are shares of the loan.
    confidence
        How bad the bad year is. At 0.999, only one year in a thousand is worse.
    correlation
        How closely the borrowers' fortunes move together. By default it follows the Basel rule for
        firms: from 0.24 for the safest to 0.12 for the weakest.

    Returns
    -------
    CreditLoss
        It has the ``expected`` loss, the ``value_at_risk`` and the ``unexpected`` loss.

    Examples
    --------
    >>> loss = credit_loss(default_probability=0.01, loss_rate=0.45, exposure=1000)
    >>> round(loss.expected, 1), round(loss.unexpected, 1)
    (4.5, 58.6)
    """
    chance = check.share("default_probability", default_probability)
    if_default = check.non_negative("exposure", exposure) * check.share("loss_rate", loss_rate)
    confidence = check.confidence(confidence)
    if correlation is None:
        correlation = 0.24 - 0.12 * np.expm1(-50 * chance) / np.expm1(-50)
    r = check.share("correlation", correlation, below_one=True)
    bad_year = float(ndtr((ndtri(chance) + r**0.5 * ndtri(confidence)) / (1 - r) ** 0.5))
    return CreditLoss(
        chance * if_default, bad_year * if_default, (bad_year - chance) * if_default, confidence
    )


def loan_rate(
    *,
    risk_free: float,
    default_probability: float,
    loss_rate: float,
    capital: float,
    equity_cost: float,
) -> float:
    """The interest rate that pays a lender for its expected loss and for the capital that it holds.

        rate = (risk_free + loss + capital * (equity_cost - risk_free)) / (1 - loss)
        loss = default_probability * loss_rate

    The loan lasts a year, and all figures are decimals. With no capital, this is
    `risk_neutral_rate`. Taught in Lecture 09.

    Parameters
    ----------
    risk_free
        The risk-free rate, at which the lender borrows the rest of the money.
    default_probability
        The chance of default within the year.
    loss_rate
        The share of what is due that is lost in a default.
    capital
        The lender's own equity behind each unit lent: usually the unexpected loss, from
        `credit_loss`.
    equity_cost
        The return that the lender's owners require.

    Examples
    --------
    >>> round(loan_rate(risk_free=0.03, default_probability=0.01, loss_rate=0.45, capital=0.06,
    ...                 equity_cost=0.13), 4)
    0.0407
    """
    safe, owners = check.rate("risk_free", risk_free), check.rate("equity_cost", equity_cost)
    check.above_debt("equity_cost", owners, safe)
    funding = safe + check.share("capital", capital) * (owners - safe)
    return risk_neutral_rate(funding, default_probability, loss_rate)


def loss_given_default(
    exposure: float, *, collateral: float = 0.0, kind: str = "property", seniority: str = "senior"
) -> float:
    """The share of a loan that is lost in a default, by Basel III's foundation approach.

        loss    = covered * secured loss + (1 - covered) * unsecured loss
        covered = collateral * share that counts / exposure,  and at most 1

    Taught in Lecture 09.

    Parameters
    ----------
    exposure
        The amount lent.
    collateral
        The value of the assets that the lender may take and sell.
    kind
        The kind of collateral. "property", "receivables" and "other" count at 60% of their value,
        and their secured loss is 20%, 20% and 25%. "cash" counts in full, with no loss.
    seniority
        The unsecured loss is 40% for a "senior" loan, and 75% for a "subordinated" one.

    Examples
    --------
    >>> round(loss_given_default(1000, collateral=1000), 2)
    0.28
    """
    haircut, secured = COLLATERAL[check.choice("kind", kind, COLLATERAL)]
    unsecured = UNSECURED[check.choice("seniority", seniority, UNSECURED)]
    cover = check.non_negative("collateral", collateral) / check.positive("exposure", exposure)
    covered = min(cover * (1 - haircut), 1)
    return covered * secured + (1 - covered) * unsecured
