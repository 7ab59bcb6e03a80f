#include "scale.h"
int main(int argc, char **argv) {
  return scale(argc); //= slice
}
