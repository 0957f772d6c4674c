"""Carries out a request on a Dask array, as a graph of whole planes, runs of planes, volumes or slabs."""
from __future__ import annotations

import functools
import math
import os
import pickle
from collections.abc import Sequence
from typing import Any

import dask
import dask.array as da
import numpy as np
from dask.base import tokenize
from dask.core import flatten
from dask.highlevelgraph import HighLevelGraph

from . import _parts, _stack
from ._arrays import Array, distinct_planes
from ._description import most_reach
from ._request import Channel, Request, mask_like, tell
from ._settings import Settings
from ._stack import Outcome, Place, Slab

# Large enough to hide the scheduler's cost, and small enough that a few hundred planes keep many workers busy.
_PIXELS_IN_A_TASK = 1 << 22
# While detection runs as a task, idle workers read the chunks that wait for it. A larger stack is judged at once.
_BYTES_THAT_MAY_WAIT = 1 << 30


def solve(request: Request, dtype: np.dtype[Any], found: Sequence[Outcome] = ()) -> Any:
    """The lazy result, chunked as the input is. Detection is one task, which those of the planes wait for.

    With a `dtype` of `_parts`, it holds other parts of a decomposition. Each channel's detection may be `found`.
    """
    if request.progress is not None:
        raise ValueError("progress cannot follow a lazy result; use Dask's own progress bar when you compute it")
    channels = [own._replace(settings=outcome.to_solve) for own, outcome in zip(request.channels, found)]
    cleaned = [_denoise_channel(_lazy(channel), dtype) for channel in channels or request.channels]
    return request.join(cleaned).rechunk(request.image.chunks)


def detect(request: Request) -> list[Outcome]:
    """Each channel's outcome, computed now."""
    return list(dask.compute(*(_detection(_lazy(channel)) for channel in request.channels)))


def _lazy(channel: Channel) -> Channel:
    if not isinstance(channel.mask, np.ndarray):
        return channel
    # A broadcast mask is sent to the workers once, not once a plane.
    distinct = distinct_planes(channel.mask)
    whole_planes = da.from_array(distinct, chunks=(1,) * (distinct.ndim - 2) + distinct.shape[-2:])
    return channel._replace(mask=da.broadcast_to(whole_planes, channel.mask.shape))


def _part(array: Any, index: Any) -> Any:
    return None if array is None else array[index]


def _literal(settings: Settings) -> Any:
    """The settings as one node of the graph, which Dask neither searches nor takes apart."""
    return dask.delayed(pickle.loads, pure=True)(pickle.dumps(settings))


def surveyed(channel: Channel) -> _stack.Surveyed:
    """Computes the survey now, chunk by chunk."""
    settings, image, mask = _lazy(channel).judged()

    def read(planes: Sequence[int]) -> tuple[Array, Array | None]:
        places = [tuple(map(int, np.unravel_index(plane, image.shape[:-2]))) for plane in planes]
        pixels, valid = dask.compute(*(None if array is None else da.stack([array[place] for place in places])
                                       for array in (image, mask)))
        return np.asarray(pixels), valid

    chunks, axes = _whole_chunks(image, 2, _PIXELS_IN_A_TASK), tuple(range(image.ndim))
    rows = da.blockwise(_survey, axes[:-2], _literal(settings.replace(threads=1)), None, image.rechunk(chunks), axes,
                        None if mask is None else mask.rechunk(chunks), None if mask is None else axes,
                        concatenate=True, meta=np.empty((0,) * (image.ndim - 2), object))
    return _stack.Surveyed(np.stack(np.ravel(rows.compute()).tolist()), read)


class _Judge:
    """Detection in one channel, as one task with computations of its own.

    Which planes it reads in full depends on its survey of all of them. If it took them from the graph around it,
    Dask would hold every chunk from the survey until that chunk is cleaned.
    """

    def __init__(self, channel: Channel) -> None:
        self.channel = channel

    def __call__(self) -> Outcome:
        settings, image, mask = self.channel
        if settings.resolved:
            return Outcome(settings)
        if image.ndim == 2:
            pixels, valid = dask.compute(image, mask)
            return _stack.detect(settings, np.asarray(pixels), valid)
        return _stack.detect_surveyed(settings, surveyed(self.channel))


def _detection(channel: Channel) -> Any:
    name = f"vsnr-detect-{tokenize(pickle.dumps(channel.settings), channel.image, channel.mask)}"
    return dask.delayed(_Judge(channel), name=f"{name}-judge")(dask_key_name=name)


