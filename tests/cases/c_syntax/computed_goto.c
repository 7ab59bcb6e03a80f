int run(const unsigned char *code) {
  static void *const table[] = {&&add, &&skip, &&stop}; //= in
  int total = 0, skipped = 0;
  goto *table[*code++]; //= in
add:
  total++; //= in
  goto *table[*code++]; //= in
skip:
  skipped++; //= out
  goto *table[*code++]; //= in
stop:
  return total; //= slice`total`
}
