# Configures and builds a CMake preset. Source it after common.sh; do not run it.
# shellcheck shell=bash disable=SC2154  # $root comes from common.sh.

preset=${VOLUTE_PRESET:-default}

# Runs CMake in the checkout, with all its output on standard error. Scripts started together take turns.
run_cmake() {
  mkdir -p "$root/build"
  (cd "$root" && flock build cmake "$@") >&2
}

# Arguments go to CMake.
configure() {
  if [ "$preset" = openmp ] && [ -z "${VOLUTE_TRILINOS:-}" ]; then
    VOLUTE_TRILINOS=$("$root/scripts/build-trilinos")
    export VOLUTE_TRILINOS
  fi
  run_cmake --preset "$preset" "$@" || die "could not configure the preset \"$preset\""
}

build_target() {
  run_cmake --build "build/$preset" --target "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(build_jobs)}" ||
    die "the build failed"
}
