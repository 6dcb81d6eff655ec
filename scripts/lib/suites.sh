# shellcheck shell=bash disable=SC2034,SC2154  # shares its variables with scripts/test
# Each suite has a prepare_ function that installs what it needs, and a run_ function.

# One test's result, as TAP, pg_regress and GoogleTest print it.
passing_line='^ok |\.\.\. ok |^\[       OK \]'
failing_line='^not ok |\.\.\. FAILED|^\[  FAILED  \].* ms\)$'
progress_line='^\[( RUN +|-+)\]|^$'
skipping_line='\.\. skipped: |# skip'

make_tests() { sandboxed make --silent -C test -j"$(nproc)" "$@"; }

prepare_unit() { need libgtest-dev; }
run_unit() { make_tests unit; }

prepare_arm() { need g++-aarch64-linux-gnu qemu-user googletest; }
run_arm() { make_tests arm; }

prepare_s390x() { need g++-s390x-linux-gnu qemu-user googletest; }
run_s390x() { make_tests s390x; }

prepare_fuzz() { need clang libclang-rt-dev; }
run_fuzz() { make_tests fuzz FUZZ_SECONDS="${FUZZ_SECONDS:-}"; }

install_once() {
  [[ -e $work/installed ]] || install_extension CXX_RUNTIME=
  touch "$work/installed"
}

installcheck() {
  local status=0
  start_cluster 'fsync = off' 'autovacuum = off' # its snapshots would sway some plans
  sandboxed make --silent installcheck || status=$?
  ((status == 0)) || head -n 200 "$work/source/regression.diffs"
  stop_cluster
  return "$status"
}

prepare_regress() { :; }
run_regress() {
  install_once
  installcheck
}

prepare_sanitize() { :; }
run_sanitize() {
  local flags='-fsanitize=address,undefined -fno-sanitize-recover=all' status=0
  rm -f "$work/installed"
  # PGXS adds COPT to the flags of C alone, and so to the link.
  install_extension COPT="$flags" CXX="g++ $flags"
  # ASan looks for this symbol while a library of the server holds the locale lock, and deadlocks
  # over the message for not finding it.
  sandboxed gcc -shared -x c -o "$work/tmp/demangle.so" - <<<'char *swift_demangle(void) { return 0; }'
  # The server itself is not instrumented, and frees nothing at exit.
  server_environment=(LD_PRELOAD="$(g++ -print-file-name=libasan.so) $work/tmp/demangle.so"
    ASAN_OPTIONS=detect_leaks=0:detect_stack_use_after_return=0)
  installcheck || status=$?
  ! grep -A 30 -E 'Sanitizer|runtime error' "$work/server.log" || status=1
  return "$status"
}

prepare_clang() { need clang libc++-dev libc++abi-dev googletest; }
run_clang() {
  rm -f "$work/installed"
  make_tests clang
  install_extension CXX='clang++ -stdlib=libc++' CXXFLAGS='-O2 -Wall -Wno-ignored-attributes' CXX_RUNTIME=-lc++
  installcheck
}

# A TAP file that needs more than a server belongs to the suite that installs what it needs.
suite_of_tap_file() {
  case ${1#test/t/} in
    clients*) echo clients ;;
    long_*) echo long ;;
    other_extensions*) echo neighbours ;;
    packages*) echo packages ;;
    released*) echo upgrade ;;
    *) echo tap ;;
  esac
}

# run_tap_files SUITE [VARIABLE=VALUE]...: those of its files that were named, or else all of them.
run_tap_files() {
  local file files=() pgxs status=0
  for file in "${tap_files[@]}"; do
    [[ $(suite_of_tap_file "$file") != "$1" ]] || files+=("$file")
  done
  ((${#files[@]})) || for file in "$checkout"/test/t/*.pl; do
    file=${file#"$checkout/"}
    [[ $(suite_of_tap_file "$file") != "$1" ]] || files+=("$file")
  done
  install_once
  pgxs=$(dirname "$(sandboxed pg_config --pgxs)")/..
  rm -rf "$work/tmp/tmp_check"
  # PostgreSQL 15 reads TESTDIR, and later versions the other two.
  sandboxed env -u PGUSER -u PGHOST PG_REGRESS="$pgxs/test/regress/pg_regress" TESTDIR="$work/tmp" \
    TESTDATADIR="$work/tmp/tmp_check" TESTLOGDIR="$work/tmp/tmp_check/log" UUIDX_CACHE="$cache" \
    "${@:2}" prove --verbose --timer --jobs="$(nproc)" -I "$pgxs/test/perl" -I test/t/lib "${files[@]}" |
    grep --line-buffered -v '^#' || status=$?
  # A test that dies says why only in its log.
  ((status == 0)) || grep -h -B 6 -E '^[^#]* at .* line [0-9]+\.$|Bail out' "$work"/tmp/tmp_check/log/regress_log_* || true
  return "$status"
}

prepare_tap() { need libipc-run-perl libfaketime python3-psycopg tzdata; }
run_tap() { run_tap_files tap; }

prepare_long() { prepare_tap; }
run_long() { run_tap_files long; }

prepare_neighbours() {
  need libipc-run-perl libfaketime python3-psycopg pgbouncer
  need_neighbours
}
run_neighbours() { run_tap_files neighbours; }

prepare_packages() { need libipc-run-perl git pgxnclient build-essential debhelper postgresql-server-dev-all; }
run_packages() { run_tap_files packages; }
