"""The identities and bounds that any set of accounts obeys, as checks on how it was read.

The bounds are loose on purpose: they are there to catch a wrong row or a wrong scale, and
should not trouble a firm that has merely had an odd year.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from coclib._files.remarks import Doubt
from coclib.accounts.items import LABELS, NEVER_NEGATIVE

ROUNDING = 0.001  # of a total
BALANCES, SIGNS, PARTS = "balance sheet balances", "signs are right", "parts fit their totals"
TO_PRETAX, TO_NET = "EBIT leads to pretax profit", "pretax profit leads to net income"
SCALES, SUBTOTALS = "scales agree", "subtotals add up"
GRAVE = {SIGNS, SCALES}
# A failure puts in doubt the items that its message names, and these.
ALSO_ABOUT = {
    BALANCES: ["total_assets", "total_liabilities"],
    TO_NET: ["pretax_income", "income_tax", "net_income"],
    "interest suits the debt": ["interest_expense", "financial_debt"],
}
PART_AND_WHOLE = [
    ("current_assets", "total_assets"),
    ("cash", "total_assets"),
    ("inventory", "current_assets"),
    ("current_liabilities", "total_liabilities"),
]
MORE_PARTS = [
    ("cash", "current_assets"),
    ("fixed_assets", "total_assets"),
    ("equity", "total_assets"),
    ("financial_debt", "total_liabilities"),
    ("short_term_debt", "current_liabilities"),
    ("short_term_debt", "financial_debt"),
    ("long_term_debt", "financial_debt"),
    ("ebit", "ebitda"),
]


class Year(dict[str, float]):
    """One year's figures. A missing one is NaN, so that any comparison with it is false."""

    def __missing__(self, item: str) -> float:
        return math.nan

    def has(self, *items: str) -> bool:
        return not any(math.isnan(self[item]) for item in items)

    def or_zero(self, item: str) -> float:
        return self[item] if self.has(item) else 0.0

    def debt(self) -> float:
        if self.has("financial_debt") or not (
            self.has("short_term_debt") or self.has("long_term_debt")
        ):
            return self["financial_debt"]
        return self.or_zero("short_term_debt") + self.or_zero("long_term_debt")


@dataclass(frozen=True)
class Outcome:
    check: str
    about: str  # tells apart the outcomes of one check
    passed: bool
    problem: str  # what is wrong if it failed; {years} stands for the years in which it did
    year: int = 0


Check = Callable[[Year, Year], Iterator[Outcome]]  # of one year and the year before


def _signs(now: Year, _: Year) -> Iterator[Outcome]:
    for item in now:
        if item in NEVER_NEGATIVE and now[item] < 0:
            yield Outcome(
                SIGNS, item, False, f"{item} is negative in {{years}}; it should be positive."
            )


def _balance(now: Year, _: Year) -> Iterator[Outcome]:
    assets, liabilities = now["total_assets"], now["total_liabilities"]
    claims = liabilities + now["equity"]
    gap = assets - (now["liabilities_and_equity"] if math.isnan(claims) else claims)
    if not math.isnan(gap):
        # Redeemable minorities stand between the liabilities and the equity.
        outside = 0 < gap <= now["minority_interests"] + ROUNDING * assets
        problem = (
            "The balance sheet does not balance in {years}: in the last of these, total assets less "
            f"liabilities and equity is {gap:,.0f}."
        )
        if 0 < gap < 0.1 * assets:
            problem += " Is there a minority interest?"
        yield Outcome(BALANCES, "", abs(gap) <= ROUNDING * abs(assets) or outside, problem)


def _parts(pairs: list[tuple[str, str]]) -> Check:
    def check(now: Year, _: Year) -> Iterator[Outcome]:
        for part, whole in pairs:
            if now.has(part, whole):
                passed = now[part] <= now[whole] + ROUNDING * abs(now[whole])
                problem = f"{part} exceeds {whole} in {{years}}, though it is a part of it."
                yield Outcome(PARTS, f"{part} {whole}", passed, problem)

    return check


