#include "db/postgres/postgres.h"

#include <string.h>

#include "base/text/text.h"
#include "db/catalog.h"
#include "db/postgres/batch.h"
#include "db/postgres/dialect.h"

/* A statement with this line is read through a cursor; any other's rows all come at once. */
#define STREAMED "-- streamed\n"
#define ROWS_PER_FETCH 1000
#define MAX_PARAMETERS 32
/* A migration may have to index years of records. */
#define SCRIPT_PATIENCE_S 3600

/* From the catalogue pg_type, where they never change. */
enum type_oid {
    OID_ANY = 0,
    OID_BOOL = 16,
    OID_INT8 = 20,
    OID_INT2 = 21,
    OID_INT4 = 23,
    OID_TEXT = 25,
    OID_FLOAT4 = 700,
    OID_FLOAT8 = 701,
    OID_NUMERIC = 1700,
};

struct postgres_connection {
    struct connection base;
    struct link link;
    struct batch batch;
    unsigned cursors_made;
};

struct postgres_query {
    struct query base;
    struct link *link;
    PGresult *rows; /* NULL if there are none */
    int row;
    char cursor[32]; /* or "" */
    struct error err;
};

static void close_connection(struct connection *base)
{
    struct postgres_connection *connection = (struct postgres_connection *)base;
    batch_clear(&connection->batch);
    link_drop(&connection->link);
    free(connection->link.address);
    free(connection);
}

static bool run_script(struct connection *base, const char *sql, struct error *err)
{
    struct postgres_connection *connection = (struct postgres_connection *)base;
    struct link *link = &connection->link;
    int patience_s = link->patience_s;
    link->patience_s = SCRIPT_PATIENCE_S;
    char *script = dialect_script(sql);
    bool ok = batch_send(&connection->batch, link, err) && link_run(link, script, err);
    free(script);
    link->patience_s = patience_s;
    return ok;
}

/* A server that cannot be told rolls back by itself once the line is dropped. */
static bool roll_back(struct connection *base, struct error *err)
{
    struct postgres_connection *connection = (struct postgres_connection *)base;
    batch_clear(&connection->batch);
    char *sql = catalog_statement("postgres/rollback");
    if (connection->link.in_transaction && !link_run(&connection->link, sql, err))
        link_drop(&connection->link);
    free(sql);
    connection->link.in_transaction = false;
    return true;
}

/* It is planned for its values each time, so that a filter left empty costs nothing. */
static PGresult *execute(struct postgres_query *query, const char *sql,
                         const struct sql_value *values)
{
    static const Oid oids[] = {[SQL_NULL] = OID_ANY,
                               [SQL_INTEGER] = OID_INT8,
                               [SQL_REAL] = OID_FLOAT8,
                               [SQL_TEXT] = OID_TEXT};
    Oid types[MAX_PARAMETERS];
    const char *texts[MAX_PARAMETERS];
    char rooms[MAX_PARAMETERS][NUMBER_TEXT_SIZE];
    int count = 0;
    for (; values && count < MAX_PARAMETERS && values[count].type != SQL_END; count++) {
        types[count] = oids[values[count].type];
        texts[count] = dialect_value(&values[count], rooms[count]);
    }
    char *statement = dialect_statement(sql, values, count);
    PGresult *result =
        link_ask(query->link, statement, &(struct parameters){count, types, texts}, &query->err);
    free(statement);
    return result;
}

static void fetch(struct postgres_query *query)
{
    char sql[64];
    TEXT_FORMAT(sql, "FETCH %d FROM %s", ROWS_PER_FETCH, query->cursor);
    pq.clear(query->rows);
    query->rows = link_ask(query->link, sql, NULL, &query->err);
    query->row = -1;
}

static void open_cursor(struct postgres_query *query, unsigned number, const char *sql,
                        const struct sql_value *values)
{
    char *declaration = xasprintf("DECLARE rows_%u NO SCROLL CURSOR WITH HOLD FOR %s", number, sql);
    query->rows = execute(query, declaration, values);
    free(declaration);
    if (!query->rows)
        return;
    TEXT_FORMAT(query->cursor, "rows_%u", number);
    fetch(query);
}

