# Shared by the scripts: where things are, and how Debian packages get installed. Source it; do not run it.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${VOLUTE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/volute}
export root cache

say() { printf 'volute: %s\n' "$*" >&2; }

die() {
  say "$@"
  exit 1
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "this needs root, and there is no sudo. Have an administrator run: $*"
  fi
}

# Installs those of the named packages that are missing. Elsewhere than on Debian, CMake says what it lacks.
install_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing ${missing[*]}"
  as_root apt-get update -qq >&2 || say "some package lists could not be updated; trying with those at hand"
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Prints the packages of one list in scripts/packages, without its comments.
package_list() { sed 's/#.*//' "$root/scripts/packages/$1.txt" | xargs -n 1; }

# Installs the packages of the named lists.
install_list() {
  local list packages
  mapfile -t packages < <(for list in "$@"; do package_list "$list"; done)
  install_packages "${packages[@]}"
}

# Processors that we may use. Left to itself, nproc would report OMP_NUM_THREADS.
processor_count() { env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc; }

# Compilers that fit in memory at once: a file with Tpetra in it takes up to 2 GB.
build_jobs() {
  local cores by_memory
  cores=$(processor_count)
  by_memory=$(awk '/MemAvailable/ { print int($2 / 2000000) }' /proc/meminfo)
  echo $((by_memory < 1 ? 1 : by_memory < cores ? by_memory : cores))
}
