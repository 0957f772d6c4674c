"""Times the published library beside FFTW, on each engine that this processor can run.

The unit is an FFTW pair: one forward and one inverse float32 real transform of the same size on the same threads.
"""

import argparse
import json
import os
import platform
import subprocess
import sys
from pathlib import Path
from typing import Dict, List

import speed_accuracy
import speed_memory
import speed_rivals
import speed_timing
from speed_timing import Figure

ENGINES = ("avx512", "avx2", "baseline")
PARTS = {"timing": speed_timing.figures, "rivals": speed_rivals.figures, "iterations": speed_accuracy.figures,
         "memory": speed_memory.figures}
# The others do not depend on the engine, or take too long on the slower ones.
ON_EVERY_ENGINE = ("timing",)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--engine", choices=ENGINES, help="only this engine")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--plot", type=Path, help="write a bar chart of the rivals here")
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    parts = arguments.parts or list(PARTS)
    if not set(parts) <= set(PARTS):
        parser.error(f"a part must be one of {', '.join(PARTS)}")
    if arguments.child:
        json.dump([figure for part in parts for figure in PARTS[part](arguments.threads)], sys.stdout)
        return

    print(f"{processor()}, {arguments.threads} threads", flush=True)
    engines = [engine for engine in ([arguments.engine] if arguments.engine else ENGINES) if can_run(engine)]
    if not engines:
        parser.error("this processor cannot run that engine")
    for part in parts:
        chosen = engines if part in ON_EVERY_ENGINE else engines[:1]
        results = {engine: measure(engine, part, arguments.threads) for engine in chosen}
        print_table(part, results)
        if part == "rivals" and arguments.plot:
            speed_rivals.plot(results[chosen[0]], arguments.plot)


def processor() -> str:
    info = Path("/proc/cpuinfo")
    names = [line for line in info.read_text().splitlines() if line.startswith("model name")] if info.exists() else []
    return names[0].split(":")[1].strip() if names else platform.processor()


def can_run(engine: str) -> bool:
    probe = "import numpy, vsnr; vsnr.denoise(numpy.eye(4), vsnr.Dirac(level=1))"
    return subprocess.run([sys.executable, "-c", probe], env={**os.environ, "VSNR_ENGINE": engine},
                          capture_output=True).returncode == 0


def measure(engine: str, part: str, threads: int) -> List[Figure]:
    """A process holds one engine, so each gets its own."""
    output = subprocess.check_output([sys.executable, __file__, part, "--child", "--threads", str(threads)],
                                     env={**os.environ, "VSNR_ENGINE": engine})
    return [Figure(*figure) for figure in json.loads(output)]


def print_table(part: str, results: Dict[str, List[Figure]]) -> None:
    print(f"\n| {part.capitalize()} | Unit | {' | '.join(results)} | Target |\n|{' --- |' * (len(results) + 3)}")
    for row in zip(*results.values()):
        values = " | ".join(f"{figure.value:.0f}" if figure.value >= 100 else f"{figure.value:.3g}" for figure in row)
        print(f"| {row[0].name} | {row[0].unit} | {values} | {row[0].target} |", flush=True)


if __name__ == "__main__":
    main()
