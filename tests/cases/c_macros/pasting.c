#define BUMP(name) name##_count++
int f(void) {
  int hit_count = 0, miss_count = 0;
  BUMP(hit); //= in`hit`
  BUMP(miss); //= out
  return hit_count; //= slice`hit_count`
}
