-- name: named
SELECT * FROM lot_states WHERE name = $1 OR uid = $1
ORDER BY CASE WHEN station = $2 THEN 0 ELSE 1 END, station;

-- name: own
SELECT uid, module, nature, closed_at, supplier, size, received, room_warning, order_number,
       opened_at
FROM lot_states
WHERE name = $1 AND station = $2;

-- name: classes
SELECT * FROM lot_classes WHERE lot_uid = $1;

-- name: attempts
SELECT a.serial, a.verdict, a.class, coalesce(a.supplier_class, a.class) AS supplier_class,
       a.blame_unknown, a.imported, a.tested_at,
       CASE WHEN r.seq IS NULL THEN 0 ELSE 1 END AS voided
FROM attempts a
LEFT JOIN attempt_remarks r ON r.station = a.station AND r.seq = a.seq AND r.kind = 'void'
WHERE a.batch = $1 AND a.purpose = 'inspection'
ORDER BY a.seq;

-- name: list
SELECT * FROM lot_states
WHERE lower($1) IN ('', lower(supplier)) AND lower($2) IN ('', lower(module))
ORDER BY station, seq;

-- name: supplier_spelling
SELECT supplier FROM lot_states WHERE lower(supplier) = lower($1) LIMIT 1;

-- name: suppliers
-- The history also has those that only other stations have had lots from.
SELECT supplier FROM lot_states UNION SELECT supplier FROM supplier_history;

-- name: has_nature
SELECT 1 FROM lot_states WHERE lower(supplier) = lower($1) AND module = $2 AND nature = $3
UNION ALL
SELECT 1 FROM supplier_history
WHERE lower(supplier) = lower($1) AND module = $2
  AND turn > 0 AND is_virtual = CASE WHEN $3 = 'virtual' THEN 1 ELSE 0 END
LIMIT 1;

-- name: history
-- In the order in which the plant received them; then those that it has not.
SELECT class, turn, kind, name, severity, outcome
FROM supplier_history h LEFT JOIN arrivals a ON a.station = h.station AND a.seq = h.seq
WHERE lower(supplier) = lower($1) AND module = $2 AND is_virtual = $3 AND turn > $4
ORDER BY a.arrival NULLS LAST, turn, h.station, h.seq;

-- name: agreements
-- In the same order.
SELECT h.kind, j.body
FROM supplier_history h JOIN journal j ON j.station = h.station AND j.seq = h.seq
LEFT JOIN arrivals a ON a.station = h.station AND a.seq = h.seq
WHERE lower(h.supplier) = lower($1) AND h.module = $2 AND h.is_virtual = 0 AND h.turn = 0
ORDER BY a.arrival NULLS LAST, h.station, h.seq;

-- name: last_turn
SELECT turn FROM supplier_history
WHERE lower(supplier) = lower($1) AND module = $2 AND is_virtual = $3
ORDER BY turn DESC LIMIT 1;

-- name: units_judged
SELECT units FROM batch_totals WHERE batch = $1;

-- name: last_tested
SELECT last_tested_at FROM batch_totals WHERE batch = $1;
