/* gcc takes the first branch. */
int scale(int n) {
  int k = 1;
#if 'a' != '\201'
  k = n * 2; //= in
#endif
  int spare = 5; //= out
  return k; //= slice`k`
}
