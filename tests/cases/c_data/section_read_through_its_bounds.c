struct entry { int id, n; };
static struct entry one __attribute__((section("table"), used)) = {1, 1}; //= in
static struct entry outside;
extern struct entry __start_table[], __stop_table[];
int main(void) {
    static struct entry two __attribute__((section("table"), used));
    int sum = 0;
    one.n = 6; //= in
    two.n = 7; //= in
    outside.n = 8; //= out
    for (struct entry *e = __start_table; e < __stop_table; e++)
        sum += e->n;
    return sum; //= slice
}
