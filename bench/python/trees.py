"""Trees that each side builds for itself, so that a first write follows no read; see node/shapes.ts."""

import numpy as np


def arrays(count):
    return {"arrays": {f"array{index}": (index + np.arange(8)) / 7 for index in range(count)}}


def rows(count):
    def row(index):
        return dict(id=index, name=f"source_{index}", ra=(index + 0.5) / 23, dec=(index + 0.5) / -97, valid=index % 3 > 0)

    return {"rows": [row(index) for index in range(count)]}
