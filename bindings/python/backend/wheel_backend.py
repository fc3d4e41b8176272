"""Builds the wheel (PEP 517): the Python files, and the engine that src/Polyserial.Native/build.sh compiles.

As a script, it packs an engine that is compiled already: wheel_backend.py ENGINE_DIR WHEEL_DIR
"""
from __future__ import annotations

import base64
import hashlib
import platform
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

PACKAGE = Path(__file__).resolve().parents[1] / "src" / "polyserial"
REPOSITORY = PACKAGE.parents[3]
METADATA = """Metadata-Version: 2.1
Name: polyserial
Version: {version}
Summary: Fast and robust polyserial and polychoric correlation
License: MIT
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
"""


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as engine:
        status = subprocess.call(["bash", REPOSITORY / "src" / "Polyserial.Native" / "build.sh", engine])
        if status:
            sys.exit(status)
        return pack(Path(engine), Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    sys.exit("The source of this package is the whole repository. Build a wheel, or install from a git URL.")


def pack(engine: Path, folder: Path) -> str:
    version = ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version")
    tag = f"py3-none-linux_{platform.machine()}"
    info = f"polyserial-{version}.dist-info"
    files = {f"polyserial/{path.name}": path.read_bytes() for path in sorted(PACKAGE.iterdir()) if path.is_file()}
    files |= {f"polyserial/engine/{path.name}": path.read_bytes() for path in sorted(engine.iterdir())}
    files[f"{info}/LICENSE"] = (REPOSITORY / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: polyserial\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(f"{name},sha256={digest(content)},{len(content)}\n" for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = folder / f"polyserial-{version}-{tag}.whl"
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel.name


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


if __name__ == "__main__":
    pack(*map(Path, sys.argv[1:]))
