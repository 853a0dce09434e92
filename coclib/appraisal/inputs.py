"""Every assumption, declared once, on the method that gives its default.

The assumptions file, the report's tables and the workbook's cells all follow from this list.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import Any, Literal

import pandas as pd
from dateutil.relativedelta import relativedelta

from coclib import accounts, credit, equity, valuation
from coclib._checks import InputError
from coclib.accounts import Statements
from coclib.accounts.normalising import debt_of
from coclib.appraisal import history
from coclib.appraisal.assumption import (
    AMOUNT,
    CURRENCY,
    DATE,
    FLAG,
    SIGNED_AMOUNT,
    TABLE,
    TEXT,
    Assumed,
    Assumption,
    Default,
    Origin,
    assumption,
    number,
    one_of,
    rate,
)
from coclib.appraisal.market import ALL, Country, Industry, Market
from coclib.appraisal.own_work import OwnPeers, OwnPlan
from coclib.credit.guarantee_fund import TERMS
from coclib.credit.ratings import SCALE, TYPICAL_RATING
from coclib.equity.private import TYPICAL

Basis = Literal["market", "owner"]
Anchor = Literal["standard", "capm", "total_beta", "build_up", "carm", "tla"]
BASES: dict[Basis, str] = {"market": "Market value", "owner": "Value to the owner"}
ANCHORS: dict[Anchor, str] = {
    "standard": "Standard",
    "capm": "CAPM",
    "total_beta": "Total beta",
    "build_up": "Build-up",
    "carm": "CaRM",
    "tla": "TLA_CoC",
}
INFLATION = 0.02  # the aim of the central banks whose bonds are in the table
SPECIFIC = 0.03
MOST_DEBT = 0.5  # of the firm's value, that a buyer would plan to keep
# Estate of Thompson (US Tax Court, 2004) took 15% for a minority and 30% for marketability. A whole
# firm's illiquidity, about 12.5% (lecture 16), is in our premium already: 1 - 0.70 / 0.875 = 20%.
CONTROL_DISCOUNT, MARKETABILITY_DISCOUNT = 0.15, 0.20

NOT_CHOSEN, NONE_GIVEN = Origin("Not chosen"), Origin("None given")
IN_THE_MARGIN = ("plan", "ebit_margin")


class Inputs(Assumed):
    """The assumptions for one firm: the user's, and published or worked-out ones for the rest."""

    def __init__(
        self, firm: Statements, market: Market, given: Mapping[str, Any], sources: Mapping[str, str]
    ) -> None:
        super().__init__(given, sources)
        self.firm, self.market = firm, market

    def but(self, **changes: Any) -> "Inputs":
        """As if the user had also given these. Every default is worked out afresh."""
        return Inputs(self.firm, self.market, {**self.given, **changes}, self.sources)

    # What is valued

    @assumption("Country", TEXT)
    def country(self) -> Default[str]:
        """Its English name or two-letter code. It sets the defaults of the tax and the premium."""
        if self.firm.country:
            with suppress(InputError):
                return self.market.country(self.firm.country).name, Origin("The accounts")
        name = self.market.home_of(self.given.get("currency") or self.firm.currency or "EUR")
        doubt = f"No country was given, so {name} was assumed."
        return name, Origin("Assumed from the currency", doubt=doubt)

    @assumption("Industry of the comparables", TEXT)
    def industry(self) -> Default[str]:
        """Such as 'machinery'; ``coclib report --list industry`` lists them. By default, all."""
        doubt = "No industry was chosen, so the figures are those of all industries together."
        return ALL, Origin("Not chosen", doubt=doubt)

    @assumption("Currency of the accounts", CURRENCY)
    def currency(self) -> Default[str]:
        """By default, the one that the accounts name, or else the country's."""
        if self.firm.currency:
            return self.firm.currency, Origin("The accounts")
        doubt = f"The accounts name no currency, and were taken to be in {self.place.currency}."
        is_guess = bool(self.origin("country").doubt)
        return self.place.currency, Origin("From the country", doubt=doubt if is_guess else "")

    @assumption("Basis of value", one_of(BASES))
    def basis(self) -> Default[Basis]:
        """By default 'market', for a buyer. 'owner' is for someone who has no other wealth."""
        return "market", NOT_CHOSEN

    @assumption("Valued as if its shares traded", FLAG)
    def listed(self) -> Default[bool]:
        """If True, there is no premium for a private firm and no discount on a stake."""
        return False, NOT_CHOSEN

    @assumption("Date of the latest balance sheet", DATE)
    def accounts_date(self) -> Default[date]:
        """By default, 31 December of the latest year."""
        year = min(max(self.firm.years[-1], 1), 9000)  # years may be numbered from 0
        return date(year, 12, 31), Origin("Assumed to be the year's end")

    @assumption("Valuation date", DATE)
    def valuation_date(self) -> Default[date]:
        """The day for which the value holds. By default, the start of the plan."""
        return self.plan_start, Origin("The start of the plan")

    @assumption("Your own plan", TABLE)
    def plan(self) -> Default[OwnPlan | None]:
        """`plan_template` gives one to start from. By default, five years at one margin."""
        return None, NONE_GIVEN

    @assumption("Your own comparables", TABLE)
    def peers(self) -> Default[OwnPeers | None]:
        """Listed firms, or sales of private firms, a row each. See docs/your-firm.md."""
        return None, NONE_GIVEN

    # The rate

    @assumption("Risk-free rate", rate(-0.02, 0.5))
    def risk_free(self) -> Default[float]:
        """By default, the currency's ten-year government bond, less its default spread."""
        if own := self.market.risk_free(self.currency):
            return own[0], Origin(*own[1:])
        if not (euros := self.market.risk_free("EUR")):
            raise InputError(f"The table of risk-free rates has neither {self.currency} nor EUR.")
        converted = valuation.convert_rate(
            euros[0], inflation=INFLATION, to_inflation=self.inflation
        )
        source = f"The euro's rate, converted for inflation of {self.inflation:.1%}"
        doubt = (
            f"There is no risk-free rate here for {self.currency}, so the euro's was used. Give the "
            "risk-free rate, or the inflation expected in that currency."
        )
        return converted, Origin(source, euros[2], doubt="" if "inflation" in self.given else doubt)

    @assumption("Expected inflation", rate(-0.02, 0.45, ".1%"))
    def inflation(self) -> Default[float]:
        """By default 2%, or the published risk-free rate if that is lower."""
        bond = self.market.risk_free(self.currency)
        if bond and bond[0] < INFLATION:
            return bond[0], Origin("No more than the published risk-free rate")
        return INFLATION, Origin("The central banks' aim")

    @assumption("Market risk premium, with the country's", rate(0, 0.4))
    def market_premium(self) -> Default[float]:
        """What shares earn above the risk-free rate. By default, Damodaran's for the country."""
        return self.place.premium, self._of_country

    @assumption("Unlevered beta", number(0.01, 5))
    def unlevered_beta(self) -> Default[float]:
        """The beta with no debt. By default, the industry's, drawn towards that of all firms."""
        industry = self.comparables
        if self.peers and len(self.peers.betas):
            own = equity.bottom_up_beta(
                self.peers.betas, tax=self.published_tax, towards=industry.shrunk_beta
            )
            return own.beta, Origin(
                f"The {own.average:.2f} of your {len(own.firms)} listed firms, drawn towards the "
                f"industry's {industry.shrunk_beta:.2f}"
            )
        source = self._of_industry.source
        if industry.key != ALL:
            theirs, overall = industry.beta, industry.overall_beta
            source += f". Their {theirs:.2f} is drawn towards all industries' {overall:.2f}"
        return industry.shrunk_beta, Origin(source, self._of_industry.date)

    @assumption("Premium of a private firm, by its size", rate(0, 0.2))
    def size_premium(self) -> Default[float]:
        """It is added to the CAPM's rate. By default, what private firms' prices imply."""
        if self.listed:
            return 0.0, Origin("None for a listed firm")
        if self.anchor != "standard":
            return 0.0, Origin("The chosen method takes its place")
        source, when = self.market.origin("private_premiums")
        if self.peers and len(self.peers.deals):
            source += f", moved towards your {len(self.peers.deals)} sales"
        return equity.private_premium(self.euro_ebit, table=self.prices), Origin(source, when)

    @assumption("Firm-specific premium", rate(0, 0.5))
    def specific_premium(self) -> Default[float]:
        """By default 3%. Only the build-up method uses it, unless you give specific_reason."""
        return SPECIFIC, Origin("A judgement. Only build-up uses it, unless a reason is given")

    @assumption("Reason for adding that premium", TEXT)
    def specific_reason(self) -> Default[str]:
        """If you give one, specific_premium is added to the rate, and the report says why."""
        return "", NONE_GIVEN

    @assumption("Method that sets the rate", one_of(ANCHORS))
    def anchor(self) -> Default[Anchor]:
        """By default 'standard': the CAPM plus size_premium. Any other needs anchor_reason."""
        return "standard", NOT_CHOSEN

    @assumption("Reason for that method", TEXT)
    def anchor_reason(self) -> Default[str]:
        """Why you chose another anchor. The report prints it."""
        return "", NONE_GIVEN

    @assumption("Tax rate", rate(0, 0.9, ".1%"))
    def tax(self) -> Default[float]:
        """On the firm's profit. By default, the country's."""
        if self.place.tax is not None:
            return self.place.tax, self._of_country
        doubt = f"No tax rate is published here for {self.country}, so 25% was assumed."
        return self.published_tax, Origin("Not published: a common rate", doubt=doubt)

    @assumption("The country's rating", one_of(SCALE[:21]))
    def sovereign(self) -> Default[str]:
        """It sets the country's part of the cost of debt. By default, the published one."""
        return self.place.rating, self._of_country

    @assumption("Rate that lenders would ask", rate(-0.02, 0.9))
    def debt_cost(self) -> Default[float]:
        """Before tax. By default, risk_free plus the spreads of a typical firm and the country."""
        spreads = self.market.tables["coverage_ratings"]["spread"]
        spread = float(spreads[TYPICAL_RATING]) + self.country_spread
        source = f"The risk-free rate and the spreads of a typical firm ({TYPICAL_RATING}) and of the country"
        return self.risk_free + spread, Origin(source)

    @assumption("Target share of debt", rate(0, 0.9, ".1%"))
    def debt_weight(self) -> Default[float]:
        """Debt / (debt + equity) in the WACC. By default, the industry's, and at most a half."""
        gearing, origin = self.comparables.debt_to_equity, self._of_industry
        if self.peers and len(self.peers.betas):
            gearing = max(float(self.peers.betas["debt_to_equity"].median()), 0)
            origin = Origin("The median of your listed firms")
        if gearing / (1 + gearing) > MOST_DEBT:
            return MOST_DEBT, Origin("Half, though the comparables have more")
        return gearing / (1 + gearing), origin

    # The plan

    @assumption("EBIT margin of a normal year", rate(-0.99, 0.99), replaced_by=("plan",))
    def ebit_margin(self) -> Default[float | None]:
        """EBIT / revenue. By default, the `normal_margin` of the last three years."""
        if not self.margins:
            return None, Origin("None of the last three years has both EBIT and revenue")
        source, doubt = "Where the trend of the accounts ends", ""
        if self.margins != history.margins(self.firm):
            source += ", restated"
        if math.isnan(self.firm.get("ebit", max(self.margins))):
            doubt = "The accounts give only EBITDA, so depreciation was taken to be a fifth of it."
        margin = accounts.normal_margin(list(self.margins.values()))
        return max(min(margin, 0.99), -0.99), Origin(
            source, history.span(self.margins), doubt=doubt
        )

    @assumption("What the owner is paid in a year", AMOUNT, replaced_by=IN_THE_MARGIN)
    def owner_pay(self) -> Default[float]:
        """It is added back to EBIT. Give it together with market_pay."""
        return 0.0, NONE_GIVEN

    @assumption("What a hired manager would cost", AMOUNT, replaced_by=IN_THE_MARGIN)
    def market_pay(self) -> Default[float]:
        """It is deducted from EBIT. Give it together with owner_pay."""
        return 0.0, NONE_GIVEN

    @assumption("One-off gains in the latest EBIT", AMOUNT, replaced_by=IN_THE_MARGIN)
    def one_off_gains(self) -> Default[float]:
        """Gains that will not happen again. They are taken out of EBIT."""
        return 0.0, NONE_GIVEN

    @assumption("One-off costs in the latest EBIT", AMOUNT, replaced_by=IN_THE_MARGIN)
    def one_off_costs(self) -> Default[float]:
        """Costs that will not happen again. They are added back to EBIT."""
        return 0.0, NONE_GIVEN

    @assumption("Step in next year's revenue, from its trend", rate(-0.5, 0.99), ("plan",))
    def trend(self) -> Default[float]:
        """It comes once, on top of the growth. By default, the `revenue_trend` of the accounts."""
        revenues = history.revenues(self.firm)
        if len(revenues) < 2:
            return 0.0, Origin("One year shows no trend")
        step = accounts.revenue_trend(list(revenues.values()))
        return step, Origin("Half the yearly growth of the accounts", history.span(revenues))

    @assumption("Growth in the five planned years", rate(-0.5, 0.99), replaced_by=("plan",))
    def plan_growth(self) -> Default[float]:
        """Of revenue. By default, the same as growth."""
        return self.growth, Origin("The same as growth for ever")

    @assumption("Growth for ever", rate(-0.2, 0.45))
    def growth(self) -> Default[float]:
        """Of the cash flows after the plan. It must be below the WACC. By default, inflation."""
        return self.inflation, Origin("The rate of inflation")

    @assumption("New revenue for each unit of new capital", number(0.02, 100))
    def sales_to_capital(self) -> Default[float]:
        """It sets how much the firm must invest to grow. By default, the industry's."""
        return self.comparables.sales_to_capital, self._of_industry

    # The business

    @assumption("Your own multiple of EBITDA", number(0.5, 100, ".1f"))
    def multiple(self) -> Default[float | None]:
        """Value of the business / EBITDA. With none, multiples serve only as cross-checks."""
        return None, Origin("None given: the multiples of the comparables are cross-checks")

    @assumption("Weight of the multiple in the value", rate(0, 1, ".0%"))
    def multiple_weight(self) -> Default[float]:
        """The cash flows have the rest. By default, a half if you give a multiple, or else 0."""
        if self.multiple is None:
            return 0.0, Origin("The cash flows decide")
        return 0.5, Origin("Half, since you gave a multiple")

    @assumption("Chance of default, beyond a typical firm's", rate(0, 1, ".1%"))
    def default_probability(self) -> Default[float]:
        """Within a year. By default it follows from the interest coverage; with a plan, 0."""
        if self.plan:
            return 0.0, Origin("Left to your plan's scenarios")
        if math.isnan(self.coverage):
            return 0.0, Origin("The accounts show neither interest nor debt")
        return self.excess_default_rate, Origin(
            "S&P's default rates, at this firm's interest coverage"
        )

    @assumption("What the net assets would fetch, of their book value", rate(0, 1, ".0%"))
    def recovery(self) -> Default[float]:
        """If the firm closed. By default, a half; for a listed firm, all of it."""
        if self.listed:
            return 1.0, Origin("Listed firms seldom trade below the book value of their assets")
        return 0.5, Origin("A judgement: half, in a forced sale")

    @assumption("Cost of closing", AMOUNT)
    def closing_cost(self) -> Default[float]:
        """It is deducted from what the assets would fetch. By default, a normal year's loss."""
        return max(-self.normal_ebit, 0.0), Origin("A normal year's operating loss, if any")

    # The bridge to the shares

    @assumption("Cash", SIGNED_AMOUNT)
    def cash(self) -> Default[float]:
        """It is added to the value. By default, from the latest balance sheet."""
        return self._in_the_accounts("cash")

    @assumption("Short-term investments", AMOUNT)
    def investments(self) -> Default[float]:
        """They are added to the value. By default, from the latest balance sheet."""
        return self._in_the_accounts("short_term_investments")

    @assumption("Surplus assets, at what they would sell for", AMOUNT)
    def surplus_assets(self) -> Default[float]:
        """Assets that the business does not need. They are added to the value."""
        return 0.0, NONE_GIVEN

    @assumption("Past losses that can be set against tax", AMOUNT)
    def tax_losses(self) -> Default[float]:
        """The value today of the tax that they will save is added."""
        return 0.0, NONE_GIVEN

    @assumption("Financial debt", AMOUNT)
    def debt(self) -> Default[float | None]:
        """Loans and bonds, which are deducted. By default, from the latest balance sheet."""
        if math.isnan(debt := debt_of(self.firm)):
            return None, Origin("Not in the accounts")
        doubt = ""
        if math.isnan(self.firm.get("financial_debt")):
            term = "long" if self.firm.get("long_term_debt") >= 0 else "short"
            doubt = f"The accounts give only the {term}-term debt, so no other debt is deducted."
        return debt, Origin("The accounts", str(self.firm.years[-1]), doubt=doubt)

    @assumption("Lease liabilities", AMOUNT)
    def leases(self) -> Default[float]:
        """They are deducted. By default, from the latest balance sheet."""
        return self._in_the_accounts("leases")

    @assumption("Severance and pension funds", AMOUNT)
    def pensions(self) -> Default[float]:
        """They are deducted. By default, from the latest balance sheet."""
        return self._in_the_accounts("pensions")

    @assumption("Provisions", AMOUNT)
    def provisions(self) -> Default[float]:
        """They are deducted. By default, from the latest balance sheet."""
        return self._in_the_accounts("provisions")

    @assumption("Minority interests", SIGNED_AMOUNT)
    def minority_interests(self) -> Default[float]:
        """Others' shares in subsidiaries, which are deducted. By default, their book value."""
        return self._in_the_accounts("minority_interests")

    @assumption("Further discount for illiquidity", rate(0, 0.9, ".1%"))
    def illiquidity_discount(self) -> Default[float]:
        """On all the shares. By default 0, since size_premium already allows for it."""
        return 0.0, Origin("None: a private firm's premium pays for it")

    # The stake

    @assumption("Stake that is valued", rate(0.000001, 1, ".1%"))
    def stake(self) -> Default[float]:
        """For 30% of the shares, give 0.3. By default, all of them."""
        return 1.0, Origin("All the shares")

    @assumption("Discount for lack of control", rate(0, 0.9, ".1%"))
    def control_discount(self) -> Default[float]:
        """By default, 15% on a private stake of up to 40%, falling to none at a stake of 60%."""
        if self.listed:
            return 0.0, Origin("Listed prices are those of small stakes already")
        source = "As in Estate of Thompson (2004). In full up to a stake of 40%, and none from 60%"
        return CONTROL_DISCOUNT * valuation.minority_weight(self.stake), Origin(source)

    @assumption("Discount for lack of marketability", rate(0, 0.9, ".1%"))
    def marketability_discount(self) -> Default[float]:
        """By default, 20% on a private stake of up to 40%, falling to none at a stake of 60%."""
        if self.listed:
            return 0.0, Origin("Listed shares are easy to sell")
        if self.basis == "owner":
            return 0.0, Origin("The owner is not selling")
        source = "Estate of Thompson's 30%, less the part that a whole private firm bears already"
        return MARKETABILITY_DISCOUNT * valuation.minority_weight(self.stake), Origin(source)

    # For the owner's basis and the cross-checks

    @assumption("Correlation with the market", number(0.01, 1))
    def correlation(self) -> Default[float]:
        """The beta divided by it is another measure of total beta. By default, the industry's."""
        return self.comparables.correlation, self._of_industry

    @assumption("Asset volatility", rate(0.01, 0.99, ".1%"))
    def asset_volatility(self) -> Default[float]:
        """The yearly standard deviation of the business's value. By default, the industry's."""
        return self.comparables.asset_volatility, self._of_industry

    @assumption("Yearly loss rate in CaRM", rate(0.0001, 0.9, ".1%"))
    def loss_rate(self) -> Default[float]:
        """Used by CaRM, the capital at risk model. By default, Merton's at asset_volatility."""
        loss = float(credit.merton_loss_rate(self.asset_volatility))
        return loss, Origin("From the asset volatility")

    @assumption("Volatility of the market", rate(0.01, 0.99, ".1%"))
    def market_volatility(self) -> Default[float]:
        """Total beta is asset_volatility divided by it. By default 15%."""
        return 0.15, Origin("About that of the US market")

    @assumption("Guarantee Fund sector", one_of(TERMS))
    def sector(self) -> Default[str]:
        """It selects the Fund's scoring rules. By default, it follows from the industry."""
        return self.comparables.sector, Origin("Follows from the industry")

    @assumption("Confidence in CaRM", rate(0.5, 0.9999, ".1%"))
    def confidence(self) -> Default[float]:
        """The confidence level at which the capital at risk is measured. By default 95%."""
        return 0.95, Origin("Convention")

    @assumption("Euro per unit of the currency", number(1e-7, 10, ".4g"))
    def euro_rate(self) -> Default[float | None]:
        """It puts the firm's size in euro. By default, the published exchange rate."""
        known = {"EUR": 1.0, "USD": self.dollar_rate}
        if own := known.get(self.currency) or self.market.euro_rate(self.currency):
            return own, Origin(*self.market.origin("exchange_rates"))
        doubt = (
            f"The exchange rate of {self.currency} is not known, so the firm counts as very small. "
            "Give the euro that one unit buys."
        )
        return None, Origin("Not published", doubt=doubt)

    @assumption("Euro per dollar", number(0.01, 10, ".4g"))
    def dollar_rate(self) -> Default[float]:
        """It puts the firm's size in dollars. By default, the published exchange rate."""
        if self.currency == "USD" and "euro_rate" in self.given:  # one rate, two names
            return self.given["euro_rate"], Origin("The rate that you gave")
        return self.market.euro_rate("USD") or 1.0, Origin(*self.market.origin("exchange_rates"))

    # What follows from the assumptions, and cannot be given

    @cached_property
    def place(self) -> Country:
        return self.market.country(self.country)

    @cached_property
    def comparables(self) -> Industry:
        return self.market.industry(self.industry, self.place.region)

    @cached_property
    def country_spread(self) -> float:
        return self.market.default_spread(self.sovereign)

    @property
    def published_tax(self) -> float:
        return 0.25 if self.place.tax is None else self.place.tax

    @property
    def market_date(self) -> str:
        return self.market.origin("countries")[1] or "your own tables"

    @property
    def first_year(self) -> int:
        return self.plan.first_year if self.plan else self.firm.years[-1] + 1

    @property
    def plan_start(self) -> date:
        return self.accounts_date + relativedelta(years=self.first_year - 1 - self.firm.years[-1])

    @cached_property
    def margins(self) -> dict[int, float]:
        pay = {"owner_pay": self.owner_pay, "market_pay": self.market_pay}
        one_offs = {"one_off_gains": self.one_off_gains, "one_off_costs": self.one_off_costs}
        return history.margins(self.firm, pay, one_offs)

    @cached_property
    def normal_ebit(self) -> float:
        """The EBIT of a normal year: the normal margin on the latest revenue; 0 if not known."""
        revenue = self.firm.get("revenue")
        return revenue * self.ebit_margin if self.ebit_margin and revenue > 0 else 0.0

    @property
    def euro_ebit(self) -> float:
        """The normal EBIT in euro, by which the tables of private firms measure size."""
        return self.normal_ebit * (self.euro_rate or 0)

    @property
    def dollars(self) -> float:
        """The revenue in dollars, by which the tables of listed firms measure size; 0 if unknown."""
        revenue = self.firm.get("revenue")
        return revenue * (self.euro_rate or 0) / self.dollar_rate if revenue > 0 else 0.0

    @cached_property
    def interest(self) -> float:
        """A year's interest: from the accounts, or else their debt times the lenders' rate."""
        paid = self.firm.get("interest_expense")
        return paid if paid > 0 else debt_of(self.firm) * max(self.debt_cost, 0)

    @property
    def coverage(self) -> float:
        if self.ebit_margin is None:
            return math.nan
        return math.inf if self.interest == 0 else self.normal_ebit / self.interest

    @property
    def coverage_column(self) -> str:
        return "large" if self.listed else "small"

    @property
    def excess_default_rate(self) -> float:
        table = self.market.own.get("coverage_ratings")  # the shipped one is quicker to look up
        return credit.excess_default_rate(self.coverage, self.coverage_column, table=table)

    @cached_property
    def prices(self) -> pd.DataFrame:
        """The table of private firms' multiples and premiums, moved towards the user's own sales."""
        table = self.market.tables["private_premiums"]
        if not self.peers or self.peers.deals.empty:
            return table
        deals = self.peers.deals
        euros = deals["ebitda"] * deals["currency"].map(self.euro_for)
        return equity.premiums_with_deals(list(euros), list(deals["multiple"]), table=table)

    @cached_property
    def normal_ebitda(self) -> float:
        """The normal EBIT plus depreciation. If that is not known, a typical firm's is used."""
        ebitda = self.normal_ebit + self.firm.get("depreciation")
        return self.normal_ebit / TYPICAL.ebit_share if math.isnan(ebitda) else ebitda

    @cached_property
    def private_multiple(self) -> float:
        return equity.private_multiple(
            self.normal_ebitda * (self.euro_rate or 0), table=self.prices
        )

    @cached_property
    def listed_multiple(self) -> float:
        if self.peers and len(self.peers.multiples):
            return float(self.peers.multiples.median())
        return self.comparables.ev_to_ebitda

    def euro_for(self, currency: str = "") -> float:
        """The euro that one unit of a currency buys; by default, of the accounts' currency."""
        is_own = currency in ("", self.currency)
        if found := self.euro_rate if is_own else self.market.euro_rate(currency):
            return found
        raise InputError(
            f"It needs the exchange rate: the euro that one {currency or self.currency} buys."
        )

    @property
    def _of_country(self) -> Origin:
        source, when = self.market.origin("countries")
        is_own = source.startswith("Your")
        return Origin(source if is_own else f"Damodaran's figure for {self.country}", when)

    @property
    def _of_industry(self) -> Origin:
        source, when = self.market.origin("industry_figures")
        firms = f"{self.comparables.firms:,} listed firms in {self.comparables.region}"
        return Origin(f"{source.partition(',')[0]}: {firms}", when)

    def _in_the_accounts(self, item: str) -> Default[float]:
        amount = self.firm.get(item)
        may_be_negative = item in ("cash", "minority_interests")
        if math.isnan(amount) or (amount < 0 and not may_be_negative):
            return 0.0, Origin("Not in the accounts")
        return amount, Origin("The accounts", str(self.firm.years[-1]))


KEYS: dict[str, Assumption[Any]] = {
    name: member for name, member in vars(Inputs).items() if isinstance(member, Assumption)
}
