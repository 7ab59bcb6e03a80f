int f(int a, int b, int c) {
  a++; //= in
  b++; //= in
  c++; //= out
  return a ?: b; //= slice
}
