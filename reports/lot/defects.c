#include <inttypes.h>

#include "base/text/text.h"
#include "db/pictures.h"
#include "reports/charts/charts.h"
#include "reports/lot/sections.h"
#include "reports/lot/wording.h"

#define DEFECTS_ON_A_CARD 6

static void add_pareto(struct document *document, const struct evidence *evidence)
{
    static const struct column columns[] = {{"Item", 1, false},
                                            {"Requirement", 1, false},
                                            {"Units", 1, true},
                                            {"Major", 1, true},
                                            {"Minor", 1, true}};
    struct pareto_bar *bars = xcalloc(evidence->items.count, sizeof *bars);
    struct block *data = document_data(document, "Pareto", columns, COUNT_OF(columns));
    for (size_t i = 0; i < evidence->items.count; i++) {
        const struct item_tally *tally = &evidence->items.items[i];
        TEXT_COPY(bars[i].label, item_phrase(evidence->module, tally->example->item).text);
        TEXT_COPY(bars[i].detail, criterion_phrase(evidence->module, tally->example->item).text);
        bars[i].major = tally->by_class[CLASS_MAJOR];
        bars[i].minor = tally->count - bars[i].major;
        block_cell(data, TONE_PLAIN, "%s", bars[i].label);
        block_cell(data, TONE_PLAIN, "%s", bars[i].detail);
        block_figure(data, TONE_PLAIN, (double)tally->count, 0);
        block_figure(data, TONE_PLAIN, (double)bars[i].major, 0);
        block_figure(data, TONE_PLAIN, (double)bars[i].minor, 0);
    }
    struct chart_frame frame = {"Failed units by datasheet item",
                                "A unit stands once under each item that it broke", .wide = true};
    document_chart(document, chart_pareto(&frame, bars, evidence->items.count));
    free(bars);
}

void section_defects(struct document *document, const struct evidence *evidence)
{
    if (evidence->judged == 0)
        return;
    document_heading(document, "Defects");
    if (evidence->items.count)
        add_pareto(document, evidence);
    else
        document_note(document, TONE_PLAIN, "No unit failed.");
    struct chart_frame frame = {"Where findings lie on the glass",
                                "All units overlaid; mm from the active area's top left corner, as "
                                "the display is read",
                                .wide = true};
    if (evidence->findings.count)
        document_chart(document,
                       chart_defect_map(&frame, &evidence->module->geometry, &evidence->findings));
    else if (evidence->items.count)
        document_note(document, TONE_MUTED, "No defect has a recorded place on the glass.");
}

static void add_card_defects(struct block *card, const struct module *module,
                             const struct trial *trial)
{
    for (size_t i = 0; i < trial->defects.count && i < DEFECTS_ON_A_CARD; i++) {
        const struct defect *defect = &trial->defects.items[i];
        block_fact(card, sentence(class_names[defect->class]).text, "%s",
                   sentence(defect->text).text);
        /* Defects that follow one another under one clause name it once. */
        const struct defect *next = defect + 1;
        if (i + 1 < trial->defects.count && i + 1 < DEFECTS_ON_A_CARD &&
            text_equal(next->item, defect->item) && text_equal(next->source, defect->source))
            continue;
        block_fact(card, "Clause", "Item %s (%s)\n%s", item_phrase(module, defect->item).text,
                   source_phrase(defect->source).text, criterion_phrase(module, defect->item).text);
    }
    if (trial->defects.count > DEFECTS_ON_A_CARD)
        block_fact(card, "Also", "%zu more, listed in the XLSX and CSV reports",
                   trial->defects.count - DEFECTS_ON_A_CARD);
}

static void add_card(struct document *document, const struct evidence *evidence,
                     const struct trial *trial)
{
    char title[NAME_SIZE + 64];
    TEXT_FORMAT(title, "%s: %s defective%s", trial->serial, class_names[trial->class],
                trial->waived ? ", waived" : "");
    struct bytes jpeg = {0};
    struct error unread;
    if (*trial->picture_path && !picture_load(evidence->db, trial->picture_path, &jpeg, &unread))
        notice("%s", unread.message);
    struct block *card = document_exhibit(document, tone_of_class(trial->class), title,
                                          *trial->picture_path ? &jpeg : NULL);
    bytes_free(&jpeg);
    add_card_defects(card, evidence->module, trial);
    block_fact(card, "Tested", "%s%s%s", minute_of(trial->tested_at).text,
               *trial->operator_name ? ", " : "", trial->operator_name);
    struct phrase beyond = beyond_sample(evidence->lot, trial);
    if (trial->unit)
        block_fact(card, "Sample", "no. %" PRId64 "%s%s", trial->unit->place,
                   *beyond.text ? ", " : "", beyond.text);
    if (trial->supplier_class != trial->class)
        block_fact(card, "Supplier's", "%s",
                   trial->supplier_class  ? class_names[trial->supplier_class]
                   : trial->blame_unknown ? "unknown, because some checks were not done"
                                          : "no failure of this unit binds the supplier");
    if (*trial->first_try)
        block_fact(card, "First try", "%s", sentence(trial->first_try).text);
    if (trial->waived)
        block_fact(card, "Waived", "%s", remark_phrase(trial->waived).text);
}

static const struct column defect_columns[] = {
    {"Serial", 15, false}, {"Class", 7, false},       {"Item", 26, false},
    {"Defect", 21, false}, {"Limit from", 17, false}, {"Note", 14, false},
};

static void add_defect_rows(struct block *table, const struct evidence *evidence,
                            const struct trial *trial)
{
    struct phrase beyond = beyond_sample(evidence->lot, trial);
    for (size_t i = 0; i < trial->defects.count; i++) {
        const struct defect *defect = &trial->defects.items[i];
        block_cell(table, TONE_PLAIN, "%s", trial->serial);
        block_cell(table, tone_of_class(defect->class), "%s", class_names[defect->class]);
        block_cell(table, TONE_PLAIN, "%s", item_phrase(evidence->module, defect->item).text);
        block_cell(table, TONE_PLAIN, "%s", defect->text);
        block_cell(table, source_is_house(defect->source) ? TONE_WARN : TONE_PLAIN, "%s",
                   source_phrase(defect->source).text);
        const char *const notes[] = {defect->binds ? "" : "does not bind the supplier",
                                     trial->waived ? "waived" : "", beyond.text};
        struct phrase note = {""};
        for (size_t k = 0; k < COUNT_OF(notes); k++)
            TEXT_APPEND(note.text, "%s%s", *note.text && *notes[k] ? "; " : "", notes[k]);
        block_cell(table, TONE_PLAIN, "%s", note.text);
    }
}

void section_failed_units(struct document *document, const struct evidence *evidence)
{
    if (evidence->failed == 0)
        return;
    document_heading(document, "Failed units");
    struct block *all =
        document_data(document, "Defects", defect_columns, COUNT_OF(defect_columns));
    struct block *imported = NULL;
    for (size_t i = 0; i < evidence->trials.count; i++) {
        const struct trial *trial = &evidence->trials.items[i];
        if (!trial_is_defective(trial))
            continue;
        add_defect_rows(all, evidence, trial);
        if (!trial->imported) {
            add_card(document, evidence, trial);
            continue;
        }
        if (!imported)
            imported = document_table(document, "Imported failures", defect_columns,
                                      COUNT_OF(defect_columns));
        add_defect_rows(imported, evidence, trial);
    }
}
