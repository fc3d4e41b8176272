"""What robustness costs on clean data."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _present
from ._engine import Floats, run

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False)
class Efficiencies(_present.Result):
    """For each alpha, the variance of maximum likelihood's rho over that of the robust rho, where the model holds."""

    alpha: Floats
    efficiency: Floats

    def to_frame(self) -> pandas.DataFrame:
        """A row for each alpha."""
        return _present.frame(vars(self))

    def __repr__(self) -> str:
        return _present.lines(*_present.table_text(vars(self), most_rows=25))


def efficiency(
    rho: float = 0.5, thresholds: ArrayLike = (-1.5, -0.5, 0.5, 1.5),
    alpha: ArrayLike | None = None, *, target: ArrayLike | None = None,
) -> Efficiencies:
    """What each alpha costs on clean data with this rho and these thresholds; or the alpha for each `target`."""
    return Efficiencies(**run("efficiency", dict(locals())))
