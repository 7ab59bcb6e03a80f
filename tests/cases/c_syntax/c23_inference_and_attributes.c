#include <stdio.h>
#include <stdlib.h>
#include <stddef.h>
#include <stdckdint.h>
typedef struct { int x; } P;
static int add(int, int b) { return b; }
[[nodiscard, gnu::noinline]] static int id(int x [[maybe_unused]]) { return x; }
[[noreturn]] void die(void);
thread_local int tl;
auto gp = &tl;
enum E : short;
int main(int n, char **v) {
  int a = 1; //= in
  int b = 2; //= in
  int c = 3; //= in
  int d = 4; //= in
  int e = 5; //= in
  int f = 6; //= in
  int g = 7; //= in
  int z = 0; //= out
  int r;
  ckd_add(&r, a, 1);
  auto p = (P){0};
  auto q = &p;
  q->x = b;
  auto fn = id;
  *gp = c;
  int *np = nullptr;
  auto const w = &d;
  typeof_unqual(*w) k = *w;
  static thread_local int st;
  st = e;
  for (auto i = &f; i; i = nullptr) r += *i;
  switch (n) { case 1: [[fallthrough]]; default: int y = g; r += y; end: }
  bool ok = true;
  static_assert(sizeof(int) == 4);
  int s = r + fn(p.x) + tl + add(0, k) + st + ok;
  return s; //= slice`s`
}
