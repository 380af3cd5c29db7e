-- name: setting
SELECT value FROM settings WHERE station = $1 AND name = $2;

-- name: expired
SELECT p.seq, p.file
FROM pictures p CROSS JOIN attempts a
WHERE p.removed = 0 AND p.stored_at < $2 AND p.station || '' = $1 -- by the index on stored_at
  AND a.station = p.station AND a.seq = p.seq
  AND NOT EXISTS (SELECT 1 FROM lot_states l WHERE l.uid = a.lot_uid AND l.closed_at = '');

-- name: kept
SELECT file, digest FROM pictures WHERE removed = 0 ORDER BY station, seq;

-- name: count_kept
SELECT count(*) FROM pictures WHERE removed = 0;
