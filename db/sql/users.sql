-- name: count
SELECT count(*) FROM users;

-- name: all
SELECT name, role, password_hash FROM users ORDER BY lower(name);

-- name: by_name
SELECT name, role, password_hash FROM users WHERE lower(name) = lower($1);

-- name: add
INSERT INTO users (name, role, password_hash) VALUES ($1, $2, $3);

-- name: update
UPDATE users SET role = $2, password_hash = $3 WHERE name = $1;

-- name: remove
DELETE FROM users WHERE name = $1;
