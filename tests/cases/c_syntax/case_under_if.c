int f(int n, int flag) {
  int a = 0;
  switch (n) {
  case 0:
    if (flag) case 1: a = 1; //= out`a = 1`
    a = 2; //= in
  }
  return a; //= slice`a`
}
