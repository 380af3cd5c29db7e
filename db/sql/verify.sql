-- name: stations
SELECT s.uid, known.last_seq, known.last_hash
FROM (SELECT uid FROM stations UNION SELECT DISTINCT station FROM journal) AS s
LEFT JOIN stations known ON known.uid = s.uid
ORDER BY s.uid;

-- name: entries
SELECT * FROM journal WHERE station = $1 ORDER BY seq;

-- name: attempts
SELECT * FROM attempts ORDER BY station, seq;

-- name: attempt_measurements
SELECT * FROM attempt_measurements ORDER BY station, seq, ordinal;

-- name: attempt_findings
SELECT * FROM attempt_findings ORDER BY station, seq, ordinal;

-- name: attempt_remarks
SELECT * FROM attempt_remarks ORDER BY station, seq, kind;

-- name: pictures
SELECT * FROM pictures ORDER BY station, seq;

-- name: limit_sets
SELECT * FROM limit_sets ORDER BY digest, station;

-- name: lot_states
SELECT * FROM lot_states ORDER BY station, seq;

-- name: lot_classes
SELECT * FROM lot_classes ORDER BY lot_uid, class;

-- name: supplier_history
SELECT * FROM supplier_history ORDER BY station, seq, class;

-- name: settings
SELECT * FROM settings ORDER BY station, name;

-- name: batch_totals
SELECT * FROM batch_totals ORDER BY batch;

-- name: batch_defects
SELECT * FROM batch_defects ORDER BY batch, item, class;

-- name: batch_measurements
SELECT * FROM batch_measurements ORDER BY batch, name;
