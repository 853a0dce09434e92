pytest_plugins = ["pytester", "tests.needs", "tests.tiers"]
