/* evenclock-cbc: solves the one model it is sent, and exits. CBC is not thread safe, cannot be
 * interrupted and may abort, so it is linked into nothing else. */
#include "milp/protocol.h"

#include <Cbc_C_Interface.h>
#include <math.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static _Noreturn void give_up(void) {
    (void)fputs("evenclock-cbc is started by evenclock, and must be of the same release\n", stderr);
    _exit(EXIT_FAILURE);
}

static void *allocate(int count, size_t size) {
    void *items = count >= 0 ? calloc((size_t)count + 1, size) : NULL;
    if (!items)
        give_up();
    return items;
}

static void *receive(int count, size_t size) {
    void *items = allocate(count, size);
    if (fread(items, size, (size_t)count, stdin) != (size_t)count)
        give_up();
    return items;
}

static Cbc_Model *receive_model(const evc_wire_request *request) {
    const int count = request->columns;
    evc_wire_column *columns = receive(count, sizeof *columns);
    int *row_of = receive(request->entries, sizeof *row_of);
    double *coefficients = receive(request->entries, sizeof *coefficients);
    double *row_lower = receive(request->rows, sizeof *row_lower);
    double *row_upper = receive(request->rows, sizeof *row_upper);
    CoinBigIndex *starts = allocate(count, sizeof *starts);
    for (int c = 0; c < count; c++)
        starts[c + 1] = starts[c] + columns[c].entries;

    Cbc_Model *model = Cbc_newModel();
    Cbc_loadProblem(model, count, request->rows, starts, row_of, coefficients, NULL, NULL, NULL,
                    row_lower, row_upper);
    for (int c = 0; c < count; c++) {
        Cbc_setColLower(model, c, columns[c].lower);
        Cbc_setColUpper(model, c, columns[c].upper);
        Cbc_setObjCoeff(model, c, columns[c].cost);
        if (columns[c].is_integer)
            Cbc_setInteger(model, c);
    }
    free(columns);
    free(row_of);
    free(coefficients);
    free(row_lower);
    free(row_upper);
    free(starts);
    return model;
}

static void set_number(Cbc_Model *model, const char *name, double value) {
    char text[32];
    (void)snprintf(text, sizeof text, "%.17g", value);
    Cbc_setParameter(model, name, text);
}

static void configure(Cbc_Model *model, const evc_wire_request *request) {
    Cbc_setParameter(model, "logLevel", "0");
    Cbc_setParameter(model, "timeMode", "elapsed");
    if (isfinite(request->seconds))
        set_number(model, "seconds", request->seconds);
    if (isfinite(request->cutoff))
        set_number(model, "cutoff", request->cutoff);
    if (request->step > 0)
        set_number(model, "increment", 0.99 * request->step);
    if (request->max_nodes > 0)
        set_number(model, "maxNodes", request->max_nodes);
    /* In 2.10.8 it can call a feasible model infeasible, and a poor answer optimal. */
    Cbc_setParameter(model, "preprocess", "off");
    if (request->lean) {
        Cbc_setParameter(model, "cutsOnOff", "off");
        Cbc_setParameter(model, "heuristicsOnOff", "off");
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool answer(const evc_wire_reply *reply, const double *values, size_t count) {
    FILE *socket = fdopen(dup(STDIN_FILENO), "w");
    if (!socket)
        return false;
    const bool written = fwrite(reply, sizeof *reply, 1, socket) == 1 &&
                         (!values || fwrite(values, sizeof *values, count, socket) == count);
    return fclose(socket) == 0 && written;
}

int main(void) {
    const double start = now();
    evc_wire_request request;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (isatty(STDIN_FILENO) || fread(&request, sizeof request, 1, stdin) != 1 ||
        request.version != EVC_WIRE_VERSION)
        give_up();
    if (kill(request.parent, 0) != 0) /* it died before the prctl could tie us to it */
        return EXIT_FAILURE;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    Cbc_Model *model = receive_model(&request);
    const bool is_lp = Cbc_getNumIntegers(model) == 0;
    configure(model, &request);
    Cbc_solve(model);

    const bool optimal = Cbc_isProvenOptimal(model);
    const double *lp_values = optimal ? Cbc_getColSolution(model) : NULL;
    const double *values = is_lp ? lp_values : Cbc_bestSolution(model);
    /* When time runs out inside an LP, CBC's verdict and bound mean nothing. */
    const bool in_time = now() - start < request.seconds;
    const bool branched = !is_lp && Cbc_getNodeCount(model) > 0 && Cbc_status(model) == 1;
    const evc_wire_reply reply = {
        .bound = branched ? Cbc_getBestPossibleObjValue(model) : -INFINITY,
        .has_solution = values != NULL,
        .finished = in_time && (values ? optimal : Cbc_isProvenInfeasible(model))};
    _exit(answer(&reply, values, (size_t)request.columns) ? EXIT_SUCCESS : EXIT_FAILURE);
}
