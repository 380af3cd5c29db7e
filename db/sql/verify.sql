-- name: stations
SELECT s.uid, known.last_seq, known.last_hash
FROM (SELECT uid FROM stations UNION SELECT DISTINCT station FROM journal) AS s
LEFT JOIN stations known ON known.uid = s.uid
ORDER BY s.uid;

-- name: entries
-- streamed
SELECT * FROM journal WHERE station = $1 ORDER BY seq;

-- name: attempts
-- streamed
SELECT * FROM attempts ORDER BY station, seq;

-- name: attempt_measurements
-- streamed
SELECT * FROM attempt_measurements ORDER BY station, seq, ordinal;

-- name: attempt_findings
-- streamed
SELECT * FROM attempt_findings ORDER BY station, seq, ordinal;

-- name: attempt_remarks
-- streamed
SELECT * FROM attempt_remarks ORDER BY station, seq, kind;

-- name: pictures
-- streamed
SELECT * FROM pictures ORDER BY station, seq;

-- name: limit_sets
-- streamed
SELECT * FROM limit_sets ORDER BY digest, station;

-- name: lot_states
-- streamed
SELECT * FROM lot_states ORDER BY station, seq;

-- name: lot_classes
-- streamed
SELECT * FROM lot_classes ORDER BY lot_uid, class;

-- name: supplier_history
-- streamed
SELECT * FROM supplier_history ORDER BY station, seq, class;

-- name: settings
-- streamed
SELECT * FROM settings ORDER BY station, name;

-- name: batch_totals
-- streamed
SELECT * FROM batch_totals ORDER BY batch;

-- name: batch_defects
-- streamed
SELECT * FROM batch_defects ORDER BY batch, item, class;

-- name: batch_measurements
-- streamed
SELECT * FROM batch_measurements ORDER BY batch, name;
