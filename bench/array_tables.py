"""The table of covering arrays without constraints, for bench/tables."""

import csv
import itertools
import math
import shlex
import statistics
import sys


def covers(rows, sizes, strength):
    """An independent judge, which counts the tuples in each set of columns."""
    columns = list(zip(*rows))
    return all(len(set(zip(*(columns[i] for i in chosen)))) == math.prod(sizes[i] for i in chosen)
               for chosen in itertools.combinations(range(len(sizes)), strength))


class ArrayTables:
    def __init__(self, tables, row, header):
        self.tables, self.row, self.header = tables, row, header

    def sample(self, name, strength):
        """`4^3 2^5` is three parameters of four values and five of two."""
        sizes = [int(size) for power in name.split() for size, count in [power.split("^")] for _ in range(int(count))]
        model, table = self.tables.folder / "array.citmodel", self.tables.folder / "array.casa"
        model.write_text(f"{strength}\n{len(sizes)}\n{' '.join(map(str, sizes))}\n")
        model.with_suffix(".constraints").write_text("0\n")
        run = self.tables.twise("sample", model, "-t", strength, "--time-limit", self.tables.options.time_limit, "-o", table,
                                "--format", "casa")
        if self.tables.options.values_judge:
            self.tables.measure([*shlex.split(self.tables.options.values_judge), model, table, strength])
        rows = [line.split() for line in table.read_text().splitlines()[1:]]
        if len(rows) != run["size"] or not covers(rows, sizes, strength):
            sys.exit(f"the sample of {name} at strength {strength} is incomplete")
        return run

    def compare(self, cases):
        self.header("Strength", "Model", "Rows", "Bound", "Best known", "Started from")
        ratios = []
        for strength, name, best in cases:
            if not self.tables.chosen(name):
                continue
            run = self.sample(name, strength)
            self.row(strength, name, run["size"], run["lower_bound"], best, (run["note"] or "").removeprefix("started from "))
            ratios.append(run["size"] / best)
        print(f"\n{sum(ratio <= 1 for ratio in ratios)} of {len(ratios)} are reached, and the sizes are "
              f"{statistics.geometric_mean(ratios or [1]):.3f} times the best known in the geometric mean.\n")

    def arrays(self, folder):
        def records(name):
            with open(folder / name, newline="") as file:
                return list(csv.DictReader(file, delimiter="\t"))

        self.compare((int(each["strength"]), f"{each['values']}^{each['parameters']}", int(each["best_known"]))
                     for each in records("unconstrained.tsv"))
        self.compare((int(each["strength"]), each["model"], int(each["best_listed"])) for each in records("mixed.tsv"))
