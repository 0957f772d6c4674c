"""Scores the automatic mode on stacks whose stripes change, on volumes, on movies and on flickering sections."""

import time
from typing import Any, Callable, Iterator, List, Sequence, Tuple

import numpy as np

import vsnr
from simulators import stack_cases
from simulators.instrument_parts import Draw
from simulators.scenes import Array
from simulators.stack_cases import Stack

Row = Tuple[float, ...]


def drop(case: Stack, result: Array, part: slice = slice(None)) -> float:
    """The drop in error, in dB, a constant aside."""
    return float(10 * np.log10(np.var((case.image - case.truth)[part]) / np.var((result - case.truth)[part])))


def side_drop(case: Stack, result: Array) -> float:
    """The same for the steps from plane to plane, which are what flickers in a side view."""
    return drop(Stack(*(np.diff(array, axis=0) for array in case[:2])), np.diff(result, axis=0))


def changing(case: Stack) -> Row:
    result = _clean(case.image)
    striped = [part for part in case.parts if not np.array_equal(case.image[part], case.truth[part])]
    behind = max(drop(Stack(case.image[part], case.truth[part]), _clean(case.image[part])) - drop(case, result, part)
                 for part in striped)
    clean = (case.image == case.truth).all((1, 2))
    return drop(case, result), side_drop(case, result), behind, float((result != case.image).any((1, 2))[clean].sum())


def in_3d(case: Stack) -> Row:
    start = time.process_time()
    planes = _clean(case.image)
    middle = time.process_time()
    result = _clean(case.image, volume=True)
    ratio = (time.process_time() - middle) / (middle - start)
    return drop(case, result), side_drop(case, result), drop(case, planes) - drop(case, result), ratio


def against_neighbours(case: Stack, **options: Any) -> Row:
    result = _clean(case.image, **options)
    changed = not np.array_equal(_clean(case.truth, **options), case.truth)
    return drop(case, result), side_drop(case, result), float(changed)


def report(seed: int, verbose: bool) -> None:
    print("\nStacks: the drop in error in dB, and in the error of the steps along z (side). Means, then the worst.")
    print("behind: dB by which the worst part trails that part cleaned alone (target: 1). changed: clean planes.")
    _table(("behind", "changed"), stack_cases.CHANGING, changing, seed, verbose)
    print("\nVolumes. behind: dB by which they trail plane by plane (targets: mean -1, worst 0.3). time: over planes'.")
    _table(("behind", "time"), stack_cases.VOLUMES, in_3d, seed, verbose)
    print("\nMovies, and sections with instrument=fib_sem. changed: the share of the same without the noise.")
    _table(("changed",), {"movie": stack_cases.movie}, against_neighbours, seed, verbose)
    _table(("changed",), {"flicker": stack_cases.flicker},
           lambda case: against_neighbours(case, instrument="fib_sem"), seed, verbose)


def _clean(image: Array, **options: Any) -> Array:
    return vsnr.denoise(image, threads=1, **options)


def _table(columns: Sequence[str], makers: stack_cases.Makers, score: Callable[[Stack], Row], seed: int,
           verbose: bool) -> None:
    print(f"{'':18}{'cases':>6}" + "".join(f"{name:>16}" for name in ("drop", "side", *columns)))
    everything: List[Row] = []
    for number, (kind, make) in enumerate(makers.items()):
        rows = []
        for name, draw in _draws(seed, number):
            rows.append(score(make(name, draw)))
            if verbose:
                print(f"  {kind}, {name}: " + ", ".join(f"{value:.1f}" for value in rows[-1]))
        _print(kind, rows)
        everything += rows
    if len(makers) > 1:
        _print("all", everything)


def _draws(seed: int, kind: int) -> Iterator[Tuple[str, Draw]]:
    return ((name, Draw((seed, kind, index), "", False)) for index, name in enumerate(stack_cases.scene_names()))


def _print(label: str, rows: Sequence[Row]) -> None:
    """A drop is at its worst where it is least, and all else where it is most."""
    cells = (f"{np.mean(values):9.2f}{(min if column < 2 else max)(values):7.2f}"
             for column, values in enumerate(zip(*rows)))
    print(f"{label:18}{len(rows):6}{''.join(cells)}", flush=True)
