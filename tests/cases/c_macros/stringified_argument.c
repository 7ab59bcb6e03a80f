#define NAME(x) #x
const char *f(int a) {
  a++; //= out
  return NAME(a); //= slice
}
