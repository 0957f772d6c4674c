"""Measures the automatic mode: on real images, on the simulated stripes of instruments, and on stationary noise.

The parts from "loss" on use stationary noise: they compare with filters searched against the truth and with other
tools, check clean images, and take the time.
"""

import argparse
import math
import os
import time
import warnings
from itertools import product
from pathlib import Path
from typing import Callable, Dict, List, NamedTuple, Sequence

import numpy as np

import vsnr
from quality import instrument_mixed, instrument_scores, quality_tuned, real_scores, stack_scores
from simulators import instrument_cases, quality_cases, scenes
from simulators.quality_cases import Case

STATIONARY_PARTS = ("loss", "rivals", "clean", "twins", "time")
PARTS = ("real", "instruments", "mixed", "stacks", *STATIONARY_PARTS)
STATIONARY_SETS = (*quality_cases.SETS, "further")
SETS_OF_PARTS = {"instruments": instrument_cases.SETS, "mixed": instrument_cases.SETS,
                 **dict.fromkeys(STATIONARY_PARTS[:-1], STATIONARY_SETS)}
SEALED_COUNT = 4


class Score(NamedTuple):
    """The PSNRs of one case, in dB."""

    which: str
    name: str
    kind: str
    has_white_noise: bool
    along_axes: bool
    input: float
    automatic: float
    tuned: Dict[str, float]

    @property
    def loss(self) -> float:
        return self.tuned["oracle"] - self.automatic


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)} (default: instruments, or for a set that it lacks, those "
                             "from loss on)")
    parser.add_argument("--set", choices=sorted({*instrument_cases.SETS, *STATIONARY_SETS}), metavar="SET",
                        help="for instruments and mixed: tuning, validation (default), sealed or lookalike. For the "
                             "rest: tuning, held-out (default), fresh, large, further-1 to further-10, or further for "
                             "all ten")
    parser.add_argument("--kinds", nargs="+", choices=instrument_cases.KINDS, default=instrument_cases.KINDS,
                        metavar="KIND", help=f"for instruments: any of {', '.join(instrument_cases.KINDS)}")
    parser.add_argument("--count", type=int, default=8, help="the cases of each kind or pair (default: 8)")
    parser.add_argument("--no-rivals", action="store_true", help="for instruments: leave out pystripe and algotom")
    parser.add_argument("--threads", type=int, default=2, help="for the times, and the processes for instruments")
    parser.add_argument("--sheets", type=Path, default=Path(__file__).parents[2] / "artifacts" / "real",
                        metavar="FOLDER", help="for real: where the contact sheets go (default: artifacts/real)")
    parser.add_argument("--seed", type=int, default=10, help="for stacks: 0 to 2 guided the method (default: 10)")
    parser.add_argument("--cases", action="store_true", help="print every case")
    arguments = parser.parse_args()

    if not arguments.parts:
        arguments.parts = ("instruments",) if arguments.set in (None, *instrument_cases.SETS) else STATIONARY_PARTS
    for part in arguments.parts:
        if part not in PARTS:
            parser.error(f"a part must be one of {', '.join(PARTS)}")
        if arguments.set and part in SETS_OF_PARTS and arguments.set not in SETS_OF_PARTS[part]:
            parser.error(f"{part} has no set {arguments.set}; it has {', '.join(SETS_OF_PARTS[part])}")
    if "real" in arguments.parts and "VSNR_TEST_DATA" not in os.environ:
        parser.error("real needs the images in the folder that VSNR_TEST_DATA names, which is not set")
    for name in ("count", "threads"):
        if getattr(arguments, name) < 1:
            parser.error(f"--{name} is {getattr(arguments, name)}; it must be at least 1")
    if arguments.set == "sealed" and (arguments.cases or arguments.count < SEALED_COUNT):
        parser.error(f"the sealed set shows no single cases; drop --cases, and keep --count at {SEALED_COUNT} or more")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    parts = arguments.parts
    if "VSNR_TEST_DATA" not in os.environ:
        print("VSNR_TEST_DATA is not set, so only generated scenes are used.")

    warnings.simplefilter("ignore", vsnr.VsnrWarning)
    if "real" in parts:
        real_scores.report(arguments.sheets)
    if "stacks" in parts:
        stack_scores.report(arguments.seed, arguments.cases)
    if "mixed" in parts:
        instrument_mixed.report(arguments.set or "validation", arguments.count)
    if "instruments" in parts:
        instrument_scores.report(arguments.set or "validation", arguments.kinds, arguments.count,
                                 not arguments.no_rivals, arguments.cases, arguments.threads)
    sets = quality_cases.FURTHER if arguments.set == "further" else (arguments.set or "held-out",)
    tuners = {"oracle": quality_tuned.oracle} if "loss" in parts else {}
    rivals = quality_tuned.rivals() if "rivals" in parts else {}
    if tuners or rivals:
        scores = [measure(which, case, {**tuners, **rivals}, arguments.cases)
                  for which in sets for case in quality_cases.cases(which)]
        if tuners:
            report_loss(scores)
        for name in rivals:
            report_rival(name, scores)
    if "clean" in parts:
        report_clean(sets)
    if "twins" in parts:
        report_twins(sets)
    if "time" in parts:
        report_time(arguments.threads)


