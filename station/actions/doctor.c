#include "station/actions/doctor.h"

#include "db/plant.h"
#include "station/actions/inspect.h"

static void examine_database(const struct jig_setup *setup, const char *path,
                             struct diagnoses *list)
{
    struct error err;
    struct admission admission;
    bool allowed = !plant_is_address(path) || plant_refuse_work(&err);
    struct db *db = allowed ? db_open(path, DB_WRITE, &err) : NULL;
    if (db && inspect_admit(db, setup, &(struct inspection){.serial = "doctor"}, &admission, &err))
        diagnoses_add(list, HEALTH_OK, "database", "%s can take records", path);
    else
        diagnoses_add(list, HEALTH_PROBLEM, "database", "%s", err.message);
    db_close(db);
}

void action_examine(const struct jig_setup *setup, const char *database, bool with_camera,
                    struct diagnoses *list)
{
    if (database)
        examine_database(setup, database, list);
    doctor_instruments(setup, list);
    if (with_camera)
        doctor_picture(setup, list);
}
