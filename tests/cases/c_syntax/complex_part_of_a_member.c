struct wave { int id; _Complex double z; };

double f(double a, double b, int n) {
  struct wave w = {0};
  double *part = &__imag__ w.z;
  *part = a; //= in
  __real w.z += b; //= in
  w.id = n; //= out
  return __imag__ w.z + __real__ (w.z * 2); //= slice
}
