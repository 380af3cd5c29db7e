-- Copies the one station's history, in turn under five names for each supplier. The copies keep
-- their dates, so a larger history is a busier year. CROSS JOIN keeps SQLite's inserts in order.
BEGIN;

CREATE TEMPORARY TABLE copies AS
WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < $1)
SELECT '.' || n AS tag, ' ' || ((n - 1) % 5 + 1) AS firm,
       n * (SELECT max(seq) FROM journal) AS shift
FROM numbers;

INSERT INTO journal
SELECT j.station, j.seq + c.shift, j.kind, j.lot_uid || c.tag, j.stored_at, j.body, j.hash
FROM copies c CROSS JOIN
     (SELECT station, max(seq) AS seq FROM attempts GROUP BY station, batch) AS last
CROSS JOIN journal j WHERE j.station = last.station AND j.seq = last.seq;

INSERT INTO attempts
SELECT station, seq + c.shift, uid || c.tag, lot_uid || c.tag, batch || c.tag, serial || c.tag,
       module, purpose, is_virtual, imported, verdict, class, item, operator, tested_at, duration_s,
       supplier_class
FROM copies c CROSS JOIN attempts;

CREATE TEMPORARY TABLE listed AS
SELECT m.* FROM attempts a JOIN attempt_measurements m ON m.station = a.station AND m.seq = a.seq
WHERE a.verdict = 'fail'
   OR a.lot_uid IN (SELECT uid FROM lot_states ORDER BY received DESC LIMIT 4)
ORDER BY m.seq, m.ordinal;

INSERT INTO attempt_measurements
SELECT station, seq + c.shift, ordinal, name, value, unit, low_limit, high_limit, verdict, class,
       item, basis, binds
FROM copies c CROSS JOIN listed;

INSERT INTO attempt_findings
SELECT station, seq + c.shift, ordinal, batch || c.tag, kind, item, class, x_mm, y_mm, length_mm,
       width_mm, basis, binds
FROM copies c CROSS JOIN attempt_findings;

INSERT INTO pictures
SELECT station, seq + c.shift, file, digest, stored_at, removed FROM copies c CROSS JOIN pictures;

INSERT INTO lot_states
SELECT uid || c.tag, station, seq + c.shift, name || c.tag, module, supplier || c.firm, size,
       scheme, level, order_number, date_code, received, temperature_c, humidity_pct, resubmits,
       limits_digest, opened_by, opened_at, nature, is_virtual, plan_seq, decision, closed_by,
       closed_at, disposition, disposed_by, disposed_reason, disposed_at, supplier_decision,
       room_warning
FROM copies c CROSS JOIN lot_states;

INSERT INTO lot_classes
SELECT lot_uid || c.tag, class, aql, severity, severity_reason, letter, n, ac, re, inspected,
       defectives, supplier_defectives
FROM copies c CROSS JOIN lot_classes;

INSERT INTO supplier_history
SELECT station, seq + c.shift, class, supplier || c.firm, module, is_virtual, turn + c.shift, kind,
       name || c.tag, severity, outcome
FROM copies c CROSS JOIN supplier_history;

INSERT INTO batch_totals
SELECT batch || c.tag, station, lot_uid || c.tag, module, is_virtual, first_tested_at,
       last_tested_at, attempts, errors, incompletes, units, passed, majors, minors,
       supplier_majors, supplier_minors
FROM copies c CROSS JOIN batch_totals;

INSERT INTO batch_defects
SELECT batch || c.tag, item, class, units, defects, supplier_units
FROM copies c CROSS JOIN batch_defects;

INSERT INTO batch_measurements
SELECT batch || c.tag, name, unit, n, failed, total, total_squares, lowest, highest, low_limit,
       high_limit
FROM copies c CROSS JOIN batch_measurements;

DROP TABLE listed;
DROP TABLE copies;
COMMIT;
