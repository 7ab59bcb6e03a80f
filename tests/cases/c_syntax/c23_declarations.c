enum wide : unsigned long { BIG = 1 };
enum __attribute__((packed)) narrow { SMALL };
enum huge { HUGE_ONE = 1L << 40 };
union overlay { enum wide w; int half[2]; };
union other { enum huge h; int half[2]; };
union tight { struct { enum narrow n; char next; } parts; char bytes[8]; };
constexpr int second = 1;
static auto scale = 2.5;

int f(int a, int b, int c, int d, int e, int g) {
  union overlay o = {};
  union other p = {};
  union tight t = {};
  o.half[second] = a; //= in
  p.half[1] = b; //= in
  t.bytes[1] = c; //= in
  unsigned _BitInt(7) bits = d + 3uwb; //= in
  alignas(16) int aligned = e * alignof(long); //= in
  static auto kept = 0;
  int before = kept;
  kept = g; //= in
  [[maybe_unused]] _BitInt(100) spare = g; //= out
  constexpr auto limit = 1'000;
  return o.w + p.h + t.parts.next + (_BitInt(9))bits + aligned + before + limit * scale; //= slice
}
