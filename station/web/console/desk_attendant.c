#include "station/web/console/desk_attendant.h"

#include "station/sequence/step_report.h"
#include "station/vision/light/focus.h"
#include "station/web/console/checklist.h"

static struct desk_attendant *self_of(struct attendant *attendant)
{
    return CONTAINER_OF(attendant, struct desk_attendant, attendant);
}

/* The list always has a place for every step, which is null until that step begins. */
static void show_step(struct attendant *attendant, const struct step_report *report)
{
    struct desk *desk = self_of(attendant)->desk;
    json_t *before = desk_member(desk, "steps"), *steps = json_array();
    for (size_t i = 0; i < report->count; i++)
        json_array_append(steps, i < report->index ? json_array_get(before, i) : json_null());
    json_decref(before);
    json_t *step = step_report_to_json(report);
    json_put_text(step, "label", report->label);
    json_array_set_new(steps, report->index, step);
    desk_publish(desk, json_pack("{so}", "steps", steps));
}

static void show_frame(struct attendant *attendant, const char *pattern,
                       const struct capture *capture)
{
    struct desk_attendant *self = self_of(attendant);
    preview_put(self->preview, capture);
    json_int_t id = clock_now_ns(&CLOCK_REAL) / NS_PER_US;
    json_t *members = json_pack("{s{sIss}}", "frame", "id", id, "pattern", pattern);
    if (self->focusing) {
        struct focus focus = focus_measure(capture->image);
        json_put(members, "focus",
                 json_pack("{soso}", "sharpness", json_rounded(focus.sharpness, 1), "level",
                           json_rounded(focus.level, 2)));
    }
    desk_publish(self->desk, members);
}

static bool wants_abort(struct attendant *attendant)
{
    return desk_wants_abort(self_of(attendant)->desk);
}

static bool ask_request(struct attendant *attendant, enum request request, const char *why,
                        struct patience patience)
{
    json_t *json = json_pack("{ssso}", "kind", request == REQUEST_WIPE ? "wipe" : "reseat", "why",
                             json_text(why));
    return desk_ask(self_of(attendant)->desk,
                    (struct question){.json = json, .patience = patience});
}

static bool ask_checklist(struct attendant *attendant, const struct module *module,
                          const struct record *record, struct findings *found,
                          struct patience patience)
{
    return desk_ask(self_of(attendant)->desk,
                    (struct question){checklist_to_json(module, record), patience, module, found});
}

struct desk_attendant desk_attendant_make(struct desk *desk, struct preview *preview)
{
    return (struct desk_attendant){
        .attendant = {.step = show_step,
                      .frame = show_frame,
                      .wants_abort = wants_abort,
                      .request = ask_request,
                      .checklist = ask_checklist},
        .desk = desk,
        .preview = preview,
    };
}

static bool is_still_wanted(void *desk)
{
    return !desk_wants_abort(desk);
}

bool desk_attendant_confirm_retest(struct desk_attendant *self, const struct admission *admission)
{
    json_t *json = json_pack("{sssoss}", "kind", "repeat", "why", json_text(admission->note),
                             "verdict", verdict_names[admission->verdict]);
    return desk_ask(self->desk,
                    (struct question){.json = json, .patience = {is_still_wanted, self->desk}});
}
