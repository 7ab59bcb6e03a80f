#include "absent.h"
int f(struct item *head) {
  struct item *item;
  int count = 0, spare = 0;
  list_for_each(item, head) { //= in
    count++; //= in
    spare++; //= out
  }
  return count; //= slice`count`
}