def _subtotals(now: Year, _: Year) -> Iterator[Outcome]:
    """Accruals, provisions and assets held for sale may stand outside both parts."""
    for first, second, total, room in [
        ("current_assets", "fixed_assets", "total_assets", 0.2),
        ("current_liabilities", "non_current_liabilities", "total_liabilities", 0.3),
    ]:
        if now.has(first, second, total):
            gap = now[total] - now[first] - now[second]
            problem = (
                f"{first} and {second} do not add up to {total} in {{years}}: in the last of these "
                f"the difference is {gap:,.0f}."
            )
            yield Outcome(
                SUBTOTALS,
                total,
                -ROUNDING * now[total] - 1 <= gap <= room * now[total] + 1,
                problem,
            )
    if now.has("revenue", "cost_of_sales", "gross_profit"):
        passed = now["gross_profit"] + now["cost_of_sales"] <= 1.1 * now["revenue"] + 1
        problem = "cost_of_sales and gross_profit come to more than revenue in {years}."
        yield Outcome(SUBTOTALS, "revenue", passed, problem)


def _profits(now: Year, _: Year) -> Iterator[Outcome]:
    ebit, pretax, revenue = now["ebit"], now["pretax_income"], now.or_zero("revenue")
    if now.has("ebit") and revenue > 0:
        yield Outcome(
            "EBIT is below revenue", "", ebit < revenue, "ebit is not below revenue in {years}."
        )
    if now.has("ebit", "pretax_income"):
        expected = ebit + now.or_zero("interest_income") - now.or_zero("interest_expense")
        room = max(0.5 * max(abs(ebit), abs(pretax)), 0.05 * revenue)
        problem = (
            f"ebit does not lead to the pretax profit in {{years}}: in the last of these, after "
            f"interest it is {expected:,.0f}, against {pretax:,.0f}."
        )
        yield Outcome(TO_PRETAX, "", abs(expected - pretax) <= room, problem)
    if now.has("pretax_income", "income_tax", "net_income"):
        expected, net = pretax - now["income_tax"], now["net_income"]
        problem = (
            f"The pretax profit less tax is not the net income in {{years}}: in the last of these it "
            f"is {expected:,.0f}, against {net:,.0f}."
        )
        yield Outcome(
            TO_NET,
            "",
            abs(expected - net) <= max(0.3 * max(abs(expected), abs(net)), 0.03 * revenue),
            problem,
        )


def _interest(now: Year, before: Year) -> Iterator[Outcome]:
    interest = now["interest_expense"]
    if interest > 0 and not math.isnan(now.debt()):
        owed = max(
            y.debt() + y.or_zero("leases") for y in (now, before) if not math.isnan(y.debt())
        )
        too_high = interest > 0.3 * owed and not interest < 0.005 * now["revenue"]
        problem = (
            f"The interest does not suit the debt in {{years}}: in the last of these it is "
            f"{interest:,.0f} on a debt of {now.debt():,.0f}. Is some debt missing?"
        )
        yield Outcome("interest suits the debt", "", not too_high, problem)


def _scales(now: Year, before: Year) -> Iterator[Outcome]:
    if now["revenue"] > 0 and now["total_assets"] > 0:
        turnover = now["revenue"] / now["total_assets"]
        problem = (
            f"revenue is {turnover:.3g} times total_assets in {{years}}. Are both in one scale?"
        )
        yield Outcome(SCALES, "statements", 0.01 < turnover < 50, problem)
    for item in ("revenue", "total_assets"):
        if now[item] > 0 and before[item] > 0:
            change = now[item] / before[item]
            problem = f"{item} in {{years}} is {change:.3g} times the year before's. Are both in one scale?"
            yield Outcome(SCALES, item, 0.01 < change < 100, problem)


BASIC: list[Check] = [_signs, _balance, _parts(PART_AND_WHOLE)]  # no true accounts can fail these
ALL: list[Check] = [*BASIC, _parts(MORE_PARTS), _subtotals, _profits, _interest, _scales]


def run(years: Mapping[int, Year], checks: Iterable[Check] = ALL) -> list[Outcome]:
    """Every check that the figures allow, year by year. Give stated figures, not derived ones."""
    return [
        replace(outcome, year=year)
        for check in checks
        for year in sorted(years)
        for outcome in check(years[year], years.get(year - 1, Year()))
    ]


def failures(outcomes: Iterable[Outcome]) -> Iterator[Doubt]:
    """Each failure once, with all the years in which it occurs."""
    groups = defaultdict(list)
    for outcome in outcomes:
        if not outcome.passed:
            groups[outcome.check, outcome.about].append(outcome)
    for (name, _), group in groups.items():
        years = tuple(outcome.year for outcome in group)
        text = group[-1].problem.replace("{years}", ", ".join(map(str, years)))
        named = [word for word in re.findall(r"\w+", group[-1].problem) if word in LABELS]
        yield Doubt(name, text, years=years, about=" ".join(named + ALSO_ABOUT.get(name, [])))
