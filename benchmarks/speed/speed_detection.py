"""What finding the stripes costs: whole calls with no parameters, as multiples of one given Gabor on 2048²."""

import functools
import math
import warnings
from typing import Any, Dict, Iterator, List, Tuple

import numpy as np

import vsnr
from simulators.instrument_parts import Pixels
from speed import speed_cases, speed_memory, speed_rivals
from speed.speed_timing import CURTAINS, PLANE, Figure, Task, best_times, striped, whole_call

ROUNDS = 3
STACK_PLANES = 32
STREAK_PLANES = 8
VOLUME = (48, 512, 512)
SUGGESTIONS = 4
UNIT = "given Gabors"


def figures(threads: int) -> Iterator[Figure]:
    warnings.simplefilter("ignore", vsnr.VsnrWarning)
    call = functools.partial(whole_call, filters=None, threads=threads)
    sheet, curtains = speed_cases.light_sheet(), speed_cases.simulated("curtains").image
    planes = {f"The light-sheet plane, 2048² ({sheet.origin})": sheet.image,
              "A clean 2048² plane": speed_cases.clean().image, "Curtains, 2048²": curtains,
              "Curtains, 512²": speed_cases.simulated("curtains", 512).image}
    streaks = speed_cases.streaks(STREAK_PLANES)
    work: Dict[str, Tuple[Task, int]] = {
        **{name: (call(image), 1) for name, image in planes.items()},
        f"Each plane of a light-sheet stack of {STACK_PLANES}":
            (call(speed_cases.light_sheet(planes=STACK_PLANES).image), STACK_PLANES),
        f"Each plane of {STREAK_PLANES} with streaks, instrument=light_sheet (found {_kinds(streaks)})":
            (call(streaks, instrument="light_sheet"), STREAK_PLANES),
        "Four suggestions on 1024² of curtains, with their results":
            (functools.partial(_suggestions, curtains[:1024, :1024].copy(), threads), 1)}
    rivals = _pystripe(planes)
    times = best_times({"unit": whole_call(striped(PLANE), CURTAINS, threads=threads), **rivals,
                        **{name: task for name, (task, _) in work.items()}}, ROUNDS)
    yield Figure("The given Gabor, 2048²", 1e3 * times["unit"], "ms")
    for name, (_, count) in work.items():
        yield Figure(name, times[name] / count / times["unit"], UNIT)
    for name in rivals:
        yield Figure(name, times[name] / times["unit"], UNIT)

    large = speed_cases.light_sheet(2 * speed_cases.SIDE).image
    side = round(len(large) / math.sqrt(10))
    volume = striped(VOLUME)
    pairs = {"instrument=light_sheet against auto, light-sheet plane":
             (call(sheet.image, instrument="light_sheet"), call(sheet.image)),
             "instrument=fib_sem against auto, curtains": (call(curtains, instrument="fib_sem"), call(curtains)),
             f"volume against planes, {VOLUME[0]} of {VOLUME[1]}²": (call(volume, volume=True), call(volume)),
             f"Light-sheet plane of {len(large)}² against {side}² (ten times the pixels)":
             (call(large), call(large[:side, :side].copy()))}
    for name, (one, other) in pairs.items():
        times = best_times({"one": one, "other": other}, rounds=2)
        yield Figure(name, times["one"] / times["other"], "times")

    measured = {name: image for name, image in planes.items() if image.shape == PLANE}
    for name, image in {**measured, f"The light-sheet plane, {len(large)}²": large}.items():
        amount = speed_memory.automatic(image, threads)
        if amount is not None:
            yield Figure(f"Peak memory: {name}", amount, "bytes a pixel")


def _suggestions(image: Pixels, threads: int) -> List[Any]:
    return [vsnr.denoise(image, **{**suggestion.keywords, "threads": threads})
            for suggestion in vsnr.suggest(image, threads=threads)[:SUGGESTIONS]]


def _pystripe(planes: Dict[str, Pixels]) -> Dict[str, Task]:
    """It does the same work whatever the image holds, so one image of each size is enough."""
    prepare = speed_rivals.installed().get("pystripe")
    sizes = {len(image): image for image in planes.values()}
    return {f"pystripe, {side}²": prepare(image[np.newaxis]) for side, image in sizes.items()} if prepare else {}


def _kinds(stack: Pixels) -> str:
    found = vsnr.detect(stack, instrument="light_sheet")
    return ", ".join(sorted({type(filter).__name__.lower() for filter in found})) or "nothing"
