-- name: begin
INSERT INTO hook_calls (uid, event, name, input, overdue_at, failure) VALUES ($1, $2, $3, $4, $5, '')
ON CONFLICT (uid) DO UPDATE SET failure = '', overdue_at = $5;

-- name: fail
UPDATE hook_calls SET failure = $2 WHERE uid = $1;

-- name: forget
DELETE FROM hook_calls WHERE uid = $1;

-- name: failed
-- $1 is the time now.
SELECT * FROM hook_calls WHERE failure <> '' OR overdue_at < $1 ORDER BY overdue_at, name;

-- name: count_failed
SELECT count(*) FROM hook_calls WHERE failure <> '' OR overdue_at < $1;
