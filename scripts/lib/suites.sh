# shellcheck shell=bash disable=SC2034,SC2154  # shares its variables with scripts/test
# Each suite has a prepare_ function that installs what it needs, and a run_ function.

# One test's result, as TAP, pg_regress and GoogleTest print it.
passing_line='^ok |\.\.\. ok |^\[       OK \]'
failing_line='^not ok |\.\.\. FAILED|^\[  FAILED  \].* ms\)$'

make_tests() { sandboxed make --silent -C test -j"$(nproc)" "$@"; }

prepare_unit() { need libgtest-dev; }
run_unit() { make_tests unit; }

prepare_arm() { need g++-aarch64-linux-gnu qemu-user googletest; }
run_arm() { make_tests arm; }

prepare_fuzz() { need clang libclang-rt-dev; }
run_fuzz() { make_tests fuzz FUZZ_SECONDS="${FUZZ_SECONDS:-}"; }

install_once() {
  [[ -e $work/installed ]] || install_extension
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

# Debian's node-pg cannot be installed beside a Node.js from elsewhere. Its JavaScript runs under
# either, so it is only unpacked.
unpack_node_pg() {
  local downloads package
  [[ ! -e $cache/node-pg/.complete ]] || return 0
  say 'unpacking node-pg'
  update_package_lists
  downloads=$(mktemp -d)
  (cd "$downloads" && quietly apt-get download node-pg node-split2 node-xtend)
  as_root mkdir -p "$cache/node-pg"
  for package in "$downloads"/*.deb; do as_root dpkg-deb --extract "$package" "$cache/node-pg"; done
  as_root touch "$cache/node-pg/.complete"
  rm -rf "$downloads"
}

prepare_tap() {
  need libipc-run-perl libfaketime git pgxnclient build-essential debhelper postgresql-server-dev-all \
    python3-psycopg python3-psycopg2 python3-asyncpg python3-sqlalchemy python3-django \
    libpostgresql-jdbc-java default-jdk-headless nodejs
  need_neighbours
  ! has_apt || unpack_node_pg
}

run_tap() {
  local pgxs modules=$cache/node-pg/usr status=0
  install_once
  pgxs=$(dirname "$(sandboxed pg_config --pgxs)")/..
  ((${#tap_files[@]})) || tap_files=(test/t)
  # PostgreSQL 15 reads TESTDIR, and later versions the other two.
  sandboxed env -u PGUSER -u PGHOST PG_REGRESS="$pgxs/test/regress/pg_regress" TESTDIR="$work/tmp" \
    TESTDATADIR="$work/tmp/tmp_check" TESTLOGDIR="$work/tmp/tmp_check/log" \
    NODE_PATH="$modules/share/nodejs:$(echo "$modules"/lib/*/nodejs):$modules/lib/nodejs" \
    UUIDX_SOAK="${UUIDX_SOAK:-}" \
    prove --verbose --ext=.pl -I "$pgxs/test/perl" -I test/t/lib "${tap_files[@]}" |
    grep --line-buffered -v '^#' || status=$?
  # A test that dies says why only in its log.
  ((status == 0)) || grep -h -B 6 -E '^[^#]* at .* line [0-9]+\.$|Bail out' "$work"/tmp/tmp_check/log/regress_log_* || true
  return "$status"
}
