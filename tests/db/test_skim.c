#include "db/journal/skim.h"
#include "tests/support/harness.h"

static void expect_skimmed(const char *text, const char *expected)
{
    struct error err;
    json_t *body = skim_body(text, &err);
    assert_ok(body, err);
    char *found = json_dumps(body, JSON_COMPACT);
    assert_string_equal(found, expected ? expected : text);
    free(found);
    json_decref(body);
}

static void test_unread_members_come_out_empty(void **state)
{
    (void)state;
    expect_skimmed("{\"items\":[{\"a\":\"]}\\\"[\\\\\"},[1]],\"b\":[2],\"checks\":[{\"c\":{}}]}",
                   "{\"items\":[],\"b\":[2],\"checks\":[]}");
}

static void test_their_names_elsewhere_mean_nothing(void **state)
{
    (void)state;
    expect_skimmed("{\"serial\":\"\\\"items\\\":[1]\",\"a\":{\"items\":[1]},\"items\":3}", NULL);
}

static void test_a_body_cut_anywhere_is_refused(void **state)
{
    (void)state;
    for (char text[] = "{\"a\":\"\\\\\",\"steps\":[{\"b\":\"\\\"\"}],\"c\":1}"; *text;) {
        text[strlen(text) - 1] = '\0';
        struct error err;
        assert_null(skim_body(text, &err));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_unread_members_come_out_empty),
        cmocka_unit_test(test_their_names_elsewhere_mean_nothing),
        cmocka_unit_test(test_a_body_cut_anywhere_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
