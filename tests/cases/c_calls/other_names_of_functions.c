static int total, calls;
void add(int *n) { total += *n; } //= in
static void add_weakly(int *n) __attribute__((weakref("add")));
void add_by_label(int *n) __asm__("add");
static void (*choose(void))(int *) { return add; }
void add_chosen(int *n) __attribute__((ifunc("choose")));
int main(void) {
    int a = 1; //= in
    int b = 2; //= in
    int c = 3; //= in
    int d = 4;
    add(&d);
    add_weakly(&a); //= in
    add_by_label(&b); //= in
    add_chosen(&c); //= in
    calls++; //= out
    return total; //= slice
}
