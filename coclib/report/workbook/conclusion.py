"""The conclusion as formulas, step for step as `coclib.appraisal` has it, with its results."""

from coclib._files.sheet_writer import AMOUNT, NUMBER, RATE, Sheet
from coclib.appraisal import methods
from coclib.appraisal.appraise import Appraisal
from coclib.appraisal.finding import Range
from coclib.appraisal.inputs import ANCHORS, Inputs
from coclib.appraisal.value import CLAIMS, SPARE, Shares, Value
from coclib.report.workbook.lookups import by_size


def write(sheet: Sheet, appraisal: Appraisal) -> None:
    _unlevered_cost(sheet, appraisal)
    _with_debt(sheet, appraisal)
    value, span = appraisal.finding.value.result, appraisal.finding.range
    if not (value and span):
        sheet.heading("No value")
        sheet.paragraph(f"{appraisal.finding.value.reason} For a value, make the report again.")
        return
    _business(sheet, appraisal.inputs, value)
    _range(sheet, appraisal.inputs, span)
    if span.middle.shares:
        _shares(sheet, value, span.middle.shares)
        _range_of_shares(sheet, span)


def _unlevered_cost(sheet: Sheet, appraisal: Appraisal) -> None:
    """A line that is nil today is written too, since a blue cell may change it."""
    inputs = appraisal.inputs
    rates = {line.key: line.rate for line in appraisal.finding.lines}
    if inputs.basis == "owner":
        own_risk = (
            f"MAX((asset_volatility/market_volatility)^2-{inputs.comparables.shrunk_beta!r}^2,0)"
        )
        beta = f"SQRT(unlevered_beta^2+{own_risk})"
        sheet.line("The owner's total beta", beta, methods.owner_beta(inputs), NUMBER, "owner_beta")
    sheet.heading("The rate")
    first = sheet.row + 1

    def line(key: str, label: str, formula: str) -> None:
        sheet.line(label, formula, rates.get(key, 0), RATE)

    if inputs.anchor == "standard":
        mature = f"MIN(market_premium,{inputs.market.mature_premium!r})"
        line("risk_free", "Risk-free rate", "risk_free")
        line("market", "Risk of the business", f"unlevered_beta*{mature}")
        line("country", "Risk of the country", f"unlevered_beta*(market_premium-{mature})")
    else:
        line("chosen", ANCHORS[inputs.anchor], f"rate_{inputs.anchor}")
    line("size", "Being private, at this size", "size_premium")
    if "owner" in rates:
        beyond = f"MAX(risk_free+owner_beta*market_premium-SUM(B{first}:B{sheet.row}),0)"
        line("owner", "Owning nothing else", beyond)
    if "specific" in rates:
        line("specific", "Risks of this firm", "specific_premium")
    total = f"SUM(B{first}:B{sheet.row})"
    sheet.line(
        "Rate with no debt", total, appraisal.finding.rates.unlevered_cost, RATE, "unlevered_cost"
    )


def _with_debt(sheet: Sheet, appraisal: Appraisal) -> None:
    rates = appraisal.finding.rates
    sheet.line(
        "Cost of debt", "MIN(debt_cost,unlevered_cost)", rates.debt_cost, RATE, "expected_return"
    )
    sheet.line("Share of debt", "debt_weight", rates.debt_weight, RATE, "weight")
    owners = "unlevered_cost+(unlevered_cost-expected_return)*(1-tax)*weight/(1-weight)"
    owners = f"IF({owners}<=1,{owners},NA())"
    sheet.line("Cost of equity", owners, rates.equity_cost, RATE, "equity_cost")
    wacc = "(1-weight)*equity_cost+weight*expected_return*(1-tax)"
    sheet.line("Cost of capital (WACC)", wacc, rates.wacc, RATE, "wacc")


