class BareLocal {
  int f(int a) {
    int x; //= slice`x`
    int y = 2; //= out
    if (a > 0) x = a; //= in
    else x = 0; //= in
    return x + y; //= out
  }
}
