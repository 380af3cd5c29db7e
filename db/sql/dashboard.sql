-- Unless said otherwise: $1 is a supplier, $2 a module or '', $3 and $4 the first and last day of
-- receipt or '', and $5 whether the history is the virtual one. Lots presented again are left out.
-- CROSS JOIN makes SQLite keep the tables in the order written.

-- name: has_nature
SELECT 1 FROM batch_totals WHERE is_virtual = $1 LIMIT 1;

-- name: sources
-- Each supplier's modules, the most delivered first. Here $1 too may be ''.
SELECT min(supplier) AS supplier, module, count(*) AS lots, max(received) AS last_received
FROM lot_states
WHERE lower($1) IN ('', lower(supplier)) AND lower($2) IN ('', lower(module))
  AND received >= $3 AND ($4 = '' OR received <= $4) AND is_virtual = $5 AND resubmits = ''
GROUP BY lower(supplier), module
ORDER BY lower(supplier), count(*) DESC, module;

-- name: newest_limits
SELECT limits_digest FROM lot_states
WHERE lower(supplier) = lower($1) AND lower(module) = lower($2)
  AND received >= $3 AND ($4 = '' OR received <= $4) AND is_virtual = $5
ORDER BY received DESC, station DESC, seq DESC LIMIT 1;

-- name: lots
-- The newest $6 that have a unit, oldest first.
SELECT l.name AS lot, l.uid AS lot_uid, l.module, l.received, l.date_code, l.decision,
       l.supplier_decision, t.units, t.supplier_majors + t.supplier_minors AS defectives,
       t.supplier_majors AS majors, t.supplier_minors AS minors,
       t.units - t.passed - t.supplier_majors - t.supplier_minors AS house_failures
FROM (SELECT uid, station, seq, name, module, received, date_code, decision, supplier_decision
      FROM lot_states
      WHERE lower(supplier) = lower($1) AND lower($2) IN ('', lower(module))
        AND received >= $3 AND ($4 = '' OR received <= $4) AND is_virtual = $5 AND resubmits = ''
      ORDER BY received DESC, station DESC, seq DESC LIMIT $6) AS l
CROSS JOIN batch_totals t
WHERE t.batch = l.uid AND t.units > 0
ORDER BY l.received, l.station, l.seq;

-- name: readings
-- Of the newest $6 lots, oldest first: measurement $7, or all if ''.
SELECT l.name AS lot, l.uid AS lot_uid, l.received, l.date_code, m.name, m.unit, m.n, m.failed,
       m.total, m.total_squares, m.lowest, m.highest, m.low_limit, m.high_limit
FROM (SELECT uid, station, seq, name, received, date_code FROM lot_states
      WHERE lower(supplier) = lower($1) AND lower(module) = lower($2)
        AND received >= $3 AND ($4 = '' OR received <= $4) AND is_virtual = $5 AND resubmits = ''
      ORDER BY received DESC, station DESC, seq DESC LIMIT $6) AS l
CROSS JOIN batch_measurements m
WHERE m.batch = l.uid AND $7 IN ('', m.name)
ORDER BY l.received, l.station, l.seq, m.name;

-- name: pareto
SELECT l.module, d.item, d.class, CAST(sum(d.units) AS BIGINT) AS units,
       CAST(sum(d.defects) AS BIGINT) AS defects, count(*) AS lots,
       CAST(sum(d.supplier_units) AS BIGINT) AS supplier_units
FROM lot_states l CROSS JOIN batch_defects d
WHERE lower(l.supplier) = lower($1) AND lower($2) IN ('', lower(l.module))
  AND l.received >= $3 AND ($4 = '' OR l.received <= $4) AND l.is_virtual = $5
  AND l.resubmits = '' AND d.batch = l.uid
GROUP BY l.module, d.item, d.class
ORDER BY sum(d.units) DESC, d.class, l.module, d.item;

-- name: places
-- The newest $6 defects that have a place.
SELECT f.x_mm, f.y_mm, f.kind, f.item, f.class, f.length_mm, f.width_mm, a.serial, a.uid,
       l.name AS lot, l.received
FROM lot_states l CROSS JOIN attempt_findings f CROSS JOIN counted_attempts a
WHERE lower(l.supplier) = lower($1) AND lower(l.module) = lower($2)
  AND l.received >= $3 AND ($4 = '' OR l.received <= $4) AND l.is_virtual = $5
  AND l.resubmits = '' AND f.batch = l.uid AND f.class <> '' AND f.x_mm IS NOT NULL
  AND a.station = f.station AND a.seq = f.seq
ORDER BY l.received DESC, f.station DESC, f.seq DESC, f.ordinal LIMIT $6;

