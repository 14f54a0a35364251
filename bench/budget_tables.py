"""The tables of budgets and of the large Linux models, for bench/tables."""

import lzma
import shlex
import sys

DRAWS = 2_000_000
SHARE_OF_PEER_TIME = 0.08


class BudgetTables:
    def __init__(self, tables, row, header):
        self.tables, self.options, self.row, self.header = tables, tables.options, row, header

    def budget(self, model, strength, products, *arguments):
        run = self.tables.sample(model, "-t", strength, "--max-products", products, *arguments)
        if run["size"] != products:
            sys.exit(f"the budget of {model} has {run['size']} products, not {products}")
        return run

    def covered(self, model, strength, draws):
        if not self.options.counter:
            sys.exit("this table needs --counter")
        command = [*shlex.split(self.options.counter), model, self.tables.sample_file, strength, draws]
        return int(self.tables.measure(command).output.split()[-1])

    def against_peer(self):
        """Without --peer, the peer's seconds are those of the corpus."""
        self.header("Model", "t", "Products", "Covered", "Lead", "Seconds", "MB", "Peer: seconds")
        for model, record in self.tables.corpus("records/budgets.tsv"):
            strength, products, theirs = record["strength"], int(record["products"]), float(record["peer_seconds"])
            if self.options.peer:
                words = shlex.split(self.options.peer)
                command = [word.format(model=model, strength=strength, products=products) for word in words]
                theirs = self.tables.measure(command).seconds
            run = self.budget(model, strength, products, "--threads", 1, "--time-limit", SHARE_OF_PEER_TIME * theirs)
            covered = self.covered(model, strength, DRAWS)
            self.row(model.stem, strength, products, f"{covered:,}", f"{covered - int(record['peer_covered']):+,}",
                     f"{run.seconds:.2f}", f"{run.megabytes:.0f}", f"{theirs:.0f}")

    def growth(self, generated_model):
        self.header("Features", "Products", "Coverage", "Seconds", "MB")
        for features, products in ((1000, 20), (10000, 20), (100000, 20), (10000, 200), (10000, 2000)):
            model = self.tables.folder / "model.uvl"
            model.write_text(generated_model(features))
            run = self.budget(model, 3, products, "--threads", 1)
            self.row(f"{features:,}", f"{products:,}", f"{run['coverage']:.2%}", f"{run.seconds:.1f}",
                     f"{run.megabytes:.0f}")

    def linux(self, folder):
        self.header("Model", "Call", "Result", "Seconds", "MB")
        for packed in sorted(folder.glob("*.dimacs.xz")):
            model = self.tables.folder / packed.stem
            if not self.tables.chosen(model.stem):
                continue
            model.write_bytes(lzma.decompress(packed.read_bytes()))

            def show(call, run, result, name=model.stem):
                self.row(name, f"`{call}`", result, f"{run.seconds:.1f}", f"{run.megabytes:.0f}")

            run = self.tables.twise("info", model)
            show("info", run, f"{run['features']:,} features, {run['core']:,} core, {run['dead']:,} dead")
            run = self.budget(model, 3, 100)
            self.covered(model, 3, 1000)
            show("sample -t 3 --max-products 100", run, f"{run['coverage']:.2%} covered")
            run = self.tables.sample(model, "--algorithm", "greedy")
            show("sample --algorithm greedy", run, f"{run['size']:,} products")
            run = self.tables.twise("check", model, self.tables.sample_file)
            show("check", run, f"{run['valid_tsets']:,} pairs, all covered")