def _weighted(name: str, value: Value) -> str:
    """By the scenarios' probabilities, which must add up to the whole."""
    numbers = range(1, len(value.scenarios) + 1)
    whole = "+".join(f"chance_{n}" for n in numbers)
    weighted = "+".join(f"chance_{n}*{name}_{n}" for n in numbers)
    return f"IF(ABS({whole}-1)<=0.0101,({weighted})/({whole}),NA())"


def _business(sheet: Sheet, inputs: Inputs, value: Value) -> None:
    multiple = value.multiple
    sheet.heading("The business")
    sheet.line(
        "By its cash flows", _weighted("value", value), value.cash_flows, AMOUNT, "by_cash_flows"
    )
    usual = by_size("earnings*euros", "log_ebitdas", "private_multiples")
    used = f"IF(ISNUMBER(multiple),multiple,{multiple.listed if inputs.listed else usual})"
    sheet.line(
        "Multiple of EBITDA: yours, or the comparables'",
        used,
        multiple.allowed,
        NUMBER,
        "multiple_used",
    )
    sheet.line(
        "By that multiple", "MAX(earnings,0)*multiple_used", multiple.value, AMOUNT, "by_multiple"
    )
    going = "(1-multiple_weight)*by_cash_flows+multiple_weight*by_multiple"
    sheet.line("As a going concern", going, value.going_concern, AMOUNT, "going_concern")
    closed = "MAX(recovery*net_assets-closing_cost,0)"
    sheet.line("If it is closed", closed, value.break_up, AMOUNT, "break_up")
    after = "(1-default_probability)*going_concern+default_probability*MIN(break_up,going_concern)"
    sheet.line("After the risk of default", after, value.after_default, AMOUNT, "after_default")
    business = "after_default" if inputs.plan else "MAX(after_default,break_up)"
    sheet.line("The business", business, value.business, AMOUNT, "business")


def _range(sheet: Sheet, inputs: Inputs, span: Range) -> None:
    factor = by_size(
        "dollars" if inputs.listed else "normal_ebit*euros", "log_sizes", "range_factors"
    )
    sheet.line("Width of the range", factor, span.factor, NUMBER, "range_factor")
    sheet.line("Low", "business/range_factor", span.low.business, AMOUNT, "business_low")
    sheet.line("High", "business*range_factor", span.high.business, AMOUNT, "business_high")


def _shares(sheet: Sheet, value: Value, shares: Shares) -> None:
    sheet.heading("The shares")
    sheet.line(
        "Tax saved by past losses",
        _weighted("saving", value),
        value.tax_saving,
        AMOUNT,
        "tax_saving",
    )
    sheet.line(
        "With what is spare, less what is owed",
        _bridged("business"),
        shares.bridge.equity,
        AMOUNT,
        "before_discount",
    )
    sheet.line("The shares", _discounted("before_discount"), shares.equity, AMOUNT, "shares")
    sheet.line("The stake, pro rata", "shares*stake", shares.pro_rata, AMOUNT, "stake_pro_rata")
    stake = "stake_pro_rata*(1-control_discount)*(1-marketability_discount)"
    sheet.line("The stake, after its discounts", stake, shares.stake, AMOUNT, "stake_value")


def _range_of_shares(sheet: Sheet, span: Range) -> None:
    for end, level in {"low": span.low, "high": span.high}.items():
        assert level.shares
        formula = _discounted(_bridged(f"business_{end}"))
        label = f"The shares, at the {end} end of the range"
        sheet.line(label, formula, level.shares.equity, AMOUNT, f"shares_{end}")


def _bridged(business: str) -> str:
    return f"MAX({business}+tax_saving+{'+'.join(SPARE)}-{'-'.join(CLAIMS)},0)"


def _discounted(shares: str) -> str:
    """The shares after the discount for illiquidity, which cash and spare assets do not bear."""
    return f"{shares}-illiquidity_discount*MAX({shares}-MAX({'+'.join(SPARE)},0),0)"
