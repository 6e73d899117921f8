"""Batchwright on many processes or machines, through Dask. It needs the package's `cluster` extra.

Each call takes a `scheduler`: an address, a Dask client, or a Dask cluster. Without one it starts local `workers`.
Those import the main script again, so a script must keep its work under `if __name__ == "__main__":`.
"""

import importlib.util

if importlib.util.find_spec("distributed") is None:
    raise ModuleNotFoundError(
        "Clusters need Dask. In Batchwright's folder, run: pip install '.[cluster]'", name="distributed"
    )

from ._comparison import Comparison, Outcome
from ._front import pareto
from ._rounds import solve
from ._study import study

__all__ = ["Comparison", "Outcome", "pareto", "solve", "study"]