def _denoise_channel(channel: Channel, dtype: np.dtype[Any]) -> Any:
    settings, image, mask = channel
    in_slabs = settings.volume and image.ndim > 2 and (settings.memory_limit or settings.slab_depth)
    is_stack = not settings.volume and math.prod(image.shape[:-2]) > 1
    # Where the filters decide the cut, and so the shape of the graph, they cannot wait.
    decide_cut = in_slabs or (is_stack and settings.memory_limit and not settings.slab_depth)
    if not settings.resolved and (decide_cut or image.nbytes > _BYTES_THAT_MAY_WAIT):
        settings = _announce(_detection(channel).compute(), dtype)
    if in_slabs:
        return _denoise_in_slabs(settings, image, mask, dtype)
    if settings.resolved:
        found = _literal(settings)
    else:
        found = dask.delayed(_announce, pure=True)(_detection(channel), dtype)
    whole_axes = min(3 if settings.volume else 2, image.ndim)
    chunks = _whole_chunks(image, whole_axes, 1 if settings.volume else _PIXELS_IN_A_TASK)
    image, mask = image.rechunk(chunks), None if mask is None else mask.rechunk(chunks)
    if is_stack and (settings.joins_planes or not settings.resolved):
        return _denoise_in_runs(found, image, mask, dtype, settings)
    threads, axes = _threads(settings, image.npartitions), tuple(range(image.ndim))
    if not is_stack:
        return _map(found, image, mask, dtype, threads)
    count = math.prod(image.shape[:-2])
    numbers = da.from_array(np.arange(count).reshape(image.shape[:-2]), chunks[:-2])
    return da.blockwise(_denoise_planes, axes, numbers, axes[:-2], count, None, threads, None, dtype, None,
                        found, None, image, axes, mask, None if mask is None else axes,
                        meta=image._meta.astype(dtype), token="vsnr-denoise")


def _whole_chunks(image: Any, whole_axes: int, pixels: int) -> tuple[tuple[int, ...], ...]:
    """Chunks that span the last axes, and split the image's own along the others until they hold about `pixels`."""
    chunks: list[tuple[int, ...]] = [(size,) for size in image.shape[-whole_axes:]]
    room = pixels // math.prod(image.shape[-whole_axes:])
    for sizes in reversed(image.chunks[:-whole_axes]):
        step = max(1, min(room, max(sizes)))
        chunks.insert(0, tuple(min(step, size - start) for size in sizes for start in range(0, size, step)))
        room //= step
    return tuple(chunks)


def _denoise_in_slabs(settings: Settings, image: Any, mask: Any, dtype: np.dtype[Any]) -> Any:
    if image.ndim > 3:
        return da.stack([_denoise_in_slabs(settings, image[index], _part(mask, index), dtype)
                         for index in range(len(image))])
    _, slabs = _stack.plan_slabs(settings, image.shape)
    chunks = _whole_chunks(image, 2, _PIXELS_IN_A_TASK)
    image, mask = image.rechunk(chunks), None if mask is None else mask.rechunk(chunks)
    sums = da.blockwise(_measure, "zk", _literal(settings), None, image, "zyx", mask, None if mask is None else "zyx",
                        new_axes={"k": 2}, concatenate=True, meta=np.empty((0, 0)))
    planned = dask.delayed(_plan, pure=True)(_literal(settings), image.shape, sums)
    parts = []
    for slab in slabs:
        seen = slice(slab.start, slab.stop)
        pixels, valid = image[seen].rechunk(-1), None if mask is None else mask[seen].rechunk(-1)
        threads = _threads(settings, len(slabs))
        parts.append(_map(planned, pixels, valid, dtype, threads, Place.of(slab, len(image)))[slab.kept])
    return da.concatenate(parts)


def _denoise_in_runs(found: Any, image: Any, mask: Any, dtype: np.dtype[Any], asked: Settings) -> Any:
    """A stack whose filters join planes, or may turn out to.

    There is a task for each run, and after those one for each chunk. If planes are joined, the runs' tasks solve
    and the chunks' collect. If not, the runs' do nothing, and each chunk is solved on its own.
    """
    numbers = np.arange(math.prod(image.shape[:-2])).reshape(image.shape[:-2])
    runs = _stack.plan_runs(asked, (numbers.size, *image.shape[-2:]))
    margin = 0 if asked.resolved else most_reach()
    held = [numbers[where].ravel() for where in da.core.slices_from_chunks(image.chunks[:-2])]
    chunk_of, run_of = np.empty(numbers.size, int), np.empty(numbers.size, int)
    for chunk, planes in enumerate(held):
        chunk_of[planes] = chunk
    pixels = list(flatten(image.__dask_keys__()))
    masks = [None] * len(pixels) if mask is None else list(flatten(mask.__dask_keys__()))

    token = tokenize(found.key, image, mask, dtype)
    solving, name = f"vsnr-run-{token}", f"vsnr-denoise-{token}"
    graph: dict[Any, Any] = {}
    for index, run in enumerate(runs):
        run_of[run.keep_start:run.keep_stop] = index
        read = np.unique(chunk_of[max(0, run.start - margin):run.stop + margin])
        task = functools.partial(_solve_run, run, margin, numbers.size, [held[i] for i in read],
                                 _threads(asked, len(runs)), dtype)
        graph[solving, index] = (task, found.key, [pixels[i] for i in read], [masks[i] for i in read])
    for planes, key, valid in zip(held, pixels, masks):
        collect = functools.partial(_collect, planes, numbers.size, _threads(asked, len(held)), dtype)
        solved = [(solving, index) for index in np.unique(run_of[planes]).tolist()]
        graph[(name, *key[1:])] = (collect, found.key, key, valid, solved)
    inputs = [found, image] if mask is None else [found, image, mask]
    return da.Array(HighLevelGraph.from_collections(name, graph, inputs), name, image.chunks,
                    meta=image._meta.astype(dtype))


