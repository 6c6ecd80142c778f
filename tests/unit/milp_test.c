#include "milp/solve.h"
#include "support.h"

enum { ITEMS = 10 };

static bool covers_as_cheaply_as_any_subset(fixture *f) {
    evc_milp *model = evc_milp_new(f->ctx.scratch);
    int weight[ITEMS];
    int cost[ITEMS];
    const int wanted = between(f, 10, 120);
    for (int i = 0; i < ITEMS; i++) {
        weight[i] = between(f, 1, 20);
        evc_milp_term(model, weight[i], evc_milp_binary(model, EVC_LABEL("take", i)));
    }
    evc_milp_row(model, "weight", EVC_EQUAL, wanted);
    for (int i = 0; i < ITEMS; i++) {
        cost[i] = between(f, 1, 30);
        evc_milp_term(model, 1e-6 * cost[i], i); /* far below CBC's own tolerances */
    }
    evc_milp_minimize(model, 1);

    double least = INFINITY;
    for (int subset = 0; subset < 1 << ITEMS; subset++) {
        int total_weight = 0;
        int total_cost = 0;
        for (int i = 0; i < ITEMS; i++) {
            total_weight += (subset >> i & 1) * weight[i];
            total_cost += (subset >> i & 1) * cost[i];
        }
        least = total_weight == wanted ? fmin(least, 1 + 1e-6 * total_cost) : least;
    }
    const evc_milp_limits limits = {.deadline = INFINITY,
                                    .cutoff = between(f, 0, 1) ? INFINITY : 1 + 50.5e-6,
                                    .lean = between(f, 0, 1)};
    evc_milp_result result;
    assert_true(evc_milp_solve(&f->ctx, model, limits, &result));
    assert_int_equal(result.status, least < limits.cutoff ? EVC_MILP_OPTIMAL : EVC_MILP_INFEASIBLE);
    assert_true(!result.values || fabs(result.objective - least) < 1e-9);
    return true;
}

static void test_knapsacks(void **state) {
    for_seeds(30, covers_as_cheaply_as_any_subset);
}

static bool solves_a_pure_lp(fixture *f) {
    evc_milp *model = evc_milp_new(f->ctx.scratch);
    const int x = evc_milp_variable(model, EVC_LABEL("x", 0), EVC_CONTINUOUS, 0, INFINITY);
    evc_milp_term(model, 1, x);
    evc_milp_term(model, 3, x);
    evc_milp_row(model, "least", EVC_AT_LEAST, 1);
    evc_milp_term(model, 2, x);
    evc_milp_minimize(model, 0);
    evc_milp_result result;
    assert_true(evc_milp_solve(
        &f->ctx, model, (evc_milp_limits){.deadline = INFINITY, .cutoff = INFINITY}, &result));
    assert_int_equal(result.status, EVC_MILP_OPTIMAL);
    assert_true(fabs(result.objective - 0.5) < 1e-9);
    return true;
}

static void test_pure_lp(void **state) {
    for_seeds(1, solves_a_pure_lp);
}

int run_milp_tests(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_knapsacks),
                                       cmocka_unit_test(test_pure_lp)};
    return cmocka_run_group_tests_name("milp", tests, NULL, NULL);
}
