/* Inside Python, `stop` or a bounds error in the student's code would end the interpreter. These
   stand in for the routines of gfortran's library that do so, and return to the caller instead. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#define STAND_IN __attribute__((visibility("hidden"))) void
#define MESSAGE_LENGTH 1000 /* as in wrapper.pyf */

void fdlab_bridge(int *method, int *m, int *steps, double *cfl, double *q0, double *q1, double *q,
                  double *qlft, double *qrgt, double *rounding);
void _gfortran_flush_i4(int *unit);

static _Thread_local jmp_buf caller;
static _Thread_local char *reason;

/* A `print` holds a lock from start to finish, so one that is cut short has to be finished. */
static _Thread_local void *printing;

static void pass_on(const char *routine, void *statement) {
  ((void (*)(void *))dlsym(RTLD_NEXT, routine))(statement);
}

STAND_IN _gfortran_st_write(void *statement) {
  pass_on(__func__, statement);
  printing = statement;
}

STAND_IN _gfortran_st_write_done(void *statement) {
  printing = NULL;
  pass_on(__func__, statement);
}

static void give_up(void) {
  if (printing) _gfortran_st_write_done(printing);
  longjmp(caller, 1);
}

STAND_IN _gfortran_stop_string(const char *text, size_t length) {
  snprintf(reason, MESSAGE_LENGTH, "STOP %.*s", text ? (int)length : 0, text ? text : "");
  give_up();
}

STAND_IN _gfortran_stop_numeric(int code) {
  snprintf(reason, MESSAGE_LENGTH, "STOP %d", code);
  give_up();
}

STAND_IN _gfortran_error_stop_string(const char *text, size_t length) {
  _gfortran_stop_string(text, length);
}

STAND_IN _gfortran_error_stop_numeric(int code) { _gfortran_stop_numeric(code); }

STAND_IN _gfortran_runtime_error_at(const char *place, const char *format, ...) {
  int used = snprintf(reason, MESSAGE_LENGTH, "%.500s: ", place);
  va_list values;
  va_start(values, format);
  vsnprintf(reason + used, MESSAGE_LENGTH - used, format, values);
  va_end(values);
  give_up();
}

/* Calls the student's routine. `message` is left empty if that returns. */
void fdlab_guarded(int method, int m, int steps, double cfl, double *q0, double *q1, double *q,
                   double *qlft, double *qrgt, signed char *message) {
  double rounding;
  reason = (char *)message;
  if (!setjmp(caller)) fdlab_bridge(&method, &m, &steps, &cfl, q0, q1, q, qlft, qrgt, &rounding);
  _gfortran_flush_i4(NULL);
}
