"""The report's sentences, for a reader who has not taken the course."""

from collections.abc import Iterator

from coclib._display import cell
from coclib.accounts import Statements
from coclib.accounts.items import LABELS
from coclib.accounts.reading.as_statements import how_sure
from coclib.accounts.statements import TYPED
from coclib.appraisal.cautions import cautions
from coclib.appraisal.finding import Finding, Range
from coclib.appraisal.inputs import Basis, Inputs
from coclib.appraisal.track_record import pooled, record_of
from coclib.appraisal.value import Value

BASES: dict[Basis, str] = {
    "market": "The basis is market value: what a buyer with other investments would pay for the whole firm.",
    "owner": "The basis is the value to an owner who has all their wealth in this firm.",
}
NO_DEBT = (
    "The accounts do not show the financial debt, so the shares cannot be valued. Give it, even "
    "if it is 0."
)
PREMIUM = (
    "The premium of a private firm is the return that buyers of such firms have accepted, less the CAPM's "
    "rate. It pays for small size, for shares that are hard to sell and for a typical firm's chance of "
    "failure, so none of these is deducted again."
)
LIMITS = (
    "Made with coclib, from the accounts and the stated assumptions alone: nobody has visited the firm or "
    "audited the figures. The way to one conclusion is coclib's own design. CaRM is its reconstruction of "
    "Beltrame, Cappelletto and Toniolo (2014); TLA_CoC follows Beltrame, Grassetti and Zorzi (2023); "
    "build-up follows Feldman (2005)."
)


def percent(rate: float | None) -> str:
    """The one rounding of every rate that the report arrives at."""
    return cell(rate, ".1%")


def money(amount: float, currency: str = "") -> str:
    """An amount to three significant figures, since no valuation is more exact than that."""
    amount = float(f"{amount:.3g}")
    text = f"{amount:,.0f}"
    for scale, word in ((1e6, "million"), (1e9, "billion"), (1e12, "trillion")):
        if abs(amount) >= scale:
            text = f"{amount / scale:#.3g}".rstrip(".") + f" {word}"
    return f"{currency} {text}".strip()


def span_of(low: float, high: float) -> str:
    """Both ends in one unit, so that neither is misread.

    >>> span_of(8_510, 1_300_000), span_of(0, 52_000), span_of(1_460_000, 2_750_000)
    ('0.01 million to 1.30 million', 'nothing to 52,000', '1.46 million to 2.75 million')
    """
    least = f"{low / 1e6:.2f} million" if low < 1e6 <= high else money(low)
    return f"{least if low else 'nothing'} to {money(high)}"


def stake_name(inputs: Inputs) -> str:
    return f"A stake of {100 * inputs.stake:.4g}%"


def has_stake(inputs: Inputs) -> bool:
    return inputs.stake < 1 or bool(inputs.control_discount or inputs.marketability_discount)


def check_first(inputs: Inputs, finding: Finding) -> list[str]:
    return [*(doubt.text for doubt in inputs.firm.evidence.doubts), *cautions(inputs, finding)]


def scope(inputs: Inputs) -> str:
    today = inputs.valuation_date
    text = (
        f"{inputs.comparables.name}, {inputs.country}. Valued at {today.day} {today:%B %Y}, on accounts "
        f"up to {inputs.firm.years[-1]} and the market figures of {inputs.market_date}. {BASES[inputs.basis]}"
    )
    return f"{text} It is valued as if its shares traded." if inputs.listed else text


def headlines(inputs: Inputs, finding: Finding) -> dict[str, str]:
    figures = {"Cost of capital (WACC)": percent(finding.rates.wacc)}
    if value := finding.value.result:
        figures["The business"] = money(value.business, inputs.currency)
    if shares := finding.shares:
        figures["The shares"] = money(shares.equity, inputs.currency) if shares.equity else "Nil"
        if has_stake(inputs):
            figures[stake_name(inputs)] = (
                money(shares.stake, inputs.currency) if shares.stake else "Nil"
            )
    return figures


def summary(inputs: Inputs, finding: Finding) -> str:
    rates, value, span = finding.rates, finding.value.result, finding.range
    opening = (
        f"Those who finance this firm can ask for {percent(rates.wacc)} a year, after tax; its owners, "
        f"for {percent(rates.equity_cost)}."
    )
    if any(line.key == "owner" and not line.rate for line in finding.lines):
        opening += " An owner with no other wealth would ask no more than buyers of such firms do."
    if value is None or span is None:
        return f"{opening} No value can be given. {finding.value.reason}"
    return " ".join([opening, *_business(inputs, value, span), *_shares(inputs, span)])


def _business(inputs: Inputs, value: Value, span: Range) -> Iterator[str]:
    if not inputs.plan and inputs.normal_ebit <= 0:
        yield f"A normal year brings no operating profit: the margin is {percent(inputs.ebit_margin)}."
    if value.business:
        on = "On your plan, the" if inputs.plan else "The"
        if value.scenarios[1:]:
            on = f"With your {len(value.scenarios)} scenarios weighted by their chances, the"
        yield f"{on} business is worth about {money(value.business, inputs.currency)}."
        ends = span_of(span.low.business, span.high.business)
        if untested(inputs, value):
            yield f"The range is {ends}."
        else:
            yield f"A price is as likely as not to lie in the range of {ends}."
    elif inputs.plan:
        yield "The plan's cash flows are worth nothing."
    else:
        yield "Neither its cash flows nor a sale of its assets would bring anything."
    if value.is_broken_up:
        worth = f"only {money(value.cash_flows)}" if value.cash_flows else "nothing"
        less = ", less the cost of closing" if inputs.closing_cost else ""
        yield (
            f"It earns too little for the capital in it: its cash flows are worth {worth}. So the value "
            f"is what its net assets might fetch, {inputs.recovery:.0%} of their book value{less}."
        )
    elif value.break_up > value.business:
        yield f"Selling its net assets might bring more than the plan does: {money(value.break_up)}."
    elif value.after_default < 0.99 * value.going_concern:
        yield f"This allows for a chance of {inputs.default_probability:.0%} that it defaults and is closed."


