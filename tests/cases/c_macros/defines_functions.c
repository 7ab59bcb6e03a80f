#define COUNTER(name) static int name; static void bump_##name(void) { name++; }
COUNTER(hits) //= in
COUNTER(misses) //= out
int main(void) {
  bump_hits(); //= in
  bump_misses(); //= out
  return hits; //= slice`hits`
}
