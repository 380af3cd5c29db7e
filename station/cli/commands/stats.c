#include <math.h>
#include <stdio.h>

#include "base/text/text.h"
#include "reports/stats/attribute.h"
#include "reports/stats/capability.h"
#include "reports/stats/gauge.h"
#include "reports/stats/stability.h"
#include "reports/stats/study_file.h"
#include "station/cli/args.h"
#include "station/cli/output.h"

static void print_figure(double value, int width, int digits)
{
    if (isfinite(value))
        printf(" %*.*g", width, digits, value);
    else
        printf(" %*s", width, "-");
}

static void print_line(const char *name, double value, int digits)
{
    printf("%-26s", name);
    print_figure(value, 10, digits);
    putchar('\n');
}

static void print_reason(const char *reason)
{
    if (reason)
        printf("Note: %s.\n", reason);
}

static bool read_limits(const struct args *args, struct tolerance *limits, struct error *err)
{
    *limits = (struct tolerance){NAN, NAN, NAN};
    if (!args_number(args, "min", &limits->min, err) ||
        !args_number(args, "max", &limits->max, err) ||
        !args_number(args, "target", &limits->target, err))
        return false;
    if (limits->min >= limits->max)
        return error_set(err, ERROR_INPUT, "--min must be below --max");
    if (limits->target < limits->min || limits->target > limits->max)
        return error_set(err, ERROR_INPUT, "--target must lie between --min and --max");
    return true;
}

static void print_capability(const struct capability *found, const struct readings_file *file,
                             size_t signals)
{
    printf("%zu readings; %zu below and %zu above the limits\n", found->summary.count, found->below,
           found->above);
    print_line("mean", found->summary.mean, 7);
    print_line(series_has_subgroups(&file->series) ? "sigma within subgroups"
                                                   : "sigma by moving range",
               found->sigma_within, 4);
    print_line("sigma overall", found->summary.deviation, 4);
    print_line("Cp", found->cp, 4);
    print_line("Cpk", found->cpk, 4);
    print_line("Cpm", found->cpm, 4);
    print_line("Pp", found->pp, 4);
    print_line("Ppk", found->ppk, 4);
    print_reason(found->reason);
    if (file->blanks)
        printf("Note: rows left out for lack of a reading: %zu.\n", file->blanks);
    if (signals)
        printf("Note: run-rule signals: %zu. The process may not be stable; go by Ppk.\n", signals);
}

static bool run_capability(const struct args *args, const char *path, struct error *err)
{
    struct tolerance limits;
    struct readings_file file = {0};
    const char *column = args_required(args, "column", err);
    bool ok = column && read_limits(args, &limits, err) &&
              readings_file_read(&file, path, args_text(args, "encoding"), column,
                                 args_text(args, "subgroup"), err);
    if (ok) {
        struct capability found = capability_of(&file.series, limits);
        json_t *json = capability_to_json(&found), *control = stability_to_json(&file.series);
        json_put_integer(json, "blank_rows", (int64_t)file.blanks);
        json_put(json, "control", control);
        if (args->json)
            output_json(json_incref(json));
        else
            print_capability(&found, &file, json_array_size(json_object_get(control, "signals")));
        json_decref(json);
    }
    readings_file_clear(&file);
    return ok;
}

static void print_gauge(const struct gauge *gauge)
{
    printf("Parts: %zu, appraisers: %zu, trials: %zu\n\n%-12s %5s %10s %10s %8s %10s\n",
           gauge->parts, gauge->appraisers, gauge->trials, "source", "df", "SS", "MS", "F", "p");
    for (int source = 0; source < ANOVA_SOURCE_COUNT; source++) {
        const struct anova_row *row = &gauge->anova[source];
        printf("%-12s %5.0f", anova_source_names[source], row->df);
        print_figure(row->ss, 10, 5);
        print_figure(row->ms, 10, 5);
        print_figure(row->f, 8, 4);
        print_figure(row->p, 10, 2);
        putchar('\n');
    }
    putchar('\n');
    print_line("repeatability (EV)", gauge->ev, 4);
    print_line("reproducibility (AV)", gauge->av, 4);
    print_line(gauge->pooled ? "interaction (pooled)" : "interaction", gauge->interaction, 4);
    print_line("gauge R&R (GRR)", gauge->grr, 4);
    print_line("parts (PV)", gauge->pv, 4);
    print_line("total (TV)", gauge->tv, 4);
    print_line("GRR, % of total", gauge->grr_percent_tv, 3);
    print_line("GRR, % of tolerance", gauge->grr_percent_tolerance, 3);
    print_line("distinct categories", gauge->ndc, 6);
    if (gauge->rating)
        printf("The gauge is %s, by its %s.\n", gauge->rating,
               isnan(gauge->grr_percent_tolerance)
                   ? "share of the total and its distinct categories"
                   : "share of the tolerance");
    print_reason(gauge->reason);
}

