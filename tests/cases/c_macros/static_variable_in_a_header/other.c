#include "state.h"
void reset(void) { state = 0; }
