from tests.scenarios.saving import read  # noqa: F401
