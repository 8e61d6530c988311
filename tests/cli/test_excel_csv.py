import csv
import json
import shutil
import subprocess

import openpyxl
import pytest

import specengine
from specengine.output.csv_text import csv_text

MISREAD = ["3/2", "-3/2", "1-2", "1.5", "12:30", "007", "1e5", "5 мая", "Mar-1", "5%", "=1+1", " =1", "@a", "ИСТИНА"]
COMMANDS = {
    "run": [],
    "compare": [],
    "sensitivity": ["y"],
    "sweep": ["--vary", "x=1.5, 2.5", "--show", "y"],
}


@pytest.fixture(autouse=True)
def spec(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = "\n".join(f'let t{at} = "{text}"' for at, text in enumerate(MISREAD))
    (tmp_path / "own.csv").write_text("destination\nA\n")
    (tmp_path / "a.station").write_text(
        f"""station A {{
          let x = 1.5; let y = x / -100000; let n = 24; let путь = "Колія; 1"; let list = [1.5, 2]
          {texts}
          train {{ destinations = [a] }}
          scenario "1-2" {{ x = 2.5 }}
          scenario Other {{ train.wagons = table "own.csv" }}
        }}""",
        encoding="utf-8",
    )


def arguments_of(command):
    return [command, "a.station", *COMMANDS[command], *["--scenario", "1-2"] * (command == "compare")]


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_writes_both_forms(cli, tmp_path, command):
    line = arguments_of(command)
    assert cli(*line, "--format", "excel-csv", "-o", "excel.csv").exit_code == 0
    data = (tmp_path / "excel.csv").read_bytes()
    assert (data[:3], data.count(b"\xef\xbb\xbf"), data.count(b"\n")) == (b"\xef\xbb\xbf", 1, data.count(b"\r\n"))
    assert "1,5" in [cell for row in csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=";") for cell in row]
    cli(*line, "-o", "plain.csv")
    cli(*line, "-o", "plain.json")
    assert (tmp_path / "plain.csv").read_bytes() == cli(*line, "--format", "csv").stdout.encode()
    assert json.loads((tmp_path / "plain.json").read_bytes()) == cli(*line, "--format", "json").json()


def test_the_plain_form_is_for_programs():
    assert csv_text([["3/2", 1.5e-05, [1.5, "а"], None, True], ["=1"]]) == '3/2,1.5e-05,"[1.5, ""а""]",,yes\n\'=1\n'


def test_only_what_would_be_misread_gets_an_apostrophe():
    assert csv_text([MISREAD], True) == "\ufeff" + ";".join(f"'{text}" for text in MISREAD) + "\r\n"
    plain = ["1/day", "2 locomotives", "ops[2].t", "маршрут 1", "%", "май", "t1", "Г-2"]
    assert csv_text([plain], True) == "\ufeff" + ";".join(plain) + "\r\n"


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--format excel-csv", "-o results.csv"),
        ("--format excel-csv -o new.json", "must end in: .csv"),
        ("--format json -o new.csv", "leave --format out"),
        ("-o new.txt", ".csv, .json"),
        ("-o new.csv --set absent=1", "unknown-name"),
        ("-o own.csv", "overwrites-input"),
    ],
)
def test_nothing_is_written_after_a_mistake(cli, tmp_path, command, options, said):
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    outcome = cli(*arguments_of(command), *options.split())
    assert (outcome.exit_code, {file: file.read_bytes() for file in tmp_path.iterdir()}) == (2, before)
    assert said in outcome.stderr


def test_from_python(tmp_path):
    points = specengine.sweep("a.station", vary={"x": [1.5]}, show="y")
    points.save("a.csv", format="excel-csv")
    assert (tmp_path / "a.csv").read_bytes() == "\ufeffx;y\r\n1,5;-1,5E-05\r\n".encode()
    with pytest.raises(specengine.SpecError, match="does not suit"):
        points.save("a.xlsx", format="excel-csv")


@pytest.mark.skipif(not shutil.which("soffice"), reason="there is no LibreOffice (soffice) on PATH")
def test_a_russian_spreadsheet_reads_numbers_as_numbers_and_text_as_text(cli, tmp_path):
    cli("run", "a.station", "--format", "excel-csv", "-o", "ours.csv")
    (tmp_path / "naive.csv").write_text("12:30;=1+1")
    # Semicolons, UTF-8, Russian; with dates detected and formulas evaluated, as Excel has them.
    russian = "--infilter=CSV:59,34,76,1,,1049,false,true,false,false,false,0,true"
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    line = ["soffice", profile, "--headless", russian, "--convert-to", "xlsx", "ours.csv", "naive.csv"]
    subprocess.run(line, check=True, capture_output=True)
    assert [cell.data_type for cell in openpyxl.load_workbook("naive.xlsx").active[1]] == ["d", "f"]
    rows = {row[0]: row[1:4] for row in openpyxl.load_workbook("ours.xlsx").active.values}
    assert [rows[name] for name in ("path", "x", "y", "n", "путь", "list")] == [
        ("value", "unit", "exact"),
        (1.5, None, "'3/2"),
        (-1.5e-05, None, "'-3/200000"),
        (24, None, 24),
        ("Колія; 1", None, None),
        ("[1,5; 2]", None, None),
    ]
    assert [rows[f"t{at}"][0] for at in range(len(MISREAD))] == [f"'{text}" for text in MISREAD]
