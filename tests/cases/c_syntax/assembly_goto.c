int f(int a) {
  int r = 0;
  asm goto("jz %l1" : : "r"(a) : : done); //= in
  r = 1; //= in
  a = 2; //= out
done:
  return r; //= slice`r`
}
