-- The rows that follow from journal entries.

-- name: attempt
INSERT INTO attempts (station, seq, uid, lot_uid, batch, serial, module, purpose, is_virtual,
                      imported, verdict, class, item, operator, tested_at, duration_s,
                      supplier_class, blame_unknown)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18);

-- name: measurement
INSERT INTO attempt_measurements (station, seq, ordinal, name, value, unit, low_limit, high_limit,
                                  verdict, class, item, basis, binds)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13);

-- name: finding
INSERT INTO attempt_findings (station, seq, ordinal, batch, kind, item, class, x_mm, y_mm,
                              length_mm, width_mm, basis, binds)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13);

-- name: picture
INSERT INTO pictures (station, seq, file, digest, stored_at, removed)
VALUES ($1, $2, $3, $4, $5, $6);

-- name: picture_removed
UPDATE pictures SET removed = 1 WHERE station = $1 AND seq = $2;

-- name: limits
INSERT INTO limit_sets (station, seq, digest, module) VALUES ($1, $2, $3, $4);

-- name: remark
INSERT INTO attempt_remarks (station, seq, kind, remark_seq, person, reason, stored_at)
SELECT station, seq, $4, $2, $5, $6, $7 FROM attempts WHERE uid = $3 AND station = $1;

-- name: lot
INSERT INTO lot_states (station, seq, uid, name, module, supplier, size, scheme, level,
                        order_number, date_code, received, temperature_c, humidity_pct, resubmits,
                        limits_digest, opened_by, opened_at, room_warning)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19);

-- name: plans
UPDATE lot_states SET plan_seq = $2, nature = $3, is_virtual = $4 WHERE uid = $1;

-- name: class
INSERT INTO lot_classes (lot_uid, class, aql, severity, severity_reason, letter, n, ac, re,
                         inspected, defectives, supplier_defectives, blame_unknown)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
ON CONFLICT (lot_uid, class) DO UPDATE
SET severity = $4, severity_reason = $5, n = $7, ac = $8, re = $9, inspected = $10,
    defectives = $11, supplier_defectives = $12, blame_unknown = $13;

-- name: closing
UPDATE lot_states SET decision = $2, closed_by = $3, closed_at = $4, supplier_decision = $5,
    closing_reason = $6
WHERE uid = $1;

-- name: disposition
UPDATE lot_states SET disposition = $2, disposed_by = $3, disposed_reason = $4, disposed_at = $5
WHERE uid = $1;

-- name: history
INSERT INTO supplier_history (station, seq, class, supplier, module, is_virtual, turn, kind, name,
                              severity, outcome)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11);

-- name: setting
INSERT INTO settings (station, name, value) VALUES ($1, $2, $3)
ON CONFLICT (station, name) DO UPDATE SET value = $3;