def _shares(inputs: Inputs, span: Range) -> Iterator[str]:
    low, shares, high = span.low.shares, span.middle.shares, span.high.shares
    if not (low and shares and high):
        yield NO_DEBT
    elif shares.equity:
        worth = money(shares.equity, inputs.currency)
        text = f"With the cash, and after what is owed, the shares are worth about {worth}"
        ends = span_of(low.equity, high.equity)
        yield f"{text} (from {ends})." if high.equity > low.equity else f"{text}."
        if has_stake(inputs) and shares.stake == shares.pro_rata:
            yield f"{stake_name(inputs)} is worth its part of that, {money(shares.stake)}."
        elif has_stake(inputs):
            yield (
                f"{stake_name(inputs)} is worth {money(shares.pro_rata)} pro rata, and "
                f"{money(shares.stake)} after the discounts for a minority."
            )
    else:
        yield "That leaves nothing for the shares, beyond the hope of better times."
        if shares.bridge.shortfall:
            lacking = money(shares.bridge.shortfall, inputs.currency)
            yield f"A sale at this value would leave the creditors short by {lacking}."
        if high.equity:
            yield f"At the top of the range the shares would have {money(high.equity)}."


def plan(inputs: Inputs, wacc: float, value: Value) -> str:
    """What the plan assumes, and whether its growth pays."""
    if inputs.plan:
        unused = (note for note in inputs.plan.notes if note.startswith("Not used"))
        text = " ".join([f"The plan is yours, from {inputs.plan}.", *unused])
    else:
        text = (
            f"You gave no plan, so this is a plain one. The EBIT margin is {percent(inputs.ebit_margin)}, "
            f"and revenue grows by {percent(inputs.plan_growth)} a year"
        )
        step = f", with one step of {inputs.trend:+.1%} for its past trend"
        text += f"{step}." if round(inputs.trend, 3) else "."
    text += (
        f" After the last year it grows by {percent(inputs.growth)} for ever, and "
        f"{inputs.sales_to_capital:.2f} of new revenue needs 1 of new capital. Each flow is "
        "discounted from the middle of its year."
    )
    lasting = max(value.scenarios, key=lambda scenario: scenario.probability).operations
    if lasting.nopat[-1] <= 0:
        return text
    # New capital brings its first profit in the year in which it is spent.
    earned = lasting.nopat[-1] / lasting.revenue[-1] * inputs.sales_to_capital
    pays = earned / wacc * (1 + wacc) - 1
    if abs(pays) < 0.15:
        return f"{text} New capital earns about what it costs, so growth hardly changes the value."
    compared, effect = ("more", "adds") if pays > 0 else ("less", "destroys")
    return (
        f"{text} New capital earns {earned:.0%} after tax, {compared} than it costs, so growth "
        f"{effect} value."
    )


def record(inputs: Inputs, value: Value | None) -> str:
    """How wrong the value is likely to be."""
    own, every = record_of(inputs.anchor, inputs), pooled(inputs.anchor, inputs.listed)
    flat = pooled("flat", inputs.listed)
    size = "" if inputs.listed else f", whose median EBIT was {money(own.size, 'EUR')}"
    text = (
        f"The nearest test is on {own.cases:,} {own.firms}{size}. "
        f"There these rules typically missed by "
        f"{own.error:.0%}, and the value was typically {own.ratio:.2f} times the price (95% interval: "
        f"{own.ratio_low:.2f} to {own.ratio_high:.2f}). On all {every.cases:,} {every.firms} they missed by "
        f"{every.error:.0%}, and one multiple of EBITDA for every firm by {flat.error:.0%}. "
        "The range is as wide as was needed to hold half of the prices."
    )
    if cases := untested(inputs, value):
        text += f" No test was made of {' or of '.join(cases)}."
    return text


def untested(inputs: Inputs, value: Value | None) -> list[str]:
    """The ways in which this valuation differs from those that were tested against real prices."""
    cases = {
        "a plan such as yours": inputs.plan,
        "the value to an owner": inputs.basis == "owner",
        "firms that make no profit": inputs.normal_ebit <= 0,
        "a value from the sale of assets": value and value.is_broken_up and not inputs.listed,
        "countries outside Western Europe and the US": inputs.place.region not in ("europe", "us"),
    }
    return [name for name, applies in cases.items() if applies]


def provenance(firm: Statements) -> str:
    """Where the accounts came from, with every figure that a person typed in."""
    if not firm.files:
        return ""
    text = f"Read from {', '.join(path.name for path in firm.files)}"
    typed = firm.sources[firm.sources["where"] == TYPED]
    if len(typed):
        figures = (f"{LABELS[item]}, {label}" for item, label in zip(typed["item"], typed["label"]))
        text += f", except for what was typed by you: {'; '.join(figures)}"
    if sentences := how_sure(firm):
        text += f". How sure are the figures for {firm.years[-1]}? {' '.join(sentences)[:-1]}"
    return f"{text}. The report's workbook lists the row behind each figure."
