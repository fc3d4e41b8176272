"""The stand-alone tool, beside the .NET tool. release/check.sh runs this, and names the commands in the environment.

NativeAOT leaves out code that is reached only by reflection, so each library's use is run here: a trim warning may be
suppressed only for a path that has a case below.
"""
from __future__ import annotations

import gzip
import html
import json
import os
import pty
import re
import shlex
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
FIXTURES = REPOSITORY / "tests" / "Fixtures"
TOOL = shlex.split(os.environ["STAND_ALONE_TOOL"])
DOTNET_TOOL = ["env", "DOTNET_EnableAVX512=0", os.environ["DOTNET_TOOL"]]
HOLD = shlex.split(os.environ.get("HOLD_OPEN", ""))
PLATFORM = os.environ["PLATFORM"]
PATIENCE = 600

# Repetitions that take long enough to be watched or interrupted. qemu is that much slower.
A_WHILE = 50 if PLATFORM == "linux-arm64" else 1000

# On one system the tools differ by rounding. Another's arithmetic moves the last step of a fit, and so its standard
# errors, which are promised to 1e-4. Estimates are held to 1e-6 everywhere, by the fixtures.
TOLERANCE = 1e-9 if PLATFORM == "linux-x64" else 1e-4
PAIR = "survey.csv --x stress --y sleep"
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")

on_windows = pytest.mark.skipif(not HOLD, reason="Only Windows does this.")


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    for source in REPOSITORY / "examples", FIXTURES / "Input":
        shutil.copytree(source, tmp_path, dirs_exist_ok=True)
    shutil.copytree(FIXTURES / "SweepV1", "SweepV1")
    survey = Path("survey.csv").read_text()
    Path("survey.csv.gz").write_bytes(gzip.compress(survey.encode()))
    Path("japanese.csv").write_text(survey.replace("stress", "負荷"), encoding="shift_jis")


def start(command: str, tool: list[str] = TOOL) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [*tool, *shlex.split(command)], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
        # A shell's background jobs ignore Ctrl-C, and so would their children.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def finish(process: subprocess.Popen[bytes], status: int = 0) -> tuple[str, str]:
    """The output as it is, and the messages on one line."""
    output, messages = (stream.decode() for stream in process.communicate(timeout=PATIENCE))
    assert process.returncode == status, messages
    assert "\r" not in output + messages
    return output, " ".join(messages.split())


def run(command: str, status: int = 0, tool: list[str] = TOOL) -> tuple[str, str]:
    return finish(start(command, tool), status)


def assert_alike(ours: str, theirs: str) -> None:
    """The same words, and numbers that agree to the tolerance or to within their last printed digit."""
    assert ours.strip()
    for i, (our, their) in enumerate(zip(*(NUMBER.split(text) for text in (ours, theirs)), strict=True)):
        if i % 2 == 0:
            assert our.split() == their.split()
        else:
            last_digit = 10.0 ** -len(their.partition(".")[2]) if "." in their else 0
            assert float(our) == pytest.approx(float(their), rel=TOLERANCE, abs=max(TOLERANCE, 1.01 * last_digit))


def read(path: str) -> str:
    return Path(path).read_bytes().decode()


def cases_of(folder: str) -> pytest.MarkDecorator:
    cases = json.loads((FIXTURES / folder / "expected.json").read_text())
    return pytest.mark.parametrize("case", cases, ids=[case["file"] for case in cases])


@cases_of("Synthetic")
def test_it_finds_the_reference_estimates(case: dict[str, Any]) -> None:
    shutil.copy(FIXTURES / "Synthetic" / case["file"], "data.csv")
    alphas = ",".join(str(fit["alpha"]) for fit in case["fits"])
    levels = f"--levels {shlex.quote(','.join(case['levels']))}" if case["levels"] else ""
    output, _ = run(f"fit data.csv --x {case['x']} --y {case['y']} --alpha {alphas} {levels} --format json")
    found = [fit["rho"] for fit in json.loads(output)["fits"]]
    assert found == pytest.approx([fit["theta"][0] for fit in case["fits"]], abs=1e-6)


