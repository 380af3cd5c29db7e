# shellcheck shell=bash
# A PostgreSQL server of the test's own, in its scratch folder, on a Unix socket and no network.
# Source it after harness.sh. PLANT is the address of an empty database there, as its owner.

compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || ./run need postgresql
unset "${!PG@}"
POSTGRES_BIN=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
POSTGRES_HOME=$SCRATCH/postgres
export PGHOST=$POSTGRES_HOME PGPASSFILE=$SCRATCH/pgpass PGSERVICEFILE=$SCRATCH/services
PLANT="postgresql://owner@/plant?host=$POSTGRES_HOME"

# The server refuses to run as root.
as_server() {
    local become=()
    ((EUID != 0)) || become=(setpriv --reuid=postgres --regid=postgres --clear-groups)
    (cd / && "${become[@]}" "$POSTGRES_BIN/$1" "${@:2}")
}

postgres_start() {
    as_server pg_ctl start -s -w -D "$POSTGRES_HOME/data" -l "$POSTGRES_HOME/log" \
        -o "-c listen_addresses= -k $POSTGRES_HOME"
}

# As in a crash: nothing is finished or written first.
postgres_crash() {
    as_server pg_ctl stop -s -w -m immediate -D "$POSTGRES_HOME/data"
}

# sql_on ADDRESS [PSQL OPTION]...
sql_on() {
    "$POSTGRES_BIN/psql" -X -q -A -t -v ON_ERROR_STOP=1 -d "$1" "${@:2}"
}

plant_sql() {
    sql_on "$PLANT" -c "$1"
}

# Its locale sorts and folds case unlike SQLite, as a plant's own server is likely to. The roles
# "owner" and "admin" need no password.
postgres_create() {
    mkdir "$POSTGRES_HOME"
    if ((EUID == 0)); then
        chmod o+x "$SCRATCH"
        chown postgres "$POSTGRES_HOME"
    fi
    as_server initdb -D "$POSTGRES_HOME/data" -U admin -A trust -E UTF8 --locale=C.UTF-8 \
        --locale-provider=icu --icu-locale=en --no-sync >/dev/null
    printf 'local all admin,owner trust\nlocal all all scram-sha-256\n' \
        >"$POSTGRES_HOME/data/pg_hba.conf"
    at_exit 'postgres_crash 2>/dev/null'
    postgres_start
    sql_on 'user=admin dbname=postgres' -c 'CREATE ROLE owner LOGIN CREATEDB CREATEROLE' \
        -c 'CREATE DATABASE plant OWNER owner'
}
