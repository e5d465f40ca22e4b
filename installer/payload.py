"""The files that the installer holds: a private Python with the product, the examples, and the licences."""

import hashlib
import io
import shutil
import zipfile
from pathlib import Path

from PIL import Image

from excel_addin import examples, template
from excel_addin.excel.server import library_names
from installer import licences
from installer.tools import HERE, ROOT, download, fresh_wine, run, windows_path
from installer.trial_python import trial_zip

RUNTIME = "Nonparam-runtime"
LICENCES = "Nonparam-licences"
"""Both names are the product's own, because the user may choose a folder that holds other things."""
WINDOWS_WHEELS = ("--python-platform", "x86_64-pc-windows-msvc", "--python-version", "3.13", "--only-binary", ":all:")
QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "SvgWidgets", "PrintSupport")

OFFICIAL_PYTHON = ("python-3.13.15-embed-amd64.zip", "d1f04d990aee1253d8569e8e5104e30fa9f5fa830899f14843448872d936a2cf")
_LAUNCHER = ("distlib==0.4.4", "cf09d55b1e85a89576b036aeb71550bfd68320f3f21761ca329eadadad918638")
_QT_KEPT = (
    *(f"{prefix}{module}{suffix}" for module in QT_MODULES for prefix, suffix in (("Qt6", ".dll"), ("Qt", ".pyd"))),
    *("*.py", "pyside6.abi3.dll", "msvcp140*.dll", "vcruntime140*.dll", "concrt140.dll", "support/*.py"),
    *(
        f"plugins/*/q{name}.dll"
        for name in ("windows", "offscreen", "modernwindowsstyle", "svg", "svgicon", "ico", "jpeg")
    ),
)
UNUSED = (
    # xlwings' "pro" parts have a licence that does not allow passing them on.
    *("xlwings/pro", "xlwings/xlwingslib*", "xlwings-*/licenses/LICENSE_PRO.txt"),
    *("xlwings/addin", "xlwings/quickstart*", "xlwings/html", "xlwings/js", "xlwings/rest"),
    *("adodbapi", "isapi", "pythonwin", "win32comext", "PyWin32.chm", "**/[Dd]emos", "win32*/test", "win32com/HTML"),
    *(f"scipy/{name}" for name in ("datasets", "fftpack", "io", "misc", "odr", "signal")),
    *("bin", "share", "*.whl", ".lock", "matplotlib/mpl-data/sample_data", "numpy/_core/include", "PIL/_avif*"),
    *("**/tests", "**/__pycache__", "**/*.pyi", "**/*.pxd", "**/*.pyx", "**/*.lib", "**/*.a", "**/*.c", "**/*.h"),
    "*.dist-info/direct_url.json",  # it names a folder of the computer that built the installer
)


def unpack_python(official_zip: Path | None, runtime: Path, scratch: Path) -> str:
    """Returns where this Python came from."""
    if official_zip:
        name, digest = OFFICIAL_PYTHON
        content, origin = official_zip.read_bytes(), f"python.org's {name}"
        if hashlib.sha256(content).hexdigest() != digest:
            raise SystemExit(f"{official_zip} is not python.org's {name}: its SHA-256 differs.")
    else:
        content, origin = trial_zip(scratch).read_bytes(), "conda-forge's build, for a trial"
    runtime.mkdir(parents=True)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in (name for name in archive.namelist() if not name.endswith("/")):
            (runtime / Path(name).name).write_bytes(archive.read(name))
    if not (runtime / "python313._pth").exists():
        raise SystemExit("The dependencies are locked for the embeddable zip of Python 3.13, 64-bit.")
    (runtime / "python313._pth").write_text("python313.zip\n.\nLib\\site-packages\nimport site\n")
    return origin


def _install_packages(site: Path, scratch: Path) -> None:
    install = ("uv", "pip", "install", "--link-mode", "copy", "--no-deps", "--target", site)
    run(*install, *WINDOWS_WHEELS, "--require-hashes", "-r", HERE / "requirements.txt")
    run("uv", "build", "--wheel", "--out-dir", scratch / "wheel", ROOT)
    run(*install, next((scratch / "wheel").glob("*.whl")))


def prune(site: Path) -> None:
    qt = site / "PySide6"
    kept = {path for pattern in _QT_KEPT for path in qt.glob(pattern)}
    unwanted = [path for path in qt.rglob("*") if path.is_file() and path not in kept]
    for path in [*unwanted, *(path for pattern in UNUSED for path in site.glob(pattern))]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def write_launcher(folder: Path, scratch: Path) -> None:
    """From PowerShell, a .cmd file would take the > of --where "Result>5" as an order to overwrite the file 5."""
    with zipfile.ZipFile(download(*_LAUNCHER, scratch / "launcher")) as wheel:
        program = wheel.read("distlib/t64.exe")
        (folder / LICENCES).mkdir(exist_ok=True)
        terms = next(name for name in wheel.namelist() if "LICENSE" in name)
        (folder / LICENCES / "distlib.txt").write_bytes(wheel.read(terms))
    (folder / "nonparam.exe").write_bytes(launcher(program))
    (folder / "nonparam.cmd").write_bytes(b'@"%~dp0nonparam.exe" %*\r\n')  # for scripts that name it in full


def launcher(program: bytes) -> bytes:
    """distlib's program, then the Python that it starts, then an archive with what that Python runs."""
    with zipfile.ZipFile(script := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("__main__.py"), "import desktop.__main__\n")
    return program + f"#!<launcher_dir>\\{RUNTIME}\\python.exe -I\n".encode() + script.getvalue()


def _compile(runtime: Path, site: Path, scratch: Path) -> None:
    """By the very Python that ships. Unchecked, since installing does not keep the files' times exactly."""
    options = ("-q", "--invalidation-mode", "unchecked-hash", "-s", windows_path(runtime), windows_path(site))
    with fresh_wine(scratch / "wine") as environment:
        run("wine", runtime / "python.exe", "-B", "-S", "-m", "compileall", "-f", *options, environment=environment)


def write_icon(folder: Path) -> None:
    Image.open(ROOT / "desktop/ui/assets/icon.png").save(folder / "Nonparam.ico")


def assemble(folder: Path, official_zip: Path | None, scratch: Path) -> str:
    """Fills the folder as it will stand on the user's computer. Returns where its Python came from."""
    runtime = folder / RUNTIME
    site = runtime / "Lib" / "site-packages"
    origin = unpack_python(official_zip, runtime, scratch)
    _install_packages(site, scratch)
    for name in library_names():
        (site / name).rename(runtime / name)
    prune(site)
    licences.gather(runtime, site, folder / LICENCES, origin, scratch / "notices")
    _compile(runtime, site, scratch)
    for name, content in (examples.workbooks() | template.workbooks()).items():
        (folder / name).write_bytes(content)
    write_icon(folder)
    write_launcher(folder, scratch)
    return origin
