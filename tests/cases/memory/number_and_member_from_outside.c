// An outside caller may pass a struct, and a pointer to its member.
struct apple { unsigned weight, seeds; };
unsigned count_after(unsigned *count, struct apple *fruit, double *price) {
  *price = 2; //= out
  fruit->seeds = 38; //= in
  return *count; //= slice`*count`
}
