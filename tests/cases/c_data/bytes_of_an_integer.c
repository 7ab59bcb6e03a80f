int main(int argc, char **argv) {
  int x = 5; //= in
  ((unsigned char *)&x)[1] = argc; //= in
  return x; //= slice`x`
}
