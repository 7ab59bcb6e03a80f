#define ADD(n) total += n
int f(int a, int b) {
  int total = 0, y = 0;
  ADD(a //= in
  y = b; //= out
  return total; //= slice`total`
}
