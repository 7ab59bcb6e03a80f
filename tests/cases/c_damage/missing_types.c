#include "absent.h"
API handle_t WINAPI f(context_t *context, size_type n) NOTHROW {
  widget_t *w = (widget_t *)context->widget; //= in
  count_t spare = (count_t)(n); //= out
  w->size = (count_t)n; //= in
  return w->size; //= slice
}
