typedef struct { int hits, misses; } tally;
static tally totals;
#define STEP 2
#include "count.h"
int main(void) {
  count(); //= in
  return totals.hits; //= slice
}
