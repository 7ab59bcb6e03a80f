int main(int argc, char **argv) {
  int x = 5; //= in
  int y = 6;
  ((unsigned char *)&x)[1] = argc; //= in
  ((unsigned char *)&y)[1] = argc; //= out
  return x; //= slice`x`
}
