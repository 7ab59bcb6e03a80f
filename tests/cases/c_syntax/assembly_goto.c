int f(int a) {
  int r = 0;
  asm goto("jz %l1" : : "r"(a) : : done); //= in
  r = 1; //= in
done:
  return r; //= slice`r`
}
