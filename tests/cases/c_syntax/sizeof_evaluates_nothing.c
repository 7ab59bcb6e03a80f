int f(int n) {
  n += 4; //= out
  int size = sizeof(n++) + sizeof(int) * 2; //= in
  return size; //= slice`size`
}
