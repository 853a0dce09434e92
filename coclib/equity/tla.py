"""TLA_CoC, the default-based cost of capital of Beltrame, Grassetti and Zorzi (2023)."""

from dataclasses import dataclass
from typing import Any

from coclib import _checks as check
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table, steps
from coclib.accounts.statements import Statements
from coclib.credit.guarantee_fund import FundRating, guarantee_fund_rating
from coclib.credit.structural import risk_neutral_rate
from coclib.valuation import unlever_cost


@dataclass(frozen=True, repr=False)
class DefaultBasedCost(ShowsWorking):
    """The result of `tla_cost`.

    Attributes
    ----------
    unlevered_cost
        TLA_CoC: the yearly cost of capital of the firm without debt, as a decimal.
    risk_free
        The risk-free rate.
    rating
        What `guarantee_fund_rating` gives for the totally levered firm.
    """

    unlevered_cost: float
    risk_free: float
    rating: FundRating

    def _working(self) -> Table:
        how = f"(rf + PD) / (1 − PD), with rf = {self.risk_free:.2%}"
        lines = [
            (
                "Totally levered score",
                self.rating.score,
                ".3f",
                f"class {self.rating.rating_class}",
            ),
            ("Probability of default", self.rating.default_probability, ".2%", ""),
            ("TLA_CoC", self.unlevered_cost, ".2%", how),
        ]
        return steps("", lines)


def tla_cost(
    statements: Statements, sector: str, *, risk_free: float, **options: Any
) -> DefaultBasedCost:
    """TLA_CoC: a cost of capital from the firm's chance of default if it had only debt.

        unlevered_cost = (risk_free + PD) / (1 - PD)

    PD is the probability of default that `guarantee_fund_rating` gives the totally levered firm.
    The source is Beltrame, Grassetti and Zorzi (2023), Eq. 6. Taught in Lecture 11.

    **It does not rank firms by risk.** It takes all of EBIT as interest, so a firm that earns less
    looks safer: among Polish firms it gave those that failed a lower rate than the survivors. See
    docs/evidence.md, which also tries a normal year's EBIT.

    Parameters
    ----------
    statements
        The firm's accounts.
    sector
        "industrial", "construction", "real_estate", "commercial" or "services".
    risk_free
        The yearly risk-free rate, as a decimal.
    **options
        Any of year, euro_rate, probabilities and capped_growth. See `guarantee_fund_rating`.

    Returns
    -------
    DefaultBasedCost
        It has the ``unlevered_cost``, and the ``rating`` behind it.

    Examples
    --------
    >>> import pandas as pd
    >>> from coclib.accounts import Statements
    >>> thousands = dict(revenue=[5200, 5000], ebitda=600, ebit=400, interest_expense=90, cash=250,
    ...                  inventory=800, total_assets=4500, current_liabilities=2100, equity=1300)
    >>> firm = Statements(1000 * pd.DataFrame(thousands, index=[2023, 2024]))
    >>> found = tla_cost(firm, "industrial", risk_free=0.03)
    >>> found.rating.default_probability, round(found.unlevered_cost, 4)
    (0.0845, 0.1251)
    """
    rating = guarantee_fund_rating(statements, sector, totally_levered=True, **options)
    return DefaultBasedCost(
        risk_neutral_rate(risk_free, rating.default_probability), risk_free, rating
    )


def systematic_cost(
    *,
    debt: float,
    equity: float,
    tax: float,
    wacc: float | None = None,
    equity_cost: float | None = None,
    debt_cost: float | None = None,
) -> float:
    """The cost of capital without debt that the rates in a valuation report imply.

        from wacc:         unlevered_cost = wacc / (1 - tax * debt / (debt + equity))
        from equity_cost:  unlevered_cost = (equity_cost + debt_cost * x) / (1 + x)
                           x              = (1 - tax) * debt / equity

    This is Systematic_CoC in Beltrame, Grassetti and Zorzi (2023), Table 1. Take any size premium
    out of the report's rate first. Rates are yearly, as decimals. Taught in Lecture 12.

    Parameters
    ----------
    debt, equity
        Their values in the report, or their shares of the total.
    tax
        The tax rate.
    wacc
        The report's weighted average cost of capital.
    equity_cost, debt_cost
        Its cost of equity, and its cost of debt before tax. Give both of these, or else ``wacc``.

    Examples
    --------
    >>> round(systematic_cost(debt=1, equity=3, tax=0.40, wacc=0.16425), 4)
    0.1825
    """
    gearing = check.non_negative("debt", debt) / check.positive("equity", equity)
    if wacc is not None and equity_cost is None:
        return check.rate("wacc", wacc) / (1 - check.share("tax", tax) * gearing / (1 + gearing))
    if wacc is None and equity_cost is not None and debt_cost is not None:
        return unlever_cost(equity_cost, debt_cost=debt_cost, debt_to_equity=gearing, tax=tax)
    raise InputError("Give either wacc, or equity_cost and debt_cost.")
