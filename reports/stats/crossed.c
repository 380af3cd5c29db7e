#include "reports/stats/crossed.h"

#include "base/text/text.h"

#define MAX_CELLS 1000000
#define MAX_TRIALS 1000

static size_t cell_of(struct crossed *study, const struct observation *observation)
{
    size_t part = labels_number(&study->parts, observation->part);
    size_t appraiser = labels_number(&study->appraisers, observation->appraiser);
    return part * study->appraisers.count + appraiser;
}

/* The commonest count is the one that was meant. */
static size_t usual_count(const size_t *counts, size_t cells)
{
    size_t often[MAX_TRIALS + 1] = {0}, usual = 1;
    for (size_t i = 0; i < cells; i++)
        often[counts[i] < MAX_TRIALS ? counts[i] : MAX_TRIALS]++;
    for (size_t count = 1; count <= MAX_TRIALS; count++)
        if (often[count] >= often[usual])
            usual = count;
    return usual;
}

static bool check_balance(const struct crossed *study, const size_t *counts, struct error *err)
{
    for (size_t part = 0; part < study->parts.count; part++) {
        for (size_t appraiser = 0; appraiser < study->appraisers.count; appraiser++) {
            size_t count = *counts++;
            if (count != study->trials)
                return error_set(err, ERROR_INPUT,
                                 "part %s has %zu trials by appraiser %s, not %zu: every appraiser "
                                 "must take every part equally often",
                                 study->parts.items[part], count,
                                 study->appraisers.items[appraiser], study->trials);
        }
    }
    return true;
}

static bool place(struct crossed *study, const struct observation *observation, struct error *err)
{
    const struct observation **slot = &study->cells[cell_of(study, observation) * study->trials];
    for (; *slot; slot++)
        if (*observation->trial && text_equal_nocase((*slot)->trial, observation->trial))
            return error_set(err, ERROR_INPUT, "part %s has trial %s by appraiser %s twice",
                             observation->part, observation->trial, observation->appraiser);
    *slot = observation;
    return true;
}

bool crossed_arrange(struct crossed *study, const struct observations *observations,
                     struct error *err)
{
    *study = (struct crossed){0};
    for (size_t i = 0; i < observations->count; i++)
        cell_of(study, &observations->items[i]);
    if (observations->count == 0)
        return error_set(err, ERROR_INPUT, "there are no trials");
    if (study->parts.count > MAX_CELLS / study->appraisers.count)
        return error_set(err, ERROR_INPUT, "%zu parts by %zu appraisers are too many",
                         study->parts.count, study->appraisers.count);
    size_t cells = study->parts.count * study->appraisers.count;
    size_t *counts = xcalloc(cells, sizeof *counts);
    for (size_t i = 0; i < observations->count; i++)
        counts[cell_of(study, &observations->items[i])]++;
    study->trials = usual_count(counts, cells);
    bool ok = check_balance(study, counts, err);
    free(counts);
    study->cells = xcalloc(observations->count, sizeof(const struct observation *));
    for (size_t i = 0; ok && i < observations->count; i++)
        ok = place(study, &observations->items[i], err);
    return ok;
}

void crossed_clear(struct crossed *study)
{
    labels_clear(&study->parts);
    labels_clear(&study->appraisers);
    free(study->cells);
    *study = (struct crossed){0};
}
