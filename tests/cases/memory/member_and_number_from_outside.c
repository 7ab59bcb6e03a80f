// An outside caller may pass a struct, and a pointer into it.
struct apple { unsigned weight, seeds; };
unsigned seeds_after(void *numbers, void *fruit, double *price) {
  ((unsigned *)numbers)[1] = 38; //= in
  *price = 2; //= out
  return ((struct apple *)fruit)->seeds; //= slice`((struct apple *)fruit)->seeds`
}
