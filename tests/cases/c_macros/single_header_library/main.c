#define TALLY_IMPLEMENTATION
#include "tally.h"
int main(int argc, char **argv) {
  return tally(argc); //= slice
}
