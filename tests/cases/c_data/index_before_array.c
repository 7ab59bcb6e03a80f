int f(int a, int b) {
  int slots[2] = {0, 0};
  int others[2] = {0, 0};
  1[slots] = a; //= in
  1[others] = b; //= out
  return slots[1]; //= slice
}
