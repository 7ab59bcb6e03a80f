#include "state.h"
void reset(void);
int main(int argc, char **argv) {
  state = argc; //= in
  reset();
  int other = state + 1; //= out
  return state; //= slice`state`
}