-- name: batches_of_units
-- Newest first. $1 may be ''. $6 is 1 for those with a fail; $7 to $9, an item, a lot and a date
-- code, may be ''.
SELECT l.uid AS batch
FROM lot_states l CROSS JOIN batch_totals t
WHERE lower($1) IN ('', lower(l.supplier)) AND lower($2) IN ('', lower(l.module))
  AND l.received >= $3 AND ($4 = '' OR l.received <= $4) AND l.is_virtual = $5
  AND l.resubmits = '' AND $8 IN ('', l.uid, l.name) AND $9 IN ('', l.date_code)
  AND t.batch = l.uid AND ($6 = 0 OR t.passed < t.units)
  AND ($7 = '' OR EXISTS (SELECT 1 FROM batch_defects d WHERE d.batch = l.uid AND d.item = $7))
ORDER BY l.received DESC, l.station DESC, l.seq DESC;

-- name: units_of_batch
-- Batch $1, newest first. $2 is 1 for fails alone; $3 and $4, an item and its class, may be '';
-- $5 names the measurement to show.
SELECT a.serial, a.uid, a.module, l.supplier, l.name AS lot, a.lot_uid, a.tested_at, a.verdict,
       a.class, a.item,
       (SELECT min(f.kind) FROM attempt_findings f
        WHERE f.station = a.station AND f.seq = a.seq AND f.item = a.item AND f.class <> '') AS kind,
       (SELECT count(*) FROM pictures p
        WHERE p.station = a.station AND p.seq = a.seq AND p.removed = 0) AS picture,
       (SELECT min(m.value) FROM attempt_measurements m
        WHERE m.station = a.station AND m.seq = a.seq AND m.name = $5) AS value
FROM counted_attempts a LEFT JOIN lot_states l ON l.uid = a.lot_uid
WHERE a.batch = $1 AND ($2 = 0 OR a.verdict = 'fail')
  AND ($3 = ''
       OR EXISTS (SELECT 1 FROM attempt_findings f
                  WHERE f.station = a.station AND f.seq = a.seq AND f.item = $3
                    AND f.class <> '' AND $4 IN ('', f.class))
       OR EXISTS (SELECT 1 FROM attempt_measurements m
                  WHERE m.station = a.station AND m.seq = a.seq AND m.item = $3
                    AND m.class <> '' AND $4 IN ('', m.class)))
ORDER BY a.seq DESC;

-- name: batches_of_errors
-- Newest first: of station $6 or ''. $1 may be '', and $3 and $4 are days of testing.
SELECT batch FROM batch_totals t
WHERE $6 IN ('', station) AND lower($2) IN ('', lower(module)) AND last_tested_at >= $3
  AND ($4 = '' OR substr(last_tested_at, 1, 10) <= $4) AND is_virtual = $5 AND errors > 0
  AND ($1 = '' OR EXISTS (SELECT 1 FROM lot_states l
                          WHERE l.uid = t.batch AND lower(l.supplier) = lower($1)))
ORDER BY last_tested_at DESC, batch;

-- name: errors_of_batch
SELECT a.serial, a.uid, a.module, l.supplier, l.name AS lot, a.lot_uid, a.tested_at, a.verdict,
       a.class, a.item, '' AS kind, 0 AS picture
FROM attempts a LEFT JOIN lot_states l ON l.uid = a.lot_uid
WHERE a.batch = $1 AND a.verdict = 'error' AND a.purpose = 'inspection'
ORDER BY a.seq DESC;

-- name: search
-- Serial $1, then up to $4 that are like $2 in lower case; $3 is whether they are virtual.
SELECT a.serial, a.uid, a.module, l.supplier, l.name AS lot, a.lot_uid, a.tested_at, a.verdict,
       a.class, a.item,
       (SELECT min(f.kind) FROM attempt_findings f
        WHERE f.station = a.station AND f.seq = a.seq AND f.item = a.item AND f.class <> '') AS kind,
       (SELECT count(*) FROM pictures p
        WHERE p.station = a.station AND p.seq = a.seq AND p.removed = 0) AS picture
FROM (SELECT serial FROM attempts WHERE serial = $1
      UNION
      SELECT serial FROM (SELECT serial FROM attempts
                          WHERE lower(serial) LIKE lower($2) ESCAPE '!' AND is_virtual = $3
                          ORDER BY serial LIMIT $4) AS alike) AS found
CROSS JOIN attempts a LEFT JOIN lot_states l ON l.uid = a.lot_uid
WHERE a.serial = found.serial AND a.is_virtual = $3
ORDER BY CASE WHEN a.serial = $1 THEN 0 ELSE 1 END, a.serial, a.station, a.seq DESC LIMIT $4;

-- name: station_batches
-- Each station's, newest first: of module $1 or '', on days of testing from $2 to $3 or ''; $4 is
-- whether they are virtual.
SELECT station, batch, module, last_tested_at, attempts, errors FROM batch_totals
WHERE lower($1) IN ('', lower(module)) AND last_tested_at >= $2
  AND ($3 = '' OR substr(last_tested_at, 1, 10) <= $3) AND is_virtual = $4
ORDER BY station, last_tested_at DESC, batch;

-- name: last_record
SELECT body FROM journal
WHERE station = $1 AND seq = (SELECT max(seq) FROM attempts WHERE batch = $2);
