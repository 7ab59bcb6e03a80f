_Noreturn void die(const char *why);
int f(int n, int m) {
  if (n < 0) //= in
    die("negative"); //= in`die`
  return m + 1; //= slice
}
