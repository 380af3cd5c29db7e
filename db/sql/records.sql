-- name: by_uid
SELECT * FROM attempt_details WHERE uid = $1;

-- name: by_serial
-- Oldest first; but whatever the clock did, a lot's attempts stay in the order that decides.
SELECT * FROM attempt_details WHERE serial = $1
ORDER BY max(tested_at) OVER (PARTITION BY station, lot_uid ORDER BY seq), station, seq;

-- name: by_lot
SELECT * FROM attempt_details WHERE batch = $1 ORDER BY seq;

-- name: all
-- streamed
SELECT * FROM attempt_details ORDER BY station, seq;

-- name: earlier
SELECT verdict, counts FROM attempt_details
WHERE serial = $1 AND lot_uid = $2 AND station = $3 AND module = $4 AND is_virtual = $5
  AND purpose = 'inspection';

-- name: exists
SELECT 1 FROM attempts WHERE uid = $1 UNION ALL SELECT 1 FROM attempts WHERE uid = $2;

-- name: has_limits
SELECT count(*) FROM limit_sets WHERE digest = $1 AND station = $2;

-- name: limits
SELECT j.body FROM limit_sets s JOIN journal j ON j.station = s.station AND j.seq = s.seq
WHERE s.digest = $1 LIMIT 1;

-- name: count
SELECT count(*) FROM attempts;
