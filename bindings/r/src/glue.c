/* Passes a named list to the engine without copying its vectors, and turns the engine's record into a list. */
#define R_NO_REMAP
#include <R_ext/Rdynload.h>
#include <R_ext/Utils.h>
#include <Rinternals.h>
#include <limits.h>
#include <string.h>

#include "polyserial.h"

/* No type of the interface, so the engine refuses the argument by its name. */
#define UNSUPPORTED (-1)
#define MILLISECONDS_BETWEEN_INTERRUPT_CHECKS 50
#define NAME_SLOTS 1021

static const char *name_addresses[NAME_SLOTS];
static SEXP known_names;

static polyserial_value lend(SEXP object);

static const char **lend_texts(SEXP texts) {
    const char **lent = (const char **)R_alloc(XLENGTH(texts), sizeof *lent);
    for (R_xlen_t i = 0; i < XLENGTH(texts); i++) {
        lent[i] = STRING_ELT(texts, i) == NA_STRING ? NULL : Rf_translateCharUTF8(STRING_ELT(texts, i));
    }
    return lent;
}

static polyserial_value lend_list(SEXP list) {
    R_CheckStack();
    SEXP names = Rf_getAttrib(list, R_NamesSymbol);
    polyserial_value *items = (polyserial_value *)R_alloc(XLENGTH(list), sizeof *items);
    for (R_xlen_t i = 0; i < XLENGTH(list); i++) {
        items[i] = lend(VECTOR_ELT(list, i));
        items[i].name = Rf_isNull(names) ? NULL : Rf_translateCharUTF8(STRING_ELT(names, i));
    }
    return (polyserial_value){NULL, items, XLENGTH(list), Rf_isNull(names) ? POLYSERIAL_LIST : POLYSERIAL_RECORD, 0};
}

static polyserial_value lend_factor(SEXP factor) {
    polyserial_value *parts = (polyserial_value *)R_alloc(2, sizeof *parts);
    parts[0] = (polyserial_value){"values", INTEGER_RO(factor), XLENGTH(factor), POLYSERIAL_INT32, 0};
    parts[1] = lend(Rf_getAttrib(factor, R_LevelsSymbol));
    parts[1].name = "labels";
    return (polyserial_value){NULL, parts, 2, POLYSERIAL_RECORD, 0};
}

static polyserial_value lend(SEXP object) {
    if (Rf_isFactor(object)) {
        return lend_factor(object);
    }

    R_xlen_t length = Rf_xlength(object);
    int columns = Rf_isArray(object) && length > 0 ? (int)(length / Rf_nrows(object)) : POLYSERIAL_VECTOR;
    columns = columns == 1 && !Rf_isMatrix(object) ? POLYSERIAL_VECTOR : columns;
    switch (TYPEOF(object)) {
    case NILSXP:
        return (polyserial_value){NULL, NULL, 0, POLYSERIAL_NONE, 0};
    case REALSXP: {
        /* bit64 keeps its integers in the bits of doubles. */
        int32_t type = Rf_inherits(object, "integer64") ? POLYSERIAL_INT64 : POLYSERIAL_DOUBLE;
        return (polyserial_value){NULL, REAL_RO(object), length, type, columns};
    }
    case INTSXP:
        return (polyserial_value){NULL, INTEGER_RO(object), length, POLYSERIAL_INT32, columns};
    case LGLSXP:
        return (polyserial_value){NULL, LOGICAL_RO(object), length, POLYSERIAL_INT32, columns};
    case STRSXP:
        return (polyserial_value){NULL, lend_texts(object), length, POLYSERIAL_TEXT, columns};
    case VECSXP:
        return lend_list(object);
    default:
        return (polyserial_value){NULL, NULL, 1, UNSUPPORTED, 0};
    }
}

static SEXP take(const polyserial_value *value);

static SEXP take_doubles(const double *source, R_xlen_t length) {
    SEXP numbers = Rf_allocVector(REALSXP, length);
    double *target = REAL(numbers);
    for (R_xlen_t i = 0; i < length; i++) {
        target[i] = source[i] == source[i] ? source[i] : NA_REAL;
    }
    return numbers;
}

static SEXP take_codes(const int32_t *source, R_xlen_t length) {
    SEXP codes = Rf_allocVector(INTSXP, length);
    if (length > 0) {
        memcpy(INTEGER(codes), source, length * sizeof *source);
    }
    return codes;
}

/* Counts are integers unless one is too large for that. */
static SEXP take_counts(const int64_t *source, R_xlen_t length) {
    int fit = 1;
    for (R_xlen_t i = 0; i < length; i++) {
        fit &= source[i] > INT_MIN && source[i] <= INT_MAX;
    }
    SEXP counts = Rf_allocVector(fit ? INTSXP : REALSXP, length);
    for (R_xlen_t i = 0; i < length; i++) {
        if (fit) {
            INTEGER(counts)[i] = (int)source[i];
        } else {
            REAL(counts)[i] = (double)source[i];
        }
    }
    return counts;
}

static SEXP take_texts(const char *const *source, R_xlen_t length) {
    SEXP texts = PROTECT(Rf_allocVector(STRSXP, length));
    for (R_xlen_t i = 0; i < length; i++) {
        if (i > 0 && source[i] == source[i - 1]) {
            SET_STRING_ELT(texts, i, STRING_ELT(texts, i - 1));
        } else {
            SET_STRING_ELT(texts, i, source[i] ? Rf_mkCharCE(source[i], CE_UTF8) : NA_STRING);
        }
    }
    UNPROTECT(1);
    return texts;
}

