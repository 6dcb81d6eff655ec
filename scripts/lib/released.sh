# shellcheck shell=bash disable=SC2154  # shares its variables with scripts/test
# The suite "upgrade": builds release 1.0.0 from the git history, into a second private PostgreSQL.

released_commit=da96aac2ff6cefb8be0231a138dd76baf86e0f8f
# The release does not compile on later versions. Their tests begin on this one, and use pg_upgrade.
newest_postgres_of_release=18

prepare_upgrade() {
  need libipc-run-perl libfaketime git
  released_pg_config=$pg_config
  if ((pg_major > newest_postgres_of_release)); then
    released_pg_config=/usr/lib/postgresql/$newest_postgres_of_release/bin/pg_config
    if has_apt; then update_package_lists; fi
    ! is_available "postgresql-$newest_postgres_of_release" ||
      need postgresql-{,server-dev-}"$newest_postgres_of_release"
  fi
}

# Fails if the history is missing, as in an archive or a shallow clone.
export_release() {
  local history
  history=$(git_directory)
  [[ -n $history ]] && git --git-dir="$history" cat-file -e "$released_commit" 2>/dev/null &&
    mkdir -p "$1" && git --git-dir="$history" archive "$released_commit" | tar -C "$1" -xf -
}

# The tests skip, and say so, what a missing variable rules out.
run_upgrade() {
  local released=$work/released variables=() programs
  if export_release "$released/source"; then
    variables+=(UUIDX_RELEASED_SOURCE="$released/source")
    if [[ -x $released_pg_config ]]; then
      copy_postgres "$released_pg_config" "$released/postgres"
      hand_over "$released"
      programs=$released/postgres$("$released_pg_config" --bindir)
      quietly sandboxed make -C "$released/source" -j"$(nproc)" PG_CONFIG="$programs/pg_config" install
      variables+=(UUIDX_RELEASED_POSTGRES="${programs%/bin}")
    fi
  fi
  run_tap_files upgrade "${variables[@]}"
}
