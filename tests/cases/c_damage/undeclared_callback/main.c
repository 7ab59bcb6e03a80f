#include "absent.h"
int total;
int main(int argc, char **argv) {
  void (*run)(int) = add;
  run(argc); //= in
  run = 0; //= out
  return total; //= slice`total`
}
