from typing import Any

import pytest


@pytest.fixture
def line() -> dict[str, Any]:
    """With resin first it takes 4 + 1.5 + 3 = 8.5 h. With wax first, the best, it takes 1 + 4 + 1.5 = 6.5 h."""
    return {
        "format": 1,
        "name": "line",
        "units": ["Reactor", "Filter"],
        "products": {
            "resin": {"batches": 1, "recipe": [{"units": {"Reactor": 4}}, {"units": {"Filter": 1.5}}]},
            "wax": {"batches": 1, "recipe": [{"units": {"Reactor": 1}}, {"units": {"Filter": 3}}]},
        },
    }
