int f(int c) {
  int digit = 0, other = 0;
  switch (c) { //= in
  case '0' ... '9': //= in
    digit = 1; //= in
    break;
  case 1 ? 2 : 3:
    other = 1; //= out
  }
  return digit; //= slice`digit`
}
