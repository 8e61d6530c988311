"""CPU time and memory to read a dated two-column log, beside the standard ways to get the same values.

python -m tests.benchmarks.tables [ROWS...]
"""

import csv
import gc
import random
import sys
import tempfile
import time
import tracemalloc
from datetime import datetime, timedelta
from fractions import Fraction
from pathlib import Path

import openpyxl
import xlsxwriter

from specengine.maths.unit_names import UnitNames
from specengine.spec.tables.cells import Column
from specengine.spec.tables.table_reader import read_table
from specengine.spec.tables.table_sources import file_grid

COLUMNS = [Column("time", "moment"), Column("wagons", "number")]
DAY_FIRST = "%d.%m.%Y %H:%M"


def made_up_log(rows):
    chance, moment = random.Random(1), datetime(2025, 5, 1)
    return [(moment := moment + timedelta(minutes=chance.randint(1, 90)), chance.randint(1, 60)) for _ in range(rows)]


def write_csv(path, log):
    path.write_text("time;wagons\n" + "".join(f"{moment:{DAY_FIRST}};{wagons}\n" for moment, wagons in log))


def write_xlsx(path, log):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([("time", "wagons"), *log]):
            sheet.write_row(number, 0, row)


def ours(path):
    return read_table(file_grid(path, path.name, None)[0], COLUMNS, UnitNames())


def with_csv_module(path):
    rows = list(csv.reader(path.read_text().splitlines(), delimiter=";"))[1:]
    return [(datetime.strptime(moment, DAY_FIRST), Fraction(wagons)) for moment, wagons in rows]


def with_openpyxl(path):
    return list(openpyxl.load_workbook(path, read_only=True, data_only=True).active.values)


def least_seconds(read, path):
    times = []
    for _ in range(3):
        gc.collect()
        start = time.process_time()
        read(path)
        times.append(time.process_time() - start)
    return min(times)


def main(sizes):
    print("format    rows  specengine  peak memory  peer")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, write, peer in (("csv", write_csv, with_csv_module), ("xlsx", write_xlsx, with_openpyxl)):
            for rows in sizes:
                path, log = Path(folder, f"log.{suffix}"), made_up_log(rows)
                write(path, log)
                tracemalloc.start()
                lines = ours(path).lines
                peak = tracemalloc.get_traced_memory()[1] / 1e6
                tracemalloc.stop()
                assert [(line.cells["time"].content, line.cells["wagons"].content) for line in lines] == log
                del lines, log
                own, other = least_seconds(ours, path), least_seconds(peer, path)
                print(f"{suffix:6} {rows:7} {own:9.3f} s {peak:9.0f} MB  {other:.3f} s {peer.__name__}")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [10_000, 100_000])
