-- What only PostgreSQL understands, and what only the plant's database has.

-- name: configure
SET jit = off; -- compiling takes longer than any of our queries
SET random_page_cost = 1.1;
SET extra_float_digits = 3;

-- name: begin
-- The limit frees the locks of a station that has lost its power or its network.
BEGIN ISOLATION LEVEL READ COMMITTED;
SET LOCAL idle_in_transaction_session_timeout = '20s';

-- name: begin_reading
BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;

-- name: commit
COMMIT;

-- name: rollback
ROLLBACK;

-- name: is_set_up
-- Not by to_regclass, whose cache would miss a table made while we waited for the lock.
SELECT count(*) FROM pg_tables
WHERE tablename = 'plant_format' AND schemaname = ANY (current_schemas(false));

-- name: version
SELECT version FROM plant_format;

-- name: set_version
UPDATE plant_format SET version = $1;

-- name: lock_format
SELECT pg_advisory_xact_lock(1279476817, 1); -- "LCDQ"

-- name: lock_arrivals
-- Held until the commit, so that arrivals are seen in the order of their numbers.
SELECT pg_advisory_xact_lock(1279476817, 2);

-- name: lock_station
INSERT INTO stations AS s (uid, is_local, last_seq, last_hash) VALUES ($1, 0, 0, '')
ON CONFLICT (uid) DO UPDATE SET is_local = s.is_local;

-- name: number_arrivals
INSERT INTO arrivals (arrival, station, seq)
SELECT (SELECT coalesce(max(arrival), 0) FROM arrivals) + row_number() OVER (ORDER BY seq),
       station, seq
FROM supplier_history WHERE station = $1 AND seq BETWEEN $2 AND $3 GROUP BY station, seq;

-- name: await_pictures
INSERT INTO plant_pictures (file, station, seq)
SELECT file, station, seq FROM pictures WHERE station = $1 AND seq BETWEEN $2 AND $3 AND removed = 0;

-- name: drop_pictures
-- Those that the entries $2 to $3 of station $1 say were removed.
DELETE FROM plant_pictures WHERE file IN (
    SELECT p.file
    FROM journal j, json_array_elements_text(CAST(j.body AS json) -> 'entries') AS gone (seq),
         pictures p
    WHERE j.station = $1 AND j.seq BETWEEN $2 AND $3 AND j.kind = 'pictures-removed'
      AND p.station = j.station AND p.seq = CAST(gone.seq AS BIGINT));

-- name: awaited_pictures
SELECT seq, file, (SELECT digest FROM pictures p WHERE p.station = w.station AND p.seq = w.seq)
FROM plant_pictures w WHERE station = $1 AND seq > $2 AND jpeg IS NULL ORDER BY seq LIMIT $3;

-- name: count_awaited_pictures
SELECT count(*) FROM plant_pictures WHERE station = $1 AND jpeg IS NULL;

-- name: store_picture
UPDATE plant_pictures SET jpeg = decode($2, 'base64') WHERE file = $1 AND jpeg IS NULL;

-- name: picture
SELECT encode(jpeg, 'base64') AS base64 FROM plant_pictures WHERE file = $1 AND jpeg IS NOT NULL;
