-- In each, the column "value" is the sample and the others are its labels.

-- name: attempts
SELECT station, module, is_virtual, sum(attempts) AS value FROM batch_totals
GROUP BY 1, 2, 3 ORDER BY 1, 2, 3;

-- name: errors
SELECT station, module, is_virtual, sum(errors) AS value FROM batch_totals
GROUP BY 1, 2, 3 ORDER BY 1, 2, 3;

-- name: incompletes
SELECT station, module, is_virtual, sum(incompletes) AS value FROM batch_totals
GROUP BY 1, 2, 3 ORDER BY 1, 2, 3;

-- name: units
WITH sums AS (SELECT station, module, is_virtual, sum(passed) AS passed, sum(majors) AS majors,
                     sum(minors) AS minors
              FROM batch_totals GROUP BY 1, 2, 3)
SELECT station, module, is_virtual, 'pass' AS result, passed AS value FROM sums
UNION ALL SELECT station, module, is_virtual, 'major', majors FROM sums
UNION ALL SELECT station, module, is_virtual, 'minor', minors FROM sums
ORDER BY 1, 2, 3, 4;

-- name: lots
SELECT station, module, is_virtual, decision, count(*) AS value FROM lot_states
GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4;

-- name: entries
SELECT uid AS station, last_seq AS value FROM stations ORDER BY 1;