def _threads(asked: Settings, tasks: int) -> int:
    # With a task for each processor, Dask's threads are enough.
    return asked.threads or int(tasks >= (os.cpu_count() or 1))


def _map(found: Any, image: Any, mask: Any, dtype: np.dtype[Any], threads: int, place: Place = _stack.WHOLE) -> Any:
    """Each chunk in one call."""
    axes = tuple(range(image.ndim))
    return da.blockwise(functools.partial(_denoise, place=place), axes, found, None, image, axes, mask,
                        None if mask is None else axes, threads=threads, result_type=dtype,
                        meta=image._meta.astype(dtype), token="vsnr-denoise")


# The tasks.

def _survey(settings: Settings, image: Array, mask: Array | None) -> Array:
    """Each plane's row of numbers, as an object."""
    rows = np.empty(image.shape[:-2], object)
    for place, row in zip(np.ndindex(rows.shape), _stack.survey(settings, np.asarray(image), mask)):
        rows[place] = row
    return rows


def _announce(outcome: Outcome, result_type: np.dtype[Any]) -> Settings:
    tell("" if _parts.is_asked(result_type) else outcome.advice())
    return outcome.to_solve


def _measure(settings: Settings, image: Array, mask: Array | None) -> Array:
    return _stack.measure(settings, np.asarray(image), mask)


def _plan(settings: Settings, shape: tuple[int, ...], sums: Array) -> Settings:
    return _stack.plan_slabs(settings, shape, sums)[0]


def _denoise(settings: Settings, image: Array, mask: Array | None, threads: int, result_type: np.dtype[Any],
             place: Place) -> Array:
    settings, pixels = settings.replace(threads=threads), np.asarray(image)
    if _parts.is_asked(result_type):
        return mask_like(image, _parts.solve(settings, pixels, mask, result_type, place))
    result, outcome = _stack.clean(settings, pixels, mask, result_type, place)
    tell(outcome.advice())
    return mask_like(image, result)


def _denoise_planes(numbers: Array, depth: int, threads: int, result_type: np.dtype[Any], settings: Settings,
                    image: Array, mask: Array | None) -> Array:
    """A chunk that holds the planes with these numbers, in a call for each stretch in which they follow each other."""
    numbers = numbers.ravel()
    stretches = np.split(np.arange(numbers.size), np.flatnonzero(np.diff(numbers) != 1) + 1)
    pixels, valid = (None if array is None else np.asarray(array).reshape(-1, *image.shape[-2:])
                     for array in (image, mask))
    results = []
    for stretch in stretches:
        part, start = slice(stretch[0], stretch[-1] + 1), int(numbers[stretch[0]])
        results.append(_denoise(settings, _part(pixels, part), _part(valid, part), threads, result_type,
                                Place(depth, start, start, start + len(stretch))))
    return mask_like(image, np.concatenate(results, dtype=result_type).reshape(image.shape))


def _solve_run(run: Slab, margin: int, depth: int, held: Sequence[Array], threads: int, result_type: np.dtype[Any],
               settings: Settings, chunks: Sequence[Array], masks: Sequence[Any]) -> dict[int, Array]:
    """The planes that a run keeps, by their numbers; none unless planes are joined.

    A run that was cut before detection has a `margin` of planes beside it, and takes those that the filters look at.
    """
    def gather(parts: Sequence[Array]) -> Array:
        planes = {number: np.asarray(part)[index] for numbers, part in zip(held, parts)
                  for number, index in zip(numbers.tolist(), np.ndindex(part.shape[:-2]))}
        return np.stack([planes[number] for number in range(run.start, run.stop)])

    if not settings.joins_planes:
        return {}
    reach = min(margin, settings.reach)
    run = run._replace(start=max(0, run.start - reach), stop=min(depth, run.stop + reach))
    result = _denoise(settings, gather(chunks), None if masks[0] is None else gather(masks), threads, result_type,
                      Place.of(run, depth))
    return dict(enumerate(result[run.kept], run.keep_start))


def _collect(numbers: Array, depth: int, threads: int, result_type: np.dtype[Any], settings: Settings, image: Array,
             mask: Array | None, runs: Sequence[dict[int, Array]]) -> Array:
    """The result for one chunk, which holds the planes with these numbers."""
    if not any(runs):
        return _denoise_planes(numbers, depth, threads, result_type, settings, image, mask)
    planes = {number: plane for run in runs for number, plane in run.items()}
    result = np.array([planes[number] for number in numbers.tolist()], result_type)
    return mask_like(image, result.reshape(image.shape))
