int f(int a) {
  int i = a; //= in
  int old = i++; //= in
  i += 5; //= out
  return old; //= slice`old`
}
