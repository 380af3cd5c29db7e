-- name: passes
-- Newest first. $3 is whether they are of the virtual jig.
SELECT j.body FROM attempts a JOIN journal j ON j.station = a.station AND j.seq = a.seq
WHERE a.station = $1 AND a.module = $2 AND a.verdict = 'pass' AND a.is_virtual = $3
  AND a.imported = 0
ORDER BY a.seq DESC LIMIT $4;
