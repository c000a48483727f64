"""Reading numbers out of a table, such as a data frame, a matrix or a list of rows."""

from typing import Any

import numpy as np

_KINDS_OF_ROW = list, tuple, np.ndarray


def by_values(given: Any) -> Any:
    """A table as an array, since a data frame would offer its labels or its columns.
    Anything else is left as it is."""
    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        # As None, a hidden entry is refused. np.asarray would uncover it.
        return np.array(given.tolist(), dtype=object)
    is_table = hasattr(given, "columns") or len(getattr(given, "shape", ())) > 1
    return np.asarray(given) if is_table else given


def one_row(name: str, given: Any, refusal: type[Exception] = TypeError) -> Any:
    """The values of a table's only row or column. Anything else is left as it is."""
    if isinstance(given, (list, tuple)):
        if not (given and isinstance(given[0], _KINDS_OF_ROW)):
            return given
        table = np.array(given, dtype=object)
    else:
        table = by_values(given)
    if not isinstance(table, np.ndarray) or table.ndim < 2:
        return table
    if table.ndim > 2 or not (1 in table.shape or table.shape == (0, 0)):
        size = " by ".join(map(str, table.shape))
        raise refusal(
            f"{name} must be a single row or column, not a {size} "
            f"{type(given).__name__}"
        )
    return table.ravel()
