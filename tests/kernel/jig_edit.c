/* A test's own jig file, made from a shipped example. */
#include "base/file.h"
#include "base/text/text.h"
#include "tests/kernel/models.h"
#include "tests/support/harness.h"

static struct ini_section *find_section(struct ini_file *ini, char *title)
{
    char *label = title + strcspn(title, " ");
    if (*label)
        *label++ = '\0';
    const struct ini_section *found = ini_file_find(ini, title, label);
    if (found)
        return &ini->items[found - ini->items];
    struct ini_section *added = LIST_APPEND(ini);
    TEXT_COPY(added->kind, title);
    TEXT_COPY(added->label, label);
    return added;
}

/* What is taken out is left with no name. */
static void apply(struct ini_file *ini, const char *edit)
{
    char text[INI_MAX_LINE_BYTES];
    bool removes = *edit == '-';
    TEXT_COPY(text, edit + removes);
    char *value = text, *key = strsep(&value, "=");
    struct ini_section *section = find_section(ini, strsep(&key, "."));
    if (!key) {
        section->kind[0] = '\0';
        return;
    }
    key = text_trim(key);
    const struct ini_entry *old = ini_section_find(section, key);
    if (old)
        section->entries.items[old - section->entries.items].key[0] = '\0';
    if (removes)
        return;
    struct ini_entry *entry = LIST_APPEND(&section->entries);
    TEXT_COPY(entry->key, key);
    entry->value = xstrdup(text_trim(value));
}

void jig_edit_write(const char *example, const char *const *edits, const char *const *more,
                    const char *path)
{
    struct error err;
    struct bytes text = {0};
    assert_ok(file_read(example, MEBIBYTE, &text, &err), err);
    struct ini_file *ini = ini_file_parse(example, text.data, text.size, &err);
    assert_ok(ini, err);
    bytes_free(&text);
    for (; *edits; edits++)
        apply(ini, *edits);
    for (; *more; more++)
        apply(ini, *more);
    for (const struct ini_section *next = ini->items; next < ini->items + ini->count; next++) {
        if (!*next->kind)
            continue;
        bytes_printf(&text, "[%s %s]\n", next->kind, next->label);
        for (size_t i = 0; i < next->entries.count; i++)
            if (*next->entries.items[i].key)
                bytes_printf(&text, "%s = %s\n", next->entries.items[i].key,
                             next->entries.items[i].value);
    }
    assert_ok(file_write(path, text.data, text.size, &err), err);
    bytes_free(&text);
    ini_file_close(ini);
}
