int f(int a) {
  int before = 0, seen;
  do {
    seen = before; //= in
    before = a; //= out
  } while (0);
  return seen; //= slice`seen`
}
