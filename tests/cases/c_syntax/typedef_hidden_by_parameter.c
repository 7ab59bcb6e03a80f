typedef int T;
int f(int T, int b) {
  T++; //= in
  T * b; //= out
  return (T) & b; //= slice
}
