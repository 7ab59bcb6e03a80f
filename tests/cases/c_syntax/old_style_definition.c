static add(total, step, unused)
  int *total;
  char step;
{
  *total += step; //= in
}
main(argc, argv) char **argv; {
  int sum = 0;
  add(&sum, argc + 1, 99); //= in`argc + 1` out`99`
  return sum; //= slice`sum`
}
