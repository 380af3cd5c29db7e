-- name: has_passed
SELECT 1 FROM attempts
WHERE station = $1 AND module = $2 AND verdict = 'pass' AND is_virtual = 0 AND imported = 0
ORDER BY seq DESC LIMIT 1;
