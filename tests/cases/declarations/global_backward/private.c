static int level;
void own(void) { level = 9; } //= out