@cases_of("Matrix")
def test_it_finds_the_reference_matrices(case: dict[str, Any]) -> None:
    shutil.copy(FIXTURES / "Matrix" / case["file"], "data.csv")
    options = shlex.join(case.get("options", []))
    output, _ = run(f"matrix data.csv --estimator {case['estimator']} {options} --format json")
    found = [entry for i, row in enumerate(json.loads(output)["correlation"]) for entry in row[i + 1:]]
    assert found == pytest.approx(case["entries"], abs=1e-6)


@pytest.mark.parametrize("command", [
    "fit survey.csv",
    "fit survey.csv.gz --x stress,hours --y sleep --alpha 0:1:0.25 --format json",
    "fit japanese.csv --encoding shift_jis --x 負荷 --y sleep --format csv",
    "fit waves.xls --format json",
    "fit waves.xlsx --format json",
    "fit Exports/unused-float16.parquet --x x --y y --format json",
    "fit Exports/decimal-38-30.parquet --format json",
    "fit Columns/unused-decimal-90.parquet --format json",
    f"bootstrap {PAIR} --resamples 500 --seed 1 --format json",
    "matrix questionnaire.csv --covariance --format json",
    "efficiency --target 0.95 --format json",
    "preset copula",
    "draw Exports/cp1252-comment.toml",
    "summarize SweepV1 --format json",
    "matrix --help",
])
def test_it_prints_what_the_dotnet_tool_does(command: str) -> None:
    ours, theirs = start(command), start(command, DOTNET_TOOL)
    (output, messages), (their_output, their_messages) = finish(ours), finish(theirs)
    assert_alike(output, their_output)
    assert messages.count("warning:") == their_messages.count("warning:")


@pytest.mark.parametrize("command", [
    f"fit {PAIR} --alpha 0:1:0.5",
    f"bootstrap {PAIR} --resamples 500 --seed 1",
    "matrix questionnaire.csv --screen 0.001",
    "summarize SweepV1",
])
def test_it_draws_the_same_reports(command: str) -> None:
    run(f"{command} --report report.html", tool=DOTNET_TOOL)
    theirs = read("report.html")
    run(f"{command} --report report.html")
    assert "<svg" in theirs
    assert_alike(read("report.html"), theirs)


def test_the_tools_share_a_sweep_and_resume_it() -> None:
    sweep = "simulate main --reps 20 --out"
    run(f"{sweep} whole", tool=DOTNET_TOOL)
    run(f"{sweep} shared --shard 0/3")
    run(f"{sweep} shared --shard 1/3", tool=DOTNET_TOOL)
    stored = {path: path.stat().st_mtime_ns for path in Path("shared/parts").iterdir()}
    run(f"{sweep} shared")
    assert stored and stored == {path: path.stat().st_mtime_ns for path in stored}
    assert_alike(read("shared/summary.csv"), read("whole/summary.csv"))
    assert_alike(run("summarize shared")[0], run("summarize shared", tool=DOTNET_TOOL)[0])


def test_shards_and_twins_may_start_and_finish_together() -> None:
    for attempt in range(3):
        sweep = f"simulate main --reps 5 --threads 1 --out sweep{attempt}"
        for process in [start(f"{sweep} {shard}") for shard in ("", "", "--shard 0/2", "--shard 1/2")]:
            finish(process)
    assert read("sweep0/summary.csv") == read("sweep1/summary.csv") == read("sweep2/summary.csv")
    assert not list(Path().rglob("*.tmp"))


def interrupt_once_stored(process: subprocess.Popen[bytes], folder: str) -> str:
    deadline = time.monotonic() + PATIENCE
    while not list(Path(folder).glob("parts/*.parquet")) and process.poll() is None and time.monotonic() < deadline:
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    return finish(process, 130)[1]


def test_ctrl_c_leaves_a_sweep_that_resumes() -> None:
    sweep = f"simulate main --reps {A_WHILE} --threads 1 --out sweep"
    assert "The same command resumes" in interrupt_once_stored(start(sweep), "sweep")
    assert not Path("sweep/summary.csv").exists() and not list(Path().rglob("*.tmp"))
    assert "damaged" not in run(sweep)[1]
    assert Path("sweep/summary.csv").exists()


