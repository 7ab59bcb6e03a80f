static int total;
static int add(int n) { return total += n; } //= in
static void run(int (*abs)(int), int n) {
  abs(n); //= in
}
int main(int argc, char **argv) {
  run(add, argc); //= in
  return total; //= slice`total`
}
