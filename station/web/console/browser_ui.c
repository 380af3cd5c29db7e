#include "station/web/console/browser_ui.h"

#include "station/sequence/step_report.h"
#include "station/vision/light/focus.h"
#include "station/web/console/checklist.h"

static struct browser_ui *self_of(struct operator_ui *ui)
{
    return CONTAINER_OF(ui, struct browser_ui, ui);
}

/* The list always has a place for every step, which is null until that step begins. */
static void show_step(struct operator_ui *ui, const struct step_report *report)
{
    struct shared_state *shared = self_of(ui)->shared;
    json_t *before = shared_state_member(shared, "steps"), *steps = json_array();
    for (size_t i = 0; i < report->count; i++)
        json_array_append(steps, i < report->index ? json_array_get(before, i) : json_null());
    json_decref(before);
    json_t *step = step_report_to_json(report);
    json_put_text(step, "label", report->label);
    json_array_set_new(steps, report->index, step);
    shared_state_publish(shared, json_pack("{so}", "steps", steps));
}

static void show_frame(struct operator_ui *ui, const char *pattern, const struct capture *capture)
{
    struct browser_ui *self = self_of(ui);
    preview_put(self->preview, capture);
    json_int_t id = clock_now_ns(&CLOCK_REAL) / NS_PER_US;
    json_t *members = json_pack("{s{sIss}}", "frame", "id", id, "pattern", pattern);
    if (self->focusing) {
        struct focus focus = focus_measure(capture->image);
        json_put(members, "focus",
                 json_pack("{soso}", "sharpness", json_rounded(focus.sharpness, 1), "level",
                           json_rounded(focus.level, 2)));
    }
    shared_state_publish(self->shared, members);
}

static bool wants_abort(struct operator_ui *ui)
{
    return shared_state_wants_abort(self_of(ui)->shared);
}

static bool ask_request(struct operator_ui *ui, enum request request, const char *why,
                        struct wait_condition waiting)
{
    json_t *json = json_pack("{ssso}", "kind", request == REQUEST_WIPE ? "wipe" : "reseat", "why",
                             json_text(why));
    return shared_state_ask(self_of(ui)->shared,
                            (struct question){.json = json, .waiting = waiting});
}

static bool ask_checklist(struct operator_ui *ui, const struct module *module,
                          const struct record *record, struct findings *found,
                          struct wait_condition waiting)
{
    return shared_state_ask(
        self_of(ui)->shared,
        (struct question){checklist_to_json(module, record), waiting, module, found});
}

struct browser_ui browser_ui_make(struct shared_state *shared, struct preview *preview)
{
    return (struct browser_ui){
        .ui = {.step = show_step,
               .frame = show_frame,
               .wants_abort = wants_abort,
               .request = ask_request,
               .checklist = ask_checklist},
        .shared = shared,
        .preview = preview,
    };
}

static bool is_still_wanted(void *shared)
{
    return !shared_state_wants_abort(shared);
}

bool browser_ui_confirm_retest(struct browser_ui *self, const struct admission *admission)
{
    json_t *json = json_pack("{sssoss}", "kind", "repeat", "why", json_text(admission->note),
                             "verdict", verdict_names[admission->verdict]);
    return shared_state_ask(
        self->shared, (struct question){.json = json, .waiting = {is_still_wanted, self->shared}});
}
