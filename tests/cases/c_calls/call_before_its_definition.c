static int total;
int main(int argc, char **argv) {
  add(argc); //= in
  return total; //= slice`total`
}
add(n) { total += n; } //= in
