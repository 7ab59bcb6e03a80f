static int next(void) {
  static int counter = 100; //= in
  static int calls = 200; //= out
  calls++; //= out
  return ++counter; //= in
}
int main(void) {
  next(); //= in
  return next(); //= slice
}
