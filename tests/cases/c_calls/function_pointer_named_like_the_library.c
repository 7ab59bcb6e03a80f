static int total;
static int add(int n) { return total += n; } //= in
static int subtract(int n) { return total -= n; } //= out
static void run(int (*abs)(int), int n) {
  abs(n); //= in
}
int main(int argc, char **argv) {
  int (*other)(int) = subtract; //= out
  run(add, argc); //= in
  return total; //= slice`total`
}
