int f(int a, int b, int *p) {
  int x = -a++, y = !b--; //= in`a++` out`b--`
  int z = (long)*p++ + ~a++; //= in`a++` out`p++`
  return a; //= slice`a`
}
