-- Who may sign in to `lcdqc serve`. This is no evidence: it is neither journalled nor synced.

CREATE TABLE users (
    name TEXT PRIMARY KEY,
    role TEXT NOT NULL,
    password_hash TEXT NOT NULL -- Argon2id, with its salt and costs
);
CREATE UNIQUE INDEX users_in_any_case ON users (lower(name));
