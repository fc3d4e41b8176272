"""The build backend, apart from the compiling."""
import runpy
import zipfile
from pathlib import Path

import pytest

BACKEND = runpy.run_path(str(Path(__file__).parents[1] / "backend" / "wheel_backend.py"))


def test_an_sdist_is_refused_as_pep_517_asks(tmp_path: Path) -> None:
    with pytest.raises(BACKEND["UnsupportedOperation"], match="Build a wheel"):
        BACKEND["build_sdist"](str(tmp_path))


def test_every_user_may_read_the_wheels_files(tmp_path: Path) -> None:
    engine = tmp_path / "engine"
    engine.mkdir()
    (engine / "libpolyserial.so").write_bytes(b"code")
    with zipfile.ZipFile(tmp_path / BACKEND["pack"](engine, tmp_path)) as wheel:
        modes = {Path(entry.filename).name: entry.external_attr >> 16 for entry in wheel.infolist()}
    assert modes.pop("libpolyserial.so") == 0o100755
    assert set(modes.values()) == {0o100644}
