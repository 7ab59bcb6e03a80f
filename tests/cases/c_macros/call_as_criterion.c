#define DIFFERENCE(a, b) b - a
int f(int a, int b, int c) {
  a++; //= in
  b++; //= in
  c++; //= out
  c += DIFFERENCE(a, b); //= slice`DIFFERENCE(a, b)`
  return c;
}
