#!/usr/bin/env bash
# Runs a command beside a throwaway PostgreSQL server, whose URL is in RELVAR_POSTGRES_URL.
set -euo pipefail
bin=$(ls -d /usr/lib/postgresql/*/bin | sort -V | tail -1)
home=$(mktemp -d)
as=()
if [ "$(id -u)" = 0 ]; then
  chown postgres "$home"
  as=(runuser -u postgres --)
fi
server() { (cd "$home" && "${as[@]}" "$bin/$1" -D "$home/data" "${@:2}" >/dev/null); }
trap 'server pg_ctl -m immediate stop || true; rm -rf "$home"' EXIT

port=$(node -e "const s = require('net').createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })")
server initdb -A trust -U postgres -E UTF8 --locale C --no-sync
server pg_ctl -w -l "$home/log" -o "-h 127.0.0.1 -p $port -k $home" start
RELVAR_POSTGRES_URL="postgres://postgres@127.0.0.1:$port/postgres" "$@"
