#!/usr/bin/env bash
# Every link in the manual leads somewhere, and the README leads to every page.
source tests/support/harness.sh

for page in README.md docs/*.md; do
    while IFS='#' read -r target heading; do
        file=$(dirname "$page")/${target:-$(basename "$page")}
        [[ -e $file ]] || fail "$page links to $target, which is not there"
        [[ -z $heading ]] || sed -n 's/^#\+ //p' "$file" | tr -cd '[:alnum:] _\n-' | tr 'A-Z ' 'a-z-' |
            grep -x -- "$heading" >/dev/null || fail "$page links to $target#$heading, which is not there"
    done < <(grep -oP '\]\(\K[^):]+(?=\))' "$page")
    [[ $page == README.md ]] || grep -qF "($page" README.md || fail "the README does not list $page"
done
