double _Complex f(double _Complex *z, double _Complex *all, double a, double b, int n) {
  int spare = n; //= out
  __real__ *z = a; //= in
  __imag__ all[2] = b; //= in
  return *z + all[2]; //= slice
}
