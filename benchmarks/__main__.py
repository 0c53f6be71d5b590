"""Run benchmarks, each in a process of its own."""

import argparse
import re
import subprocess
import sys
import time
from pathlib import Path

FOLDER = Path(__file__).parent


def benchmark_names():
    """Found by reading, since importing two peers into one process can crash it."""
    return sorted(
        path.stem
        for path in FOLDER.glob("[!_]*.py")
        if re.search(r"^def run\(quick", path.read_text(encoding="utf-8"), re.MULTILINE)
    )


def main():
    known = benchmark_names()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(known)}")
    parser.add_argument("--quick", action="store_true", help="a few small instances of each")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"there is no benchmark {unknown[0]}. Choose from {', '.join(known)}.")
    failed = []
    for name in arguments.names or known:
        print(f"\n## {name}", flush=True)
        began = time.perf_counter()
        call = f"from benchmarks.{name} import run; run({arguments.quick})"
        if subprocess.run([sys.executable, "-c", call], cwd=FOLDER.parent).returncode:
            failed.append(name)
        print(f"\n({name} took {time.perf_counter() - began:.0f} s)", flush=True)
    return f"Failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main())
