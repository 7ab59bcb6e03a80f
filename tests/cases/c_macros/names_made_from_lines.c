#define JOIN(a, b) a##b
#define NAMED(a, b) JOIN(a, b)
#define SKIP(when, what) if (when) goto NAMED(skip, __LINE__); what; NAMED(skip, __LINE__):
int f(int a, int b) {
  int x = 0, y = 0;
  SKIP(a, x = 1); //= out
  SKIP(b, y = 1); //= in
  return y; //= slice`y`
}
