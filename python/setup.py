"""Puts the C library into the wheel: the file that VISCOUNT_LIBRARY names, or else one built with the .NET SDK."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.errors import SetupError

ROOT = Path(__file__).resolve().parent.parent
NAME = {"win32": "viscount.dll", "darwin": "libviscount.dylib"}.get(sys.platform, "libviscount.so")


def library() -> Path:
    if given := os.environ.get("VISCOUNT_LIBRARY"):
        return Path(given)
    script = ROOT / "src/Viscount.Native/build"
    if not shutil.which("dotnet"):
        raise SetupError("building the C library needs the .NET 10 SDK; install it, or set VISCOUNT_LIBRARY")
    subprocess.run([shutil.which("bash") or "bash", script.as_posix(), "--disable-build-servers"], check=True)
    return ROOT / "artifacts/native" / NAME


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        package = Path("src" if self.editable_mode else self.build_lib, "viscount")
        built = library()
        shutil.copy(built, package / NAME)
        shutil.copy(ROOT / "THIRD-PARTY-NOTICES.md", package)
        if (runtime_notices := built.with_name("DOTNET-NOTICES.txt")).exists():
            shutil.copy(runtime_notices, package)


# The library is loaded by ctypes, so the wheel depends on the platform but not on Python's version.
setup(
    version=re.findall(r'VISCOUNT_RELEASE "(.*)"', (ROOT / "include/viscount.h").read_text())[0],
    cmdclass={"build_py": BuildWithLibrary},
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}},
)
