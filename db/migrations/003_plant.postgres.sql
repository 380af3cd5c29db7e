-- What only the plant has, and the guards on its evidence.

CREATE TABLE plant_format (version INTEGER NOT NULL);
INSERT INTO plant_format VALUES (0);

CREATE TABLE plant_pictures (
    file TEXT PRIMARY KEY,
    station TEXT NOT NULL,
    seq BIGINT NOT NULL,
    jpeg BYTEA -- NULL until it arrives
);
ALTER TABLE plant_pictures ALTER jpeg SET STORAGE EXTERNAL; -- it is compressed already
CREATE INDEX pictures_awaited ON plant_pictures (station, seq) WHERE jpeg IS NULL;

CREATE FUNCTION refuse_edit() RETURNS trigger LANGUAGE plpgsql AS
$$ BEGIN RAISE EXCEPTION 'records are never edited or deleted'; END $$;

DO $$
DECLARE evidence name;
BEGIN
    FOREACH evidence IN ARRAY ARRAY['journal', 'limit_sets', 'attempts', 'attempt_measurements',
                                    'attempt_findings', 'attempt_remarks', 'supplier_history',
                                    'arrivals'] LOOP
        EXECUTE format('CREATE TRIGGER never_edited BEFORE UPDATE OR DELETE OR TRUNCATE ON %I
                        EXECUTE FUNCTION refuse_edit()', evidence);
    END LOOP;
    -- Several times quicker than the default, where the server has it.
    IF EXISTS (SELECT FROM pg_settings
               WHERE name = 'default_toast_compression' AND 'lz4' = ANY (enumvals)) THEN
        EXECUTE 'ALTER TABLE journal ALTER body SET COMPRESSION lz4';
    END IF;
END $$;
