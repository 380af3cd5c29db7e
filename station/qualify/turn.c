#include "station/qualify/turn.h"

#include "base/text/text.h"
#include "station/sequence/setup/jig_setup.h"

static bool suits(const json_t *slot, const char *key, const char *wanted)
{
    return !*wanted || text_equal_nocase(json_get_text(slot, key), wanted);
}

static void take_slot(const struct study *study, json_t *slot, struct turn *turn)
{
    const char *stage = json_get_text(slot, "stage"), *appraiser = json_get_text(slot, "appraiser");
    turn->slot = json_incref(slot);
    TEXT_COPY(turn->module, study->module->id);
    TEXT_COPY(turn->inspection.serial, json_get_text(slot, "serial"));
    TEXT_COPY(turn->inspection.operator_name, appraiser);
    turn->inspection.purpose =
        study->kind == QUALIFY_SHIFT_CHECK ? PURPOSE_REFERENCE : PURPOSE_STUDY;
    turn->inspection.context = study_context(study, slot);
    TEXT_FORMAT(turn->label, "%s%s%s%s", turn->inspection.serial, *stage || *appraiser ? ", " : "",
                stage, appraiser);
    if (json_object_get(slot, "trial"))
        TEXT_APPEND(turn->label, ", trial %g", json_get_figure(slot, "trial"));
    turn->seating = (uint64_t)virtual_seed_of_serial(study->name) + study->runs.count + 1;
    if (study->is_virtual && text_equal(stage, "known-bad"))
        TEXT_COPY(turn->fault, json_get_text(study->plan, "virtual_fault"));
}

bool turn_next(struct db *db, enum qualification kind, const char *name, struct turn_wish wish,
               struct turn *turn, struct error *err)
{
    *turn = (struct turn){0};
    struct study *study = study_load(db, kind, name, err);
    json_t *result =
        study && study_admit(db, study, wish.is_virtual, err) ? study_assess(db, study, err) : NULL;
    json_t *pending = json_object_get(result, "pending"), *slot;
    size_t i;
    json_array_foreach (pending, i, slot)
        if (suits(slot, "serial", wish.serial) && suits(slot, "appraiser", wish.appraiser) &&
            !turn->left++)
            take_slot(study, slot, turn);
    if (result && !turn->left)
        error_format(err, ERROR_INPUT, "no %srun of %s is due: %s",
                     json_array_size(pending) ? "such " : "", study->name,
                     json_get_text(result, "summary"));
    bool ok = result != NULL;
    json_decref(result);
    study_free(study);
    return ok;
}

void turn_clear(struct turn *turn)
{
    json_decref(turn->slot);
    json_decref((json_t *)turn->inspection.context);
    *turn = (struct turn){0};
}
