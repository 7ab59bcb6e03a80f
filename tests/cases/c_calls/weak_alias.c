static int total;
static void real_add(int n) { total += n; } //= in
static int calls;
void add(int n) __attribute__((weak, alias("real_add")));
int main(int argc, char **argv) {
  add(argc); //= in
  calls++; //= out
  return total; //= slice`total`
}