/* A field's name keeps its address, so a loop of small fits looks each up in R's table of strings only once. */
static SEXP take_name(const char *name) {
    size_t slot = (uintptr_t)name / 16 % NAME_SLOTS;
    if (name_addresses[slot] != name) {
        SET_STRING_ELT(known_names, slot, Rf_mkCharCE(name, CE_UTF8));
        name_addresses[slot] = name;
    }
    return STRING_ELT(known_names, slot);
}

static SEXP take_list(const polyserial_value *items, R_xlen_t length, int is_record) {
    SEXP list = PROTECT(Rf_allocVector(VECSXP, length));
    SEXP names = PROTECT(is_record ? Rf_allocVector(STRSXP, length) : R_NilValue);
    for (R_xlen_t i = 0; i < length; i++) {
        SET_VECTOR_ELT(list, i, take(&items[i]));
        if (is_record) {
            SET_STRING_ELT(names, i, take_name(items[i].name));
        }
    }
    Rf_setAttrib(list, R_NamesSymbol, names);
    UNPROTECT(2);
    return list;
}

static SEXP take_elements(const polyserial_value *value) {
    switch (value->type) {
    case POLYSERIAL_DOUBLE:
        return take_doubles(value->data, value->length);
    case POLYSERIAL_INT32:
        return take_codes(value->data, value->length);
    case POLYSERIAL_INT64:
        return take_counts(value->data, value->length);
    case POLYSERIAL_TEXT:
        return take_texts(value->data, value->length);
    case POLYSERIAL_FLAG:
        return Rf_ScalarLogical(*(const int32_t *)value->data);
    case POLYSERIAL_LIST:
    case POLYSERIAL_RECORD:
        return take_list(value->data, value->length, value->type == POLYSERIAL_RECORD);
    default:
        return R_NilValue;
    }
}

static SEXP take(const polyserial_value *value) {
    SEXP object = PROTECT(take_elements(value));
    if (value->columns > 0) {
        SEXP size = PROTECT(Rf_allocVector(INTSXP, 2));
        INTEGER(size)[0] = (int)(value->length / value->columns);
        INTEGER(size)[1] = value->columns;
        Rf_setAttrib(object, R_DimSymbol, size);
        UNPROTECT(1);
    }
    UNPROTECT(1);
    return object;
}

struct running {
    polyserial_job *job;
    SEXP arguments;
};

/* The arguments' attribute `watch` is a call that is made whenever the job has not ended yet. */
static SEXP await(void *data) {
    const struct running *running = data;
    const polyserial_value *result;
    while (!(result = polyserial_wait(running->job, MILLISECONDS_BETWEEN_INTERRUPT_CHECKS))) {
        R_CheckUserInterrupt();
        Rf_eval(Rf_getAttrib(running->arguments, Rf_install("watch")), R_BaseEnv);
    }
    return take(result);
}

static void release(void *job) { polyserial_free(job); }

static SEXP run_job(SEXP operation, SEXP arguments) {
    polyserial_value record = lend(arguments);
    polyserial_job *job;
    const char *failure = polyserial_start(CHAR(Rf_asChar(operation)), &record, &job);
    if (failure) {
        Rf_error("%s", failure);
    }

    /* An interrupt or an error jumps out of await, and the job must end before its arguments do. */
    return R_ExecWithCleanup(await, &(struct running){job, arguments}, release, job);
}

static int has_only_ascii(SEXP object) {
    int ascii = 1;
    for (R_xlen_t i = 0; ascii && TYPEOF(object) == VECSXP && i < XLENGTH(object); i++) {
        ascii = has_only_ascii(VECTOR_ELT(object, i));
    }
    for (R_xlen_t i = 0; ascii && TYPEOF(object) == STRSXP && i < XLENGTH(object); i++) {
        for (const char *letter = CHAR(STRING_ELT(object, i)); *letter; letter++) {
            ascii &= (unsigned char)*letter < 128;
        }
    }
    return ascii;
}

/* Whether no text in a vector or a list needs converting. */
static SEXP is_ascii(SEXP object) { return Rf_ScalarLogical(has_only_ascii(object)); }

/* Whether a list holds only plain numbers and ordered factors. In R, asking takes a tenth as long as fitting them. */
static SEXP are_ready(SEXP columns) {
    int ready = TYPEOF(columns) == VECSXP;
    for (R_xlen_t i = 0; ready && i < XLENGTH(columns); i++) {
        SEXP column = VECTOR_ELT(columns, i);
        ready = Rf_isObject(column) ? Rf_isOrdered(column) && has_only_ascii(Rf_getAttrib(column, R_LevelsSymbol))
                                    : !Rf_isArray(column) && (Rf_isReal(column) || Rf_isInteger(column));
    }
    return Rf_ScalarLogical(ready);
}

/* A copy that shares no memory with the original. R would put that off until one is assigned to, but data.table
 * changes vectors without assigning. */
static SEXP copy_of(SEXP object) { return Rf_duplicate(object); }

void R_init_polyserial(DllInfo *library) {
    static const R_CallMethodDef routines[] = {{"run_job", (DL_FUNC)&run_job, 2},
                                               {"are_ready", (DL_FUNC)&are_ready, 1},
                                               {"is_ascii", (DL_FUNC)&is_ascii, 1},
                                               {"copy_of", (DL_FUNC)&copy_of, 1},
                                               {NULL, NULL, 0}};
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_PreserveObject(known_names = Rf_allocVector(STRSXP, NAME_SLOTS));
    memset(name_addresses, 0, sizeof name_addresses);
}
