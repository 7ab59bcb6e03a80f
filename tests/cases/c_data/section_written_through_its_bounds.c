static int first __attribute__((section("counts"), used));
static int second __attribute__((section("counts"), used));
static int outside;
extern char __start_counts;
extern int __stop_counts[];
int main(void) {
    first = second = 1;
    __stop_counts[-1] = 6; //= in
    *(int *)&__start_counts = 7; //= in
    outside = 8; //= out
    return first + second; //= slice
}
