#include "base/file.h"
#include "base/text/text.h"
#include "reports/document/writers.h"

const char *const document_format_names[DOCUMENT_FORMAT_COUNT] = {"pdf", "html", "xlsx", "csv"};

bool document_format_of(const char *path, enum document_format *format, struct error *err)
{
    const char *extension = path_extension(path);
    int index = text_equal_nocase(extension, "htm")
                    ? DOCUMENT_HTML
                    : text_index(extension, document_format_names, DOCUMENT_FORMAT_COUNT);
    if (index < 0)
        return error_set(err, ERROR_INPUT, "%s: the name must end in .pdf, .html, .xlsx or .csv",
                         path);
    *format = (enum document_format)index;
    return true;
}

bool document_render(const struct document *document, enum document_format format,
                     struct bytes *out, struct error *err)
{
    if (format == DOCUMENT_PDF)
        return pdf_render(document, out, err);
    if (format == DOCUMENT_XLSX)
        return xlsx_render(document, out, err);
    (format == DOCUMENT_HTML ? html_render : csv_render)(document, out);
    return true;
}

bool document_write(const struct document *document, const char *path, struct error *err)
{
    enum document_format format;
    struct bytes file = {0};
    bool ok = document_format_of(path, &format, err) &&
              document_render(document, format, &file, err) &&
              file_write(path, file.data, file.size, err);
    bytes_free(&file);
    return ok;
}
