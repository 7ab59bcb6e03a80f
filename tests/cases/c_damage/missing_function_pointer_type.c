#include "absent.h"
static int total;
static void add(int n) { total += n; } //= in
int main(int argc, char **argv) {
  callback_t run = add;
  (run)(argc); //= in
  int other = total + argc; //= out
  return total; //= slice`total`
}
