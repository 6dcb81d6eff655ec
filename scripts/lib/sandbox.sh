# shellcheck shell=bash disable=SC2154  # common.sh sets checkout, and postgres.sh pg_config
# A temporary directory with a copy of the sources and a private copy of PostgreSQL. Nothing is
# built in the checkout or installed into the system, and no cluster but ours is touched.

# sandboxed COMMAND...: runs it in the copy of the sources, with the private PostgreSQL first on the
# PATH and none of the caller's PG* variables. PostgreSQL refuses root, so root becomes nobody.
sandboxed() {
  local drop=()
  ((EUID != 0)) || drop=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
  (cd "$work/source" && "${drop[@]}" env -i HOME="$work" TMPDIR="$work/tmp" LANG=C.UTF-8 \
    TERM="${TERM:-dumb}" PATH="$bindir:/usr/bin:/bin:$PATH" PGHOST="$work/socket" \
    PGUSER=postgres PGDATABASE=postgres "$@")
}

# PostgreSQL finds its files relative to its programs, so only those need to be real copies.
copy_postgres() {
  local option directory
  for option in --sharedir --pkglibdir --includedir-server; do
    directory=$("$pg_config" "$option")
    mkdir -p "$work/postgres$directory"
    cp -Rsn "$directory/." "$work/postgres$directory"
  done
  find "$work/postgres" -name 'uuidx*' -prune -exec rm -rf {} +
  mkdir -p "$work/postgres$("$pg_config" --libdir)"
  directory=$("$pg_config" --bindir)
  bindir=$work/postgres$directory
  mkdir -p "$bindir"
  cp -L "$directory"/{initdb,pg_*,pgbench,postgres,psql,vacuumdb} "$bindir"
}

# Ends our servers by their process ids, and removes everything.
close_sandbox() {
  local pid_file
  trap '' INT TERM HUP
  while read -r pid_file; do
    sandboxed pg_ctl stop --mode=immediate --pgdata="${pid_file%/*}" &>/dev/null || true
  done < <(find "$work" -name postmaster.pid)
  rm -rf "$work"
}

open_sandbox() {
  # Not under TMPDIR: a socket's path must be short, and open to nobody.
  work=$(mktemp -d /tmp/uuidx.XXXXXX)
  trap close_sandbox EXIT
  trap 'exit 130' INT TERM HUP
  mkdir "$work"/{source,socket,tmp}
  tar -C "$checkout" --exclude={.git,'*.o','*.so',./results,./test/build} -cf - . |
    tar -C "$work/source" --no-same-owner -xf -
  copy_postgres
  ((EUID != 0)) || chown -Rh nobody "$work"
}

# install_extension [MAKE_ARGUMENT...]
# shellcheck disable=SC2120
install_extension() {
  say "building for PostgreSQL $pg_major"
  quietly sandboxed make clean
  quietly sandboxed make -j"$(nproc)" "$@" install
}

# start_cluster [SETTING...]: a new cluster that only a private socket reaches. The array
# server_environment holds any variables for it.
start_cluster() {
  rm -rf "$work/data"
  quietly sandboxed initdb --no-sync --no-locale --encoding=UTF8 --auth=trust \
    --username=postgres --pgdata="$work/data"
  printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$work/socket'" "$@" \
    >>"$work/data/postgresql.conf"
  quietly sandboxed "${server_environment[@]}" pg_ctl start --pgdata="$work/data" \
    --log="$work/server.log" || {
    cat "$work/server.log" >&2
    return 1
  }
}
server_environment=()

stop_cluster() { quietly sandboxed pg_ctl stop --mode=fast --pgdata="$work/data"; }
