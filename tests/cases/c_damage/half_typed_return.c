int f(int a, int b) {
  if (a) //= in
    return a + ; //= in
  a = b + 1; //= out
  return b * 2; //= slice
}