@pytest.mark.parametrize(("command", "reason"), [
    (f"fit {PAIR} --backend gpu", "No NVIDIA driver"),
    ("simulate main --out sweep --backend gpu", "No NVIDIA driver"),
    ("verify --device cuda:0", "No NVIDIA driver"),
    (f"bootstrap {PAIR} --device emulator", "Only the .NET tool"),
    (f"bootstrap {PAIR} --device opencl:0", "Only the .NET tool"),
])
def test_it_says_why_a_device_cannot_be_used(command: str, reason: str) -> None:
    if reason == "No NVIDIA driver" and "cuda:0" in run("devices")[0]:
        pytest.skip("There is a card.")
    assert reason in " ".join(run(command, 2)[1].split())
    assert not Path("sweep").exists()


def test_it_lists_what_it_lacks_and_verifies_its_kernels() -> None:
    assert "Only the .NET tool" in run("devices --format csv")[0]
    assert "simd" in run("verify")[0]


def test_it_shows_a_progress_bar_on_a_terminal() -> None:
    screen, terminal = pty.openpty()
    command = [*TOOL, *f"simulate main --reps {A_WHILE} --out sweep".split()]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdin=terminal, stdout=terminal, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        with pytest.raises(OSError):
            while piece := os.read(screen, 1 << 16):
                shown += piece
    os.close(screen)
    assert process.returncode == 0 and b"%" in shown


def test_paths_may_hold_any_letters() -> None:
    Path("Études 調査").mkdir()
    shutil.copy("survey.csv", "Études 調査/données.csv")
    shutil.copy("Exports/unused-float16.parquet", "Études 調査/表.parquet")
    assert "-0.42759" in run("fit 'Études 調査/données.csv' --x stress --y sleep --report 'Études 調査/報告.html'")[0]
    assert "données.csv" in html.unescape(read("Études 調査/報告.html"))
    assert "0.51782" in run("fit 'Études 調査/表.parquet' --x x --y y")[0]
    run("simulate main --reps 5 --out 'Études 調査/掃引'")
    assert Path("Études 調査/掃引/summary.csv").exists()
    assert "'Études 調査/なし.csv'" in run("fit 'Études 調査/なし.csv'", 2)[1]


@on_windows
@pytest.mark.parametrize("device", ["NUL", "con", r"'\\.\NUL'"])
def test_a_device_is_no_file(device: str) -> None:
    assert "is not a file" in run(f"fit {PAIR} --report {device}", 2)[1]


@contextmanager
def held_open(*arguments: str) -> Iterator[None]:
    with subprocess.Popen([*HOLD, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout and holder.stdout.readline().startswith(b"held")
        yield


@on_windows
def test_a_file_that_excel_holds_is_read_but_must_be_closed_to_be_replaced() -> None:
    Path("weights.csv").write_text("kept")
    with held_open("survey.csv"), held_open("weights.csv"):
        assert "-0.42759" in run(f"fit {PAIR}")[0]
        assert "close it" in run(f"fit {PAIR} --weights-out weights.csv", 2)[1]
    assert read("weights.csv") == "kept"
    with held_open("survey.csv", "alone"):
        assert "close it" in run(f"fit {PAIR}", 2)[1]


@on_windows
def test_a_sweep_waits_a_moment_for_its_files_and_then_says_to_close_them() -> None:
    sweep = "simulate main --reps 5 --out sweep"
    run(sweep)
    with held_open("sweep/summary.csv"):
        assert "close it" in run(sweep, 2)[1]
        assert "close it" in run("simulate main --reps 6 --extend --out sweep", 2)[1]

        # As a shard would: it lets go once the other is ready to replace the file.
        process = start(sweep)
        while not list(Path("sweep").glob("summary.csv.*.tmp")) and process.poll() is None:
            time.sleep(0.01)
        time.sleep(0.2)
    finish(process)
    with held_open("sweep/manifest.json"):
        run(sweep)
