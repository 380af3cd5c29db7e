#include "station/cli/sampling_flags.h"

bool cli_sampling(const struct args *args, enum sampling_scheme *scheme, enum sampling_level *level,
                  struct error *err)
{
    if (args_has(args, "c0") && args_has(args, "every-unit"))
        return error_set(err, ERROR_INPUT, "give --c0 or --every-unit, not both");
    if (args_has(args, "c0"))
        *scheme = SCHEME_ZERO_ACCEPTANCE;
    if (args_has(args, "every-unit"))
        *scheme = SCHEME_EVERY_UNIT;
    return !args_has(args, "level") || sampling_level_parse(args_text(args, "level"), level, err);
}

bool cli_nature(const struct args *args, enum lot_nature *nature, struct error *err)
{
    if (args_has(args, "virtual") && args_has(args, "real"))
        return error_set(err, ERROR_INPUT, "give --virtual or --real, not both");
    if (args_has(args, "virtual"))
        *nature = NATURE_VIRTUAL;
    if (args_has(args, "real"))
        *nature = NATURE_REAL;
    return true;
}
