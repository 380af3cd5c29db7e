#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "db/lots/lot.h"
#include "limits/sampling/risk.h"
#include "station/cli/open_module.h"
#include "station/cli/output.h"
#include "station/cli/sampling_flags.h"

#define BAR_WIDTH 30
#define PLACES 10

/* The OC curve is shown where it crosses these, which suits a plan of any size. */
static const double oc_acceptances[] = {0.99, 0.95, 0.90, 0.75, 0.50, 0.25, 0.10, 0.05, 0.01};

struct chosen_plan {
    const char *class; /* NULL for a bare AQL */
    struct sampling sampling;
    struct plan plan;
};

/* Returns how many points there are: none for a plan that cannot reject. */
static size_t oc_curve(const struct chosen_plan *chosen, struct oc_point *points)
{
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(oc_acceptances); i++) {
        double quality = sampling_quality_at(&chosen->sampling, &chosen->plan, oc_acceptances[i]);
        if (!isnan(quality))
            points[count++] = sampling_oc(&chosen->sampling, &chosen->plan, quality);
    }
    return count;
}

static json_t *oc_to_json(const struct chosen_plan *chosen)
{
    struct oc_point points[COUNT_OF(oc_acceptances)];
    size_t count = oc_curve(chosen, points);
    json_t *curve = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *point = json_object();
        json_put(point, "p", json_rounded(points[i].quality, PLACES));
        json_put(point, "pa", json_rounded(points[i].acceptance, PLACES));
        json_put(point, "aoq", json_rounded(points[i].outgoing_quality, PLACES));
        json_put(point, "ati", json_rounded(points[i].total_inspection, 3));
        json_array_append_new(curve, point);
    }
    return curve;
}

static void put_plan(json_t *json, const struct chosen_plan *chosen)
{
    struct plan_risks risks = sampling_risks(&chosen->sampling, &chosen->plan);
    json_put_figure(json, "aql", chosen->sampling.aql);
    json_put_text(json, "severity", severity_names[chosen->sampling.severity]);
    plan_put_json(json, &chosen->plan);
    json_put(json, "producer_risk", json_rounded(risks.producer_risk, PLACES));
    json_put_figure(json, "consumer_risk", CONSUMER_RISK);
    json_put(json, "limiting_quality", json_rounded(risks.limiting_quality, PLACES));
    json_put(json, "aoql", json_rounded(risks.aoql, PLACES));
    json_put(json, "oc", oc_to_json(chosen));
}

static void output_plans(const struct chosen_plan *plans, size_t count, const char *module)
{
    json_t *json = json_object();
    json_put_integer(json, "lot_size", plans->sampling.lot_size);
    json_put_text(json, "scheme", scheme_names[plans->sampling.scheme]);
    json_put_text(json, "level", level_names[plans->sampling.level]);
    if (module) {
        json_t *classes = json_object();
        for (size_t i = 0; i < count; i++) {
            json_t *class = json_object();
            put_plan(class, &plans[i]);
            json_put(classes, plans[i].class, class);
        }
        json_put_text(json, "module", module);
        json_put(json, "classes", classes);
    } else {
        put_plan(json, plans);
    }
    output_json(json);
}

static void print_risks(const struct chosen_plan *chosen)
{
    struct oc_point points[COUNT_OF(oc_acceptances)];
    size_t count = oc_curve(chosen, points);
    if (!count) {
        printf("  The lot is smaller than Re, so this plan cannot reject it.\n");
        return;
    }
    struct plan_risks risks = sampling_risks(&chosen->sampling, &chosen->plan);
    const char *unit =
        sampling_counts_defects(&chosen->sampling) ? "defects per 100" : "% defective";
    printf("  Producer's risk  %.3g %% of lots at the AQL are rejected\n",
           risks.producer_risk * 100);
    printf("  Consumer's risk  %g %% of lots at %.4g %s are accepted\n", CONSUMER_RISK * 100,
           risks.limiting_quality * 100, unit);
    printf("  AOQL             %.4g %s at worst, if rejected lots are sorted\n", risks.aoql * 100,
           unit);
    printf("\n  %15s  accepted\n", unit);
    for (size_t i = 0; i < count; i++) {
        char bar[BAR_WIDTH + 1] = "";
        memset(bar, '#', (size_t)ceil(points[i].acceptance * BAR_WIDTH - 0.01));
        printf("  %15.4g  %6.0f %%  %s\n", points[i].quality * 100, points[i].acceptance * 100,
               bar);
    }
}

