-- name: add_station
INSERT INTO stations (uid, is_local, last_seq, last_hash) VALUES ($1, 1, 0, '');

-- name: local_station
SELECT uid, last_seq, last_hash FROM stations WHERE is_local = 1;

-- name: set_end
UPDATE stations SET last_seq = $2, last_hash = $3 WHERE uid = $1;

-- name: append
INSERT INTO journal (station, seq, kind, lot_uid, stored_at, body, hash)
VALUES ($1, $2, $3, $4, $5, $6, $7);

-- name: body
SELECT body FROM journal WHERE station = $1 AND seq = $2;
