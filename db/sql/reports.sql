-- name: lot_totals
-- $1 supplier, $2 module, $3 and $4 the first and last day of receipt; '' matches anything.
SELECT l.supplier, lower(l.supplier) AS supplier_key, l.module, l.is_virtual, l.received,
       l.decision, l.supplier_decision, l.resubmits, t.units, t.supplier_majors AS majors,
       t.supplier_minors AS minors, t.units - t.passed AS failed
FROM lot_states l LEFT JOIN batch_totals t ON t.batch = l.uid
WHERE ($1 = '' OR lower(l.supplier) = lower($1))
  AND ($2 = '' OR lower(l.module) = lower(rtrim($2, '#')))
  AND l.received >= $3 AND ($4 = '' OR l.received <= $4)
ORDER BY l.is_virtual, lower(l.supplier), l.received, l.station, l.seq;

-- name: measurement_names
SELECT DISTINCT name FROM attempt_measurements ORDER BY name;

-- name: measurement_names_in_lot
SELECT DISTINCT m.name
FROM attempts a JOIN attempt_measurements m ON m.station = a.station AND m.seq = a.seq
WHERE a.batch = $1 ORDER BY m.name;
