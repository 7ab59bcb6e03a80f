struct named { char name[4]; int id; };
int f(int n) {
  struct named all[] = {{"ab", 1}, "cd", 2}; //= out`"ab"` out`1` in`"cd"` out`2`
  char c = all[1].name[n];
  return c; //= slice`c`
}
