#include "state.h"
void reset(void);
int main(int argc, char **argv) {
  state = argc; //= in
  reset();
  return state; //= slice`state`
}
