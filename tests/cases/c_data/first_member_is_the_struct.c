struct base { int id; };
struct derived { struct base base; int extra; };
static void set(struct base *b, int n) {
  ((struct derived *)b)->extra = n; //= in
}
int main(int argc, char **argv) {
  struct derived all[3];
  struct derived other;
  set(&all[argc].base, 5); //= in
  other.extra = 6; //= out
  return all[1].extra; //= slice`all[1].extra`
}
