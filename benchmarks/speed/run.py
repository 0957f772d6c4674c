"""Times the published library on real work, beside FFTW and the rivals that are installed.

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

from speed import speed_accuracy, speed_cases, speed_detection, speed_memory, speed_rivals, speed_timing, speed_work
from speed.speed_timing import Figure

ENGINES = ("avx512", "avx2", "baseline")
PARTS = {"timing": speed_timing.figures, "rivals": speed_rivals.figures, "iterations": speed_accuracy.figures,
         "memory": speed_memory.figures, "detection": speed_detection.figures}
# The others do not depend on the engine, or take too long on the slower ones.
ENGINES_OF = {"timing": ENGINES, "detection": ("avx512", "avx2")}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=(
        f"rows of real work (default: all of them), of {', '.join(speed_work.ROWS)}; "
        f"or tables, of {', '.join(PARTS)}"))
    parser.add_argument("--engine", choices=ENGINES, help="only this engine; the rows run on the fastest by default")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--side", type=int, default=speed_cases.SIDE, help="the side of a plane in the rows")
    parser.add_argument("--planes", type=int, default=speed_cases.PLANES, help="of the stack, and of the command")
    parser.add_argument("--against", type=Path, metavar="LIBRARY", help="another build, to time on the row gaussian")
    parser.add_argument("--against-python", type=Path, metavar="FOLDER", help="where that build's vsnr package is")
    parser.add_argument("--plot", type=Path, help="write a bar chart of the table rivals here")
    parser.add_argument("--child", choices=("rows", *PARTS), help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    arguments.names = arguments.names or list(speed_work.ROWS)
    for name in set(arguments.names) - {*speed_work.ROWS, *PARTS}:
        parser.error(f"there is no row or table {name}; there are {', '.join([*speed_work.ROWS, *PARTS])}")
    if arguments.side < 128 or min(arguments.planes, arguments.threads) < 1:
        parser.error("--side must be at least 128, and --planes and --threads at least 1")
    if arguments.against and not arguments.against.is_file():
        parser.error(f"--against is {arguments.against}, which is no file")
    if arguments.against_python and not (arguments.against and (arguments.against_python / "vsnr").is_dir()):
        parser.error("--against-python needs --against, and must be a folder with the package vsnr in it")
    return arguments


def main() -> None:
    arguments = parse()
    rows = [name for name in arguments.names if name in speed_work.ROWS]
    if arguments.child == "rows":
        speed_work.report(speed_work.Bench(arguments.threads, arguments.side, arguments.planes, arguments.against,
                                           arguments.against_python), rows)
        return
    if arguments.child:
        json.dump(list(PARTS[arguments.child](arguments.threads)), sys.stdout)
        return

    print(f"{processor()}, {arguments.threads} threads", flush=True)
    engines = [engine for engine in ([arguments.engine] if arguments.engine else ENGINES) if can_run(engine)]
    if not engines:
        sys.exit("this processor cannot run that engine")
    if rows:
        print(measure(engines[0], "rows"), end="", flush=True)
    for part in (name for name in arguments.names if name in PARTS):
        chosen = [engine for engine in engines if engine in ENGINES_OF.get(part, ())] or engines[:1]
        results = {engine: [Figure(*figure) for figure in json.loads(measure(engine, part))] for engine in chosen}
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


def measure(engine: str, part: str) -> str:
    """A process holds one engine, so each gets its own."""
    return subprocess.check_output([sys.executable, __file__, "--child", part, *sys.argv[1:]], text=True,
                                   env={**os.environ, "VSNR_ENGINE": engine})


def print_table(part: str, results: Dict[str, List[Figure]]) -> None:
    print(f"\n| {part.capitalize()} | Unit | {' | '.join(results)} |\n|{' --- |' * (len(results) + 2)}")
    for row in zip(*results.values()):
        values = " | ".join(f"{figure.value:.0f}" if figure.value >= 100 else f"{figure.value:.3g}" for figure in row)
        print(f"| {row[0].name} | {row[0].unit} | {values} |", flush=True)


if __name__ == "__main__":
    main()
