#include "reports/export/draft.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/random.h"

static bool failed(const struct draft *draft, enum error_kind kind, struct error *err)
{
    return error_set_errno(err, kind, "cannot write %s", draft->path);
}

bool draft_open(struct draft *draft, const char *path, struct error *err)
{
    struct stat status;
    bool in_place = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    char *target = in_place ? NULL : realpath(path, NULL); /* what a link points at */
    *draft = (struct draft){.path = target ? target : xstrdup(path)};
    if (!in_place)
        draft->draft_path = xasprintf("%s.%08x.part", draft->path, (unsigned)random_entropy());
    draft->file = in_place ? fopen(path, "we") : fopen(draft->draft_path, "wxe");
    if (draft->file)
        return true;
    failed(draft, errno == ENOSPC ? ERROR_STATION : ERROR_INPUT, err);
    free(draft->path);
    free(draft->draft_path);
    return false;
}

bool draft_add(struct draft *draft, const struct bytes *bytes, struct error *err)
{
    return fwrite(bytes->data, 1, bytes->size, draft->file) == bytes->size ||
           failed(draft, ERROR_STATION, err);
}

bool draft_close(struct draft *draft, bool ok, struct error *err)
{
    ok = ok && (fflush(draft->file) == 0 || failed(draft, ERROR_STATION, err));
    if (ok && draft->draft_path)
        ok = (fsync(fileno(draft->file)) == 0 && rename(draft->draft_path, draft->path) == 0) ||
             failed(draft, ERROR_STATION, err);
    fclose(draft->file);
    if (!ok && draft->draft_path)
        unlink(draft->draft_path);
    free(draft->path);
    free(draft->draft_path);
    return ok;
}
