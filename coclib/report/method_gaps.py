"""Why the other methods give other values than the conclusion."""

import math
from collections.abc import Iterator

from coclib.appraisal.appraise import Appraisal
from coclib.appraisal.inputs import Inputs
from coclib.appraisal.value import Value
from coclib.equity.private import TYPICAL
from coclib.report.words import money, percent
from coclib.valuation import implied_rate

WIDE = 4 / 3  # a gap of this factor is explained


def why_they_differ(appraisal: Appraisal) -> list[str]:
    """A sentence on the rates, one on each wide gap, and then each method's verdict."""
    checks = [check for check in appraisal.cross_checks.values() if check.estimate.result]
    return [
        rates(appraisal),
        *gaps(appraisal),
        *(f"{check.name}: {check.verdict.why}" for check in checks),
    ]


def rates(appraisal: Appraisal) -> str:
    checks = appraisal.cross_checks.values()
    usable = [
        f"{check.name} ({percent(check.estimate.need().unlevered_cost)})"
        for check in checks
        if check.verdict.usable
    ]
    verdict = "Every one of the five methods is set aside for this firm."
    if usable:
        verdict = f"Of the five methods, the prices of such firms rule out all but {' and '.join(usable)}."
    return (
        f"Before any debt, the conclusion's rate is {percent(appraisal.finding.rates.unlevered_cost)}. "
        f"{verdict} The five value the same cash flows, so they differ only by their rates. They are "
        "not averaged."
    )


def gaps(appraisal: Appraisal) -> Iterator[str]:
    inputs, value = appraisal.inputs, appraisal.finding.value.result
    if not value or value.multiple.earnings <= 0:
        return
    multiple, wacc = value.multiple, appraisal.finding.rates.wacc
    if _is_wide(multiple.value, value.cash_flows):
        whose = "Listed firms'" if inputs.listed else "Private firms'"
        yield (
            f"{'Your' if inputs.multiple else whose} multiple of {multiple.allowed:.1f} gives "
            f"{money(multiple.value)}, and the cash flows {money(value.cash_flows)}. "
            + " ".join(_causes(inputs, value, wacc))
        )
    if not inputs.listed and multiple.listed * multiple.earnings > WIDE * value.business:
        yield (
            f"The listed comparables trade at {multiple.listed:.1f} times EBITDA, which would give "
            f"{money(multiple.listed * multiple.earnings)}. But private firms of this size sell for about "
            f"{multiple.private:.1f} times: listed firms are larger, and their shares are easy to sell."
        )


def _is_wide(first: float, second: float) -> bool:
    return max(first, second) > WIDE * min(first, second)


def _causes(inputs: Inputs, value: Value, wacc: float) -> list[str]:
    """A multiple is cash flow per unit of EBITDA, over the rate less growth. Which of them differs?"""
    multiple = value.multiple
    priced_at = implied_rate(
        price=multiple.allowed, cash_flow=TYPICAL.cash_share, growth=TYPICAL.growth
    )
    by_rate = (priced_at - TYPICAL.growth) / (wacc - inputs.growth)
    by_cash = value.cash_flows / multiple.value / by_rate
    # The steady flow, from next year on, that is worth as much as the plan.
    share = value.cash_flows * (wacc - inputs.growth) / (1 + wacc) ** 0.5 / multiple.earnings
    cash = (
        f"A typical firm turns {TYPICAL.cash_share:.0%} of its EBITDA into free cash flow, and this one "
        f"{share:.0%}."
    )
    worn = 1 - inputs.normal_ebit / multiple.earnings
    if inputs.plan:
        cash = (
            f"A multiple looks only at today's EBITDA, of which a typical firm frees "
            f"{TYPICAL.cash_share:.0%} a year as cash. The plan amounts to {share:.0%}."
        )
    elif by_cash < 1 and worn > 1.5 * (1 - TYPICAL.ebit_share):
        cash += (
            f" Depreciation takes {f'{worn:.0%}' if worn < 1 else 'all'} of it here, which a multiple "
            "overlooks. If less than that must be reinvested, give a plan."
        )
    elif by_cash < 1:
        cash += " At its margin, the capital that growth needs takes much of the profit."
    rate = (
        f"That multiple implies a WACC of {percent(priced_at)} with growth of {percent(TYPICAL.growth)}, "
        f"where this valuation has {percent(wacc)} and {percent(inputs.growth)}."
    )
    gap = math.log(max(value.cash_flows, 1e-9) / multiple.value)
    shares_of_gap = {cash: math.log(max(by_cash, 1e-9)) / gap, rate: math.log(by_rate) / gap}
    return [text for text, share_of_gap in shares_of_gap.items() if share_of_gap > 1 / 3]
