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

from . import _stack
from ._arrays import Array, distinct_planes
from ._request import Channel, Request, mask_like, tell
from ._settings import Settings
from ._stack import Outcome, Slab

# Large enough to hide the scheduler's cost, and small enough that a few hundred planes keep many workers busy.
_PIXELS_IN_A_TASK = 1 << 22


def denoise(request: Request) -> Any:
    """The lazy result, chunked as the input is. Detection is one task, which those of the planes wait for."""
    if request.progress is not None:
        raise ValueError("progress cannot follow a lazy result; use Dask's own progress bar when you compute it")
    cleaned = [_denoise_channel(_lazy(channel), request.dtype) for channel in request.channels]
    return request.join(cleaned).rechunk(request.image.chunks)


def detect(request: Request) -> list[Outcome]:
    """Each channel's outcome, computed now from its sample of planes."""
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


def _detection(channel: Channel) -> Any:
    settings, image, mask = channel
    if settings.volume:
        volume = _stack.judged_volume(image.shape[:-3])
        image, mask = image[volume], _part(mask, volume)
    planes = _stack.sample_places(settings, image.shape[:-2])
    image, mask = (None if array is None else da.stack([array[plane] for plane in planes]) for array in (image, mask))
    return dask.delayed(_detect, pure=True)(_literal(settings), image, mask)


def _denoise_channel(channel: Channel, dtype: np.dtype[Any]) -> Any:
    settings, image, mask = channel
    in_slabs = settings.volume and image.ndim > 2 and (settings.memory_limit or settings.slab_depth)
    is_stack = not settings.volume and math.prod(image.shape[:-2]) > 1
    if not settings.resolved and (in_slabs or (is_stack and settings.memory_limit and not settings.slab_depth)):
        # The filters decide the cut, and so the shape of the graph: they cannot wait.
        settings = _announce(_detection(channel).compute())
    if in_slabs:
        return _denoise_in_slabs(settings, image, mask, dtype)
    found = _literal(settings) if settings.resolved else dask.delayed(_announce, pure=True)(_detection(channel))
    whole_axes = min(3 if settings.volume else 2, image.ndim)
    chunks = _whole_chunks(image, whole_axes, 1 if settings.volume else _PIXELS_IN_A_TASK)
    image, mask = image.rechunk(chunks), None if mask is None else mask.rechunk(chunks)
    if is_stack and (settings.shared or not settings.resolved):
        return _denoise_in_runs(found, image, mask, dtype, settings)
    return _map(found, image, mask, dtype, settings, image.npartitions)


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
        parts.append(_map(planned, pixels, valid, dtype, settings, len(slabs))[slab.kept])
    return da.concatenate(parts)


def _denoise_in_runs(found: Any, image: Any, mask: Any, dtype: np.dtype[Any], asked: Settings) -> Any:
    """A stack whose stripes are shared, or may turn out to be.

    There is a task for each run, and after those one for each chunk. If the stripes are shared, the runs' tasks
    solve and the chunks' collect. If not, the runs' do nothing, and each chunk is solved on its own.
    """
    numbers = np.arange(math.prod(image.shape[:-2])).reshape(image.shape[:-2])
    runs = _stack.plan_runs(asked, (numbers.size, *image.shape[-2:]))
    held = [numbers[where].ravel() for where in da.core.slices_from_chunks(image.chunks[:-2])]
    chunk_of, run_of = np.empty(numbers.size, int), np.empty(numbers.size, int)
    for chunk, planes in enumerate(held):
        chunk_of[planes] = chunk
    pixels = list(flatten(image.__dask_keys__()))
    masks = [None] * len(pixels) if mask is None else list(flatten(mask.__dask_keys__()))

    token = tokenize(found.key, image, mask, dtype.str)
    solving, name = f"vsnr-run-{token}", f"vsnr-denoise-{token}"
    graph: dict[Any, Any] = {}
    for index, run in enumerate(runs):
        run_of[run.keep_start:run.keep_stop] = index
        read = np.unique(chunk_of[run.start:run.stop])
        task = functools.partial(_solve_run, run, [held[i] for i in read], _threads(asked, len(runs)), dtype.str)
        graph[solving, index] = (task, found.key, [pixels[i] for i in read], [masks[i] for i in read])
    for planes, key, valid in zip(held, pixels, masks):
        collect = functools.partial(_collect, planes, _threads(asked, len(held)), dtype.str)
        solved = [(solving, index) for index in np.unique(run_of[planes]).tolist()]
        graph[(name, *key[1:])] = (collect, found.key, key, valid, solved)
    inputs = [found, image] if mask is None else [found, image, mask]
    return da.Array(HighLevelGraph.from_collections(name, graph, inputs), name, image.chunks,
                    meta=image._meta.astype(dtype))


def _threads(asked: Settings, tasks: int) -> int:
    # With a task for each processor, Dask's threads are enough.
    return asked.threads or int(tasks >= (os.cpu_count() or 1))


def _map(found: Any, image: Any, mask: Any, dtype: np.dtype[Any], asked: Settings, tasks: int) -> Any:
    threads = _threads(asked, tasks)
    axes = tuple(range(image.ndim))
    return da.blockwise(_denoise, axes, found, None, image, axes, mask, None if mask is None else axes,
                        threads=threads, result_type=dtype.str, meta=image._meta.astype(dtype), token="vsnr-denoise")


# The tasks.

def _detect(settings: Settings, image: Array, mask: Array | None) -> Outcome:
    return _stack.detect(settings, np.asarray(image), mask)


def _announce(outcome: Outcome) -> Settings:
    tell(outcome.advice())
    return outcome.to_solve


def _measure(settings: Settings, image: Array, mask: Array | None) -> Array:
    return _stack.measure(settings, np.asarray(image), mask)


def _plan(settings: Settings, shape: tuple[int, ...], sums: Array) -> Settings:
    return _stack.plan_slabs(settings, shape, sums)[0]


def _denoise(settings: Settings, image: Array, mask: Array | None, threads: int, result_type: str) -> Array:
    result, outcome = _stack.clean(settings.replace(threads=threads), np.asarray(image), mask, np.dtype(result_type))
    tell(outcome.advice())
    return mask_like(image, result)


def _solve_run(run: Slab, held: Sequence[Array], threads: int, result_type: str, settings: Settings,
               chunks: Sequence[Array], masks: Sequence[Any]) -> dict[int, Array]:
    """The planes that a run keeps, by their numbers; none unless the stripes are shared."""
    def gather(parts: Sequence[Array]) -> Array:
        planes = {number: np.asarray(part)[index] for numbers, part in zip(held, parts)
                  for number, index in zip(numbers.tolist(), np.ndindex(part.shape[:-2]))}
        return np.stack([planes[number] for number in range(run.start, run.stop)])

    if not settings.shared:
        return {}
    result = _denoise(settings, gather(chunks), None if masks[0] is None else gather(masks), threads, result_type)
    return dict(enumerate(result[run.kept], run.keep_start))


def _collect(numbers: Array, threads: int, result_type: str, settings: Settings, image: Array, mask: Array | None,
             runs: Sequence[dict[int, Array]]) -> Array:
    """The result for one chunk, which holds the planes with these numbers."""
    if not settings.shared:
        return _denoise(settings, image, mask, threads, result_type)
    planes = {number: plane for run in runs for number, plane in run.items()}
    result = np.array([planes[number] for number in numbers.tolist()], result_type)
    return mask_like(image, result.reshape(image.shape))
