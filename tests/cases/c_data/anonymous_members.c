struct shape { int kind; union { struct { int w, h; }; long area; }; };
int f(int a, int b) {
  struct shape s = {.w = 1};
  s.kind = a; //= out
  s.w = a; //= out
  s.h = b; //= in
  return s.h; //= slice`s.h`
}
