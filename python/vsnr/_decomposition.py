"""What `decompose` returns."""
from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any

from ._arrays import Array
from ._figures import PlaneFigures
from ._findings import Finding
from ._request import Request, by_channel
from ._stack import Outcome


@dataclasses.dataclass(frozen=True, eq=False)
class Decomposition:
    """An image split into what is kept and what is removed.

    Attributes
    ----------
    image
        The cleaned image.
    noise
        The input minus the cleaned image, before rounding. It is 0 at pixels that were left out.
    components
        One array for each filter. They sum to the noise.
    filters
        The filters, with their weights. With `channel_axis`, one list for each channel.
    iterations
        The most that a plane, slab or volume took.
    converged
        Whether all of them met the tolerance.
    convergence
        The estimated relative error of the noise after each iteration, where the most were needed.
    alphas
        Each filter's α there, strength included.
    looks_multiplicative
        Whether detection ran and found stripes that scale with the image's brightness.
    message
        The texts of the findings; often empty.
    findings
        What `denoise` would have warned of, each with a code and often a remedy.
    planes
        The figures of each plane: how much was removed, and the stripes before and after. Channel follows channel.
    """

    image: Array = dataclasses.field(repr=False)
    noise: Array = dataclasses.field(repr=False)
    components: list[Array] = dataclasses.field(repr=False)
    filters: list[Any]
    iterations: int = 0
    converged: bool = True
    convergence: tuple[float, ...] = dataclasses.field(default=(), repr=False)
    alphas: tuple[float, ...] = dataclasses.field(default=(), repr=False)
    looks_multiplicative: bool = False
    message: str = ""
    findings: list[Finding] = dataclasses.field(default_factory=list, repr=False)
    planes: list[PlaneFigures] = dataclasses.field(default_factory=list, repr=False)


def filters_of(request: Request, outcomes: Sequence[Outcome]) -> list[Any]:
    lists: list[Any] = [list(outcome.settings.filters or ()) for outcome in outcomes]
    return list(lists[0]) if request.axis is None else lists


def facts_of(request: Request, outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """The attributes of a `Decomposition` that are no arrays, from each channel's outcome."""
    whole = Outcome.merge(outcomes)
    names = ("iterations", "converged", "convergence", "alphas", "looks_multiplicative")
    return {**{name: getattr(whole, name) for name in names}, "filters": filters_of(request, outcomes),
            "message": by_channel(outcome.message for outcome in outcomes), "findings": request.findings(outcomes),
            "planes": request.planes(outcomes)}
