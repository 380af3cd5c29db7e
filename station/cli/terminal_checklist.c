#include "station/cli/terminal_checklist.h"

#include <stdio.h>
#include <string.h>

#include "base/text/number.h"
#include "base/text/text.h"
#include "limits/judge/judge.h"
#include "station/cli/prompt.h"

#define MAX_NUMBERS 5

static void list_lines(const struct module *module, const struct record *record)
{
    fputs("\nLook the unit over:\n", stderr);
    const char *title = "";
    for (size_t i = 0; i < module->lines.count; i++) {
        const struct inspection_line *line = &module->lines.items[i];
        if (!checklist_asks(record, line))
            continue;
        fprintf(stderr, "  %-6s %s%s%s\n", line->item,
                text_equal(title, line->title) ? "" : line->title,
                text_equal(title, line->title) ? "" : ": ", line->criterion);
        title = line->title;
    }
    for (enum check check = 0; check < CHECK_COUNT; check++)
        if (check != CHECK_VISUAL && record->checks[check].status == CHECK_BY_OPERATOR)
            fprintf(stderr, "  Yours on this jig: %s\n", check_labels[check]);
}

/* How many numbers the answer holds, or -1 if it holds anything else. */
static int read_numbers(char *answer, double numbers[MAX_NUMBERS])
{
    int count = 0;
    for (char *rest = answer, *word; (word = strtok_r(rest, " \t", &rest));) {
        struct written_number number;
        if (count == MAX_NUMBERS || !number_read(word, &number))
            return -1;
        numbers[count++] = number.value;
    }
    return count;
}

static bool take_sizes(const struct module *module, char *answer, struct finding *finding,
                       struct error *err)
{
    double numbers[MAX_NUMBERS] = {0};
    int sizes = finding_is_chip(finding) ? 3 : 2, count = read_numbers(answer, numbers);
    if (count != sizes && count != sizes + 2)
        return error_set(err, ERROR_INPUT, "give %d numbers, or %d with the place", sizes,
                         sizes + 2);
    finding->length_mm = numbers[0];
    finding->width_mm = numbers[1];
    finding->depth_mm = sizes == 3 ? numbers[2] : 0;
    finding->placed = count > sizes;
    finding->x_mm = numbers[sizes];
    finding->y_mm = numbers[sizes + 1];
    return judge_can_judge(module, finding, err);
}

/* An empty answer leaves the finding as it was: the operator's word against the line. */
static bool ask_sizes(const struct module *module, enum finding_kind kind, struct finding *finding,
                      struct wait_condition waiting)
{
    struct finding sized = {.kind = kind};
    char answer[PROMPT_SIZE];
    struct error err;
    while (prompt_ask(
        answer, waiting,
        "  %s: %s in mm, then if known its place x y (Enter: none): ", finding_kind_names[kind],
        finding_is_chip(&sized) ? "length, width and depth" : "length and width")) {
        if (!*answer)
            return true;
        if (take_sizes(module, answer, &sized, &err)) {
            *finding = sized;
            return true;
        }
        fprintf(stderr, "  %s\n", err.message);
    }
    return false;
}

static bool ask_defect(const struct module *module, const struct inspection_line *line,
                       struct findings *found, struct wait_condition waiting)
{
    struct finding finding = {.kind = FINDING_VISUAL};
    TEXT_COPY(finding.item, line->item);
    for (enum finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        if (finding.kind == FINDING_VISUAL && line->kinds[kind] && judge_needs_size(module, kind) &&
            !ask_sizes(module, kind, &finding, waiting))
            return false;
    *LIST_APPEND(found) = finding;
    judge_findings(module, found);
    const struct finding *judged = &found->items[found->count - 1];
    fprintf(stderr, "  Noted, %s: %s\n", judged->class ? class_names[judged->class] : "allowed",
            judged->reason);
    return true;
}

bool terminal_checklist(struct operator_ui *ui, const struct module *module,
                        const struct record *record, struct findings *found,
                        struct wait_condition waiting)
{
    (void)ui;
    list_lines(module, record);
    char answer[PROMPT_SIZE];
    while (prompt_ask(answer, waiting, "%s in order? Enter for yes, an item's number, or skip: ",
                      found->count ? "All else" : "All") &&
           !text_equal_nocase(answer, "skip")) {
        if (prompt_is_yes(answer))
            return true;
        const struct inspection_line *line = module_line(module, answer);
        if (!line || line->checker == CHECKER_NONE)
            fprintf(stderr, "  There is no item '%s'. Give the number of the one at fault.\n",
                    answer);
        else if (!ask_defect(module, line, found, waiting))
            break;
    }
    return false;
}
