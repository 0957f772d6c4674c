"""The library's operations on one stack of planes, or one volume, of one channel."""
from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from typing import Any, Callable, NamedTuple

import numpy as np

from ._arrays import Array, deliver, describe, readable, writable
from ._denoiser import Progress, run
from ._figures import PlaneFigures, read_planes
from ._filters import Gabor
from ._findings import Note, Spelling, as_keywords, distinct
from ._handles import Report
from ._library import Image
from ._marks import describe_mask
from ._settings import Settings


@dataclasses.dataclass(frozen=True)
class Outcome:
    """How a call went. The settings have every filter spelled out and weighted."""

    settings: Settings
    iterations: int = 0
    converged: bool = True
    looks_multiplicative: bool = False
    notes: tuple[Note, ...] = ()
    convergence: tuple[float, ...] = ()
    alphas: tuple[float, ...] = ()
    planes: tuple[PlaneFigures, ...] = ()
    #: The library's own texts of one call, for a review's journal.
    record: str = ""
    picture: str = ""

    @classmethod
    def read(cls, report: Report, asked: Settings) -> Outcome:
        return cls(Settings.read(report.options()), int(report.number("iterations")), bool(report.number("converged")),
                   bool(report.number("looks_multiplicative")),
                   tuple(Note.read(item, asked) for item in report.items("findings")),
                   tuple(report.series("convergence")), tuple(report.series("alphas")), read_planes(report),
                   report.text("record"), report.text("picture"))

    @classmethod
    def merge(cls, outcomes: Sequence[Outcome]) -> Outcome:
        """The outcome of the part that took the most iterations, with the doubts and messages of all."""
        return dataclasses.replace(
            max(reversed(outcomes), key=lambda outcome: outcome.iterations),
            converged=all(outcome.converged for outcome in outcomes),
            looks_multiplicative=any(outcome.looks_multiplicative for outcome in outcomes),
            notes=distinct(note for outcome in outcomes for note in outcome.notes),
            planes=tuple(plane for outcome in outcomes for plane in outcome.planes))

    @property
    def to_solve(self) -> Settings:
        """The settings for the planes. Where detection has said why there is no filter, they need not be asked."""
        return self.settings.replace(strength=0) if self.notes and not self.settings.filters else self.settings

    @property
    def message(self) -> str:
        return " ".join(note.finding.text for note in self.notes)

    def advice(self, spell: Spelling = as_keywords) -> str:
        """The message, with each remedy as the host's user would type it."""
        return " ".join(note.advice(spell) for note in self.notes)


class Slab(NamedTuple):
    """Planes [start, stop) of a volume or stack are solved together, for the sake of [keep_start, keep_stop)."""

    start: int
    stop: int
    keep_start: int
    keep_stop: int

    @property
    def kept(self) -> slice:
        """The planes to keep, counted within the slab."""
        return slice(self.keep_start - self.start, self.keep_stop - self.start)


class Place(NamedTuple):
    """Where some planes lie in their stack, and which of them are to be cleaned."""

    depth: int
    start: int
    keep_start: int
    keep_stop: int

    @classmethod
    def of(cls, slab: Slab, depth: int) -> Place:
        return cls(depth, slab.start, slab.keep_start, slab.keep_stop)


WHOLE = Place(0, 0, 0, 0)


class Surveyed(NamedTuple):
    """A stack that need not be in memory: the `survey` of all its planes, and a way to read some with their mask."""

    rows: Array
    read: Callable[[Sequence[int]], tuple[Array, Array | None]]


def _inputs(image: Array, mask: Array | None) -> tuple[Image, Image | None]:
    return describe(readable(image)), None if mask is None else describe_mask(mask)


def describe_outputs(result: Array, noise: Array | None, components: Sequence[Array]) -> tuple[Any, ...]:
    """The output arguments of vsnr_decompose and vsnr_small_alpha."""
    images = [describe(component) for component in components]
    packed: Any = (Image * len(images))(*images)
    packed.owners = images
    return describe(result), None if noise is None else describe(noise), packed if images else None, len(images)


