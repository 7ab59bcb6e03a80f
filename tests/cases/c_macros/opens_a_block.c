#define BEGIN {
#define END }
int f(int a) BEGIN
  int r = 0, s = 0;
  while (a--) BEGIN //= in
    r++; //= in
    s++; //= out
  END
  return r; //= slice`r`
END
