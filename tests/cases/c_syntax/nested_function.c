int f(int a) {
  int total = 0;
  void add(int n) { total += n; } //= in
  add(a); //= in
  int other = total + a; //= out
  return total; //= slice`total`
}
