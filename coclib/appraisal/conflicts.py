"""Assumptions that cannot all hold at once. Each is refused, so that none is ignored in silence."""

import math

from coclib._checks import InputError
from coclib.appraisal.inputs import KEYS, Inputs


def replaced(inputs: Inputs) -> dict[str, str]:
    """Each assumption that has no effect here, and the given one that takes its place."""
    return {
        name: other
        for name, key in KEYS.items()
        for other in reversed(key.replaced_by)
        if other in inputs.given
    }


def refuse_conflicts(inputs: Inputs) -> None:
    for name, other in replaced(inputs).items():
        if not is_default(inputs, name) and not is_default(inputs, other):
            raise InputError(
                f"{name} would have no effect, since {other} takes its place. Allow for it in "
                f"{other} and leave {name} out; or leave {other} out."
            )
    if inputs.currency == "EUR" and inputs.euro_rate != 1:
        raise InputError(
            f"euro_rate={inputs.euro_rate:g}, but the accounts are in euro. Set currency too."
        )
    if inputs.listed and inputs.peers and len(inputs.peers.deals):
        raise InputError(
            f"{inputs.peers} holds sales of private firms, which say nothing of a listed firm's "
            "price. Take them out, or leave listed out."
        )
    if (
        "accounts_date" in inputs.given
        and abs(inputs.accounts_date.year - inputs.firm.years[-1]) > 1
    ):
        raise InputError(
            f"accounts_date={inputs.accounts_date}, but the accounts end in {inputs.firm.years[-1]}."
        )


def is_default(inputs: Inputs, name: str) -> bool:
    """Whether it has the value that it would have had anyway."""
    if name not in inputs.given:
        return True
    value, (default, _) = inputs.given[name], KEYS[name].default(inputs)
    if isinstance(value, float) and isinstance(default, float):
        return math.isclose(value, default, rel_tol=1e-9, abs_tol=1e-12)
    return bool(value == default)
