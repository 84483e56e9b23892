/* Hands an H-representation to cddlib, in exact arithmetic, and reports the V-representation.
 * Numbers cross as text, so that Rust needs to know nothing of GMP's or cddlib's types. */

#define GMPRATIONAL
#include <stdio.h>
#include <stdlib.h>

#include <cddlib/setoper.h>
#include <cddlib/cdd.h>

typedef void (*emit_fn)(void *context, int is_line, const char *number);

static void report(dd_MatrixPtr generators, emit_fn emit, void *context) {
    for (long row = 0; row < generators->rowsize; row++) {
        for (long column = 0; column < generators->colsize; column++) {
            char *number = mpq_get_str(NULL, 10, generators->matrix[row][column]);
            emit(context, set_member(row + 1, generators->linset) != 0, number);
            free(number);
        }
    }
}

/* Returns 0, or one more than cddlib's error code. */
int formulary_cdd_generators(long rows, long columns, const char *const *numbers, emit_fn emit,
                             void *context) {
    dd_set_global_constants();
    dd_MatrixPtr inequalities = dd_CreateMatrix(rows, columns);
    inequalities->representation = dd_Inequality;
    inequalities->numbtype = dd_Rational;
    for (long row = 0; row < rows; row++) {
        for (long column = 0; column < columns; column++) {
            mpq_set_str(inequalities->matrix[row][column], numbers[row * columns + column], 10);
            mpq_canonicalize(inequalities->matrix[row][column]);
        }
    }

    dd_ErrorType error = dd_NoError;
    dd_PolyhedraPtr polyhedron = dd_DDMatrix2Poly(inequalities, &error);
    if (error == dd_NoError) {
        dd_MatrixPtr generators = dd_CopyGenerators(polyhedron);
        report(generators, emit, context);
        dd_FreeMatrix(generators);
        dd_FreePolyhedra(polyhedron);
    }
    dd_FreeMatrix(inequalities);
    dd_free_global_constants();
    return error == dd_NoError ? 0 : 1 + (int)error;
}
