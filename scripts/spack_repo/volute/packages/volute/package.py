"""Volute's recipe for Spack 1. It builds the main branch of the checkout that it lies in."""

from pathlib import Path

from spack.package import EnvironmentModifications, depends_on, license, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage
from spack_repo.builtin.build_systems.cuda import CudaPackage


class Volute(CMakePackage, CudaPackage):  # type: ignore[misc]  # Spack is not installed where this is checked
    """3D magneto-thermal simulator of no-insulation superconducting magnets."""

    git = Path(__file__).resolve().parents[5].as_uri()

    license("BSD-3-Clause")

    version("main", branch="main")

    variant("openmp", default=False, description="Run kernels on threads")
    variant("gmsh", default=True, description="Generate meshes")
    variant("workbooks", default=True, description="Read tables from .xlsx, .ods and .xls files")
    variant("cholmod", default=True, description="The fastest direct solver on one rank")
    variant("mumps", default=True, description="A distributed direct solver")
    variant("superlu-dist", default=True, description="A distributed direct solver that can use GPUs")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.22:", type="build")
    depends_on("cli11@2.1:", type="build")
    depends_on("nlohmann-json@3.11:", type="build")
    depends_on("mpi")
    depends_on("trilinos@14.4:16 +amesos2+belos+kokkos+tpetra+mpi+shared")
    depends_on("trilinos+openmp", when="+openmp")
    depends_on("fmt@9: +pic")
    depends_on("yaml-cpp@0.7:")
    depends_on("metis@5: ~int64")
    depends_on("netcdf-c")
    depends_on("seacas ~applications~fortran~legacy")
    depends_on("udunits")
    depends_on("cminpack")
    for name in ("libzip", "pugixml +pic", "freexl"):
        depends_on(name, when="+workbooks")
    depends_on("gmsh@4.8: +shared~fltk~mpi", when="+gmsh")
    depends_on("suite-sparse", when="+cholmod")
    depends_on("mumps@5.3: +mpi+double+shared~int64", when="+mumps")
    depends_on("superlu-dist@8.1: +shared", when="+superlu-dist")
    for arch in CudaPackage.cuda_arch_values:
        depends_on(f"trilinos +cuda+wrapper~uvm cuda_arch={arch}", when=f"+cuda cuda_arch={arch}")
        depends_on(f"superlu-dist +cuda cuda_arch={arch}", when=f"+superlu-dist+cuda cuda_arch={arch}")

    def setup_build_environment(self, env: EnvironmentModifications) -> None:
        if self.spec.satisfies("+cuda"):
            env.set("NVCC_WRAPPER_DEFAULT_COMPILER", self.compiler.cxx)

    def cmake_args(self) -> list[str]:
        arguments = [self.define("BUILD_TESTING", False), self.define_from_variant("VOLUTE_CUDA", "cuda")]
        for name in ("gmsh", "cholmod", "mumps", "superlu-dist"):
            arguments.append(self.define_from_variant(f"VOLUTE_WITH_{name.upper().replace('-', '_')}", name))
        for library in ("LIBZIP", "PUGIXML", "FREEXL"):
            arguments.append(self.define_from_variant(f"VOLUTE_WITH_{library}", "workbooks"))
        return arguments
