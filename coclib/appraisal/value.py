"""From one WACC to the value of the business, and on to that of the shares and of a stake."""

from dataclasses import dataclass

from coclib import equity, valuation
from coclib._checks import InputError
from coclib.accounts import net_operating_assets
from coclib.appraisal import plans
from coclib.appraisal.inputs import Inputs
from coclib.appraisal.plans import Scenario
from coclib.valuation.shares import Bridge

# The lines of the bridge that are assumptions of the same name.
SPARE = ("cash", "investments", "surplus_assets")
CLAIMS = ("debt", "leases", "pensions", "provisions", "minority_interests")


@dataclass(frozen=True)
class Multiple:
    of: str
    earnings: float  # in a normal year
    listed: float  # that of the listed comparables
    private: float  # that of private firms of this size
    allowed: float  # the one that applies: the user's, or else one of those two
    value: float


@dataclass(frozen=True)
class Value:
    scenarios: tuple[Scenario, ...]
    by_scenario: tuple[float, ...]
    cash_flows: float  # weighted by the scenarios' probabilities
    multiple: Multiple
    going_concern: float
    break_up: float
    after_default: float
    business: float
    tax_saving: float

    @property
    def is_broken_up(self) -> bool:
        return self.business > self.after_default


@dataclass(frozen=True)
class Shares:
    bridge: Bridge
    equity: float  # after any discount for illiquidity that the user gave
    pro_rata: float
    stake: float


def value_at(inputs: Inputs, wacc: float) -> Value:
    scenarios = plans.scenarios(inputs)
    if wacc <= inputs.growth:
        raise InputError(
            f"Growth for ever ({inputs.growth:.1%}) is not below the WACC ({wacc:.1%}), so the "
            "cash flows have no finite value. Lower the growth."
        )
    elapsed = plans.elapsed(inputs)
    by_scenario = tuple(
        valuation.discounted_cash_flow(
            scenario.operations.free_cash_flow,
            rate=wacc,
            growth=inputs.growth,
            elapsed=elapsed,
            can_close=True,
        )
        for scenario in scenarios
    )
    cash_flows = sum(s.probability * value for s, value in zip(scenarios, by_scenario))

    multiple = multiples(inputs)
    going_concern = cash_flows + inputs.multiple_weight * (multiple.value - cash_flows)
    break_up = valuation.closing_value(
        net_operating_assets(inputs.firm),
        recovery=inputs.recovery,
        closing_cost=inputs.closing_cost,
    )
    after_default = valuation.value_in_distress(
        going_concern,
        default_probability=inputs.default_probability,
        forced_sale=min(break_up, going_concern),
    )
    # Owners who have made a plan mean to follow it. Others would close, if that paid better.
    business = after_default if inputs.plan else max(after_default, break_up)
    return Value(
        scenarios=scenarios,
        by_scenario=by_scenario,
        cash_flows=cash_flows,
        multiple=multiple,
        going_concern=going_concern,
        break_up=break_up,
        after_default=after_default,
        business=business,
        tax_saving=sum(s.probability * tax_saving(inputs, s, wacc) for s in scenarios),
    )


def tax_saving(inputs: Inputs, scenario: Scenario, wacc: float) -> float:
    if not inputs.tax_losses:
        return 0.0
    return valuation.tax_loss_value(
        inputs.tax_losses,
        scenario.operations.ebit,
        tax=inputs.tax,
        rate=wacc,
        growth=inputs.growth,
        elapsed=plans.elapsed(inputs),
    )


def multiples(inputs: Inputs) -> Multiple:
    ebitda, listed, private = inputs.normal_ebitda, inputs.listed_multiple, inputs.private_multiple
    allowed = inputs.multiple or (listed if inputs.listed else private)
    value = valuation.value_by_multiple(ebitda, allowed) if ebitda > 0 else 0.0
    return Multiple("EBITDA", ebitda, listed, private, allowed, value)


def shares(inputs: Inputs, business: float, tax_saving: float) -> Shares | None:
    """From the value of the business to that of the shares and the stake; None if debt is unknown."""
    if inputs.debt is None:
        return None
    lines = {name: getattr(inputs, name) for name in (*SPARE, *CLAIMS)}
    bridge = valuation.equity_bridge(business, tax_saving=tax_saving, **lines)
    # What is spare can be paid out, so it is not hard to sell.
    liquid = min(max(sum(lines[name] for name in SPARE), 0), bridge.equity)
    tied_up = equity.after_liquidity_discount(bridge.equity - liquid, inputs.illiquidity_discount)
    whole = liquid + tied_up
    stake = valuation.stake_value(
        whole,
        stake=inputs.stake,
        control_discount=inputs.control_discount,
        marketability_discount=inputs.marketability_discount,
    )
    return Shares(bridge, whole, valuation.stake_value(whole, stake=inputs.stake), stake)
