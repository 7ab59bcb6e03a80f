int f(int n) {
  int copied = 0, spare = 0, rounds = (n + 1) / 2; //= in`rounds`
  switch (n % 2) { //= in
  case 0: do { copied++; //= in
               spare++; //= out
  case 1:      copied += 2; //= in
          } while (--rounds > 0); //= in
  }
  return copied; //= slice`copied`
}
