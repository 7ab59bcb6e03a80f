static void fill(int *p) { *p = 4; } //= in`4`
int f(int a) {
  int x; //= slice
  int y = 2; //= out
  x = a; //= in
  y += x; //= out
  fill(&x); //= in
  return y;
}
