# Starts a program on every core. Source it after common.sh; do not run it.
# shellcheck shell=bash

# Physical cores within our affinity mask and our container's quota. A core's second thread does not speed a solver.
core_count() {
  local range cpu cores quota period
  cores=$(
    for range in $(awk '/^Cpus_allowed_list/ { gsub(",", " ", $2); print $2 }' /proc/self/status | xargs); do
      for cpu in $(seq "${range%-*}" "${range#*-}"); do
        cat "/sys/devices/system/cpu/cpu$cpu/topology/thread_siblings_list" 2>/dev/null || true
      done
    done | sort -u | wc -l
  )
  [ "$cores" -gt 0 ] || cores=$(processor_count)
  if read -r quota period 2>/dev/null </sys/fs/cgroup/cpu.max && [ "$quota" != max ]; then
    quota=$(((quota + period - 1) / period))
    cores=$((quota < cores ? quota : cores))
  fi
  echo "$cores"
}

# Open MPI looks for a remote shell even for a single process, and stops if there is none.
allow_mpi_without_ssh() {
  command -v ssh >/dev/null || export OMPI_MCA_plm_rsh_agent=${OMPI_MCA_plm_rsh_agent:-false}
}

# signal_ranks LAUNCHER SIGNAL: signals the ranks of one mpirun, or mpirun itself if it has yet to start them.
signal_ranks() {
  local children
  read -ra children < <(cat "/proc/$1"/task/*/children 2>/dev/null) || true
  kill "-$2" "${children[@]:-$1}" 2>/dev/null || true
}

# run_on_ranks COUNT PROGRAM [ARGUMENT]...: exits with the program's status.
run_on_ranks() {
  local ranks=$1 flags=() launcher status
  shift
  [ "$ranks" -gt 1 ] || exec "$@"
  if [[ $(mpirun --version 2>&1) =~ Open\ MPI|OpenRTE ]]; then
    # Binding would put every run on the same first cores, whatever our affinity mask.
    flags=(--bind-to none --oversubscribe)
    export OMPI_MCA_orte_execute_quiet=1 # Open MPI 6 has no --quiet.
    [ "$(id -u)" -ne 0 ] || flags+=(--allow-run-as-root)
  fi

  # An interrupted mpirun kills its ranks before they can close their results. So it runs out of the terminal's
  # reach, though never beyond our own end, and we pass interrupts to the ranks ourselves.
  setpriv --pdeathsig TERM setsid mpirun "${flags[@]}" -n "$ranks" "$@" &
  launcher=$!
  trap 'signal_ranks "$launcher" TERM' INT TERM HUP
  trap 'signal_ranks "$launcher" USR1' USR1
  while kill -0 "$launcher" 2>/dev/null; do wait "$launcher" || true; done
  wait "$launcher" && status=0 || status=$?
  exit "$status"
}
