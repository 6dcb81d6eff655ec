# shellcheck shell=bash
# Finds or fetches a PostgreSQL. A version that this system has no package for is run in a root of
# the Debian suite that has one, kept in the cache.

# choose_postgres [VERSION]: sets pg_config and pg_major. Fails if that version needs a root.
choose_postgres() {
  local version=${1:-}
  if [[ -n ${PG_CONFIG:-} && -z $version ]] || ! has_apt; then
    pg_config=$(command -v "${PG_CONFIG:-pg_config}") || die "no pg_config found. Install \
PostgreSQL 15 or later with its server headers, OpenSSL 3 with its headers, make and a C++20 \
compiler; then set PG_CONFIG or PATH."
  else
    [[ -n $version ]] || version=$(default_version)
    if ! is_installed "postgresql-$version"; then
      update_package_lists
      is_available "postgresql-$version" || return 1
    fi
    need g++ make libssl-dev "postgresql-$version" "postgresql-server-dev-$version" || exit
    pg_config=/usr/lib/postgresql/$version/bin/pg_config
  fi
  pg_major=$("$pg_config" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/')
  [[ -z $version || $version == "$pg_major" ]] ||
    die "$pg_config belongs to PostgreSQL $pg_major. Set PG_CONFIG to that of $version."
}

# The newest installed version that uuidx supports, or else the system's own.
default_version() {
  local server version=
  for server in /usr/lib/postgresql/{1[5-9],[2-9][0-9]}/bin/postgres; do
    [[ ! -x $server ]] || version=$(cut -d/ -f5 <<<"$server")
  done
  if [[ -z $version ]]; then
    update_package_lists >&2
    version=$(apt-cache depends postgresql | sed -n 's/.*Depends: postgresql-\([0-9]*\)$/\1/p')
  fi
  echo "$version"
}

make_root() {
  local suite=$1 root=$2
  need debootstrap debian-archive-keyring
  say "fetching Debian $suite into $root; this happens once"
  as_root rm -rf --one-file-system "$root"
  as_root mkdir -p "$root"
  quietly as_root unshare --mount debootstrap --variant=minbase "$suite" "$root"
  # No package may start a service in there, or make a cluster.
  as_root mkdir -p "$root/etc/postgresql-common/createcluster.d" "$root/checkout"
  as_root tee "$root/etc/postgresql-common/createcluster.d/none.conf" >/dev/null <<<'create_main_cluster = false'
  as_root install -m 755 /dev/stdin "$root/usr/sbin/policy-rc.d" <<<$'#!/bin/sh\nexit 101'
  as_root touch "$root/.complete"
}

# run_in_root VERSION ARGUMENT...: runs the calling script again, in that version's root.
run_in_root() {
  local suite root
  case $1 in
    15) suite=bookworm ;;
    17) suite=trixie ;;
    18) suite=testing ;;
    *) die "no Debian suite has PostgreSQL $1. Install it, and set PG_CONFIG." ;;
  esac
  [[ -z ${UUIDX_IN_ROOT:-} ]] || die "Debian $suite no longer has PostgreSQL $1"
  shift
  # shellcheck disable=SC2154  # common.sh sets cache and checkout
  root=$cache/$suite
  [[ -e $root/.complete ]] || make_root "$suite" "$root"
  as_root cp --dereference /etc/resolv.conf /etc/hosts "$root/etc/"

  # The mounts live in a namespace of their own, and end with it.
  # shellcheck disable=SC2016,SC2154
  as_root unshare --mount sh -ec '
    root=$1 checkout=$2
    shift 2
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --bind "$checkout" "$root/checkout"
    exec chroot "$root" env -i UUIDX_IN_ROOT=1 TERM="${TERM:-dumb}" \
      PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"' sh "$root" "$checkout" \
    "/checkout/scripts/$(basename "$0")" "$@"
}

# use_postgres VERSION ARGUMENT...: returns with pg_config set, or runs the script elsewhere and
# exits. VERSION may be empty.
use_postgres() {
  choose_postgres "$1" && return
  run_in_root "$@"
  exit
}

# Extensions that the tests run beside, and that the benchmark measures. Debian has them from 18 on.
need_neighbours() {
  ((pg_major < 18)) || need "postgresql-$pg_major"-{jit,partman,timescaledb,pg-uuidv7}
}
