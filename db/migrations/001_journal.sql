-- The journal is the evidence. Every other table is derived from it, and `lcdqc verify` derives
-- them again to compare. Text that is absent is '', a number that is absent is NULL, and truth is
-- 0 or 1. Order is by seq within a station, never by a time.

CREATE TABLE stations (
    uid TEXT PRIMARY KEY,
    is_local INTEGER NOT NULL,
    last_seq BIGINT NOT NULL,
    last_hash TEXT NOT NULL
);

CREATE TABLE journal (
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    kind TEXT NOT NULL,
    lot_uid TEXT NOT NULL,
    stored_at TEXT NOT NULL,
    body TEXT NOT NULL, -- JSON
    hash TEXT NOT NULL,
    PRIMARY KEY (station, seq)
);
CREATE INDEX journal_events ON journal (kind, lot_uid) WHERE kind <> 'record';

CREATE TABLE settings (
    station TEXT NOT NULL,
    name TEXT NOT NULL,
    value BIGINT NOT NULL,
    PRIMARY KEY (station, name)
);

-- Which entry holds the tables that have this digest.
CREATE TABLE limit_sets (
    digest TEXT NOT NULL,
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    module TEXT NOT NULL,
    PRIMARY KEY (digest, station)
);

-- Records.

CREATE TABLE attempts (
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    uid TEXT NOT NULL UNIQUE,
    lot_uid TEXT NOT NULL,
    batch TEXT NOT NULL, -- lot_uid, or for a unit in no lot STATION/MODULE/NATURE/DAY
    serial TEXT NOT NULL,
    module TEXT NOT NULL,
    purpose TEXT NOT NULL,
    is_virtual INTEGER NOT NULL,
    imported INTEGER NOT NULL,
    verdict TEXT NOT NULL,
    class TEXT NOT NULL,
    item TEXT NOT NULL,
    operator TEXT NOT NULL,
    tested_at TEXT NOT NULL,
    duration_s DOUBLE PRECISION,
    PRIMARY KEY (station, seq)
);
CREATE INDEX attempts_by_serial ON attempts (serial, lot_uid, seq);
CREATE INDEX attempts_by_batch ON attempts (batch, seq);

CREATE TABLE attempt_measurements (
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    ordinal INTEGER NOT NULL,
    name TEXT NOT NULL,
    value DOUBLE PRECISION,
    unit TEXT NOT NULL,
    low_limit DOUBLE PRECISION,
    high_limit DOUBLE PRECISION,
    verdict TEXT NOT NULL,
    class TEXT NOT NULL,
    item TEXT NOT NULL,
    PRIMARY KEY (station, seq, ordinal)
);

CREATE TABLE attempt_findings (
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    ordinal INTEGER NOT NULL,
    batch TEXT NOT NULL,
    kind TEXT NOT NULL,
    item TEXT NOT NULL,
    class TEXT NOT NULL, -- '' within the allowance
    x_mm DOUBLE PRECISION,
    y_mm DOUBLE PRECISION,
    length_mm DOUBLE PRECISION,
    width_mm DOUBLE PRECISION,
    PRIMARY KEY (station, seq, ordinal)
);
CREATE INDEX defects_by_batch ON attempt_findings (batch) WHERE class <> '';

CREATE TABLE attempt_remarks (
    station TEXT NOT NULL,
    seq BIGINT NOT NULL, -- the attempt's
    kind TEXT NOT NULL,  -- 'void' or 'waiver'
    remark_seq BIGINT NOT NULL,
    person TEXT NOT NULL,
    reason TEXT NOT NULL,
    stored_at TEXT NOT NULL,
    PRIMARY KEY (station, seq, kind)
);
CREATE INDEX remarks_in_order ON attempt_remarks (station, remark_seq);

CREATE TABLE pictures (
    station TEXT NOT NULL,
    seq BIGINT NOT NULL, -- the attempt's
    file TEXT NOT NULL,  -- within the picture folder
    digest TEXT NOT NULL,
    stored_at TEXT NOT NULL,
    removed INTEGER NOT NULL,
    PRIMARY KEY (station, seq)
);
CREATE INDEX pictures_kept ON pictures (stored_at) WHERE removed = 0;

-- The attempts that may decide a serial: a pass or a fail at inspection, not voided.
CREATE VIEW standing_attempts AS
SELECT a.* FROM attempts a
WHERE a.purpose = 'inspection' AND a.verdict IN ('pass', 'fail')
  AND NOT EXISTS (SELECT 1 FROM attempt_remarks r
                  WHERE r.station = a.station AND r.seq = a.seq AND r.kind = 'void');

-- The first of those for each serial: what samples, yields and statistics count.
CREATE VIEW counted_attempts AS
SELECT a.* FROM standing_attempts a
WHERE NOT EXISTS (SELECT 1 FROM standing_attempts e
                  WHERE e.serial = a.serial AND e.lot_uid = a.lot_uid AND e.seq < a.seq
                    AND e.station || '' = a.station -- keeps the planner on the serial's index
                    AND e.module = a.module AND e.is_virtual = a.is_virtual);

-- Lots.

