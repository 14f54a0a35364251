"""The tables of models with parameters, beside PICT and beside the records, for bench/tables."""

import csv
import shlex
import statistics
import subprocess
import sys
import time

MEASURABLE_SECONDS = 0.02
REPEATED_BELOW_SECONDS = 1


def timed_rows(command, limit):
    """The seconds and the number of rows; the limit and None if the command takes longer."""
    start = time.perf_counter()
    try:
        done = subprocess.run(list(map(str, command)), capture_output=True, timeout=limit)
    except subprocess.TimeoutExpired:
        return limit, None
    if done.returncode != 0:
        raise ValueError(done.stderr.decode(errors="replace"))
    return time.perf_counter() - start, done.stdout.count(b"\n") - 1


class ValueTables:
    def __init__(self, tables, row, header):
        self.tables, self.options, self.row, self.header = tables, tables.options, row, header

    def models(self, folder):
        """Each with its file in PICT's language."""
        for model in sorted(folder.glob("pict/*.txt")) + sorted(folder.glob("casa/*.citmodel")):
            if not self.tables.chosen(model.stem):
                continue
            converted = self.tables.folder / f"{model.stem}.pict"
            if model.suffix == ".citmodel":
                self.tables.twise("convert", model, converted)
            yield model, converted if model.suffix == ".citmodel" else model

    def judged_run(self, model, strength, *arguments):
        is_judged = model.suffix == ".citmodel" and self.options.values_judge
        rows = self.tables.folder / ("rows.casa" if is_judged else "rows.tsv")
        run = self.tables.twise("sample", model, "-t", strength, *arguments, "-o", rows,
                                "--format", "casa" if is_judged else "pict")
        if is_judged:
            self.tables.measure([*shlex.split(self.options.values_judge), model, rows, strength])
        else:
            self.tables.judged_by_twise = True
            self.tables.twise("check", model, rows, "-t", strength)
        return run

    def records(self, folder, strength):
        self.header("Model", "Size", "Published", "Bound", "Size at (s)", "Ended at (s)")
        with open(folder / "records.tsv", newline="") as file:
            records = [each for each in csv.DictReader(file, delimiter="\t")
                       if int(each["strength"]) == strength and self.tables.chosen(each["model"])]
        certificate, ratios, proven = self.tables.folder / "certificate", [], 0
        for record in records:
            model, best = folder / "casa" / f"{record['model']}.citmodel", int(record["best_known"])
            run = self.judged_run(model, strength, "--time-limit", self.options.time_limit, "--certificate", certificate,
                                  *self.tables.seed())
            self.tables.twise("verify", model, certificate)
            size = run["size"]
            found = min(point["seconds"] for point in run["history"] if point["size"] == size)
            self.row(record["model"], f"**{size}**" if size < best else size, best, run["lower_bound"], f"{found:.1f}",
                     f"{run.seconds:.1f}")
            ratios.append(size / best)
            proven += run["minimal"]
        print(f"\nOf {len(ratios)}, {sum(ratio <= 1 for ratio in ratios)} reach the published size, "
              f"{sum(ratio < 1 for ratio in ratios)} fall below it, and {proven} are proven minimal. The ratio is "
              f"{statistics.geometric_mean(ratios or [1]):.3f} in the geometric mean, and at most {max(ratios, default=1):.3f}.")

    def by_turns(self, commands):
        """For each command, the median of its seconds and its rows. A slow pair runs once."""
        limit = float(self.options.time_limit)
        runs = [[timed_rows(command, limit) for command in commands]]
        while len(runs) < self.options.repeats and max(seconds for seconds, _ in runs[0]) < REPEATED_BELOW_SECONDS:
            runs.append([timed_rows(command, limit) for command in commands])
        return [(statistics.median(seconds for seconds, _ in own), own[0][1]) for own in zip(*runs)]

    def against_pict(self, folder, strength):
        if not self.options.peer:
            sys.exit("this table needs --peer, the path of PICT")
        self.header("Model", "`auto`: rows", "`greedy`: rows", "ms", "PICT: rows", "ms")
        speeds, greedy_sizes, auto_sizes = [], [], []
        for model, file in self.models(folder):
            commands = [[self.options.twise, "sample", file, "-t", strength, "--algorithm", "greedy", "--format", "pict"],
                        [self.options.peer, file, f"/o:{strength}"]]
            try:
                (seconds, rows), (their_seconds, their_rows) = self.by_turns(commands)
            except ValueError as refusal:
                print(f"{model.stem} is left out: {refusal}".strip(), file=sys.stderr)
                continue
            self.judged_run(model, strength, "--algorithm", "greedy")
            best = self.judged_run(model, strength)["size"]
            self.row(model.stem, best, rows, f"{1000 * seconds:,.1f}", their_rows or "none",
                     f"{'' if their_rows else 'over '}{1000 * their_seconds:,.1f}")
            if their_seconds >= MEASURABLE_SECONDS:
                speeds.append(their_seconds / seconds)
            if their_rows:
                greedy_sizes.append(rows / their_rows)
                auto_sizes.append(best / their_rows)
        mean = statistics.geometric_mean
        print(f"\nOn the {len(speeds)} models that take PICT {MEASURABLE_SECONDS} s or more, greedy is "
              f"{mean(speeds or [1]):.1f} times as fast (at least {min(speeds, default=1):.1f}).")
        for name, ratios in (("greedy", greedy_sizes), ("auto", auto_sizes)):
            print(f"On the {len(ratios)} that PICT finishes, {name} has {mean(ratios):.3f} of its rows "
                  f"(at most {max(ratios):.3f}), and more on {sum(ratio > 1 for ratio in ratios)}.")
