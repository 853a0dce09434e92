from functools import cache

import pytest

from tools.running import run


@pytest.fixture(scope="session")
def run_of():
    """Gives a notebook's run, which all tests share, with every control at its start."""
    once = cache(run)

    def run_of(path):
        for explorer in once(path).explorers:
            explorer.reset()
        return once(path)

    return run_of
