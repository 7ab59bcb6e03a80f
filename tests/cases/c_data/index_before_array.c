int f(int a, int b) {
  int slots[2] = {0, 0};
  1[slots] = a; //= in
  return slots[1]; //= slice
}
