"""Which tests are slow, and how the two workers share them.

`pytest -m "not slow"` is the quick tier. A test is slow if it runs a notebook or another program, or
belongs to the web book. Any other test that takes many seconds is marked by hand.
"""

import pytest

SLOW_FIXTURES = {"run_of", "chromium", "soffice", "git"}
LONGEST = ["tests/book", "tests/test_slides.py", "notebooks"]  # groups, which start first


def fixtures_of(item):
    return set(getattr(item, "fixturenames", []))


def group_of(item):
    """One worker runs a whole group, so what its tests share is made once."""
    file = item.nodeid.partition("::")[0]
    if "run_of" in fixtures_of(item):
        return "notebooks"
    return "tests/book" if file.startswith("tests/book/") else file


def is_slow(item):
    return (
        item.path.suffix == ".ipynb"
        or item.nodeid.startswith("tests/book/")
        or bool(SLOW_FIXTURES & fixtures_of(item))
        or item.get_closest_marker("slow") is not None
    )


@pytest.hookimpl(tryfirst=True)  # before -m and xdist read the marks
def pytest_collection_modifyitems(items):
    groups = {}
    for item in items:
        groups.setdefault(group_of(item), []).append(item)
        item.add_marker(pytest.mark.xdist_group(group_of(item)))
        if is_slow(item):
            item.add_marker(pytest.mark.slow)

    def turn(group):
        """Short groups come last, so that neither worker ends long after the other."""
        place = LONGEST.index(group) if group in LONGEST else len(LONGEST)
        return place, group.endswith(".ipynb"), not any(map(is_slow, groups[group]))

    items[:] = [item for group in sorted(groups, key=turn) for item in groups[group]]
