#include "tests/kernel/opened.h"

struct opened open_on_mockup(const struct mockup_options *options)
{
    struct error err;
    struct mockup *mockup = mockup_open(options);
    struct jig *jig = real_jig_open(mockup_jig_path(mockup), mockup_module(mockup), &err);
    assert_ok(jig, err);
    return (struct opened){mockup, jig};
}

void close_safely(struct opened opened)
{
    jig_close(opened.jig);
    mockup_assert_safe(opened.mockup);
    mockup_close(opened.mockup);
}

void assert_will_not_open(const struct mockup_options *options, struct mockup_trouble trouble,
                          const char *message)
{
    struct error err;
    struct mockup *mockup = mockup_open(options);
    mockup_set_trouble(mockup, trouble);
    assert_station_error(real_jig_open(mockup_jig_path(mockup), NULL, &err), err, message);
    close_safely((struct opened){mockup, NULL});
}
