#define SUM(a, b) ((a) + (b))
int f(int a, int b) {
  a++; //= in
  b++; //= out
  return SUM(a * 2, b); //= slice`a * 2`
}
