-- Each says kind <> 'record' so that the journal's index of events may be used.

-- name: studies
SELECT station, seq, lot_uid AS uid, stored_at, body FROM journal
WHERE kind = $1 AND kind <> 'record'
ORDER BY CASE WHEN station = $2 THEN 0 ELSE 1 END, station, seq DESC;

-- name: study
SELECT station, seq, stored_at, body FROM journal
WHERE kind = $1 AND kind <> 'record' AND lot_uid = $2;

-- name: events
SELECT seq, stored_at, body FROM journal
WHERE kind = 'study-event' AND kind <> 'record' AND lot_uid = $1 ORDER BY seq;

-- name: lots_between
SELECT coalesce(min(l.name), '') AS lot, a.lot_uid AS uid, a.module,
       coalesce(min(l.supplier), '') AS supplier, coalesce(min(l.decision), '') AS decision,
       count(DISTINCT a.serial) AS units
FROM attempts a LEFT JOIN lot_states l ON l.uid = a.lot_uid
WHERE a.station = $1 AND a.seq > $2 AND a.seq < $3 AND a.is_virtual = $4
  AND a.purpose = 'inspection' AND a.imported = 0 AND a.verdict IN ('pass', 'fail')
GROUP BY a.lot_uid, a.module ORDER BY min(a.seq);

-- name: batches
SELECT batch, lot_uid FROM batch_totals
WHERE module = $1 AND is_virtual = $2 AND units > 0 AND last_tested_at >= $3
ORDER BY first_tested_at, batch;

-- name: real_batches
SELECT count(*) FROM batch_totals WHERE module = $1 AND is_virtual = 0 AND units > 0;

-- name: passed_readings
SELECT m.name, m.value, a.lot_uid
FROM batch_totals b
JOIN counted_attempts a ON a.batch = b.batch
JOIN attempt_measurements m ON m.station = a.station AND m.seq = a.seq
WHERE b.module = $1 AND b.is_virtual = $2 AND b.last_tested_at >= $3
  AND a.verdict = 'pass' AND m.value IS NOT NULL;
