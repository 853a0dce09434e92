"""IRR against pyxirr, and beta regression against statsmodels. Each returns milliseconds: ours, theirs."""

import timeit
from collections.abc import Callable

import numpy as np
import pyxirr
from statsmodels.othermod.betareg import BetaModel

from coclib import equity, valuation


def _best(call: Callable[[], object], repeat: int) -> float:
    return min(timeit.repeat(call, number=1, repeat=repeat)) * 1000


def irr() -> tuple[float, float]:
    random = np.random.default_rng(0)
    flows = np.c_[-random.uniform(400, 1200, 100_000), random.uniform(50, 250, (100_000, 10))]
    rows = flows.tolist()  # the form that pyxirr takes fastest
    np.testing.assert_allclose(
        valuation.irr(flows), np.array([pyxirr.irr(row) for row in rows], float), atol=1e-8
    )
    return _best(lambda: valuation.irr(flows), 7), _best(
        lambda: [pyxirr.irr(row) for row in rows], 7
    )


def beta_regression() -> tuple[float, float]:
    reports = equity.simulate_reports(43)
    y, x = reports["tla_cost"], reports[["year", "services", "size_premium", "systematic_cost"]]
    x = (x - x.mean()) / x.std()  # statsmodels needs the help
    with_constant = np.c_[np.ones(43), x]

    def theirs() -> list[float]:
        return BetaModel(y.to_numpy(), with_constant).fit(method="newton", disp=False).params[:-1]

    np.testing.assert_allclose(equity.beta_regression(y, x).params, theirs(), atol=1e-6)
    return _best(lambda: equity.beta_regression(y, x), 50), _best(theirs, 50)
