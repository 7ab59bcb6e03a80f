struct box { int id; struct { int w, h; } size; int tags[3]; };
int f(int a, int b, int c) {
  struct box box = {.size.w = a, b, .tags[1] = c, .id = 4}; //= out`a` in`b` out`c` out`4`
  return box.size.h; //= slice
}
