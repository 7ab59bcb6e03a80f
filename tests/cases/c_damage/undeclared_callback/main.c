#include "absent.h"
int total;
int main(int argc, char **argv) {
  void (*run)(int) = add;
  run(argc); //= in
  return total; //= slice`total`
}