def solve(settings: Settings, image: Array, mask: Array | None, result: Array, noise: Array | None = None,
          components: Sequence[Array] = (), progress: Progress = None, figures: bool = False,
          place: Place = WHOLE) -> Outcome:
    """Fills the outputs, which have the image's shape. The mask, of Booleans or marks, has it too."""
    report = Report()
    run(settings, image.size, progress, "decompose", *_inputs(image, mask),
        *describe_outputs(result, noise, components), report.address, figures=figures, place=place)
    return Outcome.read(report, settings)


def clean(settings: Settings, image: Array, mask: Array | None, dtype: np.dtype[Any],
          place: Place = WHOLE) -> tuple[Array, Outcome]:
    """The cleaned image, as a new array."""
    result = writable(image.shape, dtype)
    outcome = solve(settings, image, mask, result, place=place)
    return deliver(result, dtype), outcome


def detect(settings: Settings, image: Array, mask: Array | None, progress: Progress = None) -> Outcome:
    """Finds the filters and weights that the settings lack."""
    report = Report()
    run(settings, image.size, progress, "detect", *_inputs(image, mask), report.address)
    return Outcome.read(report, settings)


def survey(settings: Settings, image: Array, mask: Array | None, progress: Progress = None) -> Array:
    """The library's cheap look at each plane, as a row of numbers for each."""
    report = Report()
    run(settings, 0, progress, "survey", *_inputs(image, mask), report.address)
    return np.reshape(report.series("survey"), (math.prod(image.shape[:-2]), -1))


def _judge(function: str, settings: Settings, stack: Surveyed, progress: Progress) -> Report:
    numbers, chosen, report = np.ascontiguousarray(stack.rows, np.float64), Report(), Report()
    run(settings, 0, None, "sample_stack", numbers.ctypes.data, numbers.size, chosen.address)
    image, mask = stack.read([int(plane) for plane in chosen.series("planes")])
    run(settings, image.size, progress, function, numbers.ctypes.data, numbers.size, *_inputs(image, mask),
        report.address)
    return report


def detect_surveyed(settings: Settings, stack: Surveyed, progress: Progress = None) -> Outcome:
    """What `detect` finds in the whole stack."""
    return Outcome.read(_judge("detect_stack", settings, stack, progress), settings)


def suggest(settings: Settings, stack: Surveyed, progress: Progress = None) -> list[tuple[str, Settings]]:
    """Ways to clean the stack, best first, each with its sentence."""
    report = _judge("suggest_stack", settings, stack, progress)
    return [(item.text("text"), Settings.read(item.options())) for item in report.items("suggestions")]


def judged_volume(shape: Sequence[int]) -> tuple[int, ...]:
    """The index of the volume that detection reads in an array of volumes of this shape: the middle one."""
    return tuple(size // 2 for size in shape)


def measure(settings: Settings, image: Array, mask: Array | None) -> Array:
    """Two numbers for each plane, from which `plan_slabs` makes one weight for the whole volume."""
    sums = np.empty((math.prod(image.shape[:-2]), 2))
    run(settings, 0, None, "measure", *_inputs(image, mask), sums.ctypes.data)
    return sums


def plan_slabs(settings: Settings, shape: Sequence[int], sums: Array | None = None) -> tuple[Settings, list[Slab]]:
    """The settings for each slab of a (z, y, x) volume, and the slabs, which do not depend on the sums."""
    depth, height, width = shape
    packed = np.ones((depth, 2)) if sums is None else np.ascontiguousarray(sums, np.float64).reshape(depth, 2)
    report = Report()
    run(settings, math.prod(shape), None, "plan_slabs", width, height, depth, packed.ctypes.data, report.address)
    bounds = [map(int, report.series(name)) for name in Slab._fields]
    return Settings.read(report.options()), [Slab(*slab) for slab in zip(*bounds)]


def plan_runs(settings: Settings, shape: Sequence[int]) -> list[Slab]:
    """The runs in which a (plane, y, x) stack is solved if its filters join planes.

    Unless `memory_limit` decides them, they are known before detection, but for the planes beside them.
    """
    if not settings.resolved:
        settings = settings.replace(filters=(Gabor(level=1, shared=True),))
    return plan_slabs(settings, shape)[1]
