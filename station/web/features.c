#include "station/web/feature.h"

#define FEATURE(name) extern const struct feature name##_feature;
#include "station/web/features.def"
#undef FEATURE

const struct feature *const server_features[] = {
#define FEATURE(name) &name##_feature,
#include "station/web/features.def"
#undef FEATURE
    NULL,
};
