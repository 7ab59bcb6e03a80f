static int *target;
extern int *current __attribute__((weak, alias("target")));
int counter __asm__("" "shared_counter");
void bump(void) {
    *target += counter; //= in
}
