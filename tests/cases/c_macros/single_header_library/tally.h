int tally(int n);
#ifdef TALLY_IMPLEMENTATION
int tally(int n) {
  int spare = n + 1; //= out
  return n * 2; //= in
}
#endif
