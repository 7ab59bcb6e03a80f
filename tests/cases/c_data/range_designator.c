int f(int a, int b) {
  int slots[8] = {[0 ... 5] = a, [7] = b}; //= in`a` out`b`
  return slots[3]; //= slice
}
