-- name: chain_end
SELECT last_seq, last_hash FROM stations WHERE uid = $1;

-- name: hash
SELECT hash FROM journal WHERE station = $1 AND seq = $2;

-- name: entries
SELECT * FROM journal WHERE station = $1 AND seq BETWEEN $2 AND $3 ORDER BY seq;

-- name: holds
SELECT count(*) FROM journal WHERE station = $1 AND seq = $2;

-- name: lots_after
-- The first few lots that station $1 has worked on since its entry $2.
SELECT name FROM lot_states
WHERE uid IN (SELECT lot_uid FROM journal WHERE station = $1 AND seq > $2) ORDER BY seq LIMIT 4;

-- name: last_arrival
SELECT arrival, station, seq FROM arrivals ORDER BY arrival DESC LIMIT 1;

-- name: has_arrival
SELECT count(*) FROM arrivals WHERE arrival = $1 AND station = $2 AND seq = $3;

-- name: arrivals_after
SELECT a.arrival, j.*
FROM (SELECT * FROM arrivals WHERE arrival > $1 ORDER BY arrival LIMIT $2) AS a
JOIN journal j ON j.station = a.station AND j.seq = a.seq
ORDER BY a.arrival;

-- name: add_arrival
INSERT INTO arrivals (arrival, station, seq) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING;

-- name: forget_arrivals
DELETE FROM arrivals;

-- name: own_pictures
SELECT file, digest FROM pictures WHERE station = $1 AND removed = 0 ORDER BY seq;

-- name: note_progress
INSERT INTO sync_states (station, sent_seq, pictures_waiting) VALUES ($1, $2, $3)
ON CONFLICT (station) DO UPDATE SET sent_seq = $2, pictures_waiting = $3;

-- name: note_outcome
-- $2 is the time, or '' after the failure $3.
INSERT INTO sync_states AS s (station, synced_at, failure) VALUES ($1, $2, $3)
ON CONFLICT (station) DO UPDATE
SET synced_at = CASE WHEN $2 = '' THEN s.synced_at ELSE $2 END, failure = $3;

-- name: state
SELECT s.station IS NOT NULL AS in_use, s.synced_at, s.failure,
       own.last_seq - coalesce(s.sent_seq, 0) AS entries,
       (SELECT count(*) FROM attempts
        WHERE station = own.uid AND seq > coalesce(s.sent_seq, 0)) AS records,
       (SELECT count(*) FROM pictures
        WHERE station = own.uid AND seq > coalesce(s.sent_seq, 0) AND removed = 0)
           + coalesce(s.pictures_waiting, 0) AS pictures
FROM stations own LEFT JOIN sync_states s ON s.station = own.uid
WHERE own.is_local = 1;
