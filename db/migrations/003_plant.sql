-- The order in which the plant received the entries of supplier_history, from 1 without a gap. A
-- station has a copy of it, as far as it has synced.
CREATE TABLE arrivals (
    arrival BIGINT PRIMARY KEY,
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    UNIQUE (station, seq)
);

-- How a station's last sync went; no row until it has tried. The plant itself says where to resume.
CREATE TABLE sync_states (
    station TEXT PRIMARY KEY,
    sent_seq BIGINT NOT NULL DEFAULT 0,
    pictures_waiting BIGINT NOT NULL DEFAULT 0,
    synced_at TEXT NOT NULL DEFAULT '',
    failure TEXT NOT NULL DEFAULT ''
);

-- The records and lots that a station's hook has not taken yet.
CREATE TABLE hook_calls (
    uid TEXT PRIMARY KEY,
    event TEXT NOT NULL,
    name TEXT NOT NULL, -- the serial, or the lot's
    input TEXT NOT NULL,
    overdue_at TEXT NOT NULL,
    failure TEXT NOT NULL -- '' while it runs, or if the station stopped meanwhile
);
