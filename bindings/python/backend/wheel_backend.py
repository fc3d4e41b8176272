"""Builds the wheel (PEP 517): the Python files, and the engine that src/Polyserial.Native/build.sh compiles.

As a script, it packs an engine that is compiled already: wheel_backend.py ENGINE_DIR WHEEL_DIR [PLATFORM_TAG]
"""
from __future__ import annotations

import base64
import hashlib
import platform
import stat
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


class UnsupportedOperation(Exception):
    """By this name, a front end knows to build the wheel straight from the source tree."""


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    if platform.system() == "Windows":
        raise RuntimeError("The engine cannot be compiled on Windows. Install the wheel from the release.")
    with tempfile.TemporaryDirectory() as engine:
        if subprocess.call(["bash", REPOSITORY / "src" / "Polyserial.Native" / "build.sh", engine]):
            raise RuntimeError("The engine could not be compiled, for the reason above.")
        return pack(engine, wheel_directory)


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation(
        "The source of this package is the whole repository. Build a wheel, or install from a git URL."
    )


def this_platform() -> str:
    """The tag of what is compiled here, which promises to run on no older system."""
    system = f"macosx_{platform.mac_ver()[0].split('.')[0]}_0" if platform.system() == "Darwin" else "linux"
    return f"{system}_{platform.machine()}"


def pack(engine: str, folder: str, platform_tag: str | None = None) -> str:
    version = ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version")
    tag = f"py3-none-{platform_tag or this_platform()}"
    info = f"polyserial-{version}.dist-info"
    files = {f"polyserial/{path.name}": path.read_bytes() for path in sorted(PACKAGE.iterdir()) if path.is_file()}
    files |= {f"polyserial/engine/{path.name}": path.read_bytes() for path in sorted(Path(engine).iterdir())}
    files[f"{info}/LICENSE"] = (REPOSITORY / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: polyserial\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(f"{name},sha256={digest(content)},{len(content)}\n" for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = Path(folder, f"polyserial-{version}-{tag}.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            archive.writestr(entry(name), content, zipfile.ZIP_DEFLATED)
    return wheel.name


def entry(name: str) -> zipfile.ZipInfo:
    """A file that every user may read. zipfile's own mode would keep it to its owner."""
    info = zipfile.ZipInfo(name)
    info.external_attr = (stat.S_IFREG | (0o755 if name.endswith((".so", ".dylib")) else 0o644)) << 16
    return info


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


if __name__ == "__main__":
    pack(*sys.argv[1:])
