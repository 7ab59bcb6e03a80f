int f(int a) {
  int x = a; //= in
  puts("half
  int y = 2; //= out
  return x; //= slice`x`
}
