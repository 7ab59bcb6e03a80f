struct a { int x, y; };
struct b { int u, v; };
union either { struct a a; struct b b; };
static union either make(int n) {
  union either e;
  e.a = (struct a){0, n + 1}; //= in`n + 1`
  return e;
}
int main(int argc, char **argv) {
  struct b b = make(argc).b; //= in
  b.u = argc; //= out
  return b.v; //= slice`b.v`
}
