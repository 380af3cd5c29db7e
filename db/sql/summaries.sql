-- Each add_ statement takes in station $1's attempts $2 to $3, of batch $4 or of every batch if ''.
-- CROSS JOIN makes SQLite keep the tables in the order written.

-- name: add_attempts
INSERT INTO batch_totals AS t (batch, station, lot_uid, module, is_virtual, first_tested_at,
                               last_tested_at, attempts, errors, incompletes, units, passed,
                               majors, minors)
SELECT batch, min(station), min(lot_uid), min(module), min(is_virtual), min(tested_at),
       max(tested_at), count(*), count(*) FILTER (WHERE verdict = 'error'),
       count(*) FILTER (WHERE verdict = 'incomplete'), 0, 0, 0, 0
FROM attempts
WHERE station = $1 AND seq BETWEEN $2 AND $3 AND $4 IN ('', batch) AND purpose = 'inspection'
GROUP BY batch
ON CONFLICT (batch) DO UPDATE
SET attempts = t.attempts + excluded.attempts,
    errors = t.errors + excluded.errors,
    incompletes = t.incompletes + excluded.incompletes,
    first_tested_at = CASE WHEN excluded.first_tested_at < t.first_tested_at
                           THEN excluded.first_tested_at ELSE t.first_tested_at END,
    last_tested_at = CASE WHEN excluded.last_tested_at > t.last_tested_at
                          THEN excluded.last_tested_at ELSE t.last_tested_at END;

-- name: add_units
UPDATE batch_totals AS t
SET units = t.units + added.units, passed = t.passed + added.passed,
    majors = t.majors + added.majors, minors = t.minors + added.minors,
    supplier_majors = t.supplier_majors + added.supplier_majors,
    supplier_minors = t.supplier_minors + added.supplier_minors
FROM (SELECT batch AS added_to, count(*) AS units,
             count(*) FILTER (WHERE verdict = 'pass') AS passed,
             count(*) FILTER (WHERE verdict = 'fail' AND class <> 'minor') AS majors,
             count(*) FILTER (WHERE verdict = 'fail' AND class = 'minor') AS minors,
             count(*) FILTER (WHERE verdict = 'fail'
                              AND coalesce(supplier_class, class) = 'major') AS supplier_majors,
             count(*) FILTER (WHERE verdict = 'fail'
                              AND coalesce(supplier_class, class) = 'minor') AS supplier_minors
      FROM counted_attempts
      WHERE station = $1 AND seq BETWEEN $2 AND $3 AND $4 IN ('', batch)
      GROUP BY 1) AS added
WHERE t.batch = added.added_to;

-- name: add_defects
WITH failed AS MATERIALIZED (
    SELECT station, seq, batch FROM counted_attempts
    WHERE station = $1 AND seq BETWEEN $2 AND $3 AND $4 IN ('', batch) AND verdict = 'fail')
INSERT INTO batch_defects AS t (batch, item, class, units, defects, supplier_units)
SELECT batch, item, class, count(DISTINCT seq), count(*),
       count(DISTINCT seq) FILTER (WHERE coalesce(binds, 1) = 1)
FROM (SELECT a.batch, a.seq, f.item, f.class, f.binds FROM failed a CROSS JOIN attempt_findings f
      WHERE f.station = a.station AND f.seq = a.seq
      UNION ALL
      SELECT a.batch, a.seq, m.item, m.class, m.binds
      FROM failed a CROSS JOIN attempt_measurements m
      WHERE m.station = a.station AND m.seq = a.seq) AS found
WHERE class <> ''
GROUP BY batch, item, class
ON CONFLICT (batch, item, class) DO UPDATE
SET units = t.units + excluded.units, defects = t.defects + excluded.defects,
    supplier_units = t.supplier_units + excluded.supplier_units;

-- name: add_measurements
-- Joined directly, SQLite would search the whole run of measurements for each attempt.
WITH counted AS MATERIALIZED (
    SELECT station, seq, batch FROM counted_attempts
    WHERE station = $1 AND seq BETWEEN $2 AND $3 AND $4 IN ('', batch))
INSERT INTO batch_measurements AS t (batch, name, unit, n, failed, total, total_squares, lowest,
                                     highest, low_limit, high_limit)
SELECT a.batch, m.name, min(m.unit), count(*), count(*) FILTER (WHERE m.verdict = 'fail'),
       sum(m.value),
       sum(CASE WHEN abs(m.value) < 1e-150 THEN 0 -- PostgreSQL fails where a square is out of range
                WHEN abs(m.value) > 1e150 THEN 1e300 ELSE m.value * m.value END),
       min(m.value), max(m.value), max(m.low_limit), min(m.high_limit)
FROM counted a CROSS JOIN attempt_measurements m
WHERE m.station = a.station AND m.seq = a.seq AND m.value IS NOT NULL
GROUP BY m.name, a.batch
ON CONFLICT (batch, name) DO UPDATE
SET n = t.n + excluded.n,
    failed = t.failed + excluded.failed,
    total = t.total + excluded.total,
    total_squares = t.total_squares + excluded.total_squares,
    lowest = CASE WHEN excluded.lowest < t.lowest THEN excluded.lowest ELSE t.lowest END,
    highest = CASE WHEN excluded.highest > t.highest THEN excluded.highest ELSE t.highest END,
    low_limit = CASE WHEN t.low_limit IS NULL OR excluded.low_limit > t.low_limit
                     THEN excluded.low_limit ELSE t.low_limit END,
    high_limit = CASE WHEN t.high_limit IS NULL OR excluded.high_limit < t.high_limit
                      THEN excluded.high_limit ELSE t.high_limit END;

-- name: batches_with_voids
-- A serial in no lot may have its next attempt in another day's batch.
SELECT DISTINCT other.batch, other.station,
       (SELECT min(seq) FROM attempts WHERE batch = other.batch) AS first_seq,
       (SELECT max(seq) FROM attempts WHERE batch = other.batch) AS last_seq
FROM attempt_remarks r CROSS JOIN attempts voided CROSS JOIN attempts other
WHERE r.station = $1 AND r.remark_seq BETWEEN $2 AND $3 AND r.kind = 'void'
  AND voided.station = r.station AND voided.seq = r.seq
  AND other.serial = voided.serial AND other.lot_uid = voided.lot_uid
  AND other.station || '' = voided.station;

-- name: clear_totals
DELETE FROM batch_totals WHERE batch = $1;

-- name: clear_defects
DELETE FROM batch_defects WHERE batch = $1;

-- name: clear_measurements
DELETE FROM batch_measurements WHERE batch = $1;

-- name: open_lots_touched
SELECT uid FROM lot_states
WHERE closed_at = ''
  AND uid IN (SELECT lot_uid FROM journal WHERE station = $1 AND seq BETWEEN $2 AND $3);

-- name: set_counts
UPDATE lot_classes SET inspected = $3, defectives = $4, supplier_defectives = $5, blame_unknown = $6
WHERE lot_uid = $1 AND class = $2;

-- name: set_decision
UPDATE lot_states SET decision = $2, supplier_decision = $3 WHERE uid = $1;
