"""What a reader must look at before trusting the conclusion. Each can be acted on, so they are few."""

import math
from collections.abc import Iterator

from coclib.accounts.normalising import yearly_growth
from coclib.appraisal import history, methods, plans
from coclib.appraisal.conflicts import is_default
from coclib.appraisal.cross_checks import verdict
from coclib.appraisal.finding import Finding
from coclib.appraisal.inputs import KEYS, Inputs
from coclib.appraisal.plan_departures import departures
from coclib.appraisal.value import Value
from coclib.valuation.pricing import present_values

WEAK_COVERAGE = 2
FAST = 0.1  # yearly growth, or shrinking, of revenue


def cautions(inputs: Inputs, finding: Finding) -> list[str]:
    """The warnings about the valuation. Those about reading the files are with the accounts."""
    value = finding.value.result
    return [
        *filter(None, (inputs.origin(name).doubt for name in KEYS)),
        *_assumptions(inputs),
        *_accounts(inputs),
        *_dates(inputs),
        *(departures(inputs.plan, inputs.firm) if inputs.plan else _trends(inputs)),
        *(_own_plan(inputs, value, finding.rates.wacc) if inputs.plan and value else ()),
        *finding.value.cautions,
    ]


def _assumptions(inputs: Inputs) -> Iterator[str]:
    if inputs.market_premium < inputs.place.premium - 0.02:
        yield (
            f"The market premium was set to {inputs.market_premium:.2%}, well below the "
            f"{inputs.place.premium:.2%} that is published for {inputs.country}."
        )
    is_added = inputs.specific_reason or inputs.anchor == "build_up"
    if inputs.specific_premium and not is_default(inputs, "specific_premium") and not is_added:
        yield "The firm-specific premium has no stated reason, so only the build-up cross-check uses it."
    if inputs.illiquidity_discount and inputs.size_premium:
        yield "The private firm's premium pays for illiquidity already, so your discount counts it again."
    if inputs.growth > max(inputs.risk_free, inputs.inflation):
        yield "Growth for ever is above the risk-free rate: the firm would outgrow the economy."
    if inputs.comparables.is_financial:
        yield "These methods do not suit a bank or an insurer, for which debt is the raw material."
    if inputs.anchor != "standard":
        chosen = verdict(inputs.anchor, methods.estimate(inputs.anchor, inputs).need(), inputs)
        if not chosen.usable:
            yield f"You chose as the anchor a method that is set aside for this firm. {chosen.why}"


def _accounts(inputs: Inputs) -> Iterator[str]:
    firm, sizes = inputs.firm, inputs.prices["ebit"]
    if firm.currency and firm.currency != inputs.currency:
        yield f"The accounts say {firm.currency}, but the assumptions say {inputs.currency}."
    if 0 < inputs.dollars < 50_000:
        yield f"Revenue is only {firm.get('revenue'):,.0f}. If that is thousands, give the scale."
    elif 0 < inputs.euro_ebit < sizes.min() and inputs.dollars < 2e6 and not inputs.market_pay:
        yield (
            "In a firm this small, the owner's own pay decides the value. Say what the owner is "
            "paid, and what a hired manager would cost."
        )
    if inputs.euro_ebit > sizes.max() and "listed" not in inputs.given:
        yield "It is larger than the private firms whose prices we have. If it is listed, say so."
    if math.isnan(firm.get("cash")) and "cash" not in inputs.given and inputs.debt is not None:
        yield "The accounts give no cash, so none is added."


def _dates(inputs: Inputs) -> Iterator[str]:
    year, today = inputs.market_date[-4:], inputs.valuation_date
    if year.isdigit() and not int(year) - 2 <= today.year <= int(year) + 1:
        advice = "Give newer accounts" if today.year < int(year) else "Give newer market figures"
        yield (
            f"The value is that of {today.day} {today:%B %Y}, but the market figures are of "
            f"{inputs.market_date}. {advice}, or the rates of that date."
        )
    if (today - inputs.accounts_date).days > 31 and not {"cash", "debt"} & {*inputs.given}:
        yield (
            "The cash and the debt are those of the accounts, and what the firm earned from then to "
            "the valuation date is left out. Give the cash and the debt of that date."
        )


def _trends(inputs: Inputs) -> Iterator[str]:
    """Warn of trends, such as a margin that moved by over a third of itself and by two points."""
    margins, revenues = list(inputs.margins.values()), history.revenues(inputs.firm)
    if len(margins) > 1 and is_default(inputs, "ebit_margin"):
        swing = max(margins) - min(margins)
        if swing > max(0.02, max(map(abs, margins)) / 3):
            way = "moved"
            if sorted(margins) in (margins, margins[::-1]):
                way = "risen" if margins[-1] > margins[0] else "fallen"
            yield (
                f"The EBIT margin has {way}: {', '.join(f'{m:.1%}' for m in margins)}. The value "
                f"assumes {inputs.ebit_margin:.1%} from now on. If you know better, give a margin or a plan."
            )
    growth = yearly_growth(list(revenues.values())) if revenues else 0
    if abs(growth) > FAST and is_default(inputs, "trend"):
        yield (
            f"Revenue has {'risen' if growth > 0 else 'fallen'} by {abs(growth):.0%} a year. The value "
            f"assumes one more step of {inputs.trend:+.0%}, beside growth of {inputs.plan_growth:.1%} "
            "a year. If you know better, give a plan."
        )


def _own_plan(inputs: Inputs, value: Value, wacc: float) -> Iterator[str]:
    assert inputs.plan
    yield from (note for note in inputs.plan.notes if not note.startswith("Not used"))
    for scenario in value.scenarios:
        flows = scenario.operations.free_cash_flow
        parts = present_values(
            flows, rate=wacc, growth=inputs.growth, elapsed=plans.elapsed(inputs)
        )
        running = [0, *parts.cumsum()]
        if running[-1] < max(running):
            year = inputs.first_year - 1 + running.index(max(running))
            yield (
                f"{scenario.name} loses cash after {year} that it never wins back, so it is valued "
                "as if the firm stopped then, with nothing from its assets."
            )
    is_sure = len(value.scenarios) == 1 and not inputs.default_probability
    if is_sure and inputs.coverage < WEAK_COVERAGE:
        yield (
            f"A normal year's EBIT is only {inputs.coverage:.1f} times the interest, yet the plan "
            "counts as certain. Add a scenario in which it fails, or give a chance of default."
        )
