static void count(void) {
  totals.hits += STEP; //= in
  totals.misses++; //= out
}
