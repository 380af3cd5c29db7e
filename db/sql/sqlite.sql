-- What only SQLite understands.

-- name: configure
PRAGMA synchronous = FULL;
PRAGMA cache_size = -32768;
PRAGMA journal_size_limit = 16777216;
PRAGMA recursive_triggers = ON; -- so that a REPLACE meets the guards against deleting

-- name: share
PRAGMA journal_mode = WAL;

-- name: identity
SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) AS objects
FROM pragma_application_id, pragma_user_version;

-- name: begin
BEGIN IMMEDIATE;

-- name: begin_reading
BEGIN;

-- name: commit
COMMIT;

-- name: rollback
ROLLBACK;

-- name: integrity
PRAGMA integrity_check(5);

-- name: guards
SELECT name, sql FROM sqlite_master WHERE type IN ('trigger', 'view') ORDER BY name;

-- name: has_guard
SELECT count(*) FROM sqlite_master WHERE name = $1 AND sql = $2;

-- name: copy
VACUUM INTO $1;
