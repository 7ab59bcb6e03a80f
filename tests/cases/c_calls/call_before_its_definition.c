static int total;
static int calls;
int main(int argc, char **argv) {
  add(argc); //= in
  count(argc); //= out
  return total; //= slice`total`
}
add(n) { total += n; } //= in
count(n) { calls += n; } //= out
