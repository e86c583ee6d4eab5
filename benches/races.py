"""Times `cgs` and `groebner`, beside Singular and msolve where they are on the PATH.

    cargo build --release && python3 benches/races.py [cgs] [groebner] [growth] [threads]

Times are CPU seconds on one thread. Casewise and msolve are timed as whole processes, with reading and printing;
Singular is timed on its one call. Memory is the peak resident size. Needs a Unix system.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import systems
from systems import System

ROOT = Path(__file__).resolve().parent.parent
LIMIT = 60.0
SINGULAR_LIMIT = 20.0
REPEATS = 3


@dataclass(frozen=True)
class Run:
    cpu: float
    wall: float
    mebibytes: float
    output: str | None
    """The start of what was printed, or None if the run did not finish."""


def measure(command: list[str], text: str, keep: int = -1, limit: float = LIMIT) -> Run:
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as printed:
        source.write(text)
        source.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=printed, stderr=subprocess.DEVNULL)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        timer.cancel()
        printed.seek(0)
        output = None if status else printed.read(keep)
    return Run(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, output)


def casewise(binary: Path, system: System, threads: int = 1) -> Run:
    arguments = f"[{','.join(system.polys)}], vars=[{','.join(system.unknowns)}], order={system.order}"
    if system.modulus:
        arguments += f", modulus={system.modulus}"
    code = f"cgs({arguments}, params=[{','.join(system.params)}])" if system.params else f"groebner({arguments})"
    # A child's peak memory starts at its parent's, so the text of a large basis is not read.
    command = [str(binary), "run", "-", "--format", "json", "--threads", str(threads)]
    return measure(command, code, -1 if system.params else 1)


def singular(system: System) -> tuple[float, int] | None:
    """Seconds and cases of cgsdr, with the parameters in grevlex, where it is quickest."""
    order = {"lex": "lp", "grevlex": "dp"}[system.order]
    script = f"""LIB "grobcov.lib"; system("--ticks-per-sec", 1000);
        ring plain = (0,{",".join(system.params)}), ({",".join(system.unknowns)}), {order};
        list parts = ringlist(plain); parts[1][3] = list(list("dp", 1:{len(system.params)}));
        def graded = ring(parts); setring graded; ideal polys = {",".join(system.polys)};
        int began = timer; def found = cgsdr(polys, "can", 2, "out", 1); timer - began; size(found); quit;"""
    output = measure(["Singular", "-q", "--no-rc"], script, limit=SINGULAR_LIMIT).output
    if output is None:
        return None
    milliseconds, cases = output.split()[-2:]
    return int(milliseconds) / 1000, int(cases)


def msolve(system: System) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        source, basis = Path(folder, "system.ms"), Path(folder, "basis.ms")
        source.write_text("\n".join([",".join(system.unknowns), str(system.modulus), ",\n".join(system.polys), ""]))
        quickest = ["-l", "44"] if system.modulus else []
        return measure(["msolve", "-g", "2", "-t", "1", *quickest, "-f", str(source), "-o", str(basis)], "")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def seconds(run: Run) -> str:
    return f"> {LIMIT:g}" if run.output is None else f"{run.cpu:.3f}"


def label(system: System) -> str:
    return system.name + (" mod p" if system.modulus else "")


def race_cgs(binary: Path) -> None:
    heading("system", "Casewise, s", "MiB", "cases", "Singular, s", "cases", "ratio")
    ratios = []
    for system in systems.PARAMETRIC:
        ours = casewise(binary, system)
        cases = len(json.loads(ours.output)["cases"]) if ours.output else ""
        cells: list[object] = [system.name, seconds(ours), f"{ours.mebibytes:.0f}", cases]
        if shutil.which("Singular"):
            theirs = singular(system)
            ratios.append((theirs[0] if theirs else SINGULAR_LIMIT) / ours.cpu)
            cells += [*theirs, f"{ratios[-1]:.1f}"] if theirs else [f"> {SINGULAR_LIMIT:g}", "", f"> {ratios[-1]:.0f}"]
        row(*cells)
    if ratios:
        print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.1f} times Singular's speed.")


def race_groebner(binary: Path) -> None:
    heading("system", "Casewise, s", "MiB", "msolve, s", "MiB", "ratio")
    ratios = []
    for system in systems.PLAIN:
        ours = casewise(binary, system)
        cells = [label(system), seconds(ours), f"{ours.mebibytes:.0f}"]
        if shutil.which("msolve"):
            theirs = msolve(system)
            ratios.append(theirs.cpu / ours.cpu)
            cells += [seconds(theirs), f"{theirs.mebibytes:.0f}", f"{ratios[-1]:.1f}"]
        row(*cells)
    if ratios:
        print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.1f} times msolve's speed.")


def growth(binary: Path) -> None:
    heading("system", "s", "MiB")
    for system in systems.GROWTH:
        run = casewise(binary, system)
        row(label(system), seconds(run), f"{run.mebibytes:.0f}")


def threads(binary: Path) -> None:
    """Cores may share a cache, a pipeline or a host. Two processes at once show what the machine allows."""
    heading("system", "one thread, wall s", "two threads", "gain", "gain of two processes")
    for system in systems.LONG:
        one, two, apart = [], [], []
        for _ in range(REPEATS):
            one.append(casewise(binary, system).wall)
            two.append(casewise(binary, system, 2).wall)
            with ThreadPoolExecutor() as pool:
                apart.append(max(run.wall for run in pool.map(casewise, [binary] * 2, [system] * 2)))
        gains = [min(one) / min(two), 2 * min(one) / min(apart)]
        row(label(system), *(f"{figure:.2f}" for figure in [min(one), min(two), *gains]))


def main() -> None:
    parts = {"cgs": race_cgs, "groebner": race_groebner, "growth": growth, "threads": threads}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=list(parts), help="all of them unless given")
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/casewise")
    arguments = parser.parse_args()
    for name in arguments.parts:
        if name not in parts:
            parser.error(f"no part is named {name}")
        parts[name](arguments.binary)


if __name__ == "__main__":
    main()