def measure(which: str, case: Case, tuners: Dict[str, Callable[[Case], float]], verbose: bool) -> Score:
    score = Score(which, case.name, case.kind, case.white_noise > 0, all(each.angle % 90 == 0 for each in case.stripes),
                  scenes.psnr(case.image, case.truth), scenes.psnr(vsnr.denoise(case.image), case.truth),
                  {name: tune(case) for name, tune in tuners.items()})
    if verbose:
        tuned = "".join(f", {name} {value:.2f}" for name, value in score.tuned.items())
        print(f"{case.name}: input {score.input:.2f}, automatic {score.automatic:.2f}{tuned}")
    return score


def report_loss(scores: Sequence[Score]) -> None:
    groups: Dict[str, List[Score]] = {"all": list(scores)}
    for label in (lambda each: "generated scenes" if each.name.split(",")[0] in scenes.SCENES else "sample images",
                  lambda each: "with white noise" if each.has_white_noise else "without white noise",
                  lambda each: each.kind, lambda each: each.which):
        for score in scores:
            groups.setdefault(label(score), []).append(score)

    print("\nLoss to the true filters, their level searched against the truth, in dB (targets: mean 0.5, worst 3)")
    print(f"{'':22}{'cases':>6}{'gain':>8}{'mean':>8}{'median':>8}{'worst':>8}{'over 3':>8}")
    for name, group in groups.items():
        losses = np.array([score.loss for score in group])
        gain = np.mean([score.automatic - score.input for score in group])
        print(f"{name:22}{len(group):6}{gain:8.2f}{losses.mean():8.2f}{np.median(losses):8.2f}{losses.max():8.2f}"
              f"{np.sum(losses > 3):8}")
    for score in sorted(scores, key=lambda each: -each.loss)[:5]:
        print(f"  {score.which}, {score.name}: {score.automatic:.1f} against {score.tuned['oracle']:.1f}")


def report_rival(name: str, scores: Sequence[Score]) -> None:
    print(f"\nLead over {name}, its settings searched against the truth, in dB (target: above 0)")
    along_axes = [score for score in scores if score.along_axes]
    for label, group in (("all cases", scores), ("stripes along the axes", along_axes)):
        leads = np.array([score.automatic - score.tuned[name] for score in group])
        print(f"  {label}: mean {leads.mean():.2f}, median {np.median(leads):.2f}, "
              f"ahead in {np.sum(leads > 0)} of {len(leads)}")


def report_clean(sets: Sequence[str]) -> None:
    rng, scores = np.random.default_rng(0), {}
    for which in sets:
        images = quality_cases.clean_images(which)
        for (name, image), white_noise in product(images.items(), quality_cases.WHITE_NOISES):
            noisy = image + white_noise * rng.standard_normal(image.shape)
            scores[f"{which}, {name}, white noise {white_noise:g}"] = scenes.psnr(vsnr.denoise(noisy), noisy)

    changed = {name: score for name, score in scores.items() if score < math.inf}
    print(f"\nClean images: {len(scores) - len(changed)} of {len(scores)} unchanged (target: all, or above 50 dB)")
    for name, score in changed.items():
        print(f"  {name}: {score:.1f} dB")


def report_twins(sets: Sequence[str]) -> None:
    """Twins have one image and two truths. No result is nearer to both together than they are to each other."""
    def error(case: Case) -> float:
        return 10 ** (-quality_tuned.oracle(case) / 20)

    bounds = []
    for case in (case for which in sets for case in quality_cases.cases(which) if case.kind == "lines"):
        twin = quality_cases.twin(case)
        bounds.append(20 * math.log10(float(np.std(twin.truth - case.truth)) / (error(case) + error(twin))))
    print("\nWhole lines and their twins: the loss that any method must have on one of the two")
    print(f"  above 3 dB in {sum(bound > 3 for bound in bounds)} of {len(bounds)} pairs, at most {max(bounds):.1f} dB")


def report_time(threads: int) -> None:
    print(f"\nDetection against the solve after it, 2048², {threads} threads, best of 9 (target: at most 1)")
    shape = (2048, 2048)
    truth = scenes.scene("cells", shape) + 0.02 * np.random.default_rng(0).standard_normal(shape)
    kernels = {"curtains": (60, 1, 90), "oblique curtains": (60, 1, 30), "whole lines": (math.inf, 0.1, 0)}
    for name, kernel in kernels.items():
        image = (truth + 0.05 * scenes.stripes(shape, *kernel)).astype(np.float32)
        detection = solve = math.inf
        for _ in range(9):
            start = time.perf_counter()
            filters = vsnr.detect(image, threads=threads)
            middle = time.perf_counter()
            vsnr.denoise(image, filters, threads=threads)
            detection, solve = min(detection, middle - start), min(solve, time.perf_counter() - middle)
        print(f"  {name}: {1e3 * detection:.0f} ms against {1e3 * solve:.0f} ms, {detection / solve:.2f} times")


if __name__ == "__main__":
    main()
