"""Print the table of docs/speed.md. Exits with 1 if a target is missed."""

import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks import book, coursework, in_browser, kernel, numerics, reading, report
from tests.course import NOTEBOOKS, ROOT, cells

BASELINE = "import numpy, pandas, matplotlib.pyplot, ipywidgets"
PEAK = "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024 / 1e6)"
Row = tuple[str, str, str, bool]  # what, measured, target, met


def _faster(what: str, ours: float, theirs: float, target: float) -> Row:
    measured = f"{theirs / ours:.1f} times faster ({ours:.3g} ms against {theirs:.3g})"
    return what, measured, f"{target} times", theirs / ours >= target


def _in_kernel(call: str) -> list[str]:
    return [
        kernel.IMPORTABLE,
        f"from benchmarks import sliders\nresult = sliders.{call}",
        "import json; print(json.dumps(result))",
    ]


def _sliders() -> Iterator[Row]:
    times = kernel.run(_in_kernel("compare_all()"))
    ranked = sorted(times, key=lambda name: times[name][1] / times[name][0])
    for name in ranked:
        print(f"{name}: {times[name][0]:.0f} ms against {times[name][1]:.0f}", file=sys.stderr)
    for what, rank, target in [("Median", (len(ranked) - 1) // 2, 11), ("Slowest", 0, 4)]:
        ours, theirs = times[ranked[rank]]
        yield _faster(
            f"{what} of {len(times)} explorers, kernel side, against `interact`",
            ours,
            theirs,
            target,
        )
    ours, theirs = next(pair for name, pair in times.items() if name.startswith("your_firm"))
    yield _faster("The workbench, kernel side, against `interact`", ours, theirs, 5)
    grown = kernel.run(_in_kernel("megabytes_grown()"))
    yield "Memory gained in 1,000 slider moves", f"{grown:.1f} MB", "under 2 MB", grown < 2


def _in_browser() -> Iterator[Row]:
    ours, bare, theirs = in_browser.milliseconds()
    yield _faster("Lecture 00's explorer, in JupyterLab", ours, theirs, 3)
    measured = f"{ours / bare:.2f} times as long ({ours:.3g} ms against {bare:.3g})"
    yield (
        "The same, against a slider that computes nothing",
        measured,
        "1.6 times",
        ours < 1.6 * bare,
    )
    moves, weights = book.measure()
    yield _faster("Lecture 00's explorer, in the web book", moves[0], theirs, 10)
    yield _faster(
        f"Median of {len(moves)} explorers in the book, against that", median(moves), theirs, 10
    )
    heaviest = max(weights, key=lambda name: weights[name])
    size = weights[heaviest] / 1000
    yield (
        f"Heaviest first view in the book ({heaviest})",
        f"{size:.0f} kB",
        "under 500 kB",
        size < 500,
    )


def _run_notebook(sources: list[str], folder: Path) -> tuple[float, float]:
    """Seconds from starting the kernel to stopping it, and its peak megabytes."""
    start = time.perf_counter()
    peak = kernel.run([*sources, PEAK], folder)
    return time.perf_counter() - start, peak


def _notebooks() -> Iterator[Row]:
    baselines, runs = [], defaultdict(list)
    for _ in range(3):  # in rounds, so that a slow minute cannot spoil every run of one notebook
        baselines.append(_run_notebook([BASELINE], ROOT)[0])
        for path in NOTEBOOKS:
            sources = [cell.source for cell in cells(path, "code")]
            runs[path.stem].append(_run_notebook(sources, path.parent))
    baseline, best = min(baselines), {name: min(own) for name, own in runs.items()}
    slowest, largest = (max(best, key=lambda name: best[name][i]) for i in (0, 1))
    seconds, megabytes = best[slowest][0], best[largest][1]
    measured = f"{seconds / baseline:.1f} times as long ({seconds:.1f} s against {baseline:.1f})"
    yield (
        f"Slowest notebook ({slowest}), against imports alone",
        measured,
        "2.5 times",
        seconds <= 2.5 * baseline,
    )
    yield f"Largest notebook ({largest})", f"{megabytes:.0f} MB", "under 275 MB", megabytes < 275


def _reading() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        files = reading.write_files(Path(folder))
        seconds, _ = reading.measure(reading.OURS, files["usual.xlsx"])
        yield "Reading a workbook of 540 rows and ten years", f"{seconds:.1f} s", "none", True
        large = [("large.csv", "CSV file", 7, 400), ("large.xlsx", "workbook", 1.4, 200)]
        for name, kind, times, most in large:
            ours, megabytes = reading.measure(reading.OURS, files[name])
            theirs, _ = reading.measure(reading.PANDAS, files[name])
            yield (
                f"Reading a {kind} at the limits, against pandas",
                f"{ours / theirs:.1f} times as long ({ours:.1f} s against {theirs:.2f}), {megabytes:.0f} MB",
                f"{times} times, under {most} MB",
                ours <= times * theirs and megabytes < most,
            )


def _pdf() -> Row:
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs, path = report.pdf_seconds(Path(folder))
        _, megabytes = reading.measure(reading.OURS, path)
    return (
        "Reading an 80-page PDF filing, against importing pandas and matplotlib",
        f"{ours / theirs:.1f} times as long ({ours:.1f} s against {theirs:.1f}), {megabytes:.0f} MB",
        "3.6 times, under 130 MB",
        ours < 3.6 * theirs and megabytes < 130,
    )


def _report() -> Row:
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = report.seconds(Path(folder))
    measured = f"{ours / theirs:.1f} times as long ({ours:.1f} s against {theirs:.1f})"
    return (
        "A report, against importing pandas and matplotlib",
        measured,
        "2.2 times",
        ours < 2.2 * theirs,
    )


def _coursework() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        _, small, large = (
            coursework.seconds(Path(folder), n) for n in (10, 300, 3000)
        )  # one to warm up
    for what, few, many in zip(("Setting", "Marking"), small, large):
        measured = f"{many / few:.1f} times as long ({many:.0f} s against {few:.1f})"
        yield f"{what} for 3,000 students, against 300", measured, "12 times", many <= 12 * few


def main() -> int:
    rows = [
        *_sliders(),
        *_in_browser(),
        _faster("IRR of 100,000 ten-year rows, against pyxirr", *numerics.irr(), 7),
        _faster(
            "Beta regression at n = 43, against statsmodels' Newton fit",
            *numerics.beta_regression(),
            3,
        ),
        *_notebooks(),
        *_reading(),
        _pdf(),
        _report(),
        *_coursework(),
    ]
    print("| What | Measured | Target |\n|---|---|---|")
    for what, measured, target, met in rows:
        print(f"| {what} | {measured} | {target}{'' if met else ': MISSED'} |")
    return int(not all(met for *_, met in rows))


if __name__ == "__main__":
    sys.exit(main())
