/* Calls the C interface as a host would. It reads pairs of x and y, and prints the engine's instruction set, rho and a
 * bootstrap's standard error. Given any argument, it does the same again in a forked process. */
#include <polyserial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

#define MOST_ROWS 1000

static const polyserial_value *field(const polyserial_value *record, const char *name) {
    const polyserial_value *fields = record->data;
    for (int64_t i = 0; i < record->length; i++) {
        if (strcmp(fields[i].name, name) == 0) {
            return &fields[i];
        }
    }
    return NULL;
}

static const char *text(const polyserial_value *value) { return *(const char *const *)value->data; }

static double number(const polyserial_value *value) { return *(const double *)value->data; }

/* Runs a job, which the caller frees. */
static const polyserial_value *run(const char *operation, const polyserial_value *arguments, int count,
                                   polyserial_job **job) {
    const polyserial_value record = {NULL, arguments, count, POLYSERIAL_RECORD, 0}, *result;
    const char *failure = polyserial_start(operation, &record, job);
    if (failure) {
        printf("failure: %s\n", failure);
        exit(1);
    }
    while (!(result = polyserial_wait(*job, 50))) {
    }
    return result;
}

static void report(const double *x, const double *y, int rows) {
    const double resamples = 2000, seed = 1, threads = 2;
    const polyserial_value arguments[] = {
        {"x", x, rows, POLYSERIAL_DOUBLE, 0},
        {"y", y, rows, POLYSERIAL_DOUBLE, 0},
        {"resamples", &resamples, 1, POLYSERIAL_DOUBLE, 0},
        {"seed", &seed, 1, POLYSERIAL_DOUBLE, 0},
        {"threads", &threads, 1, POLYSERIAL_DOUBLE, 0},
    };
    polyserial_job *jobs[4];
    const char *set = text(field(run("about", NULL, 0, &jobs[0]), "instruction_set"));
    double rho = number(field(run("fit", arguments, 2, &jobs[1]), "rho"));
    double se = number(field(field(run("bootstrap", arguments, 5, &jobs[2]), "table"), "se"));

    /* The engine throws and catches an exception for this, which needs its unwinding to work. */
    const char *kind = text(field(run("fit", arguments, 1, &jobs[3]), "kind"));
    printf("%s rho=%.5f se=%.5f without y: %s\n", set, rho, se, kind);
    fflush(stdout);
    for (int i = 0; i < 4; i++) {
        polyserial_free(jobs[i]);
    }
}

int main(int count, char **arguments) {
    static double x[MOST_ROWS], y[MOST_ROWS];
    int rows = 0, status = 0;
    while (rows < MOST_ROWS && scanf("%lf %lf", &x[rows], &y[rows]) == 2) {
        rows++;
    }
    report(x, y, rows);
    (void)arguments;
    (void)count;
#ifndef _WIN32
    if (count > 1 && fork() == 0) {
        printf("forked: ");
        report(x, y, rows);
    } else if (count > 1) {
        wait(&status);
    }
#endif
    return status != 0;
}
