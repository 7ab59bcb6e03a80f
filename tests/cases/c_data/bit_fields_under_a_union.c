union word { struct { unsigned low : 4, high : 4, far : 24; } bits; unsigned char first; };
int f(int a, int b) {
  union word w;
  w.bits.high = a; //= in
  w.bits.far = b; //= out
  return w.first; //= slice`w.first`
}
