int f(int a, int b) {
  if (a) //= in
    return a + ; //= in
  return b * 2; //= slice
}
