void err(int code, const char *message);
int main(int argc, char **argv) {
  int x = argc; //= in
  err(1, "not fatal here");
  argc = 0; //= out
  return x; //= slice`x`
}
