-- name: page
SELECT uid FROM lot_states
WHERE lower($1) IN ('', lower(supplier)) AND lower($2) IN ('', lower(module))
  AND $3 IN ('', decision) AND $4 IN (-1, is_virtual) AND $5 IN ('', station)
ORDER BY received DESC, opened_at DESC, station, seq DESC
LIMIT $6 OFFSET $7;

-- name: suppliers
SELECT DISTINCT supplier FROM lot_states ORDER BY supplier;
