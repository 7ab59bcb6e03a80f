_Noreturn void die(const char *why);
int f(int n, int m) {
  if (n < 0) //= in
    die("negative"); //= in`die`
  n = m * 2; //= out
  return m + 1; //= slice
}
