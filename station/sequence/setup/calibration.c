#include "station/sequence/setup/calibration.h"

#include <inttypes.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/random.h"
#include "base/text/text.h"

#define FORMAT 1
#define MAX_FILE_SIZE (32 * MEBIBYTE)

void calibration_renew(struct calibration *calibration, enum calibration_part part, int valid_days)
{
    TEXT_FORMAT(calibration->id, "%016" PRIx64, random_entropy());
    int64_t now = time(NULL);
    char *meters = calibration->meters_expire, *optical = calibration->optical_expires;
    timestamp_format(now, calibration->date);
    timestamp_format(now + valid_days * S_PER_DAY, part == CALIBRATE_METERS ? meters : optical);
    TEXT_COPY(calibration->expires,
              !*optical || (*meters && strcmp(meters, optical) < 0) ? meters : optical);
}

void calibration_free(struct calibration *calibration)
{
    if (calibration)
        optical_calibration_free(calibration->optical);
    free(calibration);
}

double calibration_days_left(const struct calibration *calibration)
{
    int64_t expires;
    if (!timestamp_parse(calibration->expires, &expires))
        return -1;
    return (double)(expires - time(NULL)) / S_PER_DAY;
}

json_t *calibration_label(const struct calibration *calibration)
{
    json_t *json = json_object();
    json_put_text(json, "id", calibration->id);
    json_put_text(json, "date", calibration->date);
    json_put_text(json, "expires", calibration->expires);
    json_put_text(json, "by", calibration->by);
    json_put_text(json, "reference_serial", calibration->reference_serial);
    return json;
}

static json_t *to_json(const struct calibration *calibration)
{
    json_t *json = calibration_label(calibration), *zeros = json_object();
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++)
        json_put(zeros, rail_names[rail],
                 json_pack("{sfsf}", "offset_ma", calibration->zero[rail].offset_ma,
                           "leak_ma_per_v", calibration->zero[rail].leak_ma_per_v));
    json_put(json, "meter_zero", zeros);
    json_put_text(json, "meters_expire", calibration->meters_expire);
    json_put_text(json, "optical_expires", calibration->optical_expires);
    json_put(json, "optical",
             calibration->optical ? optical_calibration_to_json(calibration->optical) : NULL);
    return json;
}

static bool from_json(const json_t *json, struct calibration *calibration, struct error *err)
{
    TEXT_COPY(calibration->id, json_get_text(json, "id"));
    TEXT_COPY(calibration->date, json_get_text(json, "date"));
    TEXT_COPY(calibration->expires, json_get_text(json, "expires"));
    TEXT_COPY(calibration->meters_expire, json_get_text(json, "meters_expire"));
    TEXT_COPY(calibration->optical_expires, json_get_text(json, "optical_expires"));
    TEXT_COPY(calibration->by, json_get_text(json, "by"));
    TEXT_COPY(calibration->reference_serial, json_get_text(json, "reference_serial"));
    int64_t moment;
    if (!*calibration->id || !timestamp_parse(calibration->date, &moment) ||
        !timestamp_parse(calibration->expires, &moment))
        return error_set(err, ERROR_INPUT, "its id, date or expiry is missing");
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++) {
        const json_t *stored =
            json_object_get(json_object_get(json, "meter_zero"), rail_names[rail]);
        struct meter_zero zero = {json_get_figure(stored, "offset_ma"),
                                  json_get_figure(stored, "leak_ma_per_v")};
        if (isnan(zero.offset_ma + zero.leak_ma_per_v))
            return error_set(err, ERROR_INPUT, "the %s meter's zero is missing", rail_names[rail]);
        calibration->zero[rail] = zero;
    }
    const json_t *optical = json_object_get(json, "optical");
    return json_is_null(optical) ||
           (calibration->optical = optical_calibration_from_json(optical, err));
}

/* A file that does not exist yet reads as one without modules. */
static json_t *read_file(const char *path, struct error *err)
{
    if (!file_exists(path))
        return json_pack("{sis{}}", "format", FORMAT, "modules");
    struct bytes text;
    if (!file_read(path, MAX_FILE_SIZE, &text, err))
        return NULL;
    json_error_t fault;
    json_t *json = json_loadb(text.data, text.size, 0, &fault);
    bytes_free(&text);
    if (!json)
        error_format(err, ERROR_INPUT, "%s, line %d: %s; remove the file and calibrate again", path,
                     fault.line, fault.text);
    else if (json_get_figure(json, "format") > FORMAT)
        error_format(err, ERROR_INPUT, "%s was written by a later release of lcdqc", path);
    else if (json_get_figure(json, "format") != FORMAT ||
             !json_is_object(json_object_get(json, "modules")))
        error_format(err, ERROR_INPUT, "%s is not a calibration file", path);
    else
        return json;
    json_decref(json);
    return NULL;
}

bool calibration_load(const char *path, const char *module_id, struct calibration **calibration,
                      struct error *err)
{
    *calibration = NULL;
    json_t *file = read_file(path, err);
    if (!file)
        return false;
    const json_t *json = json_object_get(json_object_get(file, "modules"), module_id);
    struct calibration *found = json ? xcalloc(1, sizeof *found) : NULL;
    bool ok = !found || from_json(json, found, err);
    json_decref(file);
    if (!ok) {
        calibration_free(found);
        return error_prefix(err, "%s: calibrate again for %s", path, module_id);
    }
    *calibration = found;
    return true;
}

bool calibration_save(const char *path, const char *module_id,
                      const struct calibration *calibration, struct error *err)
{
    json_t *file = read_file(path, err);
    if (!file)
        return false;
    json_put(json_object_get(file, "modules"), module_id, to_json(calibration));
    struct bytes text = {0};
    bytes_add_json(&text, file, JSON_COMPACT);
    bytes_add_text(&text, "\n");
    char *folder = path_folder(path);
    bool ok = folder_make(folder, err) && file_write(path, text.data, text.size, err);
    bytes_free(&text);
    free(folder);
    json_decref(file);
    return ok;
}