CREATE TABLE lot_states (
    uid TEXT PRIMARY KEY,
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    name TEXT NOT NULL,
    module TEXT NOT NULL,
    supplier TEXT NOT NULL,
    size BIGINT NOT NULL,
    scheme TEXT NOT NULL,
    level TEXT NOT NULL,
    order_number TEXT NOT NULL,
    date_code TEXT NOT NULL,
    received TEXT NOT NULL,
    temperature_c DOUBLE PRECISION,
    humidity_pct DOUBLE PRECISION,
    resubmits TEXT NOT NULL,
    limits_digest TEXT NOT NULL,
    opened_by TEXT NOT NULL,
    opened_at TEXT NOT NULL,
    nature TEXT NOT NULL DEFAULT 'unsettled',
    is_virtual INTEGER NOT NULL DEFAULT 0,
    plan_seq BIGINT NOT NULL DEFAULT 0, -- the entry that holds its draw
    decision TEXT NOT NULL DEFAULT 'open',
    closed_by TEXT NOT NULL DEFAULT '',
    closed_at TEXT NOT NULL DEFAULT '',
    disposition TEXT NOT NULL DEFAULT '',
    disposed_by TEXT NOT NULL DEFAULT '',
    disposed_reason TEXT NOT NULL DEFAULT '',
    disposed_at TEXT NOT NULL DEFAULT '',
    UNIQUE (name, station)
);
CREATE INDEX lots_by_supplier ON lot_states (lower(supplier), module, nature);

CREATE TABLE lot_classes (
    lot_uid TEXT NOT NULL,
    class TEXT NOT NULL,
    aql DOUBLE PRECISION NOT NULL,
    severity TEXT NOT NULL,
    severity_reason TEXT NOT NULL,
    letter TEXT NOT NULL,
    n BIGINT NOT NULL,
    ac BIGINT NOT NULL,
    re BIGINT NOT NULL,
    inspected BIGINT NOT NULL DEFAULT 0,
    defectives BIGINT NOT NULL DEFAULT 0,
    PRIMARY KEY (lot_uid, class)
);

-- What the switching rules read: by `arrivals`, and until then by turn. A turn is one more than the
-- highest that its station had seen for the supplier and module, so no clock is needed.
CREATE TABLE supplier_history (
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    class TEXT NOT NULL,
    supplier TEXT NOT NULL,
    module TEXT NOT NULL,
    is_virtual INTEGER NOT NULL,
    turn BIGINT NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL, -- the lot's, or the person's
    severity TEXT NOT NULL,
    outcome TEXT NOT NULL,
    PRIMARY KEY (station, seq, class)
);
CREATE INDEX history_by_supplier ON supplier_history (lower(supplier), module, is_virtual, turn);

-- Summaries of inspection, for dashboards. All but the counts of attempts are of counted_attempts.

CREATE TABLE batch_totals (
    batch TEXT PRIMARY KEY,
    station TEXT NOT NULL,
    lot_uid TEXT NOT NULL,
    module TEXT NOT NULL,
    is_virtual INTEGER NOT NULL,
    first_tested_at TEXT NOT NULL,
    last_tested_at TEXT NOT NULL,
    attempts BIGINT NOT NULL,
    errors BIGINT NOT NULL,
    incompletes BIGINT NOT NULL,
    units BIGINT NOT NULL,
    passed BIGINT NOT NULL,
    majors BIGINT NOT NULL,
    minors BIGINT NOT NULL
);

CREATE TABLE batch_defects (
    batch TEXT NOT NULL,
    item TEXT NOT NULL,
    class TEXT NOT NULL,
    units BIGINT NOT NULL,
    defects BIGINT NOT NULL,
    PRIMARY KEY (batch, item, class)
);

CREATE TABLE batch_measurements (
    batch TEXT NOT NULL,
    name TEXT NOT NULL,
    unit TEXT NOT NULL,
    n BIGINT NOT NULL,
    failed BIGINT NOT NULL,
    total DOUBLE PRECISION NOT NULL,
    total_squares DOUBLE PRECISION NOT NULL,
    lowest DOUBLE PRECISION NOT NULL,
    highest DOUBLE PRECISION NOT NULL,
    low_limit DOUBLE PRECISION, -- the tightest in force for any of them
    high_limit DOUBLE PRECISION,
    PRIMARY KEY (batch, name)
);

-- An attempt with all that is known of it.
CREATE VIEW attempt_details AS
SELECT a.*, l.name AS lot, l.supplier, l.closed_at AS lot_closed_at,
       (SELECT count(*) FROM attempts e
        WHERE e.serial = a.serial AND e.lot_uid = a.lot_uid AND e.seq <= a.seq
          AND e.station || '' = a.station AND e.module = a.module
          AND e.is_virtual = a.is_virtual) AS number,
       (SELECT count(*) FROM counted_attempts c
        WHERE c.station = a.station AND c.seq = a.seq) AS counts,
       v.person AS void_by, v.reason AS void_reason, v.stored_at AS void_at,
       w.person AS waiver_by, w.reason AS waiver_reason, w.stored_at AS waiver_at,
       p.file AS picture, j.body
FROM attempts a
LEFT JOIN journal j ON j.station = a.station AND j.seq = a.seq
LEFT JOIN lot_states l ON l.uid = a.lot_uid
LEFT JOIN attempt_remarks v ON v.station = a.station AND v.seq = a.seq AND v.kind = 'void'
LEFT JOIN attempt_remarks w ON w.station = a.station AND w.seq = a.seq AND w.kind = 'waiver'
LEFT JOIN pictures p ON p.station = a.station AND p.seq = a.seq AND p.removed = 0;
