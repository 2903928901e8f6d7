# shellcheck shell=bash
# How .ci/run runs its steps: one after another with `step`, and beside those with `beside`.

# Memory is the quickest place for the tests' databases, if there is enough and programs may run from it.
make_scratch_folder() {
  local options free_bytes
  if read -r options free_bytes < <(findmnt --noheadings --bytes --output OPTIONS,AVAIL /dev/shm 2>/dev/null) &&
    [[ $options != *noexec* ]] && ((free_bytes > 8 << 30)); then
    mktemp -d -p /dev/shm
  else
    mktemp -d
  fi
}

scratch=$(make_scratch_folder)
export TMPDIR=$scratch/tmp SKIPPED_LOG=$scratch/skipped
# Like /tmp, because some of the tests' servers run as another user.
chmod 755 "$scratch"
install -d -m 1777 "$TMPDIR"
touch "$SKIPPED_LOG"

clean_up() {
  local job
  for job in $(jobs -pr); do kill -- "-$job" 2>/dev/null || true; done
  wait
  rm -rf "$scratch"
}
trap clean_up EXIT

stop_if_one_failed() {
  [[ -e $scratch/failed ]] || return 0
  sed 's/^/Failed: /' "$scratch/failed" >&2
  exit 1
}

# step TITLE COMMAND...
step() {
  stop_if_one_failed
  printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
  "${@:2}"
}

# beside TITLE COMMAND... returns at once. The output is printed in one piece when the command ends.
beside() {
  local log started=$SECONDS
  log=$(mktemp)
  set -m # A process group of its own, for clean_up.
  {
    "${@:2}" </dev/null &>"$log" || echo "$1" >>"$scratch/failed"
    printf '\n== %s (from %d to %d s, beside the other steps)\n%s\n' "$1" "$started" "$SECONDS" "$(<"$log")"
  } &
  set +m
}

wait_for_all() {
  wait
  stop_if_one_failed
}
