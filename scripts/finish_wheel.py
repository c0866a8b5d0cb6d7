"""The last step of wheel.sh: adds the licences of what a wheel carries, and its need of Gmsh."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

LARGEST_BYTES = 60e6
COMMON_LICENCES = Path("/usr/share/common-licenses")
NOTICE = """This wheel carries the libraries below. Each has a folder here with its terms, and those
terms' full texts are in common-licenses. The source of a system package is that of the same name
and version in {system}; PETSc's is the PyPI package petsc.

The program links GSL and CHOLMOD and loads Gmsh, so the wheel as a whole may be passed on only
under the GNU General Public License, version 3 or later.

"""


def printed(*command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def system_package(library: str) -> str:
    """The installed package that holds the file which the loader takes for this library."""
    stem = re.escape(re.split(r"\.so|p?-r\d", library)[0])
    for path in re.findall(rf"\t{stem}\.so.* => (.*)", printed("/sbin/ldconfig", "-p")):
        real = Path(path).resolve()
        if real.name == library:
            # dpkg may know the file under /lib or under /usr/lib.
            return printed("dpkg-query", "-S", f"*/{real.parent.name}/{library}").split(":")[0]
    raise SystemExit(f"no package is known to hold {library}, so its licence cannot be added")


def add_licences(libraries: Path, folder: Path, petsc: Path) -> None:
    lines = []
    for carried in sorted(libraries.iterdir()):
        library = re.sub(r"-[0-9a-f]{8}(?=\.)", "", carried.name)  # auditwheel adds a digest
        if library.startswith("libpetsc"):
            package, origin, terms = "petsc", petsc.name, petsc / "LICENSE"
        else:
            package = system_package(library)
            origin = printed("dpkg-query", "-W", "-f=${source:Package} ${source:Version}", package)
            terms = Path("/usr/share/doc", package, "copyright")
        (folder / package).mkdir(parents=True, exist_ok=True)
        shutil.copy(terms, folder / package)
        lines.append(f"{carried.name}: in {package}, from {origin}\n")
    shutil.copytree(COMMON_LICENCES, folder / COMMON_LICENCES.name)
    system = printed("sh", "-c", '. /etc/os-release && echo "$PRETTY_NAME"')
    (folder / "NOTICE").write_text(NOTICE.format(system=system) + "".join(lines))


def require_gmsh(metadata: Path, version: str) -> None:
    """The library's interface changes with the minor version."""
    head, body = metadata.read_text().split("\n\n", 1)
    metadata.write_text(f"{head}\nRequires-Dist: gmsh~={version}\n\n{body}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("destination", type=Path)
    parser.add_argument("--petsc", type=Path, required=True, help="its installed folder")
    parser.add_argument("--gmsh", required=True, help="its version")
    options = parser.parse_args()
    options.destination.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        printed(sys.executable, "-m", "wheel", "unpack", options.wheel, "--dest", scratch)
        (tree,) = Path(scratch).iterdir()
        (information,) = tree.glob("*.dist-info")
        add_licences(tree / "magref.libs", information / "licenses", options.petsc)
        require_gmsh(information / "METADATA", options.gmsh)
        printed(sys.executable, "-m", "wheel", "pack", tree, "--dest-dir", options.destination)
    (wheel,) = options.destination.glob("*.whl")
    print(f"{wheel}: {wheel.stat().st_size / 1e6:.1f} MB")
    if wheel.stat().st_size > LARGEST_BYTES:
        raise SystemExit(f"the wheel is over {LARGEST_BYTES / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
