"""Native FMUs for other systems, in other programs, and under a master's own clock."""

import shutil
import struct
from pathlib import Path

import fmpy
import numpy as np
import pytest

import basesimp
from basesimp.adapters import export, run
from basesimp.fmu import binaries
from basesimp.fmu.toolchain import TARGETS, can_compile
from tests.helpers.c_programs import AWKWARD_FOLDER, HEADERS, own_binary, wine_environment
from tests.helpers.support import BARE, EXAMPLES, FILES, SLAB, case_of, execute, python

pytestmark = [
    pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler"),
    pytest.mark.slow,
]
needs_every_binary = pytest.mark.skipif(
    not all(binaries.is_built(binaries.RUNTIMES[2], one) or can_compile(one) for one in TARGETS),
    reason="basesimp was built without Zig, and the cross extra is not installed",
)
MINGW = shutil.which("x86_64-w64-mingw32-gcc")
BUILD = ("-O2", f"-I{HEADERS}", FILES / "year_host.c", "-o")


def unpacked(case, folder, **options):
    """The FMU's folder and its GUID."""
    path = export(case, folder / "basement.fmu", runtime="native", **options).path
    fmpy.extract(path, folder / AWKWARD_FOLDER)
    return folder / AWKWARD_FOLDER, fmpy.read_model_description(path).guid


def numbers(*command, **options):
    return np.array(execute(*command, **options).split(), float)


@needs_every_binary
@pytest.mark.extra
@pytest.mark.skipif(not (MINGW and shutil.which("wine")), reason="it needs MinGW and Wine")
def test_windows_binaries_under_wine_equal_linux(tmp_path):
    execute("cc", *BUILD, tmp_path / "host", "-ldl")
    execute(MINGW, *BUILD, tmp_path / "host.exe")
    wine, case = wine_environment(tmp_path), case_of(engine="2d")
    for fmi in (1, 2, 3):
        folder, guid = unpacked(case, tmp_path / str(fmi), fmi=fmi, platforms=["windows"])
        linux = numbers(tmp_path / "host", own_binary(folder), fmi, guid, 900)
        dll = next(folder.glob("binaries/*/*.dll"))
        place = []
        if fmi == 2:
            # Away from its resources, the library has only the host's word for where they are.
            dll = dll.rename(tmp_path / dll.name)
            place = [(folder / "resources").as_uri().replace("///", "///Z:/")]
        command = ("wine", tmp_path / "host.exe", f"Z:{dll}", fmi, guid, 900, *place)
        np.testing.assert_allclose(numbers(*command, env=wine), linux, rtol=1e-9)
        assert linux[2] == pytest.approx(1e9 * run(case).annual.total)


@needs_every_binary
def test_each_binary_is_for_the_processor_of_its_folder(tmp_path):
    binaries = unpacked(case_of(), tmp_path, platforms=["linux", "macos"])[0] / "binaries"
    for folder, machine in (("linux64", 62), ("aarch64-linux", 183)):
        assert (binaries / folder / "basement.so").read_bytes()[18] == machine
    universal = (binaries / "darwin64" / "basement.dylib").read_bytes()
    assert struct.unpack_from(">II", universal) == (0xCAFEBABE, 2)
    # The load command LC_BUILD_VERSION, for macOS from 11.0.
    assert universal.count(struct.pack("<II", 1, 11 << 16)) >= 2


def test_every_form_of_the_resources_place(tmp_path):
    folder, guid = unpacked(case_of(), tmp_path)
    execute("cc", *BUILD, tmp_path / "host", "-ldl")
    library, uri = own_binary(folder).rename(tmp_path / "moved.so"), (folder / "resources").as_uri()
    others = (uri.replace("///", form) for form in ("/", "//localhost/"))
    for place in (uri, f"{uri}/", *others, folder / "resources", folder):
        energy = numbers(tmp_path / "host", library, 2, guid, 86400, place)[2]
        assert energy == pytest.approx(1e9 * run(case_of()).annual.total)


WITHOUT_ZIG = """
import sys
sys.modules["ziglang"] = None
from basesimp.adapters.cli import main
try:
    main(sys.argv[1:])
except SystemExit:
    pass
"""


def test_a_package_without_binaries_says_what_is_missing(tmp_path):
    package = Path(basesimp.__file__).parent
    shutil.copytree(package, tmp_path / "basesimp", ignore=shutil.ignore_patterns("built"))

    def said(compiler, *flags):
        words = ("export", EXAMPLES / "basement.toml", "-o", "a.fmu", *flags)
        script = f"import os, sys; os.environ['CC'] = {compiler!r}; sys.stderr = sys.stdout"
        return " ".join(python("-c", script + WITHOUT_ZIG, *words, cwd=tmp_path).split())

    assert "apt install gcc" in said("no-such-compiler", "--runtime=native")
    assert "binaries for macos" in said("cc", "--runtime=native", "--platform=macos")
    assert not (tmp_path / "a.fmu").exists()
    for compiler, flags, lack in (
        ("no-such-compiler", (), "without the launcher for linux and windows"),
        ("cc", ("--runtime=native",), "without the binaries for"),
    ):
        assert lack in said(compiler, *flags)
        code = "import fmpy; print(fmpy.simulate_fmu('a.fmu', stop_time=3600)['Q_total'][-1])"
        assert float(python("-c", code, cwd=tmp_path)) > 0


def test_a_year_of_steps_that_are_no_binary_fraction(tmp_path):
    folder, guid = unpacked(case_of(), tmp_path)
    execute("cc", *BUILD, tmp_path / "host", "-ldl")
    energy = numbers(tmp_path / "host", own_binary(folder), 2, guid, 0.3)[2]
    assert energy == pytest.approx(1e9 * run(case_of()).annual.total, rel=1e-6)


@pytest.mark.parametrize("fmi", [2, 3])
def test_two_source_fmus_link_into_one_program(fmi, tmp_path):
    for name, foundation in (("a", BARE), ("b", SLAB)):
        folder, _ = unpacked(case_of(foundation), tmp_path / name, fmi=fmi, interface="both")
        prefix = f"-DFMI{fmi}_FUNCTION_PREFIX={name}_"
        execute("cc", "-c", prefix, *folder.glob("sources/*.c"), "-o", tmp_path / f"{name}.o")
    (tmp_path / "main.c").write_text(
        f"#include <stdio.h>\nconst char *a_fmi{fmi}GetVersion(void), *b_fmi{fmi}GetVersion(void);"
        f"int main(void) {{ puts(a_fmi{fmi}GetVersion()); puts(b_fmi{fmi}GetVersion()); }}"
    )
    execute("cc", "main.c", "a.o", "b.o", "-lm", "-o", "both", cwd=tmp_path)
    assert execute(tmp_path / "both").split() == [f"{fmi}.0"] * 2