static void print_plans(const struct chosen_plan *plans, size_t count, const char *module)
{
    const struct sampling *sampling = &plans->sampling;
    printf("%" PRId64 " units%s%s: %s", sampling->lot_size, module ? " of " : "",
           module ? module : "", scheme_labels[sampling->scheme]);
    if (sampling->scheme == SCHEME_STANDARD)
        printf(", level %s, letter %c, %s", level_names[sampling->level], plans->plan.letter,
               severity_names[sampling->severity]);
    putchar('\n');
    for (const struct chosen_plan *chosen = plans; chosen < plans + count; chosen++) {
        const struct plan *plan = &chosen->plan;
        printf("\n%s%sAQL %g: n %" PRId64 "%s, Ac %" PRId64 ", Re %" PRId64 "\n",
               module ? chosen->class : "", module ? ", " : "", chosen->sampling.aql, plan->n,
               plan->n == sampling->lot_size ? " (every unit)" : "", plan->ac, plan->re);
        print_risks(chosen);
    }
}

static bool read_sampling(const struct args *args, const struct module *module,
                          struct sampling *sampling, struct error *err)
{
    int severity = SEVERITY_NORMAL;
    *sampling = (struct sampling){.level = LEVEL_II};
    bool ok = args_required(args, "lot-size", err) &&
              args_integer(args, "lot-size", 1, LOT_MAX_SIZE, &sampling->lot_size, err) &&
              args_number(args, "aql", &sampling->aql, err) &&
              (!module || sampling_level_parse(module->inspection_level, &sampling->level, err)) &&
              cli_sampling(args, &sampling->scheme, &sampling->level, err) &&
              args_choice(args, "severity", severity_names, SEVERITY_COUNT, &severity, err);
    sampling->severity = (enum severity)severity;
    return ok;
}

static bool show_plans(const struct args *args, const struct module *module, struct error *err)
{
    struct sampling sampling;
    if (!read_sampling(args, module, &sampling, err))
        return false;
    struct chosen_plan plans[LOT_CLASS_COUNT] = {{.sampling = sampling}};
    size_t count = !module;
    for (enum lot_class which = 0; module && which < LOT_CLASS_COUNT; which++) {
        sampling.aql = lot_class_aql(module, which);
        if (!isnan(sampling.aql))
            plans[count++] = (struct chosen_plan){lot_class_names[which], sampling, {0}};
    }
    for (size_t i = 0; i < count; i++)
        if (!sampling_plan(&plans[i].sampling, &plans[i].plan, err))
            return false;
    (args->json ? output_plans : print_plans)(plans, count, module ? module->id : NULL);
    return true;
}

static enum exit_status run(const struct args *args, struct error *err)
{
    bool by_module = args_has(args, "module");
    if (by_module == args_has(args, "aql")) {
        error_format(err, ERROR_INPUT, "give either --aql or --module");
        return STATUS_FROM_ERROR;
    }
    struct module *module = by_module ? cli_open_module(args, err) : NULL;
    bool ok = (module || !by_module) && show_plans(args, module, err);
    module_close(module);
    return ok ? STATUS_DONE : STATUS_FROM_ERROR;
}

static const struct flag flags[] = {
    {.name = "lot-size", .value = "N", .help = "how many units the lot has"},
    {.name = "aql", .value = "A", .help = "one of the standard's 26, from 0.010 to 1000"},
    MODULE_FLAG,
    {.name = "severity", .value = "S", .help = "normal (the default), tightened or reduced"},
    SAMPLING_FLAGS,
    {0},
};

const struct command plan_command = {
    .name = "plan",
    .group = GROUP_LOTS,
    .summary = "look up a sampling plan, with its OC curve and risks",
    .usage = "plan --lot-size N (--aql A | --module M) [--level II] [--severity S] [--c0]",
    .example = "plan --lot-size 1000 --aql 0.65",
    .flags = flags,
    .run = run,
};
