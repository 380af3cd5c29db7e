-- The views for other tools, as docs/integrations.md promises them: a later version may add columns,
-- and must keep these.

CREATE VIEW units AS
SELECT a.uid, a.station, a.seq, a.serial, a.module, a.lot_uid, l.name AS lot,
       l.supplier, a.purpose, a.verdict, a.class, a.item, a.operator,
       a.tested_at, a.duration_s, a.is_virtual, a.imported,
       CASE WHEN EXISTS (SELECT 1 FROM counted_attempts c
                         WHERE c.station = a.station AND c.seq = a.seq) THEN 1 ELSE 0 END AS counts,
       CASE WHEN v.seq IS NULL THEN 0 ELSE 1 END AS voided,
       CASE WHEN w.seq IS NULL THEN 0 ELSE 1 END AS waived
FROM attempts a
LEFT JOIN lot_states l ON l.uid = a.batch
LEFT JOIN attempt_remarks v ON v.station = a.station AND v.seq = a.seq AND v.kind = 'void'
LEFT JOIN attempt_remarks w ON w.station = a.station AND w.seq = a.seq AND w.kind = 'waiver';

CREATE VIEW measurements AS
SELECT u.uid AS unit_uid, u.station, u.serial, u.module, u.lot_uid, u.lot, u.supplier, u.tested_at,
       u.is_virtual, u.counts, m.ordinal, m.name, m.value, m.unit, m.low_limit, m.high_limit,
       m.verdict, m.class, m.item
FROM units u JOIN attempt_measurements m ON m.station = u.station AND m.seq = u.seq;

CREATE VIEW findings AS
SELECT u.uid AS unit_uid, u.station, u.serial, u.module, u.lot_uid, u.lot, u.supplier, u.tested_at,
       u.is_virtual, u.counts, f.ordinal, f.kind, f.class, f.item, f.x_mm, f.y_mm, f.length_mm,
       f.width_mm
FROM units u JOIN attempt_findings f ON f.station = u.station AND f.seq = u.seq;

CREATE VIEW lots AS
SELECT l.uid, l.station, l.name AS lot, l.supplier, l.module, l.size, l.order_number, l.date_code,
       l.received, l.resubmits, l.is_virtual, l.opened_at, l.closed_at, l.decision, l.disposition,
       coalesce(t.units, 0) AS units, coalesce(t.units - t.passed, 0) AS defectives,
       coalesce(t.majors, 0) AS majors, coalesce(t.minors, 0) AS minors
FROM lot_states l LEFT JOIN batch_totals t ON t.batch = l.uid;

CREATE VIEW suppliers AS
SELECT min(supplier) AS supplier, module, is_virtual, count(*) AS lots,
       count(*) FILTER (WHERE decision = 'accepted') AS lots_accepted,
       count(*) FILTER (WHERE decision = 'rejected') AS lots_rejected,
       count(*) FILTER (WHERE decision = 'open') AS lots_open,
       CAST(sum(units) AS BIGINT) AS units, CAST(sum(defectives) AS BIGINT) AS defectives,
       CAST(sum(majors) AS BIGINT) AS majors, CAST(sum(minors) AS BIGINT) AS minors,
       CAST(sum(defectives) * 1000000 AS DOUBLE PRECISION)
           / CAST(nullif(sum(units), 0) AS DOUBLE PRECISION) AS dppm,
       max(received) AS last_received
FROM lots WHERE resubmits = ''
GROUP BY lower(supplier), module, is_virtual;
