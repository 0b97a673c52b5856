"""Usage: bundle.py WHEEL FOLDER. Makes a wheel that holds every library it needs, with their licences.

auditwheel would leave out those of X11 and OpenGL, which Gmsh links and a server lacks, and knows nothing of Open MPI's
plug-ins.
"""

import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

OF_THE_SYSTEM = re.compile(r"ld-linux|linux-vdso|lib(c|m|mvec|dl|rt|pthread|resolv|util|gcc_s|stdc\+\+)\.so")
PREFIX = "volute-"  # So that no other package in the process gets ours in place of its own
UNITS = Path("/usr/share/xml/udunits")
LICENCE = "GPL-3.0-only"

# Enough for one process.
PLUG_INS = """allocator_basic allocator_bucket bml_r2 btl_self coll_basic coll_libnbc coll_self errmgr_default_app
    ess_singleton grpcomm_direct oob_tcp patcher_overwrite pmix_isolated pml_ob1 reachable_weighted rml_oob
    routed_direct routed_radix schizo_ompi schizo_orte shmem_mmap state_app topo_basic"""


def output_of(*words: object) -> str:
    return subprocess.check_output([str(word) for word in words], text=True).strip()


def libraries_of(file: Path) -> dict[str, Path]:
    """Also those that it needs through others."""
    found = {}
    for name, path in re.findall(r"^\s*(\S+) => (.+?)(?: \(0x\w+\))?$", output_of("ldd", file), re.MULTILINE):
        if not Path(path).is_file():
            sys.exit(f"{file} needs {name}, which is {path}")
        if not OF_THE_SYSTEM.match(name):
            found[name] = Path(path).resolve()
    return found


def relink(file: Path, renamed: set[str], to_libraries: str) -> None:
    """One change at a time, since patchelf can garble several."""
    needed = renamed.intersection(output_of("patchelf", "--print-needed", file).split())
    if needed:
        output_of("patchelf", *(word for name in needed for word in ("--replace-needed", name, PREFIX + name)), file)
    output_of("patchelf", "--set-rpath", f"$ORIGIN/{to_libraries}", file)


def debian_package_of(file: Path) -> str:
    for path in (file, "/" / file.relative_to("/usr" if file.is_relative_to("/usr") else "/")):
        search = subprocess.run(["dpkg-query", "--search", path], capture_output=True, text=True, check=False)
        if search.returncode == 0:
            return search.stdout.split(": ")[0]
    if re.match("lib(amesos2|belos|kokkos|teuchos|tpetra|trilinos)", file.name):  # Built from Debian's source
        return "libtrilinos-tpetra-dev"
    sys.exit(f"{file} is from no Debian package, so its licence is unknown")


def add_licences(information: Path, files: list[Path]) -> None:
    folder = information / "licenses"
    compiled_in = {"libcli11-dev", "libjs-dygraphs", "nlohmann-json3-dev"}
    sources = set()
    for package in {debian_package_of(file) for file in files} | compiled_in:
        source = output_of("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}", package)
        sources.add(source)
        shutil.copy(f"/usr/share/doc/{package.split(':')[0]}/copyright", folder / f"{source.split()[0]}.txt")
    shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    heading = f"This wheel as a whole is under {LICENCE}. It holds builds of these Debian source packages:"
    (folder / "SOURCES.txt").write_text("\n".join([heading, *sorted(sources), ""]))
    metadata = information / "METADATA"
    metadata.write_text(re.sub("(?m)^(License-Expression:).*", rf"\1 {LICENCE}", metadata.read_text(), count=1))


def bundle(tree: Path) -> None:
    package = tree / "volute"
    folder = package / "lib"
    own = {next(package.glob("_core*.so")): "lib", package / "bin/volute": "../lib", folder / "libvolute.so.0": "."}
    parts = Path(re.split("pkglibdir: ", output_of("ompi_info", "--path", "pkglibdir"), flags=re.IGNORECASE)[1])
    plug_ins = [next(parts.parent.rglob(f"mca_{name}.so")) for name in PLUG_INS.split()]
    libraries = {name: path for file in (*own, *plug_ins) for name, path in libraries_of(file).items()}
    del libraries["libvolute.so.0"]

    (folder / "openmpi").mkdir()
    for plug_in in plug_ins:
        own[Path(shutil.copy(plug_in, folder / "openmpi"))] = ".."
    for name, path in libraries.items():
        copy = Path(shutil.copyfile(path, folder / (PREFIX + name)))
        output_of("patchelf", "--set-soname", copy.name, copy)
        own[copy] = "."
    for file, to_libraries in own.items():
        relink(file, set(libraries), to_libraries)
    shutil.copytree(UNITS, package / "share/udunits")

    (information,) = tree.glob("*.dist-info")
    add_licences(information, [*libraries.values(), UNITS / "udunits2.xml"])
    oldest = "manylinux_" + platform.libc_ver()[1].replace(".", "_")
    tags = information / "WHEEL"
    tags.write_text(tags.read_text().replace("-linux_", f"-{oldest}_"))


def main() -> None:
    plain, folder = map(Path, sys.argv[1:])
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        output_of(sys.executable, "-m", "wheel", "unpack", "--dest", scratch, plain)
        (tree,) = Path(scratch).iterdir()
        bundle(tree)
        output_of(sys.executable, "-m", "wheel", "pack", "--dest-dir", scratch, tree)
        (made,) = Path(scratch).glob("*.whl")
        print(made.replace(folder / made.name))


if __name__ == "__main__":
    main()
