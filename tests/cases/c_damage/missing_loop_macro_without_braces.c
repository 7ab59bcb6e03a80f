#include "absent.h"
int f(struct item *head, int n) {
  struct item *item;
  int last = 0, next = 0;
  list_for_each(item, head) //= in
    if (n) {
      last = next;
      next = n; //= in
    }
  next = 0; //= out
  return last; //= slice`last`
}
