int f(int a) {
  int total = 0;
  void add(int n) { total += n; } //= in
  add(a); //= in
  return total; //= slice`total`
}
