-- Which failures bind the supplier. Evidence is never edited, so the new columns of earlier records
-- are NULL, which means that every failure binds. The totals made from them start the same way.

ALTER TABLE attempts ADD COLUMN supplier_class TEXT;
ALTER TABLE attempts ADD COLUMN blame_unknown INTEGER NOT NULL DEFAULT 0;
ALTER TABLE attempt_measurements ADD COLUMN basis TEXT;
ALTER TABLE attempt_measurements ADD COLUMN binds INTEGER;
ALTER TABLE attempt_findings ADD COLUMN basis TEXT;
ALTER TABLE attempt_findings ADD COLUMN binds INTEGER;

ALTER TABLE lot_states ADD COLUMN supplier_decision TEXT NOT NULL DEFAULT 'open';
ALTER TABLE lot_states ADD COLUMN room_warning TEXT NOT NULL DEFAULT '';
ALTER TABLE lot_states ADD COLUMN closing_reason TEXT NOT NULL DEFAULT '';
UPDATE lot_states SET supplier_decision = decision;

ALTER TABLE lot_classes ADD COLUMN supplier_defectives BIGINT NOT NULL DEFAULT 0;
ALTER TABLE lot_classes ADD COLUMN blame_unknown BIGINT NOT NULL DEFAULT 0;
UPDATE lot_classes SET supplier_defectives = defectives;

ALTER TABLE batch_totals ADD COLUMN supplier_majors BIGINT NOT NULL DEFAULT 0;
ALTER TABLE batch_totals ADD COLUMN supplier_minors BIGINT NOT NULL DEFAULT 0;
UPDATE batch_totals SET supplier_majors = majors, supplier_minors = minors;

ALTER TABLE batch_defects ADD COLUMN supplier_units BIGINT NOT NULL DEFAULT 0;
UPDATE batch_defects SET supplier_units = units;

-- PostgreSQL fixes the columns of `a.*` when a view is made, so these two are made again unchanged.

DROP VIEW standing_attempts;
CREATE VIEW standing_attempts AS
SELECT a.* FROM attempts a
WHERE a.purpose = 'inspection' AND a.verdict IN ('pass', 'fail')
  AND NOT EXISTS (SELECT 1 FROM attempt_remarks r
                  WHERE r.station = a.station AND r.seq = a.seq AND r.kind = 'void');

DROP VIEW counted_attempts;
CREATE VIEW counted_attempts AS
SELECT a.* FROM standing_attempts a
WHERE NOT EXISTS (SELECT 1 FROM standing_attempts e
                  WHERE e.serial = a.serial AND e.lot_uid = a.lot_uid AND e.seq < a.seq
                    AND e.station || '' = a.station -- keeps the planner on the serial's index
                    AND e.module = a.module AND e.is_virtual = a.is_virtual);

-- The views for other tools gain columns at their ends.

DROP VIEW units;
CREATE VIEW units AS
SELECT a.uid, a.station, a.seq, a.serial, a.module, a.lot_uid, l.name AS lot,
       l.supplier, a.purpose, a.verdict, a.class, a.item, a.operator,
       a.tested_at, a.duration_s, a.is_virtual, a.imported,
       CASE WHEN EXISTS (SELECT 1 FROM counted_attempts c
                         WHERE c.station = a.station AND c.seq = a.seq) THEN 1 ELSE 0 END AS counts,
       CASE WHEN v.seq IS NULL THEN 0 ELSE 1 END AS voided,
       CASE WHEN w.seq IS NULL THEN 0 ELSE 1 END AS waived,
       coalesce(a.supplier_class, a.class) AS supplier_class
FROM attempts a
LEFT JOIN lot_states l ON l.uid = a.batch
LEFT JOIN attempt_remarks v ON v.station = a.station AND v.seq = a.seq AND v.kind = 'void'
LEFT JOIN attempt_remarks w ON w.station = a.station AND w.seq = a.seq AND w.kind = 'waiver';

DROP VIEW measurements;
CREATE VIEW measurements AS
SELECT u.uid AS unit_uid, u.station, u.serial, u.module, u.lot_uid, u.lot, u.supplier, u.tested_at,
       u.is_virtual, u.counts, m.ordinal, m.name, m.value, m.unit, m.low_limit, m.high_limit,
       m.verdict, m.class, m.item, m.basis,
       coalesce(m.binds, CASE WHEN m.class = '' THEN 0 ELSE 1 END) AS binds_supplier
FROM units u JOIN attempt_measurements m ON m.station = u.station AND m.seq = u.seq;

DROP VIEW findings;
CREATE VIEW findings AS
SELECT u.uid AS unit_uid, u.station, u.serial, u.module, u.lot_uid, u.lot, u.supplier, u.tested_at,
       u.is_virtual, u.counts, f.ordinal, f.kind, f.class, f.item, f.x_mm, f.y_mm, f.length_mm,
       f.width_mm, f.basis,
       coalesce(f.binds, CASE WHEN f.class = '' THEN 0 ELSE 1 END) AS binds_supplier
FROM units u JOIN attempt_findings f ON f.station = u.station AND f.seq = u.seq;

DROP VIEW lots;
CREATE VIEW lots AS
SELECT l.uid, l.station, l.name AS lot, l.supplier, l.module, l.size, l.order_number, l.date_code,
       l.received, l.resubmits, l.is_virtual, l.opened_at, l.closed_at, l.decision, l.disposition,
       coalesce(t.units, 0) AS units, coalesce(t.units - t.passed, 0) AS defectives,
       coalesce(t.majors, 0) AS majors, coalesce(t.minors, 0) AS minors, l.supplier_decision,
       coalesce(t.supplier_majors, 0) AS supplier_majors,
       coalesce(t.supplier_minors, 0) AS supplier_minors
FROM lot_states l LEFT JOIN batch_totals t ON t.batch = l.uid;

DROP VIEW suppliers;
CREATE VIEW suppliers AS
SELECT min(supplier) AS supplier, module, is_virtual, count(*) AS lots,
       count(*) FILTER (WHERE supplier_decision = 'accepted') AS lots_accepted,
       count(*) FILTER (WHERE supplier_decision = 'rejected') AS lots_rejected,
       count(*) FILTER (WHERE supplier_decision = 'open') AS lots_open,
       CAST(sum(units) AS BIGINT) AS units,
       CAST(sum(supplier_majors + supplier_minors) AS BIGINT) AS defectives,
       CAST(sum(supplier_majors) AS BIGINT) AS majors,
       CAST(sum(supplier_minors) AS BIGINT) AS minors,
       CAST(sum(supplier_majors + supplier_minors) * 1000000 AS DOUBLE PRECISION)
           / CAST(nullif(sum(units), 0) AS DOUBLE PRECISION) AS dppm,
       max(received) AS last_received,
       CAST(sum(defectives - supplier_majors - supplier_minors) AS BIGINT) AS house_failures
FROM lots WHERE resubmits = ''
GROUP BY lower(supplier), module, is_virtual;
