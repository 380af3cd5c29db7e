# shellcheck shell=bash
# The stable views against the program's own figures. Source it after harness.sh.

# view_rows DATABASE VIEW: as a JSON array, from either engine.
view_rows() {
    if [[ $1 == *://* ]]; then
        sql_on "$1" -c "SELECT json_agg(v) FROM $2 v"
    else
        sqlite3 -json "$1" "SELECT * FROM $2"
    fi
}

# expect_views_agree DATABASE
expect_views_agree() {
    view_rows "$1" suppliers >"$SCRATCH/suppliers.json"
    expect 0 suppliers --json --db "$1"
    # shellcheck disable=SC2016 # jq's variables
    expect_json --slurpfile view "$SCRATCH/suppliers.json" '(.suppliers | length > 1) and all(
        .suppliers[]; . as $s | [$view[0][] | select(.supplier == $s.name and (.is_virtual == 1) == $s.virtual)]
        | . as $rows | all("lots", "lots_accepted", "lots_rejected", "lots_open", "units",
                           "defectives", "majors", "minors"; $s[.] == ([$rows[][.]] | add))
          and (length > 1 or ((.[0].dppm // 0) - ($s.dppm // 0) | fabs) < 0.5))'

    view_rows "$1" lots >"$SCRATCH/lots.json"
    expect 0 lot list --json --db "$1"
    # shellcheck disable=SC2016
    expect_json --slurpfile view "$SCRATCH/lots.json" '([.lots[] | [.uid, .id, .size, .decision]] | sort)
        == ([$view[0][] | [.uid, .lot, .size, .decision]] | sort)'

    local counted="SELECT (SELECT count(*) FROM units WHERE counts = 1 AND lot <> '')
                          - (SELECT sum(units) FROM lots) AS units,
                          (SELECT count(*) FROM units WHERE counts = 1 AND lot <> '' AND verdict = 'fail')
                          - (SELECT sum(defectives) FROM lots) AS defectives"
    view_rows "$1" "($counted)" >"$OUT"
    expect_json '. == [{units: 0, defectives: 0}]'
}

# expect_views_show DATABASE SERIAL: each attempt, with its readings and findings, as `unit` has it.
expect_views_show() {
    local view
    for view in units measurements findings; do
        view_rows "$1" "(SELECT * FROM $view WHERE serial = '$2')" >"$SCRATCH/$view.json"
    done
    "$LCDQC" unit "$2" --json --db "$1" >"$OUT" || true
    # shellcheck disable=SC2016
    expect_json --slurpfile units "$SCRATCH/units.json" --slurpfile findings "$SCRATCH/findings.json" \
        --slurpfile readings "$SCRATCH/measurements.json" '
        def of($a): map(select(.unit_uid == $a.uid)) | sort_by(.ordinal);
        def figure: (. // 0) * 1e4 | round;
        ($findings[0] | length > 0) and (.attempts | length) == ($units[0] | length)
        and all(.attempts[]; . as $a
            | ($units[0][] | select(.uid == $a.uid) | [.verdict, .counts == 1, .voided == 1])
              == [.verdict, .counts, .void != null]
            and ($readings[0] | of($a) | map([.name, (.value, .high_limit | figure)]))
                == (.measurements | map([.name, (.value, .max | figure)]))
            and ($findings[0] | of($a) | map([.kind, (.x_mm | figure)]))
                == (.findings | map([.kind, (.x_mm | figure)])))'
}