static struct query *start(struct connection *base, const char *name,
                           const struct sql_value *values)
{
    struct postgres_connection *connection = (struct postgres_connection *)base;
    struct link *link = &connection->link;
    struct postgres_query *query = xmalloc(sizeof *query);
    *query =
        (struct postgres_query){.base = {base->engine, xstrdup(name)}, .link = link, .row = -1};
    if (link->in_transaction && values && batch_hold(&connection->batch, name, values))
        return &query->base;
    if (!link_connect(link, &query->err) || !batch_send(&connection->batch, link, &query->err))
        return &query->base;
    char *sql = catalog_statement(name);
    if (strstr(sql, STREAMED))
        open_cursor(query, ++connection->cursors_made, sql, values);
    else
        query->rows = values ? execute(query, sql, values) : link_ask(link, sql, NULL, &query->err);
    free(sql);
    return &query->base;
}

static bool next(struct query *base)
{
    struct postgres_query *query = (struct postgres_query *)base;
    if (*query->cursor && query->rows && query->row + 1 == ROWS_PER_FETCH)
        fetch(query);
    if (!query->rows || query->row + 1 >= pq.ntuples(query->rows))
        return false;
    query->row++;
    return true;
}

static bool finish(struct query *base, struct error *err)
{
    struct postgres_query *query = (struct postgres_query *)base;
    bool ok = query->err.kind == ERROR_NONE;
    if (!ok) {
        *err = query->err;
    } else if (*query->cursor) {
        char sql[64];
        TEXT_FORMAT(sql, "CLOSE %s", query->cursor);
        /* This fails only where the transaction has failed already, and has taken the cursor. */
        (void)!link_run(query->link, sql, &query->err);
    }
    pq.clear(query->rows);
    free(base->name);
    free(query);
    return ok;
}

static const char *column_name(const struct query *base, int index)
{
    const PGresult *rows = ((const struct postgres_query *)base)->rows;
    return index < pq.nfields(rows) ? pq.fname(rows, index) : NULL;
}

static const char *text_at(const struct query *base, int index)
{
    const struct postgres_query *query = (const struct postgres_query *)base;
    const char *text = pq.getvalue(query->rows, query->row, index);
    if (*text && pq.ftype(query->rows, index) == OID_BOOL)
        return *text == 't' ? "1" : "0";
    return text;
}

static enum sql_type type_at(const struct query *base, int index)
{
    const struct postgres_query *query = (const struct postgres_query *)base;
    if (pq.getisnull(query->rows, query->row, index))
        return SQL_NULL;
    switch (pq.ftype(query->rows, index)) {
    case OID_BOOL:
    case OID_INT2:
    case OID_INT4:
    case OID_INT8:
        return SQL_INTEGER;
    case OID_FLOAT4:
    case OID_FLOAT8:
        return SQL_REAL;
    case OID_NUMERIC: /* as a sum of integers is */
        return strchr(text_at(base, index), '.') ? SQL_REAL : SQL_INTEGER;
    default:
        return SQL_TEXT;
    }
}

static int64_t integer_at(const struct query *query, int index)
{
    return strtoll(text_at(query, index), NULL, 10);
}

static double real_at(const struct query *query, int index)
{
    return strtod(text_at(query, index), NULL);
}

static const struct engine postgres_engine = {
    .name = "postgres",
    .close = close_connection,
    .run_script = run_script,
    .roll_back = roll_back,
    .start = start,
    .next = next,
    .finish = finish,
    .column_name = column_name,
    .type = type_at,
    .text = text_at,
    .integer = integer_at,
    .real = real_at,
};

struct connection *postgres_open(const char *address, int patience_s, const atomic_bool *stop,
                                 struct error *err)
{
    struct postgres_connection *connection = xcalloc(1, sizeof *connection);
    connection->base.engine = &postgres_engine;
    connection->link =
        (struct link){.address = xstrdup(address), .patience_s = patience_s, .stop = stop};
    if (link_connect(&connection->link, err))
        return &connection->base;
    close_connection(&connection->base);
    return NULL;
}
