#include <stdatomic.h>

#include "base/parallel.h"
#include "tests/support/harness.h"

#define COUNT 1000

static void visit(void *context, size_t index)
{
    ((atomic_int *)context)[index]++;
}

static void visit_rows(void *context, int first, int end)
{
    for (int row = first; row < end; row++)
        visit(context, (size_t)row);
}

static void visit_all(void *context)
{
    parallel_for(COUNT, visit, context);
}

static void expect_visits(atomic_int *visits, int count)
{
    for (size_t i = 0; i < COUNT; i++)
        assert_int_equal(visits[i], count);
    assert_int_equal(visits[COUNT], 0);
}

static void test_bands_cover_every_row_once(void **state)
{
    (void)state;
    static atomic_int visits[COUNT + 1];
    parallel_rows(0, visit_rows, visits);
    parallel_rows(COUNT, visit_rows, visits);
    expect_visits(visits, 1);
}

static void test_closing_a_queue_waits_for_jobs_that_nest(void **state)
{
    (void)state;
    static atomic_int visits[COUNT + 1];
    struct work_queue *queue = work_queue_open();
    for (int i = 0; i < 50; i++)
        work_queue_add(queue, visit_all, visits);
    work_queue_close(queue);
    expect_visits(visits, 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_bands_cover_every_row_once),
        cmocka_unit_test(test_closing_a_queue_waits_for_jobs_that_nest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
