struct pair { int a, b; };
int f(struct pair *p, int n) {
  __typeof__(*p) copy = {n, n + 1}; //= out`n + 1`
  __auto_type q = &copy;
  typeof(q->a) r = q->a; //= in
  q->b = 5; //= out
  return r; //= slice`r`
}