static bool run_gauge(const struct args *args, const char *path, struct error *err)
{
    struct tolerance limits;
    if (!read_limits(args, &limits, err))
        return false;
    if (isnan(limits.min) != isnan(limits.max))
        return error_set(err, ERROR_INPUT, "a share of the tolerance needs both --min and --max");
    struct study_file file;
    struct gauge gauge;
    bool ok = study_file_read(&file, path, args_text(args, "encoding"), STUDY_GAUGE, err) &&
              (gauge_study(&file.observations, limits.max - limits.min, &gauge, err) ||
               error_prefix(err, "%s", path));
    study_file_clear(&file);
    if (ok && args->json)
        output_json(gauge_to_json(&gauge));
    else if (ok)
        print_gauge(&gauge);
    return ok;
}

static void print_agreement(const struct agreement *agreement, const char *name)
{
    print_figure(agreement->fleiss_kappa, 12, 3);
    print_figure(agreement->cohen_kappa, 12, 3);
    print_figure(100 * agreement->effectiveness, 8, 3);
    print_figure(100 * agreement->miss_rate, 8, 3);
    print_figure(100 * agreement->false_alarm_rate, 14, 3);
    printf("  %s\n", name);
}

static void print_attribute(const struct attribute_study *study)
{
    printf(" %12s %12s %8s %8s %14s  %s\n", "Fleiss kappa", "Cohen kappa", "right %", "miss %",
           "false alarm %", "appraiser");
    for (size_t i = 0; i < study->appraisers.count; i++)
        print_agreement(&study->appraisers.items[i], study->appraisers.items[i].appraiser);
    print_agreement(&study->all, "(all)");
    printf("Of %zu parts, %zu always got the same result", study->parts, study->all.parts_agreeing);
    if (study->has_reference)
        printf(", and %zu always the reference's", study->all.parts_matching);
    puts(".");
    print_reason(study->reason);
}

static bool run_attribute(const struct args *args, const char *path, struct error *err)
{
    struct study_file file;
    struct attribute_study study = {0};
    bool ok = study_file_read(&file, path, args_text(args, "encoding"), STUDY_ATTRIBUTE, err) &&
              (attribute_study(&file.observations, args_text(args, "good"), &study, err) ||
               error_prefix(err, "%s", path));
    study_file_clear(&file);
    if (ok && args->json)
        output_json(attribute_study_to_json(&study));
    else if (ok)
        print_attribute(&study);
    free(study.appraisers.items);
    return ok;
}

static const struct flag flags[] = {
    {.name = "column", .value = "NAME", .help = "the column that holds the readings"},
    {.name = "subgroup", .value = "NAME", .help = "the column that names each reading's subgroup"},
    {.name = "min", .value = "X", .help = "the lower limit"},
    {.name = "max", .value = "X", .help = "the upper limit"},
    {.name = "target", .value = "X", .help = "the target for Cpm; the middle unless given"},
    {.name = "good", .value = "WORD", .help = "the result that passes a part, if not pass or OK"},
    {.name = "encoding", .value = "NAME", .help = "the file's code page, such as GBK or CP1252"},
    {0},
};

struct study {
    const char *name;
    bool (*run)(const struct args *args, const char *path, struct error *err);
    const char *flags[COUNT_OF(flags)];
};

static enum exit_status run(const struct args *args, struct error *err)
{
    static const struct study studies[] = {
        {"capability", run_capability, {"encoding", "column", "subgroup", "min", "max", "target"}},
        {"gauge", run_gauge, {"encoding", "min", "max"}},
        {"attribute", run_attribute, {"encoding", "good"}},
    };
    for (const struct study *study = studies; study < studies + COUNT_OF(studies); study++) {
        if (!text_equal(study->name, args->operands[0]))
            continue;
        for (const struct flag *flag = flags; flag->name; flag++) {
            if (args_has(args, flag->name) &&
                text_index(flag->name, study->flags, COUNT_OF(flags)) < 0) {
                error_format(err, ERROR_INPUT, "stats %s takes no --%s", study->name, flag->name);
                return STATUS_FROM_ERROR;
            }
        }
        return study->run(args, args->operands[1], err) ? STATUS_DONE : STATUS_FROM_ERROR;
    }
    error_format(err, ERROR_INPUT, "there is no study '%s'; try capability, gauge or attribute",
                 args->operands[0]);
    return STATUS_FROM_ERROR;
}

const struct command stats_command = {
    .name = "stats",
    .group = GROUP_QUALIFY,
    .summary = "work out capability, gauge R&R or attribute agreement from a CSV file",
    .usage = "stats capability FILE.csv --column NAME [--subgroup NAME] [--min X] [--max X]\n"
             "stats gauge FILE.csv [--min X --max X]\n"
             "stats attribute FILE.csv [--good WORD]",
    .details =
        "A gauge study has the columns part, appraiser, trial and value. An attribute study\n"
        "has part, appraiser, trial, result and, where it is known, reference.",
    .example = "stats capability currents.csv --column idd_ma --min 1.0 --max 1.5\n"
               "stats gauge study.csv --min 1.0 --max 1.5",
    .flags = flags,
    .min_operands = 2,
    .max_operands = 2,
    .run = run,
};
